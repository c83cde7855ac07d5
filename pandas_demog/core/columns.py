"""Numeric columns: what they may hold, a frame's own as floats, and their rounding."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pandas_demog.core.types import Bools, Floats


@dataclass(frozen=True)
class Limits:
    """What a numeric column, or an argument, may hold."""

    low: float = -np.inf
    high: float = np.inf
    #: Whether it is a count, which adds up over ages.
    count: bool = False
    nullable: bool = False
    #: Whether the last age group may be empty, as the open group of qx often is.
    nullable_last: bool = False
    remedy: str = "Check the source for a typing error or a code for 'not stated'."

    @property
    def bounds(self) -> str:
        if self.high < np.inf:
            return f"between {self.low:g} and {self.high:g}"
        if self.low == POSITIVE.low:
            return "above 0"
        return f"of {self.low:g} or more" if self.low > -np.inf else "that is finite"


#: The relative error of a few figures that were stored as float32.
SINGLE_PRECISION = 3e-7
POSITIVE = Limits(low=1e-9, remedy="Give a number above 0.")
PROPORTION = Limits(0, 1, remedy="If these are percentages, divide them by 100.")
GROWTH_RATE = Limits(-0.2, 0.2, remedy="Give it per person and year: 0.027, not 2.7.")
SURVIVAL = Limits(0.3, 0.9999, remedy="Give survival on a radix of 1, like 0.93.")
CHILD_DEATHS = Limits(0, 0.7, remedy="Give a probability: 0.025, not 25 per 1,000.")
INTERVAL = Limits(0.5, 30, remedy="Give the years between the censuses.")
OLD_AGE = Limits(20, 125, remedy="Give it in years.")
ADULT_AGE = Limits(10, 60, remedy="Give it in years.")


class RawColumn(NamedTuple):
    """A column as it was written, under the name that messages give it."""

    name: str
    written: "pd.Series[Any]"
    limits: Limits


def to_numbers(values: "pd.Series[Any]") -> Floats:
    """A column as floats; whatever is not a number is missing."""
    if values.dtype.kind in "mMc":
        return np.full(len(values), np.nan)
    if values.dtype.kind not in "fiub":
        codes, cells = pd.factorize(values, use_na_sentinel=False)  # text is slow to parse
        values = pd.to_numeric(pd.Series(cells).astype(object), errors="coerce").iloc[codes]
    if isinstance(values.dtype, np.dtype):
        return values.to_numpy(dtype=float)
    return values.to_numpy(dtype=float, na_value=np.nan)


def last_digit(values: Floats) -> Floats:
    """The unit of the last decimal that each population's values were rounded to."""
    axes = tuple(range(1, values.ndim))
    unit = np.zeros((len(values), *[1] * len(axes)))
    with np.errstate(over="ignore"):
        single = (values.astype(np.float32) == values).all(axes, keepdims=True)
    noise = np.where(single, 6e-8, 1e-12)
    for decimals in range(9):
        scaled = values * 10**decimals
        ragged = (np.abs(scaled - np.round(scaled)) > noise * np.abs(scaled)).any(
            axes, keepdims=True
        )
        unit[(unit == 0) & ~ragged] = 10.0**-decimals
        if unit.all():
            break
    return unit


def beyond_rounding(whole: Floats, parts: Floats, axis: int = -1) -> Bools:
    """Where a printed total is further from the sum of its parts than rounding allows."""
    gap = np.abs(whole - parts.sum(axis, keepdims=True)) - 1e-9 * np.abs(whole)
    if not (gap > 0).any():
        return np.zeros(gap.shape, bool)
    figures, halves = np.concatenate([whole, parts], axis), (parts.shape[axis] + 1) / 2
    allowed = last_digit(figures) * halves
    for unit in (10, 100, 1000):  # but round figures may be exact, so they excuse little
        round_ = (figures % unit == 0).all(tuple(range(1, figures.ndim)), keepdims=True)
        allowed = np.maximum(allowed, round_ * np.minimum(unit * halves, 0.02 * np.abs(whole)))
    return np.asarray(gap > allowed)
