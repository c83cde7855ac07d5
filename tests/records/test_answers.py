import pandas as pd
import pytest

from tests.helpers import near, refused, warns

WOMEN = pd.DataFrame({"age": 45, "children_born": [8, 2], "children_dead": 0, "births": 0})


def test_a_listed_code_that_is_a_possible_answer_is_named():
    with warns("have 8 in 'children_born', a possible answer"):
        WOMEN.demog.tabulate("fertility", not_stated=[8, 98])


@pytest.mark.parametrize("kind", ["children", "fertility"])
def test_one_dict_of_codes_serves_every_kind(kind):
    codes = {"children_born": [98], "births": [8], "mother_alive": [9]}
    near(WOMEN.demog.tabulate(kind, not_stated=codes)["children_born"], [10])
    with pytest.raises(ValueError, match="childen_born"):
        WOMEN.demog.tabulate(kind, not_stated={"childen_born": [98]})


@pytest.mark.parametrize(
    ("kind", "name"), [("orphanhood", "father_alive"), ("widowhood", "spouse_alive")]
)
def test_no_coded_as_2_is_to_be_recoded(kind, name):
    people = pd.DataFrame({"age": 20, name: [1, 1, 1, 2]})
    with refused(r"replace\({2: 0}\)") as caught:
        people.demog.tabulate(kind)
    assert "impossible=" not in str(caught.value)
    near(people.replace({2: 0}).demog.tabulate(kind)[["respondents", name]], [[4, 3]])
