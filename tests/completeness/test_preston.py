import pytest

import pandas_demog as dg
from tests.helpers import near

DECADES = dg.datasets.load("panama_1975_deaths").demog.regroup(range(0, 80, 10))


@pytest.mark.parametrize(("r", "K"), [(0.030, 1.43), (0.031, 1.37), (0.032, 1.32)])
def test_medica_preston(r, K):
    near(1 / DECADES.demog.preston_completeness(r=r, open_mean_age=75)["completeness"], K, 0.005)
