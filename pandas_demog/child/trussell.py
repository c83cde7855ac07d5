"""Trussell's multipliers."""

import pandas as pd

from pandas_demog.child.reports import Reports, read_children
from pandas_demog.core.block import Block
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Date, Errors
from pandas_demog.core.vocabulary import Sex
from pandas_demog.models.coale_demeny import REGIONS, Region
from pandas_demog.numerics.constants import coefficients


def trussell(
    frame: pd.DataFrame,
    *,
    family: Region = "west",
    sex: Sex | None = None,
    date: "Date | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate child mortality from children ever born and surviving, by Trussell's method.

    It gives q(1) to q(20), with their dates, from the children of women aged 15-49. It reads
    ``women``, ``children_born``, and ``children_surviving`` or ``children_dead``. It can read
    ``parity`` and ``proportion_dead`` instead. The groups 15-19 to 25-29 are required.

    Parameters
    ----------
    family : {"west", "north", "south", "east"}, default "west"
    sex : {"female", "male", "both"}, optional
        The children's sex. Parities are computed from the children in the frame.
    date : number, date, column name or Series, optional
        The date of the census or survey.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        Survival estimates, with ``parity``, ``proportion_dead`` and ``k``. The rows of mothers aged
        20-34 are marked as trusted. The children of teenagers have higher mortality, and older
        women omit some of their children.

    Notes
    -----
    The estimate is ``q(x) = k D``, where D is the proportion dead. Both k and the years before the
    survey have the form ``a + b P1/P2 + c P2/P3``, where P1, P2 and P3 are the mean parities at
    15-19, 20-24 and 25-29. The method assumes constant fertility, a steady change in mortality, and
    that a child's risk does not depend on its mother's age or survival.

    References
    ----------
    United Nations (1983), tables 47 and 48.

    Examples
    --------
    >>> children = dg.datasets.load("santa_catarina_1970_children")
    >>> children.demog.trussell(date=1970.7).loc[20:30, ["to_age", "q", "date"]].round(4)
         to_age       q       date
    age
    20      2.0  0.1025  1968.6790
    25      3.0  0.1024  1967.0408
    30      5.0  0.1043  1965.0183
    """
    choose("family", family, REGIONS)
    lines = coefficients("child/trussell", "k_a k_b k_c t_a t_b t_c", family=family)

    def estimate(block: Block) -> ResultRows:
        reports = Reports.of(block, 15, 45, needs=(15, 20, 25))
        k_a, k_b, k_c, t_a, t_b, t_c = reports.rows(lines, 15)
        p1_p2, p2_p3 = reports.ratio(15), reports.ratio(20)
        k = k_a + k_b * p1_p2 + k_c * p2_p3
        return reports.estimates("trussell", k, t_a + t_b * p1_p2 + t_c * p2_p3, family)

    return read_children(frame, "trussell", sex, date, by, errors).apply(estimate)
