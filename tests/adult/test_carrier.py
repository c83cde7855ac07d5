import numpy as np
import pandas as pd

import pandas_demog as dg
from tests.helpers import near, published
from tests.inputs import call, sample


def test_soto_tabla_9():
    printed = published("soto/carrier_expected")[1:]
    deaths = dg.datasets.load("paraguay_1972_female_deaths")
    found = deaths.demog.carrier(r=0.027, open_mean_age=65, growth="annual", sex="female")
    near(found["adjusted_deaths"], printed["adjusted_deaths"], 1)
    near(found["survival"] * 1e4, printed["lx"], 1)
    rounded = found.drop(columns="q").assign(survival=printed["lx"].to_numpy() / 1e4)
    near(rounded.demog.model_level()["e0"], printed["e0"], 0.05)


def test_carrier_on_a_stable_population():
    table = dg.model_life_table("west", level=17, ages=range(101))
    deaths = pd.DataFrame({"deaths": table["dx"] * np.exp(-0.025 * (table.index + 0.5))})
    found = deaths.demog.regroup(range(0, 80, 5)).demog.carrier(r=0.025)
    near(found["survival"], table.loc[found.index, "lx"] / table.loc[5, "lx"], 0.002)


def test_carrier_needs_only_two_groups():
    deaths = pd.DataFrame({"age": ["70-74", "75+"], "deaths": [300, 700]})
    found = deaths.demog.carrier(r=0.02, open_mean_age=82.5, first_age=70)
    near(found["survival"], 700 / (700 + 300 * np.exp(-0.02 * 10)), 1e-12)


def test_carriers_estimates_take_the_date_of_the_deaths():
    near(call("carrier", sample("carrier"), date=1972.5)["date"], 1972.5)
