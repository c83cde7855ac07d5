import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from tests.helpers import SHARED, near, outside, refused, warns
from tests.records.inputs import SURVEY, expected, model, people


def test_tabulate_equals_a_groupby():
    frame = people(500)
    with warns("the key 'sex' is the mothers'"):
        found = frame.demog.tabulate("children", weights="weight", by="sex")
    found = found.drop(columns=["width", "weight_effect", "summed_samples"])
    values = (
        frame[["children_born", "children_surviving"]].assign(women=1).mul(frame["weight"], axis=0)
    )
    near(found, values.groupby([frame["sex"], frame["age"] // 5]).sum()[list(found)], 1e-9)
    assert found.index[0] == ("female", 15)


def test_no_answer_leaves_numerator_and_denominator():
    women = pd.DataFrame(
        {
            "age": [22, 22, 22, 22, None],
            "children_born": [2, 99, None, 1, 1],
            "births": [1, 1, 0, 98, 0],
        }
    )
    with warns("2 of the records have no answer in 'children_born'"):
        found = women.demog.tabulate("fertility", not_stated=[98, 99])
    assert found.loc[20].to_dict() == {
        "width": 5,
        "women": 2,
        "children_born": 3,
        "women_reporting_births": 3,
        "births": 2,
    }
    assert pd.DataFrame({"age": [98, 99]}).demog.tabulate("deaths").loc[85, "deaths"] == 2


@pytest.mark.parametrize(
    ("kind", "column", "value", "message"),
    [
        ("children", "children_born", 99, "99.* in row 7.*not_stated"),
        ("children", "children_born", 1.5, "whole number"),
        ("children", "children_surviving", 9, "no greater"),
        ("children", "age", 5, "one a year"),
        ("orphanhood", "mother_alive", 2, "yes as 1"),
        ("population", "age", 999, "not_stated="),
        ("population", "weight", -1, "weights of 0 or more"),
    ],
)
def test_impossible_answers_name_the_row(kind, column, value, message):
    frame = people(20).assign(children_born=4).astype({column: float})
    frame.loc[7, column] = value
    with refused(message):
        frame.demog.tabulate(kind, weights="weight")
    with warns("1 of 2 populations"):
        found = frame.demog.tabulate(kind, weights="weight", by="sex", errors="coerce")
    assert found.iloc[:, 1].isna().groupby("sex").all().sum() == 1


def test_the_childless_need_no_count_of_survivors():
    women = pd.DataFrame({"age": 22, "children_born": [0, 2], "children_surviving": [None, 1]})
    assert women.demog.tabulate("children").loc[20, "women"] == 2


@pytest.mark.outside
def test_tabulations_of_the_model_data():
    sisters = outside("surveys/expected/sisters_summary").set_index("age")
    near(
        model().siblings.demog.tabulate("siblings").loc["female", list(sisters)],
        sisters,
        relative=1e-6,
    )
    children = expected("children_summary", "age").loc["national"]
    near(model().women.demog.tabulate("children")[list(children)], children, relative=1e-6)
    draws = (
        model().women.demog.tabulate("children", draws=2000, seed=1).demog.trussell(family="north")
    )
    near(draws["q"].xs(30, level="age").std(), 0.0093, relative=0.1)
    with warns("1 of 27 strata have a lone cluster"):
        births = dg.read_survey(SHARED / "surveys/data/zzbr62.dta", keep=["v022"]).births
        births.assign(stratum=births["v022"]).demog.birth_history_mortality(draws=2)


def test_weights_are_the_surveys_unless_told():
    near(
        SURVEY.women.demog.tabulate("children")["women"].sum(),
        SURVEY.women["survey_weight"].sum(),
        1e-9,
    )
    assert SURVEY.women.demog.tabulate("children", weights=False)["women"].sum() == 3000
    with warns("'survey_weight' was not used"):
        SURVEY.women.drop(columns="stratum").demog.tabulate("children")


def test_a_selection_takes_its_own_all_women_factor():
    women = SURVEY.women.assign(all_women_factor=2.0, all_women_factor_residence=4.0)
    near(
        women.query("residence == 'urban'").demog.tabulate("children"),
        women.demog.tabulate("children", by="residence").loc["urban"],
        1e-9,
    )


def test_a_lone_group_of_mothers_is_five_years_wide():
    women = pd.DataFrame({"age": [20, 24, 25], "children_born": [1, 2, 4], "children_dead": 0})
    with warns("outside ages="):
        found = women.demog.tabulate("children", ages=[20])
    near(found[["width", "women", "children_born"]], [[5, 2, 3]])


def test_the_last_of_two_groups_is_as_wide_as_the_first():
    women = pd.DataFrame({"age": [20, 31, 38], "children_born": [1, 2, 4], "children_dead": 0})
    found = women.demog.tabulate("children", ages=[20, 30])
    near(found[["width", "women", "children_born"]], [[10, 1, 1], [10, 2, 6]])


def test_the_youngest_respondents_start_at_age_zero():
    children = pd.DataFrame({"age": [0, 4, 5], "mother_alive": [1, 0, 1]})
    found = children.demog.tabulate("orphanhood")
    near(found.reset_index()[["age", "respondents", "mother_alive"]], [[0, 2, 1], [5, 1, 1]])


def test_a_mother_of_one_is_left_out_if_its_survival_is_not_stated():
    women = pd.DataFrame(
        {"age": 22, "children_born": [0, 1, 3], "children_dead": [np.nan, np.nan, 1]}
    )
    with warns("no answer in 'children_dead'"):
        found = women.demog.tabulate("children")
    near(found[["women", "children_born", "children_dead"]], [[2, 3, 1]])


def test_unknown_ages_are_shared_out_as_advised():
    people = pd.DataFrame({"age": [3, 40, 40, None]})
    with warns("1 of the records have no age.*unknown='distribute'"):
        people.demog.tabulate("population")
    counts = people.demog.tabulate("population", unknown="distribute")
    near(counts.loc[[1, 40], "population"], [4 / 3, 8 / 3], 1e-12)


@pytest.mark.parametrize(
    ("kind", "answers", "kept"),
    [
        ("children", {"children_born": [2, 2], "children_surviving": [1, 3]}, "women"),
        ("children", {"children_born": [2, 25], "children_surviving": [1, 1]}, "women"),
        ("fertility", {"births": [0, 9]}, "women"),
        ("orphanhood", {"mother_alive": [1, 7]}, "respondents"),
        ("widowhood", {"spouse_alive": [1, -1]}, "respondents"),
    ],
)
def test_one_impossible_record_is_set_aside_as_advised(kind, answers, kept):
    people = pd.DataFrame({"age": 27, **answers})
    with refused("pass impossible='not_stated'"):
        people.demog.tabulate(kind)
    with warns("1 of the records break the rule of.*count as not stated"):
        assert people.demog.tabulate(kind, impossible="not_stated")[kept].sum() == 1


def test_the_childless_had_no_birth_last_year():
    women = pd.DataFrame({"age": 22, "children_born": [0, 0, 0, 2], "births": [None] * 3 + [1]})
    near(women.demog.tabulate("fertility")[["births", "women_reporting_births"]], [[1, 4]])


def test_answers_written_as_true_and_false():
    people = pd.DataFrame({"age": 27, "mother_alive": ["True", "False", "True"]})
    near(people.demog.tabulate("orphanhood")[["respondents", "mother_alive"]], [[3, 2]])


def test_children_who_do_not_add_up():
    women = pd.DataFrame(
        {
            "age": 27,
            "children_born": 3,
            "children_surviving": [3, 2, None],
            "children_dead": [2, 1, 2],
        }
    )
    with refused("surviving and dead to add up to born.*impossible='not_stated'"):
        women.demog.tabulate("children")
    with warns("1 of the records break the rule"):
        found = women.demog.tabulate("children", impossible="not_stated")
    near(found[["women", "children_born", "children_surviving", "children_dead"]], [[2, 6, 3, 3]])


def test_weights_that_only_count_people_are_no_sample():
    rows = pd.DataFrame({"age": [3, 40], "deaths": [20, 30]})
    assert "weight_effect" not in rows.demog.tabulate("deaths", weights="deaths")


def test_weights_as_a_series_follow_its_labels():
    people = pd.DataFrame({"age": [3, 40], "weight": [1.5, 0.5]})
    counts = people.demog.tabulate("population", weights=people["weight"].iloc[::-1])
    near(counts.loc[[1, 40], "population"], [1.5, 0.5])
    with pytest.raises(TypeError, match="weights= takes.*the frame's own index"):
        people.demog.tabulate("population", weights=pd.Series([1, 2], [7, 8]))


def test_a_large_frame_gives_in_parts_what_it_gives_whole(monkeypatch):
    people = dg.testing.simulate_records(20_000).people.demog.from_ipums(2020.5)
    options = {"weights": "weight", "by": "region", "childless": "el_badry"}
    with warns("no answer") as whole:
        expected = people.demog.tabulate("fertility", **options)
    monkeypatch.setattr("pandas_demog.records.totals._PART", 3000)
    with warns("no answer") as parts:
        pd.testing.assert_frame_equal(people.demog.tabulate("fertility", **options), expected)
    assert sorted(str(parts[0].message).split("\n")) == sorted(str(whole[0].message).split("\n"))
