"""Completeness by method and range of ages."""

from dataclasses import replace
from typing import Unpack

import numpy as np
import pandas as pd

from pandas_demog.core.keys import has
from pandas_demog.core.messages import refusal
from pandas_demog.plots.drawing import GREY
from pandas_demog.plots.lines import read_lines
from pandas_demog.plots.sheet import Sheet
from pandas_demog.plots.view import Drawn, Shared, View, plot


@plot
def completeness(frame: pd.DataFrame, **shared: Unpack[Shared]) -> Drawn:
    """Plot the estimates of completeness from `compare_completeness`.

    Each range of ages gives a point, which is drawn at its first age. A line joins the medians of
    each method. An estimate is more credible if the lines are horizontal and the points are close
    together.

    Examples
    --------
    >>> censuses = dg.testing.simulate_census(completeness=0.7)["censuses"]
    >>> censuses.demog.compare_completeness(10).demog.plot.completeness().get_ylabel()
    'Completeness of registration (%)'
    """
    view = View(frame, "completeness", ["first_age", "last_age"], **shared)
    words = view.words
    if not all(has(frame, name) for name in ("estimator", "first_age", "last_age", "completeness")):
        raise refusal("plot.completeness", "wrong_step", "the result of compare_completeness()", "")
    ranges = frame.reset_index(
        [name for name in ("first_age", "last_age") if name in frame.index.names]
    )
    ranges = ranges.assign(age=ranges.groupby(["first_age", "last_age"]).ngroup().to_numpy())
    lines = read_lines(
        ranges,
        view,
        "completeness",
        "compare_completeness()",
        lambda part: part,
        ["estimator"],
    )
    sheet = Sheet(view, lines, words.measure("first_age"), words.measure("completeness"))
    labels = list(dict.fromkeys(line.label for line in lines))
    for picture, line in sheet:
        beside = 2 * (labels.index(line.label) - (len(labels) - 1) / 2) / len(labels)
        middle = line.rows.groupby("first_age")["completeness"].median().reset_index()
        style = picture.curve(
            replace(line, rows=middle, bounds=[]),
            middle["first_age"].to_numpy() + beside,
            "completeness",
        )
        x = line["first_age"] + beside
        picture.ax.scatter(
            x, line["completeness"], 14, style["color"], marker=style["marker"], alpha=0.6
        )
        if line.bounds:
            lower, upper = line.band("completeness")
            picture.ax.vlines(x, lower, upper, color=style["color"], alpha=0.3)
    for picture in sheet.pictures:
        picture.ax.axhline(1, color=GREY, linewidth=0.8)
        picture.ax.set_xticks(np.unique(ranges["first_age"]))
    return sheet.finish()
