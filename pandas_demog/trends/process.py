"""A smooth trend seen through series that each err in level and slope: a Gaussian process.

Arrays have populations on their first axis, and rows or years after it. Those of the three
smoothnesses have one more axis in front.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from pandas_demog.core.types import Floats, Ints
from pandas_demog.trends.measures import Measure

_SMOOTHNESS = np.array([0.5, 1, 2])
_MEMORY = 5  # years, over which the slope returns to the drift
_FREEDOM = 4  # of the Student errors that give outliers less weight
_UPDATES = 5
_UNKNOWN_LEVEL = 100  # a variance so large that the data alone set the level
_UNTRUSTED = 1e4  # a variance so large that the row has no say
_CELLS = 400_000


def batches(population: Ints, least_size: int = 0) -> Iterator[Ints]:
    """Positions in sorted `population`, a line for each of some populations with equally many."""
    _, first, counts = np.unique(population, return_index=True, return_counts=True)
    for count in np.unique(counts):
        lines = first[counts == count, None] + np.arange(count)
        step = max(_CELLS // max(count**2, least_size), 1)
        yield from np.split(lines, range(step, len(lines), step))


class Process:
    """The model, solved for populations with equally many rows."""

    def __init__(self, points: pd.DataFrame, rows: Ints, measure: Measure) -> None:
        def column(name: str) -> Floats:
            return np.asarray(points[name].to_numpy()[rows])

        self.measure, trusted, value = measure, column("trusted"), column("value")
        shared, level, slope, noise, unknown = np.moveaxis(
            measure.errors.to_numpy()[column("type")], -1, 0
        )
        y, date = measure.to_scale(value), column("date")
        self._level, self._date = (np.mean(v, 1, keepdims=True, where=trusted) for v in (y, date))
        self._t, z = date - self._date, np.nan_to_num((column("years_ago") - 10) / 10)
        self.y, self._r = y, y - self._level - measure.drift * self._t
        sampling = column("standard_error") / (value * measure.relative(value))
        self._v = np.where(np.isnan(sampling), unknown, sampling) ** 2 + noise**2

        same_series = _same(column("series"))
        fixed = self._kernel(self._t, self._t) + _same(column("type")) * _outer(shared, shared)
        fixed += same_series * _outer(slope * z, slope * z)
        #: How many times its usual variance each row has, and each row's series.
        self.a, self.b = np.ones((2, *y.shape))
        for update in range(_UPDATES + 1):
            self._own = np.where(trusted, self.a * self._v, _UNTRUSTED)
            of_series = same_series * (self.b * level**2)[..., None]
            self._solve(fixed + of_series + self._own[..., None] * np.eye(y.shape[1]))
            if update < _UPDATES:
                G = (self._w[..., None] * (_outer(self._alpha, self._alpha) - self._P)).sum(axis=0)
                in_series = (same_series @ (G * same_series).sum(axis=2)[..., None])[..., 0]
                self.a = _reweighed(self.a, self._v * np.diagonal(G, axis1=1, axis2=2))
                self.b = _reweighed(self.b, level**2 * in_series)

    def _solve(self, C: Floats) -> None:
        self._P = np.linalg.inv(C)
        self._alpha = (self._P @ self._r[..., None])[..., 0]
        likelihood = -((self._r * self._alpha).sum(axis=-1) + np.linalg.slogdet(C)[1]) / 2
        w = np.exp(likelihood - likelihood.max(axis=0))
        self._w = (w / w.sum(axis=0))[..., None]

    def _wander(self, h: Floats) -> Floats:
        """The variance of the trend's change over `h` years."""
        span = np.abs(h) / _MEMORY
        return np.asarray(2 * (_MEMORY * self.measure.bend) ** 2 * (span + np.expm1(-span)))

    def _between(self, t: Floats, u: Floats) -> Floats:
        usual = (self._wander(t) + self._wander(u) - self._wander(t - u)) / 2
        return np.asarray(_UNKNOWN_LEVEL + np.multiply.outer(_SMOOTHNESS**2, usual))

    def _kernel(self, t: Floats, u: Floats) -> Floats:
        return self._between(t[:, :, None], u[:, None, :])

    def _mixed(self, means: Floats) -> tuple[Floats, Floats]:
        """The mean over the smoothnesses, and how far each lies from it."""
        mean = (self._w * means).sum(axis=0)
        return mean, means - mean

    def _at(self, dates: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        u = dates - self._date
        c = self._kernel(u, self._t)
        means = self._level + self.measure.drift * u + (c @ self._alpha[..., None])[..., 0]
        return u, c, *self._mixed(means)

    def trend(self, dates: Floats) -> tuple[Floats, Floats, Floats]:
        """The mean and variance at each date, and the variance of each change from the one before."""
        u, c, mean, apart = self._at(dates)
        explained = c @ self._P

        def covariance(one: slice, other: slice) -> Floats:
            own = self._between(u[:, one], u[:, other])
            own -= (explained[:, :, one] * c[:, :, other]).sum(axis=-1)
            return np.asarray((self._w * (own + apart[..., one] * apart[..., other])).sum(axis=0))

        variance = covariance(slice(None), slice(None))
        of_change = variance[:, 1:] + variance[:, :-1] - 2 * covariance(slice(1, None), slice(-1))
        return mean, variance, np.maximum(of_change, 0)

    def draws(self, dates: Floats, normals: Floats) -> Floats:
        """Trends from standard `normals` of shape (populations, draws, dates)."""
        u, c, mean, apart = self._at(dates)
        own = self._kernel(u, u) - c @ self._P @ c.swapaxes(-1, -2) + _outer(apart, apart)
        V = (self._w[..., None] * own).sum(axis=0)
        # Rounding leaves a smooth trend's matrix just short of positive.
        root = np.linalg.cholesky((V + V.swapaxes(1, 2)) / 2 + 1e-7 * np.eye(len(dates)))
        return np.asarray(mean[:, None] + normals @ root.swapaxes(1, 2))

    def left_out(self) -> tuple[Floats, Floats]:
        """The mean and variance that the other rows predict for each row; missing for a lone one."""
        precision = np.diagonal(self._P, axis1=-2, axis2=-1)
        mean, apart = self._mixed(self.y - self._alpha / precision)
        variance = (self._w * (1 / precision - self._own + self._v + apart**2)).sum(axis=0)
        return np.where(variance > _UNKNOWN_LEVEL / 2, np.nan, mean), variance


def _outer(one: Floats, other: Floats) -> Floats:
    return np.asarray(one[..., :, None] * other[..., None, :])


def _same(labels: Floats) -> Floats:
    return np.asarray(labels[:, :, None] == labels[:, None, :], float)


def _reweighed(factor: Floats, surprise: Floats) -> Floats:
    return np.asarray((_FREEDOM + factor + factor**2 * surprise) / (_FREEDOM + 1))
