import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from tests.fertility.inputs import STEPS, families, last_year
from tests.helpers import near, outside, published, refused, warns

FOLDER = "worked/manuals-child-fertility/"


def test_first_births_and_pf_find_the_share_reported():
    age, at = families(600_000, STEPS)
    recent, born = last_year(age, at, 0.8), (at <= age[:, None]).sum(axis=1)
    women = pd.DataFrame(
        {
            "women": 1,
            "mothers": born > 0,
            "children_born": born,
            "first_births": recent[:, 0],
            "births": recent.sum(axis=1),
        }
    )
    counts = women.groupby(pd.Index(age // 5 * 5, name="age")).sum()
    near(counts.demog.first_birth_pf_ratio()["factor"], 1.25, 0.03)
    for found in (
        counts.demog.first_birth_pf_ratio(),
        counts.demog.pf_ratio(),
        counts.demog.pf_ratio(multipliers="brass"),
    ):
        near(found["tfr"], np.cumprod(STEPS).sum(), relative=0.03)


@pytest.mark.parametrize(("year", "tfr"), [(1970, 6.20), (1976, 4.88)])
def test_medica_pf_ratio(year, tfr):
    printed = published("medica/pf_brass_expected").query("year == @year")
    found = dg.datasets.load(f"panama_{year}_fertility").demog.pf_ratio(
        multipliers="brass", fit_ages=(20, 20)
    )
    near(found[["parity", "reported_asfr"]], printed[["parity", "f"]], 1e-4)
    near(found["cumulated"], printed["F"], 5e-4)
    near(found["pf"], printed["pf"], 0.003)
    rounded = 1.203 / found["factor"]  # she cuts the factor to three decimals
    near(found["asfr"] * rounded, printed["f_adjusted"], 1e-4)
    near(found["tfr"] * rounded, tfr, 0.005)


def test_bangladesh_1974():
    printed, found = (
        published("manuals/bangladesh_1974_pf_printed"),
        published("manuals/bangladesh_1974_fertility").demog.pf_ratio(),
    )
    near(found["cumulated"], printed["F"], 0.001)
    near((1000 * found["pf"]).round(), 1000 * printed["pf_ratio"], 2)
    near(found["factor"], 1.5, 0.001)
    near(found["tfr"], 7.24, 0.005)


def test_bad_input():
    census = dg.datasets.load("panama_1970_fertility")
    with refused("45-49"):
        census[:-1].demog.pf_ratio()
    with refused("births and children ever born.*age 20"):
        census.assign(births=0).demog.pf_ratio()
    with warns("outside ages 15-49.*age 10"):
        dg.datasets.load("panama_1975_births").demog.fertility_rates(shift=0.5)


@pytest.mark.outside
def test_bangladesh_adjusted_rates():
    found = outside(FOLDER + "bangladesh_1974_fertility").demog.pf_ratio()
    near(
        found["asfr"],
        outside(FOLDER + "bangladesh_1974_pf_adjusted_computed")["asfr_adjusted"],
        5e-4,
    )
