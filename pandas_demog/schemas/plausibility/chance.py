"""A figure by age, with the range in which chance could have put it."""

from typing import NamedTuple

import numpy as np

from pandas_demog.core.block import Block
from pandas_demog.core.types import Bools, Floats

#: The people in each age group who are assumed behind a figure that comes without its counts.
ASSUMED_PEOPLE = 1000
#: The share of a figure that users would shrug at.
TRIFLE = 0.02


class Observed(NamedTuple):
    """Events per unit of exposure. The truth is outside `least` to `most` about once in 100,000."""

    value: Floats
    least: Floats
    most: Floats

    @classmethod
    def of(cls, events: Floats, exposure: Floats | float, effect: Floats | float = 1) -> "Observed":
        """The square root of a Poisson count has a standard deviation of about a half."""
        worth, scale = events / effect, effect / exposure
        least = np.maximum(np.sqrt(worth) - 2, 0) ** 2
        return cls(worth * scale, least * scale, (np.sqrt(worth + 1) + 2.2) ** 2 * scale)

    def take(self, groups: Bools | slice) -> "Observed":
        return Observed(*(values[:, groups] for values in self))

    def steps_outside(self, least: Floats | float, most: Floats | float) -> Bools:
        """For each group but the first, whether its ratio to the one before is outside a range."""
        before, after = self.take(slice(-1)), self.take(slice(1, None))
        return np.asarray((after.least > most * before.most) | (after.most < least * before.least))


def summed(block: Block, name: str) -> Floats:
    """A column, added up over causes or the like if it is split by them."""
    values = block.columns[name] if name in block.columns else block.unread[name]
    return values.sum(axis=1) if values.ndim == 3 else values


def weight_effect(block: Block) -> Floats | float:
    """How many of the frame's counts one independent record stands for."""
    effect = block.parameters.get("design_effect", 1.0)
    if "weight_effect" in block.unread:
        return np.asarray(np.fmax(block.unread["weight_effect"][:, :1], effect))
    return effect


def observed(block: Block, events: str, exposure: str, ratio: str) -> Observed | None:
    """From the two columns of counts; failing those, from the column of their `ratio`."""
    if events in block.columns and exposure in block.columns:
        return Observed.of(summed(block, events), summed(block, exposure), weight_effect(block))
    if ratio in block.columns:
        return Observed.of(block[ratio] * ASSUMED_PEOPLE, ASSUMED_PEOPLE)
    return None
