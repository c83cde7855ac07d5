import numpy as np
import pytest

import pandas_demog as dg
from tests.helpers import near, outside, quiet, warns


@pytest.mark.outside
def test_un_patterns_agree_with_mortcast():
    """Tables of the same e0 differ by the closure, which is worth up to 0.11 years."""
    theirs = outside("outside/model-life-tables/mortcast_mlt_2019").query("35 <= e0 <= 70")
    for (family, sex), rows in theirs[theirs["family"].str.startswith("un_")].groupby(
        ["family", "sex"]
    ):
        at_60 = rows.query("age == 60").assign(
            from_age=0, to_age=60, survival=lambda f: f["lx"] / 1e5
        )
        with quiet():
            ours = at_60.demog.fit_model(family=family[3:], sex=sex, by="e0")
        near(ours["lx"], rows.sort_values(["e0", "age"])["lx"], 40)
        near(ours["ex"].xs(0, level="age"), at_60["e0"], 0.12)


def test_an_extrapolated_un_table_says_so():
    with warns("extrapolated beyond e0 of 35 to 75"):
        dg.model_life_table("chilean", "female", e0=79)


def test_un_tables_follow_grevilles_rule_on_neighbouring_rates():
    """``a = 2.5 - 25 / 12 (m - k)``, with k the yearly rise of ln m over the adjoining groups."""
    table = dg.model_life_table("general", "female", e0=60)
    mx = table["mx"]
    expected = 2.5 - 25 / 12 * (mx - np.log(mx.shift(-1) / mx.shift()) / 10)
    near(table.loc[20:70, "ax"], expected.loc[20:70], 1e-4)


def test_un_tables_are_open_at_85():
    assert dg.model_life_table("general", "female", e0=60, ages="single").index[-1] == 85
