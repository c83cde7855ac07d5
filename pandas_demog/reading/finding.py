"""Where a sheet's table lies: its ages and its rows of figures."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NoReturn

import numpy as np

from pandas_demog.core.faults import Fault
from pandas_demog.core.labels import read_label
from pandas_demog.core.types import Bools, Ints
from pandas_demog.core.vocabulary import phrases, words
from pandas_demog.reading.cells import COLUMN_NUMBER, Cells
from pandas_demog.reading.files import fail
from pandas_demog.reading.headings import YEAR, Names, age_heading, is_sex, our_name

_AGES = ("age", "duration")
_OF_AGE = {"edad", "edades", "idade", "idades", "alter", "years", "anos", "ans", "jahre"}
TOP = 200  # rows searched for the headings


@dataclass
class Shape:
    #: The rows with figures.
    rows: Ints
    #: The column of ages; or else each column's age, and the row that has them.
    age_column: int | None = None
    ages: dict[int, str] = field(default_factory=dict)
    age_row: int | None = None
    #: Those of `rows` that have a block's name in place of an age, and its total.
    totals: list[int] = field(default_factory=list)
    #: The row that heads the column of ages, if one does.
    heading_row: int = -1
    header: list[int] = field(default_factory=list)
    #: Keys named by rows that stand above blocks: a label for each of `rows`.
    blocks: dict[str, Any] = field(default_factory=dict)


def find_table(cells: Cells, names: Names, notes: list[Fault]) -> Shape | None:
    """The table's shape, or None if the sheet has no ages."""
    if not cells.code.size:
        return None
    for column, name in names.positions.items():
        if name in _AGES:
            return _down(cells, -1, column, notes)
    groups = cells.age_group[cells.code]
    row, column = int(groups[:TOP].sum(axis=1).argmax()), int(groups.sum(axis=0).argmax())
    across, down = (
        len(set(cells.code[row, groups[row]])),
        len(set(cells.code[groups[:, column], column])),
    )
    named = named_column(cells, names)
    if across > down and across >= 2 + (named is not None):
        return _across(cells, row, notes)
    if named is not None:
        return _down(cells, *named, notes)
    if down >= 2:
        return _down(cells, -1, column, notes)
    bare = (row for row in range(min(len(groups), 20)) if _bare_ages(cells, row))
    return next((_across(cells, row, notes) for row in bare), None)


def age_headings(cells: Cells, names: Names) -> Iterator[tuple[int, int]]:
    """The cells near the top that say "age", in the user's word if one was given."""
    own = {words(heading) for heading, name in names.headings.items() if name in _AGES}
    top = cells.code[:TOP]
    for row, column in np.argwhere(~(cells.number | cells.blank)[top])[:20_000].tolist():
        text = cells.at(row, column)
        if words(text) in own if own else our_name(text) in _AGES:
            yield row, column


def has_ages(cells: Cells, row: int, column: int) -> bool:
    below = cells.code[row + 1 : row + 12, column]
    forms = [read_label(label).form for label in cells.text[below[~cells.blank[below]]]]
    return any(form not in ("unreadable", "total", "unknown") for form in forms[:5])


def named_column(cells: Cells, names: Names) -> tuple[int, int] | None:
    """The first heading that says "age" and has ages under it, or else ages after a stem."""
    places = []
    for place in age_headings(cells, names):
        if has_ages(cells, *place):
            return _with_whole_labels(cells, names, *place)
        places.append(place)
    return next((place for place in places[:20] if _drop_stem(cells, *place)), None)


def _with_whole_labels(cells: Cells, names: Names, row: int, column: int) -> tuple[int, int]:
    """A label like "15-49" says where its group ends, and so outranks the column of its first age."""
    below = cells.code[row + 1 : row + 12]
    if {*_AGES} & {*names.headings.values()} or not cells.number[below[:, column]].all():
        return row, column
    for other, text in cells.texts(row).items():
        if our_name(text) == "age" and cells.age_group[below[:, other]].any():
            starts = [read_label(label).start for label in cells.text[below[:, other]]]
            if starts == cells.point[below[:, column]].tolist():
                return row, other
    return row, column


