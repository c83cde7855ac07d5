"""Cutting a stated table into its headings, its blocks' titles and its rows of figures."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pandas_demog.core.faults import Fault
from pandas_demog.core.labels import read_label
from pandas_demog.core.types import Bools, Ints
from pandas_demog.reading.cells import Cells
from pandas_demog.reading.files import Sheet, check_cells, fail
from pandas_demog.reading.headings import YEAR
from pandas_demog.reading.layout import BLOCK, Layout, fields


class Grid:
    """A range of a sheet, in which a merged cell's text covers all its cells."""

    def __init__(self, sheet: Sheet, window: tuple[slice, slice], marks: set[str]) -> None:
        down, across = window
        rows = [row[across] for row in sheet.rows[down]]
        width = max(map(len, rows), default=0)
        check_cells(len(rows) * width)
        #: A number for each merged cell, or -1; and where a cell only continues one.
        self.merge, self.covered = (
            np.full((len(rows), width), -1),
            np.zeros((len(rows), width), bool),
        )
        count = 0
        for number, ((top, left), (bottom, right)) in enumerate(sheet.merged):
            first = max(top - down.start, 0), max(left - across.start, 0)
            area = np.s_[
                first[0] : max(bottom + 1 - down.start, 0),
                first[1] : max(right + 1 - across.start, 0),
            ]
            height, length = self.merge[area].shape
            if height and length and left < len(sheet.rows[top]):
                check_cells(count := count + height * length)
                self.merge[area], self.covered[area], self.covered[first] = number, True, False
                for row in rows[area[0]]:
                    row += [""] * (width - len(row))
                    row[area[1]] = [sheet.rows[top][left]] * length
        self.cells = cells = Cells(rows, marks, {})
        cells.rows, cells.columns = cells.rows + down.start, cells.columns + across.start
        self.text: NDArray[Any] = cells.text[cells.code]
        #: Where something is written, and not only continued.
        self.filled: Bools = ~cells.blank[cells.code] & ~self.covered

    def written(self, rows: Any, columns: Any = slice(None)) -> NDArray[Any]:
        return np.where(self.filled[rows, columns], self.text[rows, columns], "")


class Section(NamedTuple):
    """Rows of figures under one reading of the heading."""

    #: The row of each role in `heading=`; -1 for one that a repeated heading lacks.
    heading: Ints
    rows: Ints
    #: For each of `rows`, the row of its block's title, or -1.
    titles: Ints


def sections(grid: Grid, layout: Layout, marks: set[str], notes: list[Fault]) -> list[Section]:
    depth, (height, width) = len(layout.heading), grid.filled.shape
    used = np.flatnonzero(grid.filled.any(axis=0))
    if height <= depth or not len(used) or used[-1] < len(layout.stub):
        fail(
            "unclear_layout",
            f"found no figures beyond the {len(layout.stub)} columns of stub= and the {depth} rows "
            "of heading=",
            "Check those, and cells=. If every row is one cell, give separator=.",
            grid.cells.name(0, 0) if height and width else None,
            needs=False,
        )
    headings = _headings(grid, layout)
    body = np.asarray(grid.filled.any(axis=1))
    body[headings[headings >= 0]] = False
    is_title = _titles(grid, layout, body, int(used[-1]), marks)
    stated = headings[:, [role == BLOCK for role in layout.heading]]
    is_title[stated[stated >= 0]] = grid.filled[stated[stated >= 0]].any(axis=1)
    title = np.maximum.accumulate(np.where(is_title, np.arange(height), -1))
    rows = np.flatnonzero(body & ~is_title)
    idle = np.setdiff1d(np.flatnonzero(is_title[: rows.max(initial=0)]), title[rows])
    if len(idle):
        cell = grid.cells.name(idle[0], int(grid.filled[idle[0]].argmax()))
        rule = f"The title {cell} heads no figures, and was not used"
        remedy = "Titles do not nest: if it is an outer one, read each by itself with cells=."
        notes.append(Fault("ambiguous_input", rule, remedy))
    parts = np.split(rows, np.searchsorted(rows, headings[1:].max(axis=1, initial=0)))
    return [
        Section(own, part, title[part])
        for own, part in zip(headings, parts, strict=True)
        if len(part)
    ]


def title_of(grid: Grid, row: int) -> str:
    return " ".join(grid.text[row, grid.filled[row]])


def _headings(grid: Grid, layout: Layout) -> Ints:
    """The rows of the first heading, and of each place where its corner recurs."""
    roles, stub = layout.heading, slice(len(layout.stub))
    first = np.arange(len(roles))
    written = grid.written(slice(None), stub)
    cornered = [
        row for row in range(len(roles)) if roles[row] != BLOCK and (written[row] != "").any()
    ]
    labelled = [row for row in range(len(roles)) if roles[row] not in (None, BLOCK)]
    if not cornered:
        return first[None]
    # A row that is ignored, above the corner, may be a caption that does not come again.
    top = min([*labelled, cornered[-1]])
    starts = np.arange(len(roles), len(written) - len(roles) + top + 1) - top
    for row in (row for row in first[top:] if roles[row] != BLOCK):
        starts = starts[(written[starts + row] == written[row]).all(axis=1)]
    starts = starts[~_hold_figures(grid, starts[:, None] + labelled, labelled, len(layout.stub))]
    headings = np.vstack([first, starts[:, None] + first])
    for row in first[:top]:
        again = (grid.written(headings[:, row]) == grid.written(row)).all(axis=1)
        headings[~again, row] = -1
    return headings


def _hold_figures(grid: Grid, rows: Ints, heading: list[int], stub: int) -> Bools:
    """A row of figures may have the corner's text as its label. Its numbers are no years or ages."""
    cells = grid.cells
    plain = cells.number & ~np.array([bool(YEAR.fullmatch(text)) for text in cells.text], bool)
    own, first = (plain[cells.code[one, stub:]] for one in (rows.astype(np.intp), heading))
    return np.asarray((own & ~first.any(axis=1, keepdims=True)).any(axis=(1, 2)))


def _titles(grid: Grid, layout: Layout, body: Bools, last: int, marks: set[str]) -> Bools:
    """With `block=`, the rows that have text, no figure and an empty last cell."""
    if layout.block is None:
        return np.zeros(len(body), bool)
    cells, right = grid.cells, np.s_[:, len(layout.stub) :]
    figure = cells.number | np.isin(cells.text, np.array([*marks], object))
    titles = body & ~(figure[cells.code] & grid.filled)[right].any(axis=1) & ~grid.filled[:, last]
    # What looks like a title may be a row of empty figures.
    for column in (at for at, role in enumerate(layout.stub) if role == "age"):
        for row in np.flatnonzero(titles & grid.filled[:, column]).tolist():
            titles[row] = read_label(grid.text[row, column]).form not in ("range", "exact", "bound")
    if "" in marks:
        for row in np.flatnonzero(titles).tolist():
            text = title_of(grid, row)
            titles[row] = text in layout.drop or fields(layout.block, text) is not None
    return np.asarray(titles)
