"""Cutting a sheet into panels that each have their own headings, and stacking what they hold."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from pandas_demog.core.faults import Fault
from pandas_demog.core.labels import AgeLabel, read_label
from pandas_demog.reading.cells import Cells
from pandas_demog.reading.files import fail
from pandas_demog.reading.finding import Shape, find_table, has_ages, is_rule, named_column
from pandas_demog.reading.headings import YEAR, Names, key_names, our_name

_SAMPLE = 200  # rows


@dataclass
class Panel:
    cells: Cells
    shape: Shape


def find_panels(cells: Cells, names: Names, notes: list[Fault]) -> list[Panel]:
    """The sheet's tables, from left to right and then down; none if it has no ages."""
    panels = []
    for strip in _side_by_side(cells, names):
        noted: list[Fault] = []
        shape = find_table(strip, names, noted)
        cuts = _new_headings(strip, shape) if shape else []
        if shape and not cuts:
            panels.append(Panel(strip, shape))
            notes += noted
        for top, end in pairwise([0, *cuts, None]) if cuts else ():
            part = strip.part(slice(top, end), slice(None))
            own = find_table(part, names, notes)
            if own is None:
                row = int((~part.blank[part.code]).any(axis=1).argmax())
                cell = part.name(row, min(part.texts(row)))
                fail(
                    "unclear_layout",
                    f"found no ages in the table from {cell}",
                    "Read the others with cells=.",
                    needs=False,
                )
            panels.append(Panel(part, own))
    return panels


def _side_by_side(cells: Cells, names: Names) -> list[Cells]:
    """The sheet, cut where the heading of the ages comes again with figures of its own."""
    named = named_column(cells, names) if cells.code.size and not names.positions else None
    if named is None:
        return [cells]
    row, first = named
    top = cells.code[row]
    starts = [
        c
        for c, text in cells.texts(row).items()
        if c >= first
        and (
            top[c] == top[first] or (our_name(text) == "age" and _other_ages(cells, row, first, c))
        )
        and has_ages(cells, row, c)
    ]
    if len(starts) < 2:
        return [cells]
    figures = np.asarray(cells.number[cells.code[row + 1 :]].any(axis=0))
    starts = [
        start for start, end in pairwise([*starts, len(top)]) if figures[start + 1 : end].any()
    ]
    if len(starts) < 2:
        return [cells]
    # Keys before the ages belong to each panel if their headings come again, and else to all.
    lead = 0
    while (
        lead < first
        and not cells.blank[top[first - lead - 1]]
        and all(top[start - lead - 1] == top[first - lead - 1] for start in starts)
    ):
        lead += 1
    shared = np.flatnonzero(~cells.blank[cells.code[row:, : first - lead]].all(axis=0))
    edges = [*(start - lead for start in starts), len(top)]
    return [
        cells.part(slice(None), np.r_[shared if left > edges[0] else np.arange(left), left:right])
        for left, right in pairwise(edges)
    ]


def _other_ages(cells: Cells, row: int, first: int, second: int) -> bool:
    """Whether a second column of ages, after some figures, is no regrouping of the first."""
    code = cells.code[row + 1 : row + _SAMPLE]
    between = [
        c
        for c in range(first + 1, second)
        if our_name(cells.at(row, c)) not in (*key_names(), "width")
    ]
    pairs = ([read_label(text) for text in pair] for pair in cells.text[code[:, [first, second]]])
    return bool(cells.number[code[:, between]].any()) and any(
        _last(a) < b.start or _last(b) < a.start for a, b in pairs
    )


def _last(label: AgeLabel) -> float:
    return label.start if label.form == "bound" else label.end


def _new_headings(cells: Cells, shape: Shape) -> list[int]:
    """The rows at which the table starts again, unless its headings are the same each time."""
    rows, code = shape.rows, cells.code
    figures = np.asarray((cells.number | cells.mark)[code[rows[:_SAMPLE]]].any(axis=0))
    figures[: shape.age_column + 1 if shape.age_column is not None else min(shape.ages)] = False
    known = {tuple(code[row, figures]) for row in range(max(rows[0] - _SAMPLE, 0), rows[0])}
    cuts, differ = [], False
    for before in np.flatnonzero(np.diff(rows) > 1):
        between = [
            row
            for row in range(rows[before] + 1, rows[before + 1])
            if not is_rule(cells.texts(row))
        ]
        if shape.age_column is None:
            headed = any(cells.age_group[code[row, figures]].any() for row in between)
        else:
            headed = any(
                our_name(cells.at(row, shape.age_column)) in ("age", "duration")
                or (
                    shape.heading_row >= 0
                    and code[row, shape.age_column] == code[shape.heading_row, shape.age_column]
                )
                for row in between
            )
        if headed:
            cuts.append(int(rows[before]) + 1)
            differ |= any(
                tuple(code[row, figures]) not in known
                and not cells.blank[code[row, figures]].all()
                and (len(texts := cells.texts(row)) > 1 or any(map(YEAR.fullmatch, texts.values())))
                for row in between
            )
    return cuts if differ else []


def stacked(frames: list[pd.DataFrame], keys: list[list[str]], panels: list[Panel]) -> pd.DataFrame:
    """The panels' rows together. Those with the same keys but other measures are joined."""
    if len(frames) == 1:
        return frames[0]

    def refuse(number: int, fault: str) -> None:
        panel = panels[number]
        row = panel.shape.header[-1]
        cell = panel.cells.name(row, min(panel.cells.texts(row)))
        fail(
            "unclear_layout",
            f"cannot join the table headed {cell} to the others: {fault}",
            "Read each with cells=.",
            needs=False,
        )

    for number, own in enumerate(keys):
        if set(own) != set(keys[0]):
            refuse(number, f"it has the keys {own}, and the first {keys[0]}")
    for name in set(keys[0]) & key_names():  # 5 in one panel and "85+" in the next
        if len({frame[name].dtype.kind == "i" for frame in frames}) > 1:
            frames = [
                frame.astype({name: str}) if frame[name].dtype.kind == "i" else frame
                for frame in frames
            ]
    whole = pd.concat(frames, ignore_index=True)
    row = whole.groupby(keys[0], sort=False, dropna=False).ngroup().to_numpy()
    panel = np.repeat(np.arange(len(frames)), [len(frame) for frame in frames])
    if not pd.Series(row).duplicated().any():
        return whole
    for name in whole.columns.difference(keys[0]):
        held = np.array([name in frame for frame in frames])[panel]
        if (again := pd.Series(row[held]).duplicated().to_numpy()).any():
            refuse(panel[held][again.argmax()], f"nothing tells its {name!r} from theirs")
    return whole.groupby(row).first().reset_index(drop=True)
