"""The age of each row of a frame, to match rows with faults."""

import numpy as np

from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.keys import LabelColumn
from pandas_demog.core.labels import read_label
from pandas_demog.core.types import Floats

_AGELESS = ("total", "unknown", "unreadable", "date", "rest")


def row_ages(data: CheckedInput) -> Floats:
    """The lower bound of each row. Where the groups cannot be arranged, its label gives it."""
    ages = np.full(len(data.frame) + 1, np.nan)  # the last is for rows that are absent
    for position, grid in enumerate(data.rows.grids):
        populations = np.flatnonzero(data.rows.layout.column_of == position)
        if len(populations) and not grid.faults:
            ages[data.rows.row_numbers(populations).swapaxes(1, -1)] = grid.age
    rest = np.flatnonzero(np.isnan(ages[:-1]))
    if len(rest):
        codes, labels = LabelColumn(data.frame, data.spec.shape.labels[0]).encode(rest)
        read = map(read_label, labels)
        starts = [np.nan if one.form in _AGELESS else one.start for one in read]
        ages[rest] = np.array(starts, float)[codes]
    return ages[:-1]
