import numpy as np
import pandas as pd
from pandas.testing import assert_frame_equal

import pandas_demog as dg
from tests.helpers import near
from tests.records.inputs import SURVEY


def test_simulated_surveys_recover_the_truth_and_cover_it():
    found = []
    for seed in range(150):
        survey, options = (
            dg.testing.simulate_survey(2500, clusters=160, seed=seed),
            {"draws": 300, "seed": seed},
        )
        draws = {
            "tfr": survey.women.demog.birth_history_rates(
                survey.births, years_before=(0, 3), **options
            ),
            "under_five_mortality": survey.births.demog.birth_history_mortality(
                years_before=(0, 5), **options
            ),
            "q35_15": survey.siblings.demog.sibling_history_rates(**options),
        }
        found.append(
            [
                frame[name].groupby("draw").first().quantile([0.025, 0.5, 0.975])
                / survey.truth[name]
                for name, frame in draws.items()
            ]
        )
    lower, median, upper = np.moveaxis(np.array(found), -1, 0)
    near(median.mean(axis=0), 1, 0.03)
    assert 0.92 <= ((lower < 1) & (upper > 1)).mean() <= 0.98


def test_frames_and_selections_share_their_replicates():
    options = {"years_before": (0, 5), "draws": 20, "seed": 1}
    rare = SURVEY.births.assign(rare=SURVEY.births["cluster"].cat.codes % 3 == 0)
    assert_frame_equal(
        rare.query("rare").demog.birth_history_mortality(**options),
        rare.demog.birth_history_mortality(by="rare", **options).loc[True],
    )
    born = (
        SURVEY.women.demog.tabulate("children", draws=20, seed=1)["children_born"]
        .groupby("draw")
        .sum()
    )
    near(
        SURVEY.births.assign(age=0)
        .demog.tabulate("population", draws=20, seed=1)["population"]
        .groupby("draw")
        .sum(),
        born,
        1e-8,
    )


def test_the_variance_of_a_total_is_that_of_its_clusters():
    people = pd.DataFrame(
        {
            "age": 30,
            "stratum": [*"aabbb"],
            "cluster": [1, 2, 1, 2, 3],
            "survey_weight": [1.5, 3, 2, 4, 9],
        }
    )
    total = people.demog.tabulate("population", ages=[0], draws=40_000, seed=1)["population"]
    near([total.mean(), total.var()], [19.5, 1.5**2 + 1.5 * (9 + 1 + 16)], relative=0.02)
