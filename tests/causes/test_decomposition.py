import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

import pandas_demog as dg
from tests.helpers import base, near, refused
from tests.inputs import west

TABLE = base().demog.life_table()


@given(st.floats(2, 24), st.floats(2, 24), st.integers(0, 99))
def test_contributions_add_up(first, second, seed):
    one, other = (
        dg.model_life_table("west", level=first),
        dg.model_life_table("south", level=second),
    )
    by_age = one.demog.decompose(other)["contribution"]
    near(by_age.sum(), other.loc[0, "ex"] - one.loc[0, "ex"], 1e-9)
    w, w_other = (
        pd.DataFrame(shares, one.index, list("abc"))
        for shares in np.random.default_rng(seed).dirichlet([1, 1, 1], (2, len(one)))
    )
    by_cause = one.demog.decompose(other, w=w, w_other=w_other)["contribution"]
    near(by_cause.groupby("age").sum(), by_age, 1e-9)
    near(
        one.demog.decompose(other, w=w["a"], w_other=w_other["a"])["contribution"],
        by_cause["a"],
        1e-9,
    )


def test_arriagas_formula():
    other = base().eval("deaths = deaths * 0.8").demog.life_table()
    l1, l2, T2 = TABLE["lx"], other["lx"], other["Tx"]
    direct = l1 * (other["Lx"] / l2 - TABLE["Lx"] / l1)
    later = (T2.shift(-1) * (l1 / l2 - l1.shift(-1) / l2.shift(-1))).fillna(0)
    near(TABLE.demog.decompose(other)["contribution"], (direct + later) / 1e5, 1e-12)
    only_cause = TABLE.demog.decompose(other.assign(share=0), w=0.2, w_other="share")[
        "contribution"
    ]
    near(only_cause, (direct + later) / 1e5, 1e-12)


def test_causes_that_cancel_stay_finite():
    parts = TABLE.demog.decompose(TABLE, w=0.02, w_other=0)["contribution"]
    near(parts.sum(), TABLE.demog.eliminate_cause(0.02).loc[0, "gain"], relative=0.05)


def test_a_cause_with_a_steady_share_explains_that_share():
    one = base().demog.life_table()
    for factor in (0.8, np.where(one.index == 40, 1.0001, 0.8)):
        other = base().assign(deaths=base()["deaths"] * factor).demog.life_table()
        whole = one.demog.decompose(other)["contribution"]
        near(one.demog.decompose(other, w=0.3, w_other=0.3)["contribution"], 0.3 * whole, 1e-12)


def test_a_steady_share_holds_where_the_rate_falls_but_deaths_come_earlier():
    """Life expectancy at 60 falls from 12.5 to 12.1, and at 70 it stays 10."""
    one = pd.DataFrame({"age": ["60-69", "70+"], "lx": [1000, 500], "Lx": [7500, 5000]})
    other = one.assign(lx=[1000, 600], Lx=[6100, 6000])
    near(one.demog.decompose(other, w=0.3, w_other=0.3)["contribution"], [0.3 * -0.4, 0], 1e-12)


def test_each_tables_shares_are_of_its_own_sex():
    """A cause with the same rates in both tables contributes nothing to their gap."""
    men, women = west("male"), west("female")
    rate = np.minimum(men["mx"], women["mx"]) / 2
    w = pd.concat({"male": rate / men["mx"], "female": rate / women["mx"]}, names=["sex"])
    w = pd.DataFrame({"shared": w, "rest": 1 - w})
    parts = men.demog.decompose(women, w=w, w_other=w)["contribution"]
    near(parts.xs("shared"), 0, 1e-9)
    near(parts.sum(), women.loc[0, "ex"] - men.loc[0, "ex"], 1e-9)


def test_two_years_are_compared_as_advised():
    tables = pd.concat({2000: west(level=15), 2010: west(level=18)}, names=["year"])
    with refused(r"select with \.xs\(\)"):
        tables.loc[[2000]].demog.decompose(tables.loc[[2010]])
    near(tables.xs(2000).demog.decompose(tables.xs(2010))["contribution"].sum(), 7.5, 0.01)


def test_regroup_adds_up_the_contributions():
    first, second = (dg.model_life_table(level=level) for level in (18, 20))
    w = pd.DataFrame({"a": [0.3], "b": [0.7]}, ["0+"])
    wide = first.demog.decompose(second, w=w, w_other=w).demog.regroup([0, 15, 65])
    assert len(wide) == 6
    near(wide["contribution"].sum(), second.loc[0, "ex"] - first.loc[0, "ex"], 1e-9)
