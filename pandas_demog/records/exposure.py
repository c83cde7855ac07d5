"""Person-years and events, from dates."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.ages import widths
from pandas_demog.core.dates import DayOrder, read_dates
from pandas_demog.core.labels import OLDEST
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import Ages, Bools, By, Errors, Floats, Ints, Weights
from pandas_demog.records.ages import whole_population_ages
from pandas_demog.records.design import Draws
from pandas_demog.records.tally import Records, Tally, answers
from pandas_demog.records.totals import Totals

OUT_OF_ORDER = "Check the dates; are day and month, or two columns, swapped?"
DATES = ("birth_date", "entry_date", "exit_date")


def person_years(
    frame: pd.DataFrame,
    *,
    ages: Ages = "abridged",
    periods: Sequence[Any] | None = None,
    deliveries: Sequence[str] = (),
    weights: Weights = None,
    draws: int | None = None,
    seed: int | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Count person-years, deaths and births by age and period, from records of people followed up.

    Reads ``birth_date``, ``entry_date`` and ``exit_date``: dates, text like "1975-02-01", or
    decimal years. ``died`` (1 or 0), if present, marks an exit by death. A person may have
    several spells; with an ``id``, they are checked not to overlap.

    Parameters
    ----------
    ages : sequence of int, or {"abridged", "detailed", "five_year", "single"}
        Lower bounds. Named groups end at 85+ ("single" at 100+).
    periods : sequence of dates, optional
        The bounds of the periods, which add a ``period`` key: its start, in decimal years. Each
        period includes its start and excludes its end, so end a day later to count that day's
        events. Time and events outside them, or under the first age, are not counted.
    deliveries : sequence of str, optional
        Columns with the dates of a woman's deliveries under observation, missing where none.
    weights : str, Series or False, optional
        The sampling weights, as a column's name or as a Series with the frame's index. By default,
        ``survey_weight`` is used if the frame also has ``cluster`` and ``stratum``. Pass False to
        count the records without weights. The result has a column ``weight_effect``, from which
        `bootstrap` finds the effective sample size.
    draws, seed : int, optional
        The number of Rao-Wu bootstrap replicates, and their random seed. The replicates follow the
        design in ``cluster`` and ``stratum``. They are returned under a ``draw`` key, for
        `intervals`. With the same seed, all the frames of a survey get the same replicates.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        ``person_years``, and ``deaths`` and ``births`` if read: ready for `life_table` or
        `fertility_rates`.

    Notes
    -----
    Each person's time is cut at birthdays and period bounds, in decimal years, as in Panama's
    prospective survey (Médica 1979).

    References
    ----------
    Médica (1979).
    Rao and Wu (1988), for the replicates.

    Examples
    --------
    >>> person = {"birth_date": 1970.5, "entry_date": 1975.0, "exit_date": 1976.25, "died": 1}
    >>> pd.DataFrame([person]).demog.person_years().loc[1:5]
         width  person_years  deaths
    age
    1      4.0          0.50     0.0
    5      5.0          0.75     1.0
    """
    plan = Exposure.of(ages, periods, deliveries, weights, by)
    return plan.finish(plan.tally(frame, Draws.of(draws, seed)), errors)


def period_bounds(periods: Sequence[Any]) -> Floats:
    """Read ``periods=``, as decimal years."""
    bounds, doubtful, *_ = read_dates(pd.Series(list(periods)))
    if doubtful.any() or not (
        len(bounds) > 1 and bounds[0] >= 1700 and (np.diff(bounds) > 0).all()
    ):
        raise ValueError(
            f"periods= takes two or more rising dates, like 1975 or '1975-07-01', not {periods!r}."
        )
    return bounds


def check_spells(records: Records, born: Floats, entry: Floats, left: Floats) -> None:
    """Refuse rows with one ``id`` that cannot be successive spells of one person."""
    person = pd.factorize(records.frame["id"])[0]
    records.refuse(person < 0, "'id' in every row", "Fill it in.", column="id")
    if person.max() == len(person) - 1:
        return
    order = np.lexsort((left, entry, person, records.population))
    earlier = np.empty(len(order), np.intp)
    earlier[order] = np.roll(order, 1)
    again = (person == person[earlier]) & (records.population == records.population[earlier])
    again[order[0]] = False
    died = answers(records.frame["died"]) == 1 if "died" in records.frame else again & False
    faults = {
        "spells of one 'id' that do not overlap": entry < left[earlier],
        "one 'birth_date' for each 'id'": np.abs(born - born[earlier]) > 0,
        "no spell of an 'id' after its death": died[earlier],
    }
    for rule, wrong in faults.items():
        records.refuse(
            again & wrong,
            rule,
            "Drop the duplicates, or tell the people apart with different ids.",
            column="id",
        )


