"""The open group of a growing population, which is younger than a life table's."""

import numpy as np

from pandas_demog.core.block import Block
from pandas_demog.core.types import Floats
from pandas_demog.numerics.constants import coefficients

GROWTH_CLOSURES = ("mitra", "horiuchi_coale")
OPEN_AGES = (40, 95)


def growing_expectancy(rule: str, age: float, M: Floats, r: Floats, sex: str) -> Floats:
    """Life expectancy at the open `age`, from the group's death rate and growth rate."""
    ages, alpha, beta, c, k1, k2 = coefficients(
        "life_tables/open_group", "open_age alpha beta c k1 k2", sex=sex
    )
    weights = np.array([np.interp(age, ages, row) for row in np.eye(len(ages))])
    if rule == "horiuchi_coale":
        near = weights > 0
        return np.asarray(np.exp(-beta[near] * r * M ** -alpha[near]) @ weights[near, None] / M)
    past = weights @ (c - ages) + weights @ k1 / M + weights @ k2 * r / M  # mean age, less `age`
    return np.asarray(np.exp(-r * (1 / M - (1 + r / M) * past)) / M)


def warn_if_open_group_grows(block: Block, people: Floats, columns: dict[str, Floats]) -> None:
    """Warn where the age structure shows growth that makes 1 / mx too high a closure."""
    age = block.age[-1]
    if not (OPEN_AGES[0] <= age <= 75 and len(block.age) > 1 and block.width[-2] <= 20):
        return
    lx, M = columns["lx"], columns["mx"][:, -1:]
    entries = people[:, -2:-1] * lx[:, -1:] / columns["Lx"][:, -2:-1] / people[:, -1:]
    r = entries * np.exp(-(entries - M) * block.width[-2] / 2) - M
    mitra = growing_expectancy("mitra", age, M, np.minimum(r, 0.04), block.sex)
    excess = (1 / M - mitra) * lx[:, -1:] / lx[:, :1]
    concern = "the open group starts early and seems to be growing, so 1 / mx overestimates every ex by years"
    remedy = "Use a later open age, or pass closure='mitra' with its growth rate as r=."
    most = (1 if age > 70 else 0.5) * (2 if "draw" in block.keys else 1)  # draws scatter
    block.warn(excess > most, "age_group", concern, remedy, np.round(excess, 1), age)
