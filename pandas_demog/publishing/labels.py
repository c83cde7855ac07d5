"""The labels of rows in words: age groups, sexes, methods, families and flags."""

import numpy as np
import pandas as pd

from pandas_demog.core.ages import group_name
from pandas_demog.core.headings import heading_of, in_language, label_of


def in_words(key: object, values: pd.Series, language: str) -> pd.Series:
    """The library's own labels in the language. Users' labels, and the order of categories, stay."""

    def word(label: object) -> object:
        if isinstance(label, bool | np.bool_):
            return in_language(language, *(("Yes", "Sí") if label else ("No", "No")))
        if key == "question":
            return heading_of(label, language, scaled=False)
        return label_of(key, label, language)

    return values.map(word) if values.dtype.kind in "Ob" else values


def age_labels(starts: pd.Series, widths: pd.Series) -> pd.Series:
    """Labels such as 1-4 and 85+, which sort by age."""
    groups = list(zip(starts, widths, strict=True))
    names = {group: _group_label(*group) for group in sorted(set(groups), key=_age_order)}
    order = [name for name in dict.fromkeys(names.values()) if name is not None]
    labels = [_group_label(*group) for group in groups]
    return pd.Series(pd.Categorical(labels, order, ordered=True), starts.index)


def _age_order(group: tuple[float, float]) -> tuple[float, ...]:
    return tuple(np.inf if pd.isna(number) else number for number in group)


def _group_label(start: float, width: float) -> str | None:
    if pd.isna(start):
        return None
    # A population without a result has no widths either.
    return f"{start:g}" if pd.isna(width) else group_name(start, width)
