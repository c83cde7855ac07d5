"""Inputs that several files of tests share."""

import numpy as np
from hypothesis import strategies as st

from pandas_demog.testing import tabulations

COUNTS = tabulations("mortality", max_populations=1)
ANY_RULE = st.sampled_from(["greville", "midpoint", "constant", "reed_merrell"])
READERS = (
    *("summary", "eliminate_cause", "decompose", "health_expectancy", "extend", "regroup"),
    "integrate_wide_groups",
)


def siler(level, age):
    """The cumulated hazard of a known schedule."""
    return level * (
        0.04 * (1 - np.exp(-1.5 * age)) + 0.001 * age
    ) + level**0.5 * 5e-5 / 0.095 * np.expm1(0.095 * age)
