import pytest

import pandas_demog as dg
from tests.helpers import base, changed, near, stack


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


def test_codes_of_districts_are_keys():
    areas = stack("code", a=base(), b=base().eval("population = 1.1 * population")).set_index(
        "code"
    )
    dg.schemas.Mortality.validate(areas.demog.validate())
    near(areas.demog.crude_rates()["death_rate"], [682 / 108800, 620 / 108800], 1e-12)
