import numpy as np
import pytest

import pandas_demog as dg
from tests.helpers import changed, near, outside, quiet, refused, warns

REGIONS = ["west", "north", "south", "east"]


@pytest.mark.parametrize(
    ("edition", "sex", "lx", "e0"),
    [
        (1966, "female", [88169, 84939, 83492, 82556, 81848, 76990, 60234, 14424], 50),
        (1966, "male", [86058, 82912, 81534, 80632, 79961, 75456, 56636, 10007], 47.114),
        (1983, "female", [88121, 84865, 83405, 82462, 81749, 76871, 60083, 14346], 50),
        (1983, "male", [85983, 82816, 81428, 80520, 79844, 75321, 56467, 9944], 47.082),
    ],
)
def test_west_level_13(edition, sex, lx, e0):
    table = dg.model_life_table("west", sex, level=13, ages="detailed", edition=edition)
    near(table.loc[[1, 2, 3, 4, 5, 20, 50, 80], "lx"], lx, 0.51)
    near(table.loc[0, "ex"], e0, 5e-4)


@pytest.mark.parametrize("edition", [1966, 1983])
def test_a_level_is_defined_by_female_e0(edition):
    tables = dg.model_life_table(REGIONS, "female", level=range(1, 26), edition=edition)
    near(tables.demog.summary()["e0"], np.tile(17.5 + 2.5 * np.arange(1, 26), 4), 1e-3)


@pytest.mark.outside
def test_the_un_guide():
    keys = ["family", "sex", "level"]
    guide = outside("outside/model-life-tables/u5mr_coale_demeny_qx").set_index(keys).sort_index()
    for slip in outside("outside/model-life-tables/u5mr_coale_demeny_errata").itertuples():
        guide.loc[(slip.family, slip.sex, slip.level), slip.column] = slip.value_by_recipe
    sexes = ["female", "male", "both"]
    tables = dg.model_life_table(REGIONS, sexes, level=range(1, 26), ages="detailed")
    for age in (1, 2, 3, 5, 10, 15, 20):
        near(1 - tables["lx"].xs(age, level="age") / 1e5, guide[f"q{age}"], 1.05e-5)
    near(tables.demog.summary()["e0"], guide["e0"], 0.07)


def test_nothing_is_clamped():
    with refused("level= between 1 and 25, but found 26"):
        dg.model_life_table(level=26)
    children = dg.datasets.load("paraguay_1972_children")
    with quiet():
        estimates = changed(children, "20-24", children_surviving=106_200).demog.sullivan()
    with warns("outside the family's levels 1-25"):
        assert estimates.demog.model_level()["level"].isna().tolist() == [True, False, False]
    with refused("levels 1-25.*age 20"):
        estimates.demog.fit_model()
