"""Whether an age structure could be a stable population's. The limits are this library's own."""

import numpy as np

from pandas_demog.core.block import Block
from pandas_demog.core.types import Floats
from pandas_demog.numerics.lines import least_squares

_DECADES = np.arange(5, 75, 10)


def warn_if_unstable(block: Block, deaths: Floats, people: Floats) -> None:
    """Warn where people over survivors do not fall along one exponential, at ages 5-64."""
    bounds = _DECADES[np.isin(_DECADES, block.age)]
    if len(bounds) < 5:
        return
    starts, n = np.searchsorted(block.age, bounds), np.diff(bounds)
    deaths, people = (np.add.reduceat(v, starts, axis=1)[:, :-1] for v in (deaths, people))
    hazard, middle = n * deaths / people, bounds[:-1] + n / 2
    births = np.log(people / n) + np.cumsum(hazard, axis=1) - hazard / 2  # of each cohort
    intercept, slope = least_squares(middle, births)
    off = (np.abs(births - intercept - slope * middle) - 1 / np.sqrt(people)).max(axis=1)
    # Heaping and migration ruffle a growing population too; one whose births stopped rising is worse.
    stalled = (-np.diff(births) / np.diff(middle)).min(axis=1) < 0.005
    concern = (
        "the age structure is far from stable, so completeness may be wrong by a third or more"
    )
    remedy = "Use two censuses, with generalized_growth_balance() or extinct_generations()."
    block.warn(
        (off > np.where(stalled, 0.05, 0.125))[:, None],
        "method_assumption",
        concern,
        remedy,
        age=np.nan,
    )
