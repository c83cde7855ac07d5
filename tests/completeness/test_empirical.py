import numpy as np
import pandas as pd
import pytest

from tests.helpers import near, outside, quiet


@pytest.mark.outside
def test_adair_and_lopezs_own_predictions():
    for row in outside("small-areas/expected/adair_lopez").itertuples():
        q = np.nan_to_num(row.completeness_under_5, nan=0.5) * row.q5
        young = (
            pd.DataFrame({"age": ["0", "1-4"], "qx": [q, 0]})
            .demog.life_table(sex=row.sex, closure=60)["mx"]
            .iloc[0]
            * 10
        )
        counts = pd.DataFrame(
            {
                "age": [0, 1, 5, "65+"],
                "population": [10, 40, 950 - 1000 * row.share_65, 1000 * row.share_65],
                "deaths": [young, 0, 0, row.cdr - young],
            }
        )
        with quiet():
            found = counts.demog.empirical_completeness(
                row.q5,
                row.year + 0.5,
                model=row.model,
                country_effect=row.country_effect,
                sex=row.sex,
            )
        near(found["completeness"], row.authors, 6e-4)


def test_the_second_model_follows_its_regression():
    """Both sexes, with 5 registered deaths per 1,000 and a twentieth of the people aged 65 or more."""
    counts = pd.DataFrame(
        {"age": ["0-64", "65+"], "population": [95_000, 5000], "deaths": [300, 200]}
    )
    found = counts.demog.empirical_completeness(0.05, 2000.5, model=2)
    logit = np.dot(
        [44.3755, 0.8419, -0.0238, -19.6118, -1.5135, -0.0250568],
        [1, 5, 5**2, 0.05, np.log(0.05), 2000],
    )
    near(found[["death_rate", "share_65"]], [[0.005, 0.05]], 1e-12)
    near(found["completeness"], 1 / (1 + np.exp(-logit)), 1e-12)
