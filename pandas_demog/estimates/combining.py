"""Stacking survival estimates."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from pandas_demog.core.faults import Fault
from pandas_demog.core.messages import refusal, warn
from pandas_demog.core.shapes import ExactAges
from pandas_demog.core.types import DemogFrame, chainable
from pandas_demog.estimates.series import EITHER, stacked

#: Years between their middles: the usual five for children and seven for siblings pass.
_SAME_PERIOD = 2


def combine(*estimates: pd.DataFrame | Mapping[Any, pd.DataFrame]) -> DemogFrame:
    """Combine several sets of estimates into one table, to fit a life table or a trend to them.

    Parameters
    ----------
    *estimates : pandas.DataFrame
        Results of the indirect methods, for the same populations. Their keys are matched by name.
        If ``sex`` or ``family`` is a key of one result, it becomes a key of all. Estimates that use
        no family are repeated for each family. Likewise, estimates that lack ``years_before`` or
        ``period`` are repeated for each value that the others have.

        For a trend, pass one mapping instead, from the name of each census, survey or register to
        its dated estimates of survival or fertility. Their periods, ages and sexes may differ, and
        some may have draws.

    Returns
    -------
    pandas.DataFrame
        The estimates, indexed by the keys and ``age``. Rows by duration are indexed by ``age`` too,
        and keep a ``duration`` column. The names of a mapping become the key ``series``.
        `fit_trend` fits all the series together, while other fits treat each series as a separate
        population.

    Examples
    --------
    >>> child = dg.datasets.load("paraguay_1972_children").demog.sullivan()
    >>> adult = dg.datasets.load("paraguay_1972_orphanhood").demog.orphanhood(mean_age=28.4)
    >>> dg.combine(child, adult).loc[20, ["estimator", "from_age", "to_age", "sex"]]
                  estimator  from_age  to_age     sex
    age
    20             sullivan       0.0     2.0    both
    20   orphanhood_timaeus      25.0    50.0  female
    """
    if len(estimates) == 1 and isinstance(estimates[0], Mapping):
        return chainable(stacked(estimates[0]))
    frames = tuple(frame for frame in estimates if isinstance(frame, pd.DataFrame))
    if not frames or len(frames) < len(estimates):
        raise TypeError(
            "combine() takes DataFrames of estimates, each as its own argument; or one mapping of them."
        )
    return _for_one_fit(frames)


def _for_one_fit(estimates: tuple[pd.DataFrame, ...]) -> DemogFrame:
    estimates = tuple(map(_completed, estimates))
    _warn_if_periods_differ(estimates)
    for name in ("years_before", "period"):
        labels = [frame.index.unique(name) for frame in estimates if name in frame.index.names]
        estimates = tuple(
            frame
            if not labels or name in frame.index.names
            else pd.concat(dict.fromkeys(labels[0], frame), names=[name])
            for frame in estimates
        )
    promoted = [name for name in EITHER if any(name in frame.index.names for frame in estimates)]
    frames = [_indexed(_with_keys(frame, promoted, estimates), promoted) for frame in estimates]
    names: list[Any] = [*(name for name in frames[0].index.names if name != "age"), "age"]
    for frame in frames[1:]:
        if set(frame.index.names) != set(names):
            raise refusal(
                "combine",
                "bad_keys",
                "the same keys in all estimates",
                "Give each method the same by=, or select with .xs().",
                f"{names} and {list(frame.index.names)}",
            )
        _same_populations(frames[0], frame, [n for n in names[:-1] if n not in EITHER])
    if len(names) > 1:
        frames = [frame.reorder_levels(names) for frame in frames]
    return chainable(pd.concat(frames).sort_index(kind="stable"))


def _warn_if_periods_differ(estimates: tuple[pd.DataFrame, ...]) -> None:
    """The key of a survey's period is its nearer bound, so periods of any length share it."""
    middles = [
        frame["years_ago"].groupby("years_before").mean()
        for frame in estimates
        if "years_before" in frame.index.names and "years_ago" in frame.columns
    ]
    if len(middles) > 1:
        table = pd.concat(middles, axis=1)
        if (gap := (table.max(axis=1) - table.min(axis=1)).max()) > _SAME_PERIOD:
            rule = f"estimates under one 'years_before' lie {gap:.1f} years apart"
            warn(
                "combine",
                Fault("method_assumption", rule, "Give a survey's methods the same years_before=."),
            )


def _completed(frame: pd.DataFrame) -> pd.DataFrame:
    """Estimates made by hand, with the columns and the index that the methods' own have."""
    if "to_age" not in frame.columns or not {"q", "survival"} & set(frame.columns):
        return frame
    known = frame["survival"] if "survival" in frame.columns else 1 - frame["q"]
    usual: dict[str, Any] = {
        "estimator": "given",
        "trusted": True,
        "survival": known,
        "q": 1 - known,
    }
    frame = frame.assign(**{name: v for name, v in usual.items() if name not in frame.columns})
    if {"age", "duration"} & set(frame.index.names) or {"width", "age"} <= set(frame.columns):
        return frame
    frame = ExactAges().prepare(frame)
    return frame.set_index("age", append=None not in frame.index.names)


def _with_keys(
    frame: pd.DataFrame, promoted: list[str], others: tuple[pd.DataFrame, ...]
) -> pd.DataFrame:
    """The frame, where its ``sex`` or ``family`` column is to become a key, fitted to the others'."""
    for name in promoted:
        if name in frame.columns and name not in frame.index.names:
            keyed = {
                label
                for other in others
                if name in other.index.names
                for label in other.index.unique(name)
            }
            if frame[name].isna().all():  # estimates that use no family serve every family
                frame = pd.concat([frame.assign(**{name: label}) for label in keyed])
            elif not set(frame[name]) <= keyed:
                raise refusal(
                    "combine",
                    "bad_keys",
                    f"estimates of the same {name}",
                    "See for_sex()." * (name == "sex"),
                    f"{set(frame[name])} beside {keyed}",
                )
    return frame


def _indexed(frame: pd.DataFrame, promoted: list[str]) -> pd.DataFrame:
    if "duration" in frame.index.names:
        frame = frame.assign(duration=frame.index.get_level_values("duration"))
        frame = frame.rename_axis(index={"duration": "age"})
    needed = {"estimator", "from_age", "to_age", "trusted", *promoted} - set(frame.index.names)
    absent = sorted(needed - set(frame.columns))
    if absent or "age" not in frame.index.names or None in frame.index.names:
        raise refusal(
            "combine",
            "wrong_step",
            "survival estimates, indexed by named keys and 'age', but one has the index "
            f"{list(frame.index.names)}{f' and lacks {absent}' * bool(absent)}",
            "Pass results as the methods return them.",
        )
    moved = [name for name in promoted if name not in frame.index.names]
    return frame.set_index(moved, append=True) if moved else frame


def _same_populations(first: pd.DataFrame, second: pd.DataFrame, keys: list[Any]) -> None:
    if not keys:
        return
    one, other = (
        frame.index.to_frame(index=False)[keys].drop_duplicates() for frame in (first, second)
    )
    lone = pd.concat([one, other], ignore_index=True).drop_duplicates(keep=False)
    if len(lone):
        periods = " Give a survey's methods the same years_before=." * ("years_before" in keys)
        raise refusal(
            "combine",
            "bad_keys",
            f"the same populations in all estimates, but {len(lone):,} are in one and not "
            f"another, such as {lone.iloc[0].to_dict()}",
            f"Check how the keys are spelt and typed, or select the populations that all have.{periods}",
        )
