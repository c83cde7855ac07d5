import numpy as np
import pandas as pd

import pandas_demog as dg
from tests.helpers import near, quiet


def test_timaeus_colombia():
    """1986, in table 5.A2's chapter."""
    women = pd.DataFrame(
        {
            "age": range(25, 50, 5),
            "proportion_alive_at_marriage": [0.9115, 0.9082, 0.8949, 0.8684, 0.8320],
            "proportion_alive": 0.5,
        }
    )
    found = women.demog.orphanhood_by_marriage(mean_age=27.2, marriage_age=20.1).query(
        "estimator == 'orphanhood_before_marriage'"
    )
    near(found["survival"], [0.9214, 0.9213, 0.9098, 0.8854, 0.8514], 5e-5)
    women = women[:4].assign(
        proportion_alive_at_marriage=0.8,
        proportion_alive=0.8 * np.array([0.8855, 0.7734, 0.6406, 0.5097]),
    )
    found = women.demog.orphanhood_by_marriage(
        mean_age=32.1, marriage_age=20.1, parent="father"
    ).query("trusted")
    near(
        found[["from_age", "to_age", "survival"]],
        [[55, 65, 0.7954], [55, 70, 0.6603], [55, 75, 0.5010]],
        5e-5,
    )


def test_draws_keep_the_living_within_those_alive_at_the_marriage():
    census = dg.testing.simulate_census(population=200_000)
    with quiet():
        draws = census["orphanhood_by_marriage"].demog.bootstrap(50, seed=1)
        assert (
            draws.demog.orphanhood_by_marriage(mean_age=28, marriage_age=21)["survival"]
            .notna()
            .all()
        )
    tfr = (
        census["intercensal_fertility"]
        .demog.bootstrap(200, seed=1)
        .demog.synthetic_cohort(interval=10)
        .demog.pf_ratio()["tfr"]
    )
    assert 0.01 < tfr.std() < 0.5
