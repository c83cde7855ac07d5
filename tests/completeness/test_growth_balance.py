import pytest

import pandas_demog as dg
from tests.completeness.inputs import COMPLETE, LAG, SALVADOR, YEARS, censuses, underregistered
from tests.helpers import base, near, refused, warns

DECADES = dg.datasets.load("panama_1975_deaths").demog.regroup(range(0, 80, 10))


@pytest.mark.parametrize(("last", "r", "f"), [(60, 0.0294, 1.32225), (50, 0.0308, 1.13734)])
def test_medica_growth_balance(last, r, f):
    found = DECADES.demog.growth_balance(fit_ages=(10, last), line="wald", birthdays="arithmetic")
    near(found["r"], r, 0.00015)
    near(1 / found["completeness"], f, 0.0012)


def test_el_salvador_growth_balance():
    found = SALVADOR.demog.growth_balance(census_lag=LAG)
    near(found.loc[0, ["r", "slope", "completeness"]], [0.028733, 1.219702, 0.816105], 1e-5)
    near(found[["entry_rate", "death_rate"]], SALVADOR[["gb_entry_rate", "gb_death_rate"]], 1e-5)
    assert found.index[found["used"]].tolist() == list(range(5, 70, 5))


def test_a_short_first_census_is_found():
    counts = underregistered(15, 0.02, 0.7)[0].eval("population_1 = 0.97 * population_1")
    near(counts.demog.generalized_growth_balance(interval=10)["coverage_ratio"], 0.97, 0.005)
    near(counts.demog.extinct_generations(interval=10, delta="hybrid")["completeness"], 0.7, 0.02)


def test_what_cannot_be_fitted_is_refused():
    with refused("3 or more points"):
        base().demog.growth_balance(fit_ages=(5, 10))
    with refused("open last age group"):
        base()[:-1].demog.growth_balance()
    with warns("beyond its table.*closure="):
        base().assign(deaths=base()["population"] / 100).demog.preston_coale(r=0.02)


@pytest.mark.parametrize("migration", [-0.01, 0.01])
def test_the_growth_balance_allows_for_migrants(migration):
    found = censuses(migration).demog.generalized_growth_balance(interval=YEARS)
    near(found["completeness"], COMPLETE, 0.015)
    near(found["coverage_ratio"], 1, 0.01)


@pytest.mark.parametrize("short", ["population_1", "population_2"])
def test_the_growth_balance_measures_deaths_against_the_fuller_census(short):
    counts = censuses()
    counts[short] *= 0.95
    found = counts.demog.generalized_growth_balance(interval=YEARS)
    near(found["coverage_ratio"], 0.95 if short == "population_1" else 1 / 0.95, 0.01)
    near(found["completeness"], COMPLETE, 0.015)
