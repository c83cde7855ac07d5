"""From a table that was found to a long frame."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pandas_demog.core.faults import Fault
from pandas_demog.core.labels import read_label
from pandas_demog.core.types import Bools
from pandas_demog.core.vocabulary import read_sexes, standard_sexes, words
from pandas_demog.reading.cells import Cells
from pandas_demog.reading.files import check_cells
from pandas_demog.reading.finding import Shape
from pandas_demog.reading.headings import (
    Heading,
    key_names,
    our_name,
)
from pandas_demog.reading.labelling import is_measure
from pandas_demog.reading.numbers import Numbers


class Labelled(NamedTuple):
    """A table's figures with their labels, whether its layout was stated or guessed."""

    #: Labels, or figures under no key, with a value for each row.
    columns: dict[str, Any]
    #: The figures of each measure, under each set of (key, label) that runs across.
    wide: dict[tuple[tuple[str, str], ...], dict[str, Any]]
    length: int


def long_frame(table: Labelled) -> pd.DataFrame:
    columns = _stacked(*table) if table.wide else table.columns
    return pd.DataFrame({name: _typed(name, values) for name, values in columns.items()})


def guessed_frame(
    cells: Cells,
    shape: Shape,
    headings: dict[int, Heading],
    numbers: Numbers,
    mapping: Mapping[str, str],
    value: str | None,
) -> pd.DataFrame:
    columns = dict(shape.blocks)
    innermost = _innermost_label(cells, shape, headings)
    wide: dict[tuple[tuple[str, str], ...], dict[str, Any]] = {}
    for column, heading in headings.items():
        name = str(heading.name)
        if is_measure(heading):
            into = wide.setdefault(tuple(heading.keys.items()), {}) if heading.keys else columns
            into[name] = numbers.of_measure(column, value if value and name == "value" else name)
        else:
            merged = column < innermost and cells.blank[cells.code[shape.rows, column]].any()
            label = merged or name in key_names() or our_name(name) == "note"
            beyond = column > (
                shape.age_column if shape.age_column is not None else max(shape.ages)
            )
            figures = None if label else numbers.of_other(column, beyond)
            columns[name] = _labels(cells, shape, column, merged) if figures is None else figures
    frame = long_frame(Labelled(columns, wide, len(shape.rows)))
    return _by_indicator(frame, mapping).rename(columns={"value": value or "value"})


def _innermost_label(cells: Cells, shape: Shape, headings: dict[int, Heading]) -> int:
    """The last column of labels that every row has, and that tells the rows of a block apart."""

    def varies(column: int) -> bool:
        code = cells.code[shape.rows, column]
        return not cells.blank[code].any() and bool((code != code[0]).any())

    def is_text(column: int) -> bool:
        return not (cells.number | cells.mark)[cells.code[shape.rows, column]].any()

    # An age that is written once for several rows serves the labels after it.
    ages = cells.code[shape.rows, shape.age_column or 0]
    sparse = shape.age_column is not None and 5 * cells.blank[ages].sum() >= 2 * len(ages)
    labels = [
        column
        for column, heading in headings.items()
        if heading.name in key_names()
        or column < min(shape.ages, default=0)
        or (sparse and is_text(column))
    ]
    return max([shape.age_column or 0, *filter(varies, labels)])


def _labels(cells: Cells, shape: Shape, column: int, merged: bool) -> Any:
    """A column as text. A label that is written once for each block runs down it."""
    code = cells.code[shape.rows, column]
    stated = ~cells.blank[code]
    if merged and stated[0] and not (stated[1:] & (code[1:] == code[:-1])).any():
        code = code[np.maximum.accumulate(np.where(stated, np.arange(len(code)), 0))]
    labels = cells.text[code]
    labels[cells.blank[code]] = None
    if column == shape.age_column:
        labels[np.isin(shape.rows, shape.totals)] = "Total"
    return labels


