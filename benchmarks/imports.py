"""The time that importing the package, and a first result, add to that of its dependencies."""

import compileall
import statistics
import subprocess
import sys

import pandas_demog as dg
from benchmarks.timing import compare

# Both are timed in one process, as processes differ by more than the package costs.
SCRIPT = """
import time
start = time.perf_counter()
import pandas, pandera.pandas
theirs = time.perf_counter() - start
import pandas_demog as dg
dg.datasets.load("panama_1975_deaths").demog.life_table()
print(time.perf_counter() - start, theirs)
"""


def run() -> None:
    compileall.compile_dir(dg.__path__[0], quiet=1)  # as pip does on installing
    runs = [subprocess.check_output([sys.executable, "-c", SCRIPT]).split() for _ in range(15)]
    times = (statistics.median(map(float, taken)) for taken in zip(*runs, strict=True))
    compare("import and a first life table: import pandas, pandera.pandas", *times, within=1.3)
