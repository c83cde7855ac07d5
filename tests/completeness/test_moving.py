from tests.completeness.inputs import CENSUSES
from tests.helpers import near, refused, warns


def test_a_census_moves_by_each_groups_growth():
    moved = CENSUSES.demog.population_at("2012-07-02", 2010, 2020)
    near(
        moved["population"],
        CENSUSES.eval("population_1 ** 0.75 * population_2 ** 0.25"),
        relative=1e-3,
    )
    near(moved["deaths"], CENSUSES["deaths"])
    with refused("swapped"):
        CENSUSES.demog.population_at(2015, 2020, 2010)
    with warns("extrapolated"):
        CENSUSES.demog.population_at(2035, 2010, 2020)
