"""Dates as decimal years: the one parser, for arguments and for records."""

import re
from collections.abc import Iterable
from datetime import date
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pandas_demog.core.columns import to_numbers
from pandas_demog.core.types import Bools, Floats

YEAR_FIRST = "Write it year first, like '1970-09-01'."
_TIME = r"(?:[ T].*)?"  # a date is the local day, whatever the hour and offset
_DECIMAL = re.compile(r"-?\d+(?:[.,]\d+)?")
_YEAR_FIRST = re.compile(rf"(\d{{4}})[-/.](\d\d?)(?:[-/.](\d\d?){_TIME})?")
_YEAR_LAST = re.compile(rf"(\d\d?)[-/.](\d\d?)[-/.](\d\d|\d{{4}}){_TIME}")
_MONTH = re.compile(r"(\d\d?)[-/](\d{4})")
_HOUR = re.compile(r"\d:\d\d|\d ?[ap]m\b", re.IGNORECASE)
_NO_MONTH = re.compile(
    r"(?<![a-z])(?!jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|(?:st|nd|rd|th)\b)[a-z]+",
    re.IGNORECASE,
)
_Parts = tuple[float, float, float, bool]  # year, month, day, and whether in doubt
_UNREAD: _Parts = (np.nan, np.nan, np.nan, False)


class ParsedDates(NamedTuple):
    #: Missing where unreadable. A month stands for its first day.
    years: Floats
    #: Where the order of day and month, or the century, was assumed.
    doubtful: Bools
    #: The month that it falls in, as year * 12 + month - 1.
    months: Floats
    #: Where only the month is known.
    monthly: Bools


class DayOrder(NamedTuple):
    """Whether some date of a column can only be read day first, and some only month first."""

    day_first: bool
    month_first: bool


def day_order(dates: Iterable[object]) -> DayOrder:
    matches = (_YEAR_LAST.fullmatch(str(one).strip()) for one in dates)
    pairs = [found.groups()[:2] for found in matches if found]
    return DayOrder(*(any(int(pair[i]) > 12 for pair in pairs) for i in (0, 1)))


def coarser_than_months(dates: "pd.Series[Any]") -> bool:
    """Whether a column's type says that only years, or quarters, are known."""
    return bool(re.match(r"period\[\d*[AYQ]", str(dates.dtype)))


def read_dates(dates: "pd.Series[Any]", order: DayOrder | None = None) -> ParsedDates:
    """Read a column. Numbers are decimal years already; the order of day and month is the column's.

    For a part of a column, `order` is that of the whole.
    """
    if dates.dtype.kind in "fiub":
        years, never = to_numbers(dates), np.zeros(len(dates), bool)
        return ParsedDates(years, never, np.floor(12 * years + 1e-6), never)
    if "pandas.period" in str(dates.dtype):  # as Arrow holds periods
        dates = dates.array.__arrow_array__().to_pandas()
    codes, distinct = pd.factorize(dates, use_na_sentinel=False)
    if isinstance(distinct, pd.DatetimeIndex):
        parts = [part.to_numpy(float) for part in (distinct.year, distinct.month, distinct.day)]
        year, month, day, doubtful = *parts, np.zeros(len(distinct))
    else:
        texts = [str(one).strip() for one in distinct]
        day_first, month_first = order or day_order(texts)
        read = [_parts(text, day_first, month_first) for text in texts]
        year, month, day, doubtful = np.array(read, float).reshape(-1, 4).T
    years = np.where(np.isnan(month), year, _decimal(year, month, np.nan_to_num(day, nan=1)))
    months = np.where(np.isnan(month + years), np.floor(12 * years + 1e-6), 12 * year + month - 1)
    monthly = np.isnan(day) & ~np.isnan(month + years)
    return ParsedDates(years[codes], (doubtful > 0)[codes], months[codes], monthly[codes])


def on_the_first(dates: ParsedDates) -> bool:
    """Whether all are the first day of a month, and not all of January."""
    year, month = np.divmod(dates.months, 12)
    return bool(
        month.any() and (_decimal(year, month + 1, np.ones(len(year))) == dates.years).all()
    )


def _parts(text: str, day_first: bool, month_first: bool) -> _Parts:
    if _DECIMAL.fullmatch(text):
        return float(text.replace(",", ".")), np.nan, np.nan, False
    if found := _YEAR_FIRST.fullmatch(text):
        return int(found[1]), int(found[2]), float(found[3] or "nan"), False
    if found := _MONTH.fullmatch(text):
        return int(found[2]), int(found[1]), np.nan, False
    if found := _YEAR_LAST.fullmatch(text):
        first, second, year = map(int, found.groups())
        month, day = (second, first) if first > 12 or day_first > month_first else (first, second)
        either = day_first == month_first and day != month and day <= 12
        return _in_the_past(year), month, day, either or year < 100
    return _from_words(text) if re.search(r"\d", text) and re.search("[a-zA-Z]", text) else _UNREAD


def _from_words(text: str) -> _Parts:
    if hour := _HOUR.search(text):  # a time zone does not matter, and pandas would warn of it
        text = text[: hour.end()] + _NO_MONTH.sub("", text[hour.end() :])
    try:
        day = pd.Timestamp(text)
    except (ValueError, OverflowError):
        return _UNREAD
    short = not re.search(r"\d{4}", text)
    known = len(re.findall(r"\d+", text)) > 1
    year = _in_the_past(day.year % 100) if short else day.year
    return (year, day.month, day.day if known else np.nan, short) if day.year > 100 else _UNREAD


def _in_the_past(year: int) -> int:
    """A year of two digits is the latest such that has begun."""
    return year if year >= 100 else date.today().year - (date.today().year - year) % 100


def _decimal(year: Floats, month: Floats, day: Floats) -> Floats:
    lengths = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
    index = np.clip(np.nan_to_num(month), 1, 12).astype(int) - 1
    leap = (year % 4 == 0) & ((year % 100 != 0) | (year % 400 == 0)) & (month == 2)
    real = (month == index + 1) & (day >= 1) & (day <= lengths[index] + leap)
    # 29 February shares a day with the 28th, so that birthdays are whole years apart.
    before = (np.cumsum(lengths) - lengths)[index] + np.minimum(day, lengths[index] + 0.5) - 1
    return np.where(real, year + before / 365, np.nan)
