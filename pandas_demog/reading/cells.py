"""A sheet's cells, each distinct one read once: as text, and as a number in either style."""

import copy
import re
import unicodedata
from collections.abc import Collection, Mapping
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pandas_demog.core.labels import read_label
from pandas_demog.core.types import Bools, Floats, Ints
from pandas_demog.reading.files import Grid, check_cells

DASHES = ("-", "–", "—", "−")
_WITHHELD = re.compile(
    r"[.…]+|:(\s*[a-z]+)?|[xcs*?]|\*+|#[\w/!?]+|n[./]?[ad]\.?|nan|null|none|s/[di]|<\s?\d+|\d+-\d+"
    r"|suppressed|missing|unreliable|confidential|not (applicable|available)",
    re.IGNORECASE,
)
COLUMN_NUMBER = re.compile(r"\(\d+\)")
_FLAGGED = re.compile(r"([\d.,]+) [bcdefnprsuz]{1,3}")


def _style(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands} '’]\d{{3}})+" + (
        r"|[1-9]\d?(?:,\d\d)+,\d{3}" if thousands == "," else ""
    )
    return re.compile(
        rf"[-+]?(?:(?:\d+|{grouped})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d{{1,3}})?",
        re.ASCII,
    )


_STYLES = {".": _style(".", ","), ",": _style(",", ".")}


def column_letters(number: int) -> str:
    """ "A" for 0."""
    rest, last = divmod(int(number), 26)
    return (column_letters(rest - 1) if rest else "") + chr(65 + last)


class Merged:
    """A number that spans several cells: a label of them all, but the figure of none."""

    def __init__(self, value: float) -> None:
        self.value = value


def _text(value: Any) -> str:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e15 else repr(value)
    if isinstance(value, date):
        return value.isoformat()[:10]
    text = " ".join(str(value).replace("\u200b", "").split())
    text = text if text.isascii() else unicodedata.normalize("NFC", text)
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def _numbers(value: Any, text: str) -> tuple[float, float]:
    """The cell with a decimal point, and with a decimal comma; missing where it cannot be."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return value, value
    if len(text) > 40:
        return np.nan, np.nan
    if text.isascii() and text.isdigit():
        return float(text), float(text)
    if re.search("[０-９]", text):
        text = unicodedata.normalize("NFKC", text)
    text = text.replace("−", "-").removeprefix("'")
    text = flagged[1] if (flagged := _FLAGGED.fullmatch(text)) else text
    point, comma = (
        float(re.sub(rf"[^\d{mark}eE+-]", "", text).replace(",", "."))
        if style.fullmatch(text)
        else np.nan
        for mark, style in _STYLES.items()
    )
    return point, comma


class Cells:
    """`code[row, column]` indexes the other arrays, which describe the distinct cells."""

    def __init__(self, rows: Grid, marks: Collection[str], labels: Mapping[str, str]) -> None:
        width = max(map(len, rows), default=0)
        check_cells(len(rows) * width)
        grid = np.full((len(rows), width), "", object)
        for number, row in enumerate(rows):
            grid[number, : len(row)] = row
        codes, values = pd.factorize(grid.ravel(), use_na_sentinel=False)
        self.code: Ints = codes.reshape(grid.shape)
        #: Where the rows and columns stand in the file, for messages.
        self.rows, self.columns = np.arange(len(rows)), np.arange(width)
        self.merged: Bools = np.array([type(value) is Merged for value in values], bool)
        values[self.merged] = [one.value for one in values[self.merged]]
        self.text: NDArray[Any] = np.array([_text(value) for value in values], object)
        self.translated = labels.keys() & self.text if labels else set()
        for i in np.flatnonzero([text in labels for text in self.text] if labels else []).tolist():
            self.text[i] = values[i] = labels[self.text[i]]
        numbers = np.array(
            [_numbers(*pair) for pair in zip(values, self.text, strict=True)], float
        ).reshape(-1, 2)
        self.point: Floats = numbers[:, 0]
        self.comma: Floats = numbers[:, 1]
        self.blank: Bools = self.text == ""
        self.number: Bools = np.asarray(~np.isnan(numbers).all(axis=1))
        self.flagged: Bools = self.number & np.array(
            [text[-1:].isalpha() for text in self.text], bool
        )
        words = [
            (i, text)
            for i, text in enumerate(self.text)
            if not self.number[i] and 0 < len(text) <= 80
        ]
        self.withheld, self.mark, self.age_group = (np.zeros(len(values), bool) for _ in range(3))
        for i, text in words:
            self.withheld[i] = bool(_WITHHELD.fullmatch(text))
            self.mark[i] = self.withheld[i] or text in DASHES or text in marks
            if re.search(r"\d| un ", text, re.IGNORECASE) and not COLUMN_NUMBER.fullmatch(text):
                self.age_group[i] = read_label(text).form not in ("unreadable", "unknown")

    def part(self, rows: slice, columns: slice | Ints) -> "Cells":
        """Some rows and columns, as a sheet of their own."""
        part, code = copy.copy(self), self.code[rows][:, columns]
        used, inverse = np.unique(code, return_inverse=True)
        part.code, part.rows, part.columns = (
            inverse.reshape(code.shape),
            self.rows[rows],
            self.columns[columns],
        )
        for name in vars(self).keys() - {"code", "rows", "columns", "translated"}:
            setattr(part, name, getattr(self, name)[used])
        return part

    def at(self, row: int, column: int) -> str:
        return str(self.text[self.code[row, column]])

    def texts(self, row: int) -> dict[int, str]:
        """A row's cells that are not empty, by column."""
        filled = np.flatnonzero(~self.blank[self.code[row]])
        return dict(zip(filled.tolist(), self.text[self.code[row, filled]], strict=True))

    def name(self, row: int, column: int) -> str:
        """A cell as messages name it."""
        return f"{self.at(row, column)[:60]!r} in row {self.rows[row] + 1}, column {self.columns[column] + 1}"
