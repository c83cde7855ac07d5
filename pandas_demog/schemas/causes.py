"""Reading counts or rates that may be split by cause."""

import numpy as np
import pandas as pd

from pandas_demog.core.across import RowsByCategory
from pandas_demog.core.block import Block
from pandas_demog.core.keys import has
from pandas_demog.core.result import ResultRows
from pandas_demog.core.shapes import AgeGroups, RowShape
from pandas_demog.core.types import Floats, Ints


def by_cause(
    frame: pd.DataFrame, *spread: str, within: RowShape | None = None, exhaustive: bool = True
) -> RowShape | RowsByCategory:
    """The shape that works across ``cause``, if the frame has it."""
    within = within or AgeGroups()
    return (
        RowsByCategory("cause", spread, within, exhaustive=exhaustive)
        if has(frame, "cause")
        else within
    )


def causes_of(block: Block, name: str) -> Floats:
    """A column as (populations, causes, ages), with one cause if the frame names none."""
    return block[name] if block[name].ndim == 3 else block[name][:, None]


def cause_rows(columns: dict[str, Floats], age: Ints | None, causes: pd.Index | None) -> ResultRows:
    """Results by (populations, causes, ages), with a ``cause`` key only if causes were named."""
    if causes is not None and len(causes):
        return ResultRows(columns, age, causes)
    return ResultRows({name: v[:, 0] if np.ndim(v) == 3 else v for name, v in columns.items()}, age)
