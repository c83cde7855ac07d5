"""``import pandas_demog.dask`` gives Dask DataFrames the methods
``map_populations``, ``from_ipums``, ``tabulate`` and ``person_years``.

Each partition is counted by the same code as a pandas frame, and the result is a pandas frame.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any, Literal, cast

import pandas as pd

from pandas_demog.core.batches import SPLIT_BY, Then, stacked, warn_if_keys_lost
from pandas_demog.core.dates import DayOrder, day_order, read_dates
from pandas_demog.core.errors import DemographyWarning
from pandas_demog.core.extras import require
from pandas_demog.core.keys import by_names, key_names
from pandas_demog.core.messages import holding_warnings, refusal, warn_once_each
from pandas_demog.core.sampling import DESIGN
from pandas_demog.core.threads import one_thread
from pandas_demog.core.types import Ages, By, Errors
from pandas_demog.records.answers import NotStated
from pandas_demog.records.counting import CountKind, Tabulation
from pandas_demog.records.exposure import DATES, Exposure, check_spells
from pandas_demog.records.ipums import translate
from pandas_demog.records.margins import Total
from pandas_demog.records.response import Response
from pandas_demog.records.siblings import LIFE
from pandas_demog.records.tabulation import plan_of
from pandas_demog.records.tally import Records, Tally, groups_with_factors
from pandas_demog.records.totals import Totals, add_up

__all__ = ["DaskAccessor"]

_dask = require("dask", "dask")
_extensions = require("dask.dataframe.extensions", "dask")
_BRANCHES = 8  # tallies added at a time, so that few are held at once


def _sum(parts: list[Any]) -> Any:
    while len(parts) > 1:
        parts = [
            _dask.delayed(add_up)(*parts[i : i + _BRANCHES])
            for i in range(0, len(parts), _BRANCHES)
        ]
    return parts[0]


def _order_in(part: "pd.Series[Any]") -> DayOrder:
    return day_order(part.unique())


def _day_orders(frame: Any, names: Sequence[str]) -> dict[str, DayOrder]:
    """The order of day and month in each whole column of text, which costs a pass over it."""
    texts = [name for name in names if name in frame.columns and frame[name].dtype.kind in "OU"]
    tasks = {
        name: [_dask.delayed(_order_in)(part) for part in frame[name].to_delayed()]
        for name in texts
    }
    return {
        name: DayOrder(*map(any, zip(*orders, strict=True)))
        for name, orders in _dask.compute(tasks)[0].items()
    }


def _spells(part: pd.DataFrame, keys: list[str], orders: dict[str, DayOrder]) -> Tally | None:
    if not len(part):
        return None
    records = Records(part, "person_years", ["id", *DATES], keys)
    check_spells(records, *(read_dates(part[name], orders.get(name)).years for name in DATES))
    return records.tally({})


def _ipums_faults(part: pd.DataFrame, *options: Any) -> Tally | None:
    return translate(part, *options)[1] if len(part) else None


def _ipums_records(part: pd.DataFrame, empty: pd.DataFrame, options: Any) -> pd.DataFrame:
    return translate(part, *options)[0] if len(part) else empty


def _run(
    part: pd.DataFrame, function: Then, by: tuple[str, ...]
) -> tuple[Any, list[DemographyWarning]]:
    """A chain's result on one part, with its warnings, which would be lost on a worker."""
    token = SPLIT_BY.set(by)
    try:
        with holding_warnings() as held, one_thread():
            return function(part) if len(part) else None, held
    finally:
        SPLIT_BY.reset(token)


def _flat(
    done: tuple[Any, list[DemographyWarning]], meta: pd.DataFrame | None
) -> pd.DataFrame | None:
    result, held = done
    warn_once_each(held, "calls")
    return (
        meta
        if result is None
        else pd.DataFrame(result).reset_index(drop=not any(result.index.names))
    )


