import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from tests.fertility.inputs import GROUPS, LATE
from tests.helpers import near, outside

FOLDER = "worked/manuals-child-fertility/"
load = dg.datasets.load


@pytest.mark.parametrize(("alpha", "beta"), [(-0.2, 0.9), (0.2, 1.2)])
def test_the_gompertz_model_returns_its_parameters(alpha, beta):
    standard = pd.read_csv(dg.__path__[0] + "/fertility/gompertz.csv", comment="#")

    def cumulated(age):
        return 6 * np.exp(
            -np.exp(-alpha - beta * np.interp(age, [*standard["age"], 50], [*standard["zaba"], 15]))
        )

    age = np.arange(15, 50, 5)
    asfr = np.diff(cumulated(age + 4.5), prepend=0) / 5
    parity = cumulated(age[:, None] + np.arange(0.05, 5, 0.1)).mean(axis=1)
    found = pd.DataFrame(
        {"age": age, "asfr": 0.7 * asfr, "parity": parity}
    ).demog.relational_gompertz(fit_ages=(15, 35))
    near(found.loc[20, ["alpha", "beta"]], [alpha, beta], 0.006)
    near(found["tfr"], 6, relative=0.007)


@pytest.mark.outside
def test_malawi_2008():
    found = (
        outside(FOLDER + "malawi_2008_fertility")
        .rename(columns={"mean_parity": "parity"})
        .demog.relational_gompertz(fit_ages=(15, 35))
    )
    near(found.loc[20, ["alpha", "beta", "tfr"]], [-0.05442, 0.96655, 6.0765], 1e-4)
    near(
        found["asfr"], outside(FOLDER + "malawi_2008_gompertz_rates_computed")["asfr_fitted"], 1e-4
    )
    points = outside(FOLDER + "malawi_2008_gompertz_points_computed")
    near(
        found.loc[15:35, ["rates_y", "parities_y"]].T.to_numpy().ravel(),
        points["z"] - points["e"],
        4e-4,
    )


def test_gompertz_without_parities_keeps_the_level_of_the_rates():
    rates = pd.DataFrame({"age": GROUPS[1:], "asfr": LATE[1:]})
    near(rates.demog.relational_gompertz()["tfr"], 5, relative=0.03)


def test_a_misnamed_births_column_does_not_change_the_method():
    with pytest.raises(dg.TabulationError, match="Births"):
        load("panama_1970_fertility").rename(
            columns={"births": "Births"}
        ).demog.relational_gompertz()
