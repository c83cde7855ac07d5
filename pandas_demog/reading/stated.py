"""Reading a table whose layout was stated. Nothing is guessed."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np
import pandas as pd

from pandas_demog.core.faults import Fault
from pandas_demog.core.types import Ints
from pandas_demog.reading.files import fail
from pandas_demog.reading.headings import measure_names, our_name
from pandas_demog.reading.layout import BLOCK, MEASURE, Layout
from pandas_demog.reading.numbers import Numbers, share_decimal
from pandas_demog.reading.reshaping import Labelled, long_frame, spread
from pandas_demog.reading.sections import Grid, Section, sections, title_of
from pandas_demog.reading.stated_labels import Side, Texts, Vocabulary, carried

#: Columns that say where each figure stood, until it is known to be there only once.
_ROW, _COLUMN = "\0row", "\0column"
#: The columns of figures under a heading, each with its labels by key.
_Heading = tuple[tuple[int, tuple[tuple[str, str], ...]], ...]
#: Makes the `Numbers` of some rows, given the names of their columns.
NumbersOf = Callable[[Ints, dict[int, str]], Numbers]


def read_stated(
    grid: Grid,
    layout: Layout,
    words: Vocabulary,
    value: str,
    marks: set[str],
    numbers_of: NumbersOf,
    notes: list[Fault],
) -> pd.DataFrame:
    by_heading: dict[_Heading, list[Section]] = defaultdict(list)
    for section in sections(grid, layout, marks, notes):
        by_heading[_heading(grid, layout, section, words)].append(section)
    parts = []
    for heading, own in by_heading.items():
        rows, labels = _rows(grid, layout, own, words)
        if heading and len(rows):
            names = {column: dict(keys).get(MEASURE, value) for column, keys in heading}
            parts.append((heading, rows, labels, names, numbers_of(rows, names)))
    _tell_of_unused(words, notes)
    if not parts:
        remedy = "Check stub=, heading=, drop= and columns=."
        cell = grid.cells.name(len(layout.heading), len(layout.stub))
        fail("unclear_layout", f"found no figures to keep, from {cell}", remedy, needs=False)
    share_decimal([numbers for *_, numbers in parts])
    frames = [long_frame(_labelled(grid, *part)) for part in parts]
    return _once_each(grid, frames, layout, value)


def _heading(grid: Grid, layout: Layout, section: Section, words: Vocabulary) -> _Heading:
    stated = [
        at for at, role in enumerate(layout.heading) if role != BLOCK and section.heading[at] >= 0
    ]
    roles, rows = [layout.heading[at] for at in stated], section.heading[stated]
    # A column without figures is a gap, unless a label of its own promises some.
    innermost = [row for row, role in zip(rows, roles, strict=True) if role][-1:]
    filled = np.asarray(grid.filled[np.append(section.rows, innermost).astype(np.intp)].any(axis=0))
    filled |= grid.cells.merged[grid.cells.code[section.rows]].any(axis=0)
    # Labels carry on over a gap, and may be written above one.
    columns = np.flatnonzero(filled | grid.filled[rows].any(axis=0))
    columns = columns[columns >= len(layout.stub)]
    at = np.ix_(rows, columns)
    text = carried(roles, grid.text[at].T, grid.merge[at].T)[filled[columns]]
    columns = columns[filled[columns]]
    side = Side(roles, text, lambda line, place: grid.cells.name(rows[place], columns[line]))
    labels, kept = words.read([side])
    return tuple(
        (column, tuple((key, own[line]) for key, own in labels.items()))
        for line, column in enumerate(columns[kept].tolist())
    )


def _rows(
    grid: Grid, layout: Layout, own: list[Section], words: Vocabulary
) -> tuple[Ints, dict[str, Texts]]:
    rows, titles = (
        np.concatenate([getattr(one, name) for one in own]) for name in ("rows", "titles")
    )
    stub = np.s_[rows, : len(layout.stub)]
    text = carried(layout.stub, grid.text[stub], grid.merge[stub], np.diff(titles, prepend=-1) != 0)
    sides = [Side(layout.stub, text, lambda line, place: grid.cells.name(rows[line], place))]
    if layout.block:
        distinct, which = np.unique(titles, return_inverse=True)
        names = np.array([title_of(grid, row) if row >= 0 else "" for row in distinct], object)

        def cell(line: int, _: int) -> str:
            row = rows[line] if titles[line] < 0 else titles[line]
            return grid.cells.name(row, int(grid.filled[row].argmax()))

        sides.insert(0, Side([layout.block], names[which, None], cell))
    labels, kept = words.read(sides)
    return rows[kept], labels


def _labelled(
    grid: Grid,
    heading: _Heading,
    rows: Ints,
    labels: dict[str, Texts],
    names: dict[int, str],
    numbers: Numbers,
) -> Labelled:
    wide: dict[tuple[tuple[str, str], ...], dict[str, Any]] = defaultdict(dict)
    seen: dict[tuple[tuple[str, str], ...], int] = {}
    for column, keys in heading:
        # What a figure is tells "1.234" from 1,234 only where its name is one of ours.
        known = names[column] if names[column] in measure_names() else our_name(names[column])
        figures = numbers.of_stated(column, None if known == "value" else known)
        if (earlier := seen.setdefault(keys, column)) != column:
            _refuse_twice(grid, (rows[0], earlier), (rows[0], column))
        if names[column] in {*labels, *dict(keys)}:
            cell = grid.cells.name(rows[0], column)
            rule = f"cannot name both a key and the figures from {cell} {names[column]!r}"
            fail("unclear_layout", rule, "Rename one, or give drop=.", needs=False)
        own = wide[tuple(pair for pair in keys if pair[0] != MEASURE)]
        own[names[column]] = figures
        own.setdefault(_COLUMN, np.full(len(rows), float(column)))
    return Labelled({**labels, _ROW: rows.astype(float)}, wide, len(rows))


def _refuse_twice(grid: Grid, first: tuple[int, int], second: tuple[int, int]) -> NoReturn:
    fail(
        "repeated_rows",
        f"found two figures with the same labels: {grid.cells.name(*first)} and {grid.cells.name(*second)}",
        "Give a role to the row, column or title that tells them apart; or leave one out with drop=.",
        needs=False,
    )


def _once_each(grid: Grid, frames: list[pd.DataFrame], layout: Layout, value: str) -> pd.DataFrame:
    """The figures under all headings together. Those with the same labels must be of other measures."""
    keys = [key for key in layout.keys if key in frames[0].columns]
    for key in keys:  # 5 under one heading, and "85+" under the next
        if len({frame[key].dtype.kind == "i" for frame in frames}) > 1:
            frames = [frame.astype({key: str}) for frame in frames]
    whole = pd.concat(frames, ignore_index=True)
    measures = [name for name in whole.columns if name not in (*keys, _ROW, _COLUMN)]
    same = whole.groupby(keys or np.zeros(len(whole)), sort=False, dropna=False).ngroup()
    if same.duplicated().any():
        for name in measures:
            own = same[np.repeat([name in one for one in frames], [*map(len, frames)])]
            if (again := own[own.duplicated()]).size:
                twins = whole.loc[own.index[own == again.iloc[0]][:2], [_ROW, _COLUMN]]
                _refuse_twice(grid, *map(tuple, twins.to_numpy(np.intp)))
        whole = whole.groupby(same).first().reset_index(drop=True)
    whole = whole[[*keys, *measures]]
    if MEASURE not in keys:
        return whole
    names = {label: label for label in whole[MEASURE].unique()}
    if taken := [name for name in names if name in keys]:
        rule = f"cannot name both a key and a measure {taken[0]!r}"
        fail("unclear_layout", rule, "Rename one with columns=.", needs=False)
    return spread(whole, MEASURE, value, names)


def _tell_of_unused(words: Vocabulary, notes: list[Fault]) -> None:
    if absent := [name for name in words.columns or () if name not in words.measures]:
        remedy = f"The table has {list(words.measures)[:40]}."
        fail("bad_argument", f"found no heading {absent[0]!r} for columns=", remedy, needs=False)
    for option, entries in (("drop", words.drop), ("labels", words.labels)):
        if unused := sorted(set(entries) - words.seen):
            rule = f"No cell says {unused[:5]}, of {option}="
            notes.append(Fault("unused_argument", rule, "Each must be a whole label."))
