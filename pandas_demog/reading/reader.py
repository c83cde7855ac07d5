"""`read_tabulation`: the steps from a file to a long frame, in order."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple

import pandas as pd

from pandas_demog.core.errors import TabulationError
from pandas_demog.core.faults import Fault
from pandas_demog.core.messages import warn_of_file
from pandas_demog.core.options import choose, refuse_unused
from pandas_demog.core.types import DemogFrame, Ints, chainable
from pandas_demog.reading import files, text, workbooks
from pandas_demog.reading.accounting import tell_of_lost_figures, tell_of_repeated_figures
from pandas_demog.reading.files import File, Sheet
from pandas_demog.reading.header_band import read_header_band
from pandas_demog.reading.headings import Heading, Names, key_names, our_name
from pandas_demog.reading.json_stat import is_json, json_stat_rows
from pandas_demog.reading.labelling import is_measure, label_panels
from pandas_demog.reading.layout import MEASURE, Layout, spaced
from pandas_demog.reading.numbers import Numbers, share_decimal
from pandas_demog.reading.panels import Panel, stacked
from pandas_demog.reading.pc_axis import is_pc_axis, pc_axis_rows
from pandas_demog.reading.reshaping import guessed_frame, without_empty_ages
from pandas_demog.reading.sections import Grid
from pandas_demog.reading.sheets import choose_sheet, note_unseen_errors, only_sheet, read_range
from pandas_demog.reading.showing import shown
from pandas_demog.reading.stated import read_stated
from pandas_demog.reading.stated_labels import Vocabulary


def read_tabulation(
    path: File,
    *,
    stub: Sequence[str | None] | None = None,
    heading: Sequence[str | None] | None = None,
    block: str | None = None,
    drop: str | Sequence[Any] = (),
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
    """Read a published table by age into a long frame with this library's column names.

    It takes CSV, TSV, aligned text, PC-Axis, JSON-stat and (with the ``excel`` extra) xlsx, xls and
    ods, also gzipped or alone in a zip. It skips titles and footnotes, and stacks ages, sexes and
    years that run across or are in separate panels. Headings may be in English, Spanish,
    Portuguese, French or German.

    Parameters
    ----------
    path : str, path or open file
    stub, heading : list, optional
        The role of each column of labels, from the left, and of each heading row, from the top. With
        them nothing is guessed. A role is a key's name; None, to ignore it; "measure", whose labels name
        the result's columns; or a pattern like ``"{sex}_{age}"``. A role listed twice joins its labels.
    block : str, optional
        The role of the titles above blocks of rows. In `heading`, "block" marks a title's row.
    drop : list, optional
        Labels whose rows or columns are left out of a stated layout. ``""`` is a missing label.
    columns : dict, optional
        Our name for each heading that is not recognised: ``{"Fallecimientos 2020": "deaths"}``.
        A whole number that heads no column is a position, from 0 at the first column read. In a
        stated layout, it renames the measures and keeps only those.
    labels : dict, optional
        Text to read in place of a cell's, for ages and sexes in other words: ``{"Miehet": "male"}``.
        A number is a code: of sex if it becomes "male", "female" or "both", and else of age.
    cells : str, optional
        The only range to read, headings included, like ``"A5:F40"``.
    sheet : str or int, optional
        Needed if more than one sheet has a table by age.
    value : str, optional
        The name of the figures, if their only headings are ages, sexes or years. By default
        "value".
    across : str, optional
        A key, such as "cause", whose labels are the headings that are not recognised.
    zero, missing : str or sequence of str, optional
        Marks that stand for zero, or for a missing value. ``""`` is an empty cell.
    decimal : {".", ","}, optional
        Needed only if the file does not show whether ``172.243`` has decimals or means 172243.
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
    Files over 100 MB, sheets over 500 MB unpacked, and tables over 10 million cells are refused. An
    ambiguous table raises `TabulationError`. The message names the cell and the option to pass. It
    also shows the top left corner of the table, and suggests a call that states the layout.

    Examples
    --------
    >>> from io import StringIO
    >>> lines = ["Defunciones", "Edad;Hombres;Mujeres", "Menores de 1 año;1.204;980", "1 y más;9.870;8.112"]
    >>> dg.read_tabulation(StringIO("\\n".join(lines)), value="deaths")
                    age     sex  deaths
    0  Menores de 1 año    male    1204
    1  Menores de 1 año  female     980
    2           1 y más    male    9870
    3           1 y más  female    8112

    >>> lines = ["Region,Age,2020,", ",,Male,Female", "North,0-14,5,-", ",15+,9,8"]
    >>> layout = {"stub": ["region", "age"], "heading": ["year", "sex"]}
    >>> dg.read_tabulation(StringIO("\\n".join(lines)), **layout, value="deaths", zero="-").iloc[1:3]
      region   age  year     sex  deaths
    1  North  0-14  2020  female       0
    2  North   15+  2020    male       9
    """
    choose("decimal", decimal, (None, ".", ","))
    if separator is not None and (len(separator) != 1 or separator in '"\r\n'):
        raise ValueError(f"separator= takes one character, not {separator!r}.")
    if value in key_names() or across in ("age", "duration"):
        raise ValueError("value= names figures, like 'deaths', and across= a key other than age.")
    zeros, gaps = ({marks} if isinstance(marks, str) else set(marks) for marks in (zero, missing))
    window = read_range(cells)
    notes: list[Fault] = []

    layout = Layout.of(stub, heading, block, drop)
    if layout:
        _check_beside(layout, columns, value, across)
    sheets, decimal, found_separator = _sheets(path, sheet, decimal, separator, encoding, notes)
    style = _Style(decimal, found_separator, zeros, gaps, notes)
    blamed: list[Sheet] = []
    try:
        if layout:
            blamed.append(only_sheet(sheets))
            frame = _stated(blamed[0], window, layout, columns, labels or {}, value, style)
        else:
            panels, names = choose_sheet(
                sheets, window, columns or {}, labels or {}, zeros, gaps, notes, blamed
            )
            frame = _guessed(panels, names, across, value, style)
    except TabulationError as error:
        if not blamed or (error.problems["problem_kind"] == "bad_file").any():
            raise
        given: dict[str, Any] = {
            "value": value,
            "labels": labels,
            "decimal": decimal,
            "encoding": encoding,
        }
        given |= {"zero": sorted(zeros), "missing": sorted(gaps), "separator": separator}
        raise shown(error, blamed[0], window, None if layout else given) from None
    warn_of_file("read_tabulation", notes)
    return chainable(frame)


class _Style(NamedTuple):
    """How a file writes its numbers, and the notes on what was assumed."""

    decimal: str | None
    separator: str | None
    zeros: set[str]
    gaps: set[str]
    notes: list[Fault]


def _check_beside(
    layout: Layout, columns: Mapping[Any, str] | None, value: str | None, across: str | None
) -> None:
    refuse_unused("beside stub= and heading=, where a role names the key", across=across)
    if MEASURE in layout.keys:
        refuse_unused("beside the role 'measure', whose labels name the figures", value=value)
    else:
        refuse_unused("in a layout without the role 'measure'", columns=columns)


def _sheets(
    path: File,
    sheet: str | int | None,
    decimal: Literal[".", ","] | None,
    separator: str | None,
    encoding: str | None,
    notes: list[Fault],
) -> tuple[Iterator[Sheet], Literal[".", ","] | None, str | None]:
    """The file's sheets, and the decimal mark and the separator as far as its format tells them."""
    data = files.contents(path)
    if isinstance(data, bytes) and workbooks.is_workbook(data):
        refuse_unused("on a workbook", separator=separator, encoding=encoding)
        return workbooks.sheets(data, sheet), decimal, None
    content = data if isinstance(data, str) else text.decode(data, encoding, notes)
    if is_json(content):
        return iter([Sheet("", json_stat_rows(content, sheet))]), ".", None
    refuse_unused("on a text file", sheet=sheet)
    if is_pc_axis(content):
        rows, decimal = pc_axis_rows(content), decimal or "."
    else:
        rows, separator = text.split(content, separator)
        rows = text.with_keys_apart(text.with_row_names_headed(rows))
    return iter([Sheet("", rows)]), decimal, separator


