from functools import partial

import numpy as np
import pandas as pd
import pytest

from tests.fertility.inputs import RATES
from tests.helpers import near, refused, warns
from tests.records.inputs import SURVEY, expected, model
from tests.surveys.inputs import agree, by_population


def test_birth_histories():
    random, count = np.random.default_rng(2), 60_000
    women = pd.DataFrame(
        {
            "id": np.arange(count),
            "interview_date": 1976.5,
            "birth_date": 1976.5 - random.uniform(15, 50, count),
        }
    )
    mother, group = np.divmod(
        np.arange(7 * count).repeat(random.poisson(5 * RATES, (count, 7)).ravel()), 7
    )
    when = women["birth_date"].to_numpy()[mother] + 15 + 5 * (group + random.random(len(group)))
    births = pd.DataFrame({"mother_id": mother, "birth_date": when})[when <= 1976.5]
    found = women.demog.birth_history_rates(births)
    near(found.loc[0, "asfr"].loc[15:], RATES, 0.006)
    near(found.loc[10, "asfr"].loc[15:35], RATES[:5], 0.008)
    near(found.loc[0, "tfr"], 4.5, 0.06)
    assert found.loc[10, "tfr"].isna().all()


@pytest.mark.outside
def test_fertility_of_the_model_data():
    totals, ages = expected("fertility", "measure"), expected("fertility_by_age", "age")
    for name, (point, error) in by_population(
        partial(model().women.demog.birth_history_rates, model().births, years_before=(0, 3))
    ):
        agree(point["asfr"], error["asfr"], ages.loc[name], "asfr")
        near(
            point[["births", "person_years"]],
            ages.loc[name, ["births", "person_years"]],
            relative=1e-6,
        )
        agree(point[["gfr", "tfr"]].iloc[0], error[["gfr", "tfr"]].iloc[0], totals.loc[name])


@pytest.mark.outside
def test_fertility_of_an_ever_married_sample():
    survey, totals, ages = (
        model("ever_married.csv.gz"),
        expected("ever_married", "measure"),
        expected("ever_married_by_age", "age"),
    )
    call = partial(survey.women.demog.birth_history_rates, survey.births, years_before=(0, 3))
    for name, (point, error) in by_population(call):
        near(
            point[["births", "person_years", "asfr"]],
            ages.loc[name, ["births", "person_years", "asfr"]],
            relative=1e-6,
        )
        near(point[["gfr", "tfr"]].iloc[0], totals.loc[name, "value"], relative=1e-6)
        if name == "national":
            near(error[["gfr", "tfr"]].iloc[0], totals.loc[name, "se_linearised"], relative=0.1)


def test_the_month_rules_by_hand():
    women = pd.DataFrame({"id": [1], "birth_date": "1994-06", "interview_date": "2015-06"})
    births = pd.DataFrame(
        {"mother_id": 1, "birth_date": ["2015-06", "2014-06", "2014-05", "2012-06", "2012-05"]}
    )
    rates = women.demog.birth_history_rates(births, years_before=(0, 3))
    near(rates.loc[(0, [15, 20]), ["births", "person_years", "gfr"]], [[2, 2, 1], [1, 1, 1]], 1e-12)
    by_year = women.demog.birth_history_rates(births, periods=(2014, 2015, 2016), first_age=10)
    near(by_year[["births", "person_years"]].groupby("period").sum(), [[2, 1], [0, 5 / 12]], 1e-12)


def test_all_women_factors_multiply_exposure_alone():
    women = SURVEY.women.assign(all_women_factor=2.0, all_women_factor_residence=4.0)
    for by, factor in ((None, 2), ("residence", 4)):
        found, plain = (
            one.demog.birth_history_rates(SURVEY.births, by=by) for one in (women, SURVEY.women)
        )
        near(
            found[["births", "person_years"]], plain[["births", "person_years"]] * [1, factor], 1e-9
        )
    found, plain = (
        one.demog.tabulate("children")[["women", "children_born"]] for one in (women, SURVEY.women)
    )
    near(found, plain * [2, 1], 1e-9)
    with warns("no all-women factor is made for .'region'"):
        women.demog.tabulate("children", by="region")


