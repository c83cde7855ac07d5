import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

import pandas_demog as dg
from pandas_demog.testing import assert_life_table, like
from pandas_demog.testing.cases import CASES
from tests.helpers import base, quiet
from tests.testing.inputs import failure

CHILDREN = dg.datasets.load("santa_catarina_1970_children")
FEW = pd.DataFrame(
    {"age": [15, 20, 25], "women": [1, 3, 5], "children_born": [1.0, 4, 9], "children_dead": 1}
)


@given(like(CHILDREN))
def test_like_keeps_the_ages_and_the_rules(table):
    assert table["age"].equals(CHILDREN["age"])
    assert "error" not in set(table.demog.problems()["severity"])
    assert (table["women"] / CHILDREN["women"]).between(0.5, 2).all()


@given(like(base().eval("mx = deaths / population").astype(str)))
@quiet()
def test_like_leaves_no_stale_rates(table):
    assert_life_table(table.demog.life_table())


@pytest.mark.parametrize(
    "name", ["intercensal_orphanhood", "orphanhood_by_marriage", "synthetic_cohort"]
)
@given(st.data())
def test_like_keeps_the_rules_of_two_dates(name, data):
    found = data.draw(like(CASES[name].frame)).demog.problems()
    # Each census moves on its own, so a cohort's parity may fall, which only the method refuses.
    assert set(found.loc[found["severity"] == "error", "rule"]) <= {
        "synthetic parities of 0 or more"
    }


@given(like(FEW, spread=5))
def test_whole_counts_stay_whole_and_within_their_wholes(table):
    assert table.dtypes.equals(FEW.dtypes)
    assert (table % 1 == 0).all(axis=None)
    assert (table["women"] > 0).all()
    assert (table["children_dead"] <= table["children_born"]).all()


def test_fractions_are_not_rounded_and_tables_shrink_to_the_users():
    weighted = like(FEW.assign(women=[1.5, 3, 5]))
    unshrunk = settings(phases=[Phase.generate])
    assert find(weighted, lambda t: t["women"][1] % 1 > 0.1, settings=unshrunk)["women"][1] != 3
    assert find(like(FEW), lambda table: True).equals(FEW)


@settings(max_examples=10)
@given(st.data())
def test_both_sexes_stay_the_sum(data):
    one = base().set_index("age")[["deaths", "population"]]
    frame = pd.concat({"female": one, "male": one, "both": 2 * one}, names=["sex"])
    table = data.draw(like(frame))
    assert np.allclose(table.loc["both"], table.loc["female"] + table.loc["male"])


def test_a_failure_prints_the_table():
    told = failure(like(CHILDREN))
    assert "children_surviving" in told and str(CHILDREN["women"].iloc[-1]) in told
