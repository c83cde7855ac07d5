"""Draws for some populations at a time, so that memory follows the batch."""

import sys
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, TypeAlias, cast

import numpy as np
import pandas as pd

from pandas_demog.core.faults import Fault
from pandas_demog.core.keys import read_keys
from pandas_demog.core.messages import holding_warnings, warn, warn_once_each
from pandas_demog.core.options import refuse_unused
from pandas_demog.core.types import Ints
from pandas_demog.core.vocabulary import words

Then: TypeAlias = Callable[[pd.DataFrame], Any]
MOST_VALUES = 400_000_000
_ROWS = 1_000_000  # of draws, in a batch
_NO_PLACE = {
    "sex",
    "sexo",
    "gender",
    "year",
    "years",
    "ano",
    "anio",
    "period",
    "periodo",
    "date",
    "cause",
    "order",
}
_WAIT = 2  # seconds before a progress bar shows
#: The keys by which a Dask frame was split, while a chain runs on one part of it.
SPLIT_BY: ContextVar[tuple[str, ...]] = ContextVar("split_by", default=())


def is_within_place(key: Any) -> bool:
    """Whether a key's name is that of a sex, a time or a kind of event, and not of a place."""
    return bool(_NO_PLACE & set(words(key).split())) or key == "child_age"


def check_batches(
    method: str, values: int, draws: int | None, then: Then | None, progress: bool | None
) -> None:
    """`values` are those of one draw."""
    if draws is None:
        refuse_unused("without draws=", then=then)
    if then is None:
        refuse_unused("without then=", progress=progress or None)
    elif not callable(then):
        raise TypeError(f"then= takes a function of the draws, not {type(then).__name__}.")
    if then is None and draws and values * int(draws) > MOST_VALUES:
        raise ValueError(
            f"{method}() makes at most {MOST_VALUES:,} values, but {draws:,} draws would make "
            f"{values * int(draws):,}. Pass the rest of the chain as then=, or ask for fewer."
        )


def in_batches(
    frame: pd.DataFrame,
    keys: list[Any],
    draws: int,
    draw: Callable[[Ints], pd.DataFrame],
    then: Then,
    progress: bool | None,
) -> pd.DataFrame:
    """Stack ``then(draw(rows))`` over batches of rows. Those that share `keys` stay together."""
    from tqdm import tqdm

    unit = read_keys(frame, keys)[1].by_row()
    order = np.argsort(unit, kind="stable")
    sizes = np.bincount(unit)
    batch = ((np.cumsum(sizes) - sizes) * draws // _ROWS)[unit[order]]
    batches = np.split(order, np.flatnonzero(np.diff(batch)) + 1)
    watched = "ipykernel" in sys.modules or getattr(sys.stderr, "isatty", bool)()
    shown = watched if progress is None else progress
    with holding_warnings() as held:
        bar = tqdm(batches, unit="batch", disable=not shown, delay=0 if progress else _WAIT)
        results = [then(draw(rows)) for rows in bar]
    warn_once_each(held, "batches")
    return stacked(results, keys, "then=")


def stacked(results: list[Any], keys: list[Any], name: str) -> pd.DataFrame:
    """The results of a user's function on the parts of a frame, as one."""
    if not isinstance(results[0], pd.DataFrame | pd.Series):
        raise TypeError(
            f"{name} must return a DataFrame or a Series, not {type(results[0]).__name__}."
        )
    whole = pd.concat(results)
    if len(results) > 1:
        warn_if_keys_lost(whole, keys, name)
    in_order = None in whole.index.names or whole.index.is_monotonic_increasing
    return cast("pd.DataFrame", whole if in_order else whole.sort_index(kind="stable"))


def warn_if_keys_lost(result: "pd.DataFrame | pd.Series[Any]", keys: list[Any], name: str) -> None:
    kept = {*result.index.names, *(result.columns if isinstance(result, pd.DataFrame) else ())}
    if lost := [key for key in keys if key not in kept]:
        rule = f"returned no {lost}, so each of its results covers only some populations"
        warn(
            name,
            Fault("ambiguous_input", rule, "Keep the keys, and combine them afterwards."),
            name,
        )
