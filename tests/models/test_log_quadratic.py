import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from tests.helpers import near, outside


@pytest.mark.outside
def test_the_log_quadratic_model_agrees_with_demotools():
    names = {
        "q5": ("under_five_mortality", "q0_5"),
        "q1": ("infant_mortality", "q0_1"),
        "q45": ("adult_mortality", "q15_45"),
        "e0": ("e0", "e0"),
    }
    for _, row in outside("small-areas/expected/log_quadratic_indices").iterrows():
        figures = {names[one][0]: round(row[names[one][1]], 4) for one in row["given"].split("_")}
        table = dg.model_life_table("log_quadratic", row["sex"], **figures)
        near(table["k"], row["k"], 0.002)
        near(table.loc[0, "ex"], row["e0"], 0.01)
        near(table.demog.summary()["adult_mortality"], row["q15_45"], 1e-4)


def test_log_quadratic_follows_its_formula():
    under_five = pd.DataFrame({"age": [30], "from_age": 0, "to_age": 5, "q": 0.05, "sex": "female"})
    h, table = np.log(0.05), under_five.demog.fit_model(family="log_quadratic")
    near(
        table.loc[0, "mx"], np.exp(-0.66186281 + 0.76837546 * h - 0.02765266 * h**2), relative=1e-4
    )
    near(
        table.loc[5, "mx"], np.exp(-2.56080043 + 1.79373012 * h + 0.10821680 * h**2), relative=1e-4
    )


def test_log_quadratic_deaths_fall_later_in_a_group_as_rates_rise():
    """Wilmoth and others (2012), for women aged 45-49, 50-54 and 55-59."""
    lines = [
        [-3.52021818, 0.66423764, 0.02894054],
        [-3.40763858, 0.55555206, 0.02082640],
        [-3.25866971, 0.44608377, 0.01013578],
    ]
    before, mx, after = np.exp(lines @ np.log(0.05) ** np.arange(3))
    under_five = pd.DataFrame({"age": [30], "from_age": 0, "to_age": 5, "q": 0.05, "sex": "female"})
    found = under_five.demog.fit_model(family="log_quadratic")
    near(found.loc[50, "ax"], 2.5 - 25 / 12 * (mx - np.log(after / before) / 10), 1e-4)
