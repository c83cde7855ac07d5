"""From draws to the bounds of an interval."""

from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.columns import to_numbers
from pandas_demog.core.faults import Fault
from pandas_demog.core.keys import Keys, LabelColumn, has, key_names, read_keys
from pandas_demog.core.messages import refusal, warn_of_all
from pandas_demog.core.options import choose
from pandas_demog.core.result import STRUCTURAL
from pandas_demog.core.types import By, Errors, Floats, Ints

_BOUNDS = ("lower", "median", "upper")


def intervals(
    frame: pd.DataFrame,
    level: float = 0.95,
    *,
    estimate: pd.DataFrame | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Compute confidence intervals from the percentiles of random draws.

    Parameters
    ----------
    level : float, default 0.95
        The share of the draws between the bounds.
    estimate : pandas.DataFrame, optional
        The result of the same chain on the observed counts. It is added as the bound "estimate",
        which comes first. Publish that, and not the median of the draws.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        The key ``bound`` replaces ``draw``, with the values "lower", "median" and "upper". Each
        numeric column has those percentiles. ``failed_draws`` counts the draws that had no result.
        They are left out of the intervals, with a warning. Other columns are kept if they are the
        same in all draws.

    Notes
    -----
    The limits are computed separately for each column, so the rows of one limit do not form a life
    table. For that reason you can plot or publish the result, but not pass it to another estimation
    method. The intervals cover **sampling error only**.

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
            "Name the columns that identify the populations in by=.",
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
    faults = _doubts(columns if counts else {}, failed, made, place)
    shown: tuple[str, ...] = _BOUNDS
    if estimate is not None:
        observed = _matched(estimate, place, list(columns))
        faults += _far_from_bounds(observed, columns, place)
        columns = {name: _after(observed[name], values) for name, values in columns.items()}
        shown = ("estimate", *_BOUNDS)
    warn_of_all("intervals", faults)
    levels = [
        np.tile(shown, place.count) if name == "draw" else place.labels(name).repeat(len(shown))
        for name in names
    ]
    labels = ["bound" if name == "draw" else name for name in names]
    index = (
        pd.MultiIndex.from_arrays(levels, names=labels)
        if keys
        else pd.Index(levels[0], name="bound")
    )
    return pd.DataFrame(columns | {"failed_draws": failed.repeat(len(shown))}, index).sort_index(
        kind="stable"
    )


def _doubts(columns: dict[Any, Any], failed: Ints, made: int, place: Keys) -> list[Fault]:
    if failed.any():
        where = f" for {place.describe(int(failed.argmax()))}" * bool(place.names)
        rule = f"up to {failed.max():,} of {made:,} draws have no result{where}"
        remedy = "The bounds leave them out, and may be too narrow: see 'failed_draws'."
        return [Fault("missing_results", rule, remedy)]
    figures = [values for values in columns.values() if values.dtype.kind == "f"]
    if figures and not any(np.any(values[::3] < values[2::3]) for values in figures):
        remedy = "The chain uses no count that bootstrap() redraws, so the bounds show no sampling error."
        return [Fault("implausible_result", "no figure differs between draws", remedy)]
    return []


def _matched(estimate: pd.DataFrame, place: Keys, columns: list[Any]) -> pd.DataFrame:
    """The row of `estimate` for each place, with these columns."""
    if not isinstance(estimate, pd.DataFrame):
        raise TypeError(f"estimate= takes a DataFrame, not {type(estimate).__name__}.")
    remedy = "Give the result of the same chain, without bootstrap()."
    own = key_names(
        estimate, [name for name in place.names if has(estimate, name)], [], "intervals"
    )
    if set(own) != set(place.names) or has(estimate, "draw") or estimate.empty:
        rule = f"estimate= to have rows with the keys {place.names}"
        raise refusal("intervals", "bad_keys", rule, remedy, own)
    keys, runs = read_keys(estimate, place.names, as_written=True)
    partner = place.match(keys, "estimate=", "intervals")
    if (partner < 0).any() or len(estimate) != place.count:
        lacking = place.describe(int(partner.argmin()))
        found = f"none for {lacking}" if (partner < 0).any() else f"{len(estimate):,} rows"
        rule = f"one row of estimate= for each of the draws' {place.count:,}"
        raise refusal("intervals", "bad_keys", rule, remedy, found)
    if not estimate.select_dtypes("number").columns.isin(columns).any():
        rule = f"estimate= to have the draws' columns, such as {columns[:3]}"
        raise refusal("intervals", "missing_column", rule, remedy)
    return estimate.iloc[np.argsort(runs.by_row())[partner]].reindex(columns=columns)


def _far_from_bounds(observed: pd.DataFrame, columns: dict[Any, Any], place: Keys) -> list[Fault]:
    """An estimate may fall just outside its bounds. One that is far outside is of another chain."""
    for name, values in columns.items():
        if values.dtype.kind == "f" and name not in STRUCTURAL:
            figure, lower, upper = to_numbers(observed[name]), values[::3], values[2::3]
            with np.errstate(invalid="ignore"):
                room = upper - lower + 0.02 * np.abs(figure)
                far = (figure < lower - room) | (figure > upper + room)
            if far.any():
                where = f" for {place.describe(int(far.argmax()))}" * bool(place.names)
                rule = f"the estimate of {name!r} is far outside its bounds{where}"
                remedy = (
                    "Run the same chain, with the same options, on the counts and on their draws."
                )
                return [Fault("implausible_result", rule, remedy, name)]
    return []


def _after(observed: "pd.Series[Any]", bounds: Any) -> Any:
    """Each observed value, followed by its three bounds."""
    if bounds.dtype.kind != "f":  # a label, on which all the draws agree
        return bounds.take(np.arange(0, len(bounds), 3).repeat(4))
    return np.column_stack([to_numbers(observed), bounds.reshape(-1, 3)]).ravel()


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
