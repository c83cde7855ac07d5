import pandas_demog as dg
from tests.helpers import near


def test_a_fit_recovers_the_model():
    table = dg.model_life_table(
        "log_quadratic", "male", under_five_mortality=0.08, adult_mortality=0.4
    )
    estimates = dg.combine(
        *(table.demog.survival_between(*ages) for ages in [(0, 1), (0, 5), (15, 50), (25, 65)])
    )
    near(estimates.demog.fit_log_quadratic()[["ex", "k"]], table[["ex", "k"]], 1e-6)
