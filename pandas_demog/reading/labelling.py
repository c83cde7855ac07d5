"""The name of each column of a table that was found, and the keys that run across it."""

from collections import Counter
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pandas_demog.core.faults import Fault
from pandas_demog.core.types import Bools
from pandas_demog.core.vocabulary import read_sexes, words
from pandas_demog.reading.cells import Cells
from pandas_demog.reading.files import fail
from pandas_demog.reading.finding import Shape
from pandas_demog.reading.guesses import withdraw_wrong_names
from pandas_demog.reading.headings import (
    Heading,
    Names,
    is_sex,
    key_names,
    measure_names,
    our_name,
    read_headings,
)
from pandas_demog.reading.panels import Panel
from pandas_demog.reading.roles import keys_by_role
from pandas_demog.schemas.kinds import count_names


def label_panels(
    panels: list[Panel], names: Names, across: str | None, value: str | None, notes: list[Fault]
) -> list[dict[int, Heading]]:
    known: set[str] = set()  # a heading in columns= may be in any of them
    sexes = _panel_sexes(panels)
    headings = [_label_columns(panel, names, across, sexes, known) for panel in panels]
    for name in names.headings:
        if words(name) not in known:
            texts = [one.text for one in headings[0].values()][:40]
            fail(
                "bad_argument",
                f"found no heading {name!r} for columns=",
                f"The table has {texts}.",
                needs=False,
            )
    for panel, own in zip(panels, headings, strict=True):
        _refuse_two_sexes(own)
        _withdraw_rivals(own, names)
        withdraw_wrong_names(panel.cells, panel.shape, own, notes)
        _settle_names(own, panel.shape, value)
        if any("sex" in heading.keys for heading in own.values()):
            notes += [
                Fault(
                    "ambiguous_input",
                    f"{heading.text!r} is not by sex, and was repeated for each sex",
                    "If it is the total of the sexes, give it the heading 'Total'.",
                )
                for heading in own.values()
                if not heading.keys and heading.name in count_names() and heading.name != "women"
            ]
    return headings


def _withdraw_rivals(headings: dict[int, Heading], names: Names) -> None:
    """Several headings may speak of women or of children. Only the one that the user named is it."""
    named = {words(text) for text in names.headings}
    places = Counter((one.name, *one.keys.items()) for one in headings.values())
    for column, one in headings.items():
        own = column in names.positions or named & {*map(words, (one.text, *one.written))}
        rival = places[one.name, *one.keys.items()] > 1 and not (one.keys or own)
        if rival and str(one.name).startswith(("women", "children_")):
            one.name = None


def _panel_sexes(panels: list[Panel]) -> list[str]:
    """The words for sexes in the headings, if every panel has one of its own."""
    tops = (panel.cells.text[panel.cells.code[panel.shape.header]] for panel in panels)
    found = [{text for text in top.flat if is_sex(text)} for top in tops]
    return [own.pop() for own in found] if all(len(own) == 1 for own in found) else []


def _refuse_two_sexes(headings: dict[int, Heading]) -> None:
    """A "Total" over "Females" passes for their sex if another word in that row is not known."""
    for heading in headings.values():
        stated = {*read_sexes(text for text in heading.rest if is_sex(text))} & {"female", "male"}
        if "sex" in heading.keys and stated - {*read_sexes([heading.keys["sex"]])}:
            others = [text for one in headings.values() for text in one.rest if not is_sex(text)]
            fail(
                "unclear_layout",
                f"cannot tell the sex of the column {heading.text!r}",
                f"Translate the headings beside it, such as {others[:3]}, with labels=, or leave them "
                "out with cells=.",
                needs=False,
            )


