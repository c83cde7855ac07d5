"""Telling populations apart: key columns and index levels, as integer codes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, cast

import numpy as np
import pandas as pd

from pandas_demog.core.messages import refusal
from pandas_demog.core.threads import each, shares
from pandas_demog.core.types import Bools, By, Ints
from pandas_demog.core.vocabulary import standard_sexes

_DASK_ROWS = "__null_dask_index__"  # what Dask calls an unnamed index when it writes one
_SAMPLE = 512  # rows looked at to guess whether a column comes in runs


def has(frame: pd.DataFrame, name: str) -> bool:
    """Whether `name` is a column or an index level."""
    return name in frame.columns or name in frame.index.names


def axis_of(frame: pd.DataFrame) -> str:
    """What a frame's rows are by: age, or duration since marriage or the first birth."""
    return "duration" if has(frame, "duration") and not has(frame, "age") else "age"


def by_names(by: By) -> list[Any]:
    """A ``by=`` argument as a list."""
    return [] if by is None else [by] if isinstance(by, str) else list(by)


def key_names(frame: pd.DataFrame, by: By, apart: Sequence[str | None], method: str) -> list[Any]:
    """Named index levels, then `by`, less the names that the method works across."""
    wanted = by_names(by)
    for name in wanted:
        if not has(frame, name):
            raise refusal(
                method,
                "missing_column",
                f"found no column {name!r} for by=",
                f"The frame has {list(frame.columns)}.",
                needs=False,
            )
        if name in apart:
            raise ValueError(f"{method}() works across {name!r}. Leave it out of by=.")
    names = dict.fromkeys([*frame.index.names, *wanted])
    return [name for name in names if name not in (None, _DASK_ROWS, *apart)]


class LabelColumn:
    """A column or index level of labels, held in the form that is quickest to compare."""

    def __init__(self, frame: pd.DataFrame, name: str) -> None:
        index = frame.index
        self._level: pd.Index | None = None
        self._values: Any
        if name in index.names and isinstance(index, pd.MultiIndex):
            position = index.names.index(name)
            self._level, self._values = index.levels[position], index.codes[position]
        else:
            self._values = (index if name in index.names else frame[name]).array
        self._quick = self._values
        if isinstance(self._values, pd.Categorical):
            self._quick = self._values.codes
        elif isinstance(self._values, pd.arrays.NumpyExtensionArray | pd.arrays.StringArray):
            self._quick = np.asarray(self._values)

    @property
    def is_text(self) -> bool:
        return isinstance(self._values.dtype, pd.StringDtype)

    def differs(self, lag: int, stop: int | None = None) -> Bools:
        """Whether each row may differ from the one `lag` before it. A missing value may."""
        values = self._quick[:stop]
        # Arrow tells quickly that a column is all one text, as `sex` often is.
        if (
            self.is_text
            and not isinstance(values, np.ndarray)
            and values[:1].equals(values[-1:])
            and values[lag:].equals(values[:-lag])
        ):
            return np.zeros(max(len(values) - lag, 0), bool)

        def compare(rows: slice) -> Bools:
            part = values[rows.start : rows.stop + lag]
            try:
                same = part[lag:] == part[:-lag]
            except TypeError:  # pd.NA among Python objects
                codes = pd.factorize(part)[0]
                same = codes[lag:] == codes[:-lag]
            if not isinstance(same, np.ndarray):
                same = same.to_numpy(dtype=bool, na_value=False)
            return np.asarray(~same)

        return np.concatenate(each(compare, shares(len(values) - lag)))

    def labels(self, rows: Ints) -> pd.Index:
        """The labels in the given rows."""
        values = _take(self._values, rows)
        if self._level is not None:
            values = self._level.array.take(values, allow_fill=bool((values < 0).any()))
        if isinstance(values, pd.arrays.NumpyExtensionArray) and values.dtype.name != "str":
            values = np.asarray(values)
        labels: pd.Index = pd.Index(values, tupleize_cols=False)
        return labels

    def encode(self, rows: Ints | None = None) -> tuple[Ints, pd.Index]:
        """Codes for the given rows (or all), and the distinct labels, in no set order."""
        if rows is not None or len(parts := shares(len(self._quick))) == 1:
            codes, example = _numbered(self._quick if rows is None else _take(self._quick, rows))
            return codes, self.labels(example if rows is None else rows[example])
        own = each(lambda part: _numbered(self._quick[part]), parts)
        examples = [part.start + example for part, (_, example) in zip(parts, own, strict=True)]
        common, labels = self.encode(np.concatenate(examples))
        renumbered = np.split(common, np.cumsum([len(example) for example in examples]))
        return np.concatenate(each(lambda i: renumbered[i][own[i][0]], range(len(own)))), labels


def _take(values: Any, rows: Ints) -> Any:
    """Arrow joins all of a column's chunks before a ``take``, even for one row."""
    return values[rows[0] :][:1] if len(rows) == 1 else values.take(rows)


def _numbered(values: Any) -> tuple[Ints, Ints]:
    """A code for each value, the missing one last; and a place where each code stands."""
    codes, distinct = pd.factorize(values)
    missing = codes < 0
    count = len(distinct) + bool(missing.any())
    codes[missing] = count - 1
    example = np.empty(count, np.intp)
    example[codes] = np.arange(len(codes))
    return codes, example


