"""Rows of unknown age. One that equals the sum of the ages is their total, as 999 often is."""

from typing import NamedTuple

import numpy as np

from pandas_demog.core.ages import AgeGrid
from pandas_demog.core.types import Bools, Floats

#: Estimates of population have no row of unknown age, so a merge with deaths leaves it empty.
_PEOPLE = ("population", "person_years", "population_1", "population_2", "women")


class UnknownRows(NamedTuple):
    """A column's counts in the rows of unknown age, with the rows on the last axis."""

    counts: Floats
    #: The sum of the known ages.
    known: Floats

    @classmethod
    def of(cls, name: str, values: Floats, grid: AgeGrid) -> "UnknownRows":
        counts = values[..., grid.unknown]
        counts = np.where(np.isnan(counts) & (name in _PEOPLE), 0, counts)
        return cls(counts, values[..., grid.rows].sum(-1, keepdims=True))

    @property
    def largest(self) -> Floats:
        return np.asarray(self.counts.max(-1, keepdims=True))

    def total(self, largest_is_total: Bools) -> Floats:
        """The counts of unknown age, given a flag for each population."""
        flags = largest_is_total.reshape(-1, *[1] * (self.counts.ndim - 1))
        return np.asarray(self.counts.sum(-1, keepdims=True) - np.where(flags, self.largest, 0))


def like_totals(columns: list[UnknownRows]) -> tuple[Bools, Floats]:
    """For each population: whether the largest row equals the sum in every column, and its size."""
    equal, size = [], []
    for one in columns:
        others = one.counts.sum(-1, keepdims=True) - one.largest
        gap = np.fmin(abs(one.largest - one.known), abs(one.largest - one.known - others))
        equal.append((gap <= one.largest / 1000).reshape(len(gap), -1).all(axis=1))
        size.append(one.largest.reshape(len(gap), -1).sum(axis=1))
    return np.all(equal, axis=0), np.nan_to_num(np.fmax.reduce(size))


def are_totals(equal: Bools, size: Floats, judged: Bools) -> Bools:
    """A few events can match by chance. So it takes 100, or 20 if the whole frame agrees."""
    return np.asarray(equal & ((size >= 100) | (equal[judged].all() & (size.sum() >= 20))))
