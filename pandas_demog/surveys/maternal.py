"""Pregnancy-related and maternal mortality from sisters' histories."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.faults import Fault
from pandas_demog.core.keys import by_names, key_names
from pandas_demog.core.messages import refusal
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Errors, Weights
from pandas_demog.numerics.arrays import total
from pandas_demog.records.design import Draws
from pandas_demog.records.exposure import events_by_age
from pandas_demog.records.siblings import ADULT_AGES, LIFE, lives
from pandas_demog.records.tally import Records, Share, answers
from pandas_demog.records.totals import Totals
from pandas_demog.surveys.fertility import WOMEN, fertility_sums
from pandas_demog.surveys.linking import linked
from pandas_demog.surveys.periods import Periods, ratio
from pandas_demog.surveys.siblings import USUAL_YEARS, sexes, sibling_sums

_METHOD = "pregnancy_related_mortality"


def pregnancy_related_mortality(
    frame: pd.DataFrame,
    women: pd.DataFrame,
    births: pd.DataFrame,
    *,
    years_before: Sequence[float] = USUAL_YEARS,
    periods: Sequence[Any] | None = None,
    maternal: bool = False,
    weights: Weights = None,
    draws: int | None = None,
    seed: int | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate pregnancy-related or maternal mortality, directly from sibling histories.

    A death is pregnancy-related if it occurred in pregnancy, in childbirth or in the two months
    after. The method reads siblings as `sibling_history_rates` does, with ``respondent_id`` and
    ``pregnancy_related``.

    Parameters
    ----------
    women, births : pandas.DataFrame
        As in `birth_history_rates`. The keys, weights and clusters are those of `women`.
    years_before : sequence of float, default (0, 7)
        The limits of the periods, in years before each interview. Each period is labelled by the
        limit that is nearer to the interview.
    periods : sequence of dates, optional
        Calendar limits to use instead, which give the key ``period``. Each period includes its
        start and excludes its end.
    maternal : bool, default False
        Count the deaths in ``maternal`` instead, which leaves out accidents and violence.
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
        One row for each period: ``death_rate`` per woman and year, ``share_of_deaths`` among all
        sisters' at 15-49, ``deaths_per_birth`` and ``lifetime_risk``.

    Notes
    -----
    With c the respondents' shares by age, ``death_rate = sum(c deaths / person_years)``,
    ``deaths_per_birth = death_rate / sum(c asfr)``, and
    ``lifetime_risk = 1 - (1 - deaths_per_birth)^tfr``. The last two formulas were taken from The
    DHS Program's own code, but the results were not compared with a run of that code. Such deaths
    are few, so always ask for `draws`.

    References
    ----------
    Rao and Wu (1988), for the replicates.

    Examples
    --------
    >>> survey = dg.testing.simulate_survey(seed=1)
    >>> survey.siblings.demog.pregnancy_related_mortality(survey.women, survey.births).round(3)
                  death_rate  share_of_deaths  deaths_per_birth  lifetime_risk
    years_before
    0                  0.001            0.168             0.004          0.017
    """
    chosen, flag = (
        Periods.of(years_before, USUAL_YEARS, periods),
        "maternal" if maternal else "pregnancy_related",
    )
    if maternal and flag not in frame.columns:
        raise refusal(
            _METHOD,
            "missing_column",
            "a column 'maternal' for maternal=True",
            "Surveys before about 2016 did not ask for it: leave maternal= out.",
        )
    if isinstance(weights, pd.Series) and weights.index.equals(frame.index):
        raise TypeError(
            "weights= are the women's: give a column's name, or a Series on their rows."
        )
    if not isinstance(women, pd.DataFrame):
        raise TypeError(f"{_METHOD}() needs a DataFrame for women=, not {type(women).__name__}.")
    keys = key_names(frame, None, ["respondent_id", *LIFE], _METHOD) + by_names(by)
    respondents = Records(women, _METHOD, WOMEN, keys, weights, Draws.of(draws, seed))
    sums = {
        name: v[..., 1:]
        for name, v in fertility_sums(respondents, births, chosen, _METHOD)[0].items()
    }
    siblings, row = linked(
        respondents, frame, "respondent_id", [*LIFE, flag], _METHOD, "the siblings"
    )
    asked = respondents.dates("interview_date").months
    born, died = lives(siblings, asked[row])
    born, related = (
        np.where(sexes(siblings) == "female", born, np.nan),
        answers(siblings.frame[flag]),
    )
    siblings.refuse(
        ~np.isin(related, (0, 1)) & siblings.frame[flag].notna().to_numpy(),
        f"{flag!r} as true or false",
        "Recode it.",
        column=flag,
    )
    asked_it = np.bincount(siblings.population, ~np.isnan(related), respondents.keys.count) > 0
    siblings.refuse(
        ~asked_it[siblings.population],
        f"some answers in {flag!r}",
        "Leave out a survey that did not ask.",
        column=flag,
        kind="too_little_data",
    )
    spans = chosen.spans(asked[row])
    adult = (died - born >= 12 * ADULT_AGES[0]) & (died - born < 12 * ADULT_AGES[-1])
    counted = adult & np.any([span.holds(died) for span in spans], axis=0)
    unanswered = Fault(
        "method_assumption",
        f"dead sisters with no answer in {flag!r} were taken as 'no', so the figures may be too low",
        "Leave out a survey that did not ask. If no answer means no, fill in False.",
        flag,
    )
    siblings.judge(Share(unanswered, 0.02), counted & np.isnan(related), counted)
    sums["deaths"], sums["sisters"] = np.array(
        [sibling_sums(siblings, one, born, died) for one in spans]
    ).transpose(1, 2, 0, 3)
    sums["related"] = np.stack(
        [
            sibling_sums(siblings, one, np.where(related == 1, born, np.nan), died)[0]
            for one in spans
        ],
        1,
    )
    age = asked - respondents.dates("birth_date").months
    sums["women"] = events_by_age(
        respondents.scaled(respondents.all_women()), 12 * ADULT_AGES, age, age > 0
    )[:, None, :-1]
    totals = Totals(respondents.tally(sums, sampled=False), _METHOD, errors)
    sums = totals.sums
    shares, asfr = (
        ratio(sums["women"], total(sums["women"])),
        ratio(sums["births"], sums["person_years"]),
    )
    death_rate = total(shares * ratio(sums["related"], sums["sisters"]))
    per_birth = ratio(death_rate, total(shares * asfr))
    totals.warn(
        np.isnan(per_birth),
        "few_events",
        "nobody was at risk in an age group, so figures are missing",
        "Use periods that reach the interview, or pool populations.",
    )
    totals.warn_if_no_deaths(death_rate)
    columns = {
        "death_rate": death_rate,
        "share_of_deaths": ratio(total(sums["related"]), total(sums["deaths"])),
        "deaths_per_birth": per_birth,
        "lifetime_risk": 1 - np.where(per_birth <= 1, 1 - per_birth, np.nan) ** (5 * total(asfr)),
    }
    return totals.frame(ResultRows(columns, None, chosen.key))
