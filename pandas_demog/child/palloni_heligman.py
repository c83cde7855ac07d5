"""Palloni and Heligman's multipliers."""

import pandas as pd

from pandas_demog.child.reports import Reports, read_children
from pandas_demog.core.arguments import NumberArgument
from pandas_demog.core.block import Block
from pandas_demog.core.columns import ADULT_AGE
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Date, Errors, Parameter
from pandas_demog.core.vocabulary import Sex
from pandas_demog.models.united_nations import PATTERNS, Pattern
from pandas_demog.numerics.constants import coefficients


def palloni_heligman(
    frame: pd.DataFrame,
    *,
    family: Pattern = "general",
    mean_age: Parameter,
    sex: Sex | None = None,
    date: "Date | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate child mortality from children ever born and surviving, by the Palloni-Heligman method.

    The method uses the United Nations' patterns of mortality. It reads the same columns as
    `trussell`.

    Parameters
    ----------
    family : {"general", "latin_american", "chilean", "south_asian", "far_eastern"}
    mean_age : number, column name or Series
        The mean age of mothers at the birth of their children: see `mean_age_of_mothers`.
    sex : {"female", "male", "both"}, optional
        The children's sex. Parities are computed from the children in the frame.
    date : number, date, column name or Series, optional
        The date of the census or survey.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        Survival estimates, with the columns ``parity``, ``proportion_dead`` and ``k``.

    Notes
    -----
    The estimate is ``q(x) = k D``, where D is the proportion dead, M is `mean_age`, and
    ``k = a + b P1/P2 + c P2/P3 + d M``. The assumptions are those of `trussell`.

    References
    ----------
    Palloni and Heligman (1985).
    Moultrie et al. (2013).

    Examples
    --------
    >>> children = dg.datasets.load("santa_catarina_1970_children")
    >>> children.demog.palloni_heligman(family="latin_american", mean_age=28).loc[30, "q"].round(4).item()
    0.1043
    """
    choose("family", family, PATTERNS)
    lines = coefficients("child/palloni_heligman", "k_a k_b k_c k_d t_a t_b t_c", family=family)
    mothers = NumberArgument(mean_age, ADULT_AGE, usual=(21, 34))
    data = read_children(frame, "palloni_heligman", sex, date, by, errors, mean_age=mothers)

    def estimate(block: Block) -> ResultRows:
        reports = Reports.of(block, 15, 45, needs=(15, 20, 25))
        k_a, k_b, k_c, k_d, t_a, t_b, t_c = reports.rows(lines, 15)
        p1_p2, p2_p3 = reports.ratio(15), reports.ratio(20)
        k = k_a + k_b * p1_p2 + k_c * p2_p3 + k_d * block["mean_age"]
        return reports.estimates("palloni_heligman", k, t_a + t_b * p1_p2 + t_c * p2_p3, family)

    return data.apply(estimate)
