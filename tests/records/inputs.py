"""Inputs that several files of tests share."""

from functools import cache

import numpy as np
import pandas as pd

import pandas_demog as dg
from tests.helpers import SHARED, outside

SURVEY = dg.testing.simulate_survey(3000, clusters=80, seed=1)


def people(count, seed=1):
    random = np.random.default_rng(seed)
    born, birth = random.integers(0, 5, count), random.uniform(1900, 1974, count)
    entry = random.uniform(1975, 1976, count)
    frame = pd.DataFrame(
        {
            "id": range(count),
            "sex": np.sort(random.choice(["f", "m"], count)),
            "age": random.integers(15, 50, count),
            "weight": random.uniform(0.5, 3, count),
        }
    )
    answers = {
        name: random.integers(0, 2, count)
        for name in ("births", "mother_alive", "spouse_alive", "died")
    }
    dates = {
        "birth_date": birth,
        "entry_date": entry,
        "exit_date": entry + random.exponential(6, count),
    }
    return frame.assign(
        children_born=born, children_surviving=random.binomial(born, 0.8), **answers, **dates
    )


@cache
def model(name="zzir62.zip"):
    return dg.read_survey(SHARED / "surveys/data" / name)


def expected(name, *keys):
    return outside(f"surveys/expected/{name}").set_index(["population", *keys]).sort_index()
