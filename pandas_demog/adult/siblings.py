"""Adult mortality from the survival of brothers and sisters."""

import numpy as np
import pandas as pd

from pandas_demog.adult.relatives import proportion_alive, read_reports
from pandas_demog.core.block import Block
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Date, Errors
from pandas_demog.core.vocabulary import SEXES, Sex
from pandas_demog.estimates.columns import estimates
from pandas_demog.numerics.constants import coefficients
from pandas_demog.schemas import Siblings

_COUNTS = ("siblings", "siblings_alive")


def sibling_survival(
    frame: pd.DataFrame,
    *,
    sex: Sex = "both",
    date: "Date | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate adult survival from the proportion of siblings alive, by the indirect sibling method.

    It reads ``siblings`` (**who reached 15**) with ``siblings_alive``; or ``proportion_alive``.

    Parameters
    ----------
    sex : {"female", "male", "both"}, default "both"
        The siblings' sex. A ``sex`` key is taken as the respondents' sex, and becomes
        ``respondent_sex``. A ``sibling_sex`` key, such as ``tabulate("siblings")`` gives, becomes
        ``sex``.
    date : number, date, column name or Series, optional
        The date of the census or survey.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        Survival estimates, with ``proportion_alive``.

    Notes
    -----
    The method uses respondents aged 20-49, and gives survival from age 15 as
    ``l(n) / l(15) = a + b S(n - 5)``. Each estimate refers to ``c - d ln S(n - 5)`` years before
    the survey. The method assumes that the deaths of siblings are unrelated, and that respondents
    do not omit dead siblings.

    References
    ----------
    Timæus, Zaba and Ali (2001).
    Moultrie et al. (2013).

    Examples
    --------
    >>> sisters = pd.DataFrame({"age": [25, 30], "proportion_alive": [0.9313, 0.918]})
    >>> sisters.demog.sibling_survival(sex="female")[["to_age", "survival", "years_ago"]].round(3)
         to_age  survival  years_ago
    age
    25     30.0     0.922      5.599
    30     35.0     0.906      7.758
    """
    choose("sex", sex, SEXES)

    def estimate(block: Block) -> ResultRows:
        block = block.five_year_groups(20, 45)
        n, a, b, c, d = coefficients("adult/siblings", "n a b c d")[:, (block.age - 20) // 5]
        alive = proportion_alive(block, _COUNTS)
        years_ago = np.where(alive > 0, c - d * np.log(alive), np.nan)
        return estimates(
            block, "sibling_survival", 15, n, a + b * alive, True, years_ago, proportion_alive=alive
        )

    return read_reports(frame, Siblings, _COUNTS, sex, "sibling_survival", date, by, errors).apply(
        estimate
    )
