"""Turning columns of cells into numbers, without guessing where the file leaves room for doubt."""

import re
from collections.abc import Collection, Mapping

import numpy as np

from pandas_demog.core.faults import Fault
from pandas_demog.core.labels import read_label
from pandas_demog.core.types import Bools, Floats, Ints
from pandas_demog.reading.cells import DASHES, Cells
from pandas_demog.reading.files import fail
from pandas_demog.reading.headings import YEAR
from pandas_demog.schemas.kinds import count_names

_CODE = re.compile(r"0\d.*|\d{16,}|\d+-\d+|[A-Z]+\d[\d.]*")
_LABEL = re.compile(r"0\d.*|\d{16,}|\d+-\d+|<\s?\d+|[A-Za-z]")


class Numbers:
    """The figures in the `rows` of a table. `measures` names the columns that must hold some."""

    def __init__(
        self,
        cells: Cells,
        rows: Ints,
        measures: Mapping[int, str],
        others: list[int],
        decimal: str | None,
        separator: str | None,
        zero: Collection[str],
        missing: Collection[str],
        notes: list[Fault],
    ) -> None:
        self._cells, self._rows, self._separator, self._notes = cells, rows, separator, notes
        self._zero, self._missing = (
            np.isin(cells.text, np.array([*marks], object)) for marks in (zero, missing)
        )
        self.noted: set[str] = set()
        self.decimal = decimal or self._evident(list(measures), True)
        self._hint = self._evident(others, False)

    def _first(self, flags: Bools, columns: list[int]) -> str | None:
        found = flags[self._cells.code[np.ix_(self._rows, np.array(columns, np.intp))]]
        if not found.any():
            return None
        row, column = np.unravel_index(found.argmax(), found.shape)
        return self._cells.name(int(self._rows[row]), columns[column])

    def _evident(self, columns: list[int], strict: bool) -> str | None:
        """The decimal mark, if some cell can be read in only one way."""
        cells = self._cells
        point, comma = (
            self._first(cells.number & np.isnan(other), columns)
            for other in (cells.comma, cells.point)
        )
        if point and comma and strict:
            fail(
                "bad_value",
                "one style of number",
                "Correct the cell that is wrong.",
                f"{point} and {comma}",
            )
        return None if bool(point) == bool(comma) else "." if point else ","

    def _mark(self, column: int, name: str | None) -> str:
        """The decimal mark of a column; "" if it cannot be told."""
        cells, code = self._cells, self._cells.code[self._rows, column]
        unsure = cells.text[code[np.abs(cells.point[code] - cells.comma[code]) > 0]]
        if self.decimal or not len(unsure):
            return self.decimal or self._hint or "."
        large = name in (*count_names(), "lx", "dx", "Lx", "Tx", "value", None)
        points, semicolons = "." in unsure[0], self._separator == ";"
        if self._hint:  # another column's style, unless the semicolons speak against it
            return "" if self._hint == "." and semicolons and large and name else self._hint
        if any(("." in text) != points for text in unsure):
            return ""
        if not large:
            return "." if points else ","
        if semicolons:
            return "," if points and name is not None else ""
        return "" if points or name is None else "."

    def of_stated(self, column: int, name: str | None) -> Floats:
        """A column of a stated layout, in which every mark must be declared."""
        cells, code = self._cells, self._cells.code[self._rows, column]
        self._refuse_merged(column)
        for row in np.flatnonzero(~(cells.number | self._zero | self._missing)[code])[:1]:
            text = cells.text[code[row]][:60]
            remedy = (
                f"If it is a mark, give zero={text!r} or missing={text!r}. If it is no part of "
            )
            remedy += "the figures, check stub= and heading=, or leave it out with cells= or drop=."
            fail("bad_value", "a number", remedy, cells.name(self._rows[row], column))
        return self.of_measure(column, name)

    def of_measure(self, column: int, name: str | None) -> Floats:
        """A column that must be numbers."""
        cells, mark = self._cells, self._mark(column, name)
        if not mark:
            cell = self._first(np.abs(cells.point - cells.comma) > 0, [column])
            fail(
                "bad_value",
                f"cannot tell whether {cell} has decimals or thousands",
                "Give decimal='.' or decimal=','.",
                needs=False,
            )
        code = cells.code[self._rows, column]
        values, settled = self._values(code, mark), (self._zero | self._missing)[code]
        self._refuse_merged(column)
        for row in np.flatnonzero(
            np.isnan(values) & ~settled & ~cells.blank[code] & ~cells.withheld[code]
        )[:1]:
            cell, text = cells.name(self._rows[row], column), cells.text[code[row]]
            if text in DASHES:
                fail(
                    "bad_value",
                    f"cannot tell whether {cell} is zero",
                    f"Give zero={text!r} or missing={text!r}.",
                    needs=False,
                )
            remedy = (
                f"Give decimal={'.' if mark == ',' else ','!r}."
                if cells.number[code[row]]
                else f"Mend it, or give missing={text[:60]!r}."
            )
            fail("bad_value", "a number", remedy, cell)
        self._note_marks(column, blanks=True)
        return values

    def _refuse_merged(self, column: int) -> None:
        if cell := self._first(self._cells.merged & ~self._missing, [column]):
            fail(
                "bad_value",
                f"found {cell} merged over several cells",
                "Unmerge it and share it out, join the rows, or leave them out with cells=.",
                needs=False,
            )

    def _note_marks(self, column: int, blanks: bool) -> None:
        cells, code = self._cells, self._cells.code[self._rows, column]
        settled = (self._zero | self._missing)[code]
        for flags, rule, remedy in (
            (cells.withheld[code], "Marks such as {} are now missing values", ""),
            (
                cells.blank[code] & blanks,
                "Empty cells, such as {}, are now missing values",
                "If they are zeros, give zero=''.",
            ),
            (cells.flagged[code], "The flags after figures such as {} were dropped", ""),
        ):
            if rule not in self.noted and (flags & ~settled).any():
                self.noted.add(rule)
                cell = cells.name(self._rows[(flags & ~settled).argmax()], column)
                self._notes.append(Fault("ambiguous_input", rule.format(cell), remedy))

    def _values(self, code: Ints, mark: str) -> Floats:
        values = (self._cells.point if mark == "." else self._cells.comma)[code]
        return np.where(self._zero[code], 0, np.where(self._missing[code], np.nan, values))

    def of_other(self, column: int, among_figures: bool) -> Floats | None:
        """A column with an unknown heading, as numbers; or None if it holds labels or codes."""
        values = self._plain(column)
        if values is None and among_figures and self._holds_figures(column):
            return self.of_measure(column, None)  # which says what is wrong with them
        return values

    def _holds_figures(self, column: int) -> bool:
        cells, code = self._cells, self._cells.code[self._rows, column]
        code = code[~cells.blank[code]]
        distinct = np.unique(code)
        words = cells.text[distinct[~(cells.number | cells.mark)[distinct]]]
        return bool(
            cells.number[code].any()
            and 3 * (cells.number | cells.mark)[code].sum() >= 2 * len(code)
            and not any(map(_CODE.fullmatch, cells.text[distinct]))
            # "Total" or "5+" stands among numbers that are labels, such as birth orders.
            and all(read_label(text).form in ("unreadable", "range") for text in words)
        )

    def _plain(self, column: int) -> Floats | None:
        cells, mark = self._cells, self._mark(column, None)
        code = cells.code[self._rows, column]
        values = self._values(code, mark or ".")
        settled = cells.blank[code] | self._missing[code]
        # Codes keep their noughts and digits, and "1-3" or "C" may be a label rather than a mark.
        if (
            not mark
            or cells.flagged[code].any()
            or any(map(_LABEL.fullmatch, cells.text[np.unique(code[~settled])]))
        ):
            return None
        if np.isnan(values).all() or np.isnan(values[~settled & ~cells.withheld[code]]).any():
            return None
        if not all(map(YEAR.fullmatch, cells.text[code[cells.merged[code]]])):
            self._refuse_merged(column)
        self._note_marks(column, blanks=False)
        return values


def share_decimal(panels: list[Numbers]) -> None:
    """One panel's decimal mark, and its notes, hold for the whole sheet."""
    marks = {panel.decimal for panel in panels} - {None}
    if len(marks) > 1:
        fail(
            "bad_value",
            "found a decimal point in one table and a decimal comma in another",
            "Read each with cells=.",
            needs=False,
        )
    for panel in panels:
        panel.decimal, panel.noted = next(iter(marks), None), panels[0].noted
