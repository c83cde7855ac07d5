"""Imports point one way, and optional packages load only on use."""

import ast
import re
import subprocess
import sys
from pathlib import Path

import pytest

import pandas_demog as dg

ROOT = Path(__file__).parents[1]
ROWS = re.findall(
    r"^\| (\d+) \| (.*?) \|", (ROOT / "docs/architecture.md").read_text("utf-8"), re.MULTILINE
)
LAYER = {name: int(layer) for layer, names in ROWS for name in re.findall(r"\w+", names)}


def imported(path):
    tree = ast.parse(path.read_text("utf-8"))
    tree.body = [one for one in tree.body if not ast.unparse(one).startswith("if TYPE_CHECKING")]
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            stem = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for parts in ((stem + alias.name).split(".") for alias in node.names):
                if parts[0] == "pandas_demog":
                    yield parts[1]


def test_imports_point_one_way():
    wrong = set()
    for path in ROOT.glob("pandas_demog/**/*.py"):
        own = path.relative_to(ROOT).parts[1].removesuffix(".py")
        if not own.startswith("__"):
            wrong |= {
                (own, other)
                for other in imported(path)
                if other != own and LAYER[other] >= LAYER[own]
            }
    assert not wrong


def test_optional_packages_load_on_use():
    script = (
        "import sys, pandas, pandera.pandas; before = set(sys.modules); import pandas_demog;"
        "print(*(set(sys.modules) - before))"
    )
    added = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()
    assert "pandas_demog" in added
    assert not {"matplotlib", "hypothesis", "dask", "scipy", "python_calamine"} & set(added)


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    with pytest.raises(ImportError, match="'plot' extra"):
        dg.model_life_table(level=15).demog.plot.survival()
