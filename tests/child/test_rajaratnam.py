import numpy as np
import pandas as pd
import pytest

from tests.adult.inputs import example
from tests.helpers import near, warns


@pytest.mark.outside
def test_the_maternal_age_cohort_method():
    rows = example("panama_1976_cohort_method")
    found = rows.demog.maternal_age_cohort()
    near(found["q"], rows["q5"], 5e-6)
    near(found["years_ago"], rows["years_ago"], 5e-4)


@pytest.mark.parametrize("effect", [0, 0.3])
def test_the_regression_for_mothers_aged_25_to_29(effect):
    reports = pd.DataFrame(
        {"age": [15, 20, 25], "parity": [0.25, 1.25, 2.5], "proportion_dead": 0.1}
    )
    found = reports.demog.maternal_age_cohort(country_effect=effect).loc[25]
    terms = [1, np.log(0.1 / 0.9), 2.5, 0.2, 0.5]
    logit = np.dot([0.0167552, 0.9853121, 0.0523679, 0.0705175, -0.2891437], terms) + effect
    near(found["q"], 1 / (1 + np.exp(-logit)), 1e-12)
    terms[1] = 100  # the dating takes the dead per 1,000
    near(
        found["years_ago"],
        np.dot([4.303299, -0.0017479, 0.1005495, 0.2908919, 2.843069], terms),
        1e-12,
    )


@pytest.mark.parametrize(("sex", "share"), [("female", 100 / 205), ("male", 105 / 205)])
def test_one_sexs_parities_are_scaled_by_its_share_of_births(sex, share):
    both = pd.DataFrame({"age": [15, 20, 25], "parity": [0.25, 1.25, 2.5], "proportion_dead": 0.1})
    with warns("scaled up"):
        one = both.assign(parity=share * both["parity"]).demog.maternal_age_cohort(sex=sex)
    near(one[["q", "years_ago"]], both.demog.maternal_age_cohort()[["q", "years_ago"]], 1e-12)
