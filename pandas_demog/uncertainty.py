"""Sampling intervals for any chain: draws are one more key."""

import hashlib
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.block import Block
from pandas_demog.core.errors import TabulationError, choose, warn
from pandas_demog.core.keys import Field, has, key_names, read_keys
from pandas_demog.core.parameters import POSITIVE, add_parameter
from pandas_demog.core.result import STRUCTURAL, Rows
from pandas_demog.core.source import to_numbers
from pandas_demog.core.types import By, Errors, Floats, Ints, Parameter
from pandas_demog.schemas.counts import PARTS, read_counts

MOST_VALUES = 400_000_000
_EVENTS = ("deaths", "births", "children_born", "children")
_DERIVED = (
    "mx",
    "qx",
    "ax",
    "lx",
    "dx",
    "Lx",
    "Tx",
    "ex",
    "asfr",
    "proportion_dead",
    "proportion_alive",
)
_BOUNDS = ("lower", "median", "upper")


def bootstrap(
    frame: pd.DataFrame,
    n: int = 1000,
    *,
    seed: int | None = None,
    design_effect: Parameter = 1,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Redraw a tabulation's counts `n` times, under a new ``draw`` key.

    Start a chain with it, and end the chain with `intervals`. In small populations, pass
    ``errors="coerce"`` to the steps between, so that a draw that fails does not stop the rest.

    Parameters
    ----------
    n : int, default 1000
        Draws. More than 400 million values in all (rows times columns times n) are refused.
    seed : int, optional
        Gives the same draws again. Different tables get different random numbers from one seed.
    design_effect : number, column name or Series, default 1
        How many times the variance of a simple random sample the counts have. For counts that
        were weighted up, multiply it by the mean weight.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        The tabulation for each draw. Rates and proportions made from the counts are dropped.

    Notes
    -----
    Deaths, births and children are Poisson. The surviving, the never married, mothers and first
    births are binomial shares of their totals. People at risk stay fixed, and a count of 0 stays
    0. **Only sampling error is covered**, not misreporting or a method's assumptions.

    Examples
    --------
    >>> draws = dg.datasets.load("panama_1975_deaths").demog.bootstrap(2000, seed=1)
    >>> draws.demog.life_table().demog.summary().demog.intervals()["e0"].round()
    bound
    lower     70.0
    median    71.0
    upper     73.0
    Name: e0, dtype: float64
    """
    if not isinstance(n, Integral) or n < 2:
        raise ValueError(f"n= takes a whole number of draws, 2 or more, not {n!r}.")
    _check_redrawable(frame, n)
    stale = frame.columns.intersection([*_DERIVED, *["parity"] * ("children_born" in frame)])
    keys = key_names(frame, by, ["age", "duration"], "bootstrap")
    keys += [
        name
        for name in ("cause", "code", "order", "child_age")
        if has(frame, name) and name not in keys
    ]
    table = read_counts(frame.drop(columns=stale), "bootstrap", keys, errors)
    add_parameter(table, "design_effect", design_effect, POSITIVE)
    table.depth = n
    entropy: Any = np.random.SeedSequence(seed).entropy

    def redraw(block: Block) -> Rows:
        named = [table.keys.describe(block.populations[0]), *block.columns]
        content = hashlib.sha256(
            b"".join([repr(named).encode(), *(v.tobytes() for v in block.columns.values())])
        )
        random = np.random.default_rng([entropy, int.from_bytes(content.digest())])
        given = {name: np.where(block.sound, v, 0)[:, None] for name, v in block.columns.items()}
        effect, shape = (
            np.where(block.sound, block["design_effect"], 1)[:, None],
            (len(block), n, len(block.age)),
        )
        drawn = given | {
            name: effect * random.poisson(given[name] / effect, shape)
            for name in _EVENTS
            if name in given
        }
        for part, whole in PARTS.items():
            if part in given and whole in given:
                trials = np.maximum(np.round(drawn[whole] / effect), 1).astype(np.int64)
                share = np.minimum(np.nan_to_num(given[part] / given[whole]), 1)
                drawn[part] = random.binomial(trials, share, shape) / trials * drawn[whole]
        if {"children_born", "children_surviving", "children_dead"} <= given.keys():
            drawn["children_dead"] = drawn["children_born"] - drawn["children_surviving"]
        return Rows({"width": block.width, **drawn}, block.age, pd.RangeIndex(n, name="draw"))

    return table.apply(redraw, keep=True)


def _check_redrawable(frame: pd.DataFrame, n: int) -> None:
    if has(frame, "draw") or "completeness" in frame.columns:
        raise TabulationError(
            "bootstrap() needs counts as they were observed, not corrected or drawn already. "
            "Call it first in the chain."
        )
    if not any(name in frame.columns for name in _EVENTS) and not any(
        {*pair} <= {*frame.columns} for pair in PARTS.items()
    ):
        raise TabulationError(
            f"bootstrap() needs counts of events or answers, such as 'deaths' or 'mother_alive', but "
            f"the frame has {list(frame.columns)[:30]}. Rates do not say how many people they rest on."
        )
    values = len(frame) * len(frame.columns) * int(n)
    if values > MOST_VALUES:
        raise ValueError(
            f"bootstrap() makes at most {MOST_VALUES:,} values, but n={n:,} would make {values:,}. "
            "Lower n=, or take some populations at a time."
        )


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
    if not 0 < level < 1:
        raise ValueError(f"level= lies between 0 and 1, like 0.95, not {level!r}.")
    if not has(frame, "draw") or frame.empty:
        raise TabulationError(
            "intervals() needs rows with a 'draw' key. Start the chain with bootstrap()."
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
    draw, draws = Field(frame, "draw").encode()
    rows = np.full((place.count, len(draws)), -1)
    rows[runs.by_row(), draw] = np.arange(len(frame))
    if (rows >= 0).sum() < len(frame):
        raise TabulationError(
            "intervals() needs one row for each draw. Name the columns that tell rows apart in by=."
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
    failed = len(draws) - present % (len(draws) + 1)
    if failed.any():
        where = f" for {place.describe(int(failed.argmax()))}" * bool(place.names)
        warn(
            f"intervals() notes that up to {failed.max():,} of {len(draws):,} draws have no result{where}. "
            "The bounds leave them out, and may be too narrow: see 'failed_draws'."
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
