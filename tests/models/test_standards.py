import numpy as np

from pandas_demog.models.family import TOP
from pandas_demog.models.standards import _to_the_top, to_single_ages
from tests.helpers import near


def test_logits_are_straight_in_log_age_before_the_first():
    age = np.array([2, 5, 10, 20])
    found = to_single_ages(age, 0.3 * np.log(age[None]) - 1)
    near(found, 0.3 * np.log([range(1, 21)]) - 1, 1e-12)


def test_a_gompertz_standard_is_carried_on_exactly():
    hazard = 2e-4 * np.expm1(0.09 * np.arange(1, TOP + 1))
    logits = np.log(np.expm1(hazard))[None] / 2
    near(_to_the_top(logits[:, :70]), logits, 1e-8)
