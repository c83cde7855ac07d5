"""TOPALS (de Beer 2012; Gonzaga and Schmertmann 2016), for all populations at once."""

import numpy as np

from pandas_demog.core.block import Block
from pandas_demog.core.types import Floats, Ints
from pandas_demog.life_tables.columns import years_lived
from pandas_demog.smoothing.priors import places
from pandas_demog.smoothing.shrinkage import Posterior, spline

_KNOTS = np.array([0, 1, 10, 20, 40, 70, 99])
_DIFFERENCES = np.diff(np.eye(len(_KNOTS)), axis=0)
_PENALTY = 2 * _DIFFERENCES.T @ _DIFFERENCES


def topals(
    block: Block, D: Floats, N: Floats, age: Ints, width: Floats, standard: Floats
) -> Posterior:
    """Fit offsets to a log standard on the block's groups, or on finer ones with `age` and `width`.

    A group's rate is the mean of the finer ones; in the open group, over the standard's survivors.
    """
    B, starts = spline(places(age, width), _KNOTS), np.searchsorted(age, block.age)
    weight = np.tile(np.where(width < np.inf, width, 1), (len(D), 1))
    if block.is_open:
        mx, n = np.exp(standard[:, starts[-1] :]), width[starts[-1] :]
        weight[:, starts[-1] :] = years_lived(mx, n)
    whole = np.add.reduceat(weight, starts, axis=1)
    a, moving = np.zeros((len(D), len(_KNOTS), 1)), np.flatnonzero(block.valid)
    log_rate, slopes = np.full(D.shape, np.nan), np.zeros((*D.shape, len(_KNOTS)))
    information = np.tile(np.eye(len(_KNOTS)), (len(D), 1, 1))
    for _ in range(200):
        i = moving
        parts = weight[i] * np.exp(standard[i] + (B @ a[i])[..., 0])
        sums = np.add.reduceat(parts, starts, axis=1)
        slopes[i] = X = np.add.reduceat(parts[..., None] * B, starts, axis=1) / sums[..., None]
        E = (N[i] * sums / whole[i])[..., None]
        information[i] = X.swapaxes(1, 2) @ (E * X) + _PENALTY
        step = np.linalg.solve(
            information[i], X.swapaxes(1, 2) @ (D[i, :, None] - E) - _PENALTY @ a[i]
        )
        move = np.abs(step).max(axis=(1, 2))
        a[i] += step / np.maximum(move, 1)[:, None, None]
        log_rate[i[move < 1e-9]] = np.log(sums / whole[i])[move < 1e-9]
        if not len(moving := i[move >= 1e-9]):
            break
    return Posterior(log_rate, slopes @ np.linalg.cholesky(np.linalg.inv(information)), 0 * D)
