"""Invented deliveries."""

import numpy as np
import pandas as pd

from tests.helpers import base


def province(seed, size=30, years=1):
    """Poisson deaths at the rates of `base`."""
    table = base().eval(f"population = population * {size}")
    return table.assign(deaths=np.random.default_rng(seed).poisson(base()["deaths"] * size * years))


def by_sex(seed):
    return pd.concat([province(seed).assign(sex="female"), province(seed + 500).assign(sex="male")])
