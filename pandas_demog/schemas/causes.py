"""Reading counts or rates that may be split by cause."""

import numpy as np
import pandas as pd

from pandas_demog.core.across import RowsByCategory
from pandas_demog.core.arguments import KeptColumn
from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.keys import has
from pandas_demog.core.messages import refusal
from pandas_demog.core.result import ResultRows
from pandas_demog.core.shapes import AgeGroups, RowShape
from pandas_demog.core.types import By, Errors, Floats, Ints
from pandas_demog.core.zeros import OF_A_CAUSE, PEOPLE, cause_column
from pandas_demog.schemas.base import columns_of, read
from pandas_demog.schemas.mortality import Deaths, Mortality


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


def split_of(frame: pd.DataFrame, by: By, name: str = "deaths") -> RowShape | RowsByCategory:
    """As `by_cause` for causes that need not be all, or across ``code`` where that splits deaths."""
    if cause_column(frame, by) == "code" and not has(frame, "cause"):
        return RowsByCategory("code", [name], exhaustive=False)
    return by_cause(frame, name, exhaustive=False)


def read_causes(frame: pd.DataFrame, method: str, by: By, errors: Errors) -> CheckedInput:
    """Read deaths across ``cause``, with any people, and with unknown ages left for `tidy`."""
    if not has(frame, "cause") and has(frame, "code"):
        remedy = "Add up the codes first, with group_causes(groups='chapters')."
        raise refusal(method, "wrong_step", "deaths by 'cause'", remedy, "codes")
    return read(
        frame if has(frame, "age") else frame.assign(age="0+"),
        Mortality,
        method,
        by,
        errors,
        {"sex": KeptColumn()},
        column_sets=[["deaths"]],
        optional_columns=PEOPLE,
        extra={name: columns_of(Deaths)[name] for name in frame if name == "redistributed"},
        events="some",
        shape=RowsByCategory("cause", OF_A_CAUSE),
        unknown_ages=True,
        needs_no_people=True,
    )
