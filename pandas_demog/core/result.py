"""From the arrays that a method returns, block by block, to one DataFrame."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from threading import Lock
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pandas_demog.core.keys import Keys, sort_labels
from pandas_demog.core.layout import cut
from pandas_demog.core.types import Bools, Ints

#: Columns that say what a row is about, and so stay when its results are missing.
STRUCTURAL = ("width", "from_age", "to_age")
_CHUNK = 65_536
_ROW = "\0row"  # a column name that no frame has


@dataclass
class ResultRows:
    """A block's results: numbers, flags or text that broadcast to (populations, ages)."""

    columns: Mapping[str, Any]
    #: Lower bounds; None for one row per population.
    age: Ints | None
    #: A key that the method adds. Columns then broadcast to (populations, its labels, ages).
    across: pd.Index | None = None
    #: The index name for `age`, where it is not the input's.
    axis: str | None = None

    @property
    def shape(self) -> tuple[int, ...]:
        ages = 1 if self.age is None else len(self.age)
        return (ages,) if self.across is None else (len(self.across), ages)

    def numbered(self, rows: Ints) -> "ResultRows":
        """These with the input's row for each, so that its other columns can be kept."""
        rows = rows if self.across is None else rows[:, None]
        return replace(self, columns={**self.columns, _ROW: rows})

    def emptied(self) -> "ResultRows":
        """The same rows without results, for populations that could not be computed."""
        shared = {n: v for n, v in self.columns.items() if n in (*STRUCTURAL, "estimator")}
        return ResultRows(
            {n: v for n, v in shared.items() if np.ndim(v) < 2}, self.age, self.across
        )


class ResultBuilder:
    """The result of a call, allocated once and filled as blocks are computed."""

    def __init__(self, keys: Keys, shapes: list[tuple[Ints, ResultRows]], axis: str) -> None:
        """`shapes` gives every population, with rows like those it will get."""
        self._keys, self._shapes = keys, shapes
        self._axis = shapes[0][1].axis or axis
        self._lengths = np.empty(keys.count, np.intp)
        kinds: dict[str, str] = {}
        for populations, rows in shapes:
            self._lengths[populations] = np.prod(rows.shape)
            kinds |= {name: np.asarray(values).dtype.kind for name, values in rows.columns.items()}
        self._first = np.cumsum(self._lengths) - self._lengths
        self._size = int(self._lengths.sum())
        numbers = [name for name, kind in kinds.items() if kind in "fiu"]
        self._numbers = np.empty((len(numbers), self._size))
        self._texts: dict[str, dict[Any, int]] = {n: {} for n, k in kinds.items() if k in "OU"}
        self._numbering = Lock()  # of texts; all else that blocks write lies apart
        lines = dict(zip(numbers, self._numbers, strict=True))
        self._columns: dict[str, NDArray[Any]] = {
            name: lines[name]
            if name in lines
            else np.empty(self._size, "?" if kind == "b" else "h")
            for name, kind in kinds.items()
        }

    def _put(self, target: NDArray[Any], populations: Ints, rows: ResultRows, values: Any) -> None:
        if rows.across is not None:
            values = np.broadcast_to(values, (len(populations), *rows.shape))
            values = values.reshape(len(populations), -1)
        destination, where = cut(target, self._first[populations], self._lengths[populations[0]])
        destination[where] = values

    def write(self, populations: Ints, rows: ResultRows) -> None:
        for name, target in self._columns.items():
            values = rows.columns.get(name, np.nan if target.dtype.kind == "f" else None)
            if name in self._texts:
                texts, known = np.asarray(values, object), self._texts[name]
                with self._numbering:
                    codes = [
                        -1 if t is None else known.setdefault(t, len(known)) for t in texts.flat
                    ]
                values = np.reshape(codes, texts.shape)
            self._put(target, populations, rows, values)

    def spread(self, values: NDArray[Any]) -> NDArray[Any]:
        """One value per population, repeated down its rows."""
        return values.repeat(self._lengths)

    def frame(self, failed: Bools, kept: pd.DataFrame | None = None) -> pd.DataFrame:
        """The DataFrame, with the results of failed populations missing, and the columns of `kept`."""
        if failed.any():
            rows = np.flatnonzero(self.spread(failed))
            for name, values in self._columns.items():
                if name not in (*STRUCTURAL, _ROW, *self._texts):
                    values[rows] = np.nan if values.dtype.kind == "f" else False
        numbers = [name for name, values in self._columns.items() if values.dtype.kind == "f"]
        frame = pd.DataFrame(self._numbers.T, self._index(), numbers, copy=False)
        for position, (name, values) in enumerate(self._columns.items()):
            if name in self._texts:
                frame.insert(position, name, text_column(list(self._texts[name]), values))
            elif name not in numbers:
                frame.insert(position, name, values)
        return frame if kept is None else _with_input(frame, kept)

    def _index(self) -> pd.Index:
        names, levels = list(self._keys.names), list(self._keys.levels)
        codes = [
            self.spread(of_population.astype(np.min_scalar_type(-len(level) - 2)))
            for of_population, level in zip(self._keys.codes, levels, strict=True)
        ]
        example = self._shapes[0][1]
        if example.across is not None:
            order, level = sort_labels(example.across)
            names.append(example.across.name)
            levels.append(level)
            codes.append(np.empty(self._size, np.min_scalar_type(-len(level) - 2)))
            for populations, rows in self._shapes:
                self._put(codes[-1], populations, rows, order[:, None])
        if example.age is not None:
            if not names:
                return pd.Index(example.age, name=self._axis)
            ages = np.unique(np.concatenate([np.asarray(rows.age) for _, rows in self._shapes]))
            names.append(self._axis)
            levels.append(pd.Index(ages))
            codes.append(np.empty(self._size, np.min_scalar_type(-len(ages) - 2)))
            for populations, rows in self._shapes:
                self._put(codes[-1], populations, rows, np.searchsorted(ages, np.asarray(rows.age)))
        if not names:
            return pd.RangeIndex(1)
        if len(names) == 1:
            return levels[0].take(codes[0]).rename(names[0])
        return pd.MultiIndex(levels, codes, names=names, verify_integrity=False)  # type: ignore[arg-type]


