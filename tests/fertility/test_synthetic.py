import pandas as pd
import pytest

import pandas_demog as dg
from tests.adult.inputs import example
from tests.helpers import near, quiet, refused

load = dg.datasets.load


@pytest.mark.parametrize("interval", [5, 10])
def test_constant_fertility_is_its_own_synthetic_cohort(interval):
    counts = dg.testing.simulate_census(interval=interval)["intercensal_fertility"]
    near(
        counts.demog.synthetic_cohort(interval=interval)["parity"],
        counts.eval("children_born_2 / women_2"),
        1e-9,
    )
    with refused("near 5 or 10"):
        counts.demog.synthetic_cohort(interval=7)


@pytest.mark.outside
def test_synthetic_cohorts_of_the_examples():
    rows = example("falling_fertility_two_censuses")
    cohort = rows.demog.synthetic_cohort(interval=10)
    near(cohort["parity"], rows["synthetic_parity"], 2e-5)
    fits = (
        cohort.demog.pf_ratio(),
        cohort.demog.relational_gompertz(),
        cohort.drop(columns="asfr").demog.relational_gompertz(),
    )
    near([one["tfr"].iloc[0] for one in fits], [5.417, 5.457, 5.482], 1e-3)
    rows = example("zimbabwe_1982_1992_parities").rename(
        columns={"parity_1982": "parity_1", "parity_1992": "parity_2"}
    )
    near(
        rows.demog.synthetic_cohort(interval=10)
        .demog.relational_gompertz()[["alpha", "beta", "tfr"]]
        .iloc[0],
        [-0.2313, 0.9216, 5.990],
        1e-3,
    )


def two_censuses(**changes):
    one = load("panama_1970_fertility")[["age", "women", "children_born", "births"]].set_index(
        "age"
    )
    return one.add_suffix("_1").join(one.add_suffix("_2")).assign(**changes)


def test_falling_synthetic_parities_are_doubted():
    omitted = two_censuses(children_born_2=lambda f: f.children_born_2 * [1, 1, 1, 1, 1, 1, 0.8])
    with pytest.warns(dg.DemographyWarning, match="fall with age"):
        omitted.demog.synthetic_cohort(interval=10)


def test_synthetic_rates_are_of_the_women_who_answered():
    half = {f"women_reporting_births_{n}": lambda f: f.women_1 / 2 for n in (1, 2)}
    with quiet():
        whole, halved = (
            two_censuses(**c).demog.synthetic_cohort(interval=10)["asfr"] for c in ({}, half)
        )
    pd.testing.assert_series_equal(halved, 2 * whole)
