import numpy as np
import pytest

from tests.completeness.inputs import CENSUSES
from tests.helpers import near, outside, quiet


def test_each_row_is_the_methods_own_figure():
    found = CENSUSES.demog.compare_completeness(10)
    assert len(found) == 2 * 3 * 36
    near(found["completeness"], 0.7, 0.04)
    row, options = (
        found.loc["male", "completeness"].xs((15, 55), level=["first_age", "last_age"]),
        {"interval": 10, "fit_ages": (15, 55)},
    )
    results = [
        CENSUSES.demog.extinct_generations(**options),
        CENSUSES.demog.generalized_growth_balance(**options),
        CENSUSES.demog.extinct_generations(delta="hybrid", **options),
    ]
    near(row, [one.loc[("male", 0), "completeness"] for one in results], 1e-12)


@pytest.mark.outside
def test_ddms_56_populations():
    counts = (
        outside("registers/data/ddm_inputs")
        .fillna({"net_migrants": 0})
        .eval("interval = date2 - date1")
        .set_index(["data", "id"])
    )
    counts["years"] = np.where(counts.index.get_level_values("data") == "ZA", counts["interval"], 1)
    expected = outside("registers/data/ddm_expected").set_index(["data", "id"]).sort_index()
    women = counts["sex"].groupby(["data", "id"]).first() == "female"

    def found(method, **options):
        with quiet():
            return getattr(counts.demog, method)(interval="interval", years="years", **options)

    def figure(name="completeness", method="extinct_generations", **options):
        return found(method, **options)[name].groupby(["data", "id"]).first()

    for ours, theirs in {"completeness": "ggb", "intercept": "ggb_a", "slope": "ggb_b"}.items():
        near(figure(ours, "generalized_growth_balance"), expected[theirs], 1e-5)
    for delta, theirs in {
        0: "seg_e5",
        "growth_balance": "seg_delta_e5",
        "hybrid": "ggbseg_e5",
    }.items():
        near(figure(closure=5, delta=delta), expected[theirs], 1e-5)
    for average, theirs in {"trimean": "seg", "mean": "seg_mean"}.items():
        near(figure(delta=0, average=average)[women], expected[theirs][women], 1e-3)
    lines = (
        found("compare_completeness")
        .xs("generalized_growth_balance", level="estimator")
        .query("first_age >= 15")
    )
    near(
        lines.loc[lines["r_squared"].groupby(["data", "id"]).idxmax(), "completeness"],
        expected["ggb_auto"],
        1e-5,
    )
