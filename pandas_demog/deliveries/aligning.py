"""Setting populations side by side, on the age bounds that they share."""

from collections.abc import Iterator
from functools import reduce

import numpy as np
import pandas as pd

from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.types import Bools, Floats, Ints


def has_age_groups(data: CheckedInput) -> Bools:
    """Whether each population's labels could be read as age groups."""
    sound = np.array([not grid.faults and grid.width[0] > 0 for grid in data.rows.grids])
    return np.asarray(sound[data.rows.layout.column_of])


def alike(*classes: Ints) -> Iterator[Ints]:
    """The positions that agree in every one of `classes`, a set at a time."""
    yield from pd.Series(classes[0]).groupby(list(classes)).indices.values()  # type: ignore[misc]


def bounds_of(block: Block) -> Floats:
    """The lower bounds, and the end of the last group."""
    return np.append(block.age, block.age[-1] + block.width[-1])


def shared_bounds(*blocks: Block) -> Floats:
    return reduce(np.intersect1d, map(bounds_of, blocks))


def between(bounds: Floats, block: Block, values: Floats) -> Floats:
    """A block's counts, added up between some of its own bounds."""
    at = np.searchsorted(bounds_of(block), bounds)
    if len(at) == len(block.age) + 1:
        return values
    return np.asarray(np.add.reduceat(values[..., : at[-1]], at[:-1], axis=-1))
