"""`problems` with the previous delivery, against `problems` alone."""

import numpy as np
import pandas as pd

import pandas_demog as dg
from benchmarks.timing import compare, medians
from pandas_demog.testing.cases import CASES

COUNT = 10_000


def _drawn(frame: pd.DataFrame, seed: int) -> pd.DataFrame:
    return frame.assign(deaths=np.random.default_rng(seed).poisson(frame["deaths"]))


def run() -> None:
    expected = CASES["life_table"].populations(COUNT)
    now, before = dg.DemogAccessor(_drawn(expected, 1)), _drawn(expected, 2)
    ours, alone = medians(lambda: now.problems(previous=before), now.problems)
    compare(f"problems(previous=) on {COUNT:,} populations: without it", ours, alone, within=3)
