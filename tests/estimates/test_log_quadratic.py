import pandas as pd

import pandas_demog as dg
from tests.helpers import near, warns


def test_a_fit_recovers_the_model():
    table = dg.model_life_table(
        "log_quadratic", "male", under_five_mortality=0.08, adult_mortality=0.4
    )
    estimates = dg.combine(
        *(table.demog.survival_between(*ages) for ages in [(0, 1), (0, 5), (15, 50), (25, 65)])
    )
    near(estimates.demog.fit_log_quadratic()[["ex", "k"]], table[["ex", "k"]], 1e-6)


def test_two_methods_that_disagree_warn():
    given = pd.DataFrame({"from_age": [0, 15, 15], "to_age": [5, 50, 60], "q": [0.05, 0.02, 0.3]})
    given["estimator"] = ["children", "sisters", "mothers"]
    with warns("far from that of sisters"):
        given.demog.fit_log_quadratic("female")
    table = given.assign(trusted=[True, False, True]).demog.fit_log_quadratic("female")
    near(table.loc[60, "lx"] / table.loc[15, "lx"], 0.7, 1e-6)
