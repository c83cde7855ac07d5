"""Simulated census records, recoded by hand, give back the rates behind them."""

import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from pandas_demog.testing import simulate_records


@pytest.fixture(scope="module")
def census():
    return simulate_records(600_000, regions=["Hills", "Coast"], birth_reporting=0.8)


@pytest.fixture(scope="module")
def people(census):
    known = census.people.query("AGE != 999 and SEX != 9")
    return known.rename(columns={"AGE": "age"})


@pytest.fixture(scope="module")
def women(people):
    """Those who answered. The childless coded as unknown were not asked about a last birth."""
    asked = people.query("SEX == 2 and 15 <= age < 50 and LASTBYR != 9998 and LASTBMO != 98")
    mother = asked["LASTBYR"] != 9999
    month = 12 * asked["LASTBYR"].astype(int) + asked["LASTBMO"]
    return asked.assign(
        children_born=asked["CHBORN"].where(mother, 0),
        children_surviving=asked["CHSURV"].where(mother, 0),
        births=(mother & (month >= 12 * 2019 + 7)).astype(int),
    )


def tabulated(records, kind):
    return records.demog.tabulate(kind, weights="PERWT", by="region")


def assert_near(estimates, truth, rtol):
    np.testing.assert_allclose(estimates[truth.index], truth, rtol=rtol)


def test_trussell_recovers_child_mortality(census, women):
    q = tabulated(women, "children").demog.trussell()["q"]
    assert_near(q.xs(30, level="age"), census.truth["under_five_mortality"], 0.08)


def test_pf_ratio_recovers_fertility_from_too_few_births(census, women):
    fertility = tabulated(women, "fertility").demog.pf_ratio().groupby("region").first()
    assert_near(fertility["tfr"], census.truth["tfr"], 0.04)
    np.testing.assert_allclose(fertility["factor"], 1 / 0.8, rtol=0.05)


def test_orphanhood_recovers_the_mortality_of_women(census, people, women):
    mean_age = tabulated(women, "fertility").demog.mean_age_of_mothers()["mean_age"]
    known = people.query("MORTMOT <= 2 and 5 <= age < 50")
    counts = tabulated(known.assign(mother_alive=2 - known["MORTMOT"]), "orphanhood")
    survival = counts.demog.orphanhood(mean_age=mean_age)["survival"].xs(30, level="age")
    lx = dg.model_life_table("west", "female", e0=census.truth["e0_female"])["lx"].unstack("age")
    assert_near(1 - survival, 1 - lx[60] / lx[25], 0.06)
    assert_near(1 - lx[60] / lx[15], census.truth["adult_mortality"], 0.01)


def test_growth_balance_recovers_completeness_and_life_expectancy(census, people):
    keys = ["region", "sex"]
    living = people.assign(sex=people["SEX"].map({1: "male", 2: "female"}))
    counts = living.demog.tabulate("population", weights="PERWT", by=keys)[["population"]]
    counts["deaths"] = census.deaths.demog.tabulate("deaths", weights="weight", by=keys)["deaths"]
    balance = counts.demog.growth_balance(census_lag=0.5)
    assert balance["completeness"].mean() == pytest.approx(0.8, abs=0.06)
    e0 = balance.demog.life_table().demog.summary()["e0"]
    for sex in ("female", "male"):
        assert_near(e0.xs(sex, level="sex"), census.truth[f"e0_{sex}"], 0.06)


def test_codes_and_universes(census):
    people = census.people
    assert set(people["SEX"]) == {1, 2, 9}
    assert set(people["MORTMOT"]) == {1, 2, 7, 8}
    assert set(people["LASTBMO"]) == {*range(1, 13), 98, 99}
    assert set(people["AGE"]) <= {*range(101), 999}
    aged = people.query("AGE != 999")
    assert (aged["CHBORN"] != 99).equals((aged["SEX"] == 2) & (aged["AGE"] >= 12))
    assert (people.query("CHBORN in (0, 99)")["LASTBYR"] == 9999).all()
    childless = people.query("CHBORN != 99 and LASTBYR == 9999")
    assert (childless["CHBORN"] == 98).mean() == pytest.approx(0.05, abs=0.005)
    households = people.groupby("SERIAL")
    assert (households["PERWT"].nunique() == 1).all()
    assert households["AGE"].first().min() >= 18


@pytest.mark.parametrize(
    ("date", "last_month"), [("2020-07-01", (2020, 6)), ("1991-03-20", (1991, 3))]
)
def test_mothers_answers_are_consistent(date, last_month):
    people = simulate_records(50_000, date=date, birth_reporting=0.5).people
    mothers = people.query("0 < CHBORN < 98 and AGE < 100 and LASTBMO < 98")
    month = 12 * mothers["LASTBYR"].astype(int) + mothers["LASTBMO"]
    assert month.max() == 12 * last_month[0] + last_month[1]
    age_then = mothers["AGE"] - (month.max() - month) // 12
    assert (mothers["CHBORN"] <= age_then - 11).all()
    assert age_then.max() <= 50
    assert (mothers["CHSURV"] <= mothers["CHBORN"]).all()


def test_seeds_repeat():
    first, again, other = (simulate_records(2000, seed=seed) for seed in (1, 1, 2))
    pd.testing.assert_frame_equal(first.people, again.people)
    pd.testing.assert_frame_equal(first.deaths, again.deaths)
    assert not first.people.equals(other.people)


@pytest.mark.parametrize("regions", [1, 12])
def test_regions_by_number_may_be_tiny(regions):
    census = simulate_records(13, regions=regions, completeness=0)
    assert len(census.people) == 13
    assert census.people["region"].unique().tolist() == census.truth.index.tolist()
    assert census.deaths.columns.tolist() == ["region", "age", "sex", "weight"]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("people", 2),
        ("regions", 0),
        ("regions", "North"),
        ("regions", ["North", "North"]),
        ("date", "soon"),
        ("completeness", 80),
    ],
)
def test_bad_options_are_refused(name, value):
    with pytest.raises(ValueError, match=f"{name}="):
        simulate_records(**{name: value})
