"""Telling each fault of a lazy validation once, where pandera's fields and our check both find it."""

from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.columns import to_numbers
from pandas_demog.schemas.declared_keys import key_set

#: What failure cases call our check.
SOUND = "a sound table"
_BASIC = ("DATATYPE_COERCION", "SERIES_CONTAINS_NULLS")
_LIMITS = ("greater_than_or_equal_to", "less_than_or_equal_to")


def label_of(label: object) -> Any:
    """A row's label as pandera gives it: that of a MultiIndex is text."""
    return str(label) if isinstance(label, tuple) else label


def each_once(errors: list[Any], ours: pd.DataFrame | None, frame: Any) -> list[Any]:
    """Pandera's errors, less those that repeat another or follow from it."""
    if ours is None or not isinstance(frame, pd.DataFrame):
        return errors
    reasons = [error.reason_code.name for error in errors]
    mistyped = {e.schema.name for e in errors if e.reason_code.name == "DATATYPE_COERCION"}
    kinds, kept = set(ours["problem_kind"]), []
    for error, reason in zip(errors, reasons, strict=True):
        if getattr(error.check, "error", None) == SOUND:
            repeats = kinds == {"missing_column"} and _explained(errors, frame)
        elif reason in ("WRONG_DATATYPE", "CHECK_ERROR"):
            repeats = error.schema.name in mistyped
        elif reason == "DUPLICATES":
            named = set(error.failure_cases.get("column", ()))
            repeats = "repeated_rows" in kinds and named <= set(key_set(error.schema.unique))
        elif reason in _BASIC or getattr(error.check, "name", None) in _LIMITS:
            repeats = not _keep_untold(error, ours, frame)
        else:
            repeats = False
        if not repeats:
            kept.append(error)
    return kept or errors


def _explained(errors: list[Any], frame: pd.DataFrame) -> bool:
    """Whether the required columns that pandera misses are all that our check misses."""
    absent = [e for e in errors if e.reason_code.name == "COLUMN_NOT_IN_DATAFRAME"]
    if not absent:
        return False
    whole = frame.assign(**{error.failure_cases: 1.0 for error in absent})
    ours = next(e.check for e in errors if getattr(e.check, "error", None) == SOUND)
    return bool(ours(whole).failure_cases["index"].notna().all())


def _keep_untold(error: Any, ours: pd.DataFrame, frame: pd.DataFrame) -> bool:
    """Take the cells that our check names out of an error, and say whether any is left."""
    cases, name = error.failure_cases, error.schema.name
    if not isinstance(cases, pd.DataFrame) or cases.empty or name not in frame.columns:
        return True
    told = ours[(ours["column"] == name) & ours["fault"].isna()]
    # Labels may repeat, so the value must agree as well.
    known = _cells(told["index"], told["value"])
    error.failure_cases = cases[~_cells(cases["index"], cases["failure_case"]).isin(known)]
    return not error.failure_cases.empty


def _cells(labels: "pd.Series[Any]", values: "pd.Series[Any]") -> pd.MultiIndex:
    text = np.array([str(label) for label in labels], object)
    return pd.MultiIndex.from_arrays([text, to_numbers(values)])
