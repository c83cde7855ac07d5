"""Columns that say what is true of a population, and so go with it from a frame to its results.

The glossary marks them. They come last in a result, appear only where they were stated, and are
passed over in a frame that is given as an argument.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.block import Block
from pandas_demog.core.glossary import entries, travelling_columns
from pandas_demog.core.populations import Populations
from pandas_demog.core.result import ResultRows
from pandas_demog.core.vocabulary import standard_sexes

#: They describe the sample behind counts, and mean nothing beside rates.
_OF_COUNTS = ("weight_effect", "summed_samples")


def travelling_values(populations: Populations, result: pd.DataFrame) -> Iterator[tuple[str, Any]]:
    """Each of the frame's travelling columns that `result` lacks, with a value for each population."""
    frame = populations.frame
    for name in travelling_columns():
        if name not in frame.columns or name in result.columns or name in result.index.names:
            continue
        if name in _OF_COUNTS and not any(_is_count(column) for column in result.columns):
            continue
        if (
            isinstance(frame[name], pd.Series)
            and (values := _of_each(populations, name)).notna().any()
        ):
            yield name, values.array


def _is_count(name: Any) -> bool:
    return name in entries() and entries()[name].scope == "count"


def _of_each(populations: Populations, name: str) -> "pd.Series[Any]":
    """Missing where it varies within a population; but a completeness by age gives its mean."""
    asked = populations.with_silent_report()
    try:
        codes, labels = asked.per_population(name, "")
    except TypeError:  # cells that cannot be compared, such as lists
        return pd.Series(np.full(populations.keys.count, np.nan))
    values = pd.Series((standard_sexes(labels) if name == "sex" else labels).take(codes))
    if not (varies := asked.report.failed).any():
        return values
    if name == "completeness" and values.dtype.kind == "f":
        means = populations.frame[name].groupby(populations.runs.by_row()).mean()
        return values.mask(varies, means)
    return values.mask(varies)


def with_completeness(rows: ResultRows, block: Block) -> ResultRows:
    """The rows, marked as corrected if the method was given ``completeness=``."""
    if "completeness" not in block.by_age or "completeness" in rows.columns:
        return rows
    share = block.by_age["completeness"]
    if not np.array_equal(rows.age, block.age):  # type: ignore[arg-type]
        same = np.ptp(share, axis=1, keepdims=True) == 0
        share = np.where(same, share[:, :1], share.mean(axis=1, keepdims=True))
    share = share if rows.across is None else share[:, None]
    return replace(rows, columns={**rows.columns, "completeness": share})
