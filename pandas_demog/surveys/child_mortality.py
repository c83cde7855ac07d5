"""Child mortality from birth histories."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, Literal

import numpy as np
import pandas as pd

from pandas_demog.core.columns import to_numbers
from pandas_demog.core.keys import LabelColumn, has
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Errors, Floats, Weights
from pandas_demog.core.vocabulary import read_sexes
from pandas_demog.records.design import Draws
from pandas_demog.records.exposure import OUT_OF_ORDER
from pandas_demog.records.siblings import ALL_DEAD
from pandas_demog.records.tally import Records
from pandas_demog.records.totals import Totals
from pandas_demog.surveys.periods import Periods, Span, dating, dating_sums, ratio

_METHOD = "birth_history_mortality"
_USUAL = (0, 5, 10, 15)
_SEGMENTS = np.array([0, 1, 3, 6, 12, 24, 36, 48, 60])  # months


def birth_history_mortality(
    frame: pd.DataFrame,
    *,
    years_before: Sequence[float] = _USUAL,
    periods: Sequence[Any] | None = None,
    method: Literal["cohort", "person_time"] = "cohort",
    weights: Weights = None,
    draws: int | None = None,
    seed: int | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate neonatal, infant and under-five mortality by period, directly from birth histories.

    The frame has one row for each child ever born, with ``birth_date``, ``interview_date`` and
    ``months_at_death`` (completed; missing for the living). Dates are counted in whole months, and
    the month of the interview is left out.

    Parameters
    ----------
    years_before : sequence of float, default (0, 5, 10, 15)
        The limits of the periods, in years before each interview. Each period is labelled by the
        limit that is nearer to the interview.
    periods : sequence of dates, optional
        Calendar limits to use instead, which give the key ``period``. Each period includes its
        start and excludes its end.
    method : {"cohort", "person_time"}, default "cohort"
        "cohort" is the synthetic cohort method of the Demographic and Health Surveys. "person_time"
        divides deaths by the time lived. **The second is too low in the latest period**, by about
        6% at ages 1-4, as it puts deaths that are reported in whole years at the start of that year
        of age.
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
        Dated survival estimates to the ages 1 and 5, for each period. These columns are repeated on
        both rows: ``neonatal_mortality``, ``post_neonatal_mortality`` (infant less neonatal),
        ``infant_mortality``, ``child_mortality`` (4q1) and ``under_five_mortality``. ``sex`` is the
        children's, if all have one.

    Notes
    -----
    Age is divided into segments at 0, 1, 3, 6, 12, 24, 36, 48 and 60 months, and the probabilities
    of surviving the segments are multiplied. In the cohort method, a child counts one half for each
    end of a segment that lies in the period. A death counts in full where the segment runs past the
    interview. Earlier periods miss the children of older mothers, who were too old to be
    interviewed. All periods miss the children of mothers who died. The results were checked against
    the R package DHS.rates.

    References
    ----------
    Croft et al. (2018), on early childhood mortality.
    Rao and Wu (1988), for the replicates.

    Examples
    --------
    >>> births = dg.testing.simulate_survey(under_five_mortality=0.1, seed=1).births
    >>> births.demog.birth_history_mortality(years_before=(0, 10))["q"].round(2).tolist()
    [0.06, 0.1]
    """
    cohort = choose("method", method, ("cohort", "person_time")) == "cohort"
    chosen = Periods.of(years_before, _USUAL, periods)
    if cohort and np.diff(chosen.bounds).min() < 0.99:
        raise ValueError(
            "method='cohort' needs periods of a year or more. For shorter ones, pass method='person_time'."
        )
    children = Records(
        frame,
        _METHOD,
        ["birth_date", "interview_date", "months_at_death"],
        by,
        weights,
        Draws.of(draws, seed),
    )
    born, asked = children.dates("birth_date").months, children.dates("interview_date").months
    died = _months_at_death(children, born, asked)
    spans = chosen.spans(asked)
    if cohort and any(((end > start) & (end - start < 12)).any() for start, end in spans):
        children.warn(
            True,
            "method_assumption",
            "the interview leaves a period under a year long, so its figures are rough",
            "Join it to the one before.",
        )
    if cohort and any(((end < asked) & (end > asked - 12)).any() for _, end in spans):
        concern = (
            "a period ends under a year before the interview, so mortality at ages 1-4 is up "
            "to a tenth too low"
        )
        children.warn(
            True,
            "method_assumption",
            concern,
            "Let it run to the interview, or end it a year before.",
        )
    count = _by_cohort if cohort else _by_person_time
    sums = np.array(
        [
            [count(children, span, born, asked, died, *ages) for ages in pairwise(_SEGMENTS)]
            for span in spans
        ]
    )
    deaths, at_risk = sums[..., 0].transpose(2, 3, 0, 1)
    tally = {"deaths": deaths, "at_risk": at_risk, "dating": dating_sums(children, asked, spans)}
    totals = Totals(children.tally(tally, sampled=False), _METHOD, errors)
    q = ratio(totals.sums["deaths"], totals.sums["at_risk"])
    q = q if cohort else -np.expm1(-np.diff(_SEGMENTS) * q)
    remedy = "Its figures are missing. Use longer periods, or pool populations."
    totals.warn(
        ~(q <= 1), "few_events", "a period has too few children at risk at some age", remedy
    )
    month, year, five = np.moveaxis(
        np.cumprod(np.where(q <= 1, 1 - q, np.nan), axis=-1)[..., [0, 3, -1], None], -2, 0
    )
    totals.warn_if_no_deaths(np.concatenate([1 - month, month - year, year - five], axis=-1))
    survival = np.concatenate([year, five], axis=-1)
    columns = {
        "width": np.nan,
        "estimator": "birth_history",
        "from_age": 0,
        "to_age": [1, 5],
        "survival": survival,
        "q": 1 - survival,
        **dating(totals.sums["dating"]),
        "trusted": survival > 0,
        "sex": _sex(children),
        "family": None,
        "neonatal_mortality": 1 - month,
        "post_neonatal_mortality": month - year,
        "infant_mortality": 1 - year,
        "child_mortality": 1 - ratio(five, year),
        "under_five_mortality": 1 - five,
    }
    own = {name: values for name, values in columns.items() if name not in children.keys.names}
    return totals.frame(ResultRows(own, np.array([1, 5]), chosen.key))


