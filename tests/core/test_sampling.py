import numpy as np
import pandas as pd
import pytest

from tests.helpers import base, near, stack, warns
from tests.inputs import each

#: Weights of 50 and 150 in turn: the sum of their squares over their sum.
EFFECT = 125
COUNTS = pd.DataFrame({"age": ["0-4", "5+"], "deaths": 20000, "weight_effect": EFFECT})


def test_the_effect_of_weights_outlives_grouping_and_spares_frequencies():
    coded = stack("code", I21=base(), X99=base()).assign(weight_effect=100.0)
    assert (coded.demog.group_causes(10)["weight_effect"] == 100).all()
    table = pd.DataFrame({"age": range(0, 90, 5), "n": 100})
    assert (table.demog.tabulate("deaths", weights="n")["weight_effect"] == 1).all()


def weighted(rows=400, **columns):
    return pd.DataFrame(columns, range(rows)).assign(weight=np.resize([50.0, 150], rows))


def counted(name):
    people = weighted(id=range(400), age=27, birth_date=1973, entry_date=1999, exit_date=2000)
    if name == "tabulate":
        return people.demog.tabulate("deaths", weights="weight")
    if name == "person_years":
        return people.assign(died=1).demog.person_years(weights="weight")
    if name == "match_children":
        homes = weighted(household=np.arange(400) // 2, line=[1, 2] * 200, age=[27, 2] * 200)
        homes = homes.assign(sex="female", mother_line=[np.nan, 1] * 200)
        return homes.demog.match_children(weights="weight")
    births = pd.DataFrame({"mother_id": range(400), "birth_date": 1998.5})
    return people.assign(interview_date=2000).demog.birth_history_rates(births, weights="weight")


@each("tabulate", "person_years", "match_children", "birth_history_rates")
def test_every_count_of_weighted_records_says_so(name):
    near(counted(name)["weight_effect"], EFFECT, 1e-9)


def deaths_variance(counts, **options):
    return counts.demog.bootstrap(3000, seed=1, **options)["deaths"].groupby("draw").sum().var()


@pytest.mark.parametrize(
    ("options", "effect"), [({}, EFFECT), ({"design_effect": 2 * EFFECT}, 2 * EFFECT)]
)
def test_the_weights_are_allowed_for_once(options, effect):
    near(deaths_variance(COUNTS, **options), 40000 * effect, relative=0.1)


def test_a_design_effect_under_half_the_weights_is_doubted():
    COUNTS.demog.bootstrap(5, design_effect=0.6 * EFFECT)
    with warns("does not seem to allow for the weights"):
        COUNTS.demog.bootstrap(5, design_effect=0.4 * EFFECT)


def test_a_design_effect_that_leaves_the_weights_out():
    with warns("does not seem to allow for the weights.*Give their product; or drop that column"):
        near(deaths_variance(COUNTS, design_effect=2), 80000 * EFFECT, relative=0.1)
    near(
        deaths_variance(COUNTS.drop(columns="weight_effect"), design_effect=2), 80000, relative=0.1
    )


@pytest.mark.parametrize(
    ("weights", "options", "effect"), [("weight", {}, 1.25), (False, {"design_effect": 4}, 4)]
)
def test_a_proportion_has_kishs_variance(weights, options, effect):
    people = weighted(2000, age=27, mother_alive=np.arange(2000) % 8 < 6)
    draws = people.demog.tabulate("orphanhood", weights=weights).demog.bootstrap(
        3000, seed=1, **options
    )
    near(draws.eval("mother_alive / respondents").var(), effect * 0.75 * 0.25 / 2000, relative=0.1)
