import pytest

import pandas_demog as dg
from pandas_demog.schemas.base import read_whole
from tests.helpers import base, stack

TWO = stack(a=base(), b=base())


@pytest.mark.parametrize(
    ("unique", "frame", "by", "keys"),
    [
        (["district", "age"], TWO, None, ["district"]),
        (["district", "sex", "age"], TWO, "district", ["district"]),
        (["district", "age"], TWO.assign(year=2020), "year", ["year", "district"]),
        (["district", "age"], TWO.set_index(["district", "age"]), None, ["district"]),
        (["district", "cause", "age"], stack("cause", x=TWO, y=TWO), None, ["district"]),
        (["code", "age"], stack("code", A00=base(), B00=base()), None, []),
        (["code", "age"], stack("code", a=base(), b=base().assign(population=9e3)), None, ["code"]),
        ([["serial"], ["district", "age"]], TWO.assign(serial=range(36)), None, ["district"]),
        ("serial", base().assign(serial=range(18)), None, []),
    ],
)
def test_the_keys_are_the_unique_columns_that_label_no_row(unique, frame, by, keys):
    config = type("Config", (), {"unique": unique})
    model = type("Delivery", (dg.schemas.Mortality,), {"Config": config, "__module__": __name__})
    data = read_whole(model, frame, "validate", by, "raise")
    assert data.keys.names == keys
    assert not data.check().failed.any()
