import numpy as np
import pandas as pd
import pytest

from tests.helpers import near, refused


def failed(code, age="40-44", sex="female", revision=10):
    coded = pd.DataFrame({"age": [age], "sex": sex, "code": [code], "deaths": 1})
    return set(coded.demog.check_codes(revision).query("deaths > 0").index)


@pytest.mark.parametrize(
    ("code", "checks"),
    [
        ("I21.9", set()),
        ("R99X", {"ill_defined"}),
        ("I47.2", {"vague"}),
        ("I47", set()),  # only a part of it is vague
        ("I50", {"vague"}),
        ("C61", {"wrong_sex"}),
        ("D07", set()),
        ("R86.1", {"ill_defined", "wrong_sex"}),
        ("R95", {"unlikely_age"}),
        ("I2", {"malformed"}),
        (None, {"malformed"}),
    ],
)
def test_the_lists_of_icd_10(code, checks):
    assert failed(code) == checks


def test_the_lists_of_icd_11():
    assert failed("MH14", revision=11) == {"ill_defined"}
    assert failed("MH11", revision=11) == set()
    assert failed("BD10&XT5R", revision=11) == {"vague"}
    assert failed(1e30, revision=11) == {"malformed"}
    found = pd.DataFrame({"sex": "male", "code": ["JA00"], "deaths": 1}).demog.check_codes(11)
    assert np.isnan(found.loc["wrong_sex", "deaths"])


def test_an_age_group_must_lie_wholly_outside():
    flagged = [bool(failed("O72", age)) for age in ("5-9", "5-14", "55-59", "56-59", "60+")]
    assert flagged == [True, False, False, True, True]
    assert not failed("C61", sex="unknown")


def test_shares_divide_by_all_deaths_but_no_total():
    coded = pd.DataFrame(
        {
            "age": ["0-59", "60+", "unknown", "Total", "60+"],
            "code": ["I21", "R99", "P07", "R99", "I21"],
            "deaths": [4, 2, 1, 2, 3],
        }
    )
    total = pd.DataFrame({"age": "Total", "code": ["I21", "P07"], "deaths": [7, 1]})
    found = pd.concat([coded, total]).demog.check_codes(10)
    near(found.loc[["ill_defined", "unlikely_age"], "share"], [0.2, 0])


def test_both_sexes_beside_each_are_refused():
    coded = pd.DataFrame({"sex": ["male", "both"], "code": "I21", "deaths": 1})
    with refused("Add 'sex' to by="):
        coded.demog.check_codes(10)


def test_problems_names_the_rows():
    coded = pd.DataFrame(
        {"age": ["0-14", "15+", "15+", "15+"], "code": ["I21", "C53", "XYZ", "I21"], "deaths": 5}
    )
    found = coded.assign(sex="male").demog.problems().query("column == 'code'")
    assert set(zip(found["age"], found["value"], found["severity"], strict=True)) == {
        (0, "'I21'", "warning"),
        (15, "'C53'", "warning"),
        (15, "'XYZ'", "error"),
    }
