import numpy as np
import pytest

import pandas_demog as dg
from tests.causes.inputs import CORRECTED, all_causes
from tests.helpers import near, published

KEYS = ["sex", "year"]


@pytest.mark.parametrize(
    ("sex", "year", "slip"),
    [
        ("female", 1970, None),
        ("male", 1970, ("5-19", 1.98)),
        ("female", 1980, ("40-59", 7.47)),
        ("male", 1980, ("5-19", 1.86)),
    ],
)
def test_life_tables_from_wide_rates(sex, year, slip):
    # She takes the rate of 60+ for 60-79, and three of her tables rest on a miscopied rate.
    rates = all_causes(CORRECTED).loc[(sex, year)].set_index("age")[["mx"]].rename({"60+": "60-79"})
    if slip:
        rates.loc[slip[0], "mx"] = slip[1] / 1000
    split = rates.demog.split_rates(sex=sex)
    e80 = dg.model_life_table("west", sex, level=split.loc[60, "group_level"]).loc[80, "ex"]
    table = split.demog.life_table(greville_slope=0.08, infant=None, closure=e80).demog.regroup(
        [0, 1, 5, 20, 40, 60, 80]
    )
    printed = published("yegros/greville_life_tables").query("sex == @sex and year == @year")
    near(table["qx"].iloc[:2], printed["qx"].iloc[:2], 1e-5)
    for name, tolerance in {"qx": 0.0007, "lx": 40, "ex": 0.031}.items():
        near(table[name], printed[name], tolerance)


def test_rescaling_and_integration():
    printed = published("yegros/baseline_life_tables")
    table = printed.demog.integrate_wide_groups(level="cd_level", by=KEYS)
    near(table["Lx"], printed["Lx"], 150)
    near(table["ex"], printed["ex"], 0.008)


def test_her_cause_deleted_tables():
    printed = (
        published("yegros/cause_deleted_life_tables")
        .set_index([*KEYS, "cause"])
        .sort_index(kind="stable")
    )
    for sex, a0 in [("female", 0.35), ("male", 0.33)]:
        rows = printed.loc[[sex]]
        table = rows[["age", "lx"]].demog.life_table(
            ax=[a0, 1.9, 7.5, 10, 10, 10, np.nan], closure="ortega"
        )
        table = table.assign(used=rows["cd_level"].to_numpy()).demog.integrate_wide_groups(
            level="used"
        )
        near(table["Lx"], rows["Lx"], 160)


def test_the_default_level_recovers_a_model_table():
    model = dg.model_life_table("west", "male", level=14.4, edition=1966)
    wide = model.demog.regroup([0, 1, 5, 20, 30, 55, 80])
    Lx, lx = wide.demog.integrate_wide_groups()["Lx"], model["lx"]
    near(Lx[5], 15 / 8 * (lx[5] + 3 * lx[10] + 3 * lx[15] + lx[20]), 1e-6)
    near(Lx[20], 5 / 3 * (lx[20] + 4 * lx[25] + lx[30]), 1e-6)
    near(Lx[30], model.loc[30:50, "Lx"].sum(), relative=0.002)
    near(
        model.demog.regroup([0, 1, 5, 20, 40, 60])[["mx"]].demog.split_rates(sex="male")["mx"],
        model["mx"],
        1e-12,
    )
