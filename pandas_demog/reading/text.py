"""From the bytes of a text file to rows of cells: its encoding and its separator."""

import codecs
import csv
import io
import re
import unicodedata
from collections import Counter

from pandas_demog.core.faults import Fault
from pandas_demog.reading.files import Grid, check_cells, fail
from pandas_demog.reading.pc_axis import declared_encoding

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ("cp1252", "cp850", "mac_roman")
#: How likely each character beyond ASCII is in a Western table.
_LIKELIHOOD = (
    dict.fromkeys("áàâãäçéèêíñóôõöúüßœ\xa0–’‰ºª°", 1.0)
    | dict.fromkeys("åøæ", 0.9)
    | dict.fromkeys("ëîïùûÁÀÂÃÄÇÉÈÊÍÑÓÔÕÖÚÜÅØÆ", 0.6)
)
#: A sign within a word, or a ligature where French has none, betrays the wrong code page.
_MISPLACED = re.compile(r"(?<=[^\W\d][a-z])[°‰]|[°‰](?=[a-z]{2})|œ(?![uid])")
_SAMPLE = 200_000  # characters from which the separator is judged
ALIGNED = " "


def decode(data: bytes, encoding: str | None, notes: list[Fault]) -> str:
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    nuls = [data[start:2000:2].count(0) / max(len(data[start:2000:2]), 1) for start in (0, 1)]
    unmarked = (
        ("utf-16-be" if nuls[0] > nuls[1] else "utf-16-le")
        if max(nuls) > 0.8 > 8 * min(nuls)
        else None
    )
    try:
        return data.decode(encoding or marked or unmarked or "utf-8")
    except LookupError:
        raise ValueError(f"encoding= takes a name like 'cp1252', not {encoding!r}.") from None
    except UnicodeError as error:
        if encoding or marked or unmarked:
            fail(
                "bad_file",
                f"cannot decode the file ({error})",
                "It is damaged, or needs another encoding=.",
                needs=False,
            )

    if declared := declared_encoding(data):
        return data.decode(declared)

    def plausibility(page: str) -> float:
        sample = _MISPLACED.sub("\ufffd", data[:_SAMPLE].decode(page, "replace"))
        letters = Counter(re.findall(r"[^\x00-\x7f]", sample))
        return sum(_LIKELIHOOD.get(c, 0) * n for c, n in letters.items()) / max(letters.total(), 1)

    page = max(_CODE_PAGES, key=plausibility)
    text = data.decode(page, "replace")
    close = page != _CODE_PAGES[0] and plausibility(page) < plausibility(_CODE_PAGES[0]) + 0.15
    if close or plausibility(page) < 0.5 or re.search(r"[^\x00-\x7f\xa0]{4}|\ufffd", text):
        notes.append(
            Fault(
                "ambiguous_input",
                f"The file is not UTF-8, and was read as {page}",
                "If its text looks wrong, give encoding=.",
            )
        )
    return text


def split(text: str, separator: str | None) -> tuple[Grid, str]:
    """The rows, and the separator; `ALIGNED` for columns lined up with spaces."""
    text = unicodedata.normalize("NFC", text).replace("\ufeff", "").rstrip("\x1a\x00")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if re.search(r"[\x00-\x08\x0e-\x1a]", text):
        fail(
            "bad_file",
            "text or a workbook, but the file is binary",
            "Unpack it, or save it as CSV or xlsx.",
        )
    if re.match(r"\s*<(!doctype|html|table|\?xml)", text[:200], re.IGNORECASE):
        fail(
            "bad_file",
            "found a web page, whatever its name says",
            "Use pd.read_html, or save it again as xlsx or CSV.",
            needs=False,
        )
    if declared := re.match(r'"?sep=(.)"?\n', text):
        separator, text = separator or declared[1], text[declared.end() - 1 :]
    check_cells(text.count("\n"))
    separator = separator or _likely_separator(text[:_SAMPLE])
    if separator == ALIGNED:
        return _aligned(text), separator
    check_cells(text.count(separator) + text.count("\n"))
    rows = _rows(text, separator)
    if len(rows) < text.count("\n") + (not text.endswith("\n")) or text.count('"') % 2:
        _check_quotes(rows, separator, unpaired=text.count('"') % 2 == 1)
    return rows, separator


def _check_quotes(rows: Grid, separator: str, unpaired: bool) -> None:
    """A quotation mark left open swallows the rows after it."""
    figures = re.compile(rf"\n[^\n]*{re.escape(separator)}\d")
    for number, row in enumerate(rows, 1):
        last = unpaired and number == len(rows) and row and "\n" in row[-1]
        if last or any(figures.search(cell) for cell in row[1:]):
            fail(
                "bad_file",
                f"found a cell in row {number} that runs over the next rows",
                "Is a quotation mark left open?",
                needs=False,
            )


