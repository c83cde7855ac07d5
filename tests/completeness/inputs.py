"""Inputs that several files of tests share."""

import numpy as np
import pandas as pd

import pandas_demog as dg
from tests.helpers import published

R, YEARS, COMPLETE = 0.02, 10, 0.8
CENSUSES = dg.testing.simulate_census(completeness=0.7, mortality_decline=0.01)["censuses"]
SALVADOR = published("manuals/el_salvador_1961_females")
LAG = 124 / 365 - 0.5


def censuses(migration=0.0):
    """Gompertz-Makeham mortality, and immigrants at a yearly rate at ages 20-39."""
    age = np.arange(0.025, 115, 0.05)
    mx, arriving = 0.002 + 5e-5 * np.exp(0.09 * age), migration * ((age > 20) & (age < 40))
    loss = 0.05 * (mx + R - arriving)
    people = 5000 * np.exp(loss / 2 - np.cumsum(loss))
    counts = {
        "population_1": people * np.exp(-R * YEARS / 2),
        "population_2": people * np.exp(R * YEARS / 2),
        "deaths": COMPLETE * mx * people,
        "net_migrants": arriving * people,
    }
    return pd.DataFrame(counts).groupby(pd.Index(np.minimum(age // 5 * 5, 85), name="age")).sum()


def underregistered(level, r, share):
    """Five-year groups to 80+, the mean age at death there, and the true e(5)."""
    table = dg.model_life_table("west", "female", level=level, ages=range(111))
    age = table.index + 0.5
    counts = pd.DataFrame({"population": table["Lx"], "deaths": share * table["dx"]}).mul(
        np.exp(-r * age), axis=0
    )
    groups = (
        counts.demog.regroup("abridged")
        .demog.regroup([0, 1, *range(5, 85, 5)])
        .assign(sex="female")
    )
    groups["population_1"], groups["population_2"] = (
        groups["population"] * np.exp(r * t) for t in (-5, 5)
    )
    return groups, np.average(age[80:], weights=counts["deaths"].iloc[80:]), table.loc[5, "ex"]
