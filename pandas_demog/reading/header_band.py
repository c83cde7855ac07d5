"""What stands around a table's figures: its header rows, and the rows that name blocks."""

import re
from collections import defaultdict
from itertools import pairwise
from typing import Any

import numpy as np

from pandas_demog.core.labels import OLDEST, read_label
from pandas_demog.core.vocabulary import phrases, read_sexes, words
from pandas_demog.reading.cells import Cells
from pandas_demog.reading.files import fail
from pandas_demog.reading.finding import Shape, is_rule
from pandas_demog.reading.headings import (
    CONTINUED,
    YEAR,
    is_qualifier,
    is_sex,
    key_names,
    measure_names,
    our_name,
)
from pandas_demog.reading.panels import Panel
from pandas_demog.reading.roles import is_unit

_HEADER_ROWS = 8
_BY_HAND = "Read each table on its own, with cells=."
_NOTE = re.compile(r"(sources?|fuentes?|fontes?|not[ae]s?)\s*:|[*†‡]+ ?[^*]+$|\d/ ", re.IGNORECASE)


def read_header_band(panels: list[Panel], headless: bool) -> None:
    """Fill in each shape's `header` and `blocks`. Names carry on from one panel to the next."""
    names: dict[int, list[str]] = {}
    starts = np.cumsum([0, *(len(panel.shape.rows) for panel in panels)]).tolist()
    for panel, start in zip(panels, starts, strict=False):
        around = _Surroundings(panel.cells, panel.shape, several=len(panels) > 1)
        if around.find_header():
            names |= {start + place: own for place, own in around.names().items()}
        elif not headless or len(panels) > 1:
            cell = panel.cells.name(panel.shape.rows[0], panel.shape.age_column or 0)
            fail(
                "unclear_layout",
                f"headings above the figures, from {cell}",
                "Name the columns by position, like columns={0: 'age', 1: 'deaths'}.",
            )
    blocks = _name_blocks(starts[-1], names)
    if blocks and len(panels) == 1 and _one_list_of_ages(panels[0]):
        blocks = {key: labels for key, labels in blocks.items() if key == "sex"}
    for panel, (start, end) in zip(panels, pairwise(starts), strict=True):
        panel.shape.blocks = {key: labels[start:end] for key, labels in blocks.items()}


def _one_list_of_ages(panel: Panel) -> bool:
    """Whether ages only rise, so that a name among them, like "Adults", starts no population."""
    if panel.shape.age_column is None or len(panel.shape.rows) > 2 * OLDEST:
        return False
    labels = map(
        read_label, panel.cells.text[panel.cells.code[panel.shape.rows, panel.shape.age_column]]
    )
    starts = [label.start for label in labels if label.form not in ("total", "unknown", "infant")]
    return all(earlier < later for earlier, later in pairwise(starts))


