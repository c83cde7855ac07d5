"""Arguments with one value for each population: numbers, dates, sex and other labels."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any, Protocol

import numpy as np
import pandas as pd

from pandas_demog.core.block import Block
from pandas_demog.core.columns import Limits, RawColumn, to_numbers
from pandas_demog.core.dates import YEAR_FIRST, read_dates
from pandas_demog.core.keys import has
from pandas_demog.core.options import choose
from pandas_demog.core.populations import Populations
from pandas_demog.core.types import Date, Floats, Ints, Parameter
from pandas_demog.core.vocabulary import SEXES, read_sexes, words


@dataclass(frozen=True)
class BoundArgument:
    """An argument once it is read, checked and matched to the populations."""

    #: Hands a block its part.
    give: Callable[[Block], object] = lambda block: None
    #: Populations share a block only where they have the same of these small numbers.
    classes: Ints | None = None
    #: What each class is called, if the result gets that as a column.
    shown: Sequence[Any] | None = None
    #: Columns to load and check with the frame's own.
    cells: Mapping[str, RawColumn] = field(default_factory=dict)

    def then(self, step: Callable[[Block], object]) -> "BoundArgument":
        """The same, with a further step once a block has its part."""
        return replace(self, give=lambda block: (self.give(block), step(block)))


class Argument(Protocol):
    def bind(self, name: str, populations: Populations) -> BoundArgument | None:
        """Read the value and report its faults to `populations`. Without a value, return None."""


Arguments = Mapping[str, Argument | None]


def bind_numbers(name: str, values: Floats) -> BoundArgument:
    """``block[name]``, from a row of `values` for each population."""
    return BoundArgument(lambda block: block.parameters.update({name: values[block.populations]}))


def bind_label(name: str, codes: Ints, labels: Sequence[Any], shown: bool = True) -> BoundArgument:
    """``block.labels[name]``, a label that all of a block's populations share."""
    bound = BoundArgument(classes=codes, shown=labels if shown else None)
    return bound.then(lambda b: b.labels.update({name: labels[codes[b.populations[0]]]}))


@dataclass(frozen=True)
class ComputedLabel:
    """``block.labels[name]``, from a label for each population that an earlier pass found."""

    labels: Ints

    def bind(self, name: str, populations: Populations) -> BoundArgument:
        distinct, codes = np.unique(self.labels, return_inverse=True)
        return bind_label(name, codes, distinct.tolist(), shown=False)


@dataclass(frozen=True)
class NumberArgument:
    """A number, a column name or a Series by keys, as ``block[name]`` of shape (populations, 1)."""

    value: "Parameter | None"
    limits: Limits
    #: The range of a regression's data, outside which it warns.
    usual: tuple[float, float] | None = None

    def bind(self, name: str, populations: Populations) -> BoundArgument | None:
        return bind_numbers(name, self.read(name, populations)[:, None])

    def read(self, name: str, populations: Populations) -> Floats:
        if isinstance(self.value, Real):
            values = np.full(populations.keys.count, float(self.value))
        else:
            values = to_numbers(populations.values(name, self.value))
        limits, report = self.limits, populations.report
        fine = (values >= limits.low) & (values <= limits.high) & np.isfinite(values)
        populations.refuse(
            ~fine & ~report.failed,
            f"{name}= {limits.bounds}",
            limits.remedy,
            values,
            kind="bad_argument",
        )
        if self.usual:
            odd = (values < self.usual[0]) | (values > self.usual[1])
            concern = f"{name}= is outside the usual {self.usual[0]} to {self.usual[1]}"
            populations.warn(
                odd, "extrapolation", concern, "The regression is extrapolated.", values
            )
        return values


class OptionalNumber(NumberArgument):
    """A `NumberArgument` that may be None, and is then not in the block."""

    def bind(self, name: str, populations: Populations) -> BoundArgument | None:
        return None if self.value is None else super().bind(name, populations)


def named_rule(frame: pd.DataFrame, name: str, value: Any, rules: Sequence[str]) -> str | None:
    """The one of `rules` that an argument names; None where it gives figures instead."""
    if isinstance(value, str) and (value in rules or value not in frame.columns):
        return choose(name, value, rules)
    return None


