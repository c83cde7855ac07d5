import pytest

import pandas_demog as dg


@pytest.mark.parametrize("far", [["L1048576"], ["XFD1", "A700"]])
def test_a_stray_cell_is_named(tmp_path, far):
    pytest.importorskip("python_calamine")
    book = pytest.importorskip("openpyxl").Workbook()
    book.active.append(["age", "deaths"])
    for cell in far:
        book.active[cell] = " "
    book.save(tmp_path / "far.xlsx")
    with pytest.raises(dg.TabulationError, match="delete it") as caught:
        dg.read_tabulation(tmp_path / "far.xlsx")
    assert all(cell in str(caught.value) for cell in far)