def _drop_stem(cells: Cells, row: int, column: int) -> bool:
    """Turn "Residents 15-64" into "15-64", if every age of the column starts alike."""
    below = cells.code[row + 1 :]
    code = np.unique(below[cells.number[below].any(axis=1), column])
    found = [re.fullmatch(r"(\D{3,80}[\s:_])\S*\d.{0,30}", text) for text in cells.text[code]]
    stems = Counter(one[1] for one in found if one)
    stem, count = stems.most_common(1)[0] if stems else ("", 0)
    # "At least 15" and "Males 0-4" say more than an age.
    meant = phrases(
        "months", "short_time", "under", "over", "to", "limit", "of_which", "male", "female"
    )
    if count < 2 or sum(n > 1 for n in stems.values()) > 1 or meant & {*words(stem).split()}:
        return False
    shorter = {i: cells.text[i].removeprefix(stem) for i in code if cells.text[i].startswith(stem)}
    if sum(read_label(text).form != "unreadable" for text in shorter.values()) < count:
        return False
    for i, text in shorter.items():
        cells.text[i], cells.age_group[i] = text, not text.isdigit()
    return True


def why_no_ages(cells: Cells, names: Names) -> tuple[Cells, int, int] | None:
    """The place of the first label under an age heading that cannot be read."""
    for row, column in age_headings(cells, names) if cells.code.size else ():
        code = cells.code[row + 1 :]
        for below in row + 1 + np.flatnonzero(cells.number[code].any(axis=1))[:20]:
            if read_label(cells.at(below, column)).form == "unreadable":
                return cells, below, column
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


def _across(cells: Cells, age_row: int, notes: list[Fault]) -> Shape | None:
    labels = {column: age_heading(text) for column, text in cells.texts(age_row).items()}
    ages = {column: label for column, label in labels.items() if label}
    first, last = min(ages, default=0), max(ages, default=0)
    for column in sorted(labels.keys() - ages.keys()):
        text = cells.at(age_row, column)
        if first < column < last and not is_sex(text):
            refuse_age_label(cells, age_row, column)
        if column in (first - 1, last + 1) and re.search(r"(?<!\d)\d{1,3}(?!\d)", text):
            notes.append(
                Fault(
                    "ambiguous_input",
                    f"{cells.name(age_row, column)} stands beside the ages, but was not read as one",
                )
            )
    _warn_if_not_ages(cells, age_row, list(ages), notes)
    code = cells.code[:, list(ages)]
    repeats = (code == code[age_row]).all(axis=1) | (
        (cells.age_group & ~cells.withheld)[code].any(axis=1) & ~cells.number[code].any(axis=1)
    )
    for upper in code[max(age_row - 8, 0) : age_row]:  # a row of years may come again too
        repeats |= (code == upper).all(axis=1)
    rows = np.flatnonzero((cells.number | cells.mark)[code].any(axis=1) & ~repeats)
    rows = rows[rows > age_row]
    if not len(rows):
        return None
    # A name without figures opens a block only if the names under it come again.
    names = cells.code[rows, :first]
    if len(np.unique(names, axis=0)) == len(names):
        named = ~cells.blank[cells.code[:, :first][:, ~cells.blank[names].any(axis=0)]]
        bare = np.flatnonzero(cells.blank[code].all(axis=1) & named.all(axis=1) & named.any(axis=1))
        bare = bare[(bare > age_row) & (bare < rows[-1])]
        gaps = [row for row in bare if not any(map(is_sex, cells.texts(row).values()))]
        rows = np.union1d(rows, np.array(gaps, np.intp))
    return Shape(rows, None, ages, age_row)


def _warn_if_not_ages(cells: Cells, row: int, columns: list[int], notes: list[Fault]) -> None:
    """Numbers of children, and birth orders, also run 0, 1, 2 across a table."""
    labels = [read_label(cells.at(row, column)) for column in columns]
    counted = [label for label in labels if label.form not in ("total", "unknown")]
    if not counted or any(label.form == "range" or label.start > 20 for label in counted):
        return
    if cells.at(row, columns[0]).startswith("["):  # an interval, such as "[0, 1)"
        return
    said = {
        word
        for text in cells.text[np.unique(cells.code[: row + 1])]
        for word in words(text).split()
    }
    if not said & _OF_AGE and not any(word.startswith("age") for word in said):
        rule = f"The numbers from {cells.name(row, columns[0])} were taken for ages"
        remedy = "If they are not, state the layout with stub= and heading=."
        notes.append(Fault("ambiguous_input", rule, remedy))


def refuse_age_label(cells: Cells, row: int, column: int) -> NoReturn:
    remedy = (
        f"Translate it like '15-19', '80+' or 'Total' with labels={{{cells.at(row, column)[:120]!r}: ...}}, "
        "or leave it out with cells=."
    )
    fail("bad_ages", f"cannot read the age label {cells.name(row, column)}", remedy, needs=False)


