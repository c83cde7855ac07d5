import pytest

import pandas_demog as dg
from tests.helpers import near, published, warns
from tests.inputs import simulated

CHILDREN = dg.datasets.load("paraguay_1972_children")


def test_soto_tabla_1():
    printed, estimates = published("soto/sullivan_expected"), CHILDREN.demog.sullivan()
    near(estimates[["proportion_dead", "k", "q"]], printed[["proportion_dead", "k", "qx"]], 1e-5)
    near(estimates.demog.model_level()["level"], printed["level"], 0.005)
    table = estimates.demog.fit_model(ages="detailed")
    near(table["level"], 18.35, 0.005)
    near(1 - table.loc[2, "lx"] / 1e5, 0.07453, 2e-5)


@pytest.mark.parametrize(
    ("family", "a", "b"), [("north", 1.315, -0.66), ("south", 1.348, -0.63), ("east", 1.258, -0.44)]
)
def test_the_family_carries_to_the_fit(family, a, b):
    estimates = CHILDREN.demog.sullivan(family=family)
    near(estimates.loc[20, "k"], a + b * 0.42316, 1e-5)
    assert set(estimates.demog.fit_model()["family"]) == {family}


def test_every_form_of_input_agrees():
    born, expected = CHILDREN["children_born"], CHILDREN.demog.sullivan()["q"]
    dead = born - CHILDREN["children_surviving"]
    counts = CHILDREN.drop(columns="children_surviving").assign(children_dead=dead)
    ratios = CHILDREN[["age"]].assign(parity=born / CHILDREN["women"], proportion_dead=dead / born)
    near(counts.demog.sullivan()["q"], expected, 1e-15)
    near(ratios.demog.sullivan()["q"], expected, 1e-15)


def test_an_odd_parity_ratio_is_named():
    counts = simulated("children")
    counts.loc[20, "women"] *= 4
    with warns("the parity ratio P2/P3 is outside the usual"):
        counts.demog.sullivan()
