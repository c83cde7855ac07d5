import pandas as pd

import pandas_demog as dg
from tests.causes.inputs import CORRECTED, STANDARDISED
from tests.helpers import near, published

KEYS = ["sex", "year"]
STANDARD = dg.datasets.load("paraguay_standard_population").set_index(["sex", "age"])["share"]


def test_expected_death_rates():
    printed = published("yegros/preston_expected_rates")
    found = printed.demog.expected_death_rate(by=KEYS)
    near(found.filter(like="rate_").to_numpy().ravel(), printed["expected_rate"], 5e-6)
    near(1000 * found["rate"], STANDARDISED["preston_expected"], 0.005)


def test_expected_causes():
    found = CORRECTED.demog.standardize(standard=STANDARD).demog.expected_causes()
    printed = (
        published("yegros/cause_structure").query("cause != 'all'").set_index([*KEYS, "cause"])
    )
    near(
        1000 * found.loc[printed.index, ["observed", "expected"]],
        printed[["observed", "expected"]],
        0.007,
    )


def test_men_are_expected_to_have_no_maternal_deaths():
    found = pd.DataFrame({"rate": [0.02]}).demog.expected_causes(sex="male")
    near(found.loc["maternal", "expected"], 0)
