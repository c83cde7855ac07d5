"""Inputs that several files of tests share."""

import numpy as np

from tests.helpers import near, quiet


def by_population(call):
    """The figures and their standard errors, nationally and by residence."""
    found = {}
    for by in (None, "residence"):
        with quiet():
            point, draws = call(by=by), call(by=by, draws=2000, seed=1)
        error = draws.select_dtypes("number").groupby(list(point.index.names)).std()
        found |= (
            {key.lower(): (point.loc[key], error.loc[key]) for key in point.index.unique(by)}
            if by
            else {"national": (point, error)}
        )
    return found.items()


def agree(point, error, rows, column="value"):
    near(point, rows[column], relative=1e-6)
    if "se_linearised" in rows and not np.isnan(rows["se_linearised"]).all():
        near(error, rows["se_linearised"], relative=0.1)
