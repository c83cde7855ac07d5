"""Coale and Demeny's regional tables, generated from their published regressions."""

from typing import Literal, TypeAlias, get_args

import numpy as np

from pandas_demog.core.types import Floats
from pandas_demog.life_tables.closure import Law, coale_demeny_e80
from pandas_demog.life_tables.columns import RADIX, survivors
from pandas_demog.models.family import ABRIDGED, TOP, Family, child_survivors, single_years
from pandas_demog.numerics.arrays import find_root, following
from pandas_demog.numerics.constants import coefficients

Region: TypeAlias = Literal["west", "north", "south", "east"]
REGIONS: tuple[Region, ...] = get_args(Region)
_STEP = 0.2  # of the trapezoids that the second edition integrates old ages by, up to age 120
_YEARS_PAST_80 = np.arange(201) * _STEP


def early_ax(q0: Floats, family: str, sex: str) -> Floats:
    """The separation factors of ages 0 and 1-4, from a column of q0."""
    threshold, constant, intercept, slope = coefficients(
        "models/coale_demeny_separation",
        "q0_threshold constant intercept slope",
        family=family,
        sex=sex,
    )
    return np.asarray(np.where(q0 >= threshold, constant, intercept + slope * q0))


def _probabilities(family: str, sex: str, e10: Floats) -> Floats:
    """qx at ages 0, 1, 5, ..., 75: the line, the logarithmic curve, or between them their mean."""
    a, b, log_a, log_b = coefficients(
        "models/coale_demeny_regressions",
        "lin_intercept lin_slope log_intercept log_slope",
        family=family,
        sex=sex,
    )
    line, curve = a + b * e10, 10 ** (log_a + log_b * e10) / 10_000
    high_mortality = np.abs(np.log(10) * log_b * curve) > np.abs(b)
    return np.asarray(
        np.where(line > curve, (line + curve) / 2, np.where(high_mortality, line, curve))
    )


def _old_age_law(q75: Floats, sex: str) -> Law:
    """The second edition's Gompertz curve through ages 77.5 and 105, counted from 80."""
    at_77 = q75 / (5 - 2.5 * q75)
    at_105 = {"female": 0.613, "male": 0.551}[sex] + 1.75 * q75
    return Law("gompertz", np.log(at_77), np.log(at_105 / at_77) / 27.5).later(2.5)


def _old_ages(law: Law) -> tuple[Floats, Floats]:
    """lx and Lx at 80, 85, ..., `TOP`, for each survivor to 80."""
    alive = law.survival(_YEARS_PAST_80)
    starts = np.arange(0, TOP - 79, 5) * round(1 / _STEP)
    return alive[:, starts], np.add.reduceat((alive[:, 1:] + alive[:, :-1]) * _STEP / 2, starts, 1)


def _with_expectancy(law: Law, e80: Floats) -> Law:
    """The law with its level moved to give the 1966 edition's e(80), which has no later ages."""

    def excess(shift: Floats, i: Floats) -> Floats:
        moved = Law(law.name, law.level[i] + shift[:, None], law.slope[i])
        return np.asarray(_old_ages(moved)[1].sum(axis=1) - e80[i, 0])

    return law._replace(level=law.level + find_root(excess, len(e80), -2, 2)[:, None])


def regional_family(family: str, sex: str, edition: int) -> Family:
    """Levels 1 to 25 of one sex. The 1966 edition lacks level 25, and takes it from 1983."""
    e10_1966, e10_1983 = coefficients(
        "models/coale_demeny_e10", "e10_1966 e10_1983", family=family, sex=sex
    )
    first = (np.isfinite(e10_1966) & (edition == 1966))[:, None]
    qx = _probabilities(family, sex, np.where(first, e10_1966[:, None], e10_1983[:, None]))
    lx = survivors(np.pad(1 - qx, [(0, 0), (0, 1)]), 1)

    ax = np.where(first, 2.5, np.array([0, 0, 2.25, *[2.6] * 13, 2.5]))
    ax[:, :2] = early_ax(qx[:, :1], family, sex)
    Lx = ax * lx[:, :-1] + (np.diff(ABRIDGED[:18]) - ax) * following(lx)[:, :-1]

    law, l80 = _old_age_law(qx[:, -1:], sex), lx[:, -1:]
    moved = _with_expectancy(law, coale_demeny_e80(RADIX * l80))
    old_lx, old_Lx = _old_ages(law._replace(level=np.where(first, moved.level, law.level)))
    lx, Lx = np.hstack([lx[:, :-1], l80 * old_lx]), np.hstack([Lx, l80 * old_Lx])
    lx, Tx = single_years(lx, Lx, child_survivors(lx[:, 1:2], lx[:, 2:3], family, sex))
    return Family(np.arange(1.0, 26), True, lx, Tx, 80 if edition == 1966 else 100)
