"""The years that each cause of death costs, as bars."""

from typing import TYPE_CHECKING

import pandas as pd

from pandas_demog.core.messages import refusal
from pandas_demog.core.types import By
from pandas_demog.plots.drawing import COLOURS, GREY, Picture, literal
from pandas_demog.plots.lines import read_lines

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def gains(
    frame: pd.DataFrame, *, age: int | None = None, by: By = None, ax: "Axes | None" = None
) -> "Axes":
    """The gains of `eliminate_cause`: a bar for each cause and population, the largest on top.

    Parameters
    ----------
    age : int, optional
        Whose life expectancy gains. By default the first age.
    by : str or list of str, optional
        Columns that tell populations apart, besides the named index levels.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Examples
    --------
    >>> w = pd.DataFrame({"injuries": [0.1, 0.02], "cancers": [0.05, 0.2]}, ["0-44", "45+"])
    >>> dg.model_life_table(level=20).demog.eliminate_cause(w).demog.plot.gains().get_xlabel()
    'Years of life expectancy gained at age 0'
    """
    lines = read_lines(
        frame,
        "gains",
        "gain",
        "eliminate_cause()",
        by,
        optional_keys=["cause"],
        most=len(COLOURS),
        apart="cause",
    )
    at = int(min(line["age"][0] for line in lines)) if age is None else age
    if not all(at in line["age"].tolist() for line in lines):
        raise refusal(
            "plot.gains",
            "bad_ages",
            f"a group that starts at age {at} in every table",
            "Choose another age=.",
        )
    bars = pd.DataFrame(
        [
            [
                line.label,
                str(line.keys.get("cause", "")),
                *(values[line["age"] == at][0] for values in [line["gain"], *line.band("gain")]),
            ]
            for line in lines
        ]
    ).rename(columns=dict(enumerate(["label", "cause", "gain", "lower", "upper"])))
    causes = bars.groupby("cause")["gain"].mean().sort_values(na_position="first").index
    labels = bars["label"].unique()
    picture, height = (
        Picture(ax, lines, f"Years of life expectancy gained at age {at:g}", "Cause", alone=True),
        0.8 / len(labels),
    )
    for place, label in enumerate(labels):
        own = bars[bars["label"] == label]
        y = causes.get_indexer(pd.Index(own["cause"])) + 0.4 - height * (place + 0.5)
        picture.ax.barh(y, own["gain"], height, color=COLOURS[place], label=literal(label))
        if "lower" in own:
            picture.ax.hlines(y, own["lower"], own["upper"], color=GREY)
    picture.ax.set_yticks(range(len(causes)), list(map(literal, causes)))
    return picture.finish()
