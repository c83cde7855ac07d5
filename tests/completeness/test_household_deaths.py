import numpy as np
import pytest

import pandas_demog as dg
from tests.helpers import near, warns

METHODS = [
    ("generalized_growth_balance", {}),
    ("extinct_generations", {}),
    ("extinct_generations", {"delta": "hybrid"}),
]


def household_deaths(first_coverage=1.0):
    """A stable population that grows by 2.5% a year, in which 80% of last year's deaths are told."""
    table = dg.model_life_table(level=17, sex="female", ages=range(101))
    counts = table.eval("population_2 = Lx * exp(-0.025 * (age + 0.5))")
    counts = counts.eval("population_1 = @first_coverage * population_2 * exp(-0.25)")
    counts = counts.eval("deaths = 0.8 * mx * population_2 * exp(-0.0125)")
    counts = counts[["population_1", "population_2", "deaths", "sex"]]
    return counts.demog.regroup([0, 1, *range(5, 90, 5)])


@pytest.mark.parametrize("coverage", [1, 0.95])
@pytest.mark.parametrize(("method", "options"), METHODS)
def test_last_years_deaths_give_their_true_completeness(method, options, coverage):
    counts = household_deaths(coverage)
    found = getattr(counts.demog, method)(interval=10, deaths_at="second_census", **options)
    near(found["completeness"], 0.8, 0.015)
    # The middle of the interval is four and a half years before that of the year asked about.
    yearly = counts.assign(deaths=counts["deaths"] * np.exp(-0.025 * 4.5))
    expected = getattr(yearly.demog, method)(interval=10, **options)
    near(found.demog.life_table().loc[0, "ex"], expected.demog.life_table().loc[0, "ex"], 0.05)
    near(found["deaths"].sum() * 0.8 / counts["deaths"].sum(), 1, 0.02)


def test_the_comparison_agrees_with_the_methods():
    counts = household_deaths(0.95)
    found = counts.demog.compare_completeness(10, fit_ages=(15, 60), deaths_at="second_census")
    near(found["completeness"], 0.8, 0.015)


def test_deaths_from_records_are_not_taken_as_the_intervals_in_silence():
    counts = household_deaths().assign(weight_effect=10.0)
    with warns("deaths_at='second_census'"):
        taken = counts.demog.generalized_growth_balance(interval=10)
    said = counts.demog.generalized_growth_balance(interval=10, deaths_at="interval")
    near(said["completeness"], taken["completeness"], 0)
    assert said["completeness"].iloc[0] > 0.88
