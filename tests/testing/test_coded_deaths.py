import pandas as pd
import pytest

import pandas_demog as dg
from tests.helpers import near

simulate = dg.testing.simulate_coded_deaths


def test_a_faultless_register_adds_up_to_its_truth():
    register = simulate(2, ill_defined=0, unknown_age=0, seed=1)
    coded = register.deaths.merge(register.people, how="outer")
    found = coded.demog.group_causes(10, groups="chapters", by=["place", "sex"])
    truth = register.truth.demog.tidy(by=["place", "sex", "cause"])
    near(found.loc[truth.index, ["deaths", "population"]], truth[["deaths", "population"]])
    assert found["deaths"].sum() == truth["deaths"].sum()


def test_the_faults_are_those_asked_for():
    register = simulate(1, 100_000_000, ill_defined=0.2, unknown_age=0.01, seed=1)
    deaths = register.deaths
    checks = deaths.demog.check_codes(10)["share"]
    near(checks["ill_defined"], 0.2, 0.002)  # four standard errors
    assert not checks[["malformed", "wrong_sex", "unlikely_age"]].any()
    near(deaths.query("age == 'unknown'")["deaths"].sum() / deaths["deaths"].sum(), 0.01, 0.0005)
    assert deaths["deaths"].min() > 0
    e0 = register.truth.demog.all_causes(by="sex").demog.life_table().demog.summary()["e0"]
    near(e0, [75, 70], 0.2)


def test_a_seed_gives_the_same_register():
    pd.testing.assert_frame_equal(simulate(seed=3).deaths, simulate(seed=3).deaths)


@pytest.mark.parametrize("name", ["places", "population", "ill_defined", "unknown_age"])
def test_bad_arguments_are_named(name):
    with pytest.raises(ValueError, match=f"{name}="):
        simulate(**{name: 1.5})