def _label_columns(
    panel: Panel, names: Names, across: str | None, panel_sexes: list[str], known: set[str]
) -> dict[int, Heading]:
    """The heading of every column that is not empty."""
    cells, shape = panel.cells, panel.shape
    body, top = cells.code[shape.rows], cells.text[cells.code[shape.header]]
    mapping, top = names.headings, top if len(top) else np.full((1, body.shape[1]), "", object)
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
    found = [
        Heading(own, keys={"age": shape.ages[c]} if c in shape.ages else {})
        for c, own in zip(kept, written, strict=True)
    ]
    figures = [
        c
        for c in kept
        if numeric[c] and (c in shape.ages if shape.ages else c > (shape.age_column or 0))
    ]
    corners = [next(filter(None, row[: min(figures, default=0)][::-1]), "") for row in top]
    keys, rests = keys_by_role(
        top[:, figures].tolist(), corners, set(map(words, mapping)), bool(across)
    )
    for place, own, rest in zip(np.searchsorted(kept, figures), keys, rests, strict=True):
        found[place].keys |= own
        written[place] = rest
    read_headings(written, found, numeric[kept].tolist(), mapping, panel_sexes)
    headings = dict(zip(kept, found, strict=True))
    known |= {words(text) for heading in found for text in (heading.text, *heading.written)}
    if mapping:
        known |= {words(text) for text in cells.text[np.unique(body[:, ~numeric])]}

    for column, name in names.positions.items():
        if column not in headings:
            fail(
                "bad_argument",
                f"found nothing at position {column} for columns=",
                f"The table has {kept[:40]}, counted from 0.",
                needs=False,
            )
        headings[column].name, headings[column].given = name, True
        if len(top) == 1 and not shape.ages and list(names.positions.values()).count(name) == 1:
            headings[column].keys = {}  # as when it is named by its heading
    _refuse_mothers_as_a_sex(headings)
    _fold_codes(cells, shape, headings)

    for column, heading in list(headings.items()):
        if column == shape.age_column:
            heading.name = "duration" if heading.name == "duration" else "age"
        elif not heading.written and not heading.keys and not heading.given:
            _name_by_content(cells, shape, column, headings, bool(numeric[column]))
        elif across and numeric[column] and heading.rest and column > (shape.age_column or 0):
            heading.keys[across], heading.rest = " ".join(heading.rest), []
    if across and not any(across in heading.keys for heading in found):
        if not any("year" in heading.keys for heading in found):
            fail(
                "bad_argument",
                f"found no headings for across={across!r}",
                "Leave it out.",
                needs=False,
            )
        for heading in found:  # the periods are all that is left for it to name
            heading.keys = {across if k == "year" else k: v for k, v in heading.keys.items()}
    return headings


def _refuse_mothers_as_a_sex(headings: dict[int, Heading]) -> None:
    """Beside "Children, female", "Married women" are the mothers, and their row must stay whole."""
    by_word = {words(one.keys["sex"]): one for one in headings.values() if "sex" in one.keys}
    females = [word for word in by_word if read_sexes([word]) == ["female"]]
    mothers = [by_word[word].text for word in females if our_name(word) == "women"]
    if mothers and len(mothers) < len(females):
        fail(
            "unclear_layout",
            f"cannot tell whether the heading {mothers[0]!r} names a sex, or counts women",
            "Name the columns that you need with columns=.",
            needs=False,
        )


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
            if not any(upper[rounds[-1].stop :]):
                return  # a column after the last round, such as a grand total, is in none
    for column in range(1, len(upper)):
        if not upper[column] and any(lower[:, column]) and numeric[column - 1] and numeric[column]:
            upper[column] = upper[column - 1]


def _fold_codes(cells: Cells, shape: Shape, headings: dict[int, Heading]) -> None:
    """Of two neighbours for one key that pair off, as in "SEX, Sex", the words take the name."""
    for (left, code), (right, label) in pairwise(list(headings.items())):
        if code.name == label.name and code.name in ("sex", "indicator") and not code.keys:
            pairs = np.unique(cells.code[shape.rows][:, [left, right]], axis=0)
            codes, labels = cells.text[pairs.T]
            if not len(set(codes)) == len(set(labels)) == len(pairs):
                continue
            if code.name == "indicator":
                longer = sum(map(len, codes)) > sum(map(len, labels))
                known = [sum(our_name(text) is not None for text in own) for own in (codes, labels)]
                del headings[right if (known[0], longer) > (known[1], False) else left]
            elif None not in read_sexes(labels) and read_sexes(codes) != read_sexes(labels):
                code.name = None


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
            "unclear_layout",
            f"found {cell}, under no heading",
            "Does the row have too many separators, such as commas in a number? If not, name the "
            f"column with columns={{{column}: ...}}, or leave it out with cells=.",
            needs=False,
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
        fail(
            "bad_argument",
            f"has no unnamed figures for value={value!r}",
            "To rename a column, use columns=.",
            needs=False,
        )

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
            same = {c: one.text for c, one in headings.items() if one.name == heading.name}
            fail(
                "unclear_layout",
                f"found more than one column for {heading.name!r}: {list(same.values())[:6]}",
                f"Name them with columns=, by position if need be ({list(same)[:6]}), or give across= "
                "a name for what they differ by.",
                needs=False,
            )


def is_measure(heading: Heading) -> bool:
    return bool(heading.keys) or heading.name in measure_names()