class DaskAccessor:
    """The methods of a Dask DataFrame, reached as ``ddf.demog``."""

    def __init__(self, frame: Any) -> None:
        self._frame = frame

    def _tally(
        self, plan: Tabulation | Response | Exposure, columns: Sequence[str | None], by: By
    ) -> Any:
        if not isinstance(plan.weights, str | bool | None):
            raise TypeError("On a Dask frame, weights= takes a column's name: use .assign() first.")
        survey = [
            name
            for name in self._frame.columns
            if name in (*DESIGN, "weight") or str(name).startswith("all_women_factor")
        ]
        wanted, frame = {*columns, *by_names(by), *survey}, self._frame
        # A group with a factor of its own is selected only if the whole frame holds no other.
        for name in set(groups_with_factors(frame.columns)) - wanted:
            if len(labels := frame[name].dropna().unique().compute()) == 1:
                frame, wanted = frame.assign(**{name: str(labels.iloc[0])}), wanted | {name}
            else:
                frame = frame.drop(columns=name)
        # Only the columns in use are read from disk. If one is absent, all stay for the message.
        if not wanted - {None, False, *frame.columns, frame.index.name}:
            frame = frame[[name for name in frame.columns if name in wanted]]
        return _sum([_dask.delayed(plan.tally)(part) for part in frame.to_delayed()])

    def map_populations(self, function: Then, by: By, *, lazy: bool = False) -> Any:
        """Run any chain on a frame that is larger than memory, or spread over a cluster.

        Parameters
        ----------
        function : callable
            Takes a pandas frame of whole populations, and returns a frame that keeps their keys.
        by : str or list of str
            The columns whose rows must stay together. The chain still says its own ``by=``. For
            `smooth_rates` they may be only ``sex`` and the keys in its ``within=``.
        lazy : bool, default False
            Return a Dask frame with the keys as columns. One partition is computed at once, to learn
            the columns, and warnings are issued where the work is done.

        Returns
        -------
        pandas.DataFrame or dask.dataframe.DataFrame
        """
        keys, frame = by_names(by), self._frame
        frame = frame.reset_index() if frame.index.name in keys else frame
        if not keys or not set(keys) <= set(frame.columns):
            raise refusal(
                "map_populations",
                "bad_keys",
                f"by= to name some of the columns {list(frame.columns)}, not {by!r}",
                "",
            )
        if {"age", "duration", "cause", "draw"} & set(keys):
            raise ValueError(
                "map_populations() keeps a population's ages, causes and draws together. "
                "Leave them out of by=."
            )
        parts = frame.shuffle(keys, ignore_index=frame.index.name is None).to_delayed()
        tasks = [_dask.delayed(_run)(part, function, tuple(keys)) for part in parts]
        done = (task.compute() for task in tasks) if lazy else _dask.compute(*tasks)
        filled = (one for one in done if one[0] is not None)
        if (first := next(filled, None)) is None:
            raise refusal(
                "map_populations", "too_little_data", "at least one row, but the frame is empty", ""
            )
        if lazy:
            warn_if_keys_lost(first[0], keys, "map_populations()'s function")
            meta = cast("pd.DataFrame", _flat((first[0], []), None)).iloc[:0]
            flat = [_dask.delayed(_flat)(task, meta) for task in tasks]
            return require("dask.dataframe", "dask").from_delayed(flat, meta, verify_meta=False)
        results, held = zip(first, *filled, strict=True)
        warn_once_each((one for part in held for one in part), "partitions")
        return stacked(list(results), keys, "map_populations()'s function")

    def from_ipums(self, date: Any = None, *, by: By = None, errors: Errors = "raise") -> Any:
        """As ``DataFrame.demog.from_ipums``. The codes are checked at once, and a Dask frame is returned."""
        frame, options = self._frame, (date, by, errors)
        empty = translate(frame._meta_nonempty, *options)[0].iloc[:0]
        faults = _sum([_dask.delayed(_ipums_faults)(part, *options) for part in frame.to_delayed()])
        Totals(faults.compute(), "from_ipums", errors).finish()
        return frame.map_partitions(
            partial(_ipums_records, empty=empty, options=options), meta=empty
        )

    def tabulate(
        self,
        kind: CountKind,
        *,
        weights: str | None = None,
        ages: "Ages | None" = None,
        not_stated: NotStated = (),
        parent: Literal["mother", "father"] | None = None,
        unknown: Literal["distribute"] | None = None,
        impossible: Literal["not_stated"] | None = None,
        total: Total = None,
        childless: Literal["el_badry"] | None = None,
        by: By = None,
        errors: Errors = "raise",
    ) -> pd.DataFrame:
        """As ``DataFrame.demog.tabulate``, computed at once on the current scheduler."""
        meta = self._frame._meta
        plan = plan_of(
            meta, kind, weights, ages, not_stated, parent, unknown, impossible, total, childless, by
        )
        columns = [*plan.columns, weights]
        if plan.selects_women:
            plan.read_sexes(self._frame["sex"].unique().compute())
            columns.append("sex")
        if isinstance(plan, Tabulation):
            columns += [plan.count] * (plan.count in self._frame.columns)
            if kind == "siblings":
                plan.orders = _day_orders(self._frame, [*LIFE[1:], "interview_date"])
        return plan.finish(self._tally(plan, columns, by).compute(), errors)

    def person_years(
        self,
        *,
        ages: Ages = "abridged",
        periods: Sequence[Any] | None = None,
        deliveries: Sequence[str] = (),
        weights: str | None = None,
        by: By = None,
        errors: Errors = "raise",
    ) -> pd.DataFrame:
        """As ``DataFrame.demog.person_years``. An ``id`` column costs a shuffle, to check spells."""
        plan, frame = Exposure.of(ages, periods, deliveries, weights, by), self._frame
        plan.orders = _day_orders(frame, [*DATES, *plan.deliveries])
        died = ["died"] * ("died" in frame.columns)
        columns = [*DATES, weights, *plan.deliveries, *died]
        tally = self._tally(plan, columns, by).compute()
        frame = frame.reset_index() if frame.index.name == "id" else frame
        if "id" in frame.columns:
            keys = [
                name
                for name in key_names(frame._meta, by, ["id"], "person_years")
                if name in frame.columns
            ]
            parts = frame[["id", *DATES, *died, *keys]].shuffle("id").to_delayed()
            tally = add_up(
                tally,
                _sum([_dask.delayed(_spells)(part, keys, plan.orders) for part in parts]).compute(),
            )
        return plan.finish(tally, errors)


_extensions.register_dataframe_accessor("demog")(DaskAccessor)
