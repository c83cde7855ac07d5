"""The rules that hold for every method."""

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import pandas_demog as dg
from pandas_demog.testing.cases import CASES
from tests.helpers import refused, warns

every_method = pytest.mark.parametrize("case", CASES.values(), ids=list(CASES))


def rows_of(frame, place):
    return frame[frame.index.get_level_values("place") == f"district {place:06}"]


@every_method
def test_grouped_equals_one_at_a_time_in_any_order(case):
    frame = case.populations(4).sample(frac=1, random_state=1)
    before = frame.copy()
    together = case(frame)
    assert_frame_equal(frame, before)
    assert type(together) is pd.DataFrame
    assert together.index.is_monotonic_increasing
    assert_frame_equal(pd.concat([case(rows_of(frame, i)) for i in range(4)]), together, rtol=1e-9)


@every_method
def test_by_names_a_column_as_the_index_does(case):
    frame = case.populations(2)
    assert_frame_equal(case(frame.reset_index(), by="place"), case(frame))


@every_method
def test_a_bad_population_is_named_and_does_not_stop_the_others(case):
    frame = case.populations(3)
    expected = case(frame)
    column = next(
        name for name in ("Lx", "lx", "survival", case.varied.split()[0]) if name in frame
    )
    bad = frame.index.get_level_values("place") == "district 000001"
    frame[column] = np.where(bad, -np.inf, frame[column])
    with refused("district 000001"):
        case(frame)
    with warns("1 of 3 populations: place='district 000001'") as caught:
        found = case(frame, errors="coerce")
    assert len(caught) == 1
    for place in (0, 2):
        assert_frame_equal(
            rows_of(found, place), rows_of(expected, place), rtol=1e-9, check_dtype=False
        )
    results = rows_of(found, 1).select_dtypes(float)
    assert (
        results.drop(columns=["width", "from_age", "to_age", *frame], errors="ignore")
        .isna()
        .all(axis=None)
    )


#: Methods whose input or result does not fit these rules, and which their own files test instead.
APART = {
    *("validate", "problems", "bootstrap", "intervals", "plot", "tabulate", "person_years"),
    *("match_children", "birth_history_rates", "pregnancy_related_mortality"),
    *("from_ipums", "present", "fit_trend", "trend_points", "yearly_life_tables"),
}


def test_every_method_is_registered():
    methods = {name for name in vars(dg.DemogAccessor) if not name.startswith("_")}
    assert methods - {case.method for case in CASES.values()} == APART
