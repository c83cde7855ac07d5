"""A country's deaths by code, to the years lost in each place: time and memory."""

import warnings

import pandas as pd

import pandas_demog as dg
from benchmarks.timing import compare, medians, peak_bytes, verdict


def register(places: int) -> pd.DataFrame:
    """About 1,000 rows for each place."""
    simulated = dg.testing.simulate_coded_deaths(places, 480_000, seed=1)
    return simulated.deaths.merge(simulated.people, how="outer")


def years_lost(coded: pd.DataFrame) -> pd.DataFrame:
    chapters = coded.demog.group_causes(10, groups="chapters", by=["place", "sex"])
    return chapters.demog.tidy(unknown="drop").demog.years_of_life_lost(confidence=0.95)


def run() -> None:
    warnings.simplefilter("ignore", dg.DemographyWarning)
    few, many = register(500), register(5000)
    large, small = medians(lambda: years_lost(many), lambda: years_lost(few), runs=3)
    compare(f"{len(many):,} coded rows to years lost: a tenth of them", large, small, within=12)
    peak = peak_bytes(lambda: years_lost(many)) + many.memory_usage(deep=True).sum()
    print(f"Its peak memory, with the input: GB {verdict(peak / 1e9, most=2)}")
