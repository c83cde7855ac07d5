import pandera.pandas as pa
import pytest
from pandas.testing import assert_frame_equal

import pandas_demog as dg
from tests.helpers import base, changed, refused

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


def test_a_missing_column_is_a_problem():
    assert "population" in base().drop(columns="population").demog.problems("mortality")["rule"][0]
