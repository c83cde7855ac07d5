"""Completeness of births, from their distribution by order."""

from functools import partial
from typing import Any, cast

import numpy as np
import pandas as pd

from pandas_demog.core.across import RowsByCategory
from pandas_demog.core.ages import age_range
from pandas_demog.core.arguments import Arguments
from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.checks import InputSpec
from pandas_demog.core.columns import PROPORTION, to_numbers
from pandas_demog.core.joining import FrameArgument
from pandas_demog.core.keys import has
from pandas_demog.core.labels import read_label
from pandas_demog.core.messages import refusal
from pandas_demog.core.result import ResultRows
from pandas_demog.core.shapes import ExactAges
from pandas_demog.core.spans import YearsArgument
from pandas_demog.core.types import By, Date, Errors, Parameter
from pandas_demog.fertility.dating import apply_dated, when
from pandas_demog.fertility.schedule import POOL, schedule
from pandas_demog.numerics.arrays import total
from pandas_demog.numerics.lines import least_squares
from pandas_demog.schemas import Fertility
from pandas_demog.schemas.base import read, shape_of
from pandas_demog.schemas.fertility import MOST_CHILDREN, childbearing_ages


def birth_order(
    frame: pd.DataFrame,
    standard: "pd.Series[Any] | pd.DataFrame",
    *,
    fit_orders: tuple[int, int] = (1, 4),
    years: "Parameter | None" = None,
    date: "Date | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Correct fertility rates by comparing births by order with a standard distribution of parities.

    The rates are scaled so that first births imply the same proportion of mothers as in the
    standard. The method reads ``births`` by ``order``, with ``women``, which must be the same for
    every order of an age group.

    Parameters
    ----------
    standard : pandas.Series or DataFrame
        The proportion of women over 50 who have at least that many children, by order (and keys).
        You can also pass the counts of those ``women`` by ``parity``, from 0 upward, with named
        index levels as keys.
    fit_orders : (int, int), default (1, 4)
        The first and last birth orders that are fitted. A population's highest order may be open,
        so it is never used.
    years : number, column name or Series, default 1
        The number of years that ``births`` cover.
        If the frame has both ``person_years`` and a count of people, the default is the period that
        they imply. Drop ``person_years`` if the period is one year.
    date : number, date, column name or Series, optional
        The middle of the period in which the births occurred. The result then has the ``date`` to
        which its rates refer and a ``source_type``, which `fit_trend` uses.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        Adjusted ``asfr`` and ``tfr``, the ``factor``, the line's ``slope`` and ``reported_asfr``.

    Notes
    -----
    Let F(p) be the total fertility of order p. Then ``factor = Fs(1) / F*(1)``, where Fs is the
    standard and F* is the fitted value. Médica (1979) does not say how F*(1) is fitted. **This
    library's choice** is least squares of ``ln(F / Fs)`` on p. This is exact if each parity
    progression ratio is a constant times the standard's. Births of unknown order are distributed
    over the known orders. The method assumes that all orders are equally complete, and that
    childlessness is the same as in the standard. Médica found the method unsatisfactory for Panama.

    References
    ----------
    Médica (1979).

    Examples
    --------
    >>> births = pd.DataFrame({"age": "15-44", "order": [1, 2, "3+"], "births": [24, 20, 60]})
    >>> found = births.assign(women=1000).demog.birth_order(pd.Series({1: 0.9, 2: 0.8}))
    >>> found[["factor", "tfr"]].round(2)
         factor  tfr
    age
    15     1.25  3.9
    """
    first, last = age_range("fit_orders", fit_orders)
    if (
        isinstance(standard, pd.DataFrame)
        and has(standard, "parity")
        and "women" in standard.columns
    ):
        standard = _reaching(standard)
    if not isinstance(standard, pd.Series):
        raise TypeError("standard= takes a Series of proportions, indexed by order.")
    standard = standard.rename_axis("order") if standard.index.names == [None] else standard
    by_order = partial(CheckedInput, InputSpec({"standard": PROPORTION}, ExactAges("order")))
    arguments: Arguments = {
        "years": YearsArgument(years, beside=()),
        "standard": FrameArgument(standard.to_frame("standard"), by_order),
        **when(date),
    }
    shape = RowsByCategory("order", ["births"], shape_of(Fertility), sparse=True)
    data = read(
        frame,
        Fertility,
        "birth_order",
        by,
        errors,
        arguments,
        column_sets=[["births", "women"]],
        shape=shape,
        events="registered",
    )
    labels = [read_label(label) for label in data.across.tolist()]
    single = np.array([label.form == "bound" for label in labels])
    at_least = np.array(
        [label.form in ("exact", "over") and label.end == np.inf for label in labels]
    )
    known, order = single | at_least, np.array([label.start for label in labels])
    unknown = np.array([label.form == "unknown" for label in labels])
    if not (unknown | (known & (order >= 1) & (order <= MOST_CHILDREN))).all():
        raise refusal(
            "birth_order",
            "bad_value",
            "orders like 1, 2, '6+' or 'unknown'",
            "Drop subtotals, and replace codes with 'unknown'.",
            data.across.tolist()[:20],
        )
    wanted = single & (order >= first) & (order <= last)

    def adjust(block: Block) -> ResultRows:
        block = childbearing_ages(block, "births")
        block.refuse(
            block["women"] == 0,
            "women in every age group",
            POOL,
            column="women",
            kind="too_little_data",
        )
        rates = block["births"] / (block["women"] * block.parameters.get("years", 1))[:, None]
        F = (rates * block.width).sum(axis=-1)
        highest = np.max(order * ((F > 0) & known), axis=1, keepdims=True)
        repeated = total((F > 0) & known & (order == highest)) > 1
        overlap = repeated | (total((F > 0) & at_least & (order < highest)) > 0)
        block.refuse(overlap, "orders that do not overlap", "Drop the subtotals.", age=np.nan)
        other, used = block.other("standard"), wanted & (order < highest)
        place = np.minimum(np.searchsorted(other.age, order), len(other.age) - 1)
        Fs = np.where(other.age[place] == order, other["standard"][:, place], np.nan)
        intercept, slope = least_squares(
            order - 1, np.log(F * total(F) / total(F[:, known]) / Fs), used
        )
        rule = (
            "two or more orders to fit, below the highest, each with births and a standard= above 0"
        )
        block.refuse(
            ~np.isfinite(slope) & block.valid,
            rule,
            "Change fit_orders=.",
            age=np.nan,
            kind="bad_argument",
        )
        factor, f = np.exp(-intercept), rates.sum(axis=1)
        return ResultRows(
            schedule(block, factor * f) | {"factor": factor, "slope": slope, "reported_asfr": f},
            block.age,
        )

    return apply_dated(data, adjust, "indirect")


def _reaching(women: pd.DataFrame) -> "pd.Series[Any]":
    """The share of women with at least each parity."""
    keys = [name for name in women.index.names if name not in (None, "parity", "age")]
    women = women.reset_index()
    labels = [read_label(label) for label in women["parity"]]
    known = all(
        one.form == "bound" or (one.form == "exact" and one.end == np.inf) for one in labels
    )
    if (
        not known
        or min(one.start for one in labels) > 0
        or not (to_numbers(women["women"]) >= 0).all()
    ):
        raise refusal(
            "birth_order",
            "bad_argument",
            "standard= to count women of each parity, like 0, 1 or '8+'",
            "Leave out the women whose parity is not stated.",
        )
    order = pd.Series([int(one.start) for one in labels], name="order")
    counts = (
        women["women"]
        .groupby([pd.Series(0, women.index), *(women[key] for key in keys), order])
        .sum()
        .unstack(fill_value=0)
    )
    counts = counts.reindex(columns=pd.RangeIndex(order.max() + 1, name="order"), fill_value=0)
    reaching = counts.iloc[:, ::-1].cumsum(axis=1).div(counts.sum(axis=1), axis=0).clip(upper=1)
    return cast("pd.Series[Any]", reaching.stack(future_stack=True).droplevel(0))
