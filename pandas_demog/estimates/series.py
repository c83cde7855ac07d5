"""Stacking the dated results of several censuses, surveys and registers, each as a series."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.faults import Fault
from pandas_demog.core.keys import has
from pandas_demog.core.messages import refusal, warn

#: Labels that tell the rows of one series apart, in the order in which results have them.
WITHIN_SERIES = (
    *("draw", "year", "date", "years_before", "period"),
    *("respondent_sex", "child_age", "duration", "age"),
)
#: What estimates hold either as a key or as a column.
EITHER = ("sex", "family")
_FIGURES = ["survival", "q", "under_five_mortality", "adult_mortality", "tfr", "e5"]


def with_source_type(frame: pd.DataFrame) -> pd.DataFrame:
    """The frame with a column for the ``source_type`` that its method marked it with."""
    marked = frame.attrs.get("source_type")
    return (
        frame if marked is None or has(frame, "source_type") else frame.assign(source_type=marked)
    )


def stacked(results: Mapping[Any, pd.DataFrame]) -> pd.DataFrame:
    """The results under the key ``series``. A label that only some of them have is missing in the rest."""
    if not results or not all(isinstance(frame, pd.DataFrame) for frame in results.values()):
        raise TypeError("combine() takes DataFrames by name, as in {'Census of 2010': estimates}.")
    tables = [_flat(name, frame) for name, frame in results.items()]
    levels = [name for frame in results.values() for name in frame.index.names if name is not None]
    keys = [name for name in dict.fromkeys(levels) if name not in (*WITHIN_SERIES, "series")]
    for name, table in zip(results, tables, strict=True):
        if absent := [key for key in keys if key not in table.columns and key not in EITHER]:
            remedy = "Give each method the same by=, or add the key with .assign()."
            raise refusal("combine", "bad_keys", f"the key {absent[0]!r} in {name!r} too", remedy)
    _warn_if_apart(list(results), tables, [key for key in keys if key not in EITHER])
    # Empty columns have no say in a column's type.
    whole = pd.concat([table.dropna(axis=1, how="all") for table in tables], ignore_index=True)
    whole = whole.reindex(columns=list(dict.fromkeys(name for one in tables for name in one)))
    if "sex" in keys:
        whole["sex"] = whole["sex"].astype(object).where(whole["sex"].notna(), "both")
    if "family" in keys and whole["family"].notna().any():  # what uses no family serves them all
        free, families = whole["family"].isna(), whole["family"].dropna().unique()
        whole = pd.concat([whole[~free], *(whole[free].assign(family=one) for one in families)])
    if "trusted" in whole.columns:
        stated = whole["trusted"].astype(object)
        whole["trusted"] = stated.where(stated.notna(), True).infer_objects()
    inner = [name for name in WITHIN_SERIES if name in levels and name != "date"]
    return whole.set_index([*keys, "series", *inner]).sort_index(kind="stable")


def _flat(name: Any, frame: pd.DataFrame) -> pd.DataFrame:
    if frame.filter(_FIGURES).isna().all(axis=None) or has(frame, "bound"):
        raise refusal(
            "combine",
            "wrong_step",
            f"estimates of survival or fertility in {name!r}",
            "Pass a method's result, or its draws. Turn death rates or a life table into estimates "
            "with survival_between(). Ready-made estimates need a column 'under_five_mortality', "
            "'adult_mortality', 'e5' or 'tfr'.",
            list(frame.columns)[:12],
        )
    if None in frame.index.names and frame.index.nlevels > 1:
        remedy = "Name them with .rename_axis(...)."
        raise refusal("combine", "bad_keys", f"every index level of {name!r} named", remedy)
    levels = [level for level in frame.index.names if level is not None]
    table = with_source_type(frame).drop(columns=levels, errors="ignore").reset_index(levels)
    # A frame that holds several series keeps them apart.
    own = (
        f"{name}, " + table["series"].astype(str)
        if "series" in table.columns
        else [name] * len(table)
    )
    return table.assign(series=own)


def _warn_if_apart(names: list[Any], tables: list[pd.DataFrame], keys: list[Any]) -> None:
    if not keys or len(tables) < 2:
        return
    populations = [table[keys].drop_duplicates().astype(object) for table in tables]
    shared = pd.concat(populations).duplicated(keep=False).to_numpy()
    parts = np.split(shared, np.cumsum([len(one) for one in populations])[:-1])
    if apart := [name for name, part in zip(names, parts, strict=True) if not part.any()]:
        rule = f"{apart[-1]!r} shares no population with the other series"
        warn("combine", Fault("ambiguous_input", rule, "Check how the keys are spelt and typed."))
