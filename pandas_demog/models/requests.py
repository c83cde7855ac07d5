"""The populations of a table that is made from arguments alone."""

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import Arguments, SexArgument
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.checks import InputSpec
from pandas_demog.core.columns import Limits
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import Errors, Floats

Figures: TypeAlias = "float | Sequence[float] | Floats | pd.Series[Any]"


def read_requests(
    method: str,
    labels: Mapping[str, tuple[Any, Sequence[str]]],
    figures: Mapping[str, Figures],
    errors: Errors,
    arguments: Arguments,
) -> CheckedInput:
    """One population for each table that is wanted, with each figure as ``block[name + "="]``.

    `labels` gives each argument's value and choices. A sequence becomes a key; Series bring their own.
    """
    parts = [_rows(name, value) for name, value in figures.items()]
    keys = list(dict.fromkeys(name for part in parts for name in part.columns[:-1]))
    for name, (value, known) in reversed(list(labels.items())):
        if name not in keys:
            chosen = [choose(name, one, known) for one in (value if np.ndim(value) else [value])]
            parts.append(pd.DataFrame({name: chosen}))
            keys = [name] * np.ndim(value) + keys
    frame = reduce(_joined, parts).assign(age=0)
    spec = InputSpec({f"{name}=": Limits(nullable=True) for name in figures})
    return CheckedInput(spec, frame, method, keys, errors, {"sex": SexArgument(), **arguments})


def requested(data: CheckedInput, rows: ResultRows) -> ResultRows:
    """The rows, less the columns that are keys already."""
    return ResultRows(
        {name: v for name, v in rows.columns.items() if name not in data.keys.names}, rows.age
    )


def _rows(name: str, value: Figures) -> pd.DataFrame:
    rows = pd.DataFrame({f"{name}=": np.atleast_1d(np.asarray(value, dtype=float))})
    if isinstance(value, pd.Series) and None not in value.index.names:
        return pd.concat([value.index.to_frame(index=False), rows], axis=1)
    if np.ndim(value):
        rows = rows.drop_duplicates()
        rows.insert(0, name, rows[f"{name}="])
    return rows


def _joined(left: pd.DataFrame, right: pd.DataFrame) -> pd.DataFrame:
    """A population that only one of them has gets a missing figure, which is refused."""
    return left.merge(right, how="outer" if set(left.columns) & set(right.columns) else "cross")
