"""From any frame to a table with its notes."""

from collections.abc import Hashable
from functools import cache
from typing import get_args

import pandas as pd

from pandas_demog.core.glossary import GlossaryEntry, entries, meanings
from pandas_demog.core.headings import Language, heading_of, label_of
from pandas_demog.publishing.bounds import BOUNDS, bound_heading
from pandas_demog.publishing.notes import FACTS, fact, meaning, remark, source_line
from pandas_demog.publishing.presenting import has_row_numbers, present
from pandas_demog.publishing.results import is_numeric, is_result
from pandas_demog.publishing.table import Column, Table, decimals_needed, to_cell

#: A user's smaller numbers may be years, whose thousands are not set apart.
_GROUPED_FROM = 10_000


def compose(
    title: str, frame: pd.DataFrame, source: str | None, note: str | None, language: Language
) -> Table:
    lines = [source_line(source, language)] if source else []
    lines += [note] if note else []
    if is_result(frame):
        frame = frame.rename(columns=meanings(frame))
        known = {heading_of(name, language): entries()[name] for name in frame if name in entries()}
        shown, facts = _without_facts(present(frame, language=language), frame, language)
        lines += facts
    else:
        shown, known = frame, _presented_entries(frame)

    bounds = _bounds(shown)
    columns = _keys(shown) + [
        _column(name, values, bounds, known, language) for name, values in shown.items()
    ]
    if not columns:
        raise ValueError(f"The table {title!r} has no columns.")
    headings = dict.fromkeys(c.spanner or c.heading for c in columns if not c.is_key)
    figures = [known[h] for h in headings if h in known and known[h].decimals is not None]
    lines += [meaning(entry, language) for entry in figures]

    kinds = {bound for _, bound in bounds.values()}
    ages = [c for c in columns if c.is_key and c.heading == heading_of("age", language)]
    remarks = {
        "starts": bool(known) and any(isinstance(cell, int) for c in ages for cell in c.cells),
        "median": "median" in kinds,
        "bounds": bool(kinds & {"lower", "upper"}),
        "failed": bool(kinds) and "failed_draws" in frame and frame["failed_draws"].any(),
        "missing": any(None in column.cells for column in columns),
    }
    return Table(title, columns, lines + [remark(n, language) for n in remarks if remarks[n]])


def _without_facts(
    shown: pd.DataFrame, result: pd.DataFrame, language: str
) -> tuple[pd.DataFrame, list[str]]:
    """Says the method, family, sex and date in a line, and drops those that all rows share."""
    facts = []
    for name in FACTS:
        heading = heading_of(name, language)
        if name in result and heading in shown and shown[heading].notna().any():
            facts.append(fact(name, shown[heading], language))
            if shown[heading].nunique(dropna=False) == 1 and len(shown.columns) > 1:
                shown = shown.drop(columns=heading)
    return shown, [" ".join(facts)] if facts else []


@cache
def _entries_by_heading() -> dict[str, GlossaryEntry]:
    """Where two columns share a heading, the first in the glossary has it."""
    return {
        heading_of(name, language): entry
        for name, entry in reversed(entries().items())
        for language in get_args(Language)
        if entry.decimals is not None
    }


def _presented_entries(frame: pd.DataFrame) -> dict[str, GlossaryEntry]:
    """The glossary's entries by heading, if the frame has been through `present`."""
    bounds, every = _bounds(frame), _entries_by_heading()
    names = [bounds[n][0] if n in bounds else str(n) for n, v in frame.items() if is_numeric(v)]
    known = {name: every[name] for name in names if name in every}
    # Anyone's table may have a heading of one word, such as "Deaths".
    return known if any(" " in name for name in known) else {}


def _bounds(frame: pd.DataFrame) -> dict[Hashable, tuple[str, str]]:
    """For the columns that `present` put side by side: their shared heading, and their bound."""
    found: dict[Hashable, tuple[str, str]] = {}
    for language in get_args(Language):
        for bound in BOUNDS[1:]:
            ending = bound_heading("", bound, language)
            for name in frame:
                if isinstance(name, str) and name.endswith(ending):
                    found[name] = (name.removesuffix(ending), bound)
    # "Income, median" alone is somebody's heading, and no interval.
    shared = {heading for heading, bound in found.values() if bound != "median"}
    found = {name: pair for name, pair in found.items() if pair[0] in shared}
    return found | {heading: (heading, "estimate") for heading in shared if heading in frame}


def _keys(frame: pd.DataFrame) -> list[Column]:
    if has_row_numbers(frame) or ("problem_kind" in frame and frame.index.names == [None]):
        return []
    columns = []
    for level, name in enumerate(frame.index.names):
        cells = [to_cell(label) for label in frame.index.get_level_values(level)]
        heading = "" if name is None else str(name)
        columns.append(Column(heading, cells, decimals=decimals_needed(cells), is_key=True))
    return columns


def _column(
    name: Hashable,
    values: pd.Series,
    bounds: dict[Hashable, tuple[str, str]],
    known: dict[str, GlossaryEntry],
    language: str,
) -> Column:
    spanner, heading = "", str(name)
    if name in bounds:
        spanner, heading = bounds[name][0], str(label_of("bound", bounds[name][1], language))
    elif isinstance(name, tuple):
        *above, heading = [str(part) for part in name if part != ""] or [""]
        spanner = ", ".join(above)
    cells = [to_cell(value) for value in values.array]
    decimals = decimals_needed(cells)
    grouped = any(isinstance(cell, int | float) and abs(cell) >= _GROUPED_FROM for cell in cells)
    if entry := known.get(spanner or heading):
        decimals, grouped = max(decimals, entry.decimals or 0), entry.unit != "decimal year"
    return Column(heading, cells, spanner, decimals, grouped)
