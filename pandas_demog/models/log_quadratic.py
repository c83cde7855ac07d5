"""The log-quadratic model of Wilmoth and others (2012)."""

from collections.abc import Callable

import numpy as np

from pandas_demog.core.ages import widths
from pandas_demog.core.block import Block
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import Floats, Ints
from pandas_demog.life_tables.columns import RADIX, from_rates, from_survivors
from pandas_demog.life_tables.separation import (
    coale_demeny_ax,
    constant_rate_ax,
    infant_rate,
    probability,
    rate,
)
from pandas_demog.models.family import (
    ABRIDGED,
    SINGLE_AGES,
    TOP,
    Family,
    child_survivors,
    from_abridged,
    single_years,
)
from pandas_demog.numerics.arrays import above, find_root, following
from pandas_demog.numerics.constants import coefficients

UNDER_FIVE = (0.002, 0.5)
K = (-4.0, 4.0)
_WIDTHS = widths(ABRIDGED, 1)


def log_quadratic(sex: str, under_five: Floats, k: Floats | float) -> tuple[Floats, Floats]:
    """Abridged lx and Lx on a radix of 1, from columns of 5q0 and k.

    ``ln mx = a + b h + c h² + v k`` with ``h = ln 5q0``; ages 1-4 take what infancy leaves.
    """
    a, b, c, v = coefficients("models/log_quadratic", "a b c v", sex=sex)
    h, n = np.log(under_five), _WIDTHS
    mx = np.exp(a + b * h + c * h**2 + v * k)
    # A constant rate's ax, moved by the rise in rates as in Greville's rule.
    rise = np.gradient(np.log(mx[:, 2:]), 5, axis=1)
    adult_ax = constant_rate_ax(mx[:, 2:], n[2:]) + 25 / 12 * rise
    ax = np.hstack([*(coale_demeny_ax(mx[:, :1], sex, age) for age in (0, 1)), adult_ax])
    qx = probability(mx, ax, n)
    qx[:, 1:2] = 1 - (1 - under_five) / (1 - qx[:, :1])
    mx[:, 1] = rate(qx, ax, n)[:, 1]
    qx[:, -1], ax[:, -1] = 1, 1 / mx[:, -1]
    table = from_rates(n, mx, qx, ax, 1)
    return table["lx"], table["Lx"]


def log_quadratic_family(sex: str) -> Family:
    """The tables with the usual pattern, k = 0."""
    under_five = np.geomspace(*UNDER_FIVE[::-1], 221)[:, None]
    return from_abridged(*log_quadratic(sex, under_five, 0), sex, open_age=TOP)


def under_five_for(sex: str, infant: Floats) -> Floats:
    """The 5q0 that goes with each of a column of 1q0; missing outside the model."""
    a, b, c = coefficients("models/log_quadratic", "a b c", sex=sex, age=0)
    h = (
        2
        * (rest := np.log(infant_rate("coale_demeny", infant, sex)) - a)
        / (b + np.sqrt(b**2 + 4 * c * rest))
    )
    return np.where((np.exp(h) >= UNDER_FIVE[0]) & (np.exp(h) <= UNDER_FIVE[1]), np.exp(h), np.nan)


def solve_k(
    sex: str, under_five: Floats, excess: Callable[[Floats, Floats, Ints], Floats]
) -> Floats:
    """The k at which ``excess(lx, Lx, populations)`` is 0, as a column; missing beyond `K`."""

    def of_k(k: Floats, i: Ints) -> Floats:
        return excess(*log_quadratic(sex, under_five[i], k[:, None]), i)[:, 0]

    return find_root(of_k, len(under_five), *K)[:, None]


def log_quadratic_rows(block: Block, under_five: Floats, k: Floats, age: Ints) -> ResultRows:
    """A block's tables on the given lower bounds, with their ``k``."""
    lx, Lx = log_quadratic(
        block.sex, np.where(block.valid, under_five, 0.1), np.where(block.valid, k, 0)
    )
    known, Tx = ABRIDGED, above(Lx)
    if not np.isin(age, known).all():
        known = SINGLE_AGES
        lx, Tx = single_years(lx, Lx, child_survivors(lx[:, 1:2], lx[:, 2:3], "west", block.sex))
    at = np.searchsorted(known, age)
    lx, Tx = (RADIX * values[:, at] / lx[:, at[:1]] for values in (lx, Tx))
    return ResultRows(
        from_survivors(widths(age), lx, Tx - following(Tx)) | {"k": k}, age, axis="age"
    )
