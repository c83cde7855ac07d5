import subprocess
import sys


def test_importing_the_package_loads_no_extra():
    names = "{'hypothesis', 'matplotlib', 'scipy.optimize', 'python_calamine'}"
    code = f"import sys, pandas_demog; print({names} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