def _stacked(
    columns: dict[str, Any], wide: dict[tuple[tuple[str, str], ...], dict[str, Any]], length: int
) -> dict[str, Any]:
    keys = dict.fromkeys(key for labels in wide for key, _ in labels)
    measures = dict.fromkeys(name for own in wide.values() for name in own)
    check_cells(length * len(wide) * (len(columns) + len(keys) + len(measures)) // 10)
    long = {name: np.repeat(values, len(wide)) for name, values in columns.items()}
    long |= {
        key: np.tile(np.array([dict(labels).get(key) for labels in wide], object), length)
        for key in keys
    }
    absent = np.full(length, np.nan)
    return long | {
        name: np.column_stack([own.get(name, absent) for own in wide.values()]).ravel()
        for name in measures
    }


def _typed(name: str, values: Any) -> Any:
    """Whole numbers as integers, sexes in our words, and other text as it was written."""
    if values.dtype.kind == "f":
        whole = (
            np.isfinite(values).all() and (np.abs(values) < 1e15).all() and (values % 1 == 0).all()
        )
        return values.astype(np.int64) if whole else values
    codes, labels = pd.factorize(values, use_na_sentinel=False)
    texts = [label if isinstance(label, str) else None for label in labels]
    # What the code 3 stands for is told from the counts, by the method that reads them.
    if name == "sex" and None not in read_sexes(texts) and "3" not in map(words, texts):
        texts = standard_sexes(pd.Index(texts, dtype=object)).tolist()
    elif name in ("age", "duration", "year", "order", "child_age") and all(
        text and text.isascii() and text.removesuffix(".0").isdigit() and len(text) < 9
        for text in texts
    ):
        return np.array([int(float(str(text))) for text in texts])[codes]
    return pd.Series(texts).array.take(codes)


def _by_indicator(frame: pd.DataFrame, mapping: Mapping[str, str]) -> pd.DataFrame:
    """Measures stacked under a column like "Indicator" get a column each."""
    if not {"indicator", "value"} <= set(frame.columns) or frame["indicator"].isna().any():
        return frame
    names = {
        label: mapping.get(label) or our_name(label) or label
        for label in frame["indicator"].unique()
    }
    keys = frame.drop(columns=["indicator", "value"])
    if (
        len(names) > 50
        or len({*names.values(), *keys.columns}) < len(names) + keys.shape[1]
        or frame.drop(columns="value").duplicated().any()
        or (len(names) > 1 and not keys.duplicated().any())  # other columns hold its figures too
    ):
        return frame
    return spread(frame, "indicator", "value", names)


def spread(frame: pd.DataFrame, key: str, value: str, names: Mapping[str, str]) -> pd.DataFrame:
    """The figures in `value`, in a column for each label of `key`, under its name."""
    keys = frame.drop(columns=[key, value])
    row = (
        keys.groupby(list(keys) or np.zeros(len(keys)), sort=False, dropna=False)
        .ngroup()
        .to_numpy()
    )
    measures = {}
    for label, name in names.items():
        own = (frame[key] == label).to_numpy()
        measures[name] = pd.Series(frame[value].to_numpy()[own], row[own])
    result = keys[~pd.Index(row).duplicated()].reset_index(drop=True)
    return pd.concat([result, pd.DataFrame(measures, result.index)], axis=1)


def without_empty_ages(frame: pd.DataFrame, keys: list[str], notes: list[Fault]) -> pd.DataFrame:
    """An open group that does not say where it starts follows the last age with figures."""
    if "age" not in frame or frame["age"].dtype.kind == "i":
        return frame
    codes, texts = pd.factorize(frame["age"], use_na_sentinel=False)
    labels = [read_label(text) for text in texts]
    rest = np.array([label.form == "rest" for label in labels])[codes]
    if not rest.any():
        return frame
    aged = np.array([label.form in ("bound", "range", "exact") for label in labels])[codes]
    start = np.array([label.start for label in labels])[codes]
    filled = frame.drop(columns=keys).notna().any(axis=1).to_numpy()
    rows = pd.DataFrame({"open": rest & filled, "last": np.where(aged & filled, start, np.nan)})
    others = [frame[key] for key in keys if key != "age" and our_name(key) not in ("age", "note")]
    own = rows.groupby(others or np.zeros(len(frame)), dropna=False).transform("max")
    empty: Bools = aged & (own["open"] & (start > own["last"])).to_numpy()
    if empty.any():
        notes.append(
            Fault(
                "dropped_rows",
                f"{frame['age'][rest].iloc[0]!r} was taken to start after each population's "
                "last age with figures",
                f"The {empty.sum():,} empty rows above that age were left out.",
            )
        )
    return frame[~empty].reset_index(drop=True)