def _down(cells: Cells, heading_row: int, column: int, notes: list[Fault]) -> Shape | None:
    code, which = np.unique(cells.code[:, column], return_inverse=True)
    forms = [
        read_label(text).form if text and not COLUMN_NUMBER.fullmatch(text) else "blank"
        for text in cells.text[code]
    ]
    form = np.array(forms)[which]
    others = np.delete(cells.code, column, axis=1)
    figures = np.asarray((cells.number | cells.mark)[others].any(axis=1))
    numbers = np.asarray(cells.number[others].sum(axis=1))
    readable = ~np.isin(form, ("unreadable", "blank")) & (np.arange(len(form)) > heading_row)
    found = np.flatnonzero(readable & figures)
    # "1, 2, 3" above age 0 numbers the columns.
    if (
        len(found) > 1
        and is_rule(cells.texts(found[0]))
        and read_label(cells.at(found[1], column)).start == 0
    ):
        readable[found[0]], found = False, found[1:]
    if not len(found):
        return None
    # A row with an age and no figures is a gap in the table, unless it is a word like "Total".
    aged = readable & ~np.isin(form, ("total", "unknown"))
    data = aged | (readable & figures)
    totals = _opening_totals(
        cells, column, aged & figures, (numbers > 0) & (form != "blank") & ~aged, heading_row
    )
    data[totals] = True
    first, last = min([found[0], *totals[:1]]), found[-1]
    while first - 1 > heading_row >= 0 and data[first - 1]:
        first -= 1
    while last + 1 < len(form) and data[last + 1] and cells.age_group[cells.code[last + 1, column]]:
        last += 1

    def years(row: int) -> bool:
        return all(map(YEAR.fullmatch, cells.text[others[row, cells.number[others[row]]]]))

    # Under a merged age, a row has only the next label, such as a sex; and may have only dashes.
    for label in np.flatnonzero(~(cells.number | cells.mark | cells.blank)[others[found[0]]]):
        own = others[:, label]
        if label >= column and is_sex(cells.text[own[found[0]]]):
            sexes = np.isin(own, [one for one in np.unique(own) if is_sex(cells.text[one])])
            data[first : last + 3] |= (sexes & figures & (form == "blank"))[first : last + 3]
    while last + 1 < len(form) and data[last + 1] and form[last + 1] == "blank":
        last += 1

    above = range(heading_row + 1 if heading_row >= 0 else max(first - 1, 0), first)
    for row in [*above, *(first + np.flatnonzero(((numbers > 0) & ~data)[first:last]))]:
        if not numbers[row] or is_rule(cells.texts(row)):
            continue
        unnamed = form[row] == "blank" or our_name(cells.at(row, column))
        if years(row) and (unnamed or heading_row < 0 or row > first):
            continue  # a heading
        if form[row] == "blank":
            data[row], first = True, min(first, row)
        elif row > first or heading_row >= 0 or numbers[row] >= numbers[found[0]]:
            refuse_age_label(cells, row, column)
    for row in last + 1 + np.flatnonzero(numbers[last + 1 :]):
        if row == last + 1 and form[row] == "blank":
            data[row], last = True, row
        elif row == last + 1 or numbers[row] >= numbers[found[-1]]:
            notes.append(
                Fault(
                    "dropped_rows",
                    f"The row of {cells.name(row, column)} has figures but no age that can be read, "
                    "and was left out",
                    "If it is an age, translate it with labels=.",
                )
            )
            break
    return Shape(
        first + np.flatnonzero(data[first : last + 1]),
        column,
        totals=totals,
        heading_row=heading_row,
    )


def _opening_totals(
    cells: Cells, column: int, aged: Bools, named: Bools, heading_row: int
) -> list[int]:
    """Rows like "Males, 30" that both name a block and hold its total."""
    ages = cells.code[:, column]
    rows = np.flatnonzero(aged & (ages == ages[aged.argmax()])) - 1
    if len(rows) < 2 or rows[0] <= heading_row or not named[rows].all():
        return []
    return [int(row) for row in rows] if len(set(ages[rows])) > 1 else []


def is_rule(texts: dict[int, str]) -> bool:
    """Whether a row is empty, or a drawn line, or the numbers of the columns."""
    if all(len(text) > 2 and not text.strip("-=_+: ") for text in texts.values()):
        return True
    marks = [text.strip("()") for text in texts.values()]
    marks = marks[1:] if marks[0] == "A" else marks
    enough = len(texts) > 2 or all(map(COLUMN_NUMBER.fullmatch, texts.values()))
    return enough and marks == [str(n + 1) for n in range(len(marks))]


def heads_a_column(cells: Cells, text: str) -> bool:
    """Whether a number stands beside the heading of the ages."""
    named = named_column(cells, Names({}, {})) if cells.code.size else None
    return named is not None and text in cells.texts(named[0]).values()
