import numpy as np
import pytest

from tests.helpers import base, changed, near, warns
from tests.inputs import LOW_MORTALITY, call, each, same, stable, west
from tests.life_tables.inputs import READERS


def test_an_edited_standard_warns():
    edited = LOW_MORTALITY.assign(qx=LOW_MORTALITY["qx"].where(LOW_MORTALITY.index != 0, 0.05))
    with warns("'qx' does not follow"):
        edited.demog.expected_death_rate()


def test_a_closure_that_outlives_the_open_groups_own_deaths():
    counts = stable(open_age=70)
    counts.demog.life_table(closure="kannisto")
    with warns("live longer than its own death rate allows"):
        changed(counts, 70, deaths=1.8 * counts["deaths"].iloc[-1]).demog.life_table(
            closure="kannisto"
        )


def test_rates_cannot_show_that_an_early_open_group_grows():
    rates = stable(open_age=65).eval("mx = deaths / population")[["age", "mx"]]
    with warns("open group starts early"):
        rates.demog.life_table()
    near(rates.demog.life_table(closure="mitra", r=0.02).loc[0, "ex"], 60, 0.3)


def test_growth_is_not_allowed_for_twice_in_silence():
    table = stable(open_age=80).demog.life_table().demog.regroup([0, 1, *range(5, 75, 5)])
    with warns("growth was allowed for in the open group of a finished life table"):
        table.demog.life_table(closure="mitra", r=0.02)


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
