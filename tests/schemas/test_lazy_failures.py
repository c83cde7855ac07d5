import json
import warnings
from copy import deepcopy

import numpy as np
import pandas as pd
import pandera.pandas as pa
import pytest
from pandera.typing import DataFrame, Series

import pandas_demog as dg
from tests.helpers import base, changed, stack

# Pandera's own table of failure cases gives this on pandas 2.
pytestmark = pytest.mark.filterwarnings("ignore:The behavior of DataFrame concat:FutureWarning")


class Delivery(dg.schemas.Mortality):
    district: Series[str]
    deaths: Series[int] = pa.Field(ge=0)

    class Config:
        unique = ["district", "age"]  # noqa: RUF012


def failures(model, frame):
    with pytest.raises(pa.errors.SchemaErrors) as caught:
        model.validate(frame, lazy=True)
    return caught.value.failure_cases


def with_deaths(value):
    return changed(base().astype({"deaths": object}), "5-9", deaths=value)


@pytest.mark.parametrize("value", [-1, "some", np.nan, np.inf])
def test_a_bad_cell_is_named_once(value):
    two = stack(a=base(), b=with_deaths(value)).reset_index(drop=True)
    causes = stack("cause", a=base(), b=with_deaths(value)).reset_index(drop=True)
    for model, frame, label in [
        (dg.schemas.Mortality, with_deaths(value), 2),
        (dg.schemas.Mortality, two.set_index(["district", "age"]), "('b', '5-9')"),
        (dg.schemas.Mortality, two.set_index("district"), "b"),
        (dg.schemas.Mortality, causes, 20),
        (Delivery, two, 20),
    ]:
        assert failures(model, frame)[["index", "column"]].values.tolist() == [[label, "deaths"]]


def test_a_fraction_is_named_beside_other_faults():
    frame = changed(with_deaths(2.5), "10-14", deaths=-1).assign(district="a")
    assert sorted(failures(Delivery, frame)["index"]) == [2, 3]


@pytest.mark.parametrize("model", [dg.schemas.Mortality, Delivery])
def test_faults_of_rows_and_columns_are_named_once(model):
    frame = base().assign(district="a")
    twice = pd.concat([frame, frame.iloc[[4]]], ignore_index=True)
    assert sorted(failures(model, twice)["index"]) == [4, 18]
    assert failures(model, pd.concat([frame, frame.iloc[[4]]]))["index"].tolist() == [4, 4]
    assert len(failures(model, frame.drop(index=4))) == 1
    assert failures(model, frame.drop(columns="deaths"))["failure_case"].tolist() == ["deaths"]
    assert len(failures(model, frame.drop(columns=["deaths", "population"]))) == 2


def test_declared_keys_may_be_in_the_index():
    assert len(Delivery.validate(stack(a=base(), b=base()).set_index("age"))) == 36


def test_a_function_is_decorated():
    @pa.check_types(lazy=True)
    def doubled(frame: DataFrame[Delivery]) -> DataFrame[dg.schemas.Deaths]:
        return frame.set_index("district").eval("deaths = 2 * deaths")

    assert doubled(stack(a=base(), b=base()))["deaths"].sum() == 4 * base()["deaths"].sum()
    with pytest.raises(pa.errors.SchemaErrors) as caught:
        doubled(stack(a=with_deaths(-1)))
    assert len(caught.value.failure_cases) == 1


def test_validation_leaves_the_schema_as_it_was():
    before = deepcopy(Delivery.to_schema())
    for value in (2.5, -1, "some"):
        failures(Delivery, with_deaths(value).assign(district="a"))
    assert Delivery.to_schema() == before
    assert Delivery.to_schema() != dg.schemas.Mortality.to_schema()


@pytest.mark.parametrize("model", [dg.schemas.Mortality, Delivery])
def test_a_saved_schema_needs_the_columns_of_every_form(model):
    pytest.importorskip("pandera.io.pandas_io", exc_type=ImportError)
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        as_yaml, as_json = model.to_yaml(), model.to_json()
    assert told  # that the rules on whole tables are not saved
    assert "deaths" in json.loads(as_json)["columns"]
    for saved in (pa.DataFrameSchema.from_yaml(as_yaml), pa.DataFrameSchema.from_json(as_json)):
        assert len(saved.validate(base().assign(district="a"))) == 18
        with pytest.raises(pa.errors.SchemaError, match="deaths"):
            saved.validate(base().assign(district="a").drop(columns="deaths"))


def test_a_row_with_a_fraction_is_never_dropped_or_passed_over():
    class Dropping(Delivery):
        class Config:
            drop_invalid_rows = True

    for model, options in [(Dropping, {"lazy": True}), (Delivery, {"head": 1})]:
        with pytest.raises(pa.errors.SchemaError, match="whole numbers"):
            model.validate(with_deaths(2.5).assign(district="a"), **options)
