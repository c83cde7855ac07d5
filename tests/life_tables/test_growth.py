import numpy as np
import pandas as pd
import pytest

from tests.helpers import near, warns
from tests.inputs import stable
from tests.life_tables.inputs import siler


@pytest.mark.parametrize("level", [0.2, 0.5, 2, 5])
@pytest.mark.parametrize("r", [0, 0.01, 0.025])
def test_mitras_closure_in_stable_populations(level, r):
    edges = np.arange(0, 120.01, 0.02)
    alive, middle = np.exp(-siler(level, edges)), edges[1:] - 0.01
    lived, born = (alive[1:] + alive[:-1]) * 0.01, 1e5 * np.exp(-r * middle)
    starts = np.arange(0, 100 * 50, 50)
    counts = pd.DataFrame(
        {
            "age": range(100),
            "deaths": np.add.reduceat(-np.diff(alive) * born, starts),
            "population": np.add.reduceat(lived * born, starts),
            "growth_rate": r,
        }
    )
    for age in range(60, 90, 5):
        near(counts.demog.life_table(closure="mitra", open_age=age).loc[0, "ex"], lived.sum(), 0.3)


def test_a_growing_open_group_is_closed_as_advised():
    counts = stable(0.025, 60, 22)
    with warns("open group starts early and seems to be growing.*closure='mitra'"):
        assert counts.demog.life_table(sex="female").loc[0, "ex"] > 74
    for closure in ("mitra", "horiuchi_coale"):
        table = counts.demog.life_table(sex="female", closure=closure, r=0.025)
        near(table.loc[0, "ex"], 72.5, 0.5)
    near(stable(0, 60, 22).demog.life_table(sex="female").loc[0, "ex"], 72.5, 0.05)
