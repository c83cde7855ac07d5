"""A look at a sheet's XML before it is loaded: how far it expands, its errors and its merged cells."""

import posixpath
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import product
from typing import Any
from xml.parsers import expat

from pandas_demog.reading.files import MOST_CELLS, check_text, fail

Place = tuple[int, int]
Attributes = dict[str, str]
_ERROR, _NO_RESULT = "#ERROR", "#UNCOMPUTED"


@dataclass
class Scan:
    #: The mark for each cell that would otherwise come back empty.
    errors: dict[Place, str] = field(default_factory=dict)
    merged: list[tuple[Place, Place]] = field(default_factory=list)


@lru_cache(maxsize=1024)
def _local(tag: str) -> str:
    return tag.rpartition(":")[2]


@lru_cache(maxsize=1024)
def column_number(letters: str) -> int:
    """From 0, for "A"."""
    return sum(26**power * (ord(one) - 64) for power, one in enumerate(letters.upper()[::-1])) - 1


def _place(reference: str) -> Place:
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]) - 1, column_number(letters)


def _address(row: int, column: int) -> str:
    letters = ""
    while column >= 0:
        letters, column = chr(65 + column % 26) + letters, column // 26 - 1
    return f"{letters}{row + 1}"


def _check_span(count: int, lowest: Place, rightmost: Place) -> None:
    """A sheet is loaded as a full rectangle, so one stray cell can make it too large."""
    if count > MOST_CELLS:
        far = " and ".join(dict.fromkeys(_address(*place) for place in (lowest, rightmost)))
        fail(
            "bad_file",
            f"takes at most {MOST_CELLS:,} cells, but the table spans {count:,} or more",
            f"The sheet reaches {far}. If a cell there is no part of the table, delete it, even if "
            "it looks empty. Otherwise split the table, or read it with pandas.",
            needs=False,
        )


def _parser(start: Callable[[str, Attributes], None]) -> Any:
    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.buffer_text = start, True
    parser.StartDoctypeDeclHandler = lambda *_: fail(
        "bad_file",
        "cannot open the workbook, which declares XML entities",
        "Save it again as xlsx or CSV.",
        needs=False,
    )
    return parser


def _parse(archive: zipfile.ZipFile, name: str, parser: Any) -> None:
    check_text(archive.getinfo(name).file_size)
    with archive.open(name) as part:
        while chunk := part.read(1 << 22):
            parser.Parse(chunk)
    parser.Parse(b"", True)


class Xlsx:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        check_text(
            sum(part.file_size for part in archive.infolist() if "worksheets/" not in part.filename)
        )
        targets = {
            one["Id"]: one["Target"]
            for one in self._elements("xl/_rels/workbook.xml.rels", "Relationship")
        }
        self._parts = {
            one["name"]: posixpath.join("/xl", targets[one["id"]].removeprefix("xl/"))[1:]
            for one in self._elements("xl/workbook.xml", "sheet")
        }
        self._lengths = lengths = [0]  # of the shared strings, after what stands before the first

        def count(text: str) -> None:
            lengths[-1] += len(text)

        for name in archive.namelist():
            if name.lower() == "xl/sharedstrings.xml":
                parser = _parser(lambda tag, _: lengths.append(0) if _local(tag) == "si" else None)
                parser.CharacterDataHandler = count
                _parse(archive, name, parser)

    def _elements(self, part: str, wanted: str) -> list[Attributes]:
        found: list[Attributes] = []

        def start(tag: str, attributes: Attributes) -> None:
            if _local(tag) == wanted:
                found.append({_local(name): value for name, value in attributes.items()})

        _parse(self._archive, part, _parser(start))
        return found

    def scan(self, sheet: str) -> Scan:
        scan, lengths = Scan(), self._lengths
        row = column = bottom = right = -1
        size, kind = 0, ""
        lowest = rightmost = (0, 0)

        def shared(text: str) -> None:
            nonlocal size
            size += lengths[int(text) + 1] if text.strip() else 0

        def result(text: str) -> None:
            if text.strip():
                scan.errors.pop((row, column), None)

        def start(tag: str, attributes: Attributes) -> None:
            nonlocal row, column, bottom, right, kind, lowest, rightmost
            if ":" in tag:
                tag = _local(tag)
            parser.CharacterDataHandler = None
            if tag == "c":
                row, column = _place(attributes["r"]) if "r" in attributes else (row, column + 1)
                kind = attributes.get("t", "")
            elif tag in ("v", "is", "f"):
                if row > bottom or column > right:
                    lowest = (row, column) if row >= bottom else lowest
                    rightmost = (row, column) if column >= right else rightmost
                    bottom, right = max(bottom, row), max(right, column)
                    _check_span((bottom + 1) * (right + 1), lowest, rightmost)
                if kind == "e":
                    scan.errors[row, column] = _ERROR
                elif tag == "f":
                    scan.errors[row, column] = _NO_RESULT
                elif kind == "s":
                    parser.CharacterDataHandler = shared
                elif kind in ("str", "inlineStr"):  # a result of "" is a result
                    scan.errors.pop((row, column), None)
                elif scan.errors:
                    parser.CharacterDataHandler = result
            elif tag == "row":
                row, column = int(attributes.get("r", row + 2)) - 1, -1
            elif tag == "mergeCell":
                first, _, last = attributes["ref"].partition(":")
                scan.merged.append((_place(first), _place(last or first)))

        parser = _parser(start)
        _parse(self._archive, self._parts[sheet], parser)
        check_text(size)
        return scan


def scan_ods(archive: zipfile.ZipFile) -> dict[str, Scan]:
    check_text(sum(part.file_size for part in archive.infolist()))
    scans, scan = {}, Scan()
    row = column = rows = copies = bottom = right = size = before = 0
    rightmost = (0, 0)

    def count(length: int) -> None:
        nonlocal size
        check_text(size := size + length * max(copies, 1))

    def start(tag: str, named: Attributes) -> None:
        nonlocal scan, row, column, rows, copies, bottom, right, before, rightmost
        tag, given = _local(tag), {_local(name): value for name, value in named.items()}
        if tag == "table":
            scan = scans[given.get("name", "")] = Scan()
            before += bottom * right
            row = rows = bottom = right = copies = 0
        elif tag == "table-row":
            row, rows, column = row + rows, max(int(given.get("number-rows-repeated", 1)), 1), 0
        elif tag in ("table-cell", "covered-table-cell"):
            columns, copies = max(int(given.get("number-columns-repeated", 1)), 1), 0
            valued = any(name.endswith("value") or name == "value-type" for name in given)
            if valued or "formula" in given:
                bottom, right, copies = row + rows, max(right, column + columns), rows * columns
                last = (bottom - 1, column + columns - 1)
                rightmost = last if column + columns == right else rightmost
                _check_span(before + bottom * right, last, rightmost)
                count(
                    sum(
                        len(given.get(name, ""))
                        for name in ("string-value", "date-value", "time-value", "formula")
                    )
                )
                if not valued or given.get("value-type") == "error":
                    places = product(range(row, bottom), range(column, column + columns))
                    scan.errors |= dict.fromkeys(places, _ERROR if valued else _NO_RESULT)
                down, across = (
                    int(given.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns")
                )
                if down * across > 1:
                    scan.merged.append(((row, column), (row + down - 1, column + across - 1)))
            column += columns
        elif tag in ("s", "p"):  # a run of spaces is written as its length
            count(max(int(given.get("c", 1)), 1))

    parser = _parser(start)
    parser.CharacterDataHandler = lambda text: count(len(text))
    _parse(archive, "content.xml", parser)
    return scans
