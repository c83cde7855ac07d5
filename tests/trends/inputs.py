"""Invented estimates."""

import numpy as np
import pandas as pd

Q5 = "under_five_mortality"


def censuses(scale=1.0):
    """Two censuses of five points each."""
    ago = np.tile([2.5, 4.5, 6.5, 9, 12], 2)
    q = np.array([50, 52, 58, 61, 70, 66, 75, 80, 85, 98]) / 1000
    dates = np.repeat([2010.5, 2000.5], 5) - ago
    return pd.DataFrame({"estimator": "trussell", "date": dates, "years_ago": ago, Q5: q * scale})


def register(column=Q5, first=0.05, change=-0.036):
    """Twenty exact years on a line, on the working scale."""
    line = np.exp(change * np.arange(20))
    values = first * line if column == "tfr" else 1 / (1 + (1 - first) / first / line)
    return pd.DataFrame({"year": range(2000, 2020), column: values, "source_type": "register"})
