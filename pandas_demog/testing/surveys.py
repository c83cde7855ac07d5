"""A clustered survey whose true rates are known."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.types import Floats, Ints, chainable
from pandas_demog.surveys.reader import Survey
from pandas_demog.surveys.recode import cluster_labels, months

_PATTERN = np.array([0.1, 0.25, 0.26, 0.2, 0.13, 0.05, 0.01])  # of fertility at 15-19, ...
#: Months, and the share of the deaths under age 5 that come before each.
_CHILD_DEATHS = np.array(
    [[0, 1, 3, 6, 12, 24, 36, 48, 60], [0, 0.3, 0.39, 0.49, 0.62, 0.79, 0.89, 0.955, 1]]
)
_INTERVIEW = 1386  # June 2015, as a century-month code
_RELATED = 0.2  # of the deaths of sisters aged 15-49


@dataclass(frozen=True, repr=False)
class SimulatedSurvey(Survey):
    """A `Survey`, and the ``truth`` behind it under the names of the methods' columns."""

    truth: dict[str, float]


def simulate_survey(
    women: int = 5000,
    *,
    clusters: int = 200,
    tfr: float = 4.5,
    under_five_mortality: float = 0.1,
    adult_mortality: float = 0.2,
    clustering: float = 0.2,
    seed: int | None = None,
) -> SimulatedSurvey:
    """Simulate a survey with known, constant rates, in the form that `read_survey` returns.

    Parameters
    ----------
    women, clusters : int, default 5000 and 200
        The clusters lie in eight strata, four regions by residence, each with its own weight.
    tfr, under_five_mortality : float, default 4.5 and 0.1
    adult_mortality : float, default 0.2
        45q15, for both sexes.
    clustering : float, default 0.2
        The coefficient of variation of the clusters' fertility, and of their children's mortality.
    seed : int, optional

    Returns
    -------
    Survey
        With ``truth``: a dict of ``tfr``, the five child rates, ``q35_15`` and ``share_of_deaths``.

    Notes
    -----
    Lives run in continuous time, and are then reported as a DHS reports them: dates to the month, and
    ages at death in whole years from the second birthday. Nothing is forgotten or misdated.

    Examples
    --------
    >>> survey = dg.testing.simulate_survey(seed=1)
    >>> rates = survey.women.demog.birth_history_rates(survey.births, years_before=(0, 3))
    >>> round(float(rates["tfr"].iloc[0]), 1), survey.truth["tfr"]
    (4.7, 4.5)
    """
    if not (
        women >= clusters >= 16
        and 0 < tfr <= 10
        and 0 < under_five_mortality <= 0.4
        and 0 < adult_mortality < 0.9
        and 0 <= clustering <= 0.3
    ):
        raise ValueError(
            "simulate_survey() needs 16 or more clusters and as many women, rates that a "
            "population could have, and clustering= up to 0.3."
        )
    women, clusters = int(women), int(clusters)
    random, cluster = np.random.default_rng(seed), np.arange(women) % clusters
    fertile, frail = random.uniform(
        1 - 3**0.5 * clustering, 1 + 3**0.5 * clustering, (2, clusters)
    )[:, cluster]
    asked, stratum = _INTERVIEW + cluster // 8 % 4 + random.random(women), cluster % 8
    born = asked - 12 * (15 + 34.9 * random.beta(1, 1.3, women))
    shared = pd.DataFrame(
        {
            "survey_weight": 0.65 + stratum / 10,
            "cluster": cluster_labels(stratum, cluster),
            "stratum": stratum,
            "residence": pd.Series(["urban", "rural"]).array.take(stratum % 2),
            "region": pd.Series(["north", "east", "south", "west"]).array.take(stratum // 2),
            "interview_date": months(np.floor(asked)),
        }
    )

    def relatives(rows: Ints, birth: Floats, **columns: Any) -> pd.DataFrame:
        sex = pd.Series(["female", "male"]).array.take(random.integers(2, size=len(rows)))
        return (
            shared.iloc[rows]
            .reset_index(drop=True)
            .assign(birth_date=months(np.floor(birth)), sex=sex, **columns)
        )

    mother = np.arange(women).repeat(random.poisson(tfr * fertile))
    when = born[mother] + 12 * (
        15 + 5 * (random.choice(7, len(mother), p=_PATTERN) + random.random(len(mother)))
    )
    mother, when = mother[when < asked[mother]], when[when < asked[mother]]
    lived = np.interp(
        random.random(len(mother)) / (under_five_mortality * frail[mother]),
        _CHILD_DEATHS[1],
        _CHILD_DEATHS[0],
        right=np.inf,
    )
    lived = np.where(when + lived < asked[mother], lived, np.nan)
    births = relatives(
        mother,
        when,
        mother_id=mother,
        months_at_death=np.where(lived < 24, np.floor(lived), np.floor(lived / 12) * 12),
    )

    age = (np.floor(asked) - np.floor(born)) // 12
    level = -np.log1p(-adult_mortality) / np.expm1(
        0.04 * 45
    )  # of a hazard that rises 4% a year from age 15
    sister = np.arange(women).repeat(random.poisson(4, women))
    birth = born[sister] + 12 * random.uniform(-12, 12, len(sister))
    years = 15 + np.log1p(random.exponential(size=len(sister)) / level) / 0.04
    death = np.where(birth + 12 * years < asked[sister], np.floor(birth + 12 * years), np.nan)
    siblings = relatives(
        sister, birth, respondent_id=sister, respondent_age=age[sister], death_date=months(death)
    )
    siblings["pregnancy_related"] = (
        ~np.isnan(death) & (siblings["sex"] == "female") & (random.random(len(sister)) < _RELATED)
    )

    counts = {
        "children_born": np.bincount(mother, minlength=women),
        "children_dead": np.bincount(mother, ~np.isnan(lived), women),
    }
    month, year = under_five_mortality * _CHILD_DEATHS[1, [1, 4]]
    truth = {
        "tfr": tfr,
        "neonatal_mortality": month,
        "post_neonatal_mortality": year - month,
        "infant_mortality": year,
        "child_mortality": 1 - (1 - under_five_mortality) / (1 - year),
        "under_five_mortality": under_five_mortality,
        "q35_15": -np.expm1(-level * np.expm1(0.04 * 35)),
        "share_of_deaths": _RELATED,
    }
    respondents = shared.assign(
        id=np.arange(women), birth_date=months(np.floor(born)), age=age, **counts
    )
    return SimulatedSurvey(
        chainable(respondents),
        chainable(births),
        chainable(siblings),
        {name: float(value) for name, value in truth.items()},
    )
