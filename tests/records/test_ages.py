import pandas as pd
import pytest

from tests.helpers import near, refused


@pytest.mark.parametrize("dtype", [object, "category", "string"])
def test_records_with_labelled_ages(dtype):
    ages = pd.Series(["Less than 1 year", "3", "20-24", "22 years", "95+"], dtype=dtype)
    counts = ages.to_frame("age").demog.tabulate("population")["population"]
    assert counts[counts > 0].to_dict() == {0: 1, 1: 1, 20: 2, 85: 1}


def test_a_label_that_spans_groups():
    people = pd.DataFrame({"age": ["0-14", "15-64", "65+"]})
    with refused("each 'age' within one group.*Pass ages="):
        people.demog.tabulate("population")
    near(people.demog.tabulate("population", ages=[0, 15, 65])["population"], [1, 1, 1])
