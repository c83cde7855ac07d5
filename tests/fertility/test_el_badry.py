import numpy as np
import pandas as pd
import pytest

from tests.helpers import near, outside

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
