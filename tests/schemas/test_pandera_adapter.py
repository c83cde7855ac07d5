import numpy as np
import pandera.pandas as pa
import pytest
from pandas.testing import assert_frame_equal

import pandas_demog as dg
from tests.helpers import base, changed, refused, stack
from tests.inputs import simulated, west
from tests.schemas.inputs import REFUSED

CHILDREN = dg.datasets.load("paraguay_1972_children")
TABLE = base().demog.life_table().reset_index()
ESTIMATES = CHILDREN.demog.sullivan().reset_index()


@pytest.mark.parametrize(
    ("schema", "good", "bad", "message"),
    [
        ("Mortality", base(), changed(base(), "5-9", deaths=-1), "0 or more"),
        ("Mortality", base(), base().drop(4), "no gap"),
        ("Mortality", base(), base().iloc[[0, *range(18)]], "once"),
        ("Rates", TABLE[["age", "mx"]], changed(TABLE, 5, mx=-1)[["age", "mx"]], "0 or more"),
        ("LifeTable", TABLE, changed(TABLE, 20, lx=99_999), "never rises"),
        ("LifeTable", TABLE, changed(TABLE, 20, qx=1.2), "between 0 and 1"),
        ("Children", CHILDREN, changed(CHILDREN, "25-29", children_surviving=1e6), "no greater"),
        ("Estimates", ESTIMATES, changed(ESTIMATES, 25, to_age=0), "above 'from_age'"),
    ],
)
def test_pandera_and_the_accessor_agree(schema, good, bad, message):
    model = getattr(dg.schemas, schema)
    assert len(model.validate(good)) == len(good)
    assert_frame_equal(good.demog.validate(), good)
    assert good.demog.problems().empty
    with pytest.raises(pa.errors.SchemaError):
        model.validate(bad)
    with refused(message):
        bad.demog.validate()
    assert bad.demog.problems()["rule"].str.contains(message).any()


def test_pandera_gets_the_row_the_column_and_the_rule():
    with pytest.raises(pa.errors.SchemaErrors) as caught:
        dg.schemas.Mortality.validate(changed(base(), "5-9", deaths=-1), lazy=True)
    [case] = caught.value.failure_cases.query("check == 'a sound table'").to_dict("records")
    assert (case["index"], case["column"]) == (2, "deaths")
    assert "'deaths' of 0 or more" in case["failure_case"]


def test_dropping_invalid_rows_drops_whole_populations():
    class Dropping(dg.schemas.Mortality):
        class Config:
            drop_invalid_rows = True

    frame = stack(a=changed(base(), "1-4", deaths=-1), b=base()).set_index(["district", "age"])
    assert Dropping.validate(frame, lazy=True).index.unique("district").tolist() == ["b"]
    with refused("needs the columns"):
        Dropping.validate(frame.drop(columns="deaths"), lazy=True)


@pytest.mark.parametrize(
    ("model", "frame", "sound"),
    [
        ("Mortality", base(), True),
        ("Mortality", stack(a=base(), b=base()).set_index("district"), True),
        ("Deaths", stack("cause", a=base(), b=base()).drop(columns="population"), True),
        ("Children", simulated("children"), True),
        ("LifeTable", west(), True),
        ("Mortality", base().drop(3), False),
        ("Mortality", base().assign(sex="neither here"), False),
        ("Mortality", changed(base(), "5-9", deaths=np.nan), False),
        ("Rates", changed(west()[["mx"]].reset_index(), 5, mx=np.inf), False),
        ("LifeTable", changed(west()[["lx", "Lx"]].reset_index(), 5, Lx=np.nan), False),
        ("Children", simulated("children").eval("children_surviving = 2 * children_born"), False),
    ],
)
def test_a_schema_gives_the_verdict_of_validate(model, frame, sound):
    checks = {dg.TabulationError: frame.demog.validate}
    checks[REFUSED] = lambda: getattr(dg.schemas, model).validate(frame)
    for error, check in checks.items():
        if sound:
            check()
        else:
            with pytest.raises(error):
                check()


@pytest.mark.parametrize("rows", [{"sample": 5, "random_state": 1}, {"head": 2, "tail": 2}])
def test_some_rows_are_judged_within_their_table(rows):
    assert len(dg.schemas.Mortality.validate(base(), **rows)) == 18


def test_only_the_rows_asked_for_can_fail():
    twice = base().iloc[[*range(18), 17]].reset_index(drop=True)
    dg.schemas.Mortality.validate(changed(base(), "40-44", deaths=-1), head=2, tail=2)
    with pytest.raises(pa.errors.SchemaError, match="once"):
        dg.schemas.Mortality.validate(twice, tail=1)


def test_the_advice_on_keys_suits_a_schema():
    two = stack(a=base(), b=base()).reset_index(drop=True)
    with pytest.raises(pa.errors.SchemaError, match="set_index"):
        dg.schemas.Mortality.validate(two)
    assert len(dg.schemas.Mortality.validate(two.set_index(["district"]))) == 36
