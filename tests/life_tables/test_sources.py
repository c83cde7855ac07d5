import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pandas_demog as dg
from tests.helpers import LIFE_TABLE, base, near, quiet, refused, warns
from tests.inputs import west
from tests.life_tables.inputs import ANY_RULE, COUNTS

RULES = ["greville", "midpoint", "constant", "reed_merrell"]


def test_an_edited_table_is_refused_until_a_source_is_chosen():
    table = base().demog.life_table()
    near(table.demog.life_table(), table, 1e-7)
    table["mx"] *= 1.1
    with refused("source='mx'"):
        table.demog.life_table()
    near(table.demog.life_table(source="mx")["mx"], table["mx"], 1e-15)


def test_years_and_person_years():
    expected = base().demog.life_table()
    near(base().assign(deaths=lambda f: 3 * f["deaths"]).demog.life_table(years=3), expected, 1e-8)
    exposed = base().rename(columns={"population": "person_years"})
    near(exposed.demog.life_table(), expected)
    with pytest.raises(ValueError, match="no effect"):
        exposed.demog.life_table(years=3)


@pytest.mark.parametrize("ax", RULES)
@pytest.mark.parametrize("infant", ["andreev_kingkade", "coale_demeny", 0.2, None])
@pytest.mark.parametrize("source", ["mx", "qx", "lx"])
def test_the_same_mortality_through_different_doors(source, infant, ax):
    table = base().demog.life_table(ax=ax, infant=infant)
    again = table[[source]].demog.life_table(ax=ax, infant=infant, closure=1 / 0.14)
    near(again[LIFE_TABLE], table[LIFE_TABLE], 1e-6)


@given(COUNTS, ANY_RULE, st.sampled_from(["mx", "qx", "lx"]))
@quiet()
def test_the_four_sources_agree(counts, ax, source):
    table = counts.demog.life_table(ax=ax)
    again = table[[source, "ax"]].demog.life_table()
    near(again["ex"], table["ex"], relative=1e-6)


def test_a_rounded_table_is_built_from_its_survivors():
    near(
        dg.model_life_table("west", "female", level=9).round(2).demog.life_table().loc[0, "ex"],
        40,
        0.01,
    )


@pytest.mark.parametrize("source", ["qx", "mx"])
def test_a_spliced_table_is_rebuilt_as_advised(source):
    children, adults = west(level=21), west(level=15)
    joined = pd.concat([children.loc[:1], adults.loc[5:]])
    with refused("Rebuild joined tables with life_table"):
        pd.concat([adults.loc[:1], children.loc[5:]]).demog.summary()
    with warns("does not follow from.*edited or joined, rebuild it"):
        joined.demog.summary()
    found = joined.demog.life_table(source=source).demog.summary()
    near(found["under_five_mortality"], 1 - children.loc[5, "lx"] / 1e5, 1e-9)
    near(found["e5"], adults.loc[5, "ex"], 1e-6)


def test_an_edited_table_is_rebuilt_as_advised():
    table = west().copy()
    table.loc[0, "qx"] = 0.03
    near(table.demog.life_table(source="qx").demog.summary()["infant_mortality"], 0.03, 1e-12)


def test_exact_survivors_beat_rounded_rates():
    near(west(level=21).round(2).demog.life_table().loc[0, "ex"], 70, 0.01)
    with warns("'mx' has so few decimals that the lowest are 0.*source='lx'"):
        west(level=21)[["mx"]].round(2).demog.life_table()


def test_a_rate_may_differ_from_its_survivors_by_their_rounding_only():
    table = pd.DataFrame({"age": [0, 1], "lx": [1001, 901], "Lx": [951, 45051]})
    exact = np.array([100 / 951, 901 / 45051])
    table.assign(mx=exact + [1.5 / 951, 0]).demog.life_table()
    with refused("'mx'.*'lx'"):
        table.assign(mx=exact + [2.6 / 951, 0]).demog.life_table()
