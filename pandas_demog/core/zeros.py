"""Tables of deaths by cause or code leave out their zeros. Here they get them back."""

import re
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.ages import GAP, AgeGrid, group_name
from pandas_demog.core.columns import to_numbers
from pandas_demog.core.keys import LabelColumn, by_names, has, key_names, read_keys
from pandas_demog.core.labels import read_label
from pandas_demog.core.layout import RowLabel, encode_labels
from pandas_demog.core.shapes import AgeGroups
from pandas_demog.core.types import Bools, By, Ints
from pandas_demog.core.vocabulary import is_total

PEOPLE = ("population", "person_years")
#: Columns that belong to one cause. The others are true of its whole age group.
OF_A_CAUSE = ("deaths", "redistributed", "mx")
_ICD_CODE = re.compile(r"[A-Z]\d\d(\.?[\dX])?|[1-9A-S][A-Z]\d[\dA-Z](\.[\dA-Z]{1,2})?")
_MOST_LABELS = 200  # more than any column of ages has


def are_icd_codes(labels: pd.Index) -> bool:
    """A ``code`` may also be a district's."""
    return 2 * sum(bool(_ICD_CODE.fullmatch(str(label))) for label in labels) > len(labels)


def is_by_cause(frame: pd.DataFrame) -> bool:
    """Whether the frame's deaths are those of named causes or codes, even if of only one."""
    if has(frame, "cause"):
        return not all(map(is_total, LabelColumn(frame, "cause").encode()[1]))
    return has(frame, "code") and are_icd_codes(LabelColumn(frame, "code").encode()[1])


def cause_column(frame: pd.DataFrame, by: By) -> str | None:
    """The column, ``cause`` or ``code``, that splits a population's deaths and is not yet a key."""
    if "deaths" not in frame.columns or not frame.columns.is_unique or frame.empty:
        return None
    keys: list[Any] = [
        name for name in (*frame.index.names, *by_names(by)) if name not in (None, "age")
    ]
    if {"cause", "code"} & {*keys} or not all(has(frame, name) for name in keys):
        return None
    names = [name for name in ("cause", "code") if name in frame.columns]
    count = read_keys(frame, keys)[0].count if names else 0
    return next((name for name in names if read_keys(frame, [*keys, name])[0].count > count), None)


def by_cause_too(frame: pd.DataFrame, by: By) -> By:
    """The keys, with the column that splits deaths, for a method that takes each cause by itself."""
    name = cause_column(frame, by)
    return by if name is None else [*by_names(by), name]


def with_people_rows(frame: pd.DataFrame, name: str) -> pd.DataFrame:
    """An outer merge gives the people of an age without deaths a row with no cause. It counts 0."""
    if not has(frame, name):
        return frame
    labels = (
        frame[name] if name in frame.columns else frame.index.get_level_values(name).to_series()
    )
    if not (empty := labels.isna().to_numpy()).any():
        return frame
    empty = empty & (frame["deaths"].isna() | frame["deaths"].eq(0)).to_numpy(bool)
    label = next((one for one in labels.dropna().unique() if not is_total(one)), None)
    if label is not None:
        frame = relabelled(frame, name, labels.mask(empty, label))
    return _without_deaths(frame, empty)


def with_zeros(
    frame: pd.DataFrame, labels: list[str], by: By, method: str, every_cause: bool
) -> pd.DataFrame:
    """The frame, followed by a row of no deaths wherever one was left out.

    `labels` tell a population's rows apart: the age, and the cause if the method works across it.
    With `every_cause`, a place also gets the causes from which nobody died there.
    """
    names = [name for name in ("cause", "code") if has(frame, name)]
    if not names or labels[0] != "age" or not has(frame, "age") or not frame.columns.is_unique:
        return frame
    keys = key_names(frame, by, labels, method)
    name = next((one for one in names if one in labels or one in keys), None)
    if name is None or frame.empty:
        return frame
    if name == "code" and name in keys and not are_icd_codes(LabelColumn(frame, name).encode()[1]):
        return frame
    places = [key for key in keys if key not in names]
    frame = _with_every_age(with_people_rows(frame, name), places, name)
    causes = [key for key in keys if key in names]
    return _with_ages_of_other_causes(frame, places, causes, every_cause) if causes else frame


def _common_ages(frame: pd.DataFrame) -> tuple[Ints, list[RowLabel], AgeGrid | None]:
    """Each row's label; and the groups that all the labels make together, if they make one set."""
    shape = AgeGroups()
    age, labels = encode_labels(shape.fields(frame))
    if len(labels) > _MOST_LABELS:
        return age, labels, None
    grid = shape.grid(tuple(labels), "")
    clash = any(one.fault != GAP for one in grid.faults) or grid.infants is not None
    return age, labels, None if clash or not all(one[-1] for one in grid.subtotals) else grid


