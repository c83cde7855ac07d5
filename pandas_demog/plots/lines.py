"""A frame as the lines of a picture: one for each population, with its bounds if it has any."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.columns import to_numbers
from pandas_demog.core.errors import TabulationError
from pandas_demog.core.faults import Fault
from pandas_demog.core.keys import axis_of, has, key_names, read_keys
from pandas_demog.core.messages import refusal, retold, warn
from pandas_demog.core.populations import check_frame
from pandas_demog.core.types import Bools, Floats
from pandas_demog.plots.bounds import by_bound
from pandas_demog.plots.view import View
from pandas_demog.quality.tidying import tidy

MOST_LINES = 21
Prepare = Callable[[pd.DataFrame], pd.DataFrame]


@dataclass
class Line:
    """One population's rows in order of age; the estimates or medians, after `intervals`."""

    keys: dict[Any, Any]
    #: The keys that tell it from the others in its panel.
    label: str
    #: The names of those keys.
    title: str
    rows: pd.DataFrame
    bounds: list[pd.DataFrame]
    panel: str = ""

    def __getitem__(self, name: str) -> Floats:
        return to_numbers(self.rows[name])

    def band(self, name: str) -> list[Floats]:
        """A column's two bounds, or none."""
        return [to_numbers(bound[name]) for bound in self.bounds]

    def flag(self, name: str) -> Bools:
        return self[name] != 0 if name in self.rows else np.ones(len(self.rows), bool)

    def named(self, text: str) -> str:
        """Text about this population, after its label if it has one."""
        return f"{self.label}: {text}" if self.label else text

    @property
    def middles(self) -> Floats:
        """Of the age groups. An open one is drawn as if it were five years wide."""
        return np.asarray(self["age"] + np.nan_to_num(self["width"], posinf=5) / 2)


def with_age_groups(frame: pd.DataFrame) -> pd.DataFrame:
    """A result as it is; a user's own table with its labels read and its totals set aside."""
    is_result = "width" in frame.columns and "age" in frame.index.names
    return frame if is_result else tidy(frame)


def read_lines(
    frame: pd.DataFrame,
    view: View,
    needs: str,
    source: str,
    prepare: Prepare = with_age_groups,
    optional_keys: Sequence[str] = (),
    most: int = MOST_LINES,
    apart: str | None = None,
) -> list[Line]:
    """Split a frame by its keys, and by the columns in `optional_keys` that it has.

    `needs` are columns that `source` gives. `most` does not count the panels, or the key `apart`.
    """
    method, axis = view.method, axis_of(frame)
    names = [name for name in key_names(frame, view.by, [axis], method) if name != "bound"]
    check_frame(frame, method, names, [axis], needs.split())
    names += [name for name in optional_keys if has(frame, name) and name not in names]
    count = read_keys(frame, [name for name in names if name not in (apart, view.panels)])[0].count
    if count > most:
        remedy = (
            "End the chain with intervals()"
            if "draw" in names
            else "Select some with .loc or .query(), or name a key in panels="
        )
        raise refusal(
            method,
            "bad_keys",
            f"draws at most {most} populations, but found {count:,} by {names}",
            f"{remedy}.",
            needs=False,
        )

    if outside := [name for name in names if name not in frame.index.names]:
        frame = frame.set_index(outside, append=any(frame.index.names))
    frame = _with_results(frame, names, [*needs.split()[-1:], "survival", "lx"], method)
    parts = []
    for part in by_bound(frame, method):
        try:
            part = prepare(part)
        except TabulationError as error:  # an inner step's, which takes no arguments from here
            raise retold(error, method, "cannot draw this frame") from None
        if absent := [name for name in needs.split() if name not in part.columns]:
            raise refusal(
                method,
                "missing_column",
                f"the columns {absent}, as from {source}",
                f"The frame has {list(part.columns)[:30]}.",
            )
        parts.append(_populations(part, names, axis, method))

    varying = [
        name
        for name in names
        if len({str(keys[name]) for keys, _ in parts[0]}) > 1 and name not in (apart, view.panels)
    ]
    return [
        Line(
            keys,
            ", ".join(view.words.label(name, keys[name]) for name in varying),
            ", ".join(map(view.words.heading, varying)),
            rows,
            [rows for _, rows in bounds],
            view.panel_of(keys),
        )
        for (keys, rows), *bounds in zip(*parts, strict=True)
    ]


def _with_results(
    frame: pd.DataFrame, names: list[Any], columns: list[str], method: str
) -> pd.DataFrame:
    """Less the populations for which an earlier step failed."""
    column = next((name for name in columns if name in frame.columns), None)
    if column is None:
        return frame
    keys, runs = read_keys(frame, names)
    empty = np.bincount(runs.by_row(), frame[column].notna()) == 0
    if empty.all():
        raise refusal(method, "too_little_data", f"figures in {column!r}, but all are missing", "")
    if empty.any():
        lost = "; ".join(map(keys.describe, np.flatnonzero(empty).tolist()))
        fault = Fault("missing_results", f"left out populations with no results: {lost}")
        warn(method, fault, f"{method}()")
    return frame.iloc[np.flatnonzero(~empty[runs.by_row()])]


def _populations(
    frame: pd.DataFrame, names: list[Any], axis: str, method: str
) -> list[tuple[dict[Any, Any], pd.DataFrame]]:
    keys, runs = read_keys(frame, names)
    population = runs.by_row()
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    flat = frame.reset_index(levels).reset_index(drop=True)
    found = []
    for one in range(keys.count):
        rows = flat[population == one].sort_values(axis)
        if rows.filter([axis, "estimator"]).duplicated().any():
            raise refusal(
                method,
                "repeated_rows",
                "each age once in a population",
                "Name the columns that identify the populations in by=.",
            )
        if (
            "width" in rows
            and "estimator" not in rows
            and (rows["width"] > -rows[axis].diff(-1)).any()
        ):
            raise refusal(method, "bad_ages", "age groups that do not overlap", "Check 'width'.")
        found.append(({name: keys.labels(name)[one] for name in names}, rows))
    return found
