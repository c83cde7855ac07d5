import subprocess
import sys

import pytest


def test_importing_the_package_loads_no_extra():
    names = "{'hypothesis', 'matplotlib', 'scipy.optimize', 'python_calamine'}"
    code = f"import sys, pandas_demog; print({names} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize("state", ["enable", "disable"])
def test_the_import_leaves_the_garbage_collector_as_it_was(state):
    code = f"import gc; gc.{state}(); import pandas_demog; print(gc.isenabled())"
    printed = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert printed.strip() == str(state == "enable")
