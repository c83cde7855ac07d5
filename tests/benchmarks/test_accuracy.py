"""The errors that the manual states for each method still hold, on simulated censuses."""

import re
from pathlib import Path

import pytest

from benchmarks.accuracy import largest_errors

MANUAL = Path(__file__).parents[2] / "docs" / "choosing.md"
ROW = re.compile(r"^\| (.+?) \| `(\w+)`(.*?) \| ([\d.]+) \| ([\d.]+) \|$", re.MULTILINE)


@pytest.mark.parametrize(("column", "decline"), [(3, 0), (4, 0.01)])
def test_no_method_errs_more_than_the_manual_says(column, decline):
    stated = {
        (row[0], row[1] + row[2]): float(row[column])
        for row in ROW.findall(MANUAL.read_text("utf-8"))
    }
    found = largest_errors(decline).to_dict()
    assert found.keys() == stated.keys()
    assert not {name: error for name, error in found.items() if not error <= stated[name]}
