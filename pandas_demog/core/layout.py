"""Where each population's rows lie, and which populations have the same age labels."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pandas_demog.core.keys import LabelColumn, RowToPopulation, rank
from pandas_demog.core.labels import is_unreadable
from pandas_demog.core.types import Ints

RowLabel = tuple[Any, ...]
#: Stands for every label in `RowLayout.strays`.
STRAY = "\0stray"
_MANY = 1000  # distinct labels: more than any column of ages has


def windows(values: NDArray[Any], length: int) -> NDArray[Any]:
    """A view whose row i is ``values[i : i + length]``, to move whole populations at once."""
    shape = (len(values) - length + 1, length, *values.shape[1:])
    return np.lib.stride_tricks.as_strided(values, shape, (values.strides[0], *values.strides))


def cut(values: NDArray[Any], first: Ints, length: int) -> tuple[NDArray[Any], Ints | slice]:
    """An array and an index into it that reach `length` values from each of `first`."""
    start, stop = first[0], first[0] + len(first) * length
    if first[-1] + length == stop and (len(first) < 3 or (first[1:] - first[:-1] == length).all()):
        return values[start:stop].reshape(len(first), length, *values.shape[1:]), slice(None)
    return windows(values, length), first


@dataclass
class RowLayout:
    """Population p has rows ``order[first[p]:]``, labelled ``columns[column_of[p]]``."""

    first: Ints
    #: None when the rows already lie together. With a second axis, one row per cause or the like.
    order: Ints | None
    columns: list[tuple[RowLabel, ...]]
    column_of: Ints
    #: Populations, and an unreadable label of each, where there were too many to keep apart.
    strays: tuple[Ints, NDArray[Any]] | None = None

    def rows(self, populations: Ints) -> Ints:
        """Row numbers, one line for each population. They must share their labels."""
        length = len(self.columns[self.column_of[populations[0]]])
        if self.order is None:
            return self.first[populations, None] + np.arange(length)
        return self.take(self.order, populations, ordered=True)

    def take(self, values: NDArray[Any], populations: Ints, ordered: bool = False) -> NDArray[Any]:
        """The same as ``values[self.rows(populations)]``, without a copy where possible."""
        if self.order is not None and not ordered:
            return np.asarray(values.take(self.rows(populations)))
        length = len(self.columns[self.column_of[populations[0]]])
        source, where = cut(values, self.first[populations], length)
        return source[where]


def _plain(labels: pd.Index) -> list[Any]:
    return [None if gap else x for x, gap in zip(labels.tolist(), labels.isna(), strict=True)]


def encode_labels(fields: Sequence[LabelColumn]) -> tuple[Ints, list[RowLabel]]:
    """A code for each row, and the distinct labels."""
    codes, distinct = fields[0].encode()
    labels: list[RowLabel] = [(label,) for label in _plain(distinct)]
    for field in fields[1:]:
        more, distinct = field.encode()
        plain, count = _plain(distinct), len(distinct)
        codes, used = rank(codes * count + more, len(labels) * count)
        labels = [(*labels[code // count], plain[code % count]) for code in used.tolist()]
    return codes, labels


def arrange(runs: RowToPopulation, count: int, fields: Sequence[LabelColumn]) -> RowLayout:
    """Lay out `count` populations whose rows are labelled by `fields`."""
    if runs.starts is not None and len(runs.starts) == count:
        first = np.empty(count, np.intp)
        first[runs.population] = runs.starts
        period = runs.length // count
        if count == 1 or (
            (runs.lengths() == period).all() and not any(f.differs(period).any() for f in fields)
        ):
            column = zip(*(_plain(f.labels(np.arange(period))) for f in fields), strict=True)
            return RowLayout(first, None, [tuple(column)], np.zeros(count, np.intp))
    codes, labels = encode_labels(fields)
    population = runs.by_row()
    strays = None
    if len(labels) > _MANY:
        codes, labels, strays = _gather_strays(population, codes, labels)
    order = _sort(population * len(labels) + codes, count * len(labels))
    sizes = np.bincount(population, minlength=count)
    codes = codes.astype(np.min_scalar_type(len(labels)))  # small enough for the cache
    layout = _group(sizes, codes if order is None else codes.take(order), labels, order)
    return replace(layout, strays=strays)


def _gather_strays(
    population: Ints, codes: Ints, labels: list[RowLabel]
) -> tuple[Ints, list[RowLabel], tuple[Ints, NDArray[Any]]]:
    """Give unreadable labels one code, or each population would have a grid of its own to parse."""
    written = np.fromiter((label[0] for label in labels), object, len(labels))
    stray = np.fromiter(map(is_unreadable, written), bool, len(labels))
    pairs = np.sort(pd.unique((population * len(labels) + codes)[stray[codes]]))
    kept = [(STRAY, *[None] * (len(labels[0]) - 1)), *compress(labels, ~stray)]
    strays = pairs // len(labels), written[pairs % len(labels)]
    return np.where(stray, 0, np.cumsum(~stray))[codes], kept, strays


def arrange_across(
    runs: RowToPopulation, count: int, fields: Sequence[LabelColumn], across: Ints, kinds: int
) -> tuple[RowLayout, Ints]:
    """As `arrange`, with up to `kinds` rows to an age (-1 where absent); and any repeated rows."""
    codes, labels = encode_labels(fields)
    cell, used = rank(runs.by_row() * len(labels) + codes, count * len(labels))
    rows = np.arange(len(cell))
    order = np.full((len(used), kinds), -1)
    order[cell, across] = rows
    sizes = np.bincount(used // len(labels), minlength=count)
    return _group(sizes, used % len(labels), labels, order), rows[order[cell, across] != rows]


def _sort(slots: Ints, count: int) -> Ints | None:
    if (slots[1:] >= slots[:-1]).all():
        return None
    if count <= 4 * len(slots):  # each row has a place of its own, so nothing need be compared
        order: Ints = np.full(count, -1, np.int32 if len(slots) < 2**31 else np.intp)
        order[slots] = np.arange(len(slots), dtype=order.dtype)
        order = order[order >= 0]
        if len(order) == len(slots):
            return order
    return np.argsort(slots, kind="stable")


def _group(sizes: Ints, codes: Ints, labels: list[RowLabel], order: Ints | None) -> RowLayout:
    layout = RowLayout(np.cumsum(sizes) - sizes, order, [], np.empty(len(sizes), np.intp))
    codes = codes.astype(np.min_scalar_type(len(labels)), copy=False)
    for size in np.unique(sizes):
        populations = np.flatnonzero(sizes == size)
        lines = windows(codes, size)[layout.first[populations]]
        example, which = np.zeros(1, np.intp), np.zeros(len(lines), np.intp)
        if (lines != lines[0]).any():
            whole = np.ascontiguousarray(lines).view(f"V{size * lines.itemsize}").ravel()
            _, example, which = np.unique(whole, return_index=True, return_inverse=True)
        layout.column_of[populations] = len(layout.columns) + which
        layout.columns += [tuple(labels[code] for code in line) for line in lines[example].tolist()]
    return layout
