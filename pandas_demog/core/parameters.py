"""Arguments that may differ between populations, or between ages."""

from collections.abc import Sequence
from numbers import Real
from typing import Any, cast

import numpy as np
import pandas as pd

from pandas_demog.core.ages import group_name
from pandas_demog.core.block import Block
from pandas_demog.core.errors import TabulationError, choose
from pandas_demog.core.keys import Field, has, read_keys, run_starts
from pandas_demog.core.report import Issue
from pandas_demog.core.source import Column, Spec, to_numbers
from pandas_demog.core.table import Table, Trait
from pandas_demog.core.types import ByAge, Date, Floats, Ints, Parameter
from pandas_demog.core.vocabulary import SEXES, read_sexes

POSITIVE = Column(low=1e-9, remedy="Give a number above 0.")
PROPORTION = Column(0, 1, remedy="If these are percentages, divide them by 100.")
GROWTH_RATE = Column(-0.2, 0.2, remedy="Give it per person and year: 0.027, not 2.7.")
SURVIVAL = Column(0.3, 0.9999, remedy="Give survival on a radix of 1, like 0.93.")
INTERVAL = Column(0.5, 30, remedy="Give the years between the censuses.")
OLD_AGE = Column(20, 125, remedy="Give it in years.")
ADULT_AGE = Column(10, 60, remedy="Give it in years.")


def per_population(table: Table, name: str, remedy: str) -> tuple[Ints, pd.Index]:
    """Codes and labels of a key, or of a column that is constant within each population."""
    if name in table.keys.names:
        position = table.keys.names.index(name)
        return table.keys.codes[position], table.keys.levels[position]
    field = Field(table.frame, name)
    starts = run_starts([field], len(table.frame))
    codes, labels = field.encode(starts)
    own = np.zeros(table.keys.count, np.intp)
    if len(labels) == 1:
        return own, labels
    if starts is not None:
        codes = codes.repeat(np.diff(starts, append=len(table.frame)))
    population, stated = table.runs.by_row(), labels.notna()[codes]
    own[population] = codes
    own[population[stated]] = codes[stated]
    odd = stated & (codes != own[population])
    if odd.any():
        mixed, row = np.zeros(table.keys.count, bool), odd.argmax()
        mixed[population[odd]] = True
        found = " and ".join(map(repr, labels[[codes[row], own[population[row]]]].tolist()))
        table.refuse(mixed, f"one {name!r} in each population", remedy, found)
    return own, labels


def add_sex(table: Table, sex: str | None = None, shown: bool = False, remedy: str = "") -> None:
    """Give blocks their `sex`. The result holds it if it was stated anywhere, or if `shown`."""
    if sex is not None:
        choose("sex", sex, SEXES)
    if not has(table.frame, "sex"):
        set_sex(table, sex or "both", shown or sex is not None)
        return
    codes, labels = per_population(table, "sex", remedy or "Add 'sex' to by=.")
    sexes = read_sexes(labels, sex)
    found = np.array([repr(label) for label in labels.tolist()], object)[codes]
    # One strange code, such as 0 beside 1, puts the meaning of the others in doubt too.
    unread = np.full(table.keys.count, None in sexes)
    strange = [label for label, read in zip(labels.tolist(), sexes, strict=True) if read is None]
    advice = f"Write 'female', 'male' or 'both' in place of {strange[:6]}."
    table.refuse(unread, "sexes that it can read", advice, found)
    sexes = [sex or "both" if read in (None, "unknown") else read for read in sexes]
    if sex is not None:
        other = np.array([read != sex for read in sexes])[codes]
        advice = remedy or "Leave sex= out, or select the rows of that sex."
        table.refuse(other, f"the frame to agree with sex={sex!r}", advice, found)
    table.traits["sex"] = Trait(codes, sexes, shown=True)


def set_sex(table: Table, sex: str, shown: bool = False) -> None:
    """Give every block the same `sex`, whatever the frame says."""
    table.traits["sex"] = Trait(np.zeros(table.keys.count, np.intp), [sex], shown)


def carry(table: Table, *names: str) -> None:
    """Pass text columns that describe a whole population on to the result, where present."""
    for name in names:
        if name in table.frame.columns and name not in table.keys.names:
            codes, labels = per_population(table, name, f"Add {name!r} to by=.")
            table.traits[name] = Trait(codes, labels.tolist(), shown=True)


def _own_column(table: Table, name: str, value: Any) -> Any:
    """For a Series on the frame's own row numbers, like ``df["x"]``, a column name that holds it."""
    if (
        isinstance(value, pd.Series)
        and None in value.index.names
        and value.name is not None
        and value.index.equals(table.frame.index)
    ):
        table.frame = table.frame.assign(**{f"{name}=": value.array})
        return f"{name}="
    return value


