"""Brass's multipliers."""

import numpy as np
import pandas as pd

from pandas_demog.child.reports import Reports, read_children
from pandas_demog.core.arguments import OptionalNumber
from pandas_demog.core.block import Block
from pandas_demog.core.columns import ADULT_AGE
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Date, Errors, Parameter
from pandas_demog.core.vocabulary import Sex
from pandas_demog.numerics.constants import coefficients
from pandas_demog.numerics.lookup import look_up

_COLUMNS = " ".join(f"k_{age}" for age in range(20, 65, 5))


def brass(
    frame: pd.DataFrame,
    *,
    mean_age: "Parameter | None" = None,
    sex: Sex | None = None,
    date: "Date | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate child mortality from children ever born and surviving, by Brass's original method.

    It gives q(2) to q(35) from the children of women aged 20-64. It reads the same columns as
    `sullivan`.

    Parameters
    ----------
    mean_age : number, column name or Series, optional
        The mean age of the fertility schedule. If it is given, it selects the multipliers from the
        group 35-39 on.
    sex : {"female", "male", "both"}, optional
        The children's sex. Parities are computed from the children in the frame.
    date : number, date, column name or Series, optional
        The date of the census or survey. The method has no equation for dating its estimates, so it
        **borrows** Trussell's equation for West, which needs the mothers aged 15-19.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        Survival estimates, with the columns ``parity``, ``proportion_dead`` and ``k``.

    Notes
    -----
    The estimate is ``q(x) = k D``, where D is the proportion dead and k is read from a table by
    P2/P3. The assumptions are those of `sullivan`. The table is **derived** for this library from
    Brass's fertility polynomial and general standard, and was not compared with his printed table.

    References
    ----------
    Brass et al. (1968).

    Examples
    --------
    >>> dg.datasets.load("paraguay_1972_children").demog.brass()["q"].round(4).tolist()
    [0.0812, 0.0781, 0.0829]
    """
    data = read_children(
        frame, "brass", sex, date, by, errors, mean_age=OptionalNumber(mean_age, ADULT_AGE)
    )
    by_ratio, by_age = coefficients("child/brass", "p2_p3 mean_age")

    def estimate(block: Block) -> ResultRows:
        reports = Reports.of(block, 20, 60, needs=(20, 25))
        multipliers, older = (
            reports.rows(coefficients("child/brass", _COLUMNS).T, 20),
            reports.block.age >= 35,
        )
        k = look_up(block, "P2/P3", reports.ratio(20), by_ratio, multipliers, age=20)
        concern = "mean_age= has no effect without mothers aged 35 or more"
        block.warn(
            mean_age is not None and not older.any(),
            "unused_argument",
            concern,
            "Leave it out.",
            age=np.nan,
        )
        if mean_age is not None and older.any():
            k = np.where(
                older,
                look_up(block, "mean_age=", block["mean_age"], by_age, multipliers, age=35),
                k,
            )
        return reports.estimates("brass", k, reports.borrowed_lag())

    return data.apply(estimate)