class _Surroundings:
    def __init__(self, cells: Cells, shape: Shape, several: bool) -> None:
        self._cells, self._shape, self._several = cells, shape, several
        body = cells.code[shape.rows]
        self._empty = np.asarray(cells.blank[body].all(axis=0))
        self._figures = np.asarray((cells.number | cells.mark)[body].any(axis=0))
        if shape.age_column is None:
            self._figures = np.isin(np.arange(body.shape[1]), list(shape.ages))
        else:
            self._figures[shape.age_column] = False

    def _title(self, row: int) -> str | None:
        """What a row says, if it says one thing, or a sex and a unit."""
        own = list(self._cells.texts(row).items())
        unit = (
            len(own) == 2
            and is_sex(own[0][1])
            and not self._figures[own[0][0]]
            and not (is_sex(own[1][1]) or our_name(own[1][1]))
        )
        if self._several and self._shape.header and row < self._shape.header[0] and not unit:
            return " ".join(text for _, text in own) or None  # a code and a name
        return own[0][1] if len(own) == 1 or unit else None

    def _is_heading(self, row: int) -> bool:
        """Whether the nearest row above the figures is the header, rather than a block's name."""
        texts, title = self._cells.texts(row), self._title(row)
        if is_rule(texts) or title is None:
            return not is_rule(texts)
        names_block = is_sex(title) or our_name(title) in measure_names()
        return bool(our_name(title)) and not (names_block and not self._figures[min(texts)])

    def _is_upper_heading(self, row: int) -> bool:
        """Whether a row above the headings is one of them, rather than prose that commas cut."""
        texts = self._cells.texts(row)
        if not self._figures[list(texts)].any():
            return False
        first, text = next(iter(texts.items()))
        if (
            self._several
            and len(texts) == 1
            and not YEAR.fullmatch(text)
            and (is_sex(text) or not our_name(text))
        ):
            return False  # the panel's name
        if self._figures[first]:
            return first > 0 or len(texts) > 1
        return not self._title(row) and (
            first > int(self._empty.argmin())
            or text == self._cells.at(row + 1, first)
            or our_name(text) in key_names()
        )

    def _is_keys(self, row: int) -> bool:
        """Whether a row has several sexes or years over the figures, and so is no title."""
        texts = [text for column, text in self._cells.texts(row).items() if self._figures[column]]
        return len(set(texts)) > 1 and (all(map(is_sex, texts)) or all(map(YEAR.fullmatch, texts)))

    def find_header(self) -> bool:
        """The whole band of headings, across empty rows and drawn lines."""
        cells, shape = self._cells, self._shape
        upwards = range(shape.rows[0] - 1, -1, -1)
        last = (
            next(filter(self._is_heading, upwards), None)
            if shape.age_row is None
            else shape.age_row
        )
        if last is None:
            return False
        header = [last]
        for row in range(last - 1, max(last - _HEADER_ROWS, -1), -1):
            if is_rule(cells.texts(row)):
                continue
            within = last - _HEADER_ROWS < shape.heading_row <= row and shape.heading_row >= 0
            if not (
                within
                or ((row + 1 == header[0] or self._is_keys(row)) and self._is_upper_heading(row))
            ):
                break
            header.insert(0, row)
        # "Persons" alone under headings that name a sex is their unit, and names no block.
        sexed = any(is_sex(text) for row in header for text in cells.texts(row).values())
        header += [
            row
            for row in range(last + 1, shape.rows[0])
            if (title := self._title(row))
            and (is_unit(title) or (is_qualifier(title) and len(title) < 20))
            and (sexed or not is_sex(title))
            and self._figures[min(cells.texts(row))]
        ]
        shape.header = header
        return True

    def names(self) -> dict[int, list[str]]:
        """The names that stand above rows, by those rows' places in the table."""
        cells, shape, figures = self._cells, self._shape, self._figures
        top = shape.header[0]
        above = [row for row in range(max(top - 4, 0), top) if self._title(row)]
        inner = np.setdiff1d(np.arange(top, shape.rows[-1]), shape.rows).tolist()
        headings = {tuple(cells.code[row, figures]) for row in shape.header}
        repeats = {
            row
            for row in inner
            if row in shape.header
            or (
                tuple(cells.code[row, figures]) in headings
                and not (self._title(row) and cells.blank[cells.code[row, figures]].all())
            )
        }
        corner = shape.age_column or 0
        corners = {cells.at(row, corner) for row in repeats} - {""}
        corners = {text for text in corners if our_name(text) not in key_names()}

        names: dict[int, list[str]] = defaultdict(list)
        for row in sorted([*above, *inner, *shape.totals]):
            texts, found = cells.texts(row), []
            if row in shape.totals:
                found = [texts[corner]]
            elif row in repeats:
                found = [
                    text
                    for column, text in texts.items()
                    if (self._empty[column] and is_sex(text))
                    or (
                        column == corner
                        and text in corners
                        and len(corners) > 1
                        and max(repeats) > shape.rows[0]
                    )
                ]
            elif is_rule(texts):
                continue
            elif title := self._title(row):
                found = [] if _NOTE.match(title) else [CONTINUED.sub("", title[-200:])]
            elif figures[list(texts)].any():
                cell = cells.name(row, next(column for column in texts if figures[column]))
                fail(
                    "unclear_layout",
                    f"found other headings inside the table: {cell}",
                    _BY_HAND,
                    needs=False,
                )
            names[int(np.searchsorted(shape.rows, row))] += filter(None, found)
        return names


