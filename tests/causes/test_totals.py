import numpy as np
import pandas as pd
import pytest

from tests.helpers import near, refused, warns

CODED = pd.DataFrame(
    {
        "age": ["0-59", "0-59", "60+", "60+", "60+", "Ignorada"],
        "code": ["X99", "I21.9", "I21.9", "I21.0", "C50", "X99"],
        "deaths": [5, 2, 20, 10, 7, 1],
        "population": [900, 900, 700, 700, 700, np.nan],
    }
)


@pytest.mark.parametrize("name", ["code", "cause"])
def test_people_count_once_and_unknown_ages_pass(name):
    found = CODED.rename(columns={"code": name}).demog.all_causes()
    near(found[["deaths", "population"]], [[7, 900], [37, 700], [1, 0]])
    near(found.demog.tidy(unknown="drop")["deaths"], [7, 37])
    with refused("unknown age"):
        found.demog.life_table()


def test_totals_and_subtotals_are_not_added():
    more = pd.DataFrame(
        {"age": ["0-59", "60+", "60+"], "code": ["I21", "I21", "Total"], "deaths": [2, 30, 37]}
    )
    table = pd.concat([CODED.drop(columns="population"), more])
    assert table.demog.all_causes()["deaths"].sum() == 45
    assert table.demog.group_causes(10, groups={"heart": "I21.0"})["deaths"].sum() == 45


def test_a_category_that_is_not_the_sum_counts_with_a_warning():
    table = pd.DataFrame({"code": ["I21", "I21.9"], "deaths": [3, 8]})
    with warns("the sum of its subcategories"):
        assert table.demog.all_causes()["deaths"].sum() == 11
    assert table.replace("I21", "I21X").assign(deaths=8).demog.all_causes()["deaths"].sum() == 16


def test_a_tie_by_chance_loses_no_death():
    table = pd.DataFrame(
        {"place": [*"aabb"], "code": ["I21", "I21.9"] * 2, "deaths": [7, 30, 1, 1]}
    )
    with warns("2 of 2 populations"):
        assert table.demog.all_causes(by="place")["deaths"].tolist() == [37, 2]


@pytest.mark.parametrize(("name", "labels"), [("code", "I20-I25"), ("cause", "I21")])
def test_nested_labels_warn_under_either_name(name, labels):
    with warns("counted twice"):
        pd.DataFrame({name: [labels, "I21.0", "C50"], "deaths": 10}).demog.all_causes()
