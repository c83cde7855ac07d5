import numpy as np
import pytest

import pandas_demog as dg
from tests.helpers import base, changed, near, refused, warns
from tests.inputs import (
    SHIFTING_METHODS,
    call,
    each,
    over_three_years,
    same,
    sample,
    simulated,
    west,
)

FERTILITY = dg.datasets.load("panama_1970_fertility")
ONE_CENSUS = ("growth_balance", "preston_completeness", "preston_coale")
TWO_CENSUSES = ("generalized_growth_balance", "extinct_generations")
RATE_METHODS = ("life_table", "crude_rates", "standardize")
FERTILITY_METHODS = (*SHIFTING_METHODS, "birth_order")


def test_person_years_tell_the_span_despite_a_gap_or_a_second_count_of_women():
    counts = base().eval("deaths = 3 * deaths").eval("person_years = 3 * population")
    with warns("taken to cover the years"):
        near(
            changed(counts, "20-24", person_years=np.nan).demog.life_table()["ex"],
            base().demog.life_table()["ex"],
            1e-9,
        )
    with warns("taken to cover the years"):
        twice = (
            FERTILITY.eval("births = 2 * births")
            .eval("person_years = 2 * women_reporting_births")
            .demog.fertility_rates()
        )
    near(twice["tfr"], FERTILITY.demog.fertility_rates()["tfr"], 1e-9)


def test_person_years_between_censuses_leave_yearly_deaths_alone():
    counts = dg.testing.simulate_census(completeness=0.7)["censuses"].eval(
        "person_years = 10 * (population_1 * population_2) ** 0.5"
    )
    with warns("taken as one year's"):
        near(counts.demog.extinct_generations(interval=10)["completeness"], 0.7, 0.01)


@each(*ONE_CENSUS, *TWO_CENSUSES)
@pytest.mark.parametrize("then", RATE_METHODS)
def test_corrected_deaths_are_already_yearly(name, then):
    corrected = call(name, over_three_years(sample(name)), years=3)
    with refused("years= only once in a chain.*leave years= out"):
        call(then, corrected, years=3)
    near(corrected.demog.life_table().loc[5, "ex"], west().loc[5, "ex"], 0.7)


@each(*RATE_METHODS)
def test_a_completeness_column_of_the_users_own(name):
    counts = over_three_years(base())
    with warns("'completeness' marks as corrected.*drop that column"):
        found = call(name, counts.assign(completeness=0.9), years=3)
    same(found, call(name, counts, years=3))


def at_birth(name):
    return {"shift": 0} if name in SHIFTING_METHODS else {}


@each(*RATE_METHODS, *ONE_CENSUS, *FERTILITY_METHODS)
def test_person_years_beside_people_tell_the_span(name):
    yearly, options = sample(name), at_birth(name)
    if name in SHIFTING_METHODS:
        yearly = simulated("fertility")
    people = "women" if name in FERTILITY_METHODS else "population"
    three = over_three_years(yearly).eval(f"person_years = 3 * {people}")
    inputs = ["deaths", "births", "first_births", "person_years"]
    expected = call(name, yearly, **options).drop(columns=inputs, errors="ignore")
    with warns("taken to cover the years that 'person_years' over.*found 3.*Say so with years="):
        same(call(name, three, **options), expected, 1e-6)
    same(call(name, three, years=3, **options), expected, 1e-6)
    with warns("'person_years' is not years= times.*was left out.*Drop whichever"):
        same(call(name, yearly.eval(f"person_years = 3 * {people}"), years=1, **options), expected)


def test_person_years_are_the_better_denominator():
    counts = base().eval("person_years = 0.95 * population")
    near(counts.demog.crude_rates()["death_rate"], 682 / 108800 / 0.95, 1e-12)


def test_a_column_of_years_is_not_passed_over_in_silence():
    counts = dg.datasets.load("panama_1975_deaths").rename(columns={"person_years": "population"})
    three = counts.assign(deaths=3 * counts["deaths"], years=3)
    with warns("'years' was not used"):
        three.demog.crude_rates()
    rate = three.demog.crude_rates(years="years")["death_rate"].item()
    assert rate == pytest.approx(counts["deaths"].sum() / counts["population"].sum())
