import pandas as pd
import pytest

from tests.helpers import near, quiet, refused


@pytest.mark.parametrize("ages", [["0-14", "15-59", "60+"], ["0-14", "15-64", "65+"]])
@pytest.mark.parametrize(("unknown", "expected"), [(3, 60), (300, 30)])
def test_the_whole_frame_says_whether_a_small_unknown_row_is_a_total(ages, unknown, expected):
    frame = pd.DataFrame(
        {"area": [*"aaaabbbb"], "age": ["0-14", "15-59", "60+", "999", *ages, "999"]}
    )
    frame["deaths"] = [5, 10, 15, 30, 50, 100, 150, unknown]
    with quiet():
        near(
            frame.demog.tidy(by="area", unknown="distribute").loc["a", "deaths"].sum(),
            expected,
            1e-9,
        )


def test_deaths_of_unknown_age_need_no_people_beside_them():
    merged = pd.DataFrame(
        {"age": ["0-59", "60+", "Unknown"], "deaths": [20, 70, 9], "population": [8000, 2000, None]}
    )
    near(
        merged.demog.tidy(unknown="distribute")[["deaths", "population"]],
        [[22, 8000], [77, 2000]],
        1e-9,
    )
    with refused("of unknown age"):
        merged.assign(deaths=[20, 70, None]).demog.tidy(unknown="distribute")
