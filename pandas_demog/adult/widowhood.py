"""Adult mortality from the survival of first spouses."""

from typing import Literal

import numpy as np
import pandas as pd

from pandas_demog.adult.marriage_model import GROUPS, SMAMS, solve_alpha, survivors
from pandas_demog.adult.relatives import (
    brass_bamgboye,
    proportion_alive,
    read_reports,
    while_rising,
)
from pandas_demog.core.arguments import ArgumentForSex, NumberArgument
from pandas_demog.core.block import Block
from pandas_demog.core.columns import Limits
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Date, Errors, Floats, Parameter
from pandas_demog.estimates.columns import estimates
from pandas_demog.numerics.constants import coefficients
from pandas_demog.schemas import Widowhood

_COUNTS = ("respondents", "spouse_alive")
_SEXES = {"husband": "male", "wife": "female"}
_SMAM = Limits(SMAMS[0], SMAMS[-1], remedy="Give the singulate mean age at marriage: see smam().")
_BASE_AGE = 20


def widowhood(
    frame: pd.DataFrame,
    *,
    spouse: Literal["husband", "wife"],
    smam_female: Parameter,
    smam_male: Parameter,
    method: Literal["hill_trussell", "model"] = "hill_trussell",
    date: "Date | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate adult survival from the proportion whose first spouse is alive, by the widowhood method.

    It reads ``respondents`` (ever-married people who know whether their first spouse is alive) with
    ``spouse_alive``. It can read ``proportion_alive`` instead. A ``sex`` key becomes
    ``respondent_sex``.

    Parameters
    ----------
    spouse : {"husband", "wife"}
        The spouse whose survival the respondents report.
    smam_female, smam_male : number, column name or Series
        The singulate mean ages at marriage: see `smam`. If you pass a Series by ``sex``, each
        argument takes the value of its own sex.
    method : {"hill_trussell", "model"}, default "hill_trussell"
        "hill_trussell" uses the regressions of Manual X (tables 97 and 98). They come from **one
        source**, and one cell for wives is derived. "model" is **this library's own** substitute
        for Hill's weights. It changes the level of Brass's standard until the standard gives each
        group's proportion.
    date : number, date, column name or Series, optional
        The date of the census or survey.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        Estimates of survival from age 20, with their dates and ``proportion_alive``. The rows of
        respondents aged 25-54 are marked as trusted.

    Notes
    -----
    The regression is ``l(n) / l(20) = a + b SMAM_f + c SMAM_m + d S``. The method assumes that the
    deaths of spouses are unrelated, and that people who have remarried report on their first
    spouse. The time before the survey is underestimated by a year or two.

    References
    ----------
    Hill and Trussell (1977).
    United Nations (1983), tables 97 and 98.

    Examples
    --------
    >>> women = pd.DataFrame({"age": [30, 35], "proportion_alive": [0.9514, 0.9170]})
    >>> husbands = women.demog.widowhood(spouse="husband", smam_female=23.2, smam_male=25.3)
    >>> husbands[["to_age", "survival", "years_ago"]].round(3)
         to_age  survival  years_ago
    age
    30     35.0     0.931      4.277
    35     40.0     0.894      6.582
    """
    sex = _SEXES[choose("spouse", spouse, _SEXES)]
    choose("method", method, ("hill_trussell", "model"))
    data = read_reports(
        frame,
        Widowhood,
        _COUNTS,
        sex,
        "widowhood",
        date,
        by,
        errors,
        smam_female=ArgumentForSex("female", NumberArgument(smam_female, _SMAM)),
        smam_male=ArgumentForSex("male", NumberArgument(smam_male, _SMAM)),
    )
    ages, *lines = coefficients("adult/widowhood", "age n a b c d", spouse=spouse)

    def estimate(block: Block) -> ResultRows:
        block = block.five_year_groups(int(ages[0]), int(ages[-1]))
        n, a, b, c, d = np.array(lines)[:, np.searchsorted(ages, block.age)]
        alive, women, men = (
            proportion_alive(block, _COUNTS),
            block["smam_female"],
            block["smam_male"],
        )
        own, spouses = (women, men) if spouse == "husband" else (men, women)
        if method == "model":
            survival = _survival(n, solve_alpha("age", block.age, alive, own, spouses))
        else:
            survival = a + b * women + c * men + d * alive
        years_ago = while_rising(brass_bamgboye(alive, spouses, block.age + 2.5 - own))
        trusted = (block.age >= 25) & (block.age <= 50)
        return estimates(
            block,
            f"widowhood_{method}",
            _BASE_AGE,
            n,
            survival,
            trusted,
            years_ago,
            proportion_alive=alive,
        )

    return data.apply(estimate)


def widowhood_by_duration(
    frame: pd.DataFrame,
    *,
    spouse: Literal["husband", "wife"],
    smam: Parameter,
    date: "Date | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate adult survival from widowhood by the duration of marriage, with a model of marriage.

    It reads the same columns as `widowhood`, by ``duration`` (the years since the first marriage)
    in place of ``age``.

    Parameters
    ----------
    spouse : {"husband", "wife"}
        The spouse whose survival the respondents report.
    smam : number, column name or Series
        The singulate mean age at marriage of the spouses' sex. In a Series, a level named ``sex``
        means the spouses' sex. Name the level ``respondent_sex`` if it means the respondents' sex.
    date : number, date, column name or Series, optional
        The date of the census or survey.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        Survival estimates by ``duration``, with ``proportion_alive``. Durations 5-34 are trusted.

    Notes
    -----
    The model is **this library's own** substitute for the regressions of Manual X. Spouses marry at
    ages spread around `smam`, and their mortality follows Brass's standard. Its alpha is changed
    until the model gives each group's proportion. The result is l(n) / l(20), where n is the
    multiple of 5 nearest to the spouses' age.

    Examples
    --------
    >>> women = pd.DataFrame({"duration": ["10-14", "15-19"], "proportion_alive": [0.93, 0.89]})
    >>> women.demog.widowhood_by_duration(spouse="husband", smam=25)[["to_age", "survival"]].round(3)
              to_age  survival
    duration
    10          40.0     0.892
    15          45.0     0.849
    """
    sex, method = _SEXES[choose("spouse", spouse, _SEXES)], "widowhood_by_duration"
    data = read_reports(
        frame,
        Widowhood,
        _COUNTS,
        sex,
        method,
        date,
        by,
        errors,
        "duration",
        smam=ArgumentForSex(sex, NumberArgument(smam, _SMAM)),
    )

    def estimate(block: Block) -> ResultRows:
        block = block.five_year_groups(0, GROUPS["duration"][-1])
        alive, spouses, married = proportion_alive(block, _COUNTS), block["smam"], block.age + 2.5
        n = np.maximum(5 * np.floor((spouses + married) / 5 + 0.5), 25)
        survival = _survival(n, solve_alpha("duration", block.age, alive, spouses, spouses))
        years_ago = while_rising(brass_bamgboye(alive, spouses, married))
        trusted = (block.age >= 5) & (block.age <= 30)
        return estimates(
            block, method, _BASE_AGE, n, survival, trusted, years_ago, proportion_alive=alive
        )

    return data.apply(estimate)


def _survival(n: Floats, alpha: Floats) -> Floats:
    return survivors(n, alpha) / survivors(np.array(_BASE_AGE), alpha)
