"""What a refusal shows of a table: its top left corner, and a call that states a likely layout."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from pandas_demog.core.errors import TabulationError
from pandas_demog.core.labels import read_label
from pandas_demog.core.messages import extended
from pandas_demog.core.types import Bools, Ints
from pandas_demog.core.vocabulary import words
from pandas_demog.reading.cells import column_letters
from pandas_demog.reading.files import Sheet
from pandas_demog.reading.headings import YEAR, is_sex, key_names, measure_names, our_name
from pandas_demog.reading.layout import BLOCK, MEASURE, Role
from pandas_demog.reading.sections import Grid

_ROWS, _COLUMNS, _WIDTH = 12, 8, 16
_SAMPLE = 300  # rows by which a layout is judged


def shown(
    error: TabulationError,
    sheet: Sheet,
    window: tuple[slice, slice],
    options: Mapping[str, Any] | None,
) -> TabulationError:
    """The error, with the table's corner; and, given the user's `options`, a call to start from."""
    grid = Grid(sheet, window, set())
    if not grid.filled.any():
        return error
    name = f"The sheet {sheet.name!r}" if sheet.name else "The table"
    text = f"\n\n{name} starts:\n{_corner(grid)}"
    if options is not None:
        call = ({"sheet": sheet.name} if sheet.name else {}) | _likely_layout(grid)
        value = {} if MEASURE in call["heading"] else {"value": options.get("value") or "value"}
        kept = {name: own for name, own in options.items() if own and name != "value"}
        arguments = ", ".join(f"{name}={own!r}" for name, own in (call | value | kept).items())
        text += (
            "\n\nYou can also state its layout: the role of each column of labels, and of each heading "
            f"row. Check this against the table, and start from it:\nread_tabulation(path, {arguments})"
        )
    return extended(error, text)


def _corner(grid: Grid) -> str:
    rows = np.flatnonzero(grid.filled.any(axis=1))[0] + np.arange(_ROWS)
    rows = rows[rows < len(grid.text)]
    columns = np.flatnonzero(grid.filled[rows].any(axis=0))[:_COLUMNS]
    lines = [["", *(column_letters(one) for one in grid.cells.columns[columns])]]
    for row in rows:
        lines.append([str(grid.cells.rows[row] + 1), *map(_short, grid.written(row, columns))])
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(" | ".join(map(str.ljust, line, widths)).rstrip() for line in lines)


def _short(text: str) -> str:
    text = "".join(sign if sign.isprintable() else "?" for sign in text[: _WIDTH + 1])
    return text if len(text) <= _WIDTH else f"{text[: _WIDTH - 3]}..."


def _likely_layout(grid: Grid) -> dict[str, Any]:
    cells, filled = grid.cells, grid.filled
    figure = (cells.number | (cells.mark & ~cells.age_group))[cells.code] & filled
    used = np.flatnonzero(filled.any(axis=0))
    left, right = int(used[0]), int(used[-1])
    start = _first_column_of_figures(grid, figure, used)
    rows = np.flatnonzero(figure[:, start:].any(axis=1))
    rows = rows if len(rows) else np.flatnonzero(filled.any(axis=1))[-1:]
    first = next(
        (row for row in rows[:_SAMPLE] if not _is_heading(grid, figure, row, start)), rows[-1]
    )
    above = np.flatnonzero((grid.text[:first, start:] != "").any(axis=1))[-4:]
    # A title is one text that starts above the labels.
    is_title = (filled[above].sum(axis=1) == 1) & filled[above, :start].any(axis=1)
    top = int(above[~is_title][0]) if (~is_title).any() else first
    taken: list[Role] = []
    body = rows[rows >= first][:_SAMPLE]
    for column in range(left, start):
        corner = next(filter(None, grid.text[top:first, column][::-1]), "")
        taken.append(_role(grid.written(body, column), corner, taken, f"key_{column - left + 1}"))
    for row in range(top, first):
        texts = grid.written(row, slice(start, None))
        caption = (texts != "").sum() == 1 and right > start and row < above[-1]
        taken.append(None if caption else _role(texts, "", taken, MEASURE))
    corners = (top, left), (rows[-1], right)
    area = ":".join(f"{column_letters(cells.columns[c])}{cells.rows[r] + 1}" for r, c in corners)
    return {"cells": area, "stub": taken[: start - left], "heading": taken[start - left :]}


def _first_column_of_figures(grid: Grid, figure: Bools, used: Ints) -> int:
    """After the last column that holds mostly text, or that is headed as a key."""
    rows = np.flatnonzero(figure[:, used[1:]].any(axis=1))[:_SAMPLE]
    start = int(used[0]) + (len(used) > 1)
    for column in used[1:-1]:
        texts = grid.text[: rows[0] + 1 if len(rows) else 1, column]
        is_key = any(our_name(text) in key_names() for text in texts[-3:])
        is_key &= (
            not (grid.merge[: len(texts), column] >= 0)[-3:].any() or not figure[rows, column].any()
        )
        wordy = 2 * figure[rows, column].sum() < grid.filled[rows, column].sum()
        if (is_key or wordy) and figure[rows, column + 1 :].any():
            start = int(column) + 1
    return start


def _is_heading(grid: Grid, figure: Bools, row: int, start: int) -> bool:
    """Whether a row's numbers are years, ages or the like, or stand among words."""
    numbers, filled = grid.text[row, start:][figure[row, start:]], grid.filled[row, start:]
    steps = np.diff(grid.cells.point[grid.cells.code[row, start:][figure[row, start:]]])
    counted = len(steps) > 1 and bool(np.isin(steps, (1, 4, 5, 10)).all())
    unlabelled = start > 0 and not (grid.text[row, :start] != "").any()
    named = any(our_name(text) in key_names() for text in grid.written(row, slice(start)))
    return (
        named
        or all(map(YEAR.fullmatch, numbers))
        or counted
        or unlabelled
        or 2 * len(numbers) < filled.sum()
    )


def _role(labels: Any, corner: str, taken: list[Role], other: str) -> Role:
    labels = [text for text in dict.fromkeys(labels) if text]
    if not labels:
        return None
    named = our_name(corner)
    ages = [read_label(text).form for text in labels]
    fits = {
        "sex": all(map(is_sex, labels)) and len(labels) > 1,
        "year": 2 * sum(bool(YEAR.fullmatch(text)) for text in labels) > len(labels),
        "age": 2 * sum(form not in ("unreadable", "total", "unknown") for form in ages)
        > len(labels)
        and (not corner or bool({"range", "exact"} & set(ages))),
    }
    own = re.sub(r"\W+", "_", words(corner))[:30] if corner else other
    likely = [named if named in key_names() else None, *(key for key in fits if fits[key]), own]
    reserved = {BLOCK, "value", *measure_names(), *taken} - {MEASURE} | {MEASURE} - {other}
    return next((role for role in likely if role and role not in reserved), other)
