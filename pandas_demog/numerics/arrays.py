"""Arithmetic along the age axis, and roots, for all populations at once."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pandas_demog.core.types import Bools, Floats, Ints


def total(values: ArrayLike) -> Floats:
    """The sum over ages, as a column."""
    return np.asarray(np.sum(values, axis=-1, keepdims=True))


def mean(values: Floats, used: Bools | bool = True) -> Floats:
    """The mean over the ages in use, as a column."""
    used = np.broadcast_to(used, values.shape)
    return np.asarray(total(np.where(used, values, 0)) / total(used))


def above(values: Floats) -> Floats:
    """The sum from each age upward."""
    sums = np.empty(values.shape, np.result_type(values, int))  # not a reversed view, which is slow
    if not _many_short_rows(values):
        np.cumsum(values[..., ::-1], axis=-1, out=sums[..., ::-1])
        return sums
    sums[:, -1] = values[:, -1]
    for age in range(values.shape[1] - 2, -1, -1):
        np.add(sums[:, age + 1], values[:, age], out=sums[:, age])
    return sums


def _many_short_rows(values: Floats) -> bool:
    """NumPy starts a running sum anew for each row, so a step for each age is then quicker."""
    return values.ndim == 2 and len(values) > 1000 and 0 < values.shape[1] < 30


def following(values: Floats, last: ArrayLike = 0.0) -> Floats:
    """Each age's next value."""
    shifted = np.empty(values.shape)
    shifted[..., :-1] = values[..., 1:]
    shifted[..., -1:] = last
    return shifted


def preceding(values: Floats, first: ArrayLike = 0.0) -> Floats:
    """Each age's previous value."""
    return following(values[..., ::-1], first)[..., ::-1]


def interpolate(x: ArrayLike, knots: ArrayLike, values: Floats) -> Floats:
    """Read each population's own line of `values` at `x`; missing outside the knots."""
    x, knots = np.atleast_2d(x), np.asarray(knots)
    left = np.clip(np.searchsorted(knots, x, side="right") - 1, 0, len(knots) - 2)
    share = (x - knots[left]) / (knots[left + 1] - knots[left])
    low, high = (np.take_along_axis(np.atleast_2d(values), i, -1) for i in (left, left + 1))
    between = np.where(share == 0, low, np.where(share == 1, high, low + share * (high - low)))
    return np.where((share >= 0) & (share <= 1), between, np.nan)


def find_root(
    function: Callable[[Floats, Ints], Floats],
    count: int,
    low: float,
    high: float,
    near_enough: float = 0,
) -> Floats:
    """Solve ``function(x, i) = 0`` for each i below `count`; missing if no root is bracketed.

    The search stops early where the function is `near_enough` to 0.
    """
    from scipy.optimize import elementwise

    def wrapped(x: Any, i: Any) -> Any:
        return function(x, i.astype(np.intp))

    result = elementwise.find_root(
        wrapped,
        (low, high),
        args=(np.arange(count),),
        tolerances={"xatol": 1e-11, "fatol": near_enough},
    )
    return np.where(result.success, result.x, np.nan)


def minimise(function: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    """Where each population's `function` is least, by golden section: it may have kinks."""
    golden = (np.sqrt(5) - 1) / 2
    best = low + golden * (high - low)
    least = function(best)
    for _ in range(27):  # to two millionths of the range
        trial = low + high - best
        value = function(trial)
        better = value < least
        worse, best = np.where(better, best, trial), np.where(better, trial, best)
        least = np.where(better, value, least)
        low, high = np.where(worse < best, worse, low), np.where(worse < best, high, worse)
    return np.asarray(best)


def quadrature(points: int) -> tuple[Floats, Floats]:
    """Gauss-Legendre nodes and weights for an integral from 0 to 1."""
    nodes, weights = np.polynomial.legendre.leggauss(points)
    return (nodes + 1) / 2, weights / 2
