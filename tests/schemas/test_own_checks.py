import numpy as np
import pandas as pd
import pandera.pandas as pa
import pytest
from pandera.typing import Index, Series

import pandas_demog as dg
from pandas_demog.schemas.base import read_whole
from pandas_demog.schemas.own_checks import add_own_faults
from tests.helpers import base, changed


class Delivery(dg.schemas.Mortality):
    province: Series[str] = pa.Field(isin=["north", "south"])
    deaths: Series[int] = pa.Field(ge=0, le=5000)

    class Config:
        unique = ["province", "age"]  # noqa: RUF012
        strict = True

    @pa.check("population", raise_warning=True)
    def not_round(cls, population):
        return population != 7777

    @pa.dataframe_check
    def unequal(cls, frame):
        return frame["deaths"] != frame["population"]


def two(south):
    """Index labels repeat."""
    return pd.concat([base().assign(province="north"), south.assign(province="south")])


def own(frame, model=Delivery):
    data = read_whole(model, frame, "problems", None, "coerce")
    report = data.check()
    before = set(report.problems()["rule"])
    add_own_faults(model, data, report)
    found = report.problems()
    return found[~found["rule"].isin(before)]


def cell(**values):
    return changed(base().astype({"deaths": object}), "5-9", **values)


@pytest.mark.parametrize(
    ("south", "column", "value", "rule"),
    [
        (cell(deaths=5001), "deaths", 5001, "less_than_or_equal_to(5000)"),
        (cell(deaths=5001).drop(index=9), "deaths", 5001, "less_than_or_equal_to(5000)"),
        (cell(deaths=2.5), "deaths", 2.5, "of the type 'int64'"),
        (cell(population=7777), "population", 7777, "fails the check 'not_round'"),
        (cell(deaths=900, population=900), None, None, "the table to pass the check 'unequal'"),
    ],
)
def test_a_failure_has_its_place(south, column, value, rule):
    [found] = own(two(south)).to_dict("records")
    assert (found["province"], found["age"]) == ("south", 5)
    assert (found["column"], found["value"]) == (column, value)
    assert rule in found["rule"]
    assert found["severity"] == ("warning" if column == "population" else "error")


@pytest.mark.parametrize("deaths", [3, -1, "some", np.nan])
def test_nothing_is_added_to_what_our_rules_tell(deaths):
    assert own(two(cell(deaths=deaths))).empty
    assert own(cell(deaths=deaths), dg.schemas.Mortality).empty


def test_text_in_one_population_hides_no_fault_of_another():
    frame = two(changed(cell(deaths=5001), "10-14", deaths="some"))
    assert own(frame)["value"].tolist() == [5001]


def test_faults_of_columns_are_those_of_every_population():
    assert own(two(base()).assign(note=1))["rule"].tolist() == ["no column 'note'"] * 2
    assert own(base())["problem_kind"].tolist() == ["missing_column"]
    assert set(own(base().assign(province="east"))["value"]) == {"east"}


def test_fields_and_checks_see_the_index():
    class Indexed(dg.schemas.Mortality):
        province: Index[str] = pa.Field(isin=["north"])

        @pa.dataframe_check
        def small(cls, frame):
            return frame.groupby(level="province")["deaths"].transform("max") < 5000

        @pa.dataframe_check
        def broken(cls, frame):
            return frame["absent"] > 0

    found = own(two(cell(deaths=5001)).set_index("province"), Indexed)
    assert found.groupby("province").size().to_dict() == {"north": 1, "south": 18 + 18 + 1}
