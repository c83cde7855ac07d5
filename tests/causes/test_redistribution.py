import pandas as pd
import pytest

from tests.helpers import near, refused, warns

DEATHS = pd.DataFrame(
    {
        "age": ["0-59"] * 3 + ["60+"] * 3,
        "cause": ["external", "heart", "ill_defined"] * 2,
        "deaths": [30, 10, 8, 10, 90, 50],
    }
)


def test_each_age_is_shared_by_itself():
    found = DEATHS.demog.redistribute_causes()
    near(found["deaths"], [36, 15, 12, 135, 0, 0], 1e-12)
    near(found["redistributed"], [6, 5, 2, 45, 0, 0], 1e-12)


def test_an_excluded_cause_is_unchanged():
    near(
        DEATHS.demog.redistribute_causes(exclude="external")["deaths"],
        [30, 10, 18, 140, 0, 0],
        1e-12,
    )


def test_a_second_pass_and_wider_ages_keep_what_was_received():
    once = DEATHS.demog.redistribute_causes()
    pd.testing.assert_frame_equal(once.demog.redistribute_causes(), once)
    near(once.demog.regroup([0])["redistributed"], [11, 47, 0], 1e-12)
    near(once.demog.tidy()["redistributed"], once["redistributed"])


def test_deaths_stay_where_no_cause_can_receive_them():
    with warns("stay as they were: found 8 at age 0"):
        found = DEATHS.drop(1).demog.redistribute_causes(exclude="external")
    near(found.loc["ill_defined", "deaths"], [8, 0])


def test_a_majority_of_ill_defined_deaths_warns():
    with warns("over half"):
        DEATHS.demog.redistribute_causes(["heart", "ill_defined"])


def test_a_cause_that_the_frame_lacks_is_refused():
    coded = pd.DataFrame({"code": ["R99", "I21"], "deaths": [1, 9]})
    with refused("groups='chapters'"):
        coded.demog.group_causes(10).demog.redistribute_causes()
    with refused("group_causes"):
        coded.demog.redistribute_causes()
    with refused("no cause 'injury' for exclude="):
        DEATHS.demog.redistribute_causes(exclude=["injury"])
    with pytest.raises(ValueError, match="none that exclude="):
        DEATHS.demog.redistribute_causes(exclude="ill_defined")


def test_injuries_coded_by_their_nature_are_not_forgotten():
    causes = ["circulatory", "injury", "external", "ill_defined"]
    deaths = pd.DataFrame({"cause": causes, "deaths": [50, 40, 5, 20]})
    with warns("'injury' received a share"):
        deaths.demog.redistribute_causes(exclude="external")
    shared = deaths.demog.redistribute_causes(exclude=["external", "injury"])
    assert shared.loc["circulatory", "deaths"].item() == 70
