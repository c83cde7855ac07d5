import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from pandas_demog.testing.cases import CASES
from tests.helpers import base, near, refused, stack, warns
from tests.inputs import simulated

TABLES = {name: case for name, case in CASES.items() if not case.on_records}


@pytest.mark.parametrize("case", TABLES.values(), ids=list(TABLES))
def test_a_date_goes_through_every_method(case):
    frame = case.populations(2)
    plain = case(frame)
    if case.method.startswith("intercensal") and "date" not in case.options:
        with warns("either census"):
            assert case(frame.assign(date=2015.5))["date"].isna().all()
        return
    dated = case(frame.assign(date=2015.5))
    if case.method == "population_at":
        assert (dated["date"] != 2015.5).all()
    elif "date" not in plain:
        assert (dated["date"] == 2015.5).all()
    elif "date" not in frame and plain["date"].isna().all() and dated["years_ago"].notna().any():
        near(dated["date"], 2015.5 - dated["years_ago"], 1e-9)


@pytest.mark.parametrize("step", ["splice", "extend", "regroup", "graduate", "eliminate_cause"])
@pytest.mark.parametrize("share", [0.7, np.linspace(0.6, 0.8, 18)])
def test_a_correction_is_never_made_twice(step, share):
    options = {
        "splice": {"infant_mortality": 0.02},
        "extend": {"to_age": 100},
        "regroup": {"ages": "five_year"},
        "eliminate_cause": {"w": 0.1},
    }
    later = getattr(base().demog.life_table(completeness=share).demog, step)(
        **options.get(step, {})
    )
    near(later["completeness"], 0.7, 1e-12)
    with refused("corrected already"):
        later.demog.life_table(completeness=0.7)


def test_what_varies_within_one_population_is_missing_for_that_one_only():
    frame = stack(
        a=base().assign(date=2000.5, sex="F"), b=base().assign(date=2000.5 + np.arange(18), sex="M")
    )
    rates = frame.demog.crude_rates(by="district")
    near(rates["date"], [2000.5, np.nan])
    assert rates["sex"].tolist() == ["female", "male"]


def test_an_argument_passes_them_over():
    deaths = stack("cause", heart=base(), other=base().eval("deaths = 4 * deaths"))
    shares = deaths.assign(date=2010.5, completeness=0.8).demog.cause_shares()
    without = base().demog.life_table().demog.eliminate_cause(shares.assign(other=0.1))
    assert without.index.unique("cause").tolist() == ["heart", "other"]
    ages = simulated("marriage").assign(date=2010.5).demog.smam()
    wives = simulated("widowhood").loc["female"]
    wives.demog.widowhood(spouse="husband", smam_female=ages, smam_male=ages)


def test_rates_by_age_at_the_birth_are_not_moved_back_in_silence():
    counts = simulated("fertility")
    rates = counts[["births"]].assign(person_years=counts["women"]).demog.fertility_rates()
    rates["parity"] = counts.eval("children_born / women")
    with warns("'ages_at_birth' marks the rates"):
        rates.demog.pf_ratio()
    rates.demog.pf_ratio(shift=0)


def test_the_effect_of_weights_is_not_added_up():
    women = dg.testing.simulate_survey(2000, seed=1).women.assign(weight=10.0)
    whole = women.demog.tabulate("children", weights="weight")
    summed = (
        women.demog.tabulate("children", weights="weight", by="region")
        .groupby(["age", "width"])
        .sum()
    )
    with warns("added up over several tabulations"):
        draws = summed.reset_index().demog.bootstrap(400, seed=1)
    spread = [
        one["children_dead"].groupby("age").std()
        for one in (draws, whole.demog.bootstrap(400, seed=1))
    ]
    near(*spread, relative=0.15)
    assert "weight_effect" not in whole.demog.trussell()


def test_the_sample_stays_beside_counts():
    parities = CASES["el_badry"].populations(1).assign(weight_effect=pd.array([1.0] * 9))
    assert (parities.demog.el_badry()["weight_effect"] == 1).all()


@pytest.mark.parametrize("column", [{"date": 2017.5}, {"completeness": 0.8}])
def test_a_label_that_was_added_up_is_noticed(column):
    one = base().eval("deaths = deaths / 0.8").assign(**column)
    one.demog.life_table()
    with warns("groupby"):
        pd.concat([one, one]).groupby("age").sum().demog.life_table()


def test_whole_deaths_are_not_taken_for_corrected_ones_in_silence():
    with warns("whole numbers"):
        base().assign(completeness=0.8).demog.life_table()
    empty = base().assign(completeness=np.nan).demog.life_table(completeness=0.8)
    near(empty["mx"], base().demog.life_table()["mx"] / 0.8, 1e-12)


def test_a_date_column_that_is_not_used_is_told_of():
    children = dg.datasets.load("santa_catarina_1970_children")
    with warns("was not used"):
        assert children.assign(date="01/02/1975").demog.trussell()["date"].isna().all()
    assert children.assign(date=[[1]] * len(children)).demog.trussell()["date"].isna().all()


def test_a_moved_population_has_its_new_date():
    censuses = dg.datasets.load("santa_catarina_censuses").assign(date=1960.7)
    assert (censuses.demog.population_at(1965, 1960.7, 1970.7)["date"] == 1965).all()
