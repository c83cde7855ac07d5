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
