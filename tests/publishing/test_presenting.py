import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg

U5 = "Under-five mortality (per 1,000)"


def bounded(**values):
    regions = pd.CategoricalIndex(["South", "North"], ["South", "North"])
    index = pd.MultiIndex.from_product([regions, list(values)], names=["region", "bound"])
    return pd.DataFrame({"under_five_mortality": [*values.values()] * 2}, index)


def test_ages_and_sexes_become_labels_in_their_order():
    frame = pd.DataFrame(
        {"sex": "female", "age": [0, 1, 5, 10], "width": [1, 4, 5, np.inf], "mx": 0.012344}
    ).set_index(["sex", "age"])
    before = frame.copy()
    shown = frame.demog.present(language="es").sort_index()
    assert shown.index.tolist() == [("Mujeres", age) for age in ("0", "1-4", "5-9", "10+")]
    assert shown.to_dict("list") == {"Tasa central de mortalidad (por mil)": [12.34] * 4}
    pd.testing.assert_frame_equal(frame, before)


def test_bounds_stand_beside_the_estimate():
    frame = bounded(lower=0.04, median=0.051, upper=0.06, estimate=0.05).assign(villages=7)
    shown = frame.demog.present()
    assert list(shown) == [U5, f"{U5}, lower bound", f"{U5}, upper bound", "villages"]
    assert shown.to_numpy().tolist() == [[50, 40, 60, 7]] * 2
    assert list(shown.index) == list(shown.index.categories) == ["South", "North"]
    assert frame.reset_index().demog.present().equals(shown)


def test_a_median_is_called_a_median():
    shown = bounded(lower=0.04, median=0.051, upper=0.06).demog.present()
    assert shown[f"{U5}, median"].tolist() == [51, 51]
    assert U5 not in shown


def test_bounds_in_columns_take_the_scale_of_their_own_column():
    figures = {"deaths": 9, "rate": 2e-3, "lower": 1e-3, "upper": 3e-3, "q": 0.2, "q_upper": 0.3}
    frame = pd.DataFrame([figures])
    assert frame.demog.present().iloc[0].tolist() == [9, 200, 100, 300, 200, 300]
    assert frame.demog.present("rate").iloc[0].tolist() == [200, 100, 300]


def test_bounds_of_no_column_warn():
    with pytest.warns(dg.errors.AmbiguousInputWarning, match="e0_lower"):
        pd.DataFrame([{"e0": 70.0, "lower": 69.0, "upper": 71.0}]).demog.present()


def test_columns_and_headings():
    frame = pd.DataFrame([{"e0": np.inf, "k": 1.23456, "mine": 0.123456}])
    assert list(frame.demog.present()) == ["Life expectancy at birth", "mine"]
    assert frame.demog.present("e0").isna().all(axis=None)
    shown = frame.demog.present(["mine", "k"], headings={"mine": "Mine"})
    assert shown.to_dict("list") == {"Mine": [0.123456], "k": [1.235]}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": ["e1"]}, "'e1' is not known"),
        ({"headings": {"e1": "A"}}, "'e1' is not known"),
        ({"headings": {"e0": "A", "e5": "A"}}, "same heading"),
        ({"language": "fr"}, "'en', 'es'"),
    ],
)
def test_wrong_options_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        pd.DataFrame([{"e0": 70.0, "e5": 67.0}]).demog.present(**options)


def test_rows_that_keys_do_not_tell_apart_are_refused():
    with pytest.raises(dg.TabulationError, match="one row for each bound"):
        bounded(lower=0.04, upper=0.06).droplevel("region").demog.present()


def test_widths_that_were_added_up_are_refused():
    index = pd.MultiIndex.from_product([["a", "b"], [15, 20, 25]], names=["region", "age"])
    counts = pd.DataFrame({"width": 5.0, "women": 10}, index)
    assert len(counts.demog.present()) == 6
    with pytest.raises(dg.TabulationError, match="'width' of 10 at age 15"):
        counts.groupby("age").sum().demog.present()


def test_a_figure_that_was_scaled_already_warns():
    with pytest.warns(dg.DemographyWarning, match="scaled already"):
        pd.DataFrame({"under_five_mortality": [140.6]}).demog.present()
