"""A thousand bootstrap draws through a chain, against one plain run of it."""

import pandas as pd

import pandas_demog as dg
from benchmarks.timing import compare, medians


def chain(children: pd.DataFrame) -> pd.DataFrame:
    return children.demog.trussell().demog.fit_model().demog.summary()


def run() -> None:
    children = dg.datasets.load("santa_catarina_1970_children")
    times = medians(
        lambda: chain(children.demog.bootstrap(1000, seed=1)).demog.intervals(),
        lambda: chain(children),
        repeat=10,
    )
    compare("1,000 draws of trussell, fit_model, summary: one run", *times, within=20)
