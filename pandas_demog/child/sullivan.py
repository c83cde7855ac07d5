"""Sullivan's multipliers."""

import pandas as pd

from pandas_demog.child.reports import Reports, read_children
from pandas_demog.core.block import Block
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Date, Errors
from pandas_demog.core.vocabulary import Sex
from pandas_demog.models.coale_demeny import REGIONS, Region
from pandas_demog.numerics.constants import coefficients


def sullivan(
    frame: pd.DataFrame,
    *,
    family: Region = "west",
    sex: Sex | None = None,
    date: "Date | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate child mortality from children ever born and surviving, by J. M. Sullivan's method.

    It gives q(2), q(3) and q(5) from the children of women aged 20-34. It reads ``women``,
    ``children_born``, and ``children_surviving`` or ``children_dead``. It can read ``parity`` and
    ``proportion_dead`` instead. For D. F. Sullivan's method, see `health_expectancy`.

    Parameters
    ----------
    family : {"west", "north", "south", "east"}, default "west"
        Only the coefficients for West are Sullivan's own. The others are **derived** for this
        library by simulation. Their k should be within 0.02 of his, but this could not be
        confirmed.
    sex : {"female", "male", "both"}, optional
        The children's sex.
    date : number, date, column name or Series, optional
        The date of the census or survey. The method has no equation for dating its estimates, so it
        **borrows** Trussell's equation, which needs the mothers aged 15-19.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        Survival estimates, with the columns ``parity``, ``proportion_dead`` and ``k``.

    Notes
    -----
    The estimate is ``q(x) = k D`` with ``k = a + b P2/P3``, where D is the proportion dead, and P2
    and P3 are the mean parities at 20-24 and 25-29. The method assumes that fertility and mortality
    have been constant, and that a child's risk does not depend on its mother's age or survival.

    References
    ----------
    Sullivan (1972), the age model.

    Examples
    --------
    >>> dg.datasets.load("paraguay_1972_children").demog.sullivan()[["to_age", "q"]].round(5)
         to_age        q
    age
    20      2.0  0.08238
    25      3.0  0.07674
    30      5.0  0.08048
    """
    lines = coefficients("child/sullivan", "a b", family=choose("family", family, REGIONS))

    def estimate(block: Block) -> ResultRows:
        reports = Reports.of(block, 20, 30, needs=(20, 25))
        a, b = reports.rows(lines, 20)
        return reports.estimates(
            "sullivan", a + b * reports.ratio(20), reports.borrowed_lag(family), family
        )

    return read_children(frame, "sullivan", sex, date, by, errors).apply(estimate)
