import numpy as np

from pandas_demog.numerics.arrays import interpolate
from tests.helpers import near
from tests.numerics.inputs import X, Y


def test_interpolation_reaches_both_end_knots_and_no_further():
    found = interpolate([0, 1, 3, 11, 12], X[0], Y)
    near(found, [[np.nan, 2, 4.75, 16, np.nan]], 1e-12)
