import pandas as pd
import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st

import pandas_demog as dg
from pandas_demog.schemas.kinds import KINDS
from pandas_demog.testing import assert_life_table, life_tables, like, tabulations
from pandas_demog.testing.cases import CASES
from tests.helpers import base, quiet
from tests.testing.inputs import MODEL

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
CHILDREN = dg.datasets.load("santa_catarina_1970_children")


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=25)
@given(st.data())
def test_each_kinds_basic_method_accepts_what_is_drawn(kind, data):
    table, (method, options) = data.draw(tabulations(kind)), BASIC[kind]
    if kind == "child_counts" and "place" in table.index.names:
        women = dict.fromkeys(table.index.unique("place"), options["women"].rename_axis("age"))
        options = options | {"women": pd.concat(women, names=["place"])}
    with quiet():
        assert len(table.demog.validate(kind)) == len(table)
        assert len(getattr(dg.schemas, kind.title().replace("_", "")).validate(table)) == len(table)
        assert len(getattr(table.demog, method)(**options))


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
    assert "error" not in set(data.draw(like(CASES[name].frame)).demog.problems()["severity"])
