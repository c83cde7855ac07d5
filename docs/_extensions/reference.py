"""A page for every public name, written into ``reference/``; and links to them from code spans."""

import inspect
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

import pandas_demog as dg
import pandas_demog.dask
from pandas_demog.accessor import Plots
from pandas_demog.schemas.base import columns_of, rules_for
from pandas_demog.schemas.kinds import KINDS

#: By the package that holds the code.
_SUBJECTS = {
    "Life tables and models": ("life_tables", "models"),
    "Smoothing and graduation": ("smoothing",),
    "Child mortality": ("child",),
    "Adult mortality": ("adult",),
    "Estimates and fits": ("estimates",),
    "Trends": ("trends",),
    "Completeness": ("completeness",),
    "Causes and comparisons": ("causes",),
    "Fertility": ("fertility",),
    "Surveys and records": ("surveys", "records"),
    "Reading and validating": ("reading", "datasets", "quality", "deliveries"),
    "Confidence intervals": ("uncertainty",),
    "Plots": ("plots",),
    "Publishing": ("publishing",),
    "Schemas": ("schemas",),
    "Testing": ("testing",),
    "Dask": ("dask",),
    "Classes and the glossary": ("accessor", "core"),
}
_CODE = re.compile(r"(?:\w*\.demog\.|dg\.(?:testing\.)?)?([\w.]+)(\(.*\))?")
_ALSO_COLUMNS = {"person_years"}


class Entry(NamedTuple):
    #: As guides write it, and as a user calls it.
    name: str
    call: str
    path: str
    member: Any


def _members(owner: Any) -> Iterator[tuple[str, Any]]:
    for name in getattr(owner, "__all__", vars(owner)):
        if not name.startswith("_") and callable(member := getattr(owner, name)):
            yield name, member


@cache
def entries() -> dict[str, Entry]:
    owners = [
        (dg.DemogAccessor, "", "df.demog."),
        (Plots, "plot.", "df.demog.plot."),
        (pandas_demog.dask.DaskAccessor, "dask.", "ddf.demog."),
        (dg, "", "dg."),
        (dg.errors, "errors.", "dg.errors."),
        (dg.datasets, "datasets.", "dg.datasets."),
        (dg.schemas, "schemas.", "dg.schemas."),
        (dg.testing, "", "dg.testing."),
    ]
    found = {}
    for owner, short, call in owners:
        path = f"{owner.__module__}.{owner.__name__}" if inspect.isclass(owner) else owner.__name__
        path = path.replace(".accessor.DemogAccessor", ".DemogAccessor")
        for name, member in _members(owner):
            if owner is not dg.errors or not hasattr(dg, name):
                found[short + name] = Entry(short + name, call + name, f"{path}.{name}", member)
    return found


def _heading(text: str, line: str = "=") -> str:
    return f"{text}\n{line * len(text)}\n\n"


def _table(rows: list[tuple[str, ...]], header: bool = False) -> str:
    lines = "".join("   * - " + "\n     - ".join(row) + "\n" for row in rows)
    return f".. list-table::\n   :header-rows: {int(header)}\n\n{lines}\n"


def _schema(entry: Entry) -> str:
    model = entry.member
    kind = next(name for name, one in KINDS.items() if one is model)
    fields, limits = model.to_schema().columns, columns_of(model)
    rows = [(f"``{n}``", fields[n].description, f"A number {limits[n].bounds}") for n in limits]
    rules = [f"- {' '.join(rule.__doc__.split())}\n" for rule in rules_for(model, limits)]
    return (
        f".. py:class:: {entry.path}\n\n{inspect.cleandoc(model.__doc__)}\n\n"
        f'Check a frame with ``{entry.call}.validate(df)``, or ``df.demog.validate("{kind}")``. '
        f"It needs {'; or '.join(f'``{form}``' for form in model.forms())}.\n\n"
        + _table([("Column", "Holds", "Limits"), *rows], header=True)
        + ".. rubric:: Rules\n\n"
        + "".join(rules)
    )


def _source(entry: Entry) -> str:
    if entry.name.startswith("schemas."):
        body = _schema(entry)
    elif inspect.isclass(entry.member):
        members = "" if entry.member is dg.DemogAccessor else "   :members:\n"
        body = f".. autoclass:: {entry.path}\n{members}"
    else:
        body = f".. auto{'method' if '.demog.' in entry.call else 'function'}:: {entry.path}\n"
    return _heading(entry.name) + body


def _pages() -> dict[str, str]:
    pages = {entry.name: _source(entry) for entry in entries().values()}
    subject_of = {package: title for title, own in _SUBJECTS.items() for package in own}
    pages["index"] = _heading("Reference")
    for title in _SUBJECTS:
        own = [
            e for e in entries().values() if subject_of[e.member.__module__.split(".")[1]] == title
        ]
        rows = [(f":doc:`{e.name}`", inspect.getdoc(e.member).partition("\n")[0]) for e in own]
        tree = ".. toctree::\n   :hidden:\n\n" + "".join(f"   {e.name}\n" for e in own)
        pages["index"] += f"{_heading(title, '-')}{_table(rows)}{tree}\n"
    return pages


def _write_pages(app: Sphinx) -> None:
    folder = Path(app.srcdir, "reference")
    folder.mkdir(exist_ok=True)
    pages = {folder / f"{name}.rst": text for name, text in _pages().items()}
    for stale in set(folder.glob("*.rst")) - set(pages):
        stale.unlink()
    for path, text in pages.items():
        path.write_text(text, "utf-8")


def _point_to_frames(app: Sphinx, *details: Any) -> None:
    lines = details[-1]
    lines[:] = [
        line.replace(": see ``help(pandas_demog)``", ": see :doc:`/frames`") for line in lines
    ]


def _name_as_called(app: Sphinx, tree: nodes.document) -> None:
    entry = entries().get(app.env.docname.removeprefix("reference/"))
    prefix = tree.next_node(addnodes.desc_addname)
    if entry and prefix:
        prefix[:] = [nodes.Text(entry.call.rpartition(".")[0] + ".")]


def _link_names(app: Sphinx, tree: nodes.document, page: str) -> None:
    for code in list(tree.findall(nodes.literal)):
        if not (found := _CODE.fullmatch(code.astext())) or isinstance(
            code.parent, nodes.reference
        ):
            continue
        name, called = found.groups()
        name = next(
            (
                n
                for n in (name, f"dask.{name}", f"schemas.{name}", f"errors.{name}")
                if n in entries()
            ),
            None,
        )
        if name and page != f"reference/{name}" and (called or name not in _ALSO_COLUMNS):
            address = app.builder.get_relative_uri(page, f"reference/{name}")
            code.replace_self(
                nodes.reference("", "", code.deepcopy(), internal=True, refuri=address)
            )


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("builder-inited", _write_pages)
    app.connect("autodoc-process-docstring", _point_to_frames)
    app.connect("doctree-read", _name_as_called)
    app.connect("doctree-resolved", _link_names)
    return {"parallel_read_safe": True}
