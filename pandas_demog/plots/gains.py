"""The years that each cause of death costs, as bars."""

from typing import Unpack

import pandas as pd

from pandas_demog.core.messages import refusal
from pandas_demog.plots.drawing import COLOURS, GREY
from pandas_demog.plots.lines import read_lines
from pandas_demog.plots.sheet import Sheet
from pandas_demog.plots.view import Drawn, Shared, View, plot
from pandas_demog.plots.words import Measure, literal


@plot
def gains(frame: pd.DataFrame, *, age: int | None = None, **shared: Unpack[Shared]) -> Drawn:
    """Plot the gains in life expectancy from `eliminate_cause` as bars, with the largest on top.

    Parameters
    ----------
    age : int, optional
        The age at which life expectancy is measured. By default it is the first age.

    Examples
    --------
    >>> w = pd.DataFrame({"injuries": [0.1, 0.02], "cancers": [0.05, 0.2]}, ["0-44", "45+"])
    >>> dg.model_life_table(level=20).demog.eliminate_cause(w).demog.plot.gains().get_xlabel()
    'Years of life expectancy gained at age 0'
    """
    view = View(frame, "gains", ["cause"], **shared)
    words = view.words
    lines = read_lines(
        frame,
        view,
        "gain",
        "eliminate_cause()",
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
                line.panel,
                line.label,
                words.label("cause", line.keys.get("cause", "")),
                *(values[line["age"] == at][0] for values in [line["gain"], *line.band("gain")]),
            ]
            for line in lines
        ]
    ).rename(columns=dict(enumerate(["panel", "label", "cause", "gain", "lower", "upper"])))
    causes = bars.groupby("cause")["gain"].mean().sort_values(na_position="first").index
    labels = bars["label"].unique()
    x = words.measure(
        "gain",
        f"Years of life expectancy gained at age {at:g}",
        f"Años de esperanza de vida ganados a la edad {at:g}",
    )
    y = Measure(words.heading("cause"), ticks="names")
    sheet = Sheet(view, lines, x, y, alone=True, named_rows=len(causes))
    height = 0.8 / len(labels)
    for picture in sheet.pictures:
        for place, label in enumerate(labels):
            own = bars[(bars["panel"] == picture.lines[0].panel) & (bars["label"] == label)]
            if own.empty:
                continue
            rows = causes.get_indexer(pd.Index(own["cause"])) + 0.4 - height * (place + 0.5)
            picture.ax.barh(rows, own["gain"], height, color=COLOURS[place], label=literal(label))
            if "lower" in own:
                picture.ax.hlines(rows, own["lower"], own["upper"], color=GREY)
        picture.ax.set_yticks(range(len(causes)), list(map(literal, causes)))
    return sheet.finish()
