"""Telling a result from any other frame, by its names and values alone."""

from collections.abc import Hashable

import pandas as pd

from pandas_demog.core.glossary import GlossaryEntry, entries

#: No probability or rate per person is above this in every row, unless it was scaled already.
_HIGHEST_UNSCALED = 2


def is_numeric(values: pd.Series) -> bool:
    return values.dtype.kind in "fiu"


def entry_of(name: Hashable, values: pd.Series) -> GlossaryEntry | None:
    """The column's entry, unless its values show that it only shares a name with one."""
    entry = entries().get(str(name))
    if entry is None or values.isna().all():
        return entry
    return entry if (entry.decimals is not None) == is_numeric(values) else None


def is_scaled(entry: GlossaryEntry, values: pd.Series) -> bool:
    """Whether a rate or a probability was multiplied already, as by 1,000."""
    values = values.dropna()
    return bool(entry.scale > 1 and len(values) and (values > _HIGHEST_UNSCALED).all())


def is_result(frame: pd.DataFrame) -> bool:
    """Whether the frame has a result's index, and figures under the glossary's names and units."""
    if frame.columns.nlevels > 1 or not frame.columns.is_unique or "problem_kind" in frame:
        return False
    known = {name: entry for name in frame if (entry := entry_of(name, frame[name]))}
    figures = {name: entry for name, entry in known.items() if entry.decimals is not None}
    if None in frame.index.names:
        # Only the summary of one population has no keys, and its figures come first.
        first = next(iter(frame), None)
        if frame.index.tolist() != [0] or first not in figures:
            return False
    if any(is_scaled(entry, frame[name]) for name, entry in figures.items()):
        return False
    by_age = "width" in figures and bool({"age", "duration"} & set(frame.index.names))
    main = [entry for entry in figures.values() if not entry.working and entry.column != "value"]
    # Anyone's table may have counts beside a "ratio" or a "slope", which must not be left out.
    would_lose = any(entry.working and not entry.travels for entry in known.values())
    return by_age or any(entry.scope != "count" or not would_lose for entry in main)
