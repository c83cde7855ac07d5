"""A table ready to be printed, which the workbook and the page both draw."""

from datetime import datetime, time
from decimal import Decimal
from itertools import groupby
from numbers import Integral, Real
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from pandas_demog.core.headings import in_language

#: None is a missing value.
Cell: TypeAlias = str | int | float | None

MISSING = ".."


class Column(NamedTuple):
    heading: str
    cells: list[Cell]
    #: The heading that it shares with its neighbours, as bounds do with their estimate.
    spanner: str = ""
    decimals: int = 0
    #: Whether thousands are set apart, which would be wrong in a year.
    grouped: bool = False
    is_key: bool = False

    @property
    def holds_figures(self) -> bool:
        return not self.is_key and not any(isinstance(cell, str) for cell in self.cells)

    def text(self, cell: Cell, language: str) -> str:
        if cell is None or isinstance(cell, str):
            return MISSING if cell is None else cell
        return number_text(cell, self.decimals, language, self.grouped)


class Table(NamedTuple):
    title: str
    columns: list[Column]
    notes: list[str]

    @property
    def length(self) -> int:
        return len(self.columns[0].cells)

    def spans(self) -> list[tuple[str, list[Column]]]:
        """Runs of neighbouring columns under one spanner, or under none."""
        return [(name, list(run)) for name, run in groupby(self.columns, lambda c: c.spanner)]

    def block_starts(self) -> set[int]:
        """The rows at which an outer key changes, which get a rule above them."""
        outer = [column.cells for column in self.columns if column.is_key][:-1]
        return {row for row in range(1, self.length) if any(c[row] != c[row - 1] for c in outer)}


def number_text(number: float, decimals: int, language: str, grouped: bool = False) -> str:
    # Decimal keeps every digit of a long whole number.
    text = f"{Decimal(str(number)):{',' * grouped}.{decimals}f}"
    return in_language(language, text, text.replace(",", "\u00a0").replace(".", ","))


def to_cell(value: object) -> Cell:
    if value is None or value is pd.NA or value is pd.NaT:
        return None
    if isinstance(value, bool | np.bool_):
        return str(value)
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real | Decimal):
        # Through its text, so that a float32 gains no digits.
        number = float(str(value)) if isinstance(value, np.floating) else float(value)
        return number if np.isfinite(number) else None
    if isinstance(value, datetime) and value.time() == time() and value.tzinfo is None:
        return value.date().isoformat()
    return str(value)


def decimals_needed(cells: list[Cell]) -> int:
    """Those that the numbers have, up to six; else two, or three digits of the smallest."""
    numbers = np.abs([cell for cell in cells if isinstance(cell, float) and cell % 1])
    for decimals in range(7):
        if np.allclose(numbers.round(decimals), numbers, rtol=1e-12, atol=0):
            return decimals
    return int(np.clip(2 - np.floor(np.log10(numbers.min())), 2, 15))
