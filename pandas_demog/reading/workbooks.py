"""A workbook's sheets as rows of cells, with nothing made to look empty that is not."""

import io
import zipfile
from collections.abc import Iterator
from typing import Any

from pandas_demog.core.errors import TabulationError
from pandas_demog.core.extras import require
from pandas_demog.reading.cells import Merged
from pandas_demog.reading.files import Grid, Sheet, check_cells, check_text, fail
from pandas_demog.reading.sheet_xml import Scan, Xlsx, scan_ods


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def sheets(data: bytes, sheet: str | int | None) -> Iterator[Sheet]:
    """The chosen sheet, or each in turn with the visible first."""
    calamine = require("python_calamine", "excel")
    try:
        xlsx, ods = None, {}
        if data.startswith(b"PK"):
            archive = zipfile.ZipFile(io.BytesIO(data))
            if "content.xml" in archive.namelist():
                ods = scan_ods(archive)  # calamine loads all of these sheets as it opens
            elif "xl/workbook.xml" in archive.namelist():
                xlsx = Xlsx(archive)
            else:
                check_text(sum(part.file_size for part in archive.infolist()))
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        hidden = {
            one.name: one.visible != calamine.SheetVisibleEnum.Visible
            for one in book.sheets_metadata
        }
        names = list(hidden)
        if isinstance(sheet, int) and 0 <= sheet < len(names):
            sheet = names[sheet]
        if sheet is not None and sheet not in names:
            fail(
                "bad_argument",
                f"found no sheet={sheet!r}",
                f"The workbook has {names}.",
                needs=False,
            )
        cells = 0
        for name in sorted(names, key=hidden.__getitem__) if sheet is None else [str(sheet)]:
            scan = xlsx.scan(name) if xlsx else ods.get(name)
            found = book.get_sheet_by_name(name)
            if found.end is not None:
                check_cells(cells := cells + (found.end[0] + 1) * (found.end[1] + 1))
                own = scan or Scan(merged=getattr(found, "merged_cell_ranges", None) or [])
                unasked = hidden[name] and sheet is None
                yield Sheet(name, _rows(found, own), unasked, scan is not None, own.merged)
    except (TabulationError, KeyboardInterrupt, GeneratorExit):
        raise
    except BaseException as error:  # calamine's panics are no Exceptions
        fail(
            "bad_file",
            f"cannot open the workbook, which is damaged, encrypted or of another kind ({error})",
            "Save it again as xlsx or CSV.",
            needs=False,
        )


def _rows(sheet: Any, scan: Scan) -> Grid:
    rows: Grid = sheet.to_python(skip_empty_area=False)
    for row in rows:
        if bool in set(map(type, row)):  # to Python True is 1, and the two would be one cell
            row[:] = [str(value) if type(value) is bool else value for value in row]
    for (number, column), mark in scan.errors.items():
        rows += [[] for _ in range(number + 1 - len(rows))]
        rows[number] += [""] * (column + 1 - len(rows[number]))
        rows[number][column] = mark
    covered = 0
    for (top, left), (bottom, right) in scan.merged:
        first = rows[top][left] if top < len(rows) and left < len(rows[top]) else ""
        if isinstance(first, int | float):
            for row in rows[top : bottom + 1]:
                width = len(row[left : right + 1])
                check_cells(covered := covered + width + 1)
                row[left : right + 1] = [Merged(first)] * width
    return rows
