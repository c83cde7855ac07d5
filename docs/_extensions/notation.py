"""The directive ``glossary-table``: `dg.glossary()` as one table for each first letter."""

from itertools import groupby

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

import pandas_demog as dg

#: Each heading, and its share of the table's width.
_WIDTHS = {"Column": 24, "Meaning": 42, "Heading": 20, "Unit": 14}


def _name(column: str) -> nodes.Element:
    """Not a code span, which would link a column such as ``smam`` to a method of that name."""
    return nodes.inline(column, column, classes=["column-name"])


def _row(cells: list[nodes.Node]) -> nodes.row:
    return nodes.row("", *(nodes.entry("", nodes.paragraph("", "", cell)) for cell in cells))


def _table(rows: list[nodes.row]) -> nodes.table:
    group = nodes.tgroup(cols=len(_WIDTHS))
    group += [nodes.colspec(colwidth=width) for width in _WIDTHS.values()]
    group += nodes.thead("", _row([nodes.Text(heading) for heading in _WIDTHS]))
    group += nodes.tbody("", *rows)
    return nodes.table("", group, classes=["colwidths-given", "notation"])


class GlossaryTable(SphinxDirective):
    def run(self) -> list[nodes.Node]:
        links, tables = nodes.paragraph(), []
        for letter, entries in groupby(dg.glossary().itertuples(), lambda e: e.Index[0].upper()):
            anchor = f"columns-{letter.lower()}"
            links += [nodes.reference("", letter, refid=anchor), nodes.Text(" ")]
            rows = [
                _row([_name(e.Index), *map(nodes.Text, (e.meaning, e.heading, e.unit))])
                for e in entries
            ]
            tables += [nodes.rubric("", letter, ids=[anchor]), _table(rows)]
        return [links, *tables]


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_directive("glossary-table", GlossaryTable)
    return {"parallel_read_safe": True}
