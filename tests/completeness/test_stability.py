import numpy as np

from tests.helpers import near, warns
from tests.inputs import call, each, stable


@each("growth_balance", "preston_completeness", "preston_coale")
def test_one_census_of_a_population_that_is_not_stable(name):
    counts = stable()
    near(call(name, counts)["completeness"], 1, 0.04)
    fewer_births = np.exp(-0.04 * np.maximum(30 - counts["age"], 0))
    counts[["deaths", "population"]] = counts[["deaths", "population"]].mul(fewer_births, axis=0)
    with warns("far from stable.*Use two censuses"):
        call(name, counts)