def test_slips_that_would_lower_a_rate_are_told():
    women, births, siblings = SURVEY.women, SURVEY.births, SURVEY.siblings
    with warns("no rows at all in births="):
        women.demog.birth_history_rates(births.query("residence == 'urban'"))
    with refused("some answers in 'maternal'"):
        siblings.assign(maternal=np.nan).demog.pregnancy_related_mortality(
            women, births, maternal=True
        )
    with warns("ends under a year before the interview"):
        births.demog.birth_history_mortality(periods=(2010, 2015))
    with warns("0 to 0"):
        births.assign(months_at_death=np.nan).demog.birth_history_mortality(draws=5)
    days = [
        one.assign(
            **{name: one[name].dt.to_timestamp() for name in ("birth_date", "interview_date")}
        )
        for one in (women, births)
    ]
    with warns("first of a month"):
        days[0].demog.birth_history_rates(days[1])
    assert women.demog.birth_history_rates(births).loc[5:, "gfr"].isna().all()


def test_total_fertility_counts_the_youngest_and_the_oldest_mothers():
    """One woman lives through each five-year group, so each birth adds 1 to the total."""
    women = pd.DataFrame({"id": range(8), "interview_date": 2000.0})
    women["birth_date"] = 2000.0 - np.arange(15, 55, 5)
    births = pd.DataFrame({"mother_id": [0, 2, 2, 7], "birth_date": [1999.5, 1996, 1998, 1995.5]})
    found = women.demog.birth_history_rates(births, years_before=(0, 5))
    near(found["person_years"], 5, 1e-9)
    near(found["asfr"], [0.2, 0, 0.4, 0, 0, 0, 0, 0.2], 1e-9)
    near(found["tfr"], 4, 1e-9)


def test_half_a_year_of_exposure_gives_a_rate():
    woman = pd.DataFrame({"id": [1], "birth_date": 1979.5, "interview_date": 2000.0})
    births = pd.DataFrame({"mother_id": [1], "birth_date": 1999.75})
    found = woman.demog.birth_history_rates(births, years_before=(0, 5))
    near(found.loc[(0, 20), ["person_years", "asfr"]], [0.5, 2], 1e-9)


def test_births_dated_to_the_month():
    women = pd.DataFrame(
        {"id": range(9), "birth_date": "1975-01-01", "interview_date": "2000-06-15"}
    )
    births = pd.DataFrame({"mother_id": [0], "birth_date": ["1999-03"]})
    latest = women.demog.birth_history_rates(births).loc[0]
    near(
        latest.loc[[20, 25], ["births", "person_years"]], [[1, 9 * 55 / 12], [0, 9 * 5 / 12]], 1e-9
    )


def test_women_without_the_childless_are_doubted():
    mothers = SURVEY.women[SURVEY.women["children_born"] > 0]
    with warns("all the women under 25 are mothers"):
        mothers.demog.birth_history_rates(SURVEY.births)


def test_births_are_compared_with_children_born():
    girls = SURVEY.births[SURVEY.births["sex"] == "female"]
    with warns(f"not in births=.* of {len(SURVEY.births):,}"):
        SURVEY.women.demog.birth_history_rates(girls)
    SURVEY.women.drop(columns="children_born").demog.birth_history_rates(girls)


def test_a_truncated_history_serves_only_the_years_that_it_covers():
    births, rates = SURVEY.births, SURVEY.women.demog.birth_history_rates
    recent = births[births["birth_date"] >= births["interview_date"] - 60]
    near(rates(recent, years_before=(0, 5)), rates(births, years_before=(0, 5)))
    with warns("keep years_before= within"):
        rates(recent)


def test_births_known_to_the_year_are_told():
    births = SURVEY.births.assign(birth_date=SURVEY.births["birth_date"].dt.asfreq("Y"))
    with warns("only a year or a quarter in 'birth_date'"):
        SURVEY.women.demog.birth_history_rates(births)


def test_a_population_without_weight_is_named():
    weights = SURVEY.women["survey_weight"] * (SURVEY.women["residence"] == "urban")
    with warns("weight of 0.*residence='rural'"):
        SURVEY.women.demog.birth_history_rates(SURVEY.births, weights=weights, by="residence")


def test_a_rare_large_factor_is_taken_and_undivided_factors_are_not():
    women = pd.DataFrame({"id": range(10), "birth_date": 1951.0, "interview_date": 1976.0})
    births = pd.DataFrame({"mother_id": [1], "birth_date": [1973.4]})
    found = women.assign(all_women_factor=[125] + [1] * 9).demog.birth_history_rates(births)
    near(found.loc[(0, 20), "person_years"], 5 * 134, 1e-6)
    with refused("Divide the survey's own figure by 100"):
        women.assign(all_women_factor=125).demog.birth_history_rates(births)
