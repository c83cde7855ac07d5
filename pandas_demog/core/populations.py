"""A method's frame and its populations: what every argument is matched against."""

from collections.abc import Sequence
from copy import copy
from typing import Any, cast

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pandas_demog.core.faults import Fault, FaultRecorder
from pandas_demog.core.glossary import travelling_columns
from pandas_demog.core.keys import Keys, LabelColumn, has, key_names, read_keys, run_starts
from pandas_demog.core.messages import refusal
from pandas_demog.core.report import Report
from pandas_demog.core.types import By, Errors, Ints
from pandas_demog.core.vocabulary import SEXES

Sexes = tuple[Ints, Sequence[Any]]
ADD_IT = (
    "Add it there, or check that the keys are spelt and typed alike in both. To match across a "
    "key, such as two years, select with .xs(), which drops it."
)


def check_frame(
    frame: pd.DataFrame, method: str, keys: list[Any], labels: Sequence[str], columns: Sequence[str]
) -> None:
    """Refuse what is wrong with a frame as a whole. `labels` may be columns or index levels."""
    if frame.empty:
        raise refusal(method, "too_little_data", "at least one row, but the frame is empty", "")
    if "bound" in keys:
        raise refusal(
            method,
            "wrong_step",
            "cannot go on from intervals(): bounds do not carry through arithmetic",
            "Call intervals() last.",
            needs=False,
        )
    for name in labels:
        if not has(frame, name):
            raise refusal(
                method,
                "missing_column",
                f"a column or index level {name!r}",
                f"Name yours with .rename(columns={{'your_name': {name!r}}}) or .rename_axis({name!r}).",
            )
    twice = set() if frame.columns.is_unique else set(frame.columns[frame.columns.duplicated()])
    if twice & {*columns, *keys, *labels, "width", "sex"}:
        raise refusal(
            method,
            "unclear_layout",
            f"found more than one column named {twice}",
            "Keep one of each.",
            needs=False,
        )


