"""Run every benchmark, or those named: ``python -m benchmarks life_tables``."""

import importlib
import sys

PARTS = [
    "life_tables",
    "imports",
    "awkward",
    "draws",
    "methods",
    "laws",
    "districts",
    "waiting",
    "surveys",
    "records",
    "reading",
    "deliveries",
    "causes",
    "trends",
    "tutorials",
    "accuracy",
]

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        print(f"\n== {part}", flush=True)
        importlib.import_module(f"benchmarks.{part}").run()
