import numpy as np
import pandas as pd
import pytest

from tests.helpers import near, quiet, warns

CHILDLESS = np.array([800, 400, 200, 100, 60, 40, 40])


def women(miscoded, births=np.nan):
    """1,020 women in each group, of whom 20 truly gave no answer."""
    lost = np.round(CHILDLESS * miscoded).astype(int)
    parts = [(CHILDLESS - lost, 0, 0), (lost + 20, np.nan, births), (1000 - CHILDLESS, 2, 0)]
    return pd.concat(
        [
            pd.DataFrame(
                {"age": np.repeat(range(17, 50, 5), n), "children_born": born, "births": b}
            )
            for n, born, b in parts
        ],
        ignore_index=True,
    )


@pytest.mark.parametrize(("births", "reporting"), [(np.nan, 1000), (0, 1020)])
def test_the_miscoded_are_returned_once(births, reporting):
    with warns("put back"):
        found = women(0.25, births).demog.tabulate("fertility", childless="el_badry")
    near(found["women"], 1000, 1e-9)
    near(found["women_reporting_births"], reporting, 1e-9)


def test_nobody_is_returned_where_the_line_fails():
    records = women(np.array([0, 0, 0.9, 0, 0.9, 0, 0]))
    with warns("far from a rising line"):
        found = records.demog.tabulate("fertility", childless="el_badry")
    with quiet():
        near(found, records.demog.tabulate("fertility"))
    with warns("women in every group"):
        women(0.25).query("age > 20").demog.tabulate("fertility", childless="el_badry")


def test_replicates_centre_on_the_estimate():
    records = women(0.25)
    records["cluster"] = np.random.default_rng(1).integers(0, 200, len(records))
    with quiet():
        found = records.demog.tabulate("fertility", childless="el_badry", draws=200, seed=1)
    near(found["women"].groupby("age").mean(), 1000, 8)  # 3.5 standard errors of the mean