def with_row_names_headed(rows: Grid) -> Grid:
    """R writes no heading above its row numbers, which would move every other one."""
    body = [row for row in rows[1:] if row]
    numbered = len(body) > 1 and all(
        len(row) == len(rows[0]) + 1 and row[0] == str(number) for number, row in enumerate(body, 1)
    )
    return [["", *rows[0]], *rows[1:]] if numbered else rows


def with_keys_apart(rows: Grid) -> Grid:
    r"""Eurostat joins its keys with commas, under a first heading like ``sex,age,geo\time``."""
    joined = re.fullmatch(r"(\w+(?:,\w+)+)\\\w+", rows[0][0][:500]) if rows and rows[0] else None
    if joined is None:
        return rows
    rows[0][0] = joined[1]
    return [[*row[0].split(","), *row[1:]] if row else row for row in rows]


def _rows(text: str, separator: str) -> Grid:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        return list(reader)
    except csv.Error as error:
        fail(
            "bad_file",
            f"cannot split line {reader.line_num} ({error})",
            "Is a quotation mark left open?",
            needs=False,
        )


def _usual_length(rows: Grid) -> tuple[int, int]:
    """The commonest number of cells above 1 in rows with figures, and how many rows have it."""
    lengths = Counter(
        len(row)
        for row in rows
        if len(row) > 1 and any(re.search(r"\d\W*$", cell[-9:]) for cell in row)
    )
    return max(lengths.items(), key=lambda pair: pair[::-1], default=(0, 0))


def _likely_separator(sample: str) -> str:
    scores = {mark: _usual_length(_rows(sample[:100_000], mark))[1] for mark in "\t;|,"}
    # Commas may be decimal, so any other separator that is nearly as regular comes first.
    best = next(mark for mark, score in scores.items() if score >= 0.5 * max(scores.values()))
    spaced = max(
        _usual_length([re.split(gap, line.strip()) for line in sample.split("\n")])[1]
        for gap in (r"\s{2,}", r"\s+")
    )
    lone_commas = len(re.findall(r"(?<!\d),|,(?!\d)", sample))
    if scores[best] < 0.3 * spaced or (
        best == ","
        and spaced >= scores[best]
        and lone_commas < 0.3 * scores[best]
        and "  " in sample
    ):
        return ALIGNED
    return best


def _aligned(text: str) -> Grid:
    lines = text.expandtabs().split("\n")
    check_cells(sum(1 for _ in re.finditer(r"\S+", text)))
    wide, narrow = re.compile(r'"[^"]*"|\S+(?: \S+)*'), re.compile(r'"[^"]*"|\S+')
    usual = {
        cell: _usual_length([cell.findall(line) for line in lines[:2000]])
        for cell in (wide, narrow)
    }
    cell = wide if usual[wide][1] >= usual[narrow][1] and "  " in "".join(lines[:2000]) else narrow
    length = usual[cell][0]
    full = next(
        (
            line
            for line in lines
            if len(cell.findall(line)) == length and re.search(r"\d\W*$", line[-9:])
        ),
        "",
    )
    spans = [found.span() for found in cell.finditer(full)]
    check_cells(len(lines) * length)
    rows = []
    for number, line in enumerate(lines, 1):
        found = list(cell.finditer(line))
        row = [one[0].strip('"') for one in found]
        if 1 < len(row) < length:  # an empty cell must not move its neighbours
            places = (
                [
                    [
                        i
                        for i, (start, end) in enumerate(spans)
                        if one.start() < end and start < one.end()
                    ]
                    for one in found
                ]
                if length < 200
                else [[]]
            )
            if (
                "  " in line
                and all(len(place) == 1 for place in places)
                and len({place[0] for place in places}) == len(row)
            ):
                placed = {place[0]: value for place, value in zip(places, row, strict=True)}
                row = [placed.get(i, "") for i in range(length)]
            elif len(narrow.findall(line)) == length:
                row = narrow.findall(line)
            elif all(re.fullmatch(r"[\d.,]+", value) for value in row[1:]) and re.search(
                r"\d", row[0]
            ):
                fail(
                    "bad_file",
                    f"cannot tell which cell of line {number} is empty",
                    "Mark it with NA, or save the table as CSV.",
                    needs=False,
                )
        rows.append(row)
    return rows