def years_by_age(records: Records, age: Ints, start: Floats, end: Floats) -> Floats:
    """Years lived between exact ages `start` and `end`, in groups whose last is open."""
    start = np.maximum(start, age[0])
    observed, cells = end > start, len(age)
    group = np.searchsorted(age, np.arange(age[-1] + 1), side="right") - 1  # of each whole age
    whole = (np.where(observed, x, 0).astype(np.intp) for x in (start, end))
    first, last = (np.where(observed, group.take(x, mode="clip"), cells) for x in whole)
    bounds = np.append(age, [np.inf, np.inf])
    years = records.count(
        first, cells, np.where(observed, np.minimum(end, bounds[first + 1]) - start, 0)
    )
    first, last = (np.where(last > first, cell, cells) for cell in (first + 1, last))
    years += records.count(last, cells, np.where(last < cells, end - bounds[last], 0))
    through = np.cumsum(records.count(first, cells) - records.count(last, cells), axis=1)
    # Weights that cancel leave a residue, where nobody passes through the whole group.
    through[through < 1e-12 * through.max(axis=1, keepdims=True)] = 0
    return np.asarray(years + through * widths(age, 0))


def events_by_age(records: Records, age: Ints, at: Floats, happened: Bools | bool) -> Floats:
    """Events at the exact ages `at`."""
    at = np.round(at, 9)  # an event on a birthday belongs to the new age
    cell = np.where(happened & (at >= age[0]), np.searchsorted(age, at, side="right") - 1, len(age))
    return records.count(cell, len(age))


def years_by_period(
    records: Records, age: Ints, bounds: Floats, born: Floats, entry: Floats, left: Floats
) -> Floats:
    """Years lived by (unit, period, age). Each period takes only the people who were there."""
    years = []
    for start, end in pairwise(bounds):
        rows = np.flatnonzero((entry < end) & (left > start))
        birth = born[rows]
        ages = np.maximum(entry[rows], start) - birth, np.minimum(left[rows], end) - birth
        years.append(years_by_age(records.only(rows), age, *ages))
    return np.stack(years, axis=1)


def events_by_period(
    records: Records, age: Ints, bounds: Floats, born: Floats, when: Floats
) -> Floats:
    """Events on the dates `when`, by (unit, period, age)."""
    counts, dated = [], np.flatnonzero(~np.isnan(when))
    period = np.searchsorted(bounds, when[dated], side="right") - 1
    for rows in (dated[period == one] for one in range(len(bounds) - 1)):
        counts.append(events_by_age(records.only(rows), age, when[rows] - born[rows], True))
    return np.stack(counts, axis=1)


@dataclass
class Exposure:
    """What to count, settled once so that each part of a large frame is counted alike."""

    age: Ints
    periods: Floats | None
    deliveries: list[str]
    weights: Weights
    by: By
    #: The order of day and month in whole columns, where a frame is counted in parts.
    orders: dict[str, DayOrder] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        ages: Ages,
        periods: Sequence[Any] | None,
        deliveries: Sequence[str],
        weights: Weights,
        by: By,
    ) -> "Exposure":
        return cls(
            whole_population_ages(ages),
            None if periods is None else period_bounds(periods),
            [deliveries] if isinstance(deliveries, str) else list(deliveries),
            weights,
            by,
        )

    def tally(self, frame: pd.DataFrame, draws: Draws | None = None) -> Tally | None:
        if not len(frame):
            return None
        present = [
            name for name in ("died", "id") if name in frame.columns or name in frame.index.names
        ]
        records = Records(
            frame,
            "person_years",
            [*DATES, *self.deliveries, *present],
            self.by,
            self.weights,
            draws,
        )
        born, entry, left = (
            records.dates(name, order=self.orders.get(name)).years for name in DATES
        )
        records.refuse(
            entry < born,
            "'entry_date' no earlier than 'birth_date'",
            OUT_OF_ORDER,
            column="entry_date",
        )
        records.refuse(
            left < entry,
            "'exit_date' no earlier than 'entry_date'",
            OUT_OF_ORDER,
            column="exit_date",
        )
        records.refuse(
            left - born > OLDEST, f"ages up to {OLDEST}", OUT_OF_ORDER, column="birth_date"
        )
        if "id" in present:
            check_spells(records, born, entry, left)
        events: dict[str, list[Floats]] = {}
        if "died" in present:
            died = answers(records.frame["died"])
            records.refuse(
                (died != 0) & (died != 1), "'died' as 1 or 0", "Fill it in.", column="died"
            )
            events["deaths"] = [np.where(died == 1, left, np.nan)]
        for name in self.deliveries:
            when = records.dates(name, False, self.orders.get(name)).years
            records.refuse(
                (when < entry) | (when > left),
                f"{name!r} between entry and exit",
                OUT_OF_ORDER,
                column=name,
            )
            events.setdefault("births", []).append(when)

        bounds = np.array([-np.inf, np.inf]) if self.periods is None else self.periods
        exposed = records.scaled(records.all_women())
        records.check_room(len(bounds[1:]) * len(self.age))
        sums = {"person_years": years_by_period(exposed, self.age, bounds, born, entry, left)}
        for name, dates in events.items():
            sums[name] = np.sum(
                [events_by_period(records, self.age, bounds, born, when) for when in dates], axis=0
            )
        return records.tally(sums)

    def finish(self, tally: Tally | None, errors: Errors) -> pd.DataFrame:
        totals = Totals(tally, "person_years", errors)
        periods = None if self.periods is None else pd.Index(self.periods[:-1], name="period")
        sums = {name: v[:, 0] if periods is None else v for name, v in totals.sums.items()}
        return totals.frame(ResultRows({"width": widths(self.age), **sums}, self.age, periods))