def _stated(
    sheet: Sheet,
    window: tuple[slice, slice],
    layout: Layout,
    columns: Mapping[Any, str] | None,
    labels: Mapping[Any, str],
    value: str | None,
    style: _Style,
) -> pd.DataFrame:
    marks = style.zeros | style.gaps
    grid = Grid(sheet, window, marks)
    note_unseen_errors(sheet, style.zeros, style.notes)
    words = Vocabulary(
        layout.drop,
        {spaced(label): str(ours) for label, ours in labels.items()},
        None if columns is None else {spaced(label): name for label, name in columns.items()},
    )

    def numbers_of(rows: Ints, names: dict[int, str]) -> Numbers:
        return Numbers(grid.cells, rows, names, [], *style)

    return read_stated(grid, layout, words, value or "value", marks, numbers_of, style.notes)


def _guessed(
    panels: list[Panel], names: Names, across: str | None, value: str | None, style: _Style
) -> pd.DataFrame:
    read_header_band(panels, headless=bool(names.positions))
    headings = label_panels(panels, names, across, value, style.notes)
    numbers = [_numbers(panel, own, style) for panel, own in zip(panels, headings, strict=True)]
    share_decimal(numbers)
    frames = []
    for panel, own, figures in zip(panels, headings, numbers, strict=True):
        frames.append(guessed_frame(panel.cells, panel.shape, own, figures, names.headings, value))
        tell_of_lost_figures(panel, own, style.notes)
        tell_of_repeated_figures(panel, own, frames[-1], style.notes)
    keys = [_keys(frame) for frame in frames]
    return without_empty_ages(stacked(frames, keys, panels), keys[0], style.notes)


def _numbers(panel: Panel, headings: dict[int, Heading], style: _Style) -> Numbers:
    measures = {column: str(one.name) for column, one in headings.items() if is_measure(one)}
    others = [
        column
        for column, one in headings.items()
        if column not in measures and our_name(str(one.name)) not in key_names()
    ]
    return Numbers(panel.cells, panel.shape.rows, measures, others, *style)


def _keys(frame: pd.DataFrame) -> list[str]:
    return [
        name
        for name, kind in frame.dtypes.items()
        if isinstance(name, str) and (name in key_names() or kind.kind not in "if")
    ]
