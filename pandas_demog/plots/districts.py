"""Pictures of small areas."""

from typing import Unpack

import numpy as np
import pandas as pd

from pandas_demog.core.columns import to_numbers
from pandas_demog.core.faults import Fault
from pandas_demog.core.keys import LabelColumn, has, key_names, read_keys
from pandas_demog.core.messages import refusal, warn
from pandas_demog.plots.drawing import COLOURS, Picture
from pandas_demog.plots.lines import Line, read_lines
from pandas_demog.plots.sheet import Sheet
from pandas_demog.plots.view import Drawn, Shared, View, plot
from pandas_demog.plots.words import Measure, literal

_SMOOTHED = ("mx", "asfr", "proportion_dead")
_NAMED = 40  # populations, up to which a ranking names them


@plot
def smoothed(frame: pd.DataFrame, **shared: Unpack[Shared]) -> Drawn:
    """Plot observed rates as points, and the rates of `smooth_rates` or `fit_law` as a line.

    Confidence intervals are drawn as a band. Death rates are on a logarithmic scale, where groups
    without deaths are ticks on the axis.

    Examples
    --------
    >>> rates = dg.testing.simulate_districts(20, seed=1).demog.smooth_rates()
    >>> rates.loc[[0]].demog.plot.smoothed().get_yscale()
    'log'
    """
    name = next((name for name in _SMOOTHED if f"observed_{name}" in frame.columns), "mx")
    view = View(frame, "smoothed", **shared)
    words = view.words
    lines = read_lines(frame, view, f"observed_{name} {name}", "smooth_rates()")
    age = (
        words.measure("age")
        if name == "mx"
        else words.measure("age", "Age of mother", "Edad de la madre")
    )
    sheet = Sheet(view, lines, age, words.measure(name))
    for picture, line in sheet:
        colour, observed = (
            picture.curve(line, line.middles, name, markersize=0)["color"],
            line[f"observed_{name}"],
        )
        none = (observed == 0) & (name == "mx")
        picture.ax.plot(line.middles[~none], observed[~none], "o", color=colour, markersize=4)
        picture.explain(
            words("observed", "valor observado"), marker="o", markersize=4, linestyle=""
        )
        if none.any():
            picture.ax.plot(
                line.middles[none],
                np.full(none.sum(), 0.02),
                "|",
                color=colour,
                transform=picture.ax.get_xaxis_transform(),
            )
            picture.explain(words("no deaths", "sin defunciones"), marker="|", linestyle="")
        if name == "mx":
            picture.ax.set_yscale("log")
    return sheet.finish()


@plot
def ranking(frame: pd.DataFrame, column: str, **shared: Unpack[Shared]) -> Drawn:
    """Plot populations in order of one measure, with any confidence intervals from `intervals`.

    Each panel has its own order, and names up to 40 populations. Where the intervals overlap, the
    order is largely due to chance.

    Parameters
    ----------
    column : str
        A figure with one value for each population, such as ``e0`` or ``tfr``.

    Examples
    --------
    >>> tables = dg.model_life_table(["north", "south"], level=20)
    >>> len(tables.demog.summary().demog.plot.ranking("e60").get_yticklabels())
    2
    """
    view = View(frame, "ranking", **shared)
    words = view.words
    names = [
        name
        for name in key_names(frame, view.by, ["age", "duration"], "plot.ranking")
        if name != "bound"
    ]
    if column not in frame.columns or not names or "draw" in names:
        raise refusal(
            "plot.ranking",
            "missing_column",
            f"populations with a column {column!r}, as from summary()",
            "After draws, end the chain with intervals().",
        )
    if names == [view.panels]:
        raise ValueError(f"plot.ranking() needs a key to rank, besides panels={view.panels!r}.")
    keys, runs = read_keys(frame, names)
    bound = (
        LabelColumn(frame, "bound").labels(np.arange(len(frame)))
        if has(frame, "bound")
        else np.full(len(frame), "median")
    )
    grouped = pd.Series(to_numbers(frame[column])).groupby([runs.by_row(), np.asarray(bound)])
    if (grouped.nunique() > 1).any() or not {"estimate", "median"} & set(bound):
        raise refusal(
            "plot.ranking",
            "repeated_rows",
            f"one {column!r} for each population, and its estimate or median",
            "Select an age with .xs(), or name the keys in by=.",
        )
    values = grouped.first().unstack()
    centres = values.reindex(columns=["estimate", "median"])
    values["centre"] = centres["estimate"].fillna(centres["median"])
    if len(lost := np.flatnonzero(values["centre"].isna())):
        warn(
            "plot.ranking",
            Fault(
                "missing_results",
                f"left out {len(lost):,} populations with no results, such as {keys.describe(lost[0])}",
            ),
            "plot.ranking()",
        )
    values = values.dropna(subset="centre").sort_values("centre", kind="stable")
    ranked = [name for name in names if name != view.panels]
    labels = zip(*(keys.labels(name, values.index.to_numpy()) for name in names), strict=True)
    populations = [dict(zip(names, one, strict=True)) for one in labels]
    values["panel"] = [view.panel_of(one) for one in populations]
    values["name"] = [
        ", ".join(words.label(name, one[name]) for name in ranked) for one in populations
    ]
    lines = [Line({}, "", "", rows, [], str(panel)) for panel, rows in values.groupby("panel")]
    if not lines:
        raise refusal(view.method, "too_little_data", f"figures in {column!r}, but all are missing")
    longest = max(len(line.rows) for line in lines)
    named, heading = longest <= _NAMED, ", ".join(map(words.heading, ranked))
    y = (
        Measure(heading, ticks="names")
        if named
        else Measure(heading + words(", in order", ", en orden"))
    )
    sheet = Sheet(
        view, lines, words.measure(column), y, alone=True, share_y=False, named_rows=longest * named
    )
    for picture, line in sheet:
        _rank(picture, line.rows, named)
    return sheet.finish()


def _rank(picture: Picture, values: pd.DataFrame, named: bool) -> None:
    rank = np.arange(1, len(values) + 1)
    picture.ax.locator_params("x", nbins=6)  # long names leave the figures little room
    if {"lower", "upper"} <= set(values.columns):
        picture.ax.hlines(
            rank,
            values["lower"],
            values["upper"],
            color=COLOURS[0],
            alpha=0.4,
            linewidth=1.5 if named else 0.5,
        )
    picture.ax.plot(values["centre"], rank, "o", color=COLOURS[0], markersize=4 if named else 1.5)
    if named:
        picture.ax.grid(axis="y", color="0.9")  # leads the eye from a name to its point
        picture.ax.set_axisbelow(True)
        size = "small" if len(rank) < 25 else "x-small"
        picture.ax.set_yticks(rank, list(map(literal, values["name"])), fontsize=size)
        picture.ax.set_ylim(0.4, len(rank) + 0.6)
