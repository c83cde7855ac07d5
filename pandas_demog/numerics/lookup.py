"""Reading between the rows of a table of coefficients."""

import numpy as np

from pandas_demog.core.block import Block
from pandas_demog.core.types import Floats


def between_rows(entry: Floats, entries: Floats, rows: Floats) -> Floats:
    """The row at each of a column of entries, by linear interpolation or extension."""
    order = np.argsort(entries)
    entries, rows = entries[order], rows[order]
    left = np.clip(np.searchsorted(entries, entry[:, 0]) - 1, 0, len(entries) - 2)
    share = (entry - entries[left, None]) / np.diff(entries)[left, None]
    return np.asarray(rows[left] + share * np.diff(rows, axis=0)[left])


def refuse_outside(block: Block, name: str, entry: Floats, entries: Floats, age: float) -> None:
    """Fail the populations whose entry lies outside the table, which is first needed at `age`."""
    low, high = entries.min(), entries.max()
    rule = f"{name} within its table of coefficients, {low:g} to {high:g}"
    remedy = "The table is not extrapolated: check the figure, or use another method."
    block.refuse((entry < low) | (entry > high), rule, remedy, entry, age, kind="no_fit")


def look_up(
    block: Block, name: str, entry: Floats, entries: Floats, rows: Floats, age: float
) -> Floats:
    """As `between_rows`, refusing entries outside the table."""
    refuse_outside(block, name, entry, entries, age)
    return between_rows(entry, entries, rows)