def run_starts(fields: Sequence[LabelColumn], length: int) -> Ints | None:
    """The rows where any field changes; None if that is nearly every row."""
    if length > _SAMPLE and any(field.differs(1, _SAMPLE).mean() > 0.5 for field in fields):
        return None
    changes = np.zeros(length, bool)
    changes[:1] = True
    for field in fields:
        changes[1:] |= field.differs(1)
    return np.flatnonzero(changes)


def sort_labels(labels: pd.Index) -> tuple[Ints, pd.Index]:
    """Each label's place among the distinct ones, and those in order, a missing one last."""
    order, level = labels.factorize(sort=True, use_na_sentinel=False)
    return order, cast("pd.Index", level).rename(labels.name)


def rank(codes: Ints, count: int) -> tuple[Ints, Ints]:
    """Renumber codes below `count` from 0, keeping their order; and the old code of each."""
    if count > 4 * len(codes) + 1024:
        used, ranks = np.unique(codes, return_inverse=True)
        return ranks, used
    seen = np.zeros(count, bool)
    seen[codes] = True
    used = np.flatnonzero(seen)
    return (codes if len(used) == count else (np.cumsum(seen) - 1)[codes]), used


@dataclass
class Keys:
    """The populations of a frame in sorted order: for each key, its labels and their codes."""

    names: list[Any]
    levels: list[pd.Index]
    codes: list[Ints]
    count: int

    def labels(self, name: str, populations: Ints | slice = slice(None)) -> pd.Index:
        """One key's label for each of the populations."""
        position = self.names.index(name)
        return self.levels[position].take(self.codes[position][populations])

    def with_key(self, name: str, codes: Ints, level: pd.Index) -> "Keys":
        """The same populations, with one key added or replaced."""
        kept = [i for i, own in enumerate(self.names) if own != name]
        names, levels = [self.names[i] for i in kept], [self.levels[i] for i in kept]
        return Keys(
            [*names, name], [*levels, level], [*(self.codes[i] for i in kept), codes], self.count
        )

    def followed_by(self, other: "Keys", populations: Ints) -> "Keys":
        """These populations, and then some of another frame's. A key that those lack is missing."""
        levels, codes = [], []
        for name in self.names:
            more = other.labels(name, populations) if name in other.names else None
            labels = self.labels(name).append(
                pd.Index([None] * len(populations)) if more is None else more
            )
            own, level = labels.factorize(use_na_sentinel=False)
            levels.append(pd.Index(level))
            codes.append(own)
        return Keys(self.names, levels, codes, self.count + len(populations))

    def describe(self, population: int) -> str:
        """A population as messages name it: country='Peru', sex='female'."""
        one = np.array([population])
        return ", ".join(f"{name}={self.labels(name, one).tolist()[0]!r}" for name in self.names)

    def match(self, other: "Keys", what: str, method: str) -> Ints:
        """For each population, the one of `other` that applies to it, or -1."""
        extra = [name for name in other.names if name not in self.names]
        if extra:
            raise refusal(
                method,
                "bad_keys",
                f"{what} to have no key that the frame lacks",
                f"The frame's keys are {self.names}: add to them with by=, or select one with .xs().",
                extra,
            )
        mine, theirs = np.zeros(self.count, np.intp), np.zeros(other.count, np.intp)
        for name, level, codes in zip(other.names, other.levels, other.codes, strict=True):
            position = self.names.index(name)
            both = level.astype(object).append(self.levels[position].astype(object))
            shared = pd.factorize(both, use_na_sentinel=False)[0]
            mine = mine * len(both) + shared[len(level) :][self.codes[position]]
            theirs = theirs * len(both) + shared[codes]
            small = pd.factorize(np.concatenate([mine, theirs]))[0]
            mine, theirs = small[: self.count], small[self.count :]
        return pd.Index(theirs).get_indexer(pd.Index(mine))


@dataclass
class RowToPopulation:
    """Which population each row belongs to, kept as runs of rows where they come in runs."""

    population: Ints
    starts: Ints | None
    length: int

    def lengths(self) -> Ints:
        assert self.starts is not None
        return np.asarray(np.append(self.starts[1:], self.length) - self.starts)

    def by_row(self) -> Ints:
        return self.population if self.starts is None else self.population.repeat(self.lengths())


def read_keys(
    frame: pd.DataFrame, names: list[Any], sex: str | None = None, as_written: bool = False
) -> tuple[Keys, RowToPopulation]:
    """Number the populations, hashing labels only where they change."""
    fields = [LabelColumn(frame, name) for name in names]
    starts = run_starts(fields, len(frame))
    population = np.zeros(len(frame) if starts is None else len(starts), np.intp)
    keys = Keys(names, [], [], 1)
    for name, field in zip(names, fields, strict=True):
        sexes = name in ("sex", "respondent_sex") and not as_written
        if starts is not None and len(names) == 1 and field.is_text and not sexes:
            codes, labels = np.arange(len(starts)), field.labels(starts)  # hashed once, below
        else:
            codes, labels = field.encode(starts)
        if sexes:
            labels = standard_sexes(labels, sex)
        order, level = sort_labels(labels)
        population, used = rank(population * len(level) + order[codes], keys.count * len(level))
        keys.codes = [*(earlier[used // len(level)] for earlier in keys.codes), used % len(level)]
        keys.levels.append(level)
        keys.count = len(used)
    return keys, RowToPopulation(population, starts, len(frame))
