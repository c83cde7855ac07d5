import inspect

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import pandas_demog as dg
from tests.helpers import base, changed, near, refused, stack, warns


def test_keys_live_in_the_index():
    frame = stack(b=base(), a=base()).assign(year=2000).set_index("year")
    table = frame.demog.life_table(by="district")
    assert table.index.names == ["year", "district", "age"]
    assert table.index.is_monotonic_increasing
    assert table.demog.summary().index.tolist() == [(2000, "a"), (2000, "b")]


@pytest.mark.parametrize("dtype", [object, "string", "category", "string[pyarrow]"])
def test_a_missing_key_is_a_population(dtype):
    frame = stack(a=base(), b=changed(base(), "0", deaths=400))
    frame["district"] = frame["district"].where(frame["district"] == "a").astype(dtype)
    summary = frame.demog.life_table(by="district").demog.summary()
    assert summary.index.isna().tolist() == [False, True]
    assert summary["e0"].iloc[0] > summary["e0"].iloc[1] + 5


def test_parameters_by_number_column_or_series():
    frame = stack(a=base().assign(e=6), b=base().assign(e=8))
    for closure in ("e", pd.Series({"b": 8, "a": 6}).rename_axis("district")):
        table = frame.demog.life_table(by="district", closure=closure)
        near(table["ex"].xs(80, level="age"), [6, 8], 1e-12)
    with refused("closure= for every population.*district='b'"):
        frame.demog.life_table(by="district", closure=pd.Series({"a": 6}))
    with refused("one 'deaths' in each population"):
        frame.demog.life_table(by="district", closure="deaths")


def test_sex_is_held_once_and_may_not_be_contradicted():
    frame = stack("sex", F=base(), M=base())
    table = frame.demog.life_table(by="sex")
    assert "sex" not in table.columns
    near(table.loc["male", "ax"], base().demog.life_table(sex="male")["ax"])
    with refused("agree with sex='male'"):
        frame.demog.life_table(by="sex", sex="male")


def test_an_error_lists_every_place():
    frame = stack(a=base(), b=changed(base(), "5-9", deaths=-1), c=changed(base(), "0", deaths=-2))
    with refused("-1 at age 5 for district='b' .2 rows, in 2 of 3 populations") as caught:
        frame.demog.life_table(by="district")
    assert caught.value.problems["value"].tolist() == [-1, -2]


def test_coerce_leaves_the_others_untouched():
    frame = stack(a=base(), b=changed(base(), "5-9", deaths=-1), c=base().drop(3))
    with warns("2 of 3 populations: district='b'; district='c'") as caught:
        table = frame.demog.life_table(by="district", errors="coerce")
    assert len(caught) == 1
    assert caught[0].filename == __file__
    assert_frame_equal(table.loc["a"], base().demog.life_table())
    with warns("2 of 3"):
        e0 = table.demog.summary(errors="coerce")["e0"]
    assert np.isnan(e0).tolist() == [False, True, True]


def test_the_accessor_shows_signatures_and_docstrings():
    method = base().demog.sullivan
    assert list(inspect.signature(method).parameters)[:2] == ["family", "sex"]
    assert "derived" in method.__doc__
    assert "life_table" in dir(base().demog)


@pytest.mark.parametrize("name", dg.datasets.available().index)
def test_datasets_are_cited_and_fresh(name):
    assert "CELADE" in dg.datasets.available().loc[name, "citation"]
    first = dg.datasets.load(name)
    first.iloc[0, -1] = -1
    assert dg.datasets.load(name).iloc[0, -1] != -1
