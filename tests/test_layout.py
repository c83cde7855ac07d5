"""The tests of ``pandas_demog/x/y.py`` are in ``tests/x/test_y.py``."""

import inspect
from pathlib import Path

import pandas_demog as dg
from pandas_demog.accessor import Plots

TESTS = Path(__file__).parent


def public_modules():
    """The modules that define a method of ``df.demog``, or an exported function or class."""
    methods = [*vars(dg.DemogAccessor).values(), *vars(Plots).values()]
    exported = [getattr(package, name) for package in (dg, dg.testing) for name in package.__all__]
    return {
        one.__module__
        for one in methods + exported
        if inspect.isfunction(one) or inspect.isclass(one)
    }


def file_for(module):
    _, *packages, name = module.split(".")
    return Path(*packages, f"test_{name}.py")


def test_each_public_module_has_its_file_of_tests():
    files = sorted(file_for(module) for module in public_modules())
    assert Path("life_tables/test_splicing.py") in files
    assert [str(file) for file in files if not (TESTS / file).is_file()] == []
