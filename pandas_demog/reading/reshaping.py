"""From a table that was found to a long frame."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.vocabulary import read_sexes, standard_sexes, words
from pandas_demog.reading.cells import Cells
from pandas_demog.reading.files import check_cells, fail
from pandas_demog.reading.finding import Shape
from pandas_demog.reading.headings import (
    Heading,
    is_sex,
    key_names,
    measure_names,
    our_name,
    read_headings,
)
from pandas_demog.reading.numbers import Numbers


def label_columns(
    cells: Cells, shape: Shape, mapping: Mapping[str, str], across: str | None, value: str | None
) -> dict[int, Heading]:
    """The heading of every column that is not empty, each with its final name."""
    body, top = cells.code[shape.rows], cells.text[cells.code[shape.header]]
    numeric = 2 * (cells.number | cells.mark)[body].sum(axis=0) >= (~cells.blank[body]).sum(axis=0)
    if shape.age_column is not None:
        numeric[shape.age_column] = False
    for upper in top[:-1]:  # a merged heading stands in the first of its columns
        for column in range(1, len(upper)):
            if not upper[column] and top[-1, column] and numeric[column - 1] and numeric[column]:
                upper[column] = upper[column - 1]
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
    return headings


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


def long_frame(
    cells: Cells,
    shape: Shape,
    headings: dict[int, Heading],
    numbers: Numbers,
    mapping: Mapping[str, str],
    value: str | None,
) -> pd.DataFrame:
    columns: dict[str, Any] = {
        name: np.array(labels, object) for name, labels in shape.blocks.items()
    }
    wide: dict[tuple[tuple[str, str], ...], dict[str, Any]] = {}
    for column, heading in headings.items():
        name = str(heading.name)
        if is_measure(heading):
            into = wide.setdefault(tuple(heading.keys.items()), {}) if heading.keys else columns
            into[name] = numbers.of_measure(column, value if value and name == "value" else name)
        else:
            figures = (
                None
                if name in key_names() or our_name(name) == "note"
                else numbers.of_other(column)
            )
            columns[name] = _labels(cells, shape, column) if figures is None else figures
    if wide:
        columns = _stacked(columns, wide, len(shape.rows))
    frame = pd.DataFrame({name: _typed(name, values) for name, values in columns.items()})
    return _spread(frame, mapping).rename(columns={"value": value or "value"})


def _labels(cells: Cells, shape: Shape, column: int) -> Any:
    """A column as text. A label that stands only at the top of each block runs down it."""
    code = cells.code[shape.rows, column]
    stated = ~cells.blank[code]
    if shape.age_column is not None and column < shape.age_column:
        ages = cells.code[shape.rows, shape.age_column]
        tops = np.flatnonzero(stated)
        if stated[0] and len(set(ages[tops])) == 1 and len(tops) < len(code):
            code = code[np.maximum.accumulate(np.where(stated, np.arange(len(code)), 0))]
    return np.where(cells.blank[code], None, cells.text[code])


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
    if name == "sex" and None not in read_sexes(texts):
        texts = standard_sexes(pd.Index(texts, dtype=object)).tolist()
    elif name in ("age", "duration", "year", "order", "child_age") and all(
        text and text.isascii() and text.removesuffix(".0").isdigit() and len(text) < 9
        for text in texts
    ):
        return np.array([int(float(str(text))) for text in texts])[codes]
    return pd.Series(texts).array.take(codes)


def _spread(frame: pd.DataFrame, mapping: Mapping[str, str]) -> pd.DataFrame:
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
    ):
        return frame
    row = keys.groupby(list(keys.columns), sort=False, dropna=False).ngroup().to_numpy()
    result = keys.drop_duplicates().reset_index(drop=True)
    for label, name in names.items():
        own = (frame["indicator"] == label).to_numpy()
        result[name] = pd.Series(frame["value"].to_numpy()[own], row[own])
    return result
