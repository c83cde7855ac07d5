import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import pandas_demog as dg
from tests.helpers import near, quiet, refused, stack, warns
from tests.trends.inputs import Q5, register

ADULT = "adult_mortality"


def estimates(adult=0.2, sex="female"):
    parts = {"children": register(), "adults": register(ADULT, adult, -0.022)}
    return dg.combine({name: part.assign(sex=sex) for name, part in parts.items()})


def test_each_table_has_its_years_two_figures():
    tables = estimates().demog.yearly_life_tables("female")
    dg.testing.assert_life_table(tables)
    near(tables.demog.summary()[Q5], register()[Q5], 1e-9)
    near(tables.demog.summary()[ADULT], register(ADULT, 0.2, -0.022)[ADULT], 1e-6)


def test_without_adults_of_that_sex_childhood_sets_the_table():
    rows = pd.concat([estimates().loc[["children"]], estimates(sex="male").loc[["adults"]]])
    with warns("childhood alone"):
        found = rows.demog.yearly_life_tables("female")
    assert set(found["k"]) == {0}
    near(found.demog.summary()[Q5], register()[Q5], 1e-9)


def test_both_sexes_become_each_at_the_same_level():
    sexes = ("both", "female", "male")
    level = {sex: dg.model_life_table("west", sex, level=18).demog.summary() for sex in sexes}
    rows = pd.concat([level["both"].assign(year=year) for year in range(2000, 2009)])
    found = rows.assign(source_type="register").demog.yearly_life_tables(["male", "female"])
    for sex in sexes[1:]:
        own = found.demog.summary().loc[(sex, 2004), [Q5, ADULT]]
        near(own, level[sex][[Q5, ADULT]].iloc[0], relative=0.005)


def test_a_series_serves_by_its_own_sex_where_it_has_it():
    mixed = pd.concat([estimates(), estimates(0.4, "both"), estimates(0.5, "male")])
    assert_frame_equal(*(one.demog.yearly_life_tables("female") for one in (mixed, estimates())))


@pytest.mark.parametrize(("adult", "k"), [(0.7, 4), (0.01, -4)])
def test_what_the_model_cannot_reach_gets_its_nearest_table(adult, k):
    with warns("nearest table was used: found 20 of 20"):
        assert set(estimates(adult).demog.yearly_life_tables("female")["k"]) == {k}


def test_a_bad_population_does_not_stop_the_others():
    rows = stack(a=estimates(), b=estimates().loc[["adults"]])
    with refused("district='b'"):
        rows.demog.yearly_life_tables("female", by="district")
    with warns("district='b'"):
        found = rows.demog.yearly_life_tables("female", by="district", errors="coerce")
    assert found.loc["b", "ex"].isna().all()
    near(found.loc["a", "ex"], estimates().demog.yearly_life_tables("female")["ex"], 1e-9)


def test_from_a_survey_to_yearly_life_expectancy_with_bounds():
    survey = dg.testing.simulate_survey(4000, seed=1)
    with quiet():
        births = survey.births.demog.birth_history_mortality(draws=50, seed=1)
        siblings = survey.siblings.demog.sibling_history_rates(draws=50, seed=1)
        both = dg.combine({"births": births, "siblings": siblings.demog.survival_between(15, 50)})
        tables = both.demog.yearly_life_tables("both", draws=200, seed=1)
    bounds = tables.demog.summary().demog.intervals()
    assert not bounds["failed_draws"].any()
    assert bounds.loc[("lower", 2010), Q5] < survey.truth[Q5] < bounds.loc[("upper", 2010), Q5]
