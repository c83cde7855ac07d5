"""The United Nations' five patterns for developing countries (1982)."""

from typing import Literal, TypeAlias, get_args

import numpy as np

from pandas_demog.core.types import Floats
from pandas_demog.life_tables.columns import survivors
from pandas_demog.life_tables.separation import rate
from pandas_demog.models.coale_demeny import early_ax
from pandas_demog.models.family import ABRIDGED, Family, from_abridged
from pandas_demog.numerics.arrays import following, preceding, total
from pandas_demog.numerics.constants import coefficients
from pandas_demog.numerics.lines import least_squares

Pattern: TypeAlias = Literal["latin_american", "chilean", "south_asian", "far_eastern", "general"]
PATTERNS: tuple[Pattern, ...] = get_args(Pattern)
#: Loadings of the first component. The sexes' tables pair up by loading; 0 is the pattern itself.
_LOADINGS = np.linspace(3.2, -4.6, 157)[:, None]
_WIDTHS = np.array([1, 4, *[5] * 23])  # up to age 120


def _old_ages(qx: Floats) -> Floats:
    """qx from 85 on, by ``q / (1 - q) = A + B exp(C age)`` fitted to the groups 55-84."""
    odds, years = qx[:, -6:] / (1 - qx[:, -6:]), np.arange(-25, 40, 5)
    growth = np.exp(np.linspace(0.01, 0.2, 381)[:, None, None] * years)
    a, b = least_squares(growth[..., :6], odds)
    fitted = a + b * growth
    best = total((fitted[..., :6] - odds) ** 2)[..., 0].argmin(axis=0)
    older = fitted[best, np.arange(len(qx)), 6:]
    return np.asarray(older / (1 + older))


def _separation(qx: Floats, sex: str) -> Floats:
    """West's factors under 5, midpoints to 14, then Greville's rule on neighbouring rates."""
    ax = np.full(qx.shape, 2.5)
    ax[:, :2] = early_ax(qx[:, :1], "west", sex)
    for _ in range(20):
        mx = rate(qx, ax, _WIDTHS)
        slope = np.log(following(mx, mx[:, -1:]) / preceding(mx, 1)) / 10
        ax[:, 4:] = np.maximum(2.5 - 25 / 12 * (mx - slope), 1)[:, 4:]
    return ax


def un_family(pattern: str, sex: str) -> Family:
    """``logit qx = pattern + loading * component``, with the logit half the log odds."""
    logit, component = coefficients("models/un_patterns", "logit_q u1", family=pattern, sex=sex)
    qx = 1 / (1 + np.exp(-2 * (logit + _LOADINGS * component)))
    qx = np.hstack([qx, _old_ages(qx)])
    lx, ax = survivors(1 - qx, 1), _separation(qx, sex)
    Lx = lx * (_WIDTHS - (_WIDTHS - ax) * qx)
    Lx = np.add.reduceat(Lx, np.arange(len(ABRIDGED)), axis=1)
    return from_abridged(lx[:, : len(ABRIDGED)], Lx, sex, open_age=85, confirmed=(35, 75))
