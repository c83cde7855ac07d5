"""From a path or a buffer to the sheets that it holds, within stated limits."""

import io
import os
import re
import zipfile
from collections.abc import Iterator
from typing import IO, Any, NoReturn, TypeAlias

from pandas_demog.core.errors import TabulationError, require

MOST_BYTES = 100_000_000
MOST_UNPACKED_BYTES = 500_000_000
MOST_CELLS = 10_000_000

File: TypeAlias = "str | os.PathLike[str] | IO[bytes] | IO[str]"
Grid: TypeAlias = list[list[Any]]
_IN_PARTS = "Split it, or read it with pandas and rename its columns."


def fail(message: str) -> NoReturn:
    raise TabulationError(f"read_tabulation() {message}") from None


def check_cells(count: int) -> None:
    if count > MOST_CELLS:
        fail(
            f"takes at most {MOST_CELLS:,} cells, but the table spans {count:,} or more. {_IN_PARTS}"
        )


def contents(file: File) -> bytes | str:
    if isinstance(file, str | os.PathLike):
        with open(os.path.expanduser(file), "rb") as opened:
            return contents(opened)
    if not hasattr(file, "read"):
        raise TypeError("read_tabulation() takes a path or an open file. Wrap bytes in io.BytesIO.")
    try:
        data: bytes | str = file.read(MOST_BYTES + 1)
    except UnicodeError:
        fail("cannot decode the file as it was opened. Pass its path, or open it with 'rb'.")
    if len(data) > MOST_BYTES:
        fail(f"takes files of at most {MOST_BYTES // 10**6} MB. {_IN_PARTS}")
    if not data.strip():
        fail("needs a table, but the file is empty.")
    return data


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def sheets(data: bytes, sheet: str | int | None) -> Iterator[tuple[str, Grid]]:
    """The chosen sheet of a workbook, or each in turn."""
    calamine = require("python_calamine", "excel")
    try:
        if data.startswith(b"PK"):
            _check_archive(data)
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = list(book.sheet_names)
        if isinstance(sheet, int) and 0 <= sheet < len(names):
            sheet = names[sheet]
        if sheet is not None and sheet not in names:
            fail(f"found no sheet={sheet!r}. The workbook has {names}.")
        cells = 0
        for name in names if sheet is None else [sheet]:
            found = book.get_sheet_by_name(name)
            if found.end is not None:
                check_cells(cells := cells + (found.end[0] + 1) * (found.end[1] + 1))
                rows = found.to_python(skip_empty_area=False)
                # To Python True is 1, and the two would be taken for one cell.
                yield str(name), [[str(v) if type(v) is bool else v for v in row] for row in rows]
    except (TabulationError, KeyboardInterrupt, GeneratorExit):
        raise
    except BaseException as error:  # calamine's panics are no Exceptions
        fail(
            "cannot open the workbook, which is damaged, encrypted or of another kind "
            f"({error}). Save it again as xlsx or CSV."
        )


def _check_archive(data: bytes) -> None:
    """A sheet is loaded as a full rectangle, so its far corner is found first."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_BYTES:
            fail(
                f"takes workbooks of at most {MOST_UNPACKED_BYTES // 10**6} MB unpacked. {_IN_PARTS}"
            )
        for name in archive.namelist():
            if name == "content.xml":
                check_cells(_ods_extent(archive.read(name)))
            elif "worksheets/" in name and name.endswith(".xml"):
                check_cells(_xlsx_extent(archive.read(name)))


def _xlsx_extent(xml: bytes) -> int:
    rows = columns = 0
    for cell in re.finditer(
        rb"""[<:]c\s(?:[^<>]*?\s)?r=["']([A-Z]{1,4})(\d{1,9})["'][^<>/]*>""", xml
    ):
        rows, columns = max(rows, int(cell[2])), max(columns, int.from_bytes(cell[1]))
    letters = columns.to_bytes(4).lstrip(b"\0")
    return rows * sum(26**place * (letter - 64) for place, letter in enumerate(letters[::-1]))


def _ods_extent(xml: bytes) -> int:
    row = column = rows = columns = 0
    for tag in re.finditer(rb"<table:(?:covered-)?table(-row|-cell|)(?![\w-])([^<>]*)>", xml):
        repeated = re.search(rb'-repeated="(\d{1,12})"', tag[2])
        count = int(repeated[1]) if repeated else 1
        if tag[1] == b"-cell":
            column += count
            if b"value-type" in tag[2]:
                rows, columns = max(rows, row), max(columns, column)
        else:
            row, column = row + count if tag[1] else 0, 0
    return rows * columns
