"""Adding up the hours, days, weeks and months of the first year into a row for age 0."""

from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.messages import refusal
from pandas_demog.core.types import Ints
from pandas_demog.core.zeros import followed_by, relabelled
from pandas_demog.schemas.counts import DERIVED


def with_age_zero(data: CheckedInput) -> pd.DataFrame:
    """The frame, followed by a row for age 0 wherever there are only its parts."""
    layout = data.rows.layout
    # One pass for each distinct column of labels, however many populations share it.
    added = [
        _age_zero(data, np.flatnonzero(layout.column_of == position), grid.first_year)
        for position, grid in enumerate(data.rows.grids)
        if grid.first_year
    ]
    return followed_by(data.frame, pd.concat(added))


def _age_zero(data: CheckedInput, populations: Ints, parts: list[int]) -> pd.DataFrame:
    frame, axis = data.frame, data.spec.shape.labels[0]
    rows = np.moveaxis(data.rows.layout.rows(populations)[:, parts], 1, -1)
    example = rows.max(axis=-1)  # -1 for a cause that has no row under one year
    present = example >= 0
    zero = frame.iloc[example[present]].copy()
    for name in data.spec.columns:
        taken = data.rows.take(data.values[name], populations)[..., parts]
        settled = data.rows.settle(name, taken)
        if settled.ndim < taken.ndim:  # people, who are the same for every cause
            taken = np.broadcast_to(settled[:, None], taken.shape)
        least = taken.min(axis=-1)  # a negative count must not hide in the sum
        zero[name] = np.where(least < 0, least, taken.sum(axis=-1))[present]
    known = {*data.spec.columns, *data.keys.names, *data.spec.shape.labels, "width"}
    for name in () if len(data.across) else [one for one in frame.columns if one not in known]:
        zero[name] = zero[name].mask(_differs(frame[name], rows))
    if "width" in zero.columns:
        zero["width"] = 1.0
    return relabelled(zero, axis, pd.Series("<1", range(len(zero))))


def _differs(column: "pd.Series[Any]", rows: Ints) -> Any:
    """Where a column that is not a count has no one value for age 0. Figures are refused."""
    codes = pd.factorize(column)[0][rows]
    differs = (codes != codes[:, :1]).any(axis=1)
    rate = column.name in (*DERIVED, "ax") and (codes >= 0).any()
    if rate or (differs.any() and column.dtype.kind in "fiu"):
        raise refusal(
            "tidy",
            "bad_ages",
            f"only counts at ages under one year, but {column.name!r} is not known as one",
            "Rates do not add up: drop the column, or give a row for age 0. "
            "If it holds counts, rename it, as to 'deaths' or 'population'.",
        )
    return differs
