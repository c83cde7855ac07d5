"""Holding users' own functions to the invariants of the library's methods."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from pandas_demog.core.keys import by_names, key_names, read_keys
from pandas_demog.core.types import By
from pandas_demog.schemas.counts import SPLITS

_Function: TypeAlias = Callable[[pd.DataFrame], Any]
Functions: TypeAlias = Mapping[str, _Function] | Sequence[_Function]
#: The function, the invariant, whether it held, and what breaks it.
Row: TypeAlias = tuple[str, str, bool | None, str]

_ORDER, _ALONE = "row order does not matter", "each population alone gives the same"
_ONLY_ONE = "the frame has one population. If columns tell several apart, name them in by=."


def of_functions(frame: pd.DataFrame, functions: Functions, by: By) -> list[Row]:
    within = [name for name in ("age", "duration", "parity", *SPLITS) if name not in by_names(by)]
    keys = key_names(frame, by, within, "check_invariants")
    parts = [part for _, part in frame.groupby(read_keys(frame, keys)[1].by_row())] if keys else []
    rows: list[Row] = []
    for name, function in _named(functions).items():
        trial = _Trial(name, function, frame)
        found = {_ORDER: trial.reordered()}
        if len(parts) > 1:
            found[_ALONE] = trial.differs(parts)
        found = {"the input is untouched": "it changed" * trial.changed_input} | found
        rows += [(name, invariant, not detail, detail) for invariant, detail in found.items()]
        if len(parts) <= 1:
            rows.append((name, _ALONE, None, _ONLY_ONE))
    return rows


def _named(functions: Functions) -> dict[str, _Function]:
    named: dict[str, _Function] = {}
    if isinstance(functions, Mapping):
        named = dict(functions)
    elif isinstance(functions, Iterable):
        for position, function in enumerate(functions, 1):
            name = getattr(function, "__name__", "function")
            named[f"{name} {position}" if name in named else name] = function
    if not named or not all(map(callable, named.values())):
        raise ValueError(
            f"functions= takes a list of functions, or a dict of them by name, not {functions!r}."
        )
    return named


class _Trial:
    """One function, and its result for the frame as it was given."""

    def __init__(self, name: str, function: _Function, frame: pd.DataFrame) -> None:
        self.name, self.function, self.frame = name, function, frame
        self.changed_input, self.renumbers = False, False
        self.result = self.run(frame)

    def run(self, frame: pd.DataFrame) -> pd.DataFrame:
        given = frame.copy()
        result = self.function(given)
        if not isinstance(result, pd.DataFrame | pd.Series):
            raise TypeError(
                f"check_invariants() needs {self.name} to return a DataFrame or a Series, not "
                f"{type(result).__name__}."
            )
        same_names = all(a.names == b.names for a, b in zip(given.axes, frame.axes, strict=True))
        self.changed_input |= not (same_names and given.equals(frame))
        return result.to_frame("value") if isinstance(result, pd.Series) else result.copy()

    def reordered(self) -> str:
        shuffled = self.frame.sample(frac=1, random_state=1)
        return self.differs([self.frame.iloc[::-1]]) or self.differs([shuffled])

    def differs(self, parts: list[pd.DataFrame]) -> str:
        """How the results for the parts, put together, differ from that for the frame."""
        try:
            results = [self.run(part) for part in parts]
        except Exception as error:  # it took the whole frame, so this breaks the invariant
            return f"it raises {type(error).__name__}: {error}"
        # Rows that are numbered afresh, as by a merge, are known only by what they hold.
        self.renumbers |= all(
            one.index.names == [None] and one.index.equals(pd.RangeIndex(len(one)))
            for one in results
        )
        flat = [_flat(one, self.renumbers) for one in results]
        together = pd.concat([one for one in flat if len(one)] or flat, ignore_index=True)
        return _difference(_flat(self.result, self.renumbers), together)


def _flat(result: pd.DataFrame, renumbered: bool) -> pd.DataFrame:
    """The index and the columns, as columns with distinct names."""
    levels = [] if renumbered else range(result.index.nlevels)
    items: list[tuple[Any, Any]] = [
        (result.index.names[i] or "index", result.index.get_level_values(i)) for i in levels
    ]
    columns: dict[str, Any] = {}
    for name, values in [*items, *result.items()]:
        label = str(name)
        while label in columns:
            label += "'"
        numeric = values.dtype.kind in "iuf"
        columns[label] = (
            values.to_numpy(float, na_value=np.nan) if numeric else values.to_numpy(object)
        )
    return pd.DataFrame(columns)


def _difference(first: pd.DataFrame, second: pd.DataFrame) -> str:
    """The first place at which the rows differ, whatever their order."""
    if odd := sorted(set(first.columns) ^ set(second.columns)):
        return f"only one of the results has the columns {odd}"
    if len(first) != len(second):
        return f"the result has {len(second)} rows, and not {len(first)}"
    both = pd.concat([first, second], ignore_index=True)
    numbers = set(both.select_dtypes("number").columns)
    # Rounding keeps the last digits of a sum from deciding the order.
    order = [
        _rounded(both[name].to_numpy(float)) if name in numbers else _codes(both[name])
        for name in both.columns
    ]
    rows = np.lexsort(order[::-1]) if order else np.arange(len(both))
    ours, theirs = rows[rows < len(first)], rows[rows >= len(first)]
    for name, codes in zip(both.columns, order, strict=True):
        same = codes[ours] == codes[theirs]
        if name in numbers:
            values = both[name].to_numpy(float)
            residue = 1e-13 * np.max(np.abs(values), initial=1, where=np.isfinite(values))
            same = np.isclose(values[ours], values[theirs], 1e-7, residue, equal_nan=True)
        if not same.all():
            at = int(same.argmin())
            place = both.iloc[ours[at], : min(list(both.columns).index(name), 3)].to_dict()
            found = (
                f"{name!r} is {both[name].iloc[theirs[at]]}, and not {both[name].iloc[ours[at]]}"
            )
            return f"{found}, at {place}" if place else found
    return ""


def _rounded(values: Any) -> Any:
    fraction, exponent = np.frexp(values)
    return np.ldexp(np.round(fraction * 2**30) / 2**30, exponent)


def _codes(labels: "pd.Series[Any]") -> Any:
    return np.where(labels.isna(), -1, pd.factorize(labels.astype(str))[0])
