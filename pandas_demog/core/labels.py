"""What one age label says by itself. `ages` reads a whole column of them."""

import re
from datetime import date, timedelta
from functools import cache, lru_cache
from math import floor, inf
from numbers import Real
from typing import Literal, NamedTuple

import pandas as pd

from pandas_demog.core.vocabulary import fold, phrases, words

OLDEST = 150
_UNKNOWN_CODE = 999
#: In hours.
DAY, MONTH, YEAR = 24, 730, 8760
_HOURS = {"hours": 1, "days": DAY, "weeks": 7 * DAY, "months": MONTH, "years": YEAR}

Form = Literal[
    "bound",  # 5: a start, with the end left to the column
    "range",  # 5-9: completed years, or exact ages if the column says so
    "exact",  # [5, 10), under 1, 80+
    "right_closed",  # (4, 9]
    "over",  # over 60: from 60 or 61, whichever joins the group before
    "rest",  # an open group that does not say where it starts
    "part",  # of which 0-14: already counted in another row
    "infant",  # 7-27 days: a part of age 0
    "date",  # a range that a spreadsheet took for a date
    "total",
    "unknown",
    "unreadable",
]


class AgeLabel(NamedTuple):
    form: Form
    start: float = 0
    end: float = inf
    #: The ranges that a date may have been; or the hours of life, from and to, of a part of age 0.
    readings: tuple[tuple[int, int], ...] = ()


UNREADABLE = AgeLabel("unreadable")
_NUMBER = r"-?(?:\d{1,9}(?:\.\d+)?|inf)"
_INTERVAL = re.compile(rf"([\[(])\s*({_NUMBER})\s*[,;]\s*({_NUMBER})\s*([\])\[])")
#: A label after the number that sorts it, as in "02_1 a 9" or "2) 1-9".
_NUMBERED = re.compile(r"\d{1,3}(?:[_)] ?|\. )(.+)")
_SYMBOLS = {"<": "under", ">": "over", "+": "ge", "&": "ge", ">=": "ge", "≥": "ge"}
_SYMBOLS |= {"<=": "le", "≤": "le", "-": "to", "~": "to", "〜": "to"}
_MEANINGS = ["filler", "to", "under", "over", "at_least", "at_most", "months", "one", "of_which"]
_MEANINGS += [f"month_{month}" for month in range(1, 13)]
_FIRST_WORD = re.compile("[A-Za-z]+")


@lru_cache(maxsize=4096, typed=True)
def read_label(label: object) -> AgeLabel:
    """Read a number, an interval, a date or text as an age group."""
    if pd.isna(label):
        return AgeLabel("unknown")
    if isinstance(label, bool):
        return UNREADABLE
    if isinstance(label, date):
        return _from_date(label)
    read = _from_number(float(label)) if isinstance(label, Real) else _from_text(fold(label))
    if read.form == "right_closed":
        return read if -1 <= read.start <= OLDEST and read.start < read.end else UNREADABLE
    ends = [read.start] if read.end == inf else [read.start, read.end]
    whole = all(0 <= age <= OLDEST + 1 and age == floor(age) for age in ends)
    ordered = read.start < read.end or (read.form == "range" and read.start == read.end)
    return read if whole and ordered and read.start <= OLDEST else UNREADABLE


def is_unreadable(label: object) -> bool:
    """As `read_label` would find, but quick on the names that a wrong column holds."""
    first = isinstance(label, str) and label.isascii() and _FIRST_WORD.match(label)
    if first and first[0].lower() not in _known_words():
        return True
    return read_label(label).form == "unreadable"


@cache
def _known_words() -> frozenset[str]:
    known = re.findall(
        "[a-z]+", " ".join(phrases(*_MEANINGS, *_HOURS, "unknown", "total", "open", "infant"))
    )
    return frozenset([*known, "agelt", "agege", "alter", "inf"])


def _from_number(number: float) -> AgeLabel:
    if number == _UNKNOWN_CODE:
        return AgeLabel("unknown")
    if 30_000 < number < 60_000:  # a spreadsheet's serial number for a day of 1982-2064
        return _from_date(date(1899, 12, 30) + timedelta(days=int(number)))
    return AgeLabel("bound", number)


def _from_date(day: date) -> AgeLabel:
    readings = [(min(day.day, day.month), max(day.day, day.month))]
    if day.day == 1 and day.month < day.year % 100:
        readings.append((day.month, day.year % 100))
    return AgeLabel("date", readings=tuple(readings))


def _from_text(text: str) -> AgeLabel:
    if len(text) > 80:
        return UNREADABLE
    text = re.sub(r" (\([a-z]\)|[a-z]/)$", "", text)  # a footnote's letter
    if numbered := _NUMBERED.fullmatch(text):
        label = _from_text(numbered[1])
        # In "5_9" the first number is an age.
        if label.form in (
            "range",
            "exact",
            "infant",
            "over",
            "total",
            "unknown",
        ) or label == AgeLabel("bound"):
            return label
    if text.endswith(("<", "≤", "<=")):  # "80≤" is read both ways
        return UNREADABLE
    if re.fullmatch(_NUMBER, text):
        return _from_number(float(text))
    if interval := _INTERVAL.fullmatch(text):
        return _from_interval(*interval.groups())
    if re.fullmatch(r"\d{4}-\d\d-\d\d([ t]00:00:00)?", text):
        try:
            return _from_date(date.fromisoformat(text[:10]))
        except ValueError:
            return UNREADABLE
    phrase = words(text)
    if not text or phrase in phrases("unknown"):
        return AgeLabel("unknown")
    if phrase in phrases("total"):
        return AgeLabel("total")
    if phrase in phrases("open"):
        return AgeLabel("rest")
    if phrase in phrases("infant"):
        return AgeLabel("exact", 0, 1)
    # The hyphen of "1-Jährige" opens no range, and "Alter" is "älter" only after the number.
    text = re.sub(r"(?<=\d)-(?=jahrig)|^alter\b", " ", text)
    tokens = re.findall(r"\d+(?:\.\d+)?|[^\W\d_]+|[<>]=?|[^\w\s.'’()]", text)
    return _within_first_year(tokens) or _from_tokens(tokens)


