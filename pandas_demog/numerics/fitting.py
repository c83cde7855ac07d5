"""Curves fitted for all populations at once, by Levenberg and Marquardt's method."""

from collections.abc import Callable

import numpy as np

from pandas_demog.core.types import Floats, Ints

#: From parameters (populations, k) to log rates (populations, ages) and their derivatives
#: (populations, k, ages).
Curve = Callable[[Floats], tuple[Floats, Floats]]
_STEPS, _TOLERANCE = 2000, 1e-8
_SLACK = 1e-4  # the least stiffness, so that a parameter with no effect stays where it is


def fit_curve(
    curve: Curve,
    start: Floats,
    rates: Floats,
    weights: Floats,
    poisson: bool,
    limits: Floats | None = None,
) -> Floats:
    """The parameters that fit `rates` best; missing where the search does not settle.

    With `poisson` the weights are exposures and the deviance is least; otherwise the weighted
    squares of the log ratios are. Parameters should be logarithms, as no step exceeds 1.
    `limits` holds their lowest and highest values, for curves whose terms can run away.

    All parameters are damped alike at first. That creeps where one of them needs far more damping
    than the rest, as the place of a narrow hump does. So a search that has not settled goes on with
    each damped by the greatest curvature that it has shown (Moré's scaling).
    """
    logs = np.log(np.where(rates > 0, rates, 1))
    counts = weights * rates if poisson else weights

    def judge(theta: Floats, i: Ints) -> tuple[Floats, Floats, Floats]:
        fitted, slopes = curve(theta)
        miss = fitted - logs[i]
        if poisson:
            weight = weights[i] * np.exp(fitted)
            cost, pull = (
                np.where(counts[i] > 0, counts[i] * (np.expm1(miss) - miss), weight),
                weight - counts[i],
            )
        else:
            weight = weights[i]
            pull = weight * miss
            cost = pull * miss / 2
        return (
            cost.sum(axis=1),
            slopes @ pull[..., None],
            (slopes * weight[:, None]) @ slopes.swapaxes(1, 2),
        )

    low, high = (-np.inf, np.inf) if limits is None else limits
    found, scale = np.full(start.shape, np.nan), counts.sum(axis=1)
    i = np.flatnonzero(np.isfinite(scale + start.sum(axis=1) + logs.sum(axis=1)) & (scale > 0))
    theta, damping, identity = start[i], 1e-2 * scale[i], np.eye(start.shape[1])
    cost, gradient, curvature = judge(theta, i)
    stiffness = np.zeros(start.shape)
    for count in range(2 * _STEPS):
        if not len(i):
            break
        each = damping[:, None]
        if count >= _STEPS:
            stiffness[i] = np.maximum(stiffness[i], curvature.diagonal(axis1=1, axis2=2))
            each = each * (stiffness[i] / scale[i, None] + _SLACK)
        free = ~np.where(gradient[..., 0] > 0, theta <= low, theta >= high)[..., None]
        damped = curvature * (free & free.swapaxes(1, 2)) + each[..., None] * identity
        step = -np.linalg.solve(damped, gradient * free)[..., 0]
        promised = -(step * gradient[..., 0]).sum(axis=1)
        trial = np.clip(
            theta + step / np.maximum(np.abs(step).max(axis=1, keepdims=True), 1), low, high
        )
        new = judge(trial, i)
        better = new[0] < cost
        for kept, fresh in zip((theta, cost, gradient, curvature), (trial, *new), strict=True):
            kept[better] = fresh[better]
        damping = np.maximum(damping * np.where(better, 0.25, 5), 1e-11 * scale[i])
        settled = promised <= _TOLERANCE * cost + 1e-20 * scale[i]
        if settled.any():
            found[i[settled]] = theta[settled]
            i, theta, damping, cost, gradient, curvature = (
                v[~settled] for v in (i, theta, damping, cost, gradient, curvature)
            )
    return found
