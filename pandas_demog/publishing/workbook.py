"""Tables as an Excel workbook, with a sheet for each that is ready to print."""

from io import BytesIO
from math import ceil
from textwrap import wrap
from typing import Any

from pandas_demog.core.extras import require
from pandas_demog.publishing.sheet_names import sheet_names
from pandas_demog.publishing.table import Cell, Column, Table

MOST_ROWS, MOST_COLUMNS, LONGEST_TEXT = 1_048_576, 16_384, 32_767
#: Excel keeps 15 digits, so longer whole numbers are written as text.
_EXACT_BELOW = 10**15
#: Widths are in characters: of a column at most, of a table at least, and of an upright page.
_WIDEST, _NARROWEST_TABLE, _UPRIGHT = 50, 64, 110
#: Heights are in points: of a line of text, and of a row at most.
_LINE, _TALLEST = 13, 409
_A4 = 9


def workbook(tables: list[Table]) -> bytes:
    content = BytesIO()
    options = {
        "in_memory": True,
        "default_format_properties": {"font_name": "Arial", "font_size": 10},
    }
    with require("xlsxwriter", "excel").Workbook(content, options) as book:
        for name, table in zip(sheet_names(t.title for t in tables), tables, strict=True):
            _Sheet(book, name, table).fill()
    return content.getvalue()


class _Sheet:
    def __init__(self, book: Any, name: str, table: Table) -> None:
        self.book, self.sheet, self.table = book, book.add_worksheet(name), table
        self.formats: dict[tuple[tuple[str, object], ...], Any] = {}
        #: The title and a gap come before the one or two rows of headings.
        self.first_row = 4 if any(column.spanner for column in table.columns) else 3
        self.notes_row = self.first_row + table.length + 1
        if self.notes_row + len(table.notes) > MOST_ROWS or len(table.columns) > MOST_COLUMNS:
            raise self._too_big(f"{MOST_ROWS:,} rows and {MOST_COLUMNS:,} columns")
        self.widths = _widths(table)

    def _too_big(self, limit: str) -> ValueError:
        return ValueError(
            f"The table {self.table.title!r} is too big for a sheet, which holds {limit}. "
            "Split it, or write it to .html."
        )

    def fill(self) -> None:
        for place, width in enumerate(self.widths):
            self.sheet.set_column(place, place, width)
        self._paragraph(0, self.table.title, size=11, bold=True)
        self.sheet.set_row(1, 6)
        self._headings()
        self._body()
        self.sheet.set_row(self.notes_row - 1, 6)
        for row, note in enumerate(self.table.notes, self.notes_row):
            self._paragraph(row, note, size=9)
        self._set_up_page()

    def _format(self, **style: object) -> Any:
        key = tuple(style.items())
        if key not in self.formats:
            self.formats[key] = self.book.add_format(style)
        return self.formats[key]

    def _text(self, row: int, place: int, text: str, style: Any, across: int = 1) -> None:
        """Never through ``write``, which takes some texts for formulas and links."""
        if len(text) > LONGEST_TEXT:
            raise self._too_big(f"{LONGEST_TEXT:,} characters in a cell")
        if across > 1:
            self.sheet.merge_range(row, place, row, place + across - 1, "", style)
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would copy this into the file as its own markup, unless it comes in parts.
            self.sheet.write_rich_string(row, place, text[0], text[1], text[2:], style)
        elif text:
            self.sheet.write_string(row, place, text, style)
        else:
            self.sheet.write_blank(row, place, None, style)

    def _indent(self, place: int) -> int:
        """Text would touch the figures to its left."""
        columns = self.table.columns
        return int(
            place > 0 and columns[place - 1].holds_figures and not columns[place].holds_figures
        )

    def _set_lines(self, row: int, lines: int, line: int = _LINE) -> None:
        """Spreadsheets do not fit a row's height to merged cells by themselves."""
        self.sheet.set_row(row, min(lines * line + 2, _TALLEST))

    def _paragraph(self, row: int, text: str, size: int, bold: bool = False) -> None:
        style = self._format(font_size=size, bold=bold, text_wrap=True, valign="top")
        self._text(row, 0, text, style, across=len(self.widths))
        self._set_lines(row, _lines(text, sum(self.widths) * (10 if bold else 11) / size), size + 3)

    def _headings(self) -> None:
        row, spanned = self.first_row - 1, self.first_row == 4
        for place, column in enumerate(self.table.columns):
            align = "right" if column.holds_figures else "left"
            style = self._format(
                bold=True,
                text_wrap=True,
                align=align,
                indent=self._indent(place),
                bottom=1,
                top=int(not spanned),
            )
            self._text(row, place, column.heading, style)
        pairs = zip(self.table.columns, self.widths, strict=True)
        self._set_lines(row, max(_lines(column.heading, width - 1) for column, width in pairs))
        if spanned:
            self._spanners(row - 1)

    def _spanners(self, row: int) -> None:
        place, lines = 0, 1
        for spanner, columns in self.table.spans():
            rule = int(bool(spanner))
            style = self._format(bold=True, text_wrap=True, align="center", top=1, bottom=rule)
            self._text(row, place, spanner, style, across=len(columns))
            lines = max(lines, _lines(spanner, sum(self.widths[place : place + len(columns)]) - 2))
            place += len(columns)
        self._set_lines(row, lines)

    def _body(self) -> None:
        starts, last = self.table.block_starts(), self.table.length - 1
        for place, column in enumerate(self.table.columns):
            figures = column.holds_figures
            number = ("#,##0" if column.grouped else "0") + f".{'0' * column.decimals}".rstrip(".")
            indent = self._indent(place)
            for row, cell in enumerate(column.cells):
                style = self._format(
                    num_format="@" if isinstance(cell, str) else number,
                    align="right" if figures else "left",
                    indent=indent,
                    valign="top",
                    text_wrap=not figures,
                    top=4 if row in starts else 0,  # dotted
                    bottom=int(row == last),
                )
                self._cell(self.first_row + row, place, column, cell, style)

    def _cell(self, row: int, place: int, column: Column, cell: Cell, style: Any) -> None:
        if isinstance(cell, float) or (isinstance(cell, int) and abs(cell) < _EXACT_BELOW):
            self.sheet.write_number(row, place, cell, style)
        else:
            text = str(cell) if isinstance(cell, int) else column.text(cell, "en")
            self._text(row, place, text, style)

    def _set_up_page(self) -> None:
        sheet = self.sheet
        sheet.hide_gridlines(2)
        sheet.freeze_panes(self.first_row, 0)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        sheet.set_paper(_A4)
        if sum(self.widths) > _UPRIGHT:
            sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0, self.first_row - 1)
        sheet.set_footer("&C&P / &N")


def _widths(table: Table) -> list[int]:
    widths = []
    for column in table.columns:
        longest = max((len(column.text(cell, "en")) for cell in column.cells), default=0)
        word = max(map(len, column.heading.split()), default=0)
        # A heading may take about three lines.
        widths.append(min(max(longest, word, len(column.heading) // 3, 5) + 3, _WIDEST))
    # The title and the notes are as wide as the table, and must not become a narrow strip.
    spare = max(ceil((_NARROWEST_TABLE - sum(widths)) / len(widths)), 0)
    return [width + spare for width in widths]


def _lines(text: str, width: float) -> int:
    return sum(len(wrap(line, int(width))) or 1 for line in text.split("\n"))
