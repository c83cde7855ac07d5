"""Draws for some populations at a time, so that memory follows the batch."""

import re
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
from pandas_demog.core.sizes import check_size
from pandas_demog.core.types import Ints
from pandas_demog.core.vocabulary import fold, read_sexes, words

Then: TypeAlias = Callable[[pd.DataFrame], Any]
_ROWS = 1_000_000  # of draws, in a batch
_COLUMNS = 4  # the fewest that a frame of draws has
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
#: Beginnings of names for places, whose codes may look like years.
_PLACE = re.compile(
    r"\b(cod|id\b|area|distri|muni|[ck]om+un|canton|count|prov|depart|region|zip|post)"
)
#: A year, alone or at the start of a period or a date.
_YEAR = re.compile(r"(19[2-9]\d|20[0-4]\d|2050)(\.\d+|\W+\d.*| ?[qm]\d\d?)?")
_SAME = 1e-3  # the relative difference that is put down to rounding
_WAIT = 2  # seconds before a progress bar shows
#: The keys by which a Dask frame was split, while a chain runs on one part of it.
SPLIT_BY: ContextVar[tuple[str, ...]] = ContextVar("split_by", default=())


def is_within_place(key: Any) -> bool:
    """Whether a key's name is that of a sex, a time or a kind of event, and not of a place."""
    return bool(_NO_PLACE & set(words(key).split())) or key == "child_age"


def is_time_or_sex(key: Any, labels: pd.Index) -> bool:
    """Whether a key's labels are dates, years or sexes, under whatever name.

    Batches are not cut by this, as seeded draws depend on them.
    """
    labels = labels.dropna()
    if _PLACE.search(words(key)):
        return False
    if all(_YEAR.fullmatch(fold(label)) for label in labels):
        return True
    if isinstance(labels, pd.DatetimeIndex | pd.PeriodIndex):
        return True
    sexes = read_sexes(labels) if len(labels) <= 4 else []  # with a total, and the unknown
    numbers = any(words(label).isdecimal() for label in labels)
    return {"female", "male"} <= set(sexes) and None not in sexes and not numbers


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
    if then is None and draws:
        remedy = "Pass the rest of the chain as then=, or ask for fewer."
        check_size(method, values * int(draws), f"{draws:,} draws", remedy)


def in_batches(
    method: str,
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
    largest = int(sizes.max()) * int(draws) * _COLUMNS
    check_size(method, largest, f"{draws:,} draws of one place", "Ask for fewer draws.")
    batch = ((np.cumsum(sizes) - sizes) * draws // _ROWS)[unit[order]]
    batches = np.split(order, np.flatnonzero(np.diff(batch)) + 1)
    watched = "ipykernel" in sys.modules or getattr(sys.stderr, "isatty", bool)()
    shown = watched if progress is None else progress
    samples: list[pd.DataFrame] = []

    def run(number: int, rows: Ints) -> Any:
        drawn = draw(rows)
        if len(batches) > 1 and number in (0, len(batches) - 1):
            one = drawn.iloc[:1] if number else drawn.iloc[-1:]
            samples.append(_of_place(drawn, keys, one))
        return then(drawn)

    with holding_warnings() as held:
        bar = tqdm(batches, unit="batch", disable=not shown, delay=0 if progress else _WAIT)
        results = [run(number, rows) for number, rows in enumerate(bar)]
    warn_once_each(held, "batches")
    whole = stacked(results, keys, "then=")
    if samples and _depends_on_company(then, keys, samples, [results[0], results[-1]]):
        rule = (
            f"gives a place a result that depends on the others, but ran on {len(batches):,} "
            "batches of places, each by itself"
        )
        remedy = "Let then= return each place's draws of the figure, and compare places afterwards."
        warn("then=", Fault("method_assumption", rule, remedy), "then=")
    return whole


def _of_place(frame: pd.DataFrame, keys: list[Any], place: pd.DataFrame) -> pd.DataFrame:
    """The rows that have the keys of the first row of `place`."""
    own = np.ones(len(frame), bool)
    for key in keys:
        labels = frame.index.get_level_values(key) if key in frame.index.names else frame[key]
        own &= np.asarray(labels.isin(place.index[:1].get_level_values(key)))
    return frame.take(np.flatnonzero(own))


def _depends_on_company(
    then: Then, keys: list[Any], samples: list[pd.DataFrame], results: list[Any]
) -> bool:
    """Whether two places get other results together than each got in its own batch.

    `samples` are their draws, and `results` those of their batches. It runs after the last batch,
    so a chain with a generator of its own gives the same figures.
    """

    def agree(ones: list[Any], others: list[Any]) -> bool:
        return all(
            _alike(*(_of_place(pd.DataFrame(result), keys, place) for result in pair))
            for place, *pair in zip(samples, ones, others, strict=True)
        )

    def together() -> list[Any]:
        return [then(pd.concat(samples).sort_index(kind="stable"))] * len(samples)

    try:
        with holding_warnings():
            first = together()
            # A chain that is random differs even from itself.
            return not agree(results, first) and agree(first, together())
    except Exception:  # a chain that drops the keys, or fails on the two, must not lose its result
        return False


def _alike(one: pd.DataFrame, other: pd.DataFrame) -> bool:
    """Whether they have the same values in the columns that both have."""
    if len(one) != len(other):
        return False
    shared = one.columns.intersection(other.columns)
    one, other = one[shared], other[shared]
    numbers = one.select_dtypes("number").columns
    a, b = (frame[numbers].to_numpy(float, na_value=np.nan) for frame in (one, other))
    c, d = (frame.drop(columns=numbers).to_numpy(str) for frame in (one, other))
    return np.allclose(a, b, rtol=_SAME, equal_nan=True) and np.array_equal(c, d)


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
