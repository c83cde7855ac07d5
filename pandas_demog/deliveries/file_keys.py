"""Which columns of a delivered file tell its populations apart, and which name the whole file."""

from pathlib import Path
from typing import Any

import pandas as pd

from pandas_demog.core.keys import axis_of
from pandas_demog.core.vocabulary import words
from pandas_demog.deliveries.previous import is_time_key
from pandas_demog.reading.headings import key_names, measure_names
from pandas_demog.schemas.counts import SPLITS
from pandas_demog.schemas.kinds import count_names

_ROW_LABELS = ("age", "duration", "width", "parity", "estimator", "weight_effect", "note", *SPLITS)


def label_columns(frame: pd.DataFrame) -> tuple[list[str], list[str]]:
    """The columns of labels or codes: those that are the same on every row, and the keys."""
    fixed, keys = [], []
    for name, values in frame.items():
        if not isinstance(name, str) or name in (*_ROW_LABELS, *count_names(), *measure_names()):
            continue
        if values.nunique(dropna=False) == 1:
            fixed += [name] * bool(values.notna().all())
        elif name in key_names() or _tells_rows_apart(frame, name):
            keys.append(name)
    return fixed, keys


def _tells_rows_apart(frame: pd.DataFrame, name: str) -> bool:
    """A key varies at most ages, unlike a remark; and serves many rows, unlike a figure."""
    varies = frame[name].groupby(frame[axis_of(frame)].astype(str)).nunique() > 1
    return bool(varies.mean() > 0.5 and frame[name].nunique() <= len(frame) / 3)


def with_labels_of(previous: pd.DataFrame, frame: pd.DataFrame, path: Path) -> pd.DataFrame:
    """The file with its codes typed as in `previous`, and with any key that only its name gives."""
    for name in label_columns(previous)[1]:
        labels = previous[name].dropna().unique().tolist()
        if name in frame.columns:
            known = {_code(label): label for label in labels if _code(label) is not None}
            own = frame[name].map(lambda label, known=known: known.get(_code(label), label))
            frame = frame.assign(**{name: own})
        elif (label := _named_in(path, labels)) is not None:
            frame = frame.assign(**{name: label})
    return frame


def _code(label: object) -> int | None:
    """The code 10 is read as a number where it is alone, and as text beside 01."""
    return int(text) if (text := str(label)).isascii() and text.isdecimal() else None


def _named_in(path: Path, labels: list[Any]) -> Any:
    """The one label in the file's name. "North" does not count within "North East"."""
    stem = f" {words(path.stem.replace('_', ' '))} "
    found = {f" {words(label)} ": label for label in labels if f" {words(label)} " in stem}
    whole = [found[text] for text in found if sum(text in other for other in found) == 1]
    return whole[0] if len(whole) == 1 else None


def same_period(previous: pd.DataFrame, frame: pd.DataFrame) -> pd.DataFrame:
    """Of a previous delivery with several quarters or months, the one that the file is for."""
    for name in filter(is_time_key, label_columns(frame)[0]):
        if name in previous.columns and (same := previous[name] == frame[name].iloc[0]).any():
            previous = previous[same]
    return previous
