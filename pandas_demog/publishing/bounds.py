"""Gathering each column with its bounds, in whichever way the frame holds them."""

from collections.abc import Hashable
from typing import TypeAlias

import numpy as np
import pandas as pd

from pandas_demog.core.faults import Fault
from pandas_demog.core.headings import label_of
from pandas_demog.core.messages import refusal, warn
from pandas_demog.publishing.results import entry_of, is_numeric

#: A column's values by bound, in the order shown. One without bounds has only "estimate".
Parts: TypeAlias = dict[str, pd.Series]

BOUNDS = ("estimate", "median", "lower", "upper")

#: Plain ``lower`` and ``upper`` belong to the first of these columns that lies between them.
#: A method that returns such bounds adds its headline column here.
HEADLINES = (
    "years_lost",
    "smr",
    "rate",
    "death_rate",
    "under_five_mortality",
    "adult_mortality",
    "tfr",
)

#: These say where and when a figure applies, so their own bounds would only crowd the table.
_PLACES = ("width", "from_age", "to_age", "years_ago", "date", "failed_draws")


def bound_heading(heading: str, bound: str, language: str) -> str:
    if bound == "estimate":
        return heading
    return f"{heading}, {str(label_of('bound', bound, language)).lower()}"


def from_columns(values: pd.DataFrame) -> dict[Hashable, Parts]:
    """Bounds from ``<column>_lower`` and ``<column>_upper``, and from ``lower`` and ``upper``."""
    columns: dict[Hashable, Parts] = {name: {"estimate": values[name]} for name in values}
    headline = _headline(values)
    for name in values:
        for bound in ("lower", "upper"):
            holder = bound if name == headline else f"{name}_{bound}"
            if name in columns and holder in columns and is_numeric(values[holder]):
                columns[name][bound] = columns.pop(holder)["estimate"]
    return columns


def _headline(values: pd.DataFrame) -> str | None:
    given = [name for name in ("lower", "upper") if name in values and is_numeric(values[name])]
    if not given:
        return None
    lower = values["lower"] if "lower" in given else -np.inf
    upper = values["upper"] if "upper" in given else np.inf
    for name in HEADLINES:
        if name in values and is_numeric(values[name]) and f"{name}_lower" not in values:
            outside = ((values[name] < lower) | (values[name] > upper))[values[name].notna()]
            if outside.empty or not outside.all():
                return name
    warn(
        "present",
        Fault(
            "ambiguous_input",
            "'lower' and 'upper' belong to no known column, and are shown unscaled",
            "Name them after their column, as in 'e0_lower' and 'e0_upper'.",
        ),
    )
    return None


def from_key(
    keys: pd.DataFrame, values: pd.DataFrame
) -> tuple[pd.DataFrame, dict[Hashable, Parts]]:
    """Bounds from the key ``bound``: the other keys, in their order, and the columns by bound."""
    bound, keys = keys["bound"], keys.drop(columns="bound")
    if unknown := [label for label in bound.unique() if label not in BOUNDS]:
        raise refusal("present", "bad_keys", f"a 'bound' among {BOUNDS}", found=repr(unknown[0]))
    # Two methods may each have a row for one age.
    identity = pd.concat([keys, values.filter(["estimator"])], axis=1)
    row = np.zeros(len(bound), int)
    for _, labels in identity.items():
        codes, distinct = pd.factorize(labels, use_na_sentinel=False)
        row = pd.factorize(row * len(distinct) + codes)[0]
    if pd.MultiIndex.from_arrays([row, bound]).has_duplicates:
        remedy = "Put the columns that tell rows apart in the index."
        raise refusal("present", "repeated_rows", "one row for each bound", remedy)

    rows, first = np.unique(row, return_index=True)
    shown = [name for name in BOUNDS if (bound == name).any()] or ["estimate"]
    if "estimate" in shown and "median" in shown:
        shown.remove("median")
    frames = {
        name: values.set_axis(row)[(bound == name).to_numpy()].reindex(rows) for name in shown
    }
    columns = {
        name: _once_if_fixed(name, {bound: frame[name] for bound, frame in frames.items()})
        for name in values
    }
    return keys.iloc[first].reset_index(drop=True), columns


def _once_if_fixed(name: Hashable, parts: Parts) -> Parts:
    """Labels, and counts that were not redrawn, are shown once."""
    centre = next(iter(parts.values()))
    entry = entry_of(name, centre)
    if name in _PLACES or (entry and entry.decimals is None):
        for part in parts.values():
            centre = centre if centre.notna().all() else centre.where(centre.notna(), part)
        return {"estimate": centre}
    fixed = len(parts) > 1 and all(part.equals(centre) for part in parts.values())
    return {"estimate": centre} if fixed and (not entry or entry.scope == "count") else parts
