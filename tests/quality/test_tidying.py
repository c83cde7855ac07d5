import pandas as pd
import pytest

from tests.helpers import base, near, refused, stack


def test_tidy_settles_unknown_ages_on_request():
    frame = pd.concat(
        [
            base(),
            pd.DataFrame(
                {"age": ["Ignorada", "Total"], "deaths": [68.2, 750.2], "population": [0, 108_800]}
            ),
        ]
    )
    with refused("unknown='distribute'"):
        frame.demog.tidy()
    near(frame.demog.tidy(unknown="distribute")["deaths"], 1.1 * base()["deaths"], 1e-9)
    near(frame.demog.tidy(unknown="drop")["deaths"], base()["deaths"])


@pytest.mark.parametrize(
    ("labels", "sexes"),
    [
        (["m", "f"], ["male", "female"]),
        (["m", "h"], ["female", "male"]),
        (["Homens", "Féminin"], ["male", "female"]),
    ],
)
def test_sexes_are_read_as_a_column(labels, sexes):
    found = stack("sex", **dict(zip(labels, [base(), base()[:3]], strict=True))).demog.tidy(
        by="sex"
    )
    assert found.groupby("sex").size()[sexes].tolist() == [18, 3]


def test_totals_rounded_to_thousands():
    counts = pd.DataFrame(
        {"age": ["0-14", "15-64", "65+", "Total"], "population": [41, 72, 9, 123]}
    )
    near(counts.eval("population = 1000 * population").demog.tidy()["population"].sum(), 122000)
    with refused("total"):
        counts.replace(123, 130).eval("population = 1000 * population").demog.tidy()
