import numpy as np
import pandas as pd
import pytest

from tests.helpers import base, near, quiet, warns
from tests.inputs import west


def test_a_rule_that_would_put_q_above_one_gives_way_and_says_where():
    rates = pd.DataFrame({"age": ["80-84", "85-89", "90+"], "mx": [0.5, 0.6, 0.7]})
    with warns("constant rate.*at age 80.*also at 85"):
        table = rates.demog.life_table(ax="midpoint")
    near(table.loc[80, "qx"], 0.918, 5e-4)
    assert (table["ex"] > 0).all()


def test_infant_ax():
    def a0(**options):
        return base().demog.life_table(**options).loc[0, "ax"]

    near(a0(infant="coale_demeny", sex="female"), 0.109, 1e-9)
    near(a0(infant="coale_demeny", sex="male"), 0.0987, 1e-4)
    near(a0(infant="coale_demeny"), (0.109 + 1.05 * 0.09868) / 2.05, 1e-9)
    near(a0(sex="female"), 0.04667 + 3.88089 * 0.02, 1e-12)
    assert a0(infant=0.123) == 0.123


def test_a_probability_beyond_grevilles_rule_takes_a_constant_rate():
    table = pd.DataFrame({"age": ["90-94", "95-99"], "qx": [0.6, 0.99]})
    with warns("a constant rate was assumed"):
        found = table.demog.life_table(closure=1).loc[95]
    rate = np.log(100) / 5
    near(found[["mx", "ax"]], [rate, 1 / rate - 5 * 0.01 / 0.99], 1e-12)


@pytest.mark.parametrize("rate", [1e-5, 1e-3])
def test_a_low_constant_rate_puts_deaths_just_before_the_middle(rate):
    table = pd.DataFrame({"age": ["10-14", "15+"], "mx": [rate, 0.02]})
    with quiet():
        found = table.demog.life_table(ax="constant")
    near(found.loc[10, "ax"], 1 / rate - 5 / np.expm1(5 * rate), 1e-9)


def test_a_closed_last_group_with_no_later_survivors_takes_the_midpoint():
    table = pd.DataFrame(
        {"age": ["60-64", "65-69"], "qx": [0.1, 0.2], "lx": [1000, 900], "Lx": [4760, 4050]}
    )
    near(table.demog.life_table(closure=10)["ax"], [2.6, 2.5, 10], 1e-12)


def test_a_table_of_childhood_alone_takes_coale_and_demenys_factors():
    """Preston, Heuveline and Guillot (2001, p. 48), for girls with m0 above 0.107."""
    table = pd.DataFrame({"age": ["0", "1-4"], "mx": [0.12, 0.02]})
    found = table.demog.life_table(sex="female", infant="coale_demeny", closure=55)
    near(found["ax"], [0.35, 1.361, 55], 1e-12)


def test_a_group_too_wide_for_the_rule_of_ax():
    exact = west("male", 15).demog.regroup([0, 1, 5, 15, 60])
    rates = exact[["width", "mx", "sex"]]
    with warns("too wide for ax=.*at age 15.*Give ax=.*split_rates"):
        rates.demog.life_table()
    with quiet():
        near(rates.demog.life_table(ax=exact["ax"])["ex"], exact["ex"], 1e-9)
    near(rates.demog.split_rates().demog.life_table().loc[0, "ex"], exact.loc[0, "ex"], 0.3)