def text_column(labels: list[Any], codes: Ints) -> Any:
    """Labels by code, missing at -1, in pandas' own dtype for text."""
    return taken(pd.Series([*labels, "", None]).array, codes)


def taken(values: Any, rows: Ints) -> Any:
    """``values.take(rows)``. Arrow can repeat one text down a long column without copying it."""
    in_arrow = getattr(values.dtype, "storage", "").startswith("pyarrow")
    if not in_arrow or len(rows) < 2 * _CHUNK or len(values) > len(rows) // 16:
        return values.take(rows)
    if rows.min() < rows.max() and not values[1:].equals(values[:-1]):
        return values.take(rows)
    chunk = pd.Series(values.take(rows[:_CHUNK]))
    chunks = [chunk] * (len(rows) // _CHUNK) + [chunk.iloc[: len(rows) % _CHUNK]]
    return pd.concat(chunks, ignore_index=True).array


def _with_input(result: pd.DataFrame, frame: pd.DataFrame) -> pd.DataFrame:
    rows = result.pop(_ROW) if _ROW in result else pd.Series(np.nan, range(len(result)))
    source = rows.fillna(-1).to_numpy(np.intp)
    gaps = bool((source < 0).any())
    names = [name for name in frame.columns if name not in result.index.names]
    kept = [
        result[name].array
        if name in result
        else own.array.take(source, allow_fill=True)
        if gaps
        else taken(own.array, source)
        for name, own in frame.items()
        if name in names
    ]
    for name in result.columns.difference(pd.Index(names, dtype=object), sort=False):
        at = 0 if name == "width" else len(names)
        names.insert(at, name)
        kept.insert(at, result[name].array)
    return pd.DataFrame(dict(enumerate(kept)), index=result.index).set_axis(names, axis=1)


def spelt_out(frame: pd.DataFrame, labels: pd.MultiIndex) -> pd.DataFrame:
    """A result whose last index level numbers `labels`, with those in its place."""
    index, own = frame.index, labels.take(frame.index.get_level_values(-1).to_numpy())
    if isinstance(index, pd.MultiIndex):
        levels: Any = [*index.levels[:-1], *own.levels]
        codes: Any = [*index.codes[:-1], *own.codes]
        own = pd.MultiIndex(
            levels, codes, names=[*index.names[:-1], *own.names], verify_integrity=False
        )
    return frame.set_axis(own)
