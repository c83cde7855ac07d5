import numpy as np
import pandas as pd
import pytest

from tests.completeness.inputs import COMPLETE, YEARS, R, censuses
from tests.helpers import near, outside, warns
from tests.inputs import call, sample


@pytest.mark.outside
def test_south_africa():
    men, t = outside("worked/manuals-adult/south_africa_2001_2007_males"), 1953 / 365

    def balance(frame=men, fit_ages=(5, 80), **options):
        return frame.demog.generalized_growth_balance(
            interval=t, years=t, fit_ages=fit_ages, **options
        )

    def generations(average="mean", **options):
        return men.demog.extinct_generations(
            interval=t, years=t, closure=4, fit_ages=(25, 60), average=average, **options
        )

    near(
        balance().loc[0, ["intercept", "slope", "coverage_ratio"]],
        [-0.004688, 1.090006, 0.975229],
        1e-5,
    )
    near(balance()[["death_rate", "entry_rate"]], men[["ggb_x", "ggb_y"]], 1e-5)
    near(generations(delta=0)["ratio"], men["seg_ratio"], 1e-5)
    near(generations(delta_ages=(5, 80))["delta"], -0.005111, 1e-5)
    for found, expected in [
        (balance(), 0.905992),
        (balance(men.drop(columns="net_migrants")), 0.933919),
        (balance(line="least_squares"), 0.907217),
        (balance(line="orthogonal"), 0.905887),
        (balance(fit_ages=(20, 60)), 1.020988),
        (generations(delta=0), 1.036218),
        (generations("trimean", delta=0), 1.036038),
        (generations(delta="growth_balance", delta_ages=(5, 80)), 0.931487),
        (generations(delta="hybrid", delta_ages=(5, 80)), 0.920432),
        (generations(delta_ages=(5, 80)), 0.922793),
    ]:
        near(found["completeness"], expected, 1e-5)
    near(
        men.demog.extinct_generations(interval=t, years=t, delta=0, sex="male")["open_expectancy"],
        np.interp(0.744632, [0.725, 0.763], [3.2, 3.12]),
        1e-5,
    )  # DDM's ratio, in the table


@pytest.mark.parametrize("migration", [-0.01, 0, 0.01])
def test_extinct_generations_allows_for_migrants(migration):
    found = censuses(migration).demog.extinct_generations(interval=YEARS, delta=0, closure=5.4)
    near(found.loc[20:35, "growth_rate"], R - migration, 1e-12)
    near(found.loc[5:60, "ratio"], COMPLETE, 0.01)
    near(found["completeness"], COMPLETE, 0.005)


@pytest.mark.parametrize("delta", ["flattest", "growth_balance", "hybrid"])
def test_a_short_first_census_shows_in_delta(delta):
    counts = censuses().eval("population_1 = 0.95 * population_1")
    found = counts.demog.extinct_generations(interval=YEARS, delta=delta, closure=5.4)
    near(found["delta"], np.log(0.95) / YEARS, 4e-4)
    near(found["completeness"], COMPLETE / (1 if delta == "hybrid" else np.sqrt(0.95)), 0.01)


def test_an_open_group_at_65_takes_its_life_expectancy_from_the_table():
    """Bennett and Horiuchi (1984) give 8.76 where deaths at 10-39 are 1.3 times those at 40-59."""
    deaths = np.array([900, 150, *[130] * 6, *[150] * 4, 200, 800])
    people = 5 * (np.cumsum(deaths[::-1])[::-1] - deaths / 2)
    people[-1] = 8.76 * deaths[-1]
    counts = pd.DataFrame({"age": range(0, 70, 5), "population_1": people, "population_2": people})
    found = counts.assign(deaths=COMPLETE * deaths, sex="female").demog.extinct_generations(
        interval=YEARS, delta=0
    )
    near(found["open_expectancy"], 8.76, 1e-9)
    near(found["completeness"], COMPLETE, 1e-9)


def test_a_death_ratio_beyond_its_table_is_only_doubted():
    counts = sample("extinct_generations")
    counts.loc[counts["age"].between(10, 35), "deaths"] *= 4
    with warns("ratio of deaths at 10-39 to 40-59 is beyond its table"):
        assert call("extinct_generations", counts)["completeness"].notna().all()
