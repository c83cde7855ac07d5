import numpy as np
import pandas as pd
import pytest

from tests.helpers import near, outside
from tests.life_tables.inputs import siler


def test_single_years_follow_a_known_curve():
    age = np.array([0, 1, *range(5, 90, 5)])
    table = pd.DataFrame({"age": age, "lx": np.exp(-siler(1, age))}).demog.life_table(closure=5)
    near(table.demog.graduate()["lx"], 1e5 * np.exp(-siler(1, np.arange(86))), 400)


@pytest.mark.outside
def test_single_years_and_inequality_on_real_schedules():
    counts = outside("small-areas/data/hmd_females")
    truth = counts.demog.life_table(by=["country", "period"], sex="female")
    abridged = truth.demog.regroup([0, 1, *range(5, 90, 5)])
    single = abridged.demog.graduate()
    error = np.log(
        np.log1p(-single["qx"].clip(upper=0.9)) / np.log1p(-truth["qx"].clip(upper=0.9))
    ).unstack()
    for (first, last), target in {(1, 4): 0.12, (5, 29): 0.10, (30, 84): 0.035}.items():
        assert np.sqrt((error.loc[:, first:last] ** 2).mean(axis=None)) < target
    miss = (
        abridged.demog.lifespan_inequality().drop(columns="sex")
        - truth.demog.lifespan_inequality().drop(columns="sex")
    ).abs()
    assert (miss.mean() < [0.25, 0.002, 0.1]).all()
