"""Fertility schedules for deriving multipliers, as the share of births reached by each age."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.checks import InputSpec
from pandas_demog.core.columns import Limits
from pandas_demog.core.messages import refusal
from pandas_demog.core.options import choose, positive, refuse_unused
from pandas_demog.core.shapes import AgeGroups
from pandas_demog.core.types import Floats
from pandas_demog.numerics.arrays import preceding

#: Each form's parameters, as in equations 14, 17 and 18 of Bocaz (1980).
_FORMS = {"brass": "", "beta": "a, b", "beta_exponential": "a, b, c", "logistic": "k, a, b"}
_U = np.linspace(0, 1, 6601)
_SPAN = 33
_NOMINAL_START = 15


def cumulated_fertility(
    fertility: "str | pd.Series[Any]", shape: Sequence[float] | None, span: float | None
) -> tuple[Floats, Floats]:
    """Years since the schedule's start, on a fine grid, and the share of births by then."""
    if isinstance(fertility, pd.Series):
        refuse_unused("beside fertility rates", shape=shape, span=span)
        return _from_rates(fertility)
    names = _FORMS[choose("fertility", fertility, _FORMS)]
    if not names:
        refuse_unused("with fertility='brass'", shape=shape)
        shape = (1, 2)
    elif (
        shape is None
        or len(shape) != len(names.split())
        or min(shape[: 2 + (fertility == "logistic")]) <= 0
    ):
        raise ValueError(f"fertility={fertility!r} needs shape=({names}), all but c above 0.")
    years = _U * positive("span", _SPAN if span is None else span)
    if fertility == "logistic":
        k, a, b = np.array(shape)
        return years, _U**a / (_U**a + k * (1 - _U) ** b)
    a, b, c = np.append(shape, 0)[:3]
    cumulated = integral(_U, _U**a * (1 - _U) ** b * np.exp(c * _U))
    return years, cumulated / cumulated[-1]


def integral(x: Floats, y: Floats) -> Floats:
    """The area under y up to each x, by trapezoids."""
    return np.cumsum((y + preceding(y)) / 2 * np.diff(x, prepend=x[0]))


def _from_rates(rates: "pd.Series[Any]") -> tuple[Floats, Floats]:
    from scipy.interpolate import PchipInterpolator

    if rates.index.nlevels > 1:
        raise refusal(
            "derive_multipliers", "bad_argument", "one schedule in fertility=, indexed by age", ""
        )
    frame = rates.rename_axis("age").to_frame("fertility")
    spec = InputSpec({"fertility": Limits(0)}, AgeGroups(open_ended=False, mothers=True))
    blocks: list[Block] = []
    CheckedInput(spec, frame, "derive_multipliers").check(blocks.append).finish()
    [block] = blocks
    if block.is_open or not block["fertility"].any():
        raise refusal(
            "derive_multipliers", "bad_argument", "fertility= on closed age groups, not all 0", ""
        )
    bounds = np.append(block.age, block.age[-1] + block.width[-1])
    cumulated = np.append(0, np.cumsum(block["fertility"] * block.width))
    age = bounds[0] + _U * (bounds[-1] - bounds[0])
    return age - _NOMINAL_START, PchipInterpolator(bounds, cumulated / cumulated[-1])(age)
