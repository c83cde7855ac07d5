"""The one check of results: each column against its plausible range in the glossary."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from pandas_demog.core.block import Block
from pandas_demog.core.faults import FaultRecorder
from pandas_demog.core.glossary import entries
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import Bools, Floats

_ENOUGH = 25  # events, below which chance can put a result anywhere
_ROUNDING = 1e-9
_REMEDY = (
    "Check the units, the years that the events cover, and that no rows were lost or selected."
)


def enough_events(counts: Mapping[str, Floats], effect: Floats | float = 1) -> Bools | bool:
    """A column: whether each population has enough deaths or births for its result to be judged."""
    for name in ("deaths", "births"):
        if name in counts:
            events = counts[name].reshape(len(counts[name]), -1).sum(axis=1, keepdims=True)
            return np.asarray(events >= _ENOUGH * effect)
    return True


def out_of_range(columns: Mapping[str, Any], low_too: bool = True) -> dict[str, Bools]:
    """Where each column is outside its range; only those that are."""
    found = {}
    for name, values in columns.items():
        entry = entries().get(name)
        if entry and entry.low is not None and entry.high is not None and np.ndim(values):
            low, high = (entry.low if low_too else -np.inf) - _ROUNDING, entry.high + _ROUNDING
            if np.fmin.reduce(values, None) < low or np.fmax.reduce(values, None) > high:
                found[name] = (values < low) | (values > high)
    return found


def warn_of_range(
    recorder: FaultRecorder, name: str, where: Bools, found: Any = None, age: Any = None
) -> None:
    entry = entries()[name]
    rule = f"{name!r} is outside the plausible range of {entry.low:g} to {entry.high:g}"
    recorder.warn(where, "implausible_result", rule, _REMEDY, found, age, column=name)


def warn_if_out_of_range(block: Block, rows: ResultRows) -> None:
    """Judge a block's result, but for the populations that were doubted already."""
    if outside := out_of_range(rows.columns, low_too=block.events != "some"):
        doubted = block.faults.having("implausible_input", "implausible_result")[:, None]
        effect = block.unread.get("weight_effect", np.ones((1, 1)))[:, :1]
        judged = ~doubted & enough_events(block.columns, effect)
        for name, flags in outside.items():
            flags = np.atleast_2d(flags)
            flags = flags & judged.reshape(-1, *[1] * (flags.ndim - 1))
            age = rows.age if rows.age is not None and flags.shape[-1] == len(rows.age) else np.nan
            warn_of_range(block, name, flags, rows.columns[name], age)
