import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import pandas_demog as dg
from tests.helpers import base, changed, near, refused
from tests.inputs import simulated


def test_seeds_repeat_but_tables_do_not_share_numbers():
    first = base().demog.bootstrap(2000, seed=1)
    assert_frame_equal(base()[::-1].demog.bootstrap(2000, seed=1), first)
    second = changed(base(), "80+", deaths=169).demog.bootstrap(2000, seed=1)
    assert abs(first["deaths"].xs(0, level="age").corr(second["deaths"].xs(0, level="age"))) < 0.1


def test_combined_estimates_run_on_draws():
    child = dg.datasets.load("paraguay_1972_children").assign(sex="female")
    adult = dg.datasets.load("paraguay_1972_orphanhood").assign(M=28.4)

    def chain(child, adult):
        return dg.combine(child.demog.sullivan(), adult.demog.orphanhood(mean_age="M"))

    draws = chain(child.demog.bootstrap(200, seed=1), adult.demog.bootstrap(200, seed=1))
    near(
        draws.demog.intervals().loc["median", "q"].sort_values(),
        chain(child, adult)["q"].sort_values(),
        5e-4,
    )
    e0 = draws.demog.fit_logit().demog.summary().demog.intervals()["e0"]
    assert e0["lower"] < chain(child, adult).demog.fit_logit().loc[0, "ex"] < e0["upper"]


def test_what_is_refused():
    with refused("Rates do not say"):
        base().demog.life_table().demog.bootstrap()
    with refused("not corrected"):
        base().assign(completeness=0.8).demog.bootstrap()
    with pytest.raises(ValueError, match="at most 400,000,000"):
        base().demog.bootstrap(10**8)
    with refused("Start the chain"):
        base().demog.intervals()
    with refused("intervals\\(\\) last"):
        base().demog.bootstrap(10).demog.intervals().demog.life_table()


def test_a_given_ax_stays_in_the_draws():
    counts = base().assign(ax=[0.3] + [1.2] * 17)
    e0 = counts.demog.bootstrap(400, seed=1).demog.life_table().demog.summary().demog.intervals()
    near(e0.loc["median", "e0"], counts.demog.life_table().loc[0, "ex"], 0.2)


def test_a_total_is_the_sum_of_its_drawn_causes():
    shares = {"a": 0.6, "b": 0.4, "all": 1}
    counts = pd.concat(
        base().eval(f"deaths = {w} * deaths").assign(cause=c) for c, w in shares.items()
    )
    deaths = counts.demog.bootstrap(20, seed=1)["deaths"].unstack("cause")
    near(deaths["all"], deaths["a"] + deaths["b"])
    assert deaths["all"].xs(0, level="age").nunique() > 1
    partial = counts.query("cause != 'b'").demog.bootstrap(400, seed=1)["deaths"]
    near(partial["all"].xs(80, level="age").mean(), 168, 3)


def test_parities_vary_as_the_children_behind_them():
    survey = dg.datasets.load("panama_1976_fertility")
    spread = survey.demog.bootstrap(4000, seed=1)["parity"].groupby("age").std()
    near(spread, np.sqrt(survey["parity"] / survey["women"]), relative=0.05)


def test_the_drawn_dead_and_surviving_add_up_to_the_born():
    counts = {"women": 500, "children_born": 1000, "children_surviving": 900, "children_dead": 100}
    draws = pd.DataFrame({"age": [20, 25], **counts}).demog.bootstrap(seed=1)
    assert len(draws) == 2 * 1000
    near(draws["children_dead"] + draws["children_surviving"], draws["children_born"], 1e-9)
    near(draws["children_dead"].mean(), 100, relative=0.02)


def test_a_total_that_differs_by_rounding_is_the_sum_of_the_drawn_causes():
    """Six causes of 100.45 print as 100 each, and their total as 603."""
    deaths = pd.DataFrame({"age": "0+", "cause": [*"abcdef", "total"], "deaths": [*[100] * 6, 603]})
    draws = deaths.demog.bootstrap(20, seed=1)["deaths"].unstack("cause")
    near(draws["total"], draws[list("abcdef")].sum(axis=1))


def test_draws_carry_no_stale_figures():
    rates = simulated("fertility").assign(asfr=0.1, tfr=3.5, mean_age=30, factor=1.2)
    assert not {"asfr", "tfr", "mean_age", "factor"} & {*rates.demog.bootstrap(5, seed=1)}
