import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2

import pandas_demog as dg
from tests.helpers import base, near, quiet, refused, warns

CALLS = {
    "crude_rates": ({}, "death_rate"),
    "standardize": ({"standard": "european"}, "rate"),
    "standardized_mortality_ratio": ({"reference": base()}, "smr"),
    "years_of_life_lost": ({}, "years_lost"),
}


def test_a_count_has_exact_poisson_limits():
    found = base().demog.crude_rates(confidence=0.9)
    exact = chi2.ppf([0.05, 0.95], [2 * 682, 2 * 683]) / 2
    near(found[["lower", "upper"]].iloc[0], exact / 108_800, relative=1e-10)
    none = base().assign(deaths=0).demog.crude_rates(confidence=0.95)
    near(none[["lower", "upper"]].iloc[0], [0, -np.log(0.025) / 108_800], relative=1e-10)


@pytest.mark.parametrize("method", CALLS)
@pytest.mark.parametrize("deaths", [5, 20, 100])
def test_limits_cover_the_truth(method, deaths):
    options, column = CALLS[method]
    expected = base().assign(**{n: base()[n] * deaths / 682 for n in ("deaths", "population")})
    truth = getattr(expected.demog, method)(**options)[column].item()
    drawn = expected.iloc[np.tile(range(18), 5000)].assign(place=np.arange(5000).repeat(18))
    drawn["deaths"] = np.random.default_rng(deaths).poisson(drawn["deaths"])
    with quiet():
        found = getattr(drawn.demog, method)(**options, confidence=0.95, by="place")
    assert 0.94 <= ((found["lower"] <= truth) & (truth <= found["upper"])).mean() < 0.999


@pytest.mark.parametrize("method", CALLS)
def test_limits_follow_the_records_behind_the_counts(method):
    def limits(frame, **more):
        found = getattr(frame.demog, method)(**CALLS[method][0], confidence=0.95, **more)
        return found[["lower", "upper"]] / found[CALLS[method][1]].item()

    near(limits(base(), completeness=0.5), limits(base()), 1e-12)
    weighted = base().eval("deaths = 10 * deaths").eval("population = 10 * population")
    near(limits(weighted.assign(weight_effect=10)), limits(base()), 1e-12)


def test_what_is_not_a_count_is_refused_or_doubted():
    with refused("counts of 'deaths'"):
        dg.model_life_table(level=20).demog.standardize(confidence=0.95)
    with refused("registered deaths"):
        base().assign(completeness=0.8).demog.crude_rates(confidence=0.95)
    with refused("intervals"):
        base().demog.bootstrap(2, seed=1).demog.crude_rates(confidence=0.95)
    with warns("not counts"):
        (base().set_index("age") / 1000).demog.crude_rates(confidence=0.95)
    with pytest.raises(ValueError, match="like 0.95"):
        base().demog.crude_rates(confidence=95)


def test_a_cause_whose_ages_may_have_vanished_warns():
    ages = {"age": ["15-19", "20-24"], "deaths": 20, "population": 10_000}
    with warns("how='outer'"):
        pd.DataFrame(ages).assign(cause="maternal").demog.standardize()
    one_code = pd.DataFrame(ages).assign(code="O72").demog
    for call in (one_code.crude_rates, one_code.all_causes):
        with warns("may have been left out"):
            call()
    whole = pd.DataFrame(ages).merge(pd.DataFrame({"cause": [*"abc"]}), how="cross")
    near(whole.demog.standardize()["rate"], [0.002] * 3, 1e-12)
