"""One row of figures for each population."""

import numpy as np
import pandas as pd

from pandas_demog.core.block import Block
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Errors, Floats, Ints
from pandas_demog.life_tables.columns import read_life_table
from pandas_demog.numerics.arrays import above

SUMMARY_COLUMNS = ("e0", "e5", "e60", "infant_mortality", "under_five_mortality", "adult_mortality")
SUMMARY_AGES = np.array([0, 1, 5, 15, 60])


def summarise(age: Ints, lx: Floats, Tx: Floats) -> dict[str, Floats]:
    """The summary columns, without the last axis of `lx` and `Tx`."""

    def at(values: Floats, x: int) -> Floats:
        return values[..., np.searchsorted(age, x)] if x in age else values[..., 0] * np.nan

    return {
        **{f"e{x}": at(Tx, x) / at(lx, x) for x in (0, 5, 60)},
        "infant_mortality": 1 - at(lx, 1) / at(lx, 0),
        "under_five_mortality": 1 - at(lx, 5) / at(lx, 0),
        "adult_mortality": 1 - at(lx, 60) / at(lx, 15),
    }


def summary(frame: pd.DataFrame, *, by: By = None, errors: Errors = "raise") -> pd.DataFrame:
    """Compute the usual summary indices of a life table, such as life expectancy at birth.

    Parameters
    ----------
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        One row per population: life expectancies ``e0``, ``e5`` and ``e60``, and the
        probabilities ``infant_mortality`` (1q0), ``under_five_mortality`` (5q0) and
        ``adult_mortality`` (45q15). An index is missing if no group starts at one of its ages.

    Examples
    --------
    >>> dg.model_life_table("west", "female", level=13).demog.summary()[["e0", "e5"]].round(1)
         e0    e5
    0  50.0  55.9
    """

    def figures(block: Block) -> ResultRows:
        columns = summarise(block.age, block["lx"], above(block["Lx"]))
        return ResultRows({name: values[:, None] for name, values in columns.items()}, None)

    return read_life_table(frame, "summary", by, errors, restates=True).apply(figures)
