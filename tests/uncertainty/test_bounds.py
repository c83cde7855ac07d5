import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from tests.helpers import base, changed, near, quiet, refused, stack, warns

DISTRICTS = 400


def coverage(bounds, truth):
    bounds = bounds.unstack("bound")
    return ((bounds["lower"] <= truth) & (truth <= bounds["upper"])).mean()


def districts(table):
    return pd.concat(dict.fromkeys(range(DISTRICTS), table), names=["district"])


@quiet()
def test_intervals_for_e0_cover_the_truth():
    expected = (
        dg.testing.simulate_census(population=30_000)["mortality"]
        .loc["female"]
        .demog.regroup([0, 1, *range(5, 80, 5)])
    )
    observed = districts(expected).assign(
        deaths=lambda f: np.random.default_rng(1).poisson(f["deaths"])
    )
    tables = observed.demog.bootstrap(300, seed=1).demog.life_table(errors="coerce")
    bounds = tables.demog.summary(errors="coerce").demog.intervals()["e0"]
    assert 0.92 <= coverage(bounds, expected.demog.life_table().loc[0, "ex"]) <= 0.98


@quiet()
def test_intervals_for_q5_cover_the_truth():
    census, random = dg.testing.simulate_census(population=5_000), np.random.default_rng(1)
    expected = districts(census["children"])
    born = random.poisson(expected["children_born"])
    surviving = random.binomial(born, expected.eval("children_surviving / children_born"))
    draws = expected.assign(children_born=born, children_surviving=surviving).demog.bootstrap(
        300, seed=1
    )
    bounds = draws.demog.trussell().demog.intervals()["q"].xs(30, level="age")
    assert 0.92 <= coverage(bounds, 1 - census.survival("both", 0, 5)) <= 0.98


@pytest.mark.parametrize("design_effect", [1, 2.5])
def test_a_large_population_agrees_with_chiang(design_effect):
    counts = base().eval("deaths = 50.5 * deaths").eval("population = 50.5 * population")
    table, deaths = counts.demog.life_table(), counts["deaths"].to_numpy()
    lx, q, weight = (
        table["lx"] / 1e5,
        table["qx"],
        table["width"] - table["ax"] + table["ex"].shift(-1),
    )
    closed = (lx**2 * weight**2 * q**2 * (1 - q) / deaths).iloc[:-1].sum()
    variance = (
        closed + (lx[80] * table.loc[80, "ex"]) ** 2 / deaths[-1]
    )  # the open group's rate varies too
    draws = counts.demog.bootstrap(20_000, seed=1, design_effect=design_effect)
    e0 = draws.demog.life_table().demog.summary().demog.intervals()["e0"]
    near(e0["upper"] - e0["lower"], 2 * 1.96 * np.sqrt(design_effect * variance), relative=0.04)


def test_failed_draws_are_counted():
    draws = changed(base(), "80+", deaths=1, population=5).demog.bootstrap(500, seed=1)
    empty = (draws["deaths"].xs(80, level="age") == 0).sum()
    with quiet():
        tables = draws.demog.life_table(errors="coerce")
    with warns(f"{empty} of 500 draws"):
        assert (tables.demog.intervals()["failed_draws"] == empty).all()


def test_bounds_that_are_too_narrow_say_so():
    with warns("before age 5 are under 10"):
        changed(base(), "0", deaths=1).demog.bootstrap(10)
    children = dg.datasets.load("paraguay_1972_children")
    with warns("all in a group are alive"):
        children.assign(children_surviving=children["children_born"]).demog.bootstrap(10)
    draws = base().demog.bootstrap(10, seed=1)
    with warns("no figure differs"):
        draws[["width", "population"]].demog.intervals()
    with warns("1 of 10 draws"):
        draws.drop(3, level="draw").demog.intervals()


@pytest.mark.parametrize("level", [0.5, 0.9])
def test_bounds_lie_between_draws_as_numpys_quantiles_do(level):
    e0 = np.random.default_rng(1).normal(70, 1, 200)
    found = pd.DataFrame({"e0": e0}).rename_axis("draw").demog.intervals(level)
    near(found["e0"], np.quantile(e0, [(1 - level) / 2, 0.5, (1 + level) / 2]), 1e-12)


@pytest.mark.parametrize("results", [0, 1, 2])
def test_draws_without_a_result_are_counted(results):
    e0 = np.where(np.arange(50) < results, 70 + np.arange(50), np.nan)
    draws = stack(a=pd.DataFrame({"e0": e0}), b=pd.DataFrame({"e0": np.linspace(60, 70, 50)}))
    with warns(f"up to {50 - results} of 50 draws"):
        found = draws.rename_axis("draw").demog.intervals(by="district")
    near(found["failed_draws"].unstack("district"), [[50 - results, 0]] * 3)


def test_text_is_kept_only_where_every_draw_agrees():
    draws = pd.DataFrame(
        {"e0": np.linspace(60, 70, 200), "family": "west", "note": ["odd", *["usual"] * 199]}
    )
    found = draws.rename_axis("draw").demog.intervals()
    assert found["family"].tolist() == ["west"] * 3
    assert "note" not in found


def test_the_estimate_comes_before_its_bounds():
    counts = stack("place", b=base(), a=base().eval("deaths = 2 * deaths")).set_index("place")
    observed = counts.demog.life_table(sex="male")
    draws = counts.demog.bootstrap(50, seed=1).demog.life_table(sex="male")
    found = draws.demog.intervals(estimate=observed.iloc[::-1])
    assert list(found.index.unique("bound")) == ["estimate", "lower", "median", "upper"]
    near(found.xs("estimate", level="bound")["ex"], observed["ex"], 0)
    pd.testing.assert_frame_equal(found.drop("estimate", level="bound"), draws.demog.intervals())
    with refused("none for place='b'"):
        draws.demog.intervals(estimate=observed.loc[["a"]])
    with refused("with the keys"):
        draws.demog.intervals(estimate=observed.demog.summary())
    with warns("far outside its bounds"):
        draws.demog.intervals(estimate=observed.rename({"a": "b", "b": "a"}))
