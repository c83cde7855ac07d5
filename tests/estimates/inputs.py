"""Inputs that several files of tests share."""

import pandas as pd

import pandas_demog as dg

CHILDREN = dg.datasets.load("paraguay_1972_children")
MOTHERS = dg.datasets.load("paraguay_1972_orphanhood")
CHILD, ADULT = CHILDREN.demog.sullivan(), MOTHERS.demog.orphanhood(mean_age=28.4)


def estimates_from(lx):
    start, end = [0, 0, 0, 25, 25, 25, 15], [2, 3, 5, 45, 55, 65, 50]
    survival = lx[end].to_numpy() / lx[start].to_numpy()
    return pd.DataFrame(
        {"age": range(15, 50, 5), "from_age": start, "to_age": end, "survival": survival}
    )
