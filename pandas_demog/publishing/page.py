"""Tables as one HTML page that needs no other file."""

from html import escape

from pandas_demog.publishing.table import Column, Table

_STYLE = """
body { font: 10pt Arial, Helvetica, sans-serif; color: #000; background: #fff; margin: 2em }
section { margin-bottom: 2.5em; break-inside: avoid }
h2 { font-size: 11pt; margin: 0 0 .5em; break-after: avoid }
table { border-collapse: collapse; border-block: 1.5px solid; min-width: 28em }
th, td { padding: 2px 8px; text-align: left; vertical-align: top; white-space: pre-wrap }
thead { border-bottom: 1px solid }
thead th { vertical-align: bottom }
tbody th { font-weight: normal }
tbody .short, td.figure { white-space: pre }
tr { break-inside: avoid }
.figure { text-align: right; font-variant-numeric: tabular-nums }
.spanner { text-align: center; background: linear-gradient(#000, #000) bottom / 94% 1px no-repeat;
  print-color-adjust: exact }
.block { border-top: 1px solid #bbb }
table + p { margin-top: .7em; break-before: avoid }
p { font-size: 8.5pt; margin: .2em 0; max-width: 60em; white-space: pre-wrap }
@page { margin: 15mm }
@page wide { size: landscape }
@media print {
  body { margin: 0; font-size: 9pt }
  th, td { padding: 1px 5px }
  .wide { page: wide }
  .wide table { font-size: 7.5pt }
  .wide th, .wide td { padding: 1px 3px }
}
"""
#: The most columns that fit across an upright sheet of paper.
_UPRIGHT = 10
#: Labels up to this length, such as 15-19, are never broken over two lines.
_SHORT = 14


def page(tables: list[Table], language: str) -> bytes:
    lines = [
        "<!DOCTYPE html>",
        f'<html lang="{language}"><head><meta charset="utf-8">',
        f"<title>{escape(tables[0].title)}</title><style>{_STYLE}</style></head><body>",
        *(line for table in tables for line in _section(table, language)),
        "</body></html>\n",
    ]
    return "\n".join(lines).encode("utf-8")


def _section(table: Table, language: str) -> list[str]:
    starts = table.block_starts()
    columns = [_cells(column, language) for column in table.columns]
    rows = [
        ('<tr class="block">' if row in starts else "<tr>") + "".join(cells) + "</tr>"
        for row, cells in enumerate(zip(*columns, strict=True))
    ]
    return [
        '<section class="wide">' if len(columns) > _UPRIGHT else "<section>",
        f"<h2>{escape(table.title)}</h2>",
        f"<table><thead>{_head(table)}</thead><tbody>",
        *rows,
        "</tbody></table>",
        *(f"<p>{escape(note)}</p>" for note in table.notes),
        "</section>",
    ]


def _head(table: Table) -> str:
    depth = 2 if any(column.spanner for column in table.columns) else 1
    upper, lower = [], []
    for spanner, columns in table.spans():
        if spanner:
            upper.append(f'<th class="spanner" colspan="{len(columns)}">{escape(spanner)}</th>')
            lower += [_heading(column, 1) for column in columns]
        else:
            upper += [_heading(column, depth) for column in columns]
    return "".join(f"<tr>{''.join(row)}</tr>" for row in (upper, lower) if row)


def _heading(column: Column, rows: int) -> str:
    style = ' class="figure"' * column.holds_figures
    return f'<th scope="col" rowspan="{rows}"{style}>{escape(column.heading)}</th>'


def _cells(column: Column, language: str) -> list[str]:
    texts = [column.text(cell, language) for cell in column.cells]
    short = all(len(text) <= _SHORT for text in texts)
    style = ' class="figure"' if column.holds_figures else ' class="short"' * short
    tag, scope = ("th", ' scope="row"') if column.is_key else ("td", "")
    return [f"<{tag}{scope}{style}>{escape(text)}</{tag}>" for text in texts]
