"""A program written against the last release keeps working: additions are the only changes."""

import base64
import json
import pickle

import pytest

import pandas_demog as dg
from tests.interface import RECORD, today

RELEASED = json.loads(RECORD.read_text("utf-8"))


@pytest.fixture(scope="module")
def now():
    return today()


def breaks(old, new):
    """Why a call that fitted the old parameters might not fit the new."""
    by_name = {one.lstrip("*").partition("=")[0]: one for one in new}
    for position, one in enumerate(old):
        name, has_default, _ = one.lstrip("*").partition("=")
        later = by_name.pop(name, None)
        if later is None or (has_default and later.lstrip("*") != one.lstrip("*")):
            yield f"{one} became {later}"
        elif one[0] != "*" and (later[0] == "*" or new.index(later) != position):
            yield f"{one} moved"
    yield from (f"{one} is new and required" for one in by_name.values() if "=" not in one)


@pytest.mark.parametrize(
    ("new", "broken"),
    [
        (["a", "b=1", "*c=2", "*d=3"], False),
        (["a=0", "b=1", "c=2"], False),
        (["a", "*c=2"], True),
        (["a", "b=2", "*c=2"], True),
        (["a", "*b=1", "*c=2"], True),
        (["a", "z=0", "b=1", "*c=2"], True),
        (["a", "b=1", "*c=2", "*d"], True),
    ],
)
def test_a_break_would_be_seen(new, broken):
    assert bool(list(breaks(["a", "b=1", "*c=2"], new))) == broken


def test_every_name_and_argument_remains(now):
    assert not RELEASED["members"].keys() - now["members"].keys()
    found = {n: list(breaks(old, now["members"][n])) for n, old in RELEASED["members"].items()}
    assert not {name: reasons for name, reasons in found.items() if reasons}


def test_every_result_keeps_its_index_and_columns(now):
    assert {name: now["indexes"][name] for name in RELEASED["indexes"]} == RELEASED["indexes"]
    for name, columns in RELEASED["columns"].items():
        assert [one for one in now["columns"][name] if one in columns] == columns, name


def test_seeded_draws_repeat(now):
    for name, sums in RELEASED["draws"].items():
        assert {one: now["draws"][name][one] for one in sums} == pytest.approx(sums, 1e-5), name


@pytest.mark.parametrize("name", RELEASED["pickles"])
def test_a_pickled_error_loads(name):
    loaded = pickle.loads(base64.b64decode(RELEASED["pickles"][name]))
    assert isinstance(loaded, getattr(dg, name))
    assert "'deaths' of 0 or more" in str(loaded)
    assert loaded.problems["value"] == [-1]
