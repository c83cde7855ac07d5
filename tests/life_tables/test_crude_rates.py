import numpy as np
import pytest

import pandas_demog as dg
from tests.helpers import base, near, warns


def test_medica_crude_rates():
    rates = dg.datasets.load("panama_1975_deaths").demog.crude_rates().iloc[0] * 1000
    near(rates[["death_rate", "infant_mortality"]], [5.37, 37.74], 0.005)
    near(rates["birth_rate"], 27.2, 0.05)


def test_girls_deaths_are_not_divided_by_all_births():
    counts = base().assign(births=np.where(base()["age"] == "25-29", 2000, 0))
    near(counts.demog.crude_rates()["infant_mortality"], 0.02, 1e-12)
    assert counts.assign(sex="female").demog.crude_rates()["infant_mortality"].isna().all()
    own = base().assign(sex="female", births=np.where(base()["age"] == "0", 1000, 0))
    near(own.demog.crude_rates()["infant_mortality"], 0.04, 1e-12)


@pytest.mark.parametrize("events", ["death", "birth"])
def test_crude_rates_too_high(events):
    counts = base().assign(births=np.where(base()["age"] == "25-29", 3000, 0))
    counts[f"{events}s"] *= 12
    with warns(f"'{events}_rate' is implausibly high.*more than one year"):
        counts.demog.crude_rates()
