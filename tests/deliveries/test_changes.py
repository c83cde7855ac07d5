import numpy as np
import pytest

import pandas_demog as dg
from pandas_demog.deliveries.changes import COUNTED, Rate, ratio_exceeds
from pandas_demog.schemas.kinds import count_names
from pandas_demog.testing.cases import CASES
from tests.deliveries.inputs import province
from tests.helpers import changed, near


def changes(frame, previous, **options):
    found = frame.demog.problems(previous=previous, **options)
    return found[found["problem_kind"] == "changed"]


def test_the_bounds_are_clopper_and_pearsons():
    # 150 against 100 in equal populations: 1.1569 to 1.9517 at 95%.
    now, before = (Rate(np.array([events]), np.ones(1)) for events in (150.0, 100.0))
    assert [ratio_exceeds(now, before, x, 0.05)[0] for x in (1.1568, 1.157)] == [True, False]
    assert [ratio_exceeds(before, now, 1 / x, 0.05)[0] for x in (1.9518, 1.9516)] == [True, False]


def test_a_change_is_placed_and_given_as_a_ratio():
    before = province(1)
    found = changes(changed(before, "40-44", deaths=3 * before["deaths"][9]), before)
    assert found["age"].tolist() == [40]
    near(found["value"], [3], 1e-12)
    found = changes(before.eval("deaths = deaths * 0.75"), before)
    near(found.loc[found["age"].isna(), "value"], [0.75], 1e-12)


def test_the_tolerance_lets_a_real_decline_pass():
    before = province(1, size=1000)
    now = before.eval("deaths = deaths * 0.93")
    assert changes(now, before).empty
    assert not changes(now, before, tolerance=0).empty


def test_years_of_each_delivery_count():
    quarter, four = province(1, years=0.25), province(2, years=4)
    assert changes(quarter, four, years=0.25, previous_years=4).empty
    near(changes(quarter, four, years=0.25)["value"].iloc[-1], 0.25, 0.02)
    lived = four.eval("person_years = 4 * population").drop(columns="population")
    assert changes(quarter, lived, years=0.25).empty


def test_ageing_is_no_change():
    before = province(1, size=1000)
    older = np.where(before.index > 12, 1.4, 1)
    now = before.assign(deaths=before["deaths"] * older, population=before["population"] * older)
    assert changes(now, before).empty


def test_people_must_move_by_half_and_beyond_chance():
    people = province(1)[["age", "population"]]
    assert changes(changed(people, "5-9", population=440_000), people).empty
    assert changes(changed(people, "5-9", population=460_000), people)["age"].tolist() == [5]
    few = people.assign(population=10)
    assert changes(changed(few, "5-9", population=30), few).empty


def test_weighted_counts_are_as_uncertain_as_their_sample():
    now, before = (
        province(seed, size=1).eval("deaths = 500 * deaths").eval("population = 500 * population")
        for seed in (1, 2)
    )
    assert not changes(now, before).empty
    assert changes(now.assign(weight_effect=500), before.assign(weight_effect=500)).empty


def test_every_count_is_compared():
    # Net migrants may be negative, and the others only divide events or are a method's result.
    left = {name for name in count_names() if not name.startswith("women_reporting")}
    assert left - set(COUNTED) == {"net_migrants", "redistributed"}


CENSUS = dg.testing.simulate_census()
KINDS = {
    "mortality": (province(1), "deaths"),
    "deaths": (province(1)[["age", "deaths"]], "deaths"),
    "population": (province(1)[["age", "population"]], "population"),
    "censuses": (CASES["population_at"].frame, "population_2"),
    "children": (CASES["sullivan"].frame, "children_surviving"),
    "fertility": (CASES["pf_ratio"].frame, "births"),
    "orphanhood": (CASES["orphanhood"].frame, "mother_alive"),
    "intercensal_orphanhood": (CASES["intercensal_orphanhood"].frame, "mother_alive_2"),
    "intercensal_fertility": (CASES["synthetic_cohort"].frame, "children_born_2"),
    "orphanhood_by_marriage": (CASES["orphanhood_by_marriage"].frame, "mother_alive"),
    "widowhood": (
        CASES["orphanhood"].frame.rename(columns={"mother_alive": "spouse_alive"}),
        "spouse_alive",
    ),
    "siblings": (
        CASES["orphanhood"].frame.rename(
            columns={"respondents": "siblings", "mother_alive": "siblings_alive"}
        ),
        "siblings_alive",
    ),
    "marriage": (CASES["smam"].frame, "never_married"),
    "own_children": (CASES["own_children"].frame.eval("children = 50 * children"), "children"),
    "child_counts": (CASES["reverse_survival"].frame, "children"),
    "parities": (CASES["el_badry"].frame, "women"),
}


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_that_counts_is_compared(kind):
    frame, column = KINDS[kind]
    assert changes(frame, frame, kind=kind).empty
    assert column in set(
        changes(frame.eval(f"{column} = {column} / 4"), frame, kind=kind)["column"]
    )


def test_the_dead_are_compared_where_the_living_are_counted():
    before = CASES["sullivan"].frame
    now = before.eval("children_surviving = 0.5 * (children_born + children_surviving)")
    assert set(changes(now, before)["column"]) == {"children_surviving"}
