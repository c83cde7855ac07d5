import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from tests.helpers import base, near, refused, warns
from tests.plots.inputs import CHAINS, PEOPLE, draw


@pytest.mark.parametrize("name", CHAINS)
def test_too_many_populations(name):
    counts, chain = CHAINS[name]
    with refused(r"draws at most \d+ populations, but found 30 .*intervals\(\)"):
        draw(name, chain(counts.demog.bootstrap(30, seed=1)))
    assert not plt.get_fignums()


@pytest.mark.parametrize("name", CHAINS)
def test_the_wrong_frame_names_what_is_needed(name):
    with refused(" needs "):
        draw(name, base()[["age", "deaths"]])


def test_absent_ages_do_not_stretch_their_neighbours():
    table = base().demog.life_table().loc[[0, 20, 60]]
    near(table.demog.plot.mortality().lines[0].get_xdata(), [0.5, 22.5, 62.5])
    steps = PEOPLE.demog.tidy(by="sex").drop(1, level="age").demog.plot.pyramid().patches[0]
    near(steps.get_data().values, [9, 0, 24 / 95])


@pytest.mark.parametrize("name", ["survival", "trend", "logit", "growth_balance", "gains"])
def test_a_population_without_results_is_named(name):
    result = CHAINS[name][1](CHAINS[name][0])
    figures = result.select_dtypes(float).columns.difference(["width", "from_age", "to_age"])
    failed = result.assign(**dict.fromkeys(figures, np.nan))
    with warns("no results: area='b'"):
        draw(name, pd.concat({"a": result, "b": failed}, names=["area"]))
