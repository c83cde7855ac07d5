"""Bocaz's multipliers."""

from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.child.reports import Reports, read_children
from pandas_demog.core.arguments import Arguments, DateArgument, NumberArgument, SexArgument
from pandas_demog.core.block import Block
from pandas_demog.core.columns import PROPORTION, Limits
from pandas_demog.core.joining import ScheduleArgument, on_ages
from pandas_demog.core.keys import by_names, has
from pandas_demog.core.messages import refusal
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Date, Errors
from pandas_demog.core.vocabulary import Sex
from pandas_demog.numerics import constants
from pandas_demog.schemas import Children
from pandas_demog.schemas.base import column_sets_of, find_columns, read


def bocaz(
    frame: pd.DataFrame,
    *,
    coefficients: pd.DataFrame | None = None,
    sex: Sex | None = None,
    date: "Date | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate child mortality from children ever born and surviving, by Bocaz's method.

    It gives q(1), q(2), q(3) and q(5) from the children of women aged 15-34. It reads the same
    columns as `sullivan`, or ``proportion_surviving`` with the ratio ``p2_p3``.

    Parameters
    ----------
    coefficients : pandas.DataFrame, optional
        The columns ``a`` and ``b`` by mother's age (and keys), as `derive_multipliers` gives them.
        The default is Bocaz's working coefficients, whose only source is his paper.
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
    The estimate is ``q(x) = k D``, where D is the proportion dead and ``k = a + b P2/P3``. The
    method assumes that fertility and mortality have been constant, and that a child's risk does not
    depend on its mother's age or survival.

    References
    ----------
    Bocaz (1980), section 6.

    Examples
    --------
    >>> dg.datasets.load("paraguay_1972_children").demog.bocaz()["q"].round(4).tolist()
    [0.0814, 0.0786, 0.0826]
    """
    lines = (
        None
        if coefficients is None
        else ScheduleArgument(_lines(coefficients, [*frame.index.names, *by_names(by)]), Limits())
    )
    ratios = {"p2_p3", "proportion_surviving"} <= set(frame.columns) and not find_columns(
        frame, column_sets_of(Children)
    )
    if ratios:
        arguments: Arguments = {
            "sex": SexArgument(sex),
            "date": DateArgument(date),
            "coefficients": lines,
            "p2_p3": NumberArgument("p2_p3", PROPORTION, (0.2, 0.75)),
        }
        data = read(
            frame, Children, "bocaz", by, errors, arguments, column_sets=[["proportion_surviving"]]
        )
    else:
        data = read_children(frame, "bocaz", sex, date, by, errors, coefficients=lines)

    def estimate(block: Block) -> ResultRows:
        if ratios:
            block.columns |= {
                "proportion_dead": 1 - block["proportion_surviving"],
                "parity": np.nan * block["proportion_surviving"],
            }
        reports = Reports.of(block, 15, 30, needs=(20, 25))
        if coefficients is None:
            a, b = reports.rows(constants.coefficients("child/bocaz", "a b"), 15)
        else:
            a, b = on_ages(reports.block, "coefficients", ["a", "b"]).swapaxes(0, 1)
        ratio = block["p2_p3"] if ratios else reports.ratio(20)
        return reports.estimates("bocaz", a + b * ratio, reports.borrowed_lag())

    return data.apply(estimate)


def _lines(frame: pd.DataFrame, keys: list[Any]) -> pd.DataFrame:
    """One line for each group of mothers, where `derive_multipliers` repeats it by schedule."""
    if not (
        isinstance(frame, pd.DataFrame) and {"a", "b"} <= set(frame.columns) and has(frame, "age")
    ):
        raise refusal(
            "bocaz",
            "bad_argument",
            "coefficients= with the columns 'a' and 'b' by 'age', as dg.derive_multipliers gives "
            "them",
            "",
        )
    if "start_age" in frame.index.names:
        frame = frame.droplevel("start_age")
        frame = frame[~frame.index.duplicated()]
    return frame[[name for name in frame.columns if name in ("a", "b", "age", *keys)]].assign(
        width=5
    )
