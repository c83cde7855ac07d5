"""Pictures of small areas."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from pandas_demog.core.columns import to_numbers
from pandas_demog.core.faults import Fault
from pandas_demog.core.keys import LabelColumn, has, key_names, read_keys
from pandas_demog.core.messages import refusal, warn
from pandas_demog.core.types import By
from pandas_demog.plots.drawing import COLOURS, Picture, literal
from pandas_demog.plots.lines import Line, read_lines

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MEASURES = {
    "mx": "Deaths per person and year, mx",
    "asfr": "Births per woman and year, asfr",
    "proportion_dead": "Proportion of children dead",
}
_NAMED = 40  # populations, up to which a ranking names them


def smoothed(frame: pd.DataFrame, *, by: By = None, ax: "Axes | None" = None) -> "Axes":
    """Observed rates as points, and those of `smooth_rates` or `fit_law` as a line with its band.

    Death rates are on a logarithmic scale, where groups without deaths are ticks on the axis.

    Parameters
    ----------
    by : str or list of str, optional
        Columns that tell populations apart, besides the named index levels.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Examples
    --------
    >>> rates = dg.testing.simulate_districts(20, seed=1).demog.smooth_rates()
    >>> rates.loc[[0]].demog.plot.smoothed().get_yscale()
    'log'
    """
    name = next((name for name in _MEASURES if f"observed_{name}" in frame.columns), "mx")
    lines = read_lines(frame, "smoothed", f"observed_{name} {name}", "smooth_rates()", by)
    picture = Picture(ax, lines, "Age" if name == "mx" else "Age of mother", _MEASURES[name])
    for line in lines:
        colour, observed = (
            picture.curve(line, line.middles, name, markersize=0)["color"],
            line[f"observed_{name}"],
        )
        none = (observed == 0) & (name == "mx")
        picture.ax.plot(line.middles[~none], observed[~none], "o", color=colour, markersize=4)
        picture.explain("observed", marker="o", markersize=4, linestyle="")
        if none.any():
            picture.ax.plot(
                line.middles[none],
                np.full(none.sum(), 0.02),
                "|",
                color=colour,
                transform=picture.ax.get_xaxis_transform(),
            )
            picture.explain("no deaths", marker="|", linestyle="")
    if name == "mx":
        picture.ax.set_yscale("log")
    return picture.finish()


def ranking(frame: pd.DataFrame, column: str, *, by: By = None, ax: "Axes | None" = None) -> "Axes":
    """Populations in order of one figure, with their bounds if `intervals` gave any.

    Up to 40 are named. Where bounds overlap, the order is largely chance.

    Parameters
    ----------
    column : str
        A figure with one value for each population, such as ``e0`` or ``tfr``.
    by : str or list of str, optional
        Columns that tell populations apart, besides the named index levels.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Examples
    --------
    >>> tables = dg.model_life_table(["north", "south"], level=20)
    >>> len(tables.demog.summary().demog.plot.ranking("e60").get_yticklabels())
    2
    """
    names = [
        name
        for name in key_names(frame, by, ["age", "duration"], "plot.ranking")
        if name != "bound"
    ]
    if column not in frame.columns or not names or "draw" in names:
        raise refusal(
            "plot.ranking",
            "missing_column",
            f"populations with a column {column!r}, as from summary()",
            "After draws, end the chain with intervals().",
        )
    keys, runs = read_keys(frame, names)
    bound = (
        LabelColumn(frame, "bound").labels(np.arange(len(frame)))
        if has(frame, "bound")
        else np.full(len(frame), "median")
    )
    grouped = pd.Series(to_numbers(frame[column])).groupby([runs.by_row(), np.asarray(bound)])
    if (grouped.nunique() > 1).any() or "median" not in set(bound):
        raise refusal(
            "plot.ranking",
            "repeated_rows",
            f"one {column!r} for each population, and its median",
            "Select an age with .xs(), or name the keys in by=.",
        )
    values = grouped.first().unstack()
    if len(lost := np.flatnonzero(values["median"].isna())):
        warn(
            "plot.ranking",
            Fault(
                "missing_results",
                f"left out {len(lost):,} populations with no results, such as {keys.describe(lost[0])}",
            ),
            "plot.ranking()",
        )
    values = values.dropna(subset="median").sort_values("median", kind="stable")
    named, rank = len(values) <= _NAMED, np.arange(1, len(values) + 1)
    picture = Picture(
        ax,
        [Line({}, "", "", values, [])],
        column,
        ", ".join(map(str, names)) + ", in order" * (not named),
        alone=True,
    )
    if {"lower", "upper"} <= set(values.columns):
        picture.ax.hlines(
            rank,
            values["lower"],
            values["upper"],
            color=COLOURS[0],
            alpha=0.4,
            linewidth=1.5 if named else 0.5,
        )
    picture.ax.plot(values["median"], rank, "o", color=COLOURS[0], markersize=4 if named else 1.5)
    if named:
        labels = zip(*(keys.labels(name, values.index.to_numpy()) for name in names), strict=True)
        picture.ax.set_yticks(
            rank,
            [literal(", ".join(map(str, one))) for one in labels],
            fontsize="small" if len(rank) < 25 else "x-small",
        )
    return picture.finish()
