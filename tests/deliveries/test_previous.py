import numpy as np
import pandas as pd
import pytest

from tests.deliveries.inputs import by_sex, province
from tests.helpers import changed, outside, stack, warns


def kinds(frame, previous, by="district", **options):
    found = frame.demog.problems(previous=previous, by=by, **options)
    return set(zip(found[np.ravel(by)[0]], found["problem_kind"], strict=True))


BEFORE = stack(a=province(1), b=province(2), c=province(3))


def test_sound_deliveries_pass():
    assert not kinds(stack(a=province(4), b=province(5), c=province(6)), BEFORE)


def test_populations_that_are_absent_new_or_copied():
    now = stack(a=province(1), b=province(5), d=province(5))
    assert kinds(now, BEFORE) == {
        ("a", "identical"),
        ("b", "identical"),
        ("c", "missing_population"),
        ("d", "identical"),
        ("d", "new_population"),
    }
    with warns("previous delivery is absent, for district='c'"):
        assert len(
            stack(a=province(4), b=province(5)).demog.validate(previous=BEFORE, by="district")
        )


def test_few_events_may_be_the_same_by_chance():
    small = stack(a=province(1, size=0.1), b=province(1, size=0.1))
    assert not {kind for _, kind in kinds(small, small)} & {"identical"}


def test_other_age_groups_are_compared_on_shared_bounds():
    wider = province(1).demog.regroup([0, 5, 15, 45, 65]).reset_index()
    assert province(2).demog.problems(previous=wider).empty
    found = changed(province(2), "10-14", deaths=400).demog.problems(previous=wider)
    assert found.query("problem_kind == 'changed'")["age"].tolist() == [5]
    adults = province(2).iloc[5:].demog.problems(previous=wider)
    assert adults["rule"].str.contains("fewer ages").any()


def test_the_year_of_a_delivery_is_not_matched():
    now = by_sex(1).assign(year=2024).set_index(["year", "sex"])
    assert now.demog.problems(previous=by_sex(2).assign(year=2023)).empty
    assert now.demog.problems(previous=by_sex(2)).empty


def test_sound_cells_are_compared_beside_errors():
    now = changed(changed(province(4), "5-9", deaths=-1), "40-44", deaths=1500)
    found = pd.concat([now, now.iloc[[1]]]).demog.problems(previous=province(1))
    assert {(1, "repeated_rows"), (5, "bad_value"), (40, "changed")} <= set(
        zip(found["age"], found["problem_kind"], strict=True)
    )
    assert 5 not in found.query("problem_kind == 'changed'")["age"].tolist()


def test_a_mistyped_sex_leaves_the_other_compared():
    now = by_sex(1).replace({"female": "Mujeres", "male": "Hombes"})
    assert {sex for sex, _ in kinds(now, by_sex(2), "sex")} == {"Hombes", "male"}


def test_faults_of_the_previous_delivery_are_told_and_hide_nothing():
    now = stack(a=province(4), b=changed(province(5), "0", deaths=-1))
    before = stack(a=province(1).drop(3), b=province(2))
    assert kinds(now, before) == {("a", "ambiguous_input"), ("b", "bad_value")}
    found = now.demog.problems(previous=before.drop(columns="deaths"), by="district")
    assert found["rule"].str.endswith("(in previous=)").tolist() == [False, True]


def test_rates_cannot_be_compared_and_that_is_said():
    rates = province(1).eval("mx = deaths / population")[["age", "mx"]]
    assert rates.demog.problems(previous=rates)["problem_kind"].tolist() == ["unused_argument"]


def sweden(digits):
    raw = outside("registers/data/sweden_municipalities", dtype={"municipality": str})
    raw = raw.assign(place=raw["municipality"].str[:digits], age=raw["age"].clip(upper=90))
    sums = raw.groupby(["place", "sex", "age"]).sum(numeric_only=True)
    now = pd.DataFrame({"deaths": sums["deaths_2019"], "population": sums["population_2019"]})
    deaths, lived = sums["deaths_2015_2019"], sums["person_years_2015_2019"]
    before = {"deaths": deaths - now["deaths"], "person_years": lived - now["population"]}
    return now, pd.DataFrame(before)


def doubted(now, before, **options):
    found = now.demog.problems(previous=before, **options).query("problem_kind == 'changed'")
    return len(found[["place", "sex"]].drop_duplicates())


@pytest.mark.outside
def test_sweden():
    assert doubted(*sweden(4)) == 0
    now, before = sweden(2)
    assert doubted(now, before) == 0
    assert doubted(now, before, tolerance=0) > 20
    tripled = np.where(now.index.get_level_values("age") == 70, 3, 1)
    assert doubted(now.assign(deaths=now["deaths"] * tripled), before) == 42
    assert doubted(now.assign(deaths=(now["deaths"] * 0.75).round()), before) == 42
