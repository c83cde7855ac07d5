import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from tests.helpers import near, warns
from tests.records.inputs import SURVEY

WOMEN = pd.DataFrame(
    {
        "age": [22, 23, 27],
        "children_born": [0, 2, 3],
        "children_dead": [0, 1, 0],
        "births": [0, 1, 0],
    }
)


@pytest.mark.parametrize("kind", ["children", "fertility"])
@pytest.mark.parametrize(("female", "male"), [("female", "male"), (2, 1), ("M", "H"), ("F", "M")])
def test_men_are_left_out_quietly(kind, female, male):
    everyone = pd.concat([WOMEN.assign(sex=female), WOMEN.assign(sex=male, children_born=99)])
    assert_frame_equal(everyone.demog.tabulate(kind), WOMEN.demog.tabulate(kind))
    weights = pd.Series([2.5] * 3 + [7.0] * 3, everyone.index)
    near(everyone.demog.tabulate(kind, weights=weights)["women"], [5, 2.5])


def test_people_of_unknown_sex_are_left_out_and_told():
    with warns("1 of the records have no sex"):
        found = WOMEN.assign(sex=["female", None, "female"]).demog.tabulate("children")
    near(found["children_born"], [0, 3])


@pytest.mark.parametrize("sex", ["M", "male", [0, 1, 0]])
def test_every_row_counts_where_sex_names_no_women(sex):
    with warns("does not say who the women are"):
        near(WOMEN.assign(sex=sex).demog.tabulate("children")["women"], [2, 1])


def test_mothers_alone_are_doubted():
    with warns("all the women under 25 are mothers"):
        SURVEY.women.query("children_born > 0").demog.tabulate("children")


def old_people(code=None):
    counts = np.round(400 * 0.8 ** np.arange(20)).astype(int)
    ages = np.arange(85, 105).repeat(counts)
    return pd.DataFrame({"age": np.append(ages, [code] * 400) if code else ages})


@pytest.mark.parametrize("code", [98, 99])
@pytest.mark.parametrize("kind", ["population", "deaths"])
def test_a_pile_at_an_age_code_names_the_remedy(kind, code):
    old_people().demog.tabulate(kind)
    with warns(rf"not_stated={{'age': \[{code}\]}}"):
        old_people(code).demog.tabulate(kind)
    with warns(f"have the age {code}"):
        old_people(code).value_counts().reset_index().demog.tabulate(kind, weights="count")
    old_people(code).demog.tabulate(kind, not_stated={"age": [code]}, unknown="distribute")


def test_a_top_code_and_one_heavy_record_are_no_pile():
    old_people().clip(upper=99).demog.tabulate("population")
    pd.DataFrame({"age": [30, 86, 99], "w": 900.5}).demog.tabulate("population", weights="w")


@pytest.mark.parametrize(
    ("ages", "found"), [(range(5, 18), "stop.*17"), (range(18, 50), "start.*18")]
)
def test_a_group_cut_by_an_age_limit_is_told(ages, found):
    people = pd.DataFrame({"age": np.repeat(ages, 50), "mother_alive": 1})
    with warns(found):
        people.demog.tabulate("orphanhood")
    people[people["age"] // 5 != 3].demog.tabulate("orphanhood")
    people.assign(age=people["age"] // 5 * 5 + 2).demog.tabulate("orphanhood")