def _with_every_age(frame: pd.DataFrame, places: list[Any], name: str) -> pd.DataFrame:
    """Give each population the ages of the others. One with people must bring its own."""
    age, labels, grid = _common_ages(frame)
    if grid is None:
        return frame
    keys, runs = read_keys(frame, places)
    population, gaps = runs.by_row(), _gaps(grid)
    present = np.zeros((keys.count, len(labels) + len(gaps)), bool)
    present[population, age] = True
    groups = np.append(grid.rows, len(labels) + np.arange(len(gaps)))
    lacking = ~present[:, groups]
    if not lacking.any():
        return frame
    for people in frame.columns.intersection(list(PEOPLE)):
        lacking[population[~np.isnan(to_numbers(frame[people]))]] = False
    with_width = len(labels[0]) > 1
    if not with_width and all(read_label(labels[row][0]).form == "bound" for row in grid.rows):
        # Bare bounds do not show a lost row, and a complete table may have groups of its own.
        complete = _complete(frame, name, population, present.sum(axis=1))
        lacking[complete & present[:, grid.rows[0]]] = False
    which, group = np.nonzero(lacking)
    if not len(which):
        return frame
    new = [*labels, *(_label(start, end, with_width) for start, end in gaps)]
    extra = _without_deaths(frame.iloc[_a_row_of_each(population)[which]], True)
    for at, field in enumerate(one for one in ("age", "width") if has(frame, one)):
        values = pd.Series([one[at] for one in new])
        extra = relabelled(extra, field, values.iloc[groups[group]])
    return followed_by(frame, extra)


def _complete(frame: pd.DataFrame, name: str, population: Ints, ages: Ints) -> Bools:
    """Whether each population has several causes and ages, and a row for every pair."""
    cause, labels = LabelColumn(frame, name).encode()
    causes = np.bincount(pd.unique(population * len(labels) + cause) // len(labels))
    return np.asarray((causes > 1) & (ages > 1) & (np.bincount(population) == causes * ages))


def _gaps(grid: AgeGrid) -> list[tuple[int, int]]:
    """The ages that no row covers, in single years if the table is, or else in five-year groups."""
    single = bool((grid.width[(grid.age > 0) & (grid.width < np.inf)] == 1).any())
    gaps: list[tuple[int, int]] = []
    for end, start in zip(grid.age + grid.width, grid.age[1:].tolist(), strict=False):
        inner = [x for x in range(int(end) + 1, start) if single or x % 5 == 0]
        gaps += pairwise([int(end), *inner, start]) if end < start else []
    return gaps


def _label(start: int, end: int, with_width: bool) -> RowLabel:
    if with_width:
        return start, float(end - start)
    return (group_name(start, end - start) if end - start > 1 else f"[{start}, {end})",)


def _with_ages_of_other_causes(
    frame: pd.DataFrame, places: list[Any], causes: list[Any], every_cause: bool
) -> pd.DataFrame:
    """Where each cause is a population, give it the ages and the people of its place."""
    age, labels, grid = _common_ages(frame)
    if grid is None:
        return frame
    place, cause = (read_keys(frame, names)[1].by_row() for names in (places, causes))
    sibling = np.full((place.max() + 1, len(labels)), -1)
    sibling[place, age] = np.arange(len(frame))
    present = np.zeros((place.max() + 1, cause.max() + 1, len(labels)), bool)
    present[place, cause, age] = True
    lacking = (~present & (sibling >= 0)[:, None])[..., grid.rows]
    example = _a_row_of_each(cause)
    totals = [is_total(label) for label in LabelColumn(frame, causes[0]).labels(example)]
    lacking &= (present.any(axis=2) | (every_cause & ~np.array(totals)))[..., None]
    for name in frame.columns.intersection(list(PEOPLE)):  # causes with people of their own
        people = to_numbers(frame[name])
        differs = (np.abs(people - people[sibling[place, age]]) > 0) & np.isin(age, grid.rows)
        lacking[place[differs]] = False
    where, which, group = np.nonzero(lacking)
    if not len(which):
        return frame
    extra = _without_deaths(frame.iloc[sibling[where, grid.rows[group]]], True)
    for name in causes:
        extra = relabelled(extra, name, pd.Series(LabelColumn(frame, name).labels(example[which])))
    return followed_by(frame, extra)


def _a_row_of_each(population: Ints) -> Ints:
    rows = np.empty(population.max() + 1, np.intp)
    rows[population] = np.arange(len(population))
    return rows


def _without_deaths(frame: pd.DataFrame, rows: Bools | bool) -> pd.DataFrame:
    flags = np.broadcast_to(rows, len(frame))
    columns = {name: frame[name] for name in OF_A_CAUSE if name in frame.columns}
    numeric = {n: v if v.dtype.kind in "fiu" else v.astype(object) for n, v in columns.items()}
    return frame.assign(**{name: values.mask(flags, 0) for name, values in numeric.items()})


def relabelled(frame: pd.DataFrame, name: str, labels: "pd.Series[Any]") -> pd.DataFrame:
    if name not in frame.index.names:
        return frame.assign(**{name: labels.array})
    levels = frame.index.to_frame(index=False, name=range(frame.index.nlevels))
    levels[frame.index.names.index(name)] = labels.array
    index = pd.MultiIndex.from_frame(levels, names=frame.index.names)
    return frame.set_axis(index if index.nlevels > 1 else index.get_level_values(0))


def followed_by(frame: pd.DataFrame, extra: pd.DataFrame) -> pd.DataFrame:
    return pd.concat([frame, extra], ignore_index=frame.index.names == [None])