class Populations(FaultRecorder):
    """The populations of a method's frame, and the report of what is wrong with them.

    `labels` tell a population's rows apart, and `columns` are those that the method reads.
    `meaning_of_m` is the sex that the label "m" stands for, where nothing else tells.
    """

    def __init__(
        self,
        frame: pd.DataFrame,
        labels: Sequence[str],
        columns: Sequence[str],
        method: str,
        by: By,
        errors: Errors,
        meaning_of_m: str | None,
    ) -> None:
        self.frame, self.axis, self.columns, self.method = frame, labels[0], columns, method
        names = key_names(frame, by, labels, method)
        check_frame(frame, method, names, labels, columns)
        self.keys, self.runs = read_keys(frame, names, meaning_of_m)
        self.report = Report(method, self.keys, errors, self.axis)
        #: Codes and labels of each population's sex, where it was stated.
        self.sex: Sexes | None = None
        #: The same for the frames that were passed as arguments.
        self.sex_of: dict[str, Sexes | None] = {}
        #: False where `sex` is that of the other people whom an argument is about.
        self.own_sex = True

    def about(self, whose: str) -> "Populations":
        """The same populations, for an argument about a sex, or about a frame's that was passed."""
        sex = (
            (np.zeros(self.keys.count, np.intp), [whose]) if whose in SEXES else self.sex_of[whose]
        )
        other = copy(self)
        if sex:
            other.sex, other.own_sex = sex, False
        return other

    def with_silent_report(self) -> "Populations":
        """The same populations, with a report that nobody is told."""
        other = copy(self)
        other.report = Report(self.method, self.keys, "coerce")
        return other

    def record(self, fault: Fault, where: ArrayLike, found: Any = None, age: Any = None) -> None:
        """`where` has a flag for each population."""
        affected = np.flatnonzero(np.broadcast_to(where, self.keys.count))
        self.report.add(
            fault, affected, age, found[affected] if isinstance(found, np.ndarray) else found
        )

    def match(self, other: Keys, argument: str) -> Ints:
        """For each population, the one of an argument's that applies to it, or -1."""
        keys = self.keys
        if self.sex and not (self.own_sex and "sex" in keys.names):
            keys = keys.with_key("sex", self.sex[0], pd.Index(self.sex[1]))
        return keys.match(other, f"{argument}=", self.method)

    def rows_of(self, name: str, value: Any) -> pd.DataFrame | None:
        """A one-column frame on the frame's own rows, if an argument names a column or is one."""
        if isinstance(value, str):
            if value not in (*self.frame.columns, *self.keys.names):
                raise refusal(
                    self.method,
                    "missing_column",
                    f"found no column {value!r} for {name}=",
                    f"The frame has {list(self.frame.columns)}.",
                    needs=False,
                )
            return (self.frame if value in self.frame else self.frame.index.to_frame())[[value]]
        beside = isinstance(value, pd.Series) and None in value.index.names
        if beside and value.name is not None and value.index.equals(self.frame.index):
            return cast("pd.DataFrame", value.to_frame(f"{name}="))
        return None

    def per_population(
        self, name: str, remedy: str, rows: pd.DataFrame | None = None
    ) -> tuple[Ints, pd.Index]:
        """Codes and labels of a key, or of a column that is constant within each population."""
        if name in self.keys.names:
            position = self.keys.names.index(name)
            return self.keys.codes[position], self.keys.levels[position]
        field, length = LabelColumn(self.frame if rows is None else rows, name), len(self.frame)
        starts = run_starts([field], length)
        codes, labels = field.encode(starts)
        own = np.zeros(self.keys.count, np.intp)
        if len(labels) == 1:
            return own, labels
        if starts is not None:
            codes = codes.repeat(np.diff(starts, append=length))
        population, stated = self.runs.by_row(), labels.notna()[codes]
        own[population] = codes
        own[population[stated]] = codes[stated]
        odd = stated & (codes != own[population])
        if odd.any():
            mixed, row = np.zeros(self.keys.count, bool), odd.argmax()
            mixed[population[odd]] = True
            found = " and ".join(map(repr, labels[[codes[row], own[population[row]]]].tolist()))
            self.refuse(mixed, f"one {name!r} in each population", remedy, found, kind="bad_keys")
        return own, labels

    def values(self, name: str, value: Any) -> "pd.Series[Any]":
        """A column, or a Series by keys, as one value for each population."""
        if isinstance(value, pd.DataFrame):  # as smam() and the like return it
            figures = value.select_dtypes("number")
            own = [n for n in figures if figures.shape[1] == 1 or n not in travelling_columns()]
            value = figures[own[0]] if len(own) == 1 else value
        if (rows := self.rows_of(name, value)) is not None:
            remedy = f"Give {name}= one value for each."
            codes, labels = self.per_population(rows.columns[0], remedy, rows)
            return pd.Series(labels.take(codes))
        if not isinstance(value, pd.Series):
            raise TypeError(
                f"{name}= takes a number, a column name or a Series indexed by keys, "
                f"not {type(value).__name__}."
            )
        value = self._named(name, value)
        names = [level for level in value.index.names if level not in (None, self.axis)]
        keys, runs = read_keys(value.to_frame("value"), names)
        population, codes = runs.by_row(), pd.factorize(value)[0]
        row = np.zeros(keys.count, np.intp)
        row[population] = np.arange(len(value))
        if (codes != codes[row][population]).any():
            raise refusal(
                self.method, "repeated_rows", f"one value of {name}= for each population", ""
            )
        partner = self.match(keys, name)
        self.refuse(
            partner < 0, f"a value of {name}= for every population", ADD_IT, "none", kind="bad_keys"
        )
        return cast("pd.Series[Any]", value.iloc[row[partner]])

    def _named(self, name: str, value: "pd.Series[Any]") -> "pd.Series[Any]":
        """The Series with its index named after the keys."""
        row_numbers = value.index.dtype.kind in "iu" and len(value) != self.keys.count
        if value.index.names == [None] and len(self.keys.names) == 1 and not row_numbers:
            index = value.index
            cut_out = value.name is not None or index.equals(pd.RangeIndex(len(index)))
            concern = f"the unnamed index of {name}= was taken for {self.keys.names[0]!r}"
            remedy = "If it only numbers rows, use .set_index(...); if not, .rename_axis(...)."
            self.warn(
                index.dtype.kind in "iu" and cut_out and len(index) > 1,
                "ambiguous_input",
                concern,
                remedy,
            )
            value = value.rename_axis(self.keys.names)
        if "respondent_sex" in self.keys.names and "sex" in value.index.names:
            if self.own_sex:
                value = value.rename_axis(index={"sex": "respondent_sex"})
            concern = f"the 'sex' of {name}= was taken for the relatives', not the respondents'"
            remedy = "Select one with .xs(), or name that level 'respondent_sex'."
            self.warn(
                not self.own_sex and self.keys.labels("respondent_sex").nunique() > 1,
                "ambiguous_input",
                concern,
                remedy,
            )
        if None in value.index.names and len(value) > 1:
            raise refusal(
                self.method,
                "bad_argument",
                f"the index of {name}= named after some of the keys {self.keys.names}",
                "Name it with .rename_axis(...).",
            )
        return value
