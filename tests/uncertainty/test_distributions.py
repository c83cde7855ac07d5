import numpy as np
import pandas as pd
import pytest

from tests.helpers import base, changed, near, quiet, warns
from tests.smoothing.inputs import covered, figures, truth
from tests.smoothing.worlds import districts


def test_two_events_are_spread_over_the_table():
    counts = changed(changed(base(), "5-9", deaths=0), "80+", deaths=0)
    with warns("move the median.*smooth_rates"):
        deaths = counts.demog.bootstrap(draws=20_000, seed=1, method="gamma", design_effect=2)[
            "deaths"
        ].groupby("age")
    near(deaths.mean()[[5, 10]], [2 * 2 / 18, 3 + 2 * 2 / 18], relative=0.06)
    near(deaths.var()[10], 4 * (3 / 2 + 2 / 18), relative=0.06)
    assert deaths.max()[80] == 0


def test_shares_of_all_or_none_vary():
    mothers = pd.DataFrame({"age": [20, 25], "respondents": 50, "mother_alive": [50, 0]})
    with quiet():
        alive = (
            mothers.demog.bootstrap(20_000, seed=1, method="gamma")["mother_alive"]
            .groupby("age")
            .mean()
        )
    near(alive, [50 * 50.5 / 51, 50 * 0.5 / 51], 0.03)


def test_large_counts_are_quiet_and_small_ones_name_the_remedies():
    near(base().demog.bootstrap(2000, seed=1, method="gamma")["deaths"].sum() / 2000, 684, 2)
    with warns("method='gamma'.*smooth_rates"):
        base().eval("deaths = deaths // 20").demog.bootstrap(10)


@pytest.mark.parametrize("effect", [1, 4])
def test_binomial_variance_grows_with_the_design_effect(effect):
    share = np.array([0.9, 0.8])
    reports = pd.DataFrame({"age": [20, 25], "respondents": 2000, "mother_alive": 2000 * share})
    draws = reports.demog.bootstrap(4000, seed=1, design_effect=effect)
    alive = draws["mother_alive"].groupby("age")
    near(alive.mean(), 2000 * share, relative=0.002)
    near(alive.var(), effect * 2000 * share * (1 - share), relative=0.1)


def test_poisson_variance_grows_with_the_design_effect():
    women = pd.DataFrame({"age": [20, 25], "women": 1000, "births": 200, "parity": [1.2, 2.5]})
    draws = women.demog.bootstrap(4000, seed=1, design_effect=3).groupby("age")
    near(draws[["births", "parity"]].mean(), women[["births", "parity"]], relative=0.01)
    near(draws["births"].var(), 3 * 200, relative=0.1)
    near(draws["parity"].var(), 3 * women["parity"] / 1000, relative=0.1)


@pytest.mark.outside
@pytest.mark.parametrize("size", [5000, 20_000])
def test_gamma_intervals_cover_in_districts_of_low_mortality(size):
    counts = districts("close", size, 400)
    with quiet():
        draws = counts.demog.bootstrap(300, seed=1, method="gamma", then=figures)
    assert (covered(draws, truth(counts)) >= 0.9).all()
