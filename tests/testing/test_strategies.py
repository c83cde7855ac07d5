import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

import pandas_demog as dg
from pandas_demog.schemas.kinds import KINDS, count_names
from pandas_demog.testing import assert_life_table, life_tables, tabulations
from tests.helpers import quiet
from tests.testing.inputs import MODEL, failure

REVERSE = {
    "women": pd.Series(500, range(10, 65, 5)),
    "asfr": pd.Series(0.1, range(15, 50, 5)),
    "under_five_mortality": 0.08,
    "adult_mortality": 0.2,
}
BASIC = {
    "mortality": ("life_table", {}),
    "rates": ("life_table", {}),
    "population": ("tidy", {}),
    "deaths": ("carrier", {"r": 0.02}),
    "life_table": ("summary", {}),
    "estimates": ("fit_model", {}),
    "children": ("trussell", {}),
    "orphanhood": ("orphanhood", {"mean_age": 27}),
    "widowhood": ("widowhood", {"spouse": "wife", "smam_female": 20, "smam_male": 25}),
    "intercensal_orphanhood": ("intercensal_orphanhood", {"interval": 10, "mean_age": 27}),
    "intercensal_fertility": ("synthetic_cohort", {"interval": 10}),
    "orphanhood_by_marriage": ("orphanhood_by_marriage", {"mean_age": 27, "marriage_age": 20}),
    "siblings": ("sibling_survival", {}),
    "marriage": ("smam", {}),
    "censuses": ("intercensal_survival", {"interval": 10}),
    "fertility": ("pf_ratio", {}),
    "parities": ("el_badry", {}),
    "own_children": ("own_children", {"child_table": MODEL, "women_table": MODEL}),
    "child_counts": ("reverse_survival", REVERSE),
}
FIRST = settings(phases=[Phase.generate])
SEXES = ["female", "male", "both"]


def basic_method(kind, table):
    method, options = BASIC[kind]
    if kind != "estimates" and table.index.names != [None]:  # the options suit any sex
        table = table.set_axis(pd.Index(pd.factorize(table.index)[0], name="place"))
        if kind == "child_counts":
            women = dict.fromkeys(table.index.unique(), options["women"].rename_axis("age"))
            options = options | {"women": pd.concat(women, names=["place"])}
    with quiet():
        return getattr(table.demog, method)(**options)


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=25)
@given(st.data())
def test_each_kinds_basic_method_accepts_what_is_drawn(kind, data):
    table = data.draw(tabulations(kind))
    with quiet():
        assert len(table.demog.validate(kind)) == len(table)
        assert len(getattr(dg.schemas, kind.title().replace("_", "")).validate(table)) == len(table)
    assert len(basic_method(kind, table))


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=6)
@given(st.data())
def test_nothing_is_found_in_plausible_tables(kind, data):
    table = data.draw(tabulations(kind, keys={"area": ["a", "b"], "sex": SEXES}, plausible=True))
    assert table.demog.problems(kind).empty
    assert len(basic_method(kind, table))
    for name in table.columns.intersection(count_names()):
        female, male, both = (table[name].xs(sex, level="sex") for sex in SEXES)
        assert both.dtype.kind == "i"
        assert np.array_equal(both, female.to_numpy() + male.to_numpy())


@settings(max_examples=5)
@given(tabulations("estimates", keys={"sex": SEXES}))
def test_estimates_are_within_the_levels_of_their_sex(table):
    assert len(basic_method("estimates", table))


def test_plausible_tables_reach_both_ends_of_the_human_range():
    keys = {"place": range(150)}
    deaths, births = (
        find(tabulations(kind, keys=keys, plausible=True), lambda _: True, settings=FIRST)
        for kind in ("mortality", "fertility")
    )
    with quiet():
        e0 = deaths.demog.life_table().demog.summary()["e0"]
    tfr = 5 * (births["births"] / births["women"]).groupby("place").sum()
    people = deaths["population"].groupby("place").sum()
    assert 20 < e0.min() < 30 and 80 < e0.max() < 90
    assert 1 < tfr.min() < 1.7 and 7.3 < tfr.max() < 8.5
    assert people.min() < 10_000 and people.max() > 5e7


