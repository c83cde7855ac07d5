"""Inputs that several files of tests share."""

import numpy as np

X, Y = np.array([[1.0, 2, 4, 7, 11]]), np.array([[2.0, 2.5, 7, 8, 16]])
