import numpy as np

import pandas_demog as dg
from tests.helpers import near


def test_completeness_has_a_point_for_each_range():
    ranges = (
        dg.testing.simulate_census(completeness=0.7)["censuses"]
        .loc["female"]
        .demog.compare_completeness(10)
    )
    ax = ranges.demog.plot.completeness()
    near(
        np.concatenate([points.get_offsets()[:, 1] for points in ax.collections]),
        ranges["completeness"],
    )
    assert [text.get_text() for text in ax.get_legend().get_texts()] == [
        "Extinct generations",
        "Generalized growth balance",
        "Hybrid",
    ]
