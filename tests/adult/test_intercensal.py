import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from tests.helpers import near, published, quiet, refused, warns

CENSUSES = dg.datasets.load("santa_catarina_censuses")


def test_baka_cuadros_5_and_6():
    with warns("cohort grew.*1.0345 at age 5"):
        found = CENSUSES.demog.intercensal_survival(interval=10)
    near(found["cohort_survival"], published("baka/survival_10_expected")["survival_10"][2:], 5e-6)
    near(
        found["five_year_survival"], published("baka/survival_5_expected")["survival_5"][1:-1], 1e-5
    )
    near(found["survival"] * 437295 / 5, published("baka/observed_lx")["lx"][4:], 1.5)

    adults = found.assign(from_age=0, survival=found["survival"] * 0.87459).drop(columns="q")
    adults["trusted"] = ~adults["to_age"].between(25, 40)
    smoothed = published("baka/smoothed_expected").set_index("x")["lx"].rename_axis("age") / 1e5
    children = smoothed.to_frame("survival").assign(
        from_age=0, to_age=smoothed.index, trusted=True, estimator="west"
    )
    standard = dg.datasets.load("mexico_1970_standard").set_index("age")["lx"]
    standard = standard.loc[2:65].drop(4)  # the other ages are derived from the result tested here
    with warns("ends before age 80"):
        table = dg.combine(children, adults).demog.fit_logit(
            standard=standard, method="group_means", ages="detailed"
        )
    near(table.loc[0, ["alpha", "beta"]], [-0.06092, 0.87788], 3e-5)
    observed = published("baka/observed_lx").eval("survival = lx / 1e5").eval("to_age = age")
    observed = observed.assign(from_age=0, trusted=~observed["age"].between(25, 40))
    with quiet():
        table = observed.demog.fit_logit(standard=standard, method="group_means", ages="detailed")
    near(table.loc[0, ["alpha", "beta"]], [-0.06092, 0.87788], 5e-6)
    printed = published("baka/life_table_expected").set_axis(table.index)["lx"]
    near(table.loc[standard.index, "lx"], printed[standard.index], 1)


@pytest.mark.parametrize("interval", [4, 5, 8.3, 10, 12, 15])
@pytest.mark.parametrize("method", ["brass", "preston_bennett"])
def test_a_stable_population_at_any_interval(interval, method):
    table = dg.model_life_table("west", "female", level=15, ages=range(101))
    people = (
        (table["Lx"] * np.exp(-0.02 * table.index))
        .to_frame("population_1")
        .demog.regroup(range(0, 85, 5))
    )
    people["population_2"] = people["population_1"] * np.exp(0.02 * interval)
    found = people.demog.intercensal_survival(interval=interval, method=method).loc[:45]
    lx = np.interp(found[["from_age", "to_age"]], table.index, table["lx"])
    near(found["survival"], lx[:, 1] / lx[:, 0], 0.012)


def test_panama_preston_bennett():
    censuses = published("manuals/panama_1960_1970_females")
    with quiet():
        found = censuses.demog.intercensal_survival(interval=9.41, method="preston_bennett")
    near(found.loc[10:30, ["ex"]].demog.model_level(sex="female")["level"].mean(), 17.1, 0.1)


def stationary(open_age):
    """Two censuses of people who die at 1% a year at every age."""
    age = np.arange(0, open_age + 1, 5)
    people = 1e5 * -np.diff(np.exp(-0.01 * age), append=0)
    return pd.DataFrame({"age": age, "population_1": people, "population_2": people})


@pytest.mark.parametrize("method", ["brass", "preston_bennett"])
def test_intercensal_survival_is_dated_midway_between_the_censuses(method):
    found = stationary(80).demog.intercensal_survival(interval=10, method=method)
    near(found["years_ago"], 5)
    early = found.loc[:50]
    near(early["survival"], np.exp(-0.01 * (early["to_age"] - early["from_age"])), 5e-4)


def test_cohorts_over_ten_years_need_an_open_group_fifteen_years_on():
    found = stationary(55).demog.intercensal_survival(interval=10, first_age=40)
    near(found.loc[40, "five_year_survival"], np.exp(-0.05), 1e-12)
    with refused("open group at 55 or later"):
        stationary(50).demog.intercensal_survival(interval=10, first_age=40)


def test_preston_bennett_needs_an_open_group_ten_years_on():
    with refused("open group at 60 or later"):
        stationary(55).demog.intercensal_survival(
            interval=10, method="preston_bennett", first_age=50
        )