def _within_first_year(tokens: list[str]) -> AgeLabel | None:
    """Read hours, days, weeks or months, if they end by the first birthday."""
    units: list[int] = []  # of each number: the first that is named after it
    plain: list[str] = []
    count = 0
    for token in tokens:
        if unit := next((n for name, n in _HOURS.items() if token in phrases(name)), None):
            units += [unit] * (count - len(units))
        else:
            count += token[0].isdecimal() or token in phrases("one")
            plain.append(token)
    if not units or len(units) != count or units[0] == YEAR or plain[-1] == "-":
        return None
    # The words are read with stand-ins, as "28 days to 11 months" has its numbers out of order.
    at = [i for i, token in enumerate(plain) if token[0].isdecimal() or token in phrases("one")]
    numbers = [float(plain[i]) if plain[i][0].isdecimal() else 1 for i in at]
    for i, stand_in in zip(at, ("1", "2"), strict=False):
        plain[i] = stand_in
    read = _from_tokens(plain)
    if read.form == "part":
        return read
    if read.form not in ("bound", "range", "exact") or any(number % 1 for number in numbers):
        return None
    if read.form == "exact" and read.end == inf:
        return None
    completed = read.form != "exact" or read.end > count
    if units[-1] == YEAR and numbers[-1] == 1 and count == 2:  # "28 days to 1 year"
        return None if completed else _infant(numbers[0] * units[0], YEAR)
    end = (numbers[-1] + completed) * units[-1]
    if (end, units[-1]) in ((52 * 7 * DAY, 7 * DAY), (366 * DAY, DAY)):
        end = YEAR
    return _infant(numbers[0] * units[0] if read.start else 0, end)


def _infant(start: float, end: float) -> AgeLabel | None:
    if not start < end <= YEAR:
        return None
    if (start, end) == (0, YEAR):
        return AgeLabel("exact", 0, 1)
    return AgeLabel("infant", 0, 1, ((int(start), int(end)),))


def _from_interval(opening: str, left: str, right: str, closing: str) -> AgeLabel:
    start, end = float(left), float(right)
    if opening == "(":
        return AgeLabel("right_closed", start, end) if closing == "]" or end == inf else UNREADABLE
    return AgeLabel("range" if closing == "]" and end < inf else "exact", start, end)


def _meaning(token: str) -> str | None:
    token = _SYMBOLS.get(token, token)
    return next((meaning for meaning in _MEANINGS if token in phrases(meaning)), None)


def _from_tokens(tokens: list[str]) -> AgeLabel:
    if tokens and tokens[0] in ("agelt", "agege"):  # WHO's codes run the words together
        tokens[0] = tokens[0][3:]
    numbers: list[float] = []
    before: set[str] = set()
    after: set[str] = set()
    for token in tokens:
        meaning = "to" if token == "/" else _meaning(token)
        if token[0].isdecimal() or meaning == "one":
            numbers.append(1 if meaning == "one" else float(token))
        elif meaning is None:
            return UNREADABLE
        elif meaning != "filler":
            (after if numbers else before).add(meaning)
    said = before | after
    if "of_which" in said:
        return AgeLabel("part")
    months = [int(meaning[6:]) for meaning in said if meaning.startswith("month_")]
    if months:
        pair = sorted([*months, *map(int, numbers)])
        return AgeLabel("date", readings=((pair[0], pair[1]),)) if len(pair) == 2 else UNREADABLE
    label = _from_words(numbers, before - {"months"}, after - {"months"})
    if "months" not in said:
        return label
    if label.form not in ("range", "exact"):
        return UNREADABLE
    return AgeLabel("exact", label.start / 12, (label.end + (label.form == "range")) / 12)


def _from_words(numbers: list[float], before: set[str], after: set[str]) -> AgeLabel:
    said = before | after
    if len(numbers) == 2 and said <= {"to"} and not before:
        return AgeLabel("range", *numbers[:2])  # type: ignore[arg-type]
    if len(numbers) == 2 and after == {"to", "under"} and not before:  # 1 to under 5
        return AgeLabel("exact", *numbers[:2])  # type: ignore[arg-type]
    if len(numbers) != 1 or ("under" in said and said & {"over", "at_least"}):
        return UNREADABLE
    [age] = numbers
    if "at_least" in said or "over" in after:
        return AgeLabel("exact", age)
    if "over" in before:
        return AgeLabel("over", age)
    if "under" in before:
        return AgeLabel("exact", 0, age)
    if "at_most" in said or "under" in after:
        return AgeLabel("exact", 0, age + 1)
    if after == {"to"}:  # "12-" is open below in the Human Fertility Database, "85-" above
        return AgeLabel("exact", 0, age + 1) if age < 20 else AgeLabel("exact", age)
    return UNREADABLE if said else AgeLabel("bound", age)
