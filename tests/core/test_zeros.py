"""Tables by cause or code give the same with their zeros as without them."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

from tests.helpers import base, near, quiet, refused

CODES = ["A09", "C50.9", "I21.9", "R99", "X99"]
seeded = settings(max_examples=8, deadline=None, derandomize=True, database=None)


def register(seed):
    """Two places, with every zero written out. Each code has a death, and each age."""
    table = base()[["age", "population"]].merge(pd.DataFrame({"code": CODES}), how="cross")
    table = pd.concat([table.assign(place=place) for place in "ab"], ignore_index=True)
    deaths = np.random.default_rng(seed).poisson(0.3, len(table))
    deaths[:90:5], deaths[85:90], deaths[-5:] = 1, 2, 3
    return table.assign(deaths=deaths)


def sparse(table):
    people = table[["place", "age", "population"]].drop_duplicates()
    return table.query("deaths > 0").merge(people, how="outer")


def chapters(table):
    return table.demog.group_causes(10, groups="chapters", by="place")


CALLS = {
    "check_codes": lambda t: t.demog.check_codes(10, by="place"),
    "group_causes": chapters,
    "all_causes": lambda t: t.demog.all_causes(by="place"),
    "tidy": lambda t: t.demog.tidy(by="place"),
    "regroup": lambda t: t.demog.regroup([0, 15, 65], by="place"),
    "regroup, by code": lambda t: t.demog.regroup([0, 15, 65], by=["code", "place"]),
    "crude_rates": lambda t: t.demog.crude_rates(by="place", confidence=0.95),
    "standardize": lambda t: t.demog.standardize(by="place", confidence=0.95),
    "standardize, by code": lambda t: t.demog.standardize(by=["place", "code"]),
    "smr": lambda t: t.demog.standardized_mortality_ratio(base(), by="place"),
    "years_of_life_lost": lambda t: t.demog.years_of_life_lost(by="place", standard="who"),
    "survival_between": lambda t: t.demog.survival_between(15, 60, by=["place", "code"]),
    "cause_shares": lambda t: t.rename(columns={"code": "cause"}).demog.cause_shares(by="place"),
}


@pytest.mark.parametrize("call", CALLS)
@seeded
@given(seed=st.integers(0, 1000))
def test_leaving_out_zeros_changes_nothing(call, seed):
    table = register(seed)
    with quiet():
        assert_frame_equal(CALLS[call](sparse(table)), CALLS[call](table))


@pytest.mark.parametrize("call", ["group_causes", "all_causes", "tidy", "regroup"])
@pytest.mark.parametrize("bounds", [False, True])
def test_without_people_an_age_may_have_no_row_at_all(call, bounds):
    table = register(1).drop(columns="population")
    if bounds:
        table["age"] = table["age"].str.extract(r"(\d+)")[0].astype(int)
    assert_frame_equal(CALLS[call](table.query("deaths > 0")), CALLS[call](table))


@seeded
@given(seed=st.integers(0, 1000))
def test_no_step_loses_or_makes_a_death(seed):
    table = sparse(register(seed))
    unknown = pd.DataFrame({"place": "b", "age": "unknown", "code": ["R99", "J18"], "deaths": 2})
    table = pd.concat([table, unknown])
    with quiet():
        grouped = chapters(table)
        shared = grouped.demog.redistribute_causes(exclude="external")
        settled = shared.demog.tidy(unknown="distribute")
        last = [settled.demog.regroup([0, 50]), settled.demog.years_of_life_lost()]
    for result in (grouped, shared, shared.demog.all_causes(), settled, *last):
        near(result["deaths"].groupby("place").sum(), table.groupby("place")["deaths"].sum(), 1e-9)


@pytest.mark.parametrize("call", ["crude_rates", "standardize", "smr", "years_of_life_lost"])
def test_a_cause_does_not_depend_on_the_others(call):
    table = register(2).rename(columns={"code": "cause"})
    with quiet():
        among, alone = (CALLS[call](sparse(t)) for t in (table, table.query("cause >= 'R99'")))
    assert_frame_equal(alone, among.loc[alone.index])


def test_a_gap_is_filled_only_where_no_people_are_lost():
    table = pd.DataFrame({"age": ["0-4", "20-24"], "cause": "a", "deaths": 1})
    assert table.demog.tidy().loc["a"].index.tolist() == [0, 5, 10, 15, 20]
    with refused("how='outer'"):
        table.assign(population=100).demog.crude_rates()


def test_causes_with_people_of_their_own_keep_their_ages():
    table = pd.DataFrame({"age": ["0-14", "15+", "15+"], "cause": [*"aab"], "deaths": 1})
    with quiet():
        found = table.assign(population=[100, 100, 50]).demog.crude_rates(by="cause")
    near(found["death_rate"], [0.01, 0.02])


def test_districts_codes_leave_out_nothing():
    table = pd.concat([base().assign(code=101), base().drop(3).assign(code=102)])
    with refused("no gap"):
        table.demog.crude_rates(by="code")


@pytest.mark.parametrize(
    ("labels", "ages"),
    [
        (["01_Menores de 1", "02_1 a 9", "03_10 y más"], [0, 1, 10]),
        (["1) 0", "2) 1-4", "3) 5+", "4) Total"], [0, 1, 5]),
        (["0_4", "5_9", "10_14"], [0, 5, 10]),
    ],
)
def test_labels_numbered_for_sorting(labels, ages):
    table = pd.DataFrame({"age": labels, "deaths": [1, 1, 1, 3][: len(labels)]})
    assert table.demog.tidy().index.tolist() == ages


@pytest.mark.parametrize("index", [["place"], ["place", "code", "age"]])
def test_a_place_without_deaths_has_every_cause(index):
    table = register(3)
    table.loc[table["place"] == "b", "deaths"] = 0
    found = sparse(table).set_index(index).demog.crude_rates()
    assert found.loc["b", "death_rate"].to_dict() == dict.fromkeys(CODES, 0)
    nobody = sparse(table).query("place == 'b'")
    assert chapters(nobody)["deaths"].sum() == 0


def test_a_small_place_takes_the_bounds_of_the_others():
    rows = [("big", age) for age in range(0, 90, 5)] + [("small", age) for age in (55, 65, 75)]
    table = pd.DataFrame(rows, columns=["place", "age"]).merge(
        pd.Series(CODES, name="code"), how="cross"
    )
    found = table.assign(deaths=1).demog.years_of_life_lost(by="place")
    assert set(found.loc["small", "years_lost"]) == {17.5 + 7.5}
