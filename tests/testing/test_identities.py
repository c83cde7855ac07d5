import pytest

import pandas_demog as dg
from pandas_demog.testing import assert_life_table
from tests.helpers import published
from tests.testing.inputs import MODEL


@pytest.mark.parametrize("column", ["mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex"])
def test_each_corruption_is_found(column):
    digits = {"mx": 5, "qx": 5, "ax": 2, "ex": 2, "lx": 0, "dx": 0, "Lx": 0, "Tx": 0}
    table = dg.model_life_table(sex=["female", "male"], level=15).round(digits)
    assert_life_table(table)
    table.loc[("male", 40), column] = round(table.loc[("male", 40), column] * 1.02, digits[column])
    with pytest.raises(AssertionError, match=f"{column}.*age (35|40) for sex='male'"):
        assert_life_table(table)


def test_the_slips_in_the_studies_are_found():
    assert_life_table(published("soto/life_table_brass_expected"))
    assert_life_table(published("baka/life_table_expected"))
    with pytest.raises(AssertionError) as caught:
        assert_life_table(published("soto/life_table_argentina_1960_expected"))
    assert caught.value.__cause__.problems[["column", "age"]].to_numpy().tolist() == [
        ["qx", 75],
        ["Lx", 4],
        ["ex", 75],
    ]
    table = published("yegros/cause_deleted_life_tables").query("sex == 'female' and year == 1970")
    with pytest.raises(AssertionError, match=r"Tx = Lx.*age 1 for cause='diarrhoeal'"):
        assert_life_table(table, by="cause")


@pytest.mark.parametrize("columns", ["qx lx ex", "lx Tx", "lx mx", "mx qx ax lx dx ex", "lx mx ax"])
def test_a_table_without_Lx_is_still_checked(columns):
    table = dg.model_life_table("west", "male", level=12)[columns.split()]
    printed = table.round({"mx": 5, "qx": 5, "ax": 2, "lx": 0, "dx": 0, "Tx": 0, "ex": 2})
    for sound in (table, printed, table.astype("float32"), printed.astype("float32")):
        assert_life_table(sound)
    for name in table.columns.intersection(["mx", "ax", "Tx", "ex"]):
        with pytest.raises(AssertionError):
            assert_life_table(printed.assign(**{name: 3 * printed[name]}))


def test_the_prefix_n_hides_no_column():
    with pytest.raises(AssertionError, match="qx"):
        assert_life_table(MODEL[["lx"]].assign(nqx=0.5))
