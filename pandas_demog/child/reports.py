"""What the methods share: parities, proportions dead, and q(x) = k D."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pandas_demog.core.arguments import Argument, Arguments, DateArgument, SexArgument
from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.keys import has
from pandas_demog.core.messages import refusal
from pandas_demog.core.result import ResultRows
from pandas_demog.core.shapes import AgeGroups
from pandas_demog.core.types import By, Date, Errors, Floats
from pandas_demog.estimates.columns import estimates
from pandas_demog.numerics.constants import coefficients
from pandas_demog.schemas import Children
from pandas_demog.schemas.base import read, shape_of
from pandas_demog.schemas.survival import parities, proportions_dead

#: The exact age that each group of mothers tells the probability of dying by.
CHILD_AGE = {15: 1, 20: 2, 25: 3, 30: 5, 35: 10, 40: 15, 45: 20, 50: 25, 55: 30, 60: 35}
#: Parity ratios far outside these come from no fertility schedule the multipliers were made for.
_USUAL = {15: (0.0, 0.5), 20: (0.2, 0.75)}
#: What a method needs, and the remedy. Renaming the column would give wrong figures.
_OTHER_AXIS = {
    "age": (
        "women by 'age', but the table is by 'duration'",
        "If that is the time since the first birth, use time_since_first_birth().",
    ),
    "duration": (
        "mothers by 'duration', the years since their first birth, but the table is by 'age'",
        "For a table by age of mother, use trussell().",
    ),
}


def read_children(
    frame: pd.DataFrame,
    method: str,
    sex: str | None,
    date: "Date | None",
    by: By,
    errors: Errors,
    axis: str = "age",
    **more: Argument | None,
) -> CheckedInput:
    other = "duration" if axis == "age" else "age"
    if has(frame, other) and not has(frame, axis):
        raise refusal(method, "missing_column", *_OTHER_AXIS[axis])
    optional_columns = ["children_dead"] if {"children_born", "women"} <= set(frame.columns) else []
    arguments: Arguments = {"sex": SexArgument(sex), "date": DateArgument(date), **more}
    shape = shape_of(Children, axis)
    if axis == "duration":
        shape = AgeGroups(axis, usual_ages=range(0, 25, 5), open_ended=False)
    return read(
        frame,
        Children,
        method,
        by,
        errors,
        arguments,
        optional_columns=optional_columns,
        shape=shape,
    )


@dataclass
class Reports:
    """Mothers' reports in five-year groups."""

    block: Block
    parity: Floats
    proportion_dead: Floats
    #: The block with all the frame's groups.
    whole: Block

    @classmethod
    def of(cls, block: Block, first: int, last: int, needs: tuple[int, ...]) -> "Reports":
        whole, block = block, block.five_year_groups(first, last, needs)
        parity, dead = parities(block), proportions_dead(block)
        return cls(block, parity, dead, whole)

    def ratio(self, age: int) -> Floats:
        """The parity of a group over that of the next: P1/P2 at 15, P2/P3 at 20."""
        block, at = self.block, int(np.searchsorted(self.block.age, age))
        pair, ages = self.parity[:, at : at + 2], block.age[at : at + 2]
        empty = np.isnan(pair) | ((pair == 0) & (ages > 15))
        remedy = "Pool this population with another, or pass errors='coerce'."
        block.refuse(
            empty,
            "women and children born in the groups of its parity ratios",
            remedy,
            age=ages,
            kind="too_little_data",
        )
        ratio, (low, high) = pair[:, :1] / pair[:, 1:], _USUAL[age]
        concern = f"the parity ratio P{age // 5 - 2}/P{age // 5 - 1} is outside the usual {low:g} to {high:g}"
        remedy = "The multipliers are extrapolated. Does 'women' count all women, not only mothers?"
        block.warn((ratio < low) | (ratio > high), "extrapolation", concern, remedy, ratio, age)
        return np.asarray(ratio)

    def rows(self, values: Floats, first: int) -> Floats:
        """The columns of coefficients for these groups, from ones that start at age `first`."""
        return values[..., (self.block.age - first) // 5]

    def borrowed_lag(self, family: str = "west") -> ArrayLike:
        """Years before the survey by Trussell's equation, for a method with none, if it has a date."""
        if "date" not in self.block:
            return np.nan
        teens = parities(self.whole)[:, (self.whole.age == 15) & (self.whole.width == 5)]
        teens = teens if teens.size else np.full((len(self.block), 1), np.nan)
        concern = "the estimates cannot be dated without the parity of mothers aged 15-19"
        self.block.warn(
            np.isnan(teens),
            "unused_argument",
            concern,
            "Add the row for ages 15-19, or leave date= out.",
            age=15,
        )
        P2, P3 = (self.parity[:, self.block.age == age] for age in (20, 25))
        lines = coefficients("child/trussell", "t_a t_b t_c", family=family)
        a, b, c = self.rows(np.pad(lines, [(0, 0), (0, 3)], constant_values=np.nan), 15)
        return np.asarray(a + b * teens / P2 + c * P2 / P3)

    def estimates(
        self, estimator: str, k: Floats, years_ago: ArrayLike = np.nan, family: str | None = None
    ) -> ResultRows:
        age = self.block.age
        return estimates(
            self.block,
            estimator,
            0,
            [CHILD_AGE[group] for group in age],
            survival=1 - k * self.proportion_dead,
            trusted=(age >= 20) & (age <= 30),
            years_ago=years_ago,
            family=family,
            parity=self.parity,
            proportion_dead=self.proportion_dead,
            k=k,
        )
