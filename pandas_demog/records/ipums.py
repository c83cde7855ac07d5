"""IPUMS International's variables and codes, as the columns that `tabulate` reads.

The codes are those of IPUMS's setup file for a Lesotho extract, and of the codebook in the
R package ipumsr. A code that neither of them lists is refused.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.columns import to_numbers
from pandas_demog.core.dates import YEAR_FIRST, read_dates
from pandas_demog.core.faults import Fault
from pandas_demog.core.messages import refusal
from pandas_demog.core.options import choose
from pandas_demog.core.types import Bools, By, Errors, Floats
from pandas_demog.records.answers import is_whole
from pandas_demog.records.tally import NEARLY_ALL, Records, Share, Tally
from pandas_demog.records.totals import Totals


def _counted(numbers: range, *missing: int) -> dict[int, float]:
    return {number: number for number in numbers} | dict.fromkeys(missing, np.nan)


_ALIVE = {1: 1, 2: 0, 7: np.nan, 8: np.nan, 9: np.nan}
#: What each code means. 98 and 9998 are "unknown", and 99 and 9999 are "not in universe".
_CODES: dict[str, Mapping[int, float]] = {
    "AGE": _counted(range(101), 999),
    "SEX": {1: 1, 2: 0, 9: np.nan},
    "CHBORN": _counted(range(31), 98, 99),
    "CHSURV": _counted(range(31), 98, 99),
    "CHDEAD": _counted(range(21), 98, 99),
    "MORTMOT": _ALIVE,
    "MORTFAT": _ALIVE,
    "STEPMOM": _counted(range(7)),
    "LASTBYR": _counted(range(1800, 2200), 9998, 9999),
    "LASTBMO": _counted(range(1, 13), 98, 99),
}
_NAMES = {
    "AGE": "age",
    "SEX": "sex",
    "CHBORN": "children_born",
    "CHSURV": "children_surviving",
    "CHDEAD": "children_dead",
    "MORTMOT": "mother_alive",
    "MORTFAT": "father_alive",
}
_UNDIVIDED = Share(
    Fault(
        "ambiguous_input",
        "the weights are whole numbers of 500 or more, as if their two implied decimals were not applied",
        "If you read a fixed-width file without its codebook, divide the weights by 100.",
    ),
    NEARLY_ALL,
)
_LATE = Share(
    Fault(
        "implausible_input",
        "the year's births stop over a month before date=, so fertility will be too low",
        "Give the census's own reference date.",
    ),
    NEARLY_ALL,
    fewest=100,
)


_YEARS_LATE = Share(
    Fault(
        "implausible_input",
        "the last births stop in a year before that of date=, so fertility will be too low",
        "Give the census's own reference date.",
    ),
    NEARLY_ALL,
    fewest=100,
)


def from_ipums(
    frame: pd.DataFrame, date: Any = None, *, by: By = None, errors: Errors = "raise"
) -> pd.DataFrame:
    """Convert the variables and codes of IPUMS International into those that `tabulate` reads.

    The variables may be named in upper or lower case, and must hold numeric codes, not labels.

    Parameters
    ----------
    date : float, str or Timestamp, optional
        The census's reference date, or the name of a column that holds it. With it, ``LASTBYR``
        and ``LASTBMO`` give the ``births`` of the year before.
    by : str or list of str, optional
        The populations, such as countries, that are checked separately and named in messages.
    errors : {"raise", "coerce"}
        A code whose meaning is not known is refused. With "coerce" it becomes missing, with a warning.

    Returns
    -------
    pandas.DataFrame
        The same rows. ``AGE``, ``SEX``, ``CHBORN``, ``CHSURV``, ``CHDEAD``, ``MORTMOT`` and ``MORTFAT``
        become ``age``, ``sex``, ``children_born``, ``children_surviving``, ``children_dead``,
        ``mother_alive`` and ``father_alive``. "Unknown" and "not in universe" become missing.
        ``PERWT``, or else ``HHWT``, becomes ``weight``. With ``MOMLOC``, the result has the
        ``household``, ``line`` and ``mother_line`` that `match_children` reads. Other columns stay.

    Notes
    -----
    If the month or year of a birth is only partly within the last twelve months, the birth counts
    as that fraction of a birth. The date of the last birth counts twins as one birth. ``BIRTHSLYR``
    is not read, because no source of this library gives its codes.

    Examples
    --------
    >>> raw = pd.DataFrame({"AGE": [24, 999], "SEX": [2, 1], "CHBORN": [3, 99], "MORTMOT": [2, 1]})
    >>> raw.demog.from_ipums()
        age     sex  children_born  mother_alive
    0  24.0  female            3.0           0.0
    1   NaN    male            NaN           1.0
    """
    people, tally = translate(frame, date, by, errors)
    Totals(tally, "from_ipums", errors).finish()
    return people


def translate(frame: pd.DataFrame, date: Any, by: By, errors: Errors) -> tuple[pd.DataFrame, Tally]:
    """The records in our columns, and their faults, which are yet to be told."""
    extract = _Extract(frame, by, errors)
    new = {name: extract.read(variable) for variable, name in _NAMES.items() if variable in extract}
    replaced = [variable for variable in _NAMES if variable in extract]
    women = np.ones(len(frame), bool)
    if "sex" in new:
        women &= new["sex"] == 0
        codes = np.nan_to_num(new["sex"], nan=-1).astype(np.int8)
        new["sex"] = pd.Categorical.from_codes(codes, pd.Index(["female", "male"]))
    if "age" in new:
        women &= (new["age"] >= 15) & (new["age"] < 50)
    extract.warn_if_not_asked("CHBORN", 99, women)
    if weight := next((name for name in ("PERWT", "HHWT") if name in extract), None):
        new["weight"] = weights = extract.numbers(weight)
        extract.records.judge(_UNDIVIDED, (weights >= 500) & (np.floor(weights) == weights))
        replaced.append(weight)
    if date is not None:
        new["births"] = _births(extract, date, women, new.get("children_born"))
    if "MOMLOC" in extract:
        new |= _mothers(extract)
    gone = [extract.names[variable] for variable in replaced]
    if taken := [name for name in new if name in frame.columns and name not in gone]:
        remedy = "Rename or drop it, so that it is not overwritten."
        raise refusal("from_ipums", "bad_keys", "to make its own columns", remedy, repr(taken[0]))
    people = frame.drop(columns=gone)
    for name, values in new.items():
        people[name] = pd.Series(values, frame.index, copy=False).array
    return people, extract.records.tally({})


class _Extract:
    """The variables of a frame, by their names in capitals."""

    def __init__(self, frame: pd.DataFrame, by: By, errors: Errors) -> None:
        self.records = Records(frame, "from_ipums", [], by, weights=False)
        self.coerce = choose("errors", errors, ("raise", "coerce")) == "coerce"
        lower_first = sorted(frame.columns, key=lambda name: str(name).isupper())
        self.names = {str(name).upper(): name for name in lower_first}
        self.require("AGE")

    def __contains__(self, variable: str) -> bool:
        return variable in self.names

    def require(self, variable: str, reason: str = "") -> None:
        if variable not in self:
            rule, remedy = f"the variable {variable}{reason}", "Add it to the extract."
            if variable == "LASTBYR":
                remedy += " Or leave date= out, and make 'births' from your own codebook."
            raise refusal("from_ipums", "missing_column", rule, remedy)

    def column(self, variable: str) -> "pd.Series[Any]":
        return self.records.frame[self.names[variable]]

    def numbers(self, variable: str) -> Floats:
        return to_numbers(self.column(variable))

    def read(self, variable: str) -> Any:
        """What the codes mean, in single precision, which holds them exactly in half the memory."""
        column, codes = self.column(variable), _CODES[variable]
        beyond = max(codes) + 1
        meaning = np.full(beyond + 1, np.inf, np.float32)
        meaning[list(codes)] = list(codes.values())
        if is_whole(column) and column.dtype.kind != "b" and column.min() >= 0:
            values = meaning.take(column.to_numpy(), mode="clip")
        else:
            numbers = to_numbers(column)
            listed = (numbers >= 0) & (numbers < beyond) & (np.floor(numbers) == numbers)
            values = meaning[np.where(listed, numbers, beyond).astype(np.intp)]
            values[column.isna().to_numpy()] = np.nan
        if (unknown := np.isinf(values)).any():
            self._tell_of_codes(variable, unknown)
            values[unknown] = np.nan
        return values

    def _tell_of_codes(self, variable: str, unknown: Bools) -> None:
        name = self.names[variable]
        remedy = (
            "Look it up in the extract's codebook, and replace it. "
            "Read codes and not their labels, as with pd.read_stata(..., convert_categoricals=False)."
        )
        if self.coerce:
            rule = f"have a code in {variable} that is not known, which became missing"
            self.records.warn(unknown, "dropped_rows", rule, remedy, column=name)
        else:
            self.records.refuse(unknown, f"codes of {variable} that it knows", remedy, column=name)

    def warn_if_not_asked(self, variable: str, code: int, women: Bools) -> None:
        """Some censuses ask only the married, or only mothers."""
        if variable in self:
            self.records.warn(
                women & (self.numbers(variable) == code),
                "ambiguous_input",
                f"are women aged 15-49 who were not asked {variable}, so their answer is missing",
                "Leaving them out makes fertility too high. If the codebook shows that they are "
                "childless, or had no birth, fill in 0.",
                column=self.names[variable],
            )


def _census_month(extract: _Extract, date: Any) -> Floats:
    """The date in months since the year 0, for each record or for all."""
    if isinstance(date, str) and date in extract.records.frame.columns:
        years = extract.records.dates(date).years
    else:
        years, doubtful = read_dates(pd.Series([date]))[:2]
        if not 1700 <= years[0] <= 2300 or doubtful[0]:
            rule = "date= as one date, or as the name of a column"
            raise refusal("from_ipums", "bad_argument", rule, YEAR_FIRST, repr(date))
    if "YEAR" in extract:
        extract.records.refuse(
            np.abs(extract.numbers("YEAR") + 0.5 - years) > 1,
            "date= to agree with YEAR",
            "For several censuses, give the name of a column with each one's date.",
            column=extract.names["YEAR"],
        )
    months = 12 * years
    # Months differ in length, so the first of a month is only nearly a twelfth of a year.
    return np.where(np.abs(months - months.round()) < 0.07, months.round(), months)


def _births(extract: _Extract, date: Any, women: Bools, born: Floats | None) -> Any:
    """The chance that each woman's last birth was in the twelve months before the census."""
    extract.require("LASTBYR", " for date=")
    census, year = _census_month(extract, date), extract.read("LASTBYR")
    month = extract.read("LASTBMO") if "LASTBMO" in extract else np.full_like(year, np.nan)
    # Early in a year, too few births are that year's to go by.
    last_year = (census - 3) // 12
    lately = year > last_year - 10
    births = year * 0  # which leaves an unknown year unknown
    rows = np.flatnonzero(year >= census // 12 - 1)
    dated, census = ~np.isnan(month[rows]), np.broadcast_to(census, len(year))[rows]
    # When the birth can have been, in months before the census.
    earliest = census - 12 * year[rows] - np.where(dated, month[rows] - 1, 0)
    latest = np.maximum(earliest - np.where(dated, 1, 12), 0)
    later, recent, early = np.zeros((3, len(year)), bool)
    later[rows] = earliest <= 0
    births[rows] = np.divide(
        12 - latest, earliest - latest, np.zeros(len(rows)), where=earliest > 0
    ).clip(0, 1)
    extract.records.warn(
        later,
        "implausible_input",
        "have a last birth after date=, which was not counted",
        "If they are more than a few, the date is too early, and fertility will be too low.",
        column=extract.names["LASTBYR"],
    )
    recent[rows] = dated & (latest < 12)
    early[rows] = recent[rows] & (latest >= 1)
    extract.records.judge(_LATE, early, recent)
    extract.records.judge(_YEARS_LATE, (year < last_year) & lately, lately)
    extract.warn_if_not_asked("LASTBYR", 9999, women if born is None else women & (born > 0))
    if born is not None:
        births[(born == 0) & np.isnan(births)] = 0
    return births


def _mothers(extract: _Extract) -> dict[str, Any]:
    for variable in ("SERIAL", "PERNUM"):
        extract.require(variable, " beside MOMLOC")
    mother = extract.numbers("MOMLOC")
    if "STEPMOM" in extract:
        mother = np.where(extract.read("STEPMOM") > 0, 0, mother)
    household, line = (extract.column(variable).array for variable in ("SERIAL", "PERNUM"))
    return {"household": household, "line": line, "mother_line": mother}
