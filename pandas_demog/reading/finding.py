"""Where a sheet's table lies: its ages, its rows of figures, its headings and its blocks."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pandas_demog.core.labels import read_label
from pandas_demog.core.types import Ints
from pandas_demog.core.vocabulary import words
from pandas_demog.reading.cells import Cells
from pandas_demog.reading.files import fail
from pandas_demog.reading.headings import YEAR, age_heading, is_sex, our_name

_TOP = 200  # rows searched for the headings
_HEADER_ROWS = 3
_BY_HAND = "Save each table on its own, or read the file with pandas."


@dataclass
class Shape:
    #: The rows with figures.
    rows: Ints
    #: The column of ages; or else each column's age, and the row that has them.
    age_column: int | None = None
    ages: dict[int, str] = field(default_factory=dict)
    age_row: int | None = None
    header: list[int] = field(default_factory=list)
    #: Keys named by rows that stand above blocks: a label for each of `rows`.
    blocks: dict[str, list[Any]] = field(default_factory=dict)


def find_table(cells: Cells, age_names: set[str], doubts: list[str]) -> Shape | None:
    """The table's shape, or None if the sheet has no ages. `age_names` are the user's own."""
    if not cells.code.size:
        return None
    groups = cells.age_group[cells.code]
    row, column = int(groups[:_TOP].sum(axis=1).argmax()), int(groups.sum(axis=0).argmax())
    across, down = (
        len(set(cells.code[row, groups[row]])),
        len(set(cells.code[groups[:, column], column])),
    )
    named = _named_column(cells, age_names)
    if across > down and across >= 2 + (named is not None):
        shape = _across(cells, row)
    elif named is not None:
        shape = _down(cells, *named, doubts)
    elif down >= 2:
        shape = _down(cells, -1, column, doubts)
    else:
        shape = next(
            (_across(cells, row) for row in range(min(len(groups), 20)) if _bare_ages(cells, row)),
            None,
        )
    if shape is not None:
        _read_surroundings(cells, shape)
    return shape


def _named_column(cells: Cells, age_names: set[str]) -> tuple[int, int] | None:
    """The first heading that says "age" and has ages under it."""
    top = cells.code[:_TOP]
    for row, column in np.argwhere(~(cells.number | cells.blank)[top])[:20_000].tolist():
        text = cells.at(row, column)
        if words(text) in age_names if age_names else our_name(text) in ("age", "duration"):
            below = cells.code[row + 1 : row + 12, column]
            forms = [read_label(label).form for label in cells.text[below[~cells.blank[below]]]]
            if any(form not in ("unreadable", "total", "unknown") for form in forms[:5]):
                return row, column
    return None


def _bare_ages(cells: Cells, row: int) -> bool:
    """Whether a row is a name and then lower bounds like 0, 1, 5, 10."""
    code = cells.code[row]
    ages = cells.point[code[cells.number[code]]]
    return (
        len(ages) > 3
        and not cells.number[code[0]]
        and ages[0] in (0, 10, 15)
        and bool(np.isin(np.diff(ages), (1, 4, 5, 10)).all())
    )


def _across(cells: Cells, age_row: int) -> Shape | None:
    labels = {
        column: age_heading(text)
        for column, text in enumerate(cells.text[cells.code[age_row]])
        if text
    }
    ages = {column: label for column, label in labels.items() if label}
    for column in range(min(ages, default=0), max(ages, default=0)):
        if column in labels and column not in ages and not is_sex(cells.at(age_row, column)):
            fail(
                f"cannot read the age label {cells.name(age_row, column)}. Write it like '15-19' or '80+'."
            )
    code = cells.code[:, list(ages)]
    repeats = (code == code[age_row]).all(axis=1) | (
        (cells.age_group & ~cells.withheld)[code].any(axis=1) & ~cells.number[code].any(axis=1)
    )
    rows = np.flatnonzero((cells.number | cells.mark)[code].any(axis=1) & ~repeats)
    rows = rows[rows > age_row]
    return Shape(rows, None, ages, age_row) if len(rows) else None


def _down(cells: Cells, heading_row: int, column: int, doubts: list[str]) -> Shape | None:
    code, which = np.unique(cells.code[:, column], return_inverse=True)
    form = np.array([read_label(text).form if text else "blank" for text in cells.text[code]])[
        which
    ]
    others = np.delete(cells.code, column, axis=1)
    figures = np.asarray((cells.number | cells.mark)[others].any(axis=1))
    numbers = np.asarray(cells.number[others].any(axis=1))
    readable = ~np.isin(form, ("unreadable", "blank")) & (np.arange(len(form)) > heading_row)
    found = np.flatnonzero(readable & figures)
    if not len(found):
        return None
    # A row with an age and no figures is a gap in the table, unless it is a word like "Total".
    data = readable & (figures | ~np.isin(form, ("total", "unknown")))
    first, last = found[0], found[-1]
    while first - 1 > heading_row and data[first - 1] and heading_row >= 0:
        first -= 1
    while last + 1 < len(form) and data[last + 1] and cells.age_group[cells.code[last + 1, column]]:
        last += 1

    def stray(row: int) -> bool:
        """Whether a row holds figures, other than years as a heading has."""
        return bool(numbers[row]) and not all(
            YEAR.fullmatch(text) for text in cells.text[others[row, cells.number[others[row]]]]
        )

    above = range(heading_row + 1 if heading_row >= 0 else max(first - 1, 0), first)
    for row in [*above, *(first + np.flatnonzero((numbers & ~data)[first:last]))]:
        if stray(row):
            if form[row] != "blank" and (
                row > first
                or cells.number[others[row]].sum() >= cells.number[others[found[0]]].sum()
                or heading_row >= 0
            ):
                fail(
                    f"cannot read the age label {cells.name(row, column)}. Write it like '15-19' or '80+'."
                )
            if form[row] == "blank":
                data[row], first = True, min(first, row)
    for row in range(last + 1, len(form)):
        if not stray(row):
            break
        if form[row] == "blank":
            data[row], last = True, row
        else:
            doubts.append(
                f"The row of {cells.name(row, column)} has figures but no age that can be "
                "read, and was left out."
            )
            break
    return Shape(first + np.flatnonzero(data[first : last + 1]), column)


def _read_surroundings(cells: Cells, shape: Shape) -> None:
    """Find the header rows, and the rows that name blocks."""
    body = cells.code[shape.rows]
    figures = np.asarray((cells.number | cells.mark)[body].any(axis=0))
    if shape.age_column is None:
        figures = np.isin(np.arange(len(figures)), list(shape.ages))
    else:
        figures[shape.age_column] = False
    empty = np.asarray(cells.blank[body].all(axis=0))

    def texts(row: int) -> dict[int, str]:
        return {
            column: cells.at(row, column)
            for column in np.flatnonzero(~cells.blank[cells.code[row]]).tolist()
        }

    def title(row: int) -> str | None:
        """What a row says, if it only names a block."""
        own = list(texts(row).items())
        unit = (
            len(own) == 2
            and is_sex(own[0][1])
            and not figures[own[0][0]]
            and not is_sex(own[1][1])
            and not our_name(own[1][1])
        )
        return own[0][1] if len(own) == 1 or unit else None

    def opens_a_block(row: int) -> bool:
        name = title(row)
        return name is not None and (
            not our_name(name) or (is_sex(name) and not figures[min(texts(row))])
        )

    row, opening = shape.rows[0] - 1, []
    while (
        row >= 0
        and row != shape.age_row
        and (not texts(row) or opens_a_block(row) or _is_rule(texts(row)))
    ):
        opening += [row] * bool(title(row) and not _is_rule(texts(row)))
        row -= 1
    row = row if shape.age_row is None else shape.age_row
    while row >= 0 and len(shape.header) < _HEADER_ROWS:
        own = texts(row)
        spanning = len(own) == 1 and figures[next(iter(own))] and next(iter(own)) > 0
        if shape.header and not (
            any(figures[column] for column in own)
            and (spanning or not title(row))
            and not _is_title(own, shape, cells)
        ):
            break
        shape.header.insert(0, row)
        row -= 1
    if not shape.header:
        fail("needs headings above the figures. Add a row like 'age,deaths,population'.")
    above = next((r for r in range(row, max(row - 2, -1), -1) if texts(r)), None)

    headings = {tuple(cells.code[row, figures]) for row in shape.header}
    inner = np.setdiff1d(np.arange(shape.rows[0], shape.rows[-1]), shape.rows).tolist()
    named: list[tuple[int, str]] = []
    for row in [*shape.header, *opening[::-1], *inner]:
        own = texts(row)
        if tuple(cells.code[row, figures]) in headings and (row in shape.header or not title(row)):
            named += [(row, text) for column, text in own.items() if empty[column] and is_sex(text)]
        elif title(row) and not _is_rule(own):
            named.append((row, str(title(row))))
        elif any(figures[column] for column in own) and not _is_rule(own):
            fail(
                "found other headings inside the table: "
                f"{cells.name(row, next(c for c in own if figures[c]))}. {_BY_HAND}"
            )
    _name_blocks(shape, named, None if above is None else title(above))


def _is_rule(texts: dict[int, str]) -> bool:
    return all(len(text) > 2 and not text.strip("-=_+: ") for text in texts.values())


def _is_title(texts: dict[int, str], shape: Shape, cells: Cells) -> bool:
    """Whether a row above the headings is prose that a separator happened to cut."""
    first, text = next(iter(texts.items()))
    return (
        first == 0
        and text != cells.at(shape.header[0], 0)
        and not our_name(text)
        and (0 not in shape.ages)
    )


def _name_blocks(shape: Shape, named: list[tuple[int, str]], above: str | None) -> None:
    by_sex = any(
        is_sex(text) and read_label(text).form == "unreadable"
        for text in [above or "", *(text for _, text in named)]
    )
    for key in ("sex", "group"):
        own = [(row, text) for row, text in named if (by_sex and is_sex(text)) == (key == "sex")]
        if above and (by_sex and is_sex(above)) == (key == "sex") and (own or key == "sex"):
            own.insert(0, (-1, above))
        if not own or (key == "group" and own[-1][0] < shape.rows[0]):
            continue
        if own[0][0] > shape.rows[0]:
            fail(
                f"found a block named {own[0][1][:60]!r} in row {own[0][0] + 1}, but no "
                "name above the first. Add one, or delete that row."
            )
        block = np.searchsorted([row for row, _ in own], shape.rows) - 1
        shape.blocks[key] = [own[i][1] for i in block]
