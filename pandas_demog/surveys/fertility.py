"""Fertility from birth histories."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.dates import on_the_first
from pandas_demog.core.glossary import mark_source
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Errors, Floats, Weights
from pandas_demog.numerics.arrays import total
from pandas_demog.records.design import Draws
from pandas_demog.records.exposure import OUT_OF_ORDER, events_by_age, years_by_age
from pandas_demog.records.respondents import note_mothers
from pandas_demog.records.tally import Records
from pandas_demog.records.totals import Totals
from pandas_demog.surveys.linking import linked, note_missing_births
from pandas_demog.surveys.periods import Periods, dating, dating_sums, ratio

_METHOD = "birth_history_rates"
_USUAL = (0, 5, 10, 15)
WOMEN = ["id", "birth_date", "interview_date"]
AGES = np.arange(10, 55, 5)  # the last is open, and is not reported


def birth_history_rates(
    frame: pd.DataFrame,
    births: pd.DataFrame,
    *,
    years_before: Sequence[float] = _USUAL,
    periods: Sequence[Any] | None = None,
    first_age: int | None = None,
    weights: Weights = None,
    draws: int | None = None,
    seed: int | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate age-specific and total fertility by period, directly from birth histories.

    Reads one row for every woman, mother or not: ``id``, ``birth_date`` and ``interview_date``,
    with dates as in `person_years`; and ``all_women_factor`` in an ever-married sample.

    Parameters
    ----------
    births : pandas.DataFrame
        One row for every child: ``mother_id`` and ``birth_date``. Where ids repeat between
        populations, it needs the keys too.
    years_before : sequence of float, default (0, 5, 10, 15)
        The limits of the periods, in years before each interview. Each period is labelled by the
        limit that is nearer to the interview.
    periods : sequence of dates, optional
        Calendar limits to use instead, which give the key ``period``. Each period includes its
        start and excludes its end.
    first_age : {10, 15}, optional
        By default 15 where dates are known to the month, as in the surveys' reports; otherwise 10.
    weights : str, Series or False, optional
        The sampling weights, as a column's name or as a Series with the frame's index. By default,
        ``survey_weight`` is used if the frame also has ``cluster`` and ``stratum``. Pass False to
        count the records without weights.
    draws, seed : int, optional
        The number of Rao-Wu bootstrap replicates, and their random seed. The replicates follow the
        design in ``cluster`` and ``stratum``. They are returned under a ``draw`` key, for
        `intervals`. With the same seed, all the frames of a survey get the same replicates.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        By period and ``age``, up to 49: ``births``, ``person_years``, ``asfr``, ``tfr``, and ``gfr``,
        the births at 15-49 per year lived at 15-44. Earlier periods lack the oldest ages,
        and then lack ``gfr``.
        ``tfr`` is missing unless every group from 15 to 49 was observed. ``date`` and ``years_ago`` are
        those of the period's middle.

    Notes
    -----
    Each rate is the births to mothers of an age, divided by the years that women lived at that age
    in the period. The method assumes that women who died or emigrated had the same fertility as
    those interviewed.

    If any date is known only to the month, the rules of the Demographic and Health Surveys apply:
    all time is counted in whole months, the month of the interview is left out, and ``tfr`` is for
    ages 15-49. To count exact time instead, give all dates as decimal years.

    References
    ----------
    Médica (1979), Cuadro 17.
    Rao and Wu (1988), for the replicates.

    Examples
    --------
    >>> women = pd.DataFrame({"id": [1, 2], "birth_date": 1951.0, "interview_date": 1976.0})
    >>> children = pd.DataFrame({"mother_id": [1], "birth_date": [1973.4]})
    >>> women.demog.birth_history_rates(children).loc[(0, 20), ["person_years", "asfr"]].tolist()
    [10.0, 0.1]
    """
    spans = Periods.of(years_before, _USUAL, periods)
    choose("first_age", first_age, (None, 10, 15))
    women = Records(frame, _METHOD, WOMEN, by, weights, Draws.of(draws, seed))
    sums, monthly = fertility_sums(women, births, spans, _METHOD)
    asked = women.dates("interview_date").months
    sums["dating"] = dating_sums(women, asked, spans.spans(asked))
    totals = Totals(women.tally(sums), _METHOD, errors)
    dates = dating(totals.sums.pop("dating"))
    born, lived = totals.sums["births"], totals.sums["person_years"]
    asfr, first = ratio(born, lived), int((first_age or (15 if monthly else 10)) == 15)
    tfr = 5 * (total(asfr[..., 1:]) + (0 if monthly or first else np.nan_to_num(asfr[..., :1])))
    columns = {name: v[..., first:] for name, v in (totals.sums | {"asfr": asfr}).items()}
    latest = np.arange(len(spans.key))[:, None] == (len(spans.key) - 1 if spans.calendar else 0)
    gfr = np.where(
        np.isnan(tfr) & ~latest, np.nan, ratio(total(born[..., 1:]), total(lived[..., 1:-1]))
    )
    rows = ResultRows(
        {"width": 5, **columns, "tfr": tfr, "gfr": gfr, **dates}, AGES[first:-1], spans.key
    )
    return mark_source(totals.frame(rows), "birth_history")


def fertility_sums(
    women: Records, births: pd.DataFrame, periods: Periods, method: str
) -> tuple[dict[str, Floats], bool]:
    """Births and person-years by (unit, period, age); and whether they were counted in whole months."""
    women.need_distinct("id")
    children, mother = linked(women, births, "mother_id", ["birth_date"], method, "births=")
    dates = women.dates("birth_date"), women.dates("interview_date"), children.dates("birth_date")
    monthly = any(one.monthly.any() for one in dates)
    if not monthly and len(women.frame) >= 20 and all(on_the_first(one) for one in dates):
        women.warn(
            True,
            "ambiguous_input",
            "every date is the first of a month, and was taken as exact",
            "If only the months are known, convert them with .dt.to_period('M').",
        )
    born, asked, when = (one.months if monthly else 12 * one.years for one in dates)
    women.refuse(
        asked < born, "'interview_date' after 'birth_date'", OUT_OF_ORDER, column="interview_date"
    )
    at, spans = when - born[mother], periods.spans(asked, monthly)
    children.refuse(
        when > asked[mother],
        "births no later than the interview (in births=)",
        OUT_OF_ORDER,
        column="birth_date",
        kind="bad_argument",
    )
    children.refuse(
        at < 8 * 12,
        "mothers aged 8 or more (in births=)",
        OUT_OF_ORDER,
        column="birth_date",
        kind="bad_argument",
    )
    note_mothers(women, (asked - born) / 12, np.bincount(mother, minlength=len(born)) > 0)
    note_missing_births(women, mother, born, asked, when, spans)
    within, bounds = [span.of(mother).holds(when) for span in spans], 12 * AGES
    outside = ((at < bounds[0]) | (at >= bounds[-1])) & np.any(within, axis=0)
    children.warn(
        outside,
        "dropped_rows",
        "in births= are outside ages 10-49, and were left out",
        "",
        column="birth_date",
    )
    exposed, early = women.scaled(women.all_women()), 1e-7 * (not monthly)
    events = [events_by_age(children, bounds, at, one) for one in within]
    months = [
        years_by_age(exposed, bounds, *(np.round(edge - early - born, 9) for edge in span))
        for span in spans
    ]
    return {
        "births": np.stack(events, 1)[..., :-1],
        "person_years": np.stack(months, 1)[..., :-1] / 12,
    }, monthly
