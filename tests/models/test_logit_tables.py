import numpy as np

import pandas_demog as dg
from tests.helpers import near


def test_a_logit_table_and_its_fit():
    table = dg.logit_life_table(-0.3, 1.1)
    near(table.loc[20, "lx"], 1e5 / (1 + np.exp(-0.6) * (1 / 0.7130 - 1) ** 1.1), 10)
    estimates = dg.combine(table.demog.survival_between(0, 5), table.demog.survival_between(25, 60))
    near(estimates.demog.fit_logit()["ex"], table["ex"], 1e-6)
