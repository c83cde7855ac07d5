"""Choosing the sheet and the range that hold the table."""

import re
from collections.abc import Iterator, Mapping
from itertools import chain, islice
from numbers import Integral
from typing import Any

from pandas_demog.core.faults import Fault
from pandas_demog.core.vocabulary import SEXES
from pandas_demog.reading.cells import Cells
from pandas_demog.reading.files import Grid, Sheet, fail
from pandas_demog.reading.finding import TOP, heads_a_column, refuse_age_label, why_no_ages
from pandas_demog.reading.headings import Names, our_name
from pandas_demog.reading.layout import spaced
from pandas_demog.reading.panels import Panel, find_panels
from pandas_demog.reading.sheet_xml import column_number


def read_range(cells: str | None) -> tuple[slice, slice]:
    if cells is None:
        return slice(0, None), slice(0, None)
    found = re.fullmatch(
        r"([A-Z]{1,3})([1-9]\d*):([A-Z]{1,3})([1-9]\d*)", re.sub(r"[$ ]", "", str(cells).upper())
    )
    if (
        not found
        or int(found[2]) > int(found[4])
        or column_number(found[1]) > column_number(found[3])
    ):
        raise ValueError(
            f"cells= takes a range like 'A5:F40', from top left to bottom right, not {cells!r}."
        )
    return slice(int(found[2]) - 1, int(found[4])), slice(
        column_number(found[1]), column_number(found[3]) + 1
    )


def _names(cells: Cells, columns: Mapping[Any, str]) -> Names:
    """A whole number is a heading if one says so, as a year may, and otherwise a position."""
    positions = {
        int(key): name
        for key, name in columns.items()
        if isinstance(key, Integral)
        and int(key) < cells.code.shape[1]
        and not heads_a_column(cells, str(key))
    }
    if list(positions.values()).count("age") > 1:
        fail(
            "unclear_layout",
            "takes one position for 'age' in columns=",
            "Read each table on its own, with cells=.",
            needs=False,
        )
    return Names(
        {spaced(key): name for key, name in columns.items() if key not in positions}, positions
    )


def _translate_codes(rows: Grid, cells: Cells, names: Names, codes: Mapping[str, str]) -> set[str]:
    """Numbers in `labels=` are changed only under "age" or "sex", as figures may equal them."""
    if not codes:
        return set()
    places = [(-1, column, name) for column, name in names.positions.items()]
    for row in range(min(len(rows), TOP)):
        texts = cells.texts(row).items()
        places += [(row, c, names.headings.get(text) or our_name(text) or "") for c, text in texts]
    used = set()
    for top, column, name in (place for place in places if place[2] in ("age", "duration", "sex")):
        own = {
            code: ours
            for code, ours in codes.items()
            if (ours.lower().removesuffix("s") in SEXES) == (name == "sex")
        }
        for row, text in enumerate(cells.text[cells.code[top + 1 :, column]], top + 1):
            if text in own:
                rows[row][column] = own[text]
                used.add(text)
    return used


def choose_sheet(
    sheets: Iterator[Sheet],
    window: tuple[slice, slice],
    columns: Mapping[Any, str],
    labels: Mapping[Any, str],
    zeros: set[str],
    gaps: set[str],
    notes: list[Fault],
    blamed: list[Sheet],
) -> tuple[list[Panel], Names]:
    """The panels of the one sheet that has a table by age. A refusal is about the `blamed` sheet."""
    tables: dict[str, tuple[list[Panel], Names]] = {}
    seen: list[str] = []
    read_hidden = False
    cause, labels = None, {spaced(label): str(ours) for label, ours in labels.items()}
    codes = {label: ours for label, ours in labels.items() if re.fullmatch(r"-?[\d.,]+", label)}
    phrases = {label: ours for label, ours in labels.items() if label not in codes}
    chosen: list[Sheet] = []
    for sheet in sheets:
        name, rows, hidden = sheet.name, sheet.rows, sheet.hidden
        if hidden and tables and not read_hidden:
            break
        down, across = window
        blamed[:] = [sheet]
        rows = [row[across] for row in rows[down]] if down.stop is not None or codes else rows
        cells = Cells(rows, zeros | gaps, phrases)
        names = _names(cells, columns)
        translated = cells.translated | _translate_codes(rows, cells, names, codes)
        if translated & codes.keys():
            cells = Cells(rows, zeros | gaps, phrases)
        cells.rows, cells.columns = cells.rows + down.start, cells.columns + across.start
        panels = find_panels(cells, names, notes)
        if not panels:
            if not (cause or tables):
                cause = why_no_ages(cells, names)
                chosen = [sheet] if cause or not chosen else chosen
            seen = seen or list(cells.text[~cells.blank & ~cells.number][:8])
            continue
        tables[name], chosen = (panels, names), [sheet]
        if len(tables) > 1:
            fail(
                "unclear_layout",
                f"found tables by age on more than one sheet, such as {list(tables)}",
                "Choose one with sheet=.",
                needs=False,
            )
        if unused := [label for label in labels if label not in translated]:
            notes.append(
                Fault(
                    "unused_argument",
                    f"No cell says {unused[:5]}, of labels=",
                    "Each must be a cell's whole text, and a number must be in a column that is headed, "
                    "or named in columns=, as age or sex.",
                )
            )
        if hidden:
            read_hidden = True
            notes.append(
                Fault(
                    "ambiguous_input",
                    "The sheet that was read is hidden",
                    f"If it is the right one, give sheet={name!r}.",
                )
            )
        note_unseen_errors(sheet, zeros, notes)
    blamed[:] = chosen
    if cause and not tables:
        refuse_age_label(*cause)
    if not tables:
        fail(
            "unclear_layout",
            f"found no ages with figures beside them{' within cells=' * bool(window[0].stop)}",
            f"The first texts are {[text[:40] for text in seen]}. If the ages are there, name their "
            "heading or position with columns={'your heading': 'age'}, and translate them with labels=.",
            needs=False,
        )
    return next(iter(tables.values()))


def only_sheet(sheets: Iterator[Sheet]) -> Sheet:
    """The sheet that a stated layout is for: the only one, or the only one with figures."""
    found = list(islice(sheets, 2))
    if not found:
        fail("bad_file", "a table, but the file is empty", "")
    if len(found) > 1:
        found = list(islice(filter(_has_figures, chain(found, sheets)), 2)) or found
    if found[0].hidden or not all(sheet.hidden for sheet in found[1:]):
        names = [sheet.name for sheet in found]
        rule = f"cannot tell which sheet the layout is for, such as {names}"
        fail("unclear_layout", rule, "Choose one with sheet=.", needs=False)
    return found[0]


def _has_figures(sheet: Sheet) -> bool:
    """Notes may be numbered, in their first column."""
    cells = (cell for row in sheet.rows for cell in row[1:])
    return any(not isinstance(cell, str) or cell.strip().isdecimal() for cell in cells)


def note_unseen_errors(sheet: Sheet, zeros: set[str], notes: list[Fault]) -> None:
    if "" in zeros and not sheet.errors_seen:
        rule = "In this format an error cell looks empty, and zero='' made it zero"
        notes.append(Fault("ambiguous_input", rule, "Save the file as xlsx to tell them apart."))
