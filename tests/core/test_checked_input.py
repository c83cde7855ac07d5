import pytest

import pandas_demog as dg
from tests.helpers import warns

BIRTHS = dg.datasets.load("panama_1976_fertility")[["age", "women", "births"]]


@pytest.mark.parametrize("factor", [5, 1 / 12])
def test_draws_are_judged_by_their_mean(factor):
    wrong = BIRTHS.assign(births=BIRTHS["births"] * factor)
    BIRTHS.demog.bootstrap(50, seed=1).demog.fertility_rates()
    with warns("too high|plausible range") as caught:
        wrong.demog.bootstrap(50, seed=1).demog.fertility_rates()
    assert set(caught[0].message.problems["draw"]) == {0}
    with warns("too high|plausible range"):
        wrong.demog.bootstrap(50, seed=1, then=lambda draws: draws.demog.fertility_rates())


def test_a_code_may_be_a_district_s_or_a_cause_s():
    deaths = dg.datasets.load("panama_1975_deaths").eval("deaths = deaths / 100")
    with warns("too low"):
        deaths.assign(code="0114").demog.life_table(by="code")
    with warns("^(?!.*rates are too low)"):
        deaths.assign(code="I21").demog.life_table(by="code")
