"""Five-year counts with less heaping on the round tens."""

from typing import Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from pandas_demog.core.block import Block
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Errors, Floats
from pandas_demog.life_tables.regrouping import LABELS, carried, figure_columns
from pandas_demog.numerics.arrays import total
from pandas_demog.schemas.counts import read_counts

Method: TypeAlias = Literal[
    "arriaga", "carrier_farrag", "karup_king_newton", "united_nations", "strong"
]
METHODS: tuple[Method, ...] = get_args(Method)


def smooth_ages(
    frame: pd.DataFrame,
    method: Method = "arriaga",
    *,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Smooth five-year counts to reduce age heaping, by Arriaga's formula or one of four others.

    Narrower groups are added up first. Each column of counts is smoothed separately. ``deaths`` are
    smoothed only from age 10, and not in their first and last decades, where they change too
    steeply for these formulas.

    Parameters
    ----------
    method : {"arriaga", "carrier_farrag", "karup_king_newton", "united_nations", "strong"}
        The first three keep each decade's total, and "strong" the grand total. "united_nations"
        keeps neither, and changes accurate data least.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        The counts, with the same other columns that `regroup` keeps. The open group, and a group
        with no partner in its decade, are unchanged. A negative result is an error.

    Notes
    -----
    For a decade with total T between a younger Y and an older O, the second half is::

        arriaga             (-Y + 11 T + 2 O) / 24
        carrier_farrag      T / (1 + (Y / O)^0.25)
        karup_king_newton   T / 2 - (Y - O) / 16

    Only Arriaga's changes the end decades: their inner half is ``(8 T + 5 T1 - T2) / 24``, from the
    next two. "strong" first replaces T by ``(Y + 2 T + O) / 4`` and rescales, then goes on as
    Arriaga's. "united_nations" weighs five groups by ``(-1, 4, 10, 4, -1) / 16``. Real differences
    in the size of cohorts are smoothed away too. The formulas were checked against the R package
    DemoTools.

    References
    ----------
    Arriaga et al. (1994), chapter II.

    Examples
    --------
    >>> heaped = pd.DataFrame({"age": range(10, 45, 5), "population": [100, 80, 95, 65, 80, 50, 200]})
    >>> heaped.demog.smooth_ages()["population"].round().tolist()
    [92.0, 88.0, 83.0, 77.0, 69.0, 61.0, 200.0]
    """
    choose("method", method, METHODS)
    figures = figure_columns(frame, by)
    data = read_counts(frame, "smooth_ages", by, errors, LABELS, extra=figures)
    limits = {name: one for name, one in data.spec.columns.items() if name not in figures}

    def smooth(block: Block) -> ResultRows:
        shared = carried(block)
        groups = block.regrouped(np.union1d(block.age[:1], block.age[block.age % 5 == 0]))
        closed = groups.width < np.inf
        if (odd := closed & ((groups.width != 5) | (groups.age % 5 != 0))).any():
            block.refuse_all(
                "five-year groups", "Split wider ones with graduate().", age=groups.age[odd][0]
            )
        columns = {"width": groups.width}
        for name, column in limits.items():
            rows = closed & (groups.age >= 10 * (name == "deaths"))
            columns[name] = groups[name].copy()
            columns[name][:, rows] = _smoothed(groups.select(rows), name, method)
            rule = f"{name!r} that method={method!r} keeps at 0 or more"
            remedy = "Try method='carrier_farrag', which cannot go below 0."
            groups.refuse(columns[name] < column.low, rule, remedy, columns[name], kind="no_fit")
        return ResultRows(columns | shared, groups.age)

    return data.apply(smooth)


def _smoothed(groups: Block, name: str, method: str) -> Floats:
    P = groups[name].copy()
    if method == "united_nations":
        if len(groups.age) < 5:
            groups.refuse_all("five or more closed groups", "Add the other ages.")
        P[:, 2:-2] = (
            -P[:, :-4] + 4 * P[:, 1:-3] + 10 * P[:, 2:-2] + 4 * P[:, 3:-1] - P[:, 4:]
        ) / 16
        return P
    first = np.flatnonzero(groups.age[:-1] % 10 == 0)
    if len(first) < 3:
        groups.refuse_all("three or more whole decades", "Add the other ages.")
    T, second = P[:, first] + P[:, first + 1], P[:, first + 1]
    if method == "strong":
        scaled = (groups.age[first] >= 10) & (groups.age[first] < 70)
        scaled &= name != "deaths"
        scaled[1:-1] = True
        before = total(T[:, scaled])
        T[:, 1:-1] = (T[:, :-2] + 2 * T[:, 1:-1] + T[:, 2:]) / 4
        T[:, scaled] *= np.nan_to_num(before / total(T[:, scaled]))
    younger, inner, older = T[:, :-2], T[:, 1:-1], T[:, 2:]
    if method == "carrier_farrag":
        rule = f"{name!r} above 0 in the decades around each, for method={method!r}"
        groups.refuse(
            ~((younger > 0) & (older > 0)),
            rule,
            "Use method='arriaga'.",
            age=groups.age[first[1:-1]],
            kind="bad_argument",
        )
        second[:, 1:-1] = inner / (1 + (younger / older) ** 0.25)
    elif method == "karup_king_newton":
        second[:, 1:-1] = inner / 2 - (younger - older) / 16
    else:
        second[:, 1:-1] = (-younger + 11 * inner + 2 * older) / 24
    if method in ("arriaga", "strong") and name != "deaths":
        second[:, 0] = (8 * T[:, 0] + 5 * T[:, 1] - T[:, 2]) / 24
        second[:, -1] = T[:, -1] - (8 * T[:, -1] + 5 * T[:, -2] - T[:, -3]) / 24
    P[:, first], P[:, first + 1] = T - second, second
    return P
