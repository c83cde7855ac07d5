"""`read_tabulation`: the steps from a file to a long frame, in order."""

import re
from collections.abc import Mapping, Sequence

import pandas as pd

from pandas_demog.core.errors import choose, refuse_unused, warn
from pandas_demog.core.vocabulary import words
from pandas_demog.reading import files, text
from pandas_demog.reading.cells import Cells
from pandas_demog.reading.files import File, Grid, fail
from pandas_demog.reading.finding import find_table
from pandas_demog.reading.headings import key_names, our_name
from pandas_demog.reading.labelling import is_measure, label_columns
from pandas_demog.reading.numbers import Numbers
from pandas_demog.reading.reshaping import long_frame
from pandas_demog.reading.surroundings import Surroundings


def read_tabulation(
    path: File,
    *,
    columns: Mapping[str, str] | None = None,
    sheet: str | int | None = None,
    value: str | None = None,
    across: str | None = None,
    zero: str | Sequence[str] = (),
    missing: str | Sequence[str] = (),
    decimal: str | None = None,
    separator: str | None = None,
    encoding: str | None = None,
) -> pd.DataFrame:
    r"""Read a table by age, as people publish it, into a long frame with our column names.

    It takes CSV, TSV, aligned text and (with the ``excel`` extra) xlsx, xls and ods; skips titles
    and footnotes; and stacks ages, sexes and years that run across or stand in blocks. Headings
    may be in English, Spanish, Portuguese or French.

    Parameters
    ----------
    path : str, path or open file
    columns : dict, optional
        Our name for each heading that is not recognised: ``{"Fallecimientos 2020": "deaths"}``.
    sheet : str or int, optional
        Needed if more than one sheet has a table by age.
    value : str, optional
        What the figures are, where only ages, sexes or years head them. By default "value".
    across : str, optional
        A key, such as "cause", whose labels are the headings that are not recognised.
    zero, missing : str or sequence of str, optional
        Marks that stand for zero, or for a missing value. ``""`` is an empty cell.
    decimal : {".", ","}, optional
        Needed only where nothing in the file tells ``172.243`` from 172243.
    separator, encoding : str, optional
        By default found from the file. The separator ``" "`` is for aligned text.

    Returns
    -------
    pandas.DataFrame
        One row for each age and population, with ages as written: totals and unknown ages are
        kept for `tidy` to check. Withheld values are missing, never zero, with a warning.
        Figures are not rescaled, whatever the title says.

    Notes
    -----
    Files over 100 MB, workbooks over 500 MB unpacked, and tables over 10 million cells are
    refused. What is ambiguous raises `TabulationError`, naming the cell and the option.

    Examples
    --------
    >>> from io import StringIO
    >>> lines = ["Defunciones", "Edad;Hombres;Mujeres", "Menores de 1 año;1.204;980", "1 y más;9.870;8.112"]
    >>> dg.read_tabulation(StringIO("\n".join(lines)), value="deaths")
                    age     sex  deaths
    0  Menores de 1 año    male    1204
    1  Menores de 1 año  female     980
    2           1 y más    male    9870
    3           1 y más  female    8112
    """
    choose("decimal", decimal, (None, ".", ","))
    if separator is not None and (len(separator) != 1 or separator in '"\r\n'):
        raise ValueError(f"separator= takes one character, not {separator!r}.")
    mapping = {" ".join(str(heading).split()): name for heading, name in (columns or {}).items()}
    zeros, gaps = ({marks} if isinstance(marks, str) else set(marks) for marks in (zero, missing))
    doubts: list[str] = []

    data = files.contents(path)
    if isinstance(data, bytes) and files.is_workbook(data):
        refuse_unused("on a workbook", separator=separator, encoding=encoding)
        sheets = files.sheets(data, sheet)
    else:
        refuse_unused("on a text file", sheet=sheet)
        rows, separator = text.split(
            data if isinstance(data, str) else text.decode(data, encoding, doubts), separator
        )
        sheets = iter([("", _with_keys_apart(text.with_row_names_headed(rows)))])

    age_names, tables = (
        {words(heading) for heading, name in mapping.items() if name in ("age", "duration")},
        {},
    )
    for name, rows in sheets:
        cells = Cells(rows, zeros | gaps)
        if shape := find_table(cells, age_names, doubts):
            tables[name] = cells, shape
        if len(tables) > 1:
            fail(
                f"found tables by age on more than one sheet, such as {list(tables)}. Choose one with sheet=."
            )
    if not tables:
        fail(
            "found no ages with figures beside them. If the ages are there, name their "
            "heading with columns={'your heading': 'age'}."
        )

    [(cells, shape)] = tables.values()
    Surroundings(cells, shape).read()
    headings = label_columns(cells, shape, mapping, across, value, doubts)
    measures = {column: str(one.name) for column, one in headings.items() if is_measure(one)}
    others = [
        column
        for column, one in headings.items()
        if column not in measures and our_name(str(one.name)) not in key_names()
    ]
    numbers = Numbers(cells, shape.rows, measures, others, decimal, separator, zeros, gaps, doubts)
    frame = long_frame(cells, shape, headings, numbers, mapping, value)
    if doubts:
        warn("\n".join(["read_tabulation() notes:", *doubts]))
    return frame


def _with_keys_apart(rows: Grid) -> Grid:
    r"""Eurostat joins its keys with commas, under a first heading like ``sex,age,geo\time``."""
    joined = re.fullmatch(r"(\w+(?:,\w+)+)\\\w+", rows[0][0][:500]) if rows and rows[0] else None
    if joined is None:
        return rows
    rows[0][0] = joined[1]
    return [[*row[0].split(","), *row[1:]] if row else row for row in rows]
