"""A result of `intervals`, as the figures to draw and the two edges of their band."""

import numpy as np
import pandas as pd

from pandas_demog.core.faults import Fault
from pandas_demog.core.keys import axis_of
from pandas_demog.core.messages import refusal, warn


def by_bound(frame: pd.DataFrame, method: str) -> list[pd.DataFrame]:
    """The estimates, or else the medians; then the lower and upper bounds, if there are any."""
    if "bound" in frame.columns:
        frame = frame.set_index("bound", append=any(frame.index.names))
    if "bound" not in frame.index.names:
        return [frame]
    bound = frame.index.get_level_values("bound")
    rest = frame.droplevel("bound") if frame.index.nlevels > 1 else frame.reset_index(drop=True)
    if frame.index.nlevels == 1:
        rest.index = pd.Index(np.zeros(len(rest), int))  # row numbers would match no other bound's
    estimate, median, lower, upper = (
        rest[bound == name] for name in ("estimate", "median", "lower", "upper")
    )
    if estimate.empty or median.empty:
        centre = median if estimate.empty else estimate
    else:
        centre = _filled(estimate, median, method)
    if centre.empty or not len(centre) == len(lower) == len(upper):
        raise refusal(
            method, "wrong_step", "all three bounds", "To draw one, select it with .xs()."
        )
    return [centre, lower, upper]


def _filled(estimate: pd.DataFrame, median: pd.DataFrame, method: str) -> pd.DataFrame:
    """The medians' rows, with the estimate in place of each figure that has one."""
    both = pd.concat([estimate, median])
    is_median = np.arange(len(both)) >= len(estimate)
    keyed = both.set_index(axis, append=True) if (axis := axis_of(both)) in both.columns else both
    labels = keyed.groupby(level=list(range(keyed.index.nlevels)), dropna=False, observed=True)
    label = labels.ngroup().to_numpy()
    # Rows that the index does not tell apart are matched in their order.
    turn = pd.Series(label).groupby([label, is_median]).cumcount().to_numpy()
    rows = pd.Index(label * len(both) + turn)
    match = rows[~is_median].get_indexer(rows[is_median])
    if lost := len(estimate) - int((match >= 0).sum()):
        fault = Fault("dropped_rows", f"left out {lost:,} rows of the estimate that have no bounds")
        warn(method, fault, f"{method}()")
    chosen = both.iloc[np.where(match >= 0, match, np.flatnonzero(is_median))]
    filled = chosen.reset_index(drop=True)
    filled = filled.where(filled.notna(), median.reset_index(drop=True))
    return filled.set_axis(median.index)