def _values(table: Table, name: str, value: Any) -> "pd.Series[Any]":
    """A column or a Series by keys, as one value for each population."""
    if isinstance(value, pd.DataFrame) and value.select_dtypes("number").shape[1] == 1:
        value = value.select_dtypes("number").iloc[:, 0]  # as smam() and the like return it
    value = _own_column(table, name, value)
    if isinstance(value, str):
        if not has(table.frame, value):
            raise TabulationError(
                f"{table.method}() found no column {value!r} for {name}=. "
                f"The frame has {list(table.frame.columns)}."
            )
        codes, labels = per_population(table, value, f"Give {name}= one value for each.")
        return pd.Series(labels.take(codes))
    if not isinstance(value, pd.Series):
        raise TypeError(
            f"{name}= takes a number, a column name or a Series indexed by keys, not {type(value).__name__}."
        )
    row_numbers = value.index.dtype.kind in "iu" and len(value) != table.keys.count
    if value.index.names == [None] and len(table.keys.names) == 1 and not row_numbers:
        value = value.rename_axis(table.keys.names)
    if "respondent_sex" in table.keys.names and "sex" in value.index.names:
        value = value.rename_axis(index={"sex": "respondent_sex"})
    if None in value.index.names and len(value) > 1:
        raise TabulationError(
            f"{table.method}() needs the index of {name}= named after some of the keys "
            f"{table.keys.names}. Name it with .rename_axis(...)."
        )
    names = [level for level in value.index.names if level not in (None, table.axis)]
    keys, runs = read_keys(value.to_frame("value"), names)
    population, codes = runs.by_row(), pd.factorize(value)[0]
    row = np.zeros(keys.count, np.intp)
    row[population] = np.arange(len(value))
    if (codes != codes[row][population]).any():
        raise TabulationError(f"{table.method}() needs one value of {name}= for each population.")
    partner = table.match(keys, name)
    remedy = "Add it there, or check that the keys are spelt and typed alike in both."
    table.refuse(partner < 0, f"a value of {name}= for every population", remedy, "none")
    return cast("pd.Series[Any]", value.iloc[row[partner]])


def add_option(table: Table, name: str, value: "Parameter | None", limits: Column) -> None:
    """As `add_parameter`, unless the value is None."""
    if value is not None:
        add_parameter(table, name, value, limits)


def add_parameter(table: Table, name: str, value: Parameter, limits: Column) -> None:
    """Give blocks ``block[name]``, with one value for each population."""
    if isinstance(value, Real):
        numbers = np.full(table.keys.count, float(value))
    else:
        numbers = to_numbers(_values(table, name, value))
    fine = (numbers >= limits.low) & (numbers <= limits.high) & np.isfinite(numbers)
    bounds = "above 0" if limits is POSITIVE else limits.bounds
    table.refuse(~fine & ~table.report.failed, f"{name}= {bounds}", limits.remedy, numbers)
    table.parameters[name] = numbers


def rule_or_parameter(
    table: Table, name: str, value: Parameter, rules: Sequence[str], limits: Column
) -> str:
    """One of `rules`; or else "given", with the value added as a parameter."""
    if isinstance(value, str) and (value in rules or value not in table.frame.columns):
        return choose(name, value, rules)
    add_parameter(table, name, value, limits)
    return "given"


def add_mean_age(table: Table, name: str, value: Parameter, usual: tuple[int, int]) -> None:
    """As `add_parameter`, for a regression's mean age of parents, with a warning if not `usual`."""
    add_parameter(table, name, value, ADULT_AGE)
    ages, (low, high) = table.parameters[name], usual
    odd = np.flatnonzero((ages < low) | (ages > high))
    doubt = f"{name}= is outside the usual {low} to {high}"
    table.report.add(
        Issue("warning", doubt, "The regression is extrapolated."), odd, None, ages[odd]
    )


def decimal_years(dates: "pd.Series[Any]", text_format: str = "mixed") -> Floats:
    """Dates as decimal years. Numbers are taken to be such already; the unreadable is missing."""
    years = to_numbers(dates).copy()
    rest = np.isnan(years) & dates.notna().to_numpy()
    if rest.any():
        codes, distinct = pd.factorize(dates[rest])
        days = pd.DatetimeIndex(
            pd.to_datetime(
                distinct,
                errors="coerce",
                format=text_format,
                utc=text_format == "ISO8601" and distinct.dtype.kind != "M",
            )
        )
        day = days.day_of_year.to_numpy(float) - 1
        # 29 February shares a day with the 28th, so that birthdays are whole years apart.
        day -= days.is_leap_year * np.clip((day - 58) / 2, 0, 1)
        years[rest] = (days.year.to_numpy(float) + day / 365)[codes]
    return years


def add_date(table: Table, name: str, value: "Date | None") -> None:
    """As `add_parameter`, for a date, which blocks get in decimal years."""
    if value is None:
        return
    if isinstance(value, pd.Series) or (isinstance(value, str) and has(table.frame, value)):
        dates = _values(table, name, value)
    else:
        dates = pd.Series([value])
    years = np.broadcast_to(decimal_years(dates), table.keys.count)
    found = np.broadcast_to(dates.to_numpy(object), table.keys.count)
    remedy = "Give a decimal year like 1972.5, a date like '1972-07-09', or a column's name."
    unread = ~((years >= 1000) & (years <= 3000)) & ~table.report.failed
    table.refuse(unread, f"a date for {name}=", remedy, found)
    table.parameters[name] = years