@pytest.mark.parametrize("plausible", [False, True])
@pytest.mark.parametrize(
    ("kind", "ages", "labels"),
    [
        ("mortality", [0, 15, 65], ["0-14", "15-64", "65+"]),
        ("population", "single", [*map(str, range(85)), "85+"]),
        ("children", [15, 20, 25], ["15-19", "20-24", "25-29"]),
        ("fertility", range(10, 55, 5), [f"{age}-{age + 4}" for age in range(10, 55, 5)]),
    ],
)
@settings(max_examples=4)
@given(st.data())
def test_every_population_has_the_ages_and_keys(kind, ages, labels, plausible, data):
    keys = {"county": range(21), "sex": ["Mujeres", "Hombres", "Total"]}
    table = data.draw(tabulations(kind, ages=ages, keys=keys, plausible=plausible))
    assert table.index.unique().tolist() == [(c, s) for c in range(21) for s in keys["sex"]]
    assert table["age"].tolist() == labels * 63
    counts = table.iloc[:, 1].to_numpy().reshape(21, 3, -1)
    assert np.array_equal(counts[:, 2], counts[:, 0] + counts[:, 1])
    assert len(basic_method(kind, table))


@pytest.mark.parametrize(
    ("kind", "options", "message"),
    [
        ("children", {"ages": "single"}, "needs five-year groups.*ages='five_year'"),
        ("marriage", {"ages": [15, 20]}, "a last of 45 to 60"),
        ("own_children", {"ages": "five_year"}, "needs single ages"),
        ("censuses", {"ages": [0, 15, 65]}, "five-year or narrower"),
        ("mortality", {"ages": [0, 5], "plausible": True}, "a last of 65 to 110"),
        ("mortality", {"ages": [5, 0]}, "rising lower bounds"),
        ("estimates", {"ages": "abridged"}, "Leave it out"),
        ("mortality", {"keys": ["sex"]}, "maps names to labels"),
        ("mortality", {"keys": {"area": "north"}}, "list of distinct labels"),
        ("mortality", {"keys": {"area": ["a", "a"]}}, "list of distinct labels"),
        ("mortality", {"keys": {"cause": ["a"]}}, "another name"),
        ("mortality", {"keys": {"sex": ["a", "b"]}}, "cannot tell the sexes"),
    ],
)
def test_unsuitable_options_are_refused_at_once(kind, options, message):
    with pytest.raises(ValueError, match=message):
        tabulations(kind, **options)


def test_a_failure_prints_every_row():
    told = failure(tabulations("mortality", ages="single", plausible=True))
    assert all(f" {age} " in told for age in range(85))
    assert "85+" in told and "population" in told


def test_the_corners_are_reached_and_examples_shrink():
    def smallest(condition):
        return find(tabulations("mortality"), condition, settings=settings(max_examples=300))

    assert len(smallest(lambda table: (table["deaths"] == 0).any())) <= 3
    assert len(smallest(lambda table: table["population"].max() > 1e8)) <= 3
    assert len(smallest(lambda table: table["population"].min() < 1)) <= 3


@given(life_tables())
def test_drawn_life_tables_meet_the_identities(table):
    assert_life_table(table)
    assert table.index.names[-1] == "age"


@settings(max_examples=5)
@given(life_tables(ages="five_year", keys={"sex": SEXES}, plausible=True))
def test_life_tables_take_the_same_options(table):
    assert_life_table(table)
    assert table.index.tolist() == [(sex, age) for sex in SEXES for age in range(0, 90, 5)]
    assert table.loc[("male", 0), "ex"] < table.loc[("female", 0), "ex"] + 3
