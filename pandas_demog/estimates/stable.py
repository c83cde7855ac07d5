"""The ages at which a stable population's deaths occur."""

import numpy as np

from pandas_demog.core.block import Block
from pandas_demog.core.types import Floats
from pandas_demog.models.standards import antilogit, named_standard
from pandas_demog.numerics.arrays import following, total


def ages_at_death(block: Block) -> Floats:
    """Midpoints; and for the open group ``open_mean_age``, or else a model's at the rate ``r``."""
    start, age = block.age[-1], np.tile(block.age + block.width / 2, (len(block), 1))
    concern = "a group is so wide that its midpoint may miss the age of its deaths by years"
    block.warn(
        ((block.width > 20) & (block.width < np.inf))[None],
        "age_group",
        concern,
        "Use narrower groups.",
    )
    if "open_mean_age" in block:
        age[:, -1:] = block["open_mean_age"]
        remedy = "Give the mean age at death in the open group."
        block.refuse(
            age[:, -1:] <= start,
            f"open_mean_age= above {start}",
            remedy,
            age[:, -1:],
            start,
            kind="bad_argument",
        )
    else:
        age[:, -1:] = start + _years_to_death(block, block["r"])
        concern = "the open group is wide, so the mean age of its deaths was taken from a model life table"
        block.warn(
            start < 70,
            "age_group",
            concern,
            "Give open_mean_age= if you know it.",
            age[:, -1:],
            start,
        )
    return age


def _years_to_death(block: Block, r: Floats) -> Floats:
    """The t for which deaths in the open group, times exp(r t), equal the entries to it.

    It comes from the West table with e0 = 60, and is near the mean years lived there by its dead.
    """
    lx = antilogit(named_standard("west", block.sex))[0, np.clip(block.age[-1], 1, 100) - 1 :]
    share, years = (lx - following(lx)) / lx[0], np.arange(len(lx)) + 0.5
    r = np.where(np.abs(r) < 1e-7, 1e-7, r)
    return np.asarray(-np.log(total(share * np.exp(-r * years))) / r)
