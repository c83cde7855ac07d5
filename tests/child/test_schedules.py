import numpy as np
from scipy.integrate import quad

from pandas_demog.child.schedules import cumulated_fertility
from tests.helpers import near


def test_a_beta_exponential_schedule():
    def area(end):
        return quad(lambda u: u * (1 - u) ** 2 * np.exp(-1.5 * u), 0, end)[0]

    years, share = cumulated_fertility("beta_exponential", (1, 2, -1.5), 30)
    near(np.interp(12, years, share), area(0.4) / area(1), 1e-6)
