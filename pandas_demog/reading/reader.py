"""`read_tabulation`: the steps from a file to a long frame, in order."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

import pandas as pd

from pandas_demog.core.faults import Fault
from pandas_demog.core.messages import warn_of_file
from pandas_demog.core.options import choose, refuse_unused
from pandas_demog.core.types import DemogFrame, chainable
from pandas_demog.reading import files, text, workbooks
from pandas_demog.reading.files import File
from pandas_demog.reading.header_band import read_header_band
from pandas_demog.reading.headings import Heading, key_names, our_name
from pandas_demog.reading.json_stat import is_json, json_stat_rows
from pandas_demog.reading.labelling import is_measure, label_panels
from pandas_demog.reading.numbers import Numbers, share_decimal
from pandas_demog.reading.panels import Panel, stacked
from pandas_demog.reading.pc_axis import is_pc_axis, pc_axis_rows
from pandas_demog.reading.reshaping import long_frame, without_empty_ages
from pandas_demog.reading.sheets import choose_sheet, read_range


def read_tabulation(
    path: File,
    *,
    columns: Mapping[Any, str] | None = None,
    labels: Mapping[Any, str] | None = None,
    cells: str | None = None,
    sheet: str | int | None = None,
    value: str | None = None,
    across: str | None = None,
    zero: str | Sequence[str] = (),
    missing: str | Sequence[str] = (),
    decimal: Literal[".", ","] | None = None,
    separator: str | None = None,
    encoding: str | None = None,
) -> DemogFrame:
    r"""Read a table by age, as people publish it, into a long frame with our column names.

    It takes CSV, TSV, aligned text, PC-Axis and (with the ``excel`` extra) xlsx, xls and ods, also
    gzipped or alone in a zip. It skips titles and footnotes, and stacks ages, sexes and years that run
    across or stand in panels. Headings may be in English, Spanish, Portuguese, French or German.

    Parameters
    ----------
    path : str, path or open file
    columns : dict, optional
        Our name for each heading that is not recognised: ``{"Fallecimientos 2020": "deaths"}``.
        A whole number that heads no column is a position, from 0 at the first column read.
    labels : dict, optional
        Text to read in place of a cell's, for ages and sexes in other words: ``{"Miehet": "male"}``.
        A number is a code: of sex if it becomes "male", "female" or "both", and else of age.
    cells : str, optional
        The only range to read, headings included, like ``"A5:F40"``.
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
    Files over 100 MB, sheets over 500 MB unpacked, and tables over 10 million cells are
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
    if value in key_names() or across in ("age", "duration"):
        raise ValueError("value= names figures, like 'deaths', and across= a key other than age.")
    zeros, gaps = ({marks} if isinstance(marks, str) else set(marks) for marks in (zero, missing))
    window = read_range(cells)
    notes: list[Fault] = []

    data = files.contents(path)
    if isinstance(data, bytes) and workbooks.is_workbook(data):
        refuse_unused("on a workbook", separator=separator, encoding=encoding)
        sheets = workbooks.sheets(data, sheet)
    else:
        content = data if isinstance(data, str) else text.decode(data, encoding, notes)
        refuse_unused("on a text file", sheet=None if is_json(content) else sheet)
        if is_json(content):
            rows, decimal = json_stat_rows(content, sheet), "."
        elif is_pc_axis(content):
            rows, decimal = pc_axis_rows(content), decimal or "."
        else:
            rows, separator = text.split(content, separator)
            rows = text.with_keys_apart(text.with_row_names_headed(rows))
        sheets = iter([("", False, rows, True)])

    panels, names = choose_sheet(sheets, window, columns or {}, labels or {}, zeros, gaps, notes)
    read_header_band(panels, headless=bool(names.positions))
    headings = label_panels(panels, names, across, value, notes)
    numbers = [
        _numbers(panel, own, decimal, separator, zeros, gaps, notes)
        for panel, own in zip(panels, headings, strict=True)
    ]
    share_decimal(numbers)
    frames = [
        long_frame(panel.cells, panel.shape, own, figures, names.headings, value)
        for panel, own, figures in zip(panels, headings, numbers, strict=True)
    ]
    keys = [_keys(frame) for frame in frames]
    frame = without_empty_ages(stacked(frames, keys, panels), keys[0], notes)
    warn_of_file("read_tabulation", notes)
    return chainable(frame)


def _numbers(
    panel: Panel,
    headings: dict[int, Heading],
    decimal: str | None,
    separator: str | None,
    zeros: set[str],
    gaps: set[str],
    notes: list[Fault],
) -> Numbers:
    measures = {column: str(one.name) for column, one in headings.items() if is_measure(one)}
    others = [
        column
        for column, one in headings.items()
        if column not in measures and our_name(str(one.name)) not in key_names()
    ]
    cells, rows = panel.cells, panel.shape.rows
    return Numbers(cells, rows, measures, others, decimal, separator, zeros, gaps, notes)


def _keys(frame: pd.DataFrame) -> list[str]:
    return [
        name
        for name, kind in frame.dtypes.items()
        if isinstance(name, str) and (name in key_names() or kind.kind not in "if")
    ]
