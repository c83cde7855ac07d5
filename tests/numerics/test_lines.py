import numpy as np
import pytest

from pandas_demog.numerics.lines import LINES, fit_line
from tests.helpers import near
from tests.numerics.inputs import X, Y


def test_the_orthogonal_line_is_the_first_principal_axis():
    run, rise = np.linalg.eigh(np.cov(X, Y)).eigenvectors[:, -1]
    slope = rise / run
    near(np.ravel(fit_line("orthogonal", X, Y)), [Y.mean() - slope * X.mean(), slope], 1e-12)


@pytest.mark.parametrize("line", LINES)
def test_every_fit_finds_an_exact_line(line):
    x = np.array([[1.0, 2, 4, 7, 11]])
    near(np.ravel(fit_line(line, x, 3 + 2 * x)), [3, 2], 1e-12)
