from functools import partial

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from tests.helpers import near, quiet, warns
from tests.smoothing.inputs import SOME, figures

MANY = SOME.assign(deaths=SOME["deaths"] + 10)


def test_batches_hold_whole_populations_and_repeat(monkeypatch):
    monkeypatch.setattr("pandas_demog.core.batches._ROWS", 20_000)
    counts, sizes = pd.concat([SOME, SOME.assign(sex="male")]).set_index("sex", append=True), []

    def spread(draws):
        sizes.append(
            draws.index.droplevel(["draw", "age"])
            .unique()
            .get_level_values("district")
            .value_counts()
        )
        return figures(draws)[["e0"]].groupby(["district", "sex"]).std()

    for method in (counts.demog.smooth_rates, partial(counts.demog.bootstrap, method="gamma")):
        with quiet():
            whole, batched = (
                spread(method(draws=200, seed=1)),
                method(draws=200, seed=1, then=spread),
            )
            assert_frame_equal(batched, method(draws=200, seed=1, then=spread))
        assert batched.index.equals(whole.index)
        near((batched / whole).mean(), 1, 0.04)
    assert len(sizes) > 20
    assert all((one == 2).all() for one in sizes)


def test_batches_warn_once_and_show_a_bar_on_request(monkeypatch, capsys):
    monkeypatch.setattr("pandas_demog.core.batches._ROWS", 100)
    with warns("one of 1. batches") as caught:
        SOME.demog.smooth_rates(draws=3, then=lambda draws: draws.demog.life_table(closure=200))
    assert len(caught) == 1
    assert not capsys.readouterr().err
    with warns("covers only some populations"):
        SOME.demog.smooth_rates(draws=3, then=lambda draws: draws[["mx"]].mean(), progress=True)
    assert "100%" in capsys.readouterr().err


def test_too_many_draws_are_counted_before_any_is_made(monkeypatch):
    monkeypatch.setattr("pandas_demog.core.sizes.MOST_VALUES", 100)
    counts = pd.DataFrame({"age": [0, 5], "deaths": 500, "population": 1e4})
    with pytest.raises(ValueError, match="20 draws would make 120"):
        counts.demog.bootstrap(20)


def deaths_by_draw(draws):
    return draws[["deaths"]].groupby(["district", "draw"]).sum()


@pytest.mark.parametrize("rows", [100, 1000])  # one place in a batch, and several
@pytest.mark.parametrize(
    "compare",
    [
        lambda deaths: deaths.groupby("draw").rank(),
        lambda deaths: deaths.groupby("draw").rank(ascending=False).reset_index(),
        lambda deaths: deaths["deaths"] / deaths["deaths"].groupby("draw").transform("sum"),
    ],
)
def test_a_chain_that_compares_places_is_told(monkeypatch, rows, compare):
    def chain():
        return MANY.demog.bootstrap(10, seed=1, then=lambda d: compare(deaths_by_draw(d)))

    chain()  # in one batch it is right
    monkeypatch.setattr("pandas_demog.core.batches._ROWS", rows)
    with warns("depends on the others"):
        chain()


def test_a_random_chain_is_quiet_and_keeps_its_own_draws(monkeypatch):
    monkeypatch.setattr("pandas_demog.core.batches._ROWS", 1000)
    random = np.random.default_rng(1)

    def noise(draws):
        deaths = deaths_by_draw(draws)
        return deaths.assign(deaths=random.random(len(deaths)))

    found = MANY.demog.bootstrap(10, seed=1, then=noise)
    near(found["deaths"], np.random.default_rng(1).random(300))
