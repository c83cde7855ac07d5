import pandas as pd

from tests.helpers import near, refused, warns


def test_matching_reports_what_it_cannot_match():
    home = pd.DataFrame(
        {
            "household": "a",
            "line": [1, 2, 3, 4, 5],
            "age": [30, 32, 4, 4, 4],
            "sex": ["f", "m", "m", "f", "f"],
            "mother_line": [0, 0, 1, 2, 9],
        }
    )
    with warns("2 of the records name no possible mother"):
        near(
            home.demog.match_children().loc[(4, 30), ["children", "women", "unmatched"]], [1, 1, 2]
        )
    with refused("each 'line' once in a household.*row 4"):
        home.assign(line=[1, 2, 3, 4, 4]).demog.match_children()


def test_a_woman_six_years_older_than_a_child_is_not_its_mother():
    home = pd.DataFrame(
        {"household": 1, "line": [1, 2], "age": [18, 12], "sex": "female", "mother_line": [0, 1]}
    )
    with warns("no possible mother"):
        found = home.demog.match_children()
    near(found.loc[(12, 18), ["children", "unmatched"]], [0, 1])
