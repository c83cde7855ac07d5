import numpy as np
import pandas as pd
import pytest

from tests.helpers import near, outside, warns

FOLDER = "worked/manuals-child-fertility/"


def test_el_badry_returns_the_childless():
    childless = np.array([0.8, 0.4, 0.15, 0.08]) * 950
    counts = {0: 0.6 * childless, 2: 950 - childless, "not stated": 50 + 0.4 * childless}
    frame = pd.DataFrame(counts, [15, 20, 25, 30]).rename_axis(index="age", columns="parity")
    found = frame.melt(ignore_index=False, value_name="women").demog.el_badry()
    near(found["childless"], childless, 1e-9)
    near(found["parity"], 2 * (1 - childless / 950), 1e-12)


@pytest.mark.outside
def test_kenya_1989():
    found, expected = (
        outside(FOLDER + "kenya_1989_parities").demog.el_badry(),
        outside(FOLDER + "kenya_1989_el_badry_computed"),
    )
    near(
        found[["childless", "not_stated"]],
        expected[["childless_corrected", "unstated_corrected"]],
        0.5,
    )
    near(found["parity"], expected["mean_parity"], 5e-5)


CHILDLESS = 5000 * np.array([0.82, 0.4, 0.15, 0.08, 0.06, 0.05, 0.05])


def with_blanks(blank):
    counts = {0: CHILDLESS - blank, 2: 5000 - CHILDLESS, np.nan: blank}
    frame = pd.DataFrame(counts, range(15, 50, 5)).rename_axis(index="age", columns="parity")
    return frame.melt(ignore_index=False, value_name="women").reset_index()


def test_an_intercept_below_0_by_chance_is_quiet():
    random = np.random.default_rng(1)
    blanks = random.binomial(CHILDLESS.round().astype(int), 0.3, (50, 7))
    areas = pd.concat(map(with_blanks, blanks), keys=range(50), names=["area"]).droplevel(1)
    intercept = areas.demog.el_badry()["intercept"]
    assert (intercept < 0).mean() > 0.3
    near(intercept.mean(), 0, 0.001)


@pytest.mark.parametrize(
    "blank", [0.3 * CHILDLESS - 70, np.array([100, 900, 20, 300, 10, 200, 10.0])]
)
def test_a_line_that_chance_does_not_explain_warns(blank):
    with warns("far from a rising line"):
        with_blanks(blank).demog.el_badry()


def test_a_table_that_lost_its_not_stated_warns():
    with warns("dropna=False"):
        with_blanks(0.3 * CHILDLESS).dropna().demog.el_badry()
    near(with_blanks(0 * CHILDLESS).demog.el_badry()["childless"], CHILDLESS, 1e-9)
