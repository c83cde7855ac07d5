import numpy as np
import pandas as pd
import pytest

from tests.helpers import near, refused, warns
from tests.plots.inputs import CHAINS, DEATHS, draw

TABLE = DEATHS.demog.life_table()
BOUNDS = DEATHS.demog.bootstrap(20, seed=1).demog.life_table().demog.intervals()


def with_estimate(estimate, bounds):
    first = pd.concat({"estimate": estimate}, names=["bound"])
    return pd.concat([first.reorder_levels(bounds.index.names), bounds])


def drawn(ax):
    if ax.patches:
        return ax.patches[0].get_window_extent().transformed(ax.transData.inverted()).width
    return ax.lines[ax.get_ylabel() == "P/F ratio"].get_xydata()


@pytest.mark.parametrize("name", CHAINS)
def test_the_estimate_is_drawn_in_place_of_the_median(name):
    counts, chain = CHAINS[name]
    bounds = chain(counts.demog.bootstrap(20, seed=1)).demog.intervals()
    ax = draw(name, with_estimate(chain(counts), bounds))
    np.testing.assert_allclose(drawn(ax), drawn(draw(name, chain(counts))))


def test_a_ranking_is_of_the_estimates():
    bounds = DEATHS.demog.bootstrap(20, seed=1).demog.life_table().demog.summary().demog.intervals()
    bounds = bounds[["e0"]].reset_index().astype({"bound": str})
    frame = pd.concat([bounds, pd.DataFrame({"bound": ["estimate"], "e0": 70.0})])
    near(frame.assign(area="a").demog.plot.ranking("e0", by="area").lines[0].get_xdata(), [70])


@pytest.mark.parametrize("flat", [False, True])
def test_the_median_stands_in_where_there_is_no_estimate(flat):
    frame = with_estimate(TABLE.iloc[2:], BOUNDS)
    ax = (frame.reset_index() if flat else frame).demog.plot.mortality()
    near(ax.lines[0].get_ydata(), [*BOUNDS.loc["median", "mx"].iloc[:2], *TABLE["mx"].iloc[2:]])


def test_an_estimate_needs_no_median_but_both_bounds():
    frame = with_estimate(TABLE, BOUNDS)
    near(frame.drop("median").demog.plot.mortality().lines[0].get_ydata(), TABLE["mx"])
    with refused("all three bounds"):
        frame.drop("upper").demog.plot.mortality()


def test_estimates_without_bounds_are_not_left_out_in_silence():
    with warns("1 rows of the estimate"):
        with_estimate(TABLE, BOUNDS.drop(0, level="age")).demog.plot.mortality()
