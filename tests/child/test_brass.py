import numpy as np
import pandas as pd

from tests.helpers import near, refused, stack


def test_brass_reads_its_table():
    reports = pd.DataFrame(
        {"age": [20, 25, 30, 35], "parity": [0.5353, 1, 2, 3], "proportion_dead": 0.1}
    )
    near(reports.demog.brass()["k"], [0.982, 0.977, 0.988, 0.996], 1e-12)
    near(reports.demog.brass(mean_age=25.2)["k"], [0.982, 0.977, 0.988, 0.9735], 1e-12)
    with refused("24.7 to 31.7, but found 33 at age 35 for district='a'"):
        stack(a=reports).demog.brass(mean_age=33, by="district")


def test_the_ages_that_brass_gives_each_group_of_mothers():
    reports = pd.DataFrame(
        {
            "age": range(20, 65, 5),
            "parity": [1.3, 2.6, 3.8, 4.7, 5.2, 5.4, 5.4, 5.4, 5.4],
            "proportion_dead": np.linspace(0.1, 0.26, 9),
        }
    )
    near(reports.demog.brass()["to_age"], [2, 3, 5, 10, 15, 20, 25, 30, 35])
