import pandas as pd
import pytest

import pandas_demog as dg
from pandas_demog.testing import check_invariants
from pandas_demog.testing.cases import CASES
from tests.helpers import base, changed


@pytest.mark.parametrize(
    "name",
    [
        "panama_1975_deaths",
        "santa_catarina_1970_children",
        "santa_catarina_censuses",
        "panama_1970_fertility",
    ],
)
def test_the_invariants_hold_on_published_tables(name):
    found = check_invariants(dg.datasets.load(name))
    assert found["held"].all()
    assert found["held"].sum() > 3


def test_broken_invariants_are_reported():
    assert not check_invariants(changed(base(), "5-9", deaths=-1))["held"][0]
    found = check_invariants(changed(base().demog.life_table().reset_index(), 20, Tx=1))
    assert set(found.query("held == False")["invariant"]) == {"Tx = Lx + T(x + n)", "ex = Tx / lx"}


@pytest.mark.parametrize(
    "method",
    [
        "splice",
        "lifespan_inequality",
        "survival_between",
        "fit_law",
        "fit_log_quadratic",
        "population_at",
        "smooth_ages",
        "compare_completeness",
        "empirical_completeness",
        "maternal_age_cohort",
        "intercensal_orphanhood",
        "orphanhood_by_marriage",
        "synthetic_cohort",
    ],
)
def test_a_method_is_checked_on_its_own_kind_of_table(method):
    found = check_invariants(CASES[method].populations(2))
    assert found["held"].all()
    assert found.loc[found["method"] == method, "held"].sum() >= 2


def test_a_surveys_histories_are_checked():
    survey = dg.testing.simulate_survey(2000, seed=1)
    found = pd.concat(
        check_invariants(frame, by="residence") for frame in (survey.births, survey.siblings)
    )
    assert set(found["method"]) == {"birth_history_mortality", "sibling_history_rates"}
    assert found["held"].sum() == len(found) == 6


PLACES = CASES["life_table"].populations(3)
UNTOUCHED, ORDER, ALONE = (
    "the input is untouched",
    "row order does not matter",
    "each population alone gives the same",
)


def adds_a_column(table):
    table["mx"] = table["deaths"] / table["population"]
    return table


def renames_the_index(table):
    table.index.name = "area"
    return table


@pytest.mark.parametrize(
    ("function", "broken"),
    [
        (lambda t: t.demog.life_table(), set()),
        (lambda t: t["deaths"] / t["population"], set()),
        (lambda t: t.groupby("place")["deaths"].sum(), set()),
        (lambda t: t.groupby("place")["deaths"].sum().reset_index(), set()),
        (lambda t: t.reset_index().sort_values("deaths", ignore_index=True), set()),
        (lambda t: t[t["deaths"] == t["deaths"].groupby("place").transform("max")], set()),
        (adds_a_column, {UNTOUCHED}),
        (renames_the_index, {UNTOUCHED}),
        (lambda t: t.groupby("place")["deaths"].cumsum(), {ORDER}),
        (lambda t: t.groupby("place")["age"].first().astype(str), {ORDER}),
        (lambda t: t["deaths"] / t["deaths"].sum(), {ALONE}),
        (lambda t: t.groupby("age")["deaths"].sum(), {ALONE}),
        (lambda t: t.loc[["district 000001"]], {ALONE}),
        (lambda t: t["deaths"].diff(), {ORDER, ALONE}),
    ],
)
def test_users_functions_are_held_to_each_invariant(function, broken):
    given = PLACES.copy()
    found = check_invariants(given, functions={"mine": function})
    assert found["invariant"].tolist() == [UNTOUCHED, ORDER, ALONE]
    assert set(found["method"]) == {"mine"}
    assert set(found.loc[~found["held"], "invariant"]) == broken
    assert ((found["detail"] == "") == found["held"]).all()
    assert given.equals(PLACES) and given.index.name == "place"


def test_populations_may_be_named_by_columns_and_functions_listed():
    functions = [lambda t: t["deaths"] * 2, lambda t: pd.Series(range(len(t)), t.index)]
    found = check_invariants(PLACES.reset_index(), functions=functions, by="place")
    assert found["method"].unique().tolist() == ["<lambda>", "<lambda> 2"]
    assert found["held"].tolist() == [True, True, True, True, False, False]
    unnamed = check_invariants(PLACES.reset_index(), functions=functions[:1]).iloc[-1]
    assert pd.isna(unnamed["held"]) and "by=" in unnamed["detail"]


def test_functions_that_cannot_be_checked_are_refused():
    for functions in ([], len, ["life_table"]):
        with pytest.raises(ValueError, match="a list of functions"):
            check_invariants(PLACES, functions=functions)
    with pytest.raises(TypeError, match="len to return a DataFrame or a Series"):
        check_invariants(PLACES, functions=[len])
    with pytest.raises(KeyError, match="births"):
        check_invariants(PLACES, functions=[lambda t: t["births"]])
