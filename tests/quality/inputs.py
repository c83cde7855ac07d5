"""Inputs that several files of tests share."""

import numpy as np
import pandas as pd

AGES = np.arange(100)


def single(people):
    return pd.DataFrame({"age": AGES, "population": people})
