import pandas as pd

from tests.helpers import base, near, refused

TABLE = base().demog.life_table()


def test_health_expectancy():
    near(TABLE.demog.health_expectancy(0.25)["healthy_ex"], 0.75 * TABLE["ex"], 1e-12)
    with refused("percentages"):
        TABLE.demog.health_expectancy(pd.Series({"0-59": 3.0, "60+": 12.4}))