@dataclass(frozen=True)
class DateArgument:
    """A date, a column name or a Series by keys, as ``block[name]`` in decimal years; or None."""

    value: "Date | None"
    required: bool = False

    def bind(self, name: str, populations: Populations) -> BoundArgument | None:
        value, count = self.value, populations.keys.count
        if value is None and not self.required:
            return _own_date(populations) if name == "date" else None
        many = isinstance(value, pd.Series) or has(populations.frame, str(value))
        dates = populations.values(name, value) if many else pd.Series([value])
        years, doubtful, *_ = (np.broadcast_to(part, count) for part in read_dates(dates))
        remedy = "Give a decimal year like 1972.5, a date like '1972-07-09', or a column's name."
        unread = ~((years >= 1000) & (years <= 3000)) & ~populations.report.failed
        found = np.broadcast_to(dates.to_numpy(object), count)
        populations.refuse(unread, f"a date for {name}=", remedy, found, kind="bad_argument")
        concern = (
            f"{name}= has two readings, and was taken as month first, in the last hundred years"
        )
        populations.warn(doubtful, "ambiguous_input", concern, YEAR_FIRST, found)
        return bind_numbers(name, years[:, None])


@dataclass(frozen=True)
class SexArgument:
    """``block.sex``: the value, else the frame's, else "both". Results hold it if it was stated."""

    value: str | None = None
    always_shown: bool = False
    remedy: str = ""

    def bind(self, name: str, populations: Populations) -> BoundArgument | None:
        sex = self.value and choose("sex", self.value, SEXES)
        if not has(populations.frame, "sex"):
            shown = self.always_shown or sex is not None
            return bind_label(
                name, np.zeros(populations.keys.count, np.intp), [sex or "both"], shown
            )
        codes, labels = populations.per_population("sex", self.remedy or "Add 'sex' to by=.")
        sexes = read_sexes(labels, sex)
        found = np.array([repr(label) for label in labels.tolist()], object)[codes]
        strange = [label for label, read in zip(labels.tolist(), sexes, strict=True) if not read]
        advice = f"Write 'female', 'male' or 'both' in place of {strange[:6]}."
        if "m" in map(words, strange):
            advice += " By itself 'm' could mean male, or mujer in Spanish."
        # One strange label puts the meaning of codes in doubt, as 0 does of 1; but not that of words.
        doubted = [
            not read or (bool(strange) and len(words(label)) < 2)
            for label, read in zip(labels.tolist(), sexes, strict=True)
        ]
        populations.refuse(
            np.array(doubted)[codes],
            "sexes that it can read",
            advice,
            found,
            kind="bad_keys",
        )
        sexes = [sex or "both" if read in (None, "unknown") else read for read in sexes]
        if sex is not None:
            other = np.array([read != sex for read in sexes])[codes]
            advice = self.remedy or "Leave sex= out, or select the rows of that sex."
            populations.refuse(
                other, f"the frame to agree with sex={sex!r}", advice, found, kind="bad_keys"
            )
        return bind_label(name, codes, sexes)


@dataclass(frozen=True)
class ArgumentForSex:
    """An argument about other people than the frame's: a sex, or the name of a `FrameArgument`."""

    sex: str
    argument: Argument

    def bind(self, name: str, populations: Populations) -> BoundArgument | None:
        return self.argument.bind(name, populations.about(self.sex))


@dataclass(frozen=True)
class KeptColumn:
    """A text column that describes a whole population, passed on to the result if present."""

    #: Whether it is dropped, rather than refused, if it varies within a population.
    optional: bool = False

    def bind(self, name: str, populations: Populations) -> BoundArgument | None:
        if name not in populations.frame.columns or name in populations.keys.names:
            return None
        asked = populations.with_silent_report() if self.optional else populations
        codes, labels = asked.per_population(name, f"Add {name!r} to by=.")
        varies = self.optional and asked.report.failed.any()
        return None if varies else bind_label(name, codes, labels.tolist())


def _own_date(populations: Populations) -> BoundArgument | None:
    """The frame's ``date``, for the populations that have one which is plain to read."""
    if "date" not in populations.frame.columns or "date" in populations.keys.names:
        return None
    if any(str(name).endswith("_2") for name in populations.columns):
        rule = "the column 'date' could be that of either census, and was not used"
        populations.warn(
            True, "ambiguous_input", rule, "Pass the date of the second census as date=."
        )
        return None
    asked = populations.with_silent_report()
    try:
        dates = asked.values("date", "date")
    except TypeError:  # cells that cannot be compared, such as lists
        return None
    years, doubtful, *_ = read_dates(dates)
    plain = (years >= 1000) & (years <= 3000) & ~doubtful & ~asked.report.failed
    populations.warn(
        ~plain & dates.notna().to_numpy() & ~asked.report.failed & ~(years > 3000),
        "ambiguous_input",
        "the column 'date' has no single reading as a date, and was not used",
        "Write it like '1972-07-09', or pass date=.",
        dates.to_numpy(object),
    )
    return bind_numbers("date", np.where(plain, years, np.nan)[:, None]) if plain.any() else None
