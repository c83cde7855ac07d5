import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from tests.helpers import base, near, refused, warns


@pytest.mark.parametrize("method", ["life_table", "crude_rates", "standardize"])
def test_completeness_undoes_missed_deaths(method):
    share = np.linspace(0.4, 0.9, 18)
    missed = base().assign(deaths=base()["deaths"] * share, share=share)
    near(
        getattr(missed.demog, method)(completeness="share").drop(columns="completeness"),
        getattr(base().demog, method)(),
        relative=1e-12,
    )
    with refused("corrected already.*pass a Series"):
        getattr(missed.assign(completeness=share).demog, method)(completeness="completeness")
    with refused("0.8, not 80"):
        getattr(missed.demog, method)(completeness=80)


def test_completeness_of_births():
    births = pd.DataFrame({"age": range(15, 50, 5), "births": 80, "women": 1000})
    near(births.demog.fertility_rates(completeness=0.8)["tfr"], 3.5, 1e-12)


@pytest.mark.parametrize("method", ["extinct_generations", "generalized_growth_balance"])
def test_a_method_says_itself_that_it_removes_deaths(method):
    censuses = dg.testing.simulate_census()["censuses"]
    getattr(censuses.demog, method)(interval=10)
    with warns("above 1.05 removes registered events: found 1.1"):
        getattr(censuses.eval("deaths = 1.15 * deaths").demog, method)(interval=10)


@pytest.mark.parametrize("method", ["life_table", "crude_rates", "standardize", "fit_law"])
def test_the_correcting_factor_is_no_completeness(method):
    with warns("not the factor that corrects it"):
        getattr(base().demog, method)(completeness=1 / 0.7)


def test_a_finished_table_is_corrected_only_with_a_warning():
    spliced = base().demog.life_table().demog.splice(infant_mortality=0.02)
    with warns("also any that was spliced in"):
        spliced.demog.life_table(completeness=0.7)
