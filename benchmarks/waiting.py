"""Two jobs that people wait for, each against the least that it could take. Both on one thread."""

import warnings

import numpy as np
import pandas as pd

import pandas_demog as dg
from benchmarks.districts import e0
from benchmarks.timing import compare, medians, one_thread

PEOPLE = 1_000_000


def spells() -> pd.DataFrame:
    """People of all ages, followed for some years between 1995 and 2020."""
    random = np.random.default_rng(1)
    entry = random.uniform(1995, 2020, PEOPLE)
    return pd.DataFrame(
        {
            "birth_date": entry - random.uniform(0, 70, PEOPLE),
            "entry_date": entry,
            "exit_date": np.minimum(entry + random.exponential(10, PEOPLE), 2020),
            "died": random.random(PEOPLE) < 0.05,
        }
    )


def run() -> None:
    warnings.simplefilter("ignore", dg.DemographyWarning)
    districts = dg.DemogAccessor(dg.testing.simulate_districts(500, 20_000, seed=1))
    # In batches, as the chain runs: one result of that size can wait as long again for fresh memory.
    rates = districts.smooth_rates(draws=1000, seed=1)[["mx"]]
    size = len(rates) // 10
    batches = [dg.DemogAccessor(rates.iloc[at : at + size]) for at in range(0, len(rates), size)]
    people = dg.DemogAccessor(spells())
    with one_thread():
        times = medians(
            lambda: districts.smooth_rates(draws=1000, seed=1, then=e0),
            lambda: [len(batch.life_table()) for batch in batches],
            runs=5,
        )
        compare("500 districts, 1,000 draws to e0: life_table on as many", *times, within=3)
        times = medians(
            lambda: people.person_years(ages="single", periods=range(1995, 2021)),
            lambda: people.person_years(ages="single"),
            runs=5,
        )
        compare("person_years for 25 periods: for none", *times, within=8)
