import numpy as np
import pandas as pd
import pytest

from tests.helpers import base, near, outside, quiet, refused


@pytest.mark.parametrize("method", ["arriaga", "karup_king_newton", "united_nations", "strong"])
def test_smoothing_keeps_a_straight_line(method):
    people = pd.DataFrame(
        {"age": [*range(0, 80, 5), "80+"], "population": np.arange(2000, 300, -100)}
    )
    near(people.demog.smooth_ages(method)["population"], people["population"], 1e-9)


def test_smoothing_spares_childrens_deaths_and_refuses_negative_counts():
    near(base().demog.smooth_ages().loc[:5, "deaths"], [48, 4])
    with refused("keeps at 0 or more"):
        pd.DataFrame(
            {"age": range(0, 35, 5), "population": [900, 900, 1, 1, 1, 1, 5]}
        ).demog.smooth_ages()


@pytest.mark.outside
@pytest.mark.parametrize(
    "method", ["arriaga", "carrier_farrag", "karup_king_newton", "united_nations", "strong"]
)
def test_smoothing_agrees_with_demotools(method):
    expected = outside("small-areas/expected/smooth_age_5").set_index(["case", "age"]).sort_index()
    with quiet():
        near(
            expected[["population"]].demog.smooth_ages(method)["population"],
            expected[method],
            relative=1e-8,
        )
