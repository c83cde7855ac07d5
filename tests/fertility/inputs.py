"""Inputs that several files of tests share."""

import numpy as np

GROUPS = range(10, 50, 5)
LATE = np.array([0, 0.05, 0.20, 0.27, 0.24, 0.16, 0.065, 0.015])
RATES = np.array([0.08, 0.22, 0.24, 0.18, 0.12, 0.05, 0.01])
STEPS = np.array([0.92, 0.9, 0.85, 0.8, 0.7, 0.6, 0.5])  # to each further child


def families(count, steps, seed=1):
    """Each woman's age, and her age at each birth; inf for those that she never has."""
    random = np.random.default_rng(seed)
    at = (
        15
        + random.gamma(3, 2, (count, 1))
        + np.cumsum(random.uniform(1.5, 3.5, (count, len(steps))), axis=1)
        - 2
    )
    at[~np.logical_and.accumulate(random.random(at.shape) < steps, axis=1)] = np.inf
    return random.uniform(15, 50, count), at


def last_year(age, at, reported):
    return ((at <= age[:, None]) & (at > age[:, None] - 1)) * reported
