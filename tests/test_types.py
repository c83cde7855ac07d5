"""Type checkers follow a chain to its end, and know the choices of each option."""

import inspect
import re
from importlib.metadata import version
from pathlib import Path
from typing import Literal, get_args, get_origin

import pandas as pd
import pytest

import pandas_demog as dg
from pandas_demog.testing.cases import CASES

PROGRAM = """
import pandas as pd
import pandas_demog as dg

children = dg.datasets.load("paraguay_1972_children")
children.demog.sullivan(family="west").query("trusted").demog.fit_model().demog.summary()
children.demog.sullivan().demog.fit_modle().demog.summary()
children.demog.sullivan().demog.fit_model(family="wset").demog.summary()
dg.read_tabulation("deaths.csv").demog.life_table(sex="femal")
dg.DemogAccessor(pd.DataFrame()).life_table().demog.sumary()
print(dg.__version__.split("."), dg.errors.FewEventsWarning)
"""


def test_mypy_finds_misspellings_in_the_middle_of_a_chain(monkeypatch, tmp_path):
    api = pytest.importorskip("mypy.api")
    monkeypatch.chdir(Path(__file__).parents[1])
    (program := tmp_path / "program.py").write_text(PROGRAM)
    report = api.run([str(program)])[0]
    assert re.findall(r":(\d+): error", report) == ["7", "8", "9", "10"], report


def test_at_run_time_a_frame_is_plain():
    assert type(dg.datasets.load("paraguay_1972_children")) is pd.DataFrame
    assert dg.__version__ == version("pandas-demog")


def literals():
    for case in {case.method: case for case in CASES.values()}.values():
        for name, one in inspect.signature(
            getattr(dg.DemogAccessor, case.method)
        ).parameters.items():
            for hint in (one.annotation, *get_args(one.annotation)):
                if get_origin(hint) is Literal and name not in ("unshift", "coefficients"):
                    yield pytest.param(case, name, get_args(hint), id=f"{case.method}-{name}")


@pytest.mark.parametrize(("case", "name", "typed"), list(literals()))
def test_the_typed_choices_are_those_that_a_call_takes(case, name, typed):
    frame = case.populations(1)
    options = case.options(frame) if callable(case.options) else case.options
    with pytest.raises(ValueError, match="is not known") as error:
        getattr(frame.demog, case.method)(**options | {name: "?"})
    offered = set(re.findall(r"'(\w+)'", str(error.value)))
    assert offered == set(typed) or (offered < set(typed) and "parent" in options)
