import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pandas_demog as dg
from tests.helpers import base, near, published, quiet, refused, warns
from tests.inputs import west
from tests.life_tables.inputs import COUNTS

TABLE = base().demog.life_table()


def test_yegros_sixteen_tables_in_one_call():
    keys = ["sex", "year", "cause", "age"]
    shares = dg.datasets.load("paraguay_cause_shares").set_index(keys)["share"]
    w = shares.unstack("cause").fillna(0)
    tables = dg.datasets.load("paraguay_life_tables").demog.eliminate_cause(w, by=["sex", "year"])
    expected = published("yegros/gains").set_index(keys)["gain_open_by_share"].xs(0, level="age")
    assert len(expected) == 16
    near(tables["gain"].xs(0, level="age").loc[expected.index], expected, 0.08)


def test_deleting_no_deaths_gains_exactly_nothing():
    assert (TABLE.demog.eliminate_cause(0)["gain"] == 0).all()
    assert (TABLE.demog.eliminate_cause(0.4, reduction=0)["gain"] == 0).all()


def test_a_constant_hazard_has_a_closed_form():
    with quiet():
        table = pd.DataFrame({"age": [0, 20, "40+"], "mx": 0.02}).demog.life_table(
            ax="constant", infant=None
        )
    without = table.demog.eliminate_cause(0.2)
    near(without["ex"], 1 / 0.016, 1e-6)
    near(without["gain"], 12.5, 1e-6)


def test_every_form_of_w():
    values = np.where(TABLE.index < 15, 0.3, 0.1)
    expected = TABLE.demog.eliminate_cause(values)["gain"]
    wide = pd.Series({"15+": 0.1, "0-14": 0.3})
    for w in (list(values), "share", pd.Series(values, TABLE.index), wide):
        near(TABLE.assign(share=values).demog.eliminate_cause(w)["gain"], expected)
    near(TABLE.demog.eliminate_cause(2 * wide, reduction=0.5)["gain"], expected)
    both = TABLE.demog.eliminate_cause(pd.DataFrame({"b": wide, "a": 0 * wide}))
    near(both.loc["b", "gain"], expected, 1e-12)


def test_bad_shares_are_refused():
    with refused("below 1 in the open group"):
        TABLE.demog.eliminate_cause(1.0)
    with refused("percentages"):
        TABLE.demog.eliminate_cause(12)
    with refused("no value for 0"):
        TABLE.demog.eliminate_cause(pd.Series({"15-59": 0.1, "60+": 0.1}))


def test_shares_are_matched_on_sex_as_key_or_column():
    w = pd.DataFrame({"age": "0+", "sex": ["female", "male"], "x": [0.1, 0.2]})
    women = base().demog.life_table(sex="female")
    near(women.demog.eliminate_cause(w)["gain"], women.demog.eliminate_cause(0.1)["gain"])
    with refused("a match in w="):
        women.demog.eliminate_cause(w[1:])


def test_deaths_at_the_start_of_a_group_stay_there_when_a_cause_is_removed():
    """Half die on entering the group; without half the hazard, sqrt(1/2) live right through it."""
    table = pd.DataFrame({"age": ["60-69", "70+"], "lx": [1000, 500], "Lx": [5000, 5000]})
    found = table.demog.eliminate_cause(0.5)
    near(found.loc[60, "Lx"] / found.loc[60, "lx"], 10 * np.sqrt(0.5), relative=0.002)


@given(COUNTS, st.floats(0, 0.99), st.floats(0, 1))
@quiet()
def test_gains_are_never_negative_and_grow_with_w(counts, w, part):
    table = counts.demog.life_table()
    less, more = (table.demog.eliminate_cause(share) for share in (w * part, w))
    assert (less["gain"] >= 0).all()
    assert (more["gain"] >= less["gain"] - 1e-9).all()
    near(more["ex"], table["ex"] + more["gain"], relative=1e-9)


def test_a_cause_that_is_nearly_all_of_the_open_group():
    with warns("survivors live implausibly long.*smaller reduction="):
        west().demog.eliminate_cause(0.97)
    west().demog.eliminate_cause(0.97, reduction=0.5)


def gompertz_table(top):
    x = np.arange(0, 130, 0.01) + 0.005
    age = np.arange(0, top + 1, 5)
    lx = np.exp(-3e-4 * np.expm1(0.1 * x))
    Lx = np.add.reduceat(lx, 100 * age) * 0.01
    return pd.DataFrame({"age": age, "lx": np.exp(-3e-4 * np.expm1(0.1 * age)), "Lx": Lx})


def test_a_large_share_of_an_early_open_group_warns_and_extending_mends_it():
    table, truth = gompertz_table(70), 10 * np.log(2)  # halving the hazard puts death off by that
    with pytest.warns(dg.errors.AgeGroupWarning, match=r"taken as constant.*extend\(100\)"):
        assert table.demog.eliminate_cause(0.5).loc[0, "gain"] > truth + 1
    near(table.demog.extend(100).demog.eliminate_cause(0.5).loc[0, "gain"], truth, 0.7)


def test_a_fifth_of_the_deaths_at_80_and_over_is_quiet():
    near(gompertz_table(80).demog.eliminate_cause(0.2).loc[0, "gain"], -10 * np.log(0.8), 0.4)