def _months_at_death(children: Records, born: Floats, asked: Floats) -> Floats:
    """Infinite for the living."""
    name = "months_at_death"
    died, stated = (
        np.floor(to_numbers(children.frame[name])),
        children.frame[name].notna().to_numpy(),
    )
    children.refuse(
        born > asked, "births no later than the interview", OUT_OF_ORDER, column="birth_date"
    )
    remedy = "Give completed months, and leave the cell empty for the living."
    children.refuse(stated & ~(died >= 0), "deaths no earlier than the birth", remedy, column=name)
    children.refuse(
        (born + died > asked) & (born <= asked),
        "deaths no later than the interview",
        remedy,
        column=name,
    )
    children.judge(ALL_DEAD, stated)
    if len(died) >= 50 and (died == 0).mean() > 0.5:
        children.warn(
            True,
            "implausible_input",
            "most children died in their first month",
            f"Check whether 0 is a code for living children. {remedy}",
        )
    return np.where(died >= 0, died, np.inf)


def _by_cohort(
    children: Records, span: Span, born: Floats, asked: Floats, died: Floats, low: int, high: int
) -> list[Floats]:
    share = (1.0 * span.holds(born + low) + span.holds(born + high)) / 2
    # Only about half the deaths have yet happened in a segment that the interview cuts.
    cut = (span.end == asked) & (share > 0) & (born + high >= asked)
    reached = (died < low).astype(np.intp)
    return [
        children.count(reached | (died >= high), 1, np.where(cut, 1, share)),
        children.count(reached, 1, share),
    ]


def _by_person_time(
    children: Records, span: Span, born: Floats, asked: Floats, died: Floats, low: int, high: int
) -> list[Floats]:
    death = born + died + 0.5
    months = np.minimum(np.minimum(born + high, span.end), death) - np.maximum(
        born + low, span.start
    )
    dying = span.holds(death) & (died >= low) & (died < high)
    return [
        children.count((~dying).astype(np.intp), 1),
        children.count((~(months > 0)).astype(np.intp), 1, np.nan_to_num(months)),
    ]


def _sex(children: Records) -> str:
    sexes = (
        set(read_sexes(LabelColumn(children.frame, "sex").encode()[1]))
        if has(children.frame, "sex")
        else set()
    )
    return str(sexes.pop()) if sexes in ({"female"}, {"male"}) else "both"
