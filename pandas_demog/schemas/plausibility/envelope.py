"""The limits of death rates, on any age groups."""

from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

import numpy as np

from pandas_demog.core.labels import OLDEST
from pandas_demog.core.types import Floats, Ints
from pandas_demog.numerics.constants import coefficients

_TOP = 90  # older groups are judged together
_BOUNDS = (0, 1, *range(5, _TOP + 1, 5))


@dataclass
class Envelope:
    """The groups that are judged, which are five years wide unless the table's own are wider."""

    age: Ints
    width: Floats
    low: Floats
    high: Floats
    #: The range of each group's rate over that of the one before.
    least_step: Floats
    most_step: Floats
    #: Matrices from the table's own groups to these: for counts, and for rates.
    sums: Floats
    means: Floats

    @cached_property
    def screen(self) -> list[Floats]:
        """The four limits as columns, in single precision."""
        limits = self.low, self.high, self.least_step, self.most_step
        return [one.astype(np.float32)[:, None] for one in limits]


@cache
def single_ages() -> Floats:
    """The lowest and the highest rate at each single age."""
    age, *limits = coefficients("schemas/plausibility/death_rates", "age low high")
    return np.array(limits)[:, np.searchsorted(age, np.arange(OLDEST + 2), side="right") - 1]


@lru_cache(maxsize=256)
def envelope(own_ages: bytes, end: float) -> Envelope:
    """For groups with these lower bounds, as bytes of floats, whose last ends at `end`."""
    own = np.frombuffer(own_ages).astype(np.intp)
    starts = np.flatnonzero(
        np.isin(own, (own[0], *_BOUNDS)) | (np.diff(own, prepend=0) > 4) & (own < _TOP)
    )
    age, years = own[starts], np.arange(min(end, OLDEST + 2))
    width = np.diff(age, append=end)
    low, high = single_ages()[:, : len(years)]
    # Within a group, people are fewer with age: more so where they die or grow fast.
    young, old = np.exp(-np.cumsum(2 * low + 0.06)), np.exp(-np.cumsum(high))
    low, high = (
        np.add.reduceat(rates * people, age) / np.add.reduceat(people, age)
        for rates, people in ((low, young), (high, old))
    )
    steps = np.array([low[1:] / low[:-1], high[1:] / high[:-1]])
    leeway = np.where(age[1:] <= 20, 3.4, 2.3) * np.where(
        np.maximum(width[1:], width[:-1]) > 10, 2, 1
    )
    leeway[:1] *= 1 + (age[0] == 0 and width[0] > 1)  # where infants are not apart
    sums = 1.0 * (np.searchsorted(age, own, side="right")[:, None] == np.arange(1, len(age) + 1))
    people = sums * np.add.reduceat(np.exp(-0.3 * np.maximum(years - _TOP, 0)), own)[:, None]
    least, most = steps.min(axis=0) / leeway, steps.max(axis=0) * leeway
    return Envelope(age, width, low, high, least, most, sums, people / people.sum(axis=0))