def _name_blocks(length: int, names: dict[int, list[str]]) -> dict[str, Any]:
    """Names nest: one name above a block replaces the innermost, two the two innermost."""
    opening = names.pop(0, [])
    # A title that every page repeats names no block.
    if len(opening) > 1 and not is_sex(opening[0]) and opening[:1] in names.values():
        names = {
            place: [name for name in own if name != opening[0]] for place, own in names.items()
        }
    names = {place: own for place, own in names.items() if own}
    depth = max(map(len, names.values()), default=0)
    if len(opening) < depth:
        fail(
            "unclear_layout",
            f"found a block named {max(names.values(), key=len)[0][:60]!r}, but no such name "
            "above the first",
            "Add one, or read each block with cells=.",
            needs=False,
        )
    outer, paths = opening[: len(opening) - depth], [opening[len(opening) - depth :]]
    for own in names.values():
        paths.append(paths[-1][: depth - len(own)] + own)

    keys = {}
    for name in outer[-2:]:
        if is_sex(name) and words(name) not in phrases("total", "unknown"):
            keys["sex"] = [name] * len(paths)
    for level in map(list, zip(*paths, strict=True)):
        sexes, groups = _sexes_and_groups(level)
        if sexes and groups and "sex" in keys:
            fail(
                "unclear_layout",
                f"found sexes at two levels of the blocks' names: {[*outer[-1:], *level[:5]]}",
                _BY_HAND,
                needs=False,
            )
        if sexes:
            keys["sex"] = sexes
        if len(set(groups)) > 1:
            count = len(keys.keys() - {"sex"})
            keys[f"group_{count + 1}" if count else "group"] = groups
    block = np.searchsorted([0, *names], np.arange(length), "right") - 1
    return {key: np.array(labels, object)[block] for key, labels in keys.items()}


def _sexes_and_groups(names: list[str]) -> tuple[list[str], list[str]]:
    """One level of names as sexes, as groups, or as either followed by the other."""
    if all(map(is_sex, names)):
        return names, []
    mentioned = {name: _mentioned_sex(name) for name in names}
    if None not in mentioned.values() and len(set(mentioned.values())) == len(mentioned) > 1:
        others = {frozenset(filter(_is_telling, words(name).split())) for name in names}
        return [str(mentioned[name]) for name in names], names * (len(others - {frozenset()}) > 1)
    stated = np.array([is_sex(name) and words(name) not in phrases("total") for name in names])
    if not stated.any() or (stated[0] and len(set(names)) == len(names)):
        return [], names
    # Names of the first one's kind are outer, and their own figures are the total of the inner.
    outer = stated == stated[0]
    tops = [names[top] for top in np.maximum.accumulate(np.where(outer, np.arange(len(names)), 0))]
    inner = ["Total" if own else name for name, own in zip(names, outer, strict=True)]
    return (tops, inner) if stated[0] else (inner, tops)


def _is_telling(word: str) -> bool:
    return word.isalpha() and len(word) > 2 and not is_sex(word) and not our_name(word)


def _mentioned_sex(name: str) -> str | None:
    """The sex in a name like "Table 2. Female population"."""
    padded = f" {words(name)} "
    known = phrases("female", "male", "both")
    sexes = set(
        read_sexes(phrase for phrase in known if len(phrase) > 2 and f" {phrase} " in padded)
    )
    sexes = sexes - {"both"} or sexes
    return sexes.pop() if len(sexes) == 1 else None
