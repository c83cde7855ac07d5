"""The name of each column of a table that was found, and the keys that run across it."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pandas_demog.core.types import Bools
from pandas_demog.core.vocabulary import read_sexes, words
from pandas_demog.reading.cells import Cells
from pandas_demog.reading.files import fail
from pandas_demog.reading.finding import Shape
from pandas_demog.reading.headings import (
    Heading,
    is_sex,
    key_names,
    measure_names,
    our_name,
    read_headings,
)
from pandas_demog.schemas.kinds import count_names


def label_columns(
    cells: Cells,
    shape: Shape,
    mapping: Mapping[str, str],
    across: str | None,
    value: str | None,
    doubts: list[str],
) -> dict[int, Heading]:
    """The heading of every column that is not empty, each with its final name."""
    body, top = cells.code[shape.rows], cells.text[cells.code[shape.header]]
    numeric = 2 * (cells.number | cells.mark)[body].sum(axis=0) >= (~cells.blank[body]).sum(axis=0)
    if shape.age_column is not None:
        numeric[shape.age_column] = False
    for level in reversed(range(len(top) - 1)):
        _unmerge(top[level], top[level + 1 :], numeric)
    if shape.ages:
        top[-1, list(shape.ages)] = ""
    empty = np.asarray(cells.blank[body].all(axis=0))
    kept = [
        c
        for c in range(len(empty))
        if not empty[c] or c in shape.ages or our_name(top[-1, c]) in measure_names()
    ]
    written = [list(dict.fromkeys(filter(None, top[:, column]))) for column in kept]
    found = read_headings(
        written, [shape.ages.get(column) for column in kept], numeric[kept].tolist(), mapping
    )
    headings = dict(zip(kept, found, strict=True))
    known = {words(text) for heading in found for text in (heading.text, *heading.written)}
    known |= (
        {words(text) for text in cells.text[np.unique(body[:, ~numeric])]} if mapping else set()
    )
    for name in mapping:
        if words(name) not in known:
            fail(
                f"found no heading {name!r} for columns=. The table has {[one.text for one in found][:40]}."
            )

    for column, heading in list(headings.items()):
        if column == shape.age_column:
            heading.name = "duration" if heading.name == "duration" else "age"
        elif not heading.written and not heading.keys:
            _name_by_content(cells, shape, column, headings, bool(numeric[column]))
        elif across and numeric[column] and heading.rest and column > (shape.age_column or 0):
            heading.keys[across], heading.rest = " ".join(heading.rest), []
    if across and not any(across in heading.keys for heading in found):
        fail(f"found no headings for across={across!r}. Leave it out.")
    _settle_names(headings, shape, value)
    if any("sex" in heading.keys for heading in found):
        doubts += [
            f"{heading.text!r} is not by sex, and was repeated for each sex. If it is their "
            "total, head it 'Total'."
            for heading in found
            if not heading.keys and heading.name in count_names() and heading.name != "women"
        ]
    return headings


def _unmerge(upper: NDArray[Any], lower: NDArray[Any], numeric: Bools) -> None:
    """Spread each upper heading over its columns.

    Where the lower headings repeat, each round has one, wherever it is centred. Otherwise it
    stands in the first of its columns.
    """
    below = {int(column): tuple(lower[:, column]) for column in np.flatnonzero(numeric)}
    repeated = next((one for one, count in Counter(below.values()).items() if count > 1), None)
    starts = [column for column, one in below.items() if one == repeated]
    if starts:
        length = sum(starts[0] <= column < starts[1] for column in below)
        rounds = [range(start, start + length) for start in starts]
        same = len({tuple(below.get(column) for column in one) for one in rounds}) == 1
        if same and all(np.count_nonzero(upper[one.start : one.stop] != "") == 1 for one in rounds):
            for one in rounds:
                upper[one.start : one.stop] = max(upper[one.start : one.stop])
    for column in range(1, len(upper)):
        if not upper[column] and lower[-1, column] and numeric[column - 1] and numeric[column]:
            upper[column] = upper[column - 1]


def _name_by_content(
    cells: Cells, shape: Shape, column: int, headings: dict[int, Heading], numeric: bool
) -> None:
    code = cells.code[shape.rows, column]
    labels = [text for text in cells.text[np.unique(code)] if text]
    if (
        numeric
        and column == 0
        and (cells.point[code] - np.arange(len(code)) == cells.point[code[0]]).all()
    ):
        del headings[column]  # row numbers, as R and pandas write them
    elif numeric and column > (shape.age_column or 0):
        cell = cells.name(shape.rows[(~cells.blank[code]).argmax()], column)
        fail(
            f"found {cell}, under no heading. Has the row too many separators, such as commas in a number?"
        )
    else:
        headings[column].name = (
            "sex"
            if all(map(is_sex, labels))
            else "indicator"
            if all(our_name(text) in measure_names() for text in labels)
            else "label"
        )


def _settle_names(headings: dict[int, Heading], shape: Shape, value: str | None) -> None:
    wide = [heading for heading in headings.values() if heading.keys]
    lone = [
        heading
        for heading in headings.values()
        if words(heading.text) == "total" and not heading.name
    ]
    if not wide and not any(heading.name in measure_names() for heading in headings.values()):
        for heading in lone:
            heading.name = "value"
    named = [heading for heading in wide if heading.name or heading.rest]
    if len(named) == 1 and not value and read_sexes([named[0].keys.get("sex")]) == ["both"]:
        for heading in wide:  # "Total population, Males, Females"
            heading.name = named[0].name
    for heading in wide:
        unnamed = not heading.rest or (value and len({tuple(one.rest) for one in wide}) == 1)
        heading.name = heading.name or ("value" if unnamed else " ".join(heading.rest))
    if value and not any(heading.name == "value" for heading in headings.values()):
        fail(f"has no unnamed figures for value={value!r}. To rename a column, use columns=.")

    taken = {*shape.blocks, *(key for heading in wide for key in heading.keys)}
    first = [] if shape.age_column is None else [headings[shape.age_column]]
    for heading in [
        *first,
        *(h for c, h in headings.items() if c != shape.age_column and not h.keys),
    ]:
        if heading.name in key_names() and heading.name in taken or heading.name in (None, "note"):
            heading.name = heading.text or "label"
        taken.add(str(heading.name))
    places = Counter((heading.name, *heading.keys.items()) for heading in headings.values())
    reserved = {
        *shape.blocks,
        *(key for heading in wide for key in heading.keys),
        *(heading.name for heading in wide),
    }
    for heading in headings.values():
        if places[heading.name, *heading.keys.items()] > 1 or (
            not heading.keys and heading.name in reserved
        ):
            same = [one.text for one in headings.values() if one.name == heading.name][:6]
            fail(
                f"found more than one column for {heading.name!r}: {same}. Name them with "
                "columns=, or give across= a name for what they differ by."
            )


def is_measure(heading: Heading) -> bool:
    return bool(heading.keys) or heading.name in measure_names()
