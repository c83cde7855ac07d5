import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.helpers import base, near, quiet, refused, warns
from tests.inputs import stable


@given(st.lists(st.just(0) | st.floats(1e-3, 1e8), min_size=18, max_size=18))
@quiet()
def test_graduation_keeps_totals_and_nothing_is_negative(counts):
    frame = base()[["age"]].assign(deaths=counts)
    found = frame.demog.graduate("single")
    assert (found["deaths"] >= 0).all()
    near(found.demog.regroup("abridged")["deaths"], counts, 1e-11 * sum(counts))


def test_spragues_multipliers():
    def split(extra):
        people = pd.DataFrame({"age": range(0, 45, 5), "population": 100.0 + extra})
        return people.demog.graduate(method="sprague")["population"]

    weights = np.array(
        [split(np.eye(9)[group]) - 20 * (np.arange(41) < 40) for group in range(5)]
    ).T
    near(weights[5], [0.0336, 0.2272, -0.0752, 0.0144, 0], 1e-12)
    near(weights[10], [-0.0128, 0.0848, 0.1504, -0.0240, 0.0016], 1e-12)
    with refused("keeps above 0"):
        split(np.eye(9)[4] * 1e5)


@pytest.mark.parametrize("method", ["monotone", "sprague"])
def test_five_closed_groups_of_equal_size_split_evenly_to_their_last_year(method):
    people = pd.DataFrame({"age": [f"{x}-{x + 4}" for x in range(20, 45, 5)], "population": 500})
    found = people.demog.graduate("single", method=method)
    assert found.index.tolist() == list(range(20, 45))
    near(found["population"], 100, 1e-9)


@pytest.mark.parametrize("method", ["monotone", "sprague"])
def test_graduate_keeps_every_given_group(method):
    counts = stable().drop(columns="deaths")
    single = counts.demog.graduate(method=method)
    near(single.demog.regroup(counts["age"].tolist())["population"], counts["population"], 1e-5)


def test_graduate_cannot_find_the_infants_deaths():
    with warns("gives infants far too few.*Give age 0 a row of its own"):
        stable().demog.regroup("five_year").demog.graduate("abridged")
    near(stable().demog.graduate().loc[0, "deaths"], stable().loc[0, "deaths"], 1e-6)
