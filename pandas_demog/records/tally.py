"""Sums over records by population and age. Those of a frame's parts add up to the whole's."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pandas_demog.core.columns import to_numbers
from pandas_demog.core.dates import (
    YEAR_FIRST,
    DayOrder,
    ParsedDates,
    coarser_than_months,
    read_dates,
)
from pandas_demog.core.faults import Fault, FaultRecorder
from pandas_demog.core.keys import Keys, has, key_names, rank, read_keys
from pandas_demog.core.messages import refusal
from pandas_demog.core.sampling import DESIGN
from pandas_demog.core.sizes import check_size
from pandas_demog.core.types import By, Floats, Ints, Weights
from pandas_demog.core.vocabulary import words
from pandas_demog.records.design import Draws, read_clusters, replicated
from pandas_demog.schemas.base import refuse_columns

#: Each population's sums of weights and of their squares, among a tally's sums.
MOMENTS = "\0weights"
_SERIES = "weights="
_FACTOR = "all_women_factor"
_FEWER = (
    "Does by= or the index name each person? If not, ask for fewer populations, periods or ages "
    "in one call."
)
_COPIES = 4  # of each sum, on its way to the result


class RecordFault(NamedTuple):
    """The records of each population that a fault concerns: how many, and the first."""

    fault: Fault
    population: Ints
    rows: Ints
    first: Floats


class Share(NamedTuple):
    """A fault that no one record shows, but a share of a population's records does.

    It is judged when all the parts are in, so that it does not depend on how a frame was cut.
    """

    #: Its rule completes "method() notes that ...", or "method() needs ...".
    fault: Fault
    #: The largest share that passes.
    most: float
    #: How many records it takes to rule out chance.
    fewest: int = 1


#: The share for a fault that takes every record, or all but a few strays.
NEARLY_ALL = 0.995
_WEIGHTLESS = Share(
    Fault(
        "implausible_input",
        "every record has a weight of 0, so nobody was counted",
        "Give other weights with weights=, or leave the population out.",
    ),
    1 - 1e-12,
)
_UNDIVIDED = "Divide the survey's own figure by 100. For a pooled sample of all women, fill in 1."


@dataclass
class Tally:
    method: str
    #: One row for each population, with its keys as written.
    keys: pd.DataFrame
    #: Arrays whose first axis is the population.
    sums: dict[str, Floats]
    findings: list[RecordFault] = field(default_factory=list)
    #: How many replicates the second axis of the sums holds, if it holds any.
    draws: int = 0
    #: Sums by population that serve only to check the records. They have no replicates.
    checks: dict[str | Share, Floats] = field(default_factory=dict)
    #: Each row's population, age and answers, while the frame may be a table of frequencies.
    distinct_rows: Floats | None = None


def check_sums(method: str, populations: int, cells: int) -> None:
    """Refuse to make `cells` sums for each population, if memory may not hold them."""
    cause = f"{cells:,} sums for each population ({populations:,} in all)"
    check_size(method, _COPIES * populations * cells, cause, _FEWER)


def labels_of(keys: Keys) -> pd.DataFrame:
    return pd.DataFrame({name: keys.labels(name) for name in keys.names}, index=range(keys.count))


def _with_weights(frame: pd.DataFrame, weights: Weights) -> tuple[pd.DataFrame, str | None]:
    """The frame, and the name of its column of weights."""
    if weights is None and all(has(frame, name) for name in DESIGN):
        return frame, DESIGN[0]
    if weights is None or weights is False or isinstance(weights, str):
        return frame, weights or None
    labelled = isinstance(weights, pd.Series) and weights.index.is_unique
    if labelled and frame.index.isin(weights.index).all():
        weights = weights.reindex(frame.index)
    if not (isinstance(weights, pd.Series) and weights.index.equals(frame.index)):
        raise TypeError("weights= takes a column's name, or a Series with the frame's own index.")
    return frame.assign(**{_SERIES: weights.array}), _SERIES


def answers(column: "pd.Series[Any]") -> Floats:
    """A column as numbers. Dask and CSV files turn a True beside a missing value into text."""
    values = to_numbers(column)
    if column.dtype.kind in "fiub" or not np.isnan(values).any():
        return values
    codes, labels = pd.factorize(column, use_na_sentinel=False)
    flags = np.array([{"true": 1, "false": 0}.get(words(label), np.nan) for label in labels])
    return np.where(np.isnan(values), flags[codes], values)


def groups_with_factors(columns: pd.Index) -> list[str]:
    """The columns, such as ``residence``, that have an all-women factor of their own."""
    return [name for name in columns if f"{_FACTOR}_{name}" in columns]


def without_code_three(labels: pd.Index) -> pd.Index:
    """A person is not of both sexes, whatever the code 3 means in a table."""
    return pd.Index(
        ["not stated" if words(one) == "3" else one for one in labels], tupleize_cols=False
    )


class Records(FaultRecorder):
    """A frame of people, numbered by population, and what is found wrong with them."""

    def __init__(
        self,
        frame: pd.DataFrame,
        method: str,
        columns: Sequence[str],
        by: By,
        weights: Weights = None,
        draws: Draws | None = None,
        counts: Sequence[str] = (),
    ) -> None:
        """Weights with a name among `counts` are numbers of people, of whom there may be none."""
        if not len(frame):
            raise refusal(method, "too_little_data", "at least one row, but the frame is empty", "")
        frame, weight = _with_weights(frame, weights)
        wanted = [*columns, *([weight] if weight else [])]
        moved = [name for name in wanted if name in frame.index.names and name not in frame.columns]
        self.frame = frame = frame.reset_index(moved) if moved else frame
        if not set(wanted) <= set(frame.columns):
            refuse_columns(frame, [wanted], method, wanted[0])
        # Sexes stay as written until all parts are in: "m" alone cannot be read.
        self.keys, runs = read_keys(frame, key_names(frame, by, columns, method), as_written=True)
        self.method, self.population = method, runs.by_row()
        self.findings: list[RecordFault] = []
        self.checks: dict[str | Share, Floats] = {}
        self.weights: Floats | None = None
        if weight:
            self.weights = to_numbers(frame[weight])
            bad = ~((self.weights >= 0) & (self.weights < np.inf))
            self.refuse(
                bad, "weights of 0 or more", "Fill them in, or drop the rows.", column=weight
            )
            self.weights = np.where(bad, 0, self.weights)
            if weight not in counts:
                self.judge(_WEIGHTLESS, self.weights == 0)
        elif weights is None and DESIGN[0] in frame.columns:
            remedy = "Pass weights='survey_weight', or weights=False to count records."
            self.warn(
                True,
                "unused_argument",
                "'survey_weight' was not used, as 'cluster' or 'stratum' is absent",
                remedy,
            )
        elif weights is None and "weight" in frame.columns:
            remedy = "Pass weights='weight', or weights=False to count records."
            self.warn(True, "unused_argument", "the column 'weight' was not used", remedy)
        #: What is summed over: populations; or, for replicates, their parts of each cluster.
        self.unit, self.units, self._draws = self.population, self.keys.count, draws
        if draws:
            self._clusters = read_clusters(frame, method)
            count = int(self._clusters.sizes.sum())
            self.unit, used = rank(
                self.population * count + self._clusters.of_record, self.units * count
            )
            self._places, self.units = np.divmod(used, count), len(used)

    def all_women(self) -> Floats | None:
        """How many women each record of an ever-married sample stands for."""
        if _FACTOR not in self.frame.columns:
            return None
        groups = [name for name in self.keys.names if name != "survey"]
        columns = self.frame.columns
        selected = [
            name for name in groups_with_factors(columns) if self.frame[name].nunique() == 1
        ]
        groups += [name for name in selected if name not in groups]
        own = [name for key in groups if (name := f"{_FACTOR}_{key}") in columns]
        name = [*own, _FACTOR][0]
        if len(groups) > len(own[:1]):
            self.warn(
                True,
                "method_assumption",
                f"no all-women factor is made for {groups}, so {name!r} was used",
                "The groups may marry at different ages, so their rates are approximate.",
            )
        factor = to_numbers(self.frame[name])
        bad = ~((factor >= 1) & (factor < 1000))
        self.refuse(bad, f"{name!r} of 1 or more, and under 1,000", _UNDIVIDED, column=name)
        # Only the youngest ages, at which hardly anyone has married, have such factors.
        rule = f"{name!r} of 1 or more, and under 100 in all but a few records"
        self.judge(Share(Fault("bad_value", rule, _UNDIVIDED, name), 0.2), factor >= 100)
        return np.where(bad, 1, factor)

    def scaled(self, factor: Floats | None) -> "Records":
        """The same records, with their weights multiplied."""
        other = copy(self)
        if factor is not None:
            other.weights = factor if self.weights is None else self.weights * factor
        return other

    def record(self, fault: Fault, where: ArrayLike, found: Any = None, age: Any = None) -> None:
        """`where` has a flag for each record. A warning's rule completes "3 of the records ...".

        A single flag is for a fault that concerns no record in particular.
        """
        rows = np.flatnonzero(where)
        if len(rows) and np.ndim(where) == 0:
            self.findings.append(RecordFault(fault, rows, rows, np.array([found])))
        elif len(rows):
            counts = np.bincount(self.population[rows])
            population, first = np.flatnonzero(counts), np.empty(len(counts), np.intp)
            first[self.population[rows[::-1]]] = rows[::-1]
            cells = self.frame[fault.column].iloc[first[population]]
            texts = np.array([f"{value} in row {label}" for label, value in cells.items()], object)
            self.findings.append(RecordFault(fault, population, counts[population], texts))

    def judge(self, share: Share, found: ArrayLike, among: ArrayLike | None = None) -> None:
        """Note how many records show a fault, `among` those that could. Both take flags or counts."""
        self.checks[share] = np.column_stack([self.by_population(found), self.by_population(among)])

    def by_population(self, values: ArrayLike | None) -> Floats:
        """Unweighted sums of a value for each record; without values, the numbers of records."""
        if isinstance(values, np.ndarray) and values.dtype == bool:  # quicker than as weights
            return np.bincount(self.population[values], None, self.keys.count).astype(float)
        return np.bincount(self.population, values, self.keys.count).astype(float)

    def relatives(self, frame: pd.DataFrame, rows: Ints) -> "Records":
        """Other records, each with the population and the weight of one of these."""
        other = copy(self)
        other.frame, other.population, other.unit = frame, self.population[rows], self.unit[rows]
        other.weights = None if self.weights is None else self.weights[rows]
        return other

    def only(self, rows: Ints) -> "Records":
        """Some of the records, for `count` alone."""
        other = copy(self)
        other.unit = self.unit[rows]
        other.weights = None if self.weights is None else self.weights[rows]
        return other

    def dates(self, name: str, needed: bool = True, order: DayOrder | None = None) -> ParsedDates:
        """A column of dates, missing where they are refused."""
        years, doubtful, months, monthly = read_dates(self.frame[name], order)
        bad = ~((years >= 1700) & (years <= 2300)) & (needed | self.frame[name].notna().to_numpy())
        remedy = "Give dates, text like '1975-02-01', or decimal years; not century-month codes."
        self.refuse(bad, f"a date in {name!r}", remedy, column=name)
        remedy = f"{YEAR_FIRST} Or convert the column with pd.to_datetime(..., format=...)."
        self.refuse(doubtful & ~bad, f"dates with one reading in {name!r}", remedy, column=name)
        if coarser_than_months(self.frame[name]):
            self.warn(
                ~np.isnan(years),
                "ambiguous_input",
                f"have only a year or a quarter in {name!r}, which was read as its first day",
                "Give the months. Where they are not known, draw one at random among those possible.",
                column=name,
            )
        if name == "interview_date":
            self.warn(
                (years >= date.today().year + 2) & ~bad,
                "implausible_input",
                "have an interview in the future",
                "Convert century-month codes with pd.PeriodIndex.from_ordinals(codes - 841, freq='M'). "
                "From codes in Nepal's calendar, first subtract 681.",
                column=name,
            )
        return ParsedDates(
            np.where(bad, np.nan, years), doubtful, np.where(bad, np.nan, months), monthly
        )

    def need_distinct(self, *names: str) -> None:
        """Refuse identifiers that are missing, or repeated within a population."""
        labels = self.frame[list(names)]
        self.refuse(
            labels.isna().any(axis=1).to_numpy(),
            f"{' and '.join(map(repr, names))} in every row",
            "Fill it in.",
            column=names[-1],
        )
        repeated = labels.assign(**{"\0population": self.population}).duplicated().to_numpy()
        self.refuse(
            repeated,
            f"each {names[-1]!r} once{f' in a {names[0]}' * (len(names) > 1)}",
            "Drop the duplicates, or give the rows different identifiers.",
            column=names[-1],
            kind="repeated_rows",
        )

    def check_room(self, cells: int) -> None:
        """Refuse to make `cells` sums for each unit, if memory may not hold them."""
        check_sums(self.method, self.keys.count, cells)
        remedy = (
            "Ask for fewer periods or ages in one call. With one seed, the calls share their draws."
        )
        cause = f"{cells:,} sums for each of {self.units:,} clusters"
        check_size(self.method, _COPIES * self.units * cells, cause, remedy)

    def count(self, cell: Ints, cells: int, values: Floats | None = None) -> Floats:
        """Weighted sums by (unit, cell). Cell number `cells` is for rows that do not count."""
        return self.count_at(self.unit * (cells + 1) + cell, cells, values)

    def count_at(self, slot: Ints, cells: int, values: Floats | None = None) -> Floats:
        """As `count`, given ``unit * (cells + 1) + cell``."""
        self.check_room(cells)
        if self.weights is not None:
            values = self.weights if values is None else self.weights * values
        sums = np.bincount(slot, values, self.units * (cells + 1))
        return sums.reshape(-1, cells + 1)[:, :-1].astype(float)

    def tally(self, sums: dict[str, Floats], sampled: bool = True) -> Tally:
        """`sampled` is false where the weights only say how many people a row stands for."""
        if self._draws:
            sizes = self._clusters.sizes
            if lone := int((sizes == 1).sum()):
                concern = (
                    f"{lone} of {len(sizes)} strata have a lone cluster, which adds nothing "
                    "to the draws' spread"
                )
                self.warn(
                    True,
                    "few_events",
                    concern,
                    "The bounds may be too narrow. Merge each of these strata with a similar one.",
                )
            cells = self.keys.count * sum(values[0].size for values in sums.values())
            check_size(
                self.method,
                self._draws.count * (_COPIES * cells + int(sizes.sum()) // 8),  # a byte a cluster
                f"{self._draws.count:,} draws",
                f"Ask for fewer draws. {_FEWER}",
            )
            sums = replicated(sums, *self._places, sizes, self._draws)
            return Tally(
                self.method,
                labels_of(self.keys),
                sums,
                self.findings,
                self._draws.count,
                self.checks,
            )
        if self.weights is not None and sampled:
            moments = [
                np.bincount(self.population, self.weights**n, self.keys.count) for n in (1, 2)
            ]
            sums = sums | {MOMENTS: np.stack(moments, axis=1)}
        return Tally(self.method, labels_of(self.keys), sums, self.findings, checks=self.checks)
