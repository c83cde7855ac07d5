import numpy as np
import pandas as pd
import pytest

from tests.helpers import base, near, refused, warns


def test_kannisto_closure_recovers_a_logistic_hazard():
    def hazard(x):
        return 1 / (1 + np.exp(-(-10 + 0.1 * x)))

    age, t = np.arange(60, 91), np.arange(90.0005, 170, 0.001)
    table = pd.DataFrame({"age": age, "mx": hazard(age + 0.5)}).demog.life_table(closure="kannisto")
    near(table.loc[90, "ex"], np.exp(-np.cumsum(hazard(t)) / 1000).sum() / 1000, 1e-3)


def test_a_closed_last_group_needs_a_closure():
    with refused("open last age group"):
        base()[:-1].demog.life_table()
    near(base()[:-1].demog.life_table(closure=1 / 0.14), base().demog.life_table(), 1e-8)


def test_the_open_group_keeps_its_rate_unless_asked():
    table = base().demog.life_table()
    near(table.loc[80, ["qx", "mx", "ex"]], [1, 0.14, 7.142857], 1e-6)
    assert "closure" not in table
    assert set(base().demog.life_table(closure="kannisto")["closure"]) == {"kannisto"}


@pytest.mark.parametrize(("deaths", "people", "e105"), [(0, 0, 1.5), (0, 1, 2.0), (1, 0, 1.0)])
def test_nothing_to_divide_by_at_the_top(deaths, people, e105):
    ages = ["100-104", "105-109", "110+"]
    top = pd.DataFrame({"age": ages, "deaths": [30, 2, deaths], "population": [60, 3, people]})
    with refused(r"age 110 for place='x'.*regroup"):
        top.assign(place="x").demog.life_table(by="place")
    near(top.demog.regroup([100, 105]).demog.life_table().loc[105, "ex"], e105, 1e-12)


@pytest.mark.parametrize("source", ["qx", "lx"])
def test_the_assumed_closure_is_stated(source):
    with warns("Kannisto"):
        base().demog.life_table()[[source]].demog.life_table()


def test_probabilities_are_closed_by_the_open_groups_rate():
    table = pd.DataFrame({"age": ["75-79", "80+"], "qx": [0.4, 1], "mx": [0.1, 0.2]})
    near(table.demog.life_table(source="qx").loc[80, "ex"], 5, 1e-12)
