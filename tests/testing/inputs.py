"""Inputs that several files of tests share."""

import pytest
from hypothesis import Phase, given, settings

import pandas_demog as dg

MODEL = dg.model_life_table(level=15, ages="single")


def failure(strategy):
    """What Hypothesis tells of a test that fails on the first table."""

    @settings(phases=[Phase.generate])
    @given(strategy)
    def fails(table):
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError) as caught:
        fails()
    return "\n".join(caught.value.__notes__)
