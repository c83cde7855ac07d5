"""From draws to the bounds of an interval."""

from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.columns import to_numbers
from pandas_demog.core.faults import Fault
from pandas_demog.core.keys import LabelColumn, has, key_names, read_keys
from pandas_demog.core.messages import refusal, warn
from pandas_demog.core.options import choose
from pandas_demog.core.result import STRUCTURAL
from pandas_demog.core.types import By, Errors, Floats, Ints

_BOUNDS = ("lower", "median", "upper")


def intervals(
    frame: pd.DataFrame, level: float = 0.95, *, by: By = None, errors: Errors = "raise"
) -> pd.DataFrame:
    """Turn the ``draw`` key into ``bound``: "lower", "median" and "upper".

    Parameters
    ----------
    level : float, default 0.95
        The share of the draws between the bounds.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        Percentiles of each numeric column, and ``failed_draws``: how many had no result, and so
        are not in the bounds. Any such draw warns. Other columns stay if all draws agree on them.

    Notes
    -----
    Each column's bounds are its own, so a row is no life table, and no method but the plots takes
    the result. They cover **sampling error only**.

    Examples
    --------
    >>> draws = dg.datasets.load("paraguay_1972_children").demog.bootstrap(2000, seed=1)
    >>> draws.demog.sullivan().demog.intervals()["q"].xs(25, level="age").round(3).tolist()
    [0.076, 0.077, 0.078]
    """
    choose("errors", errors, ("raise", "coerce"))
    if not (isinstance(level, Real) and 0 < level < 1):
        raise ValueError(f"level= lies between 0 and 1, like 0.95, not {level!r}.")
    if not has(frame, "draw") or frame.empty:
        raise refusal(
            "intervals", "wrong_step", "rows with a 'draw' key", "Start the chain with bootstrap()."
        )
    names = key_names(frame, by, [], "intervals")
    names += [
        name for name in ("draw", "age", "duration") if name in frame.columns and name not in names
    ]
    keys = [name for name in names if name != "draw"]
    place, runs = read_keys(
        frame,
        keys + ["estimator"] * ("estimator" in frame.columns and "estimator" not in keys),
        as_written=True,
    )
    draw, draws = LabelColumn(frame, "draw").encode()
    # Draws are numbered from 0, so gaps are draws that were dropped on the way.
    made = max(len(draws), int(draws.max()) + 1 if draws.dtype.kind == "i" else 0)
    rows = np.full((place.count, len(draws)), -1)
    rows[runs.by_row(), draw] = np.arange(len(frame))
    if (rows >= 0).sum() < len(frame):
        raise refusal(
            "intervals",
            "repeated_rows",
            "one row for each draw",
            "Name the columns that tell rows apart in by=.",
        )

    shares = np.array([1 - level, 1, 1 + level]) / 2
    columns: dict[Any, Any] = {}
    counts = []
    for name, values in frame.drop(columns=frame.columns.intersection(names)).items():
        if values.dtype.kind in "fiu":
            bounds, count = _percentiles(np.append(to_numbers(values), np.nan)[rows], shares)
            columns[name] = bounds.ravel()
            counts += [count] * (name not in STRUCTURAL)
        else:
            code, example = pd.factorize(values)[0], rows.max(axis=1)
            if ((code[rows] == code[example, None]) | (rows < 0)).all():
                columns[name] = values.array.take(example.repeat(3))
    # A column that no draw has, like a date that was not given, is no failure.
    present = (
        np.min(counts, axis=0, where=np.array(counts) > 0, initial=len(draws) + 1)
        if counts
        else np.full(place.count, len(draws))
    )
    failed = made - present % (len(draws) + 1)
    if failed.any():
        where = f" for {place.describe(int(failed.argmax()))}" * bool(place.names)
        warn(
            "intervals",
            Fault(
                "missing_results",
                f"up to {failed.max():,} of {made:,} draws have no result{where}",
                "The bounds leave them out, and may be too narrow: see 'failed_draws'.",
            ),
        )
    elif counts and not any(
        np.any(v[::3] < v[2::3]) for v in columns.values() if v.dtype.kind == "f"
    ):
        warn(
            "intervals",
            Fault(
                "implausible_result",
                "no figure differs between draws",
                "The chain uses no count that bootstrap() redraws, so the bounds say nothing of its error.",
            ),
        )
    levels = [
        np.tile(_BOUNDS, place.count) if name == "draw" else place.labels(name).repeat(3)
        for name in names
    ]
    labels = ["bound" if name == "draw" else name for name in names]
    index = (
        pd.MultiIndex.from_arrays(levels, names=labels)
        if keys
        else pd.Index(levels[0], name="bound")
    )
    return pd.DataFrame(columns | {"failed_draws": failed.repeat(3)}, index).sort_index(
        kind="stable"
    )


def _percentiles(values: Floats, shares: Floats) -> tuple[Floats, Ints]:
    """Of each row, less its missing values; and how many it has. Unlike NumPy's, it has no row loop."""
    values.sort(axis=1)
    count = np.count_nonzero(~np.isnan(values), axis=1)
    position = np.maximum(count - 1, 0)[:, None] * shares
    low, high = (
        np.take_along_axis(values, side(position).astype(np.intp), 1)
        for side in (np.floor, np.ceil)
    )
    with np.errstate(invalid="ignore"):
        return np.where(low == high, low, low + position % 1 * (high - low)), count
