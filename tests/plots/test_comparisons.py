import pandas as pd

import pandas_demog as dg
from tests.helpers import near


def test_estimates_beside_model_tables():
    estimates, table = (
        dg.datasets.load("paraguay_1972_areas").query("area == 'Total'"),
        dg.model_life_table(level=18),
    )
    ax = table.demog.plot.probabilities(from_age=25, ax=estimates.demog.plot.probabilities())
    near(ax.lines[0].get_xydata(), estimates[["to_age", "q"]])
    near(ax.lines[1].get_ydata(), 1 - table.loc[25:, "lx"] / table.loc[25, "lx"])
    near(table.demog.plot.probabilities().lines[0].get_ydata(), table["qx"])


def test_the_gompertz_points():
    fitted = dg.datasets.load("panama_1970_fertility").demog.relational_gompertz()
    lines = [line for line in fitted.demog.plot.gompertz().lines if line.get_gid() == "population"]
    near(lines[1].get_xydata(), fitted[["parities_x", "parities_y"]])


def test_birth_orders_beside_a_standard():
    births = pd.DataFrame(
        {"age": "15-44", "order": [1, 2, "3+"], "births": [30, 10, 60], "women": 1000}
    )
    ax = births.demog.plot.birth_order(pd.Series({1: 0.9, 2: 0.6}))
    near([line.get_ydata() for line in ax.lines], [[0.75, 0.25], [0.6, 0.4]], 1e-12)
