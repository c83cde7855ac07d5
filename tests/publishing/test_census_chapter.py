"""From a census's records to its chapter, and the wrong figures that lie on the way."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from tests.helpers import SHARED, base, near, outside, quiet, refused, stack, warns
from tests.publishing import census_chapter


@pytest.mark.outside
def test_the_chapter_recovers_the_truth(tmp_path):
    before = set(plt.get_fignums())
    with quiet():
        tables = census_chapter.write(SHARED / "census/data", tmp_path / "chapter.xlsx")
    assert len(set(plt.get_fignums()) - before) == 6
    plt.close("all")
    *_, child, _, fertility, _, _, brazil = (
        table.xs("estimate", level="bound") if "bound" in table.index.names else table
        for table in tables.values()
    )
    truth = outside("census/data/invented_truth", index_col="region").drop("Islands")
    near(fertility.loc[truth.index, "tfr"], truth["tfr"], 0.1)
    name = "under_five_mortality"
    near(child.loc[truth.index, name], truth[name], relative=0.05)
    near(brazil.loc[("Total", "female"), "completeness"], 0.81, 0.03)


@pytest.fixture(scope="module")
def people():
    records = dg.testing.simulate_records(40_000, non_response=0, childless_not_stated=0)
    return records.people.demog.from_ipums("2020-07-01")


def test_infants_without_an_age_are_missed():
    with warns("age 0"):
        counts = base().set_index("age") * 10
        counts.assign(deaths=counts["deaths"].mask(counts.index == "0", 0)).demog.life_table()


def test_a_summed_weight_effect_is_told():
    parts = stack(a=base(), b=base()).assign(weight_effect=1.5, summed_samples=1)
    with warns("weight_effect"):
        parts.drop(columns="district").groupby("age").sum().demog.bootstrap(5, seed=1)


def test_a_list_of_codes_that_removes_real_parities_is_told(people):
    with warns("have 8 in 'children_born'"):
        people.demog.tabulate("children", weights="weight", not_stated=[8, 9, 98, 99])


def test_a_group_that_was_asked_in_part_is_told(people):
    with warns("stop at an age inside a group"):
        people.query("age < 18").demog.tabulate("orphanhood", weights="weight")


def test_the_mothers_sex_is_not_the_childrens(people):
    with warns("the key 'sex' is the mothers'"):
        people.query("sex == 'female'").demog.tabulate("children", weights="weight", by="sex")


def test_dates_in_nepals_calendar_are_told():
    births = dg.testing.simulate_survey(2000, seed=1).births
    later = {name: births[name] + 681 for name in ("birth_date", "interview_date")}
    with warns("Nepal"):
        births.assign(**later).demog.birth_history_mortality()


def test_a_dead_mothers_code_is_not_set_aside(people):
    coded = people.assign(mother_alive=2 - people["mother_alive"])
    with refused(r"replace\(\{2: 0\}\)"):
        coded.demog.tabulate("orphanhood", weights="weight")


def test_codes_of_age_are_not_the_oldest_people(people):
    coded = pd.DataFrame({"age": np.where(people.index % 100, people["age"], 99)})
    with warns("If it is a code"):
        coded.demog.tabulate("population")
