import pandas as pd
import pytest

import pandas_demog as dg
from tests.causes.inputs import CORRECTED, by_cause
from tests.helpers import near, warns
from tests.inputs import each

KEYS = ["sex", "year"]


def test_shares_feed_cause_elimination():
    w = CORRECTED.demog.cause_shares()
    near(w.drop(columns="width").sum(axis=1), 1, 1e-12)
    gains = dg.datasets.load("paraguay_life_tables").demog.eliminate_cause(w, by=KEYS)
    assert isinstance(gains.index, pd.MultiIndex)
    assert gains.loc[("male", 1980, "maternal", 0), "gain"] == 0
    assert gains.loc[("male", 1980, "circulatory", 0), "gain"] > 3


@pytest.mark.parametrize(
    "total",
    [
        "all",
        "All deaths",
        "Total de defunciones",
        "Toutes causes confondues",
        "A00-Y89",
        "001-E999",
    ],
)
def test_a_known_total_is_not_a_cause(total):
    near(by_cause(total).demog.cause_shares()["cancer"], [0.2, 0.3], 1e-12)


@each("cause_shares", "validate")
def test_an_unknown_total_is_pointed_out(name):
    with warns("one cause equals all the others together.*Yhteensä.*label it 'all'"):
        getattr(by_cause("Yhteensä").demog, name)()
