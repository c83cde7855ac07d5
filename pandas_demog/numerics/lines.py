"""Straight lines, fitted for all populations at once."""

from collections.abc import Callable
from typing import Literal, TypeAlias, get_args

import numpy as np

from pandas_demog.core.types import Bools, Floats
from pandas_demog.numerics.arrays import mean

LineFit: TypeAlias = Literal["reduced_major_axis", "least_squares", "orthogonal", "wald"]
LINES: tuple[LineFit, ...] = get_args(LineFit)


def least_squares(x: Floats, y: Floats, used: Bools | bool = True) -> tuple[Floats, Floats]:
    """Intercept and slope of y on x."""
    x, y = np.broadcast_arrays(x, y)
    x_mean, y_mean = mean(x, used), mean(y, used)
    slope = mean((x - x_mean) * (y - y_mean), used) / mean((x - x_mean) ** 2, used)
    return y_mean - slope * x_mean, slope


def through_means(x: Floats, y: Floats, young: Bools, old: Bools) -> tuple[Floats, Floats]:
    """Intercept and slope of the line through the mean points of two groups."""
    x, y = np.broadcast_arrays(x, y)
    slope = (mean(y, old) - mean(y, young)) / (mean(x, old) - mean(x, young))
    return mean(y, old) - slope * mean(x, old), slope


def fixed_line(
    refit: Callable[[Floats, Floats], tuple[Floats, Floats]], intercept: Floats, slope: Floats
) -> tuple[Floats, Floats]:
    """The line that `refit` returns unchanged; missing where none is found.

    Refitting over and over can take hundreds of rounds, so Newton's method finishes the job.
    """
    line, h = np.array(refit(*refit(intercept, slope))), 1e-6
    for _ in range(30):
        next_line = np.array(refit(*line))
        gap = next_line - line
        moving = np.abs(gap).max(axis=0) > 1e-12
        if not moving.any():
            break
        a, c = (np.array(refit(line[0] + h, line[1])) - next_line) / h
        b, d = (np.array(refit(line[0], line[1] + h)) - next_line) / h
        step = np.array([(1 - d) * gap[0] + b * gap[1], c * gap[0] + (1 - a) * gap[1]])
        line = line + moving * np.clip(step / ((1 - a) * (1 - d) - b * c), -0.3, 0.3)
    line = np.where(np.abs(gap).max(axis=0) <= 1e-12, line, np.nan)
    return line[0], line[1]


def fit_line(line: str, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Intercept and slope by one of `LINES`, for points in order of age."""
    if line == "least_squares":
        return least_squares(x, y)
    if line == "wald":  # a middle point belongs to both halves
        side = np.arange(x.shape[-1]) - (x.shape[-1] - 1) / 2
        return through_means(x, y, side <= 0, side >= 0)
    dx, dy = x - mean(x), y - mean(y)
    xx, yy, xy = mean(dx**2), mean(dy**2), mean(dx * dy)
    if line == "orthogonal":
        slope = (yy - xx + np.hypot(yy - xx, 2 * xy)) / (2 * xy)
    else:
        slope = np.sign(xy) * np.sqrt(yy / xx)
    return mean(y) - slope * mean(x), slope
