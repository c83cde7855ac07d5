import pandas as pd
import pytest

from tests.helpers import near, refused

PEOPLE = pd.DataFrame(
    {
        "age": [20, 30, 40, 8, 30, None],
        "sex": ["f", "f", "f", "f", "m", None],
        "children_born": [0, 98, 2, None, None, None],
        "children_surviving": None,
        "weight": [1, 1, 2, 1, 1, 4],
    }
)


def test_each_question_has_its_own_people():
    found = PEOPLE.demog.tabulate("response", weights="weight", not_stated=[98])
    assert found.index.tolist() == ["age", "sex", "children_born", "children_surviving"]
    near(found["records"], [6, 6, 3, 3])
    near(found["share_not_stated"], [0.4, 0.4, 0.25, 0.75], 1e-12)


def test_a_code_is_not_counted_as_an_answer():
    with refused("not_stated="):
        PEOPLE.demog.tabulate("response", weights="weight")
    with pytest.raises(ValueError, match="ages= has no effect"):
        PEOPLE.demog.tabulate("response", ages="single")