def shared_keys(table: Table, other: pd.DataFrame) -> list[str]:
    """The table's keys that another frame holds as columns."""
    if not isinstance(other, pd.DataFrame):
        raise TypeError(
            f"{table.method}() needs a DataFrame to compare with, not {type(other).__name__}."
        )
    return [name for name in table.keys.names if name in other.columns]


def keys_with_sex(table: Table, other: pd.DataFrame) -> list[str]:
    """As `shared_keys`, for a frame that must not be of another sex than the table's."""
    by = shared_keys(table, other)
    if (
        "sex" in other.columns
        and "sex" not in by
        and (table.states_sex or other["sex"].nunique() > 1)
    ):
        by.append("sex")
    return by


def join_by_age(
    table: Table,
    name: str,
    values: "pd.Series[Any] | pd.DataFrame",
    limits: Column,
    open_ended: bool = True,
) -> list[Any]:
    """Join a Series or DataFrame indexed by age (and keys), and return its value columns."""
    frame = values.to_frame(name) if isinstance(values, pd.Series) else values
    if not has(frame, table.axis) and frame.index.names == [None]:
        if frame.index.equals(pd.RangeIndex(len(frame))):
            raise TabulationError(
                f"{table.method}() needs {name}= indexed by age, but its index only numbers the "
                f"rows. Use .set_index('age'); if those are the ages, .rename_axis('age')."
            )
        frame = frame.rename_axis(table.axis)
    by = keys_with_sex(table, frame)
    names = [column for column in frame.columns if column not in (*by, table.axis, "width", "sex")]
    spec = Spec(dict.fromkeys(names, limits), open_ended=open_ended, axis=table.axis)
    table.join(name, Table(frame, spec, table.method, by, table.report.errors))
    return names


class AgeValues:
    """An argument with a value for each age group, in any of the forms of `ByAge`."""

    def __init__(self, table: Table, name: str, value: ByAge, limits: Column) -> None:
        self._name, self._limits = name, limits
        value = _own_column(table, name, value)
        self._is_column = isinstance(value, str)
        self._sequence: Floats | None = None
        if isinstance(value, str):
            if value not in table.frame.columns:
                raise TabulationError(
                    f"{table.method}() found no column {value!r} for {name}=. "
                    f"The frame has {list(table.frame.columns)}."
                )
            self._name = value
            table.add_column(value, limits)
        elif isinstance(value, pd.Series) and not set(value.index.names) <= set(table.keys.names):
            join_by_age(table, name, value, limits)
        elif isinstance(value, pd.Series | Real):
            add_parameter(table, name, value, limits)
        elif isinstance(value, Sequence | np.ndarray) and np.ndim(value) == 1:
            self._sequence = np.asarray(value, dtype=float)
        else:
            raise TypeError(f"{name}= takes a number, a sequence, a column name or a Series.")

    def __call__(self, block: Block, wider: bool = True) -> Floats:
        """The values for a block. With `wider`, one value may serve several age groups."""
        name, values, limits = self._name, self._sequence, self._limits
        if values is None:
            if self._is_column:
                values = block.columns[name]
            elif name in block.parameters:
                values = block.parameters[name]
            else:
                values = on_ages(block, name, [name], wider)[:, 0]
        else:
            if len(values) != len(block.age):
                rule = f"one value of {name}= for each of the {len(block.age)} age groups"
                block.stop(rule, "Or give a Series indexed by age.", found=len(values))
            bad = ~((values >= limits.low) & (values <= limits.high))
            bad &= ~(limits.nullable & np.isnan(values))
            bad[-1] &= not (limits.nullable_last and np.isnan(values[-1]))
            block.refuse(bad, f"{name}= {limits.bounds}", limits.remedy, values)
        return np.broadcast_to(values, (len(block), len(block.age)))


def on_ages(block: Block, name: str, columns: list[Any], wider: bool = True) -> Floats:
    """Columns of a joined frame on the block's ages, as (populations, columns, ages)."""
    other = block.other(name)
    group = np.searchsorted(other.age, block.age, side="right") - 1
    fits = (group >= 0) & (block.age + block.width <= (other.age + other.width)[group])
    if not wider:
        fits &= other.age[group] == block.age
    if not fits.all():
        age, width = block.age[~fits][0], block.width[~fits][0]
        rule = f"{name}= on the frame's age groups{', or wider ones' * wider}"
        remedy = "Cover every age, and regroup whichever of the two is finer."
        block.stop(rule, remedy, age, f"no value for {group_name(age, width)}")
    return np.stack([other[column][:, group] for column in columns], axis=1)
