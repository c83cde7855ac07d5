"""Inputs whose true figures are known, and ways to vary the benchmarks' calls."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import pandas_demog as dg
from pandas_demog.testing.cases import CASES

LOW_MORTALITY = dg.model_life_table("west", "female", level=24, ages=[0, 1, *range(5, 101, 5)])
METHODS_ON_CHILDREN = ["sullivan", "brass", "bocaz", "trussell"]
METHODS_ON_BIRTHS = ["fertility_rates", "pf_ratio", "relational_gompertz", "mean_age_of_mothers"]
METHODS_ON_COUNTS = ["life_table", "crude_rates", "standardize", "tidy", "validate"]
DEFAULT_SURVEY = dg.testing.simulate_survey(3000, seed=1)
SHIFTING_METHODS = ("fertility_rates", "pf_ratio", "first_birth_pf_ratio", "relational_gompertz")


def west(sex="female", level=17, **options):
    return dg.model_life_table("west", sex, level=level, **options)


def stable(r=0.02, open_age=80, level=17, ages=None):
    """Women with West's mortality, whose births have always grown at `r`."""
    table = west(level=level, ages="single")
    people = 10 * table["Lx"] * np.exp(-r * (table.index + table["width"].clip(upper=10) / 2))
    counts = pd.DataFrame({"population": people, "deaths": people * table["mx"]})
    return counts.demog.regroup(ages or [0, 1, *range(5, open_age + 1, 5)]).reset_index()


@cache
def _census():
    return dg.testing.simulate_census()


def simulated(name):
    return _census()[name].copy()


def each(*names):
    return pytest.mark.parametrize("name", names)


def sample(name):
    """One population of a benchmark's input, with its ages as a column."""
    return CASES[name].populations(1).reset_index().drop(columns="place")


def call(name, frame, **changes):
    """A benchmark's call, with some of its options replaced."""
    return replace(CASES[name], options=CASES[name].options | changes)(frame)


def same(found, expected, relative=1e-9, without=()):
    """`found` has every column of `expected` but those `without`, and the same figures in them.

    It may have more, as other columns of the input come along.
    """
    expected = expected.drop(columns=list(without))
    lost = expected.columns.difference(found.columns).tolist()
    assert not lost, f"columns were lost: {lost}"
    names = expected.select_dtypes("number").columns
    assert len(names.difference(["width"]))
    assert_frame_equal(found[names], expected[names], rtol=relative, check_dtype=False)


def by_sex(**values):
    return pd.Series(values).rename_axis("sex")


def lived(exits, **options):
    people = pd.DataFrame({"birth_date": 1950, "entry_date": 1970, "exit_date": exits, "died": 1})
    return people.demog.person_years(**options)


def read_every_way(table):
    table.demog.summary()
    table.demog.eliminate_cause(0.2)
    table.demog.health_expectancy(0.1)
    table.demog.regroup([0, 1, 5, 20, 60]).demog.summary()


def over_three_years(frame):
    events = frame.columns.intersection(["deaths", "births", "first_births"])
    return frame.assign(**{name: 3 * frame[name] for name in events})
