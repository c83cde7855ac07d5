import numpy as np
import pytest

import pandas_demog as dg
from tests.helpers import base, near, warns
from tests.inputs import LOW_MORTALITY, call, each, same, west
from tests.life_tables.inputs import READERS


def test_an_edited_standard_warns():
    edited = LOW_MORTALITY.assign(qx=LOW_MORTALITY["qx"].where(LOW_MORTALITY.index != 0, 0.05))
    with warns("'qx' does not follow"):
        edited.demog.expected_death_rate()


def test_a_table_says_that_registered_deaths_were_removed():
    censuses = dg.testing.simulate_census()["censuses"]
    censuses.demog.extinct_generations(interval=10).demog.life_table()
    inflated = censuses.eval("deaths = 1.15 * deaths").demog.extinct_generations(interval=10)
    with warns("completeness above 1.1 has removed registered deaths: found 1.1"):
        inflated.demog.life_table()


def finished(name):
    return west().demog.regroup([0, 1, 5, 20, 40, 60]) if "wide" in name else west()


@each(*READERS)
@pytest.mark.parametrize("column", ["qx", "mx", "dx", "ax", "ex", "Tx"])
def test_an_edited_table_is_pointed_out_wherever_it_is_read(name, column):
    table = finished(name).copy()
    table.loc[0, column] *= 0.8
    with warns(f"'{column}' does not follow from 'lx' and 'Lx'.*at age 0.*source='qx'"):
        found = call(name, table)
    handed_back = [column] if name == "health_expectancy" else []  # the others compute it afresh
    same(found, call(name, finished(name)), without=handed_back)


def test_an_edited_table_as_an_argument():
    other = west(level=20).eval("qx = qx / 2")
    with warns(r"'qx' does not follow.*\(in other=\)"):
        near(west().demog.decompose(other)["contribution"].sum(), 7.5, 0.01)


@each(*READERS)
@pytest.mark.parametrize("form", ["printed", "per thousand", "float32"])
def test_rounding_is_not_an_edit(name, form):
    table = finished(name)
    printed = table.round({"mx": 5, "qx": 5, "ax": 2, "lx": 0, "dx": 0, "Lx": 0, "Tx": 0, "ex": 2})
    forms = {
        "printed": printed,
        "per thousand": printed.assign(qx=(1000 * table["qx"]).round(2)),
        "float32": table.astype(dict.fromkeys(table.select_dtypes(float), "float32")),
    }
    call(name, forms[form])


def test_ax_as_a_share_of_the_group():
    table = west()
    shares = (table["ax"] / table["width"]).where(np.isfinite(table["width"]))
    with warns("ax is under 1 in every wide group.*multiply it by the width"):
        table[["mx"]].assign(ax=shares).demog.life_table()
    near(
        table[["mx"]].assign(ax=shares * table["width"]).demog.life_table()["ex"], table["ex"], 1e-9
    )


@pytest.mark.parametrize(
    "options",
    [{}, {"closure": "kannisto"}, {"closure": 20}, {"closure": "mitra", "r": 0.01}],
)
def test_a_life_expectancy_too_high_under_any_closure(options):
    with warns("life expectancy is implausibly high.*Are deaths missing"):
        base().eval("deaths = deaths / 20").demog.life_table(**options)


def test_a_life_expectancy_too_low():
    with warns("life expectancy is implausibly low.*more than one year"):
        base().eval("deaths = deaths * 50").demog.life_table(ax="constant")
    base().eval("deaths = deaths * 50").demog.life_table(years=50)
