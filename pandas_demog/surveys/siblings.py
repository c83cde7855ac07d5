"""Adult mortality from sibling histories."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.keys import LabelColumn, by_names
from pandas_demog.core.result import ResultRows, spelt_out
from pandas_demog.core.types import By, Errors, Floats, Weights
from pandas_demog.core.vocabulary import read_sexes
from pandas_demog.numerics.arrays import total
from pandas_demog.records.design import Draws
from pandas_demog.records.exposure import events_by_age, years_by_age
from pandas_demog.records.siblings import ADULT_AGES, LIFE, lives
from pandas_demog.records.tally import Records, without_code_three
from pandas_demog.records.totals import Totals
from pandas_demog.surveys.periods import Periods, Span, dating, dating_sums, ratio

USUAL_YEARS = (0, 7)


def sibling_history_rates(
    frame: pd.DataFrame,
    *,
    years_before: Sequence[float] = USUAL_YEARS,
    periods: Sequence[Any] | None = None,
    weights: Weights = None,
    draws: int | None = None,
    seed: int | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate death rates at ages 15-49, directly from sibling histories.

    The frame has one row for each brother or sister of a respondent, with ``sex``, ``birth_date``,
    ``death_date`` (missing for the living) and ``interview_date``. Dates are counted in whole
    months, and the month of the interview is left out.

    Parameters
    ----------
    years_before : sequence of float, default (0, 7)
        The limits of the periods, in years before each interview. Each period is labelled by the
        limit that is nearer to the interview.
    periods : sequence of dates, optional
        Calendar limits to use instead, which give the key ``period``. Each period includes its
        start and excludes its end.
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
        By period, ``sex`` and ``age``: ``deaths``, ``person_years`` and ``mx``; ``q35_15``, the
        probability of dying between 15 and 50; and the period's ``years_ago`` and ``date``.
        ``survival_between(15, 50)`` converts the result to a survival estimate.

    Notes
    -----
    A sibling who died is counted as exposed for the whole month of death, and
    ``q35_15 = 1 - exp(-5 sum(mx))``. The respondent is not counted. Forgotten deaths make the rates
    too low, especially for earlier periods. Keys other than sex, such as residence, describe the
    respondent. The results were checked against the R package DHS.rates.

    References
    ----------
    Croft et al. (2018), on adult mortality.
    Rao and Wu (1988), for the replicates.

    Examples
    --------
    >>> siblings = dg.testing.simulate_survey(adult_mortality=0.2, seed=1).siblings
    >>> siblings.demog.sibling_history_rates()["q35_15"].xs(15, level="age").round(2).tolist()
    [0.12, 0.13]
    """
    method, chosen = "sibling_history_rates", Periods.of(years_before, USUAL_YEARS, periods)
    keys = [name for name in by_names(by) if name != "sex"]
    siblings = Records(
        frame, method, [*LIFE, "interview_date"], keys, weights, Draws.of(draws, seed)
    )
    asked = siblings.dates("interview_date").months
    born, died = lives(siblings, asked)
    sex, spans = sexes(siblings), chosen.spans(asked)
    present = [name for name in ("female", "male") if (sex == name).any()] or ["female"]
    sums = [
        [
            sibling_sums(siblings, span, np.where(sex == name, born, np.nan), died)
            for name in present
        ]
        for span in spans
    ]
    counts: Floats = np.moveaxis(
        np.array(sums), (2, 3), (0, 1)
    )  # by event, unit, period, sex and age
    deaths, lived = (v.reshape(len(v), -1, v.shape[-1]) for v in counts)
    when = dating_sums(siblings, asked, spans).repeat(len(present), axis=1)
    totals = Totals(
        siblings.tally({"deaths": deaths, "person_years": lived, "dating": when}), method, errors
    )
    dates = dating(totals.sums.pop("dating"))
    mx = ratio(totals.sums["deaths"], totals.sums["person_years"])
    totals.warn(
        np.isnan(mx),
        "few_events",
        "nobody was at risk in an age group, so its rate is missing",
        "Use longer periods, or pool populations.",
    )
    totals.warn_if_no_deaths(total(mx))
    columns = {"width": 5, **totals.sums, "mx": mx, "q35_15": -np.expm1(-5 * total(mx)), **dates}
    labels = pd.MultiIndex.from_product(
        [chosen.key, present, ADULT_AGES[:-1].tolist()], names=[chosen.key.name, "sex", "age"]
    )
    flat = {name: np.broadcast_to(v, mx.shape).reshape(len(mx), -1) for name, v in columns.items()}
    return spelt_out(totals.frame(ResultRows(flat, np.arange(len(labels)))), labels)


def sexes(siblings: Records) -> Floats:
    """Each one's sex in our words, with a warning for those who have none."""
    codes, labels = LabelColumn(siblings.frame, "sex").encode()
    sex = np.array(read_sexes(without_code_three(labels)), object)[codes]
    siblings.refuse(
        pd.isna(sex) | (sex == "both"),
        "sexes that it can read",
        "Write 'female' or 'male'.",
        column="sex",
        kind="bad_keys",
    )
    siblings.warn(
        sex == "unknown", "dropped_rows", "have no sex, and were left out", "", column="sex"
    )
    return sex


def sibling_sums(siblings: Records, span: Span, born: Floats, died: Floats) -> list[Floats]:
    """Deaths and person-years by (unit, age), of those with a month of birth."""
    bounds = 12 * ADULT_AGES
    deaths = events_by_age(siblings, bounds, died - born, span.holds(died))
    months = years_by_age(
        siblings, bounds, span.start - born, np.minimum(span.end, died + 1) - born
    )
    return [deaths[:, :-1], months[:, :-1] / 12]
