"""Where a layout was guessed, telling of every figure that it leaves out."""

import numpy as np
import pandas as pd

from pandas_demog.core.faults import Fault
from pandas_demog.reading.finding import is_rule
from pandas_demog.reading.headings import YEAR, Heading, key_names, measure_names
from pandas_demog.reading.panels import Panel

_NAMED = 3


def tell_of_lost_figures(panel: Panel, headings: dict[int, Heading], notes: list[Fault]) -> None:
    """From the heading down, each number in a column of figures is read, or is a heading, or is told of."""
    cells, shape = panel.cells, panel.shape
    body = cells.code[shape.rows[:1000]]
    columns = [
        column
        for column in headings
        if column in shape.ages
        or (column > (shape.age_column or 0) and cells.number[body[:, column]].any())
    ]
    numbers = cells.number[cells.code[:, columns]]
    numbers[shape.rows], numbers[shape.header] = False, False
    numbers[: min([shape.rows[0], *shape.header])] = False
    known = {cells.code[row, columns].tobytes() for row in shape.header}
    lost = [
        row
        for row in np.flatnonzero(numbers.any(axis=1)).tolist()
        if cells.code[row, columns].tobytes() not in known
        and not is_rule(cells.texts(row))
        and not _names_a_block(panel, row)
    ]
    if lost:
        named = [cells.name(row, columns[numbers[row].argmax()]) for row in lost[:_NAMED]]
        notes.append(
            Fault(
                "dropped_rows",
                f"{numbers[lost].sum():,} figures were left out, from {'; '.join(named)}",
                "If they belong to the table, translate their ages with labels=, or state its layout "
                "with stub= and heading=.",
            )
        )


def tell_of_repeated_figures(
    panel: Panel, headings: dict[int, Heading], frame: pd.DataFrame, notes: list[Fault]
) -> None:
    """A column under no key, beside some that have one, comes back on the rows of every label."""
    if panel.shape.age_column is None or not any(one.keys for one in headings.values()):
        return
    first = min(column for column, one in headings.items() if one.keys)
    repeated = [
        one.text
        for column, one in headings.items()
        if column > first
        and not (one.keys or one.given or one.name in (*key_names(), *measure_names()))
        and one.name in frame.columns
        and frame[one.name].dtype.kind in "if"
    ]
    if repeated and len(frame) > len(panel.shape.rows):
        rule = (
            f"The figures under {repeated[:_NAMED]} have no sex or year, and were repeated for each"
        )
        remedy = "If they should have one, state the layout with stub= and heading=."
        notes.append(Fault("ambiguous_input", rule, remedy))


def _names_a_block(panel: Panel, row: int) -> bool:
    texts = list(panel.cells.texts(row).values())
    named = any(texts[0] in labels for labels in panel.shape.blocks.values())
    return len(texts) == 1 and bool(YEAR.fullmatch(texts[0])) and named
