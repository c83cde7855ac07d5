"""Inputs that several files of tests share."""

import pandas_demog as dg
from tests.helpers import quiet

SOME = dg.testing.simulate_districts(30, 20_000, seed=1)
FIGURES = ["e0", "e60", "under_five_mortality"]


def figures(rates):
    with quiet():
        return rates.demog.life_table(errors="coerce").demog.summary(errors="coerce")[FIGURES]


def truth(counts):
    return figures(counts[["true_mx", "sex"]].rename(columns={"true_mx": "mx"}))


def covered(draws, true):
    with quiet():
        bounds = draws.demog.intervals()[list(true)]
    return (
        (bounds.xs("lower", level="bound") <= true) & (true <= bounds.xs("upper", level="bound"))
    ).mean()
