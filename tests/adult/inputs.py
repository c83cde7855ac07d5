"""Inputs that several files of tests share."""

import numpy as np
import pytest

import pandas_demog as dg
from tests.helpers import outside, published


def adult_mortality(estimates, family):
    """45q15 of each row, on the standard of the IUSSP's workbooks."""
    logits = (
        published("manuals/standard_logits")
        .query("family == @family")
        .groupby("age")["logit"]
        .mean()
    )
    rows = estimates.assign(trusted=True, row=range(len(estimates)))
    with pytest.warns(dg.DemographyWarning, match="not given at age 1"):
        tables = rows.demog.fit_logit(
            standard=1 / (1 + np.exp(2 * logits)), method="level", by="row"
        )
    return tables.demog.summary()["adult_mortality"]


def example(name):
    return outside(f"constants/successors/examples/{name}")
