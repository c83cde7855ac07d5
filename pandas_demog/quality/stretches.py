"""A stretch of ages with far fewer or more deaths than the rest imply. The limits are our own."""

import numpy as np

from pandas_demog.core.block import Block
from pandas_demog.core.types import Floats
from pandas_demog.models.catalogue import get_family
from pandas_demog.models.family import TOP
from pandas_demog.numerics.arrays import following

_BEYOND_CHANCE = (
    4.5**2
)  # a Poisson deviance: under one in a thousand over all of a table's stretches
#: The ratio to the nearest model that real populations stay within: children, the young, the rest.
_AGES, _RATIOS = (0, 10, 45), (8, 7, 2.5)


def warn_if_odd_stretch(block: Block, deaths: Floats, people: Floats) -> None:
    """Warn of the most unlikely run of up to four five-year groups, against a model fitted to all."""
    starts = np.flatnonzero(((block.age % 5 == 0) | (block.age == 1)) & (block.age <= 85))
    if len(starts) < 8 or not block.is_open or starts[0] > 0:
        return
    age, model = block.age[starts], get_family("log_quadratic", block.sex)
    dx, Lx = (v[::4, np.minimum(age, TOP)] for v in (model.lx, model.Tx))
    rates = (dx - following(dx)) / (Lx - following(Lx))
    deaths, people = (np.add.reduceat(v, starts, axis=1) for v in (deaths, people))
    # The table is chosen by absolute errors, so that the odd stretch does not pull it along.
    tables = people[:, None] * rates
    errors = np.abs(np.log((deaths[:, None] + 1) / (tables + 1)))
    expected = tables[np.arange(len(block)), errors.sum(axis=-1).argmin(axis=1)]
    first, length = np.indices((len(age), 4)).reshape(2, -1)
    runs = (np.arange(len(age))[:, None] >= first) & (
        np.arange(len(age))[:, None] <= first + length
    )
    found, expected = deaths @ runs, expected @ runs
    deviance = 2 * (np.nan_to_num(found * np.log(found / expected)) - found + expected)
    limit = (runs.T * np.take(_RATIOS, np.searchsorted(_AGES, age, side="right") - 1)).max(axis=1)
    odd = (deviance > _BEYOND_CHANCE) & ((found > limit * expected) | (found < expected / limit))
    worst = odd & (np.arange(len(first)) == np.where(odd, deviance, 0).argmax(axis=1)[:, None])
    concern = "the deaths of a stretch of ages are far from what the other ages imply, as a ratio"
    remedy = "Were cells lost, withheld or mistyped from that age on?"
    block.warn(worst, "implausible_input", concern, remedy, found / expected, age[first])
