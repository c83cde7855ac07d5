"""Pictures by age: people, survivors, death rates and fertility."""

from typing import Any, Unpack

import numpy as np
import pandas as pd

from pandas_demog.core.messages import refusal
from pandas_demog.plots.drawing import COLOURS, GREY
from pandas_demog.plots.lines import read_lines
from pandas_demog.plots.sheet import Sheet
from pandas_demog.plots.view import Drawn, Shared, View, plot
from pandas_demog.plots.words import Measure, literal

_TOP = 100


@plot
def pyramid(frame: pd.DataFrame, *, column: str = "population", **shared: Unpack[Shared]) -> Drawn:
    """Plot a population pyramid, in people per year of age so that unequal groups are comparable.

    Reads counts by ``sex``; rows for both sexes are not drawn. One population
    is filled, and up to four are outlined. The open group is spread evenly up to age 100.

    Parameters
    ----------
    column : str, default "population"
        The counts to draw.

    Examples
    --------
    >>> people = pd.DataFrame({"sex": [*"ffmm"], "age": ["0-39", "40+"] * 2, "population": [9, 5, 9, 4]})
    >>> people.demog.plot.pyramid().get_ylabel()
    'Age'
    """
    view = View(frame, "pyramid", ["sex"], **shared)
    words = view.words
    lines = read_lines(frame, view, column, "a census", optional_keys=["sex"], most=4, apart="sex")
    sexes = {line.keys.get("sex") for line in lines} - {"both"}
    if not sexes or sexes - {"female", "male"}:
        raise refusal(
            "plot.pyramid",
            "missing_column",
            "a column or index level 'sex' with only females, males and both",
            "Correct the other labels, or leave those rows out.",
            sorted(map(str, sexes)),
        )
    lines = [line for line in lines if line.keys["sex"] != "both"]
    counted = words.heading(column) + words(" per year of age", " por año de edad")
    sides = f"←  {words.label('sex', 'male')}    |    {words.label('sex', 'female')}  →"
    x = Measure(f"{sides}\n{counted}", ticks="signless")
    sheet = Sheet(view, lines, x, words.measure("age"), alone=True)
    labels = list(dict.fromkeys(line.label for line in lines))
    for picture, line in sheet:
        axes = picture.ax
        female = line.keys["sex"] == "female"
        start, is_open = line["age"], np.isinf(line["width"])
        end = np.where(is_open, np.maximum(start + 5, _TOP), start + line["width"])
        # Each bar is followed by an empty step, which has a height only where ages are absent.
        edges, scale = np.column_stack([start, end]).ravel(), (1 if female else -1) / (end - start)
        bars, *bounds = (
            np.insert(counts * scale, range(1, len(start)), 0)
            for counts in [line[column], *line.band(column)]
        )
        steps = np.diff(edges) > 0
        shape: dict[str, Any] = {"edges": np.unique(edges), "orientation": "horizontal"}
        colour = COLOURS[female if len(labels) == 1 else labels.index(line.label)]
        axes.stairs(
            bars[steps],
            fill=len(labels) == 1,
            color=colour,
            label=literal(line.label * female),
            **shape,
        )
        if bounds:
            axes.stairs(
                bounds[1][steps],
                baseline=bounds[0][steps],
                fill=True,
                alpha=0.3,
                color=GREY,
                **shape,
            )
        if is_open[-1] and line is picture.lines[0]:
            axes.annotate(f"{start[-1]:g}+", (0, end[-1]), ha="center", va="bottom", color=GREY)
            axes.update_datalim([(0, end[-1] * 1.04)])  # room for that label
    reach = max(np.abs(picture.ax.get_xlim()).max() for picture in sheet.pictures)
    for picture in sheet.pictures:
        picture.ax.set_xlim(-reach, reach)
        picture.ax.locator_params("x", nbins=6 if view.panels is None else 4)
    return sheet.finish()


@plot
def survival(frame: pd.DataFrame, **shared: Unpack[Shared]) -> Drawn:
    """Plot the survival curve of a life table, which is ``lx`` by age.

    Examples
    --------
    >>> tables = dg.model_life_table("west", ["female", "male"], level=15)
    >>> [text.get_text() for text in tables.demog.plot.survival().get_legend().get_texts()]
    ['Females', 'Males']
    """
    view = View(frame, "survival", **shared)
    words = view.words
    lines = read_lines(frame, view, "lx", "life_table()")
    sheet = Sheet(view, lines, words.measure("age"), words.measure("lx"))
    for picture, line in sheet:
        picture.curve(line, line["age"], "lx")
    for picture in sheet.pictures:
        picture.ax.set_ylim(bottom=0, auto=None)
    return sheet.finish()


@plot
def mortality(frame: pd.DataFrame, **shared: Unpack[Shared]) -> Drawn:
    """Plot the death rates ``mx`` at the middle of each age group, on a logarithmic scale.

    A rate of 0 leaves a gap.

    Examples
    --------
    >>> dg.datasets.load("panama_1975_deaths").demog.life_table().demog.plot.mortality().get_yscale()
    'log'
    """
    view = View(frame, "mortality", **shared)
    words = view.words
    lines = read_lines(frame, view, "mx", "life_table()")
    sheet = Sheet(view, lines, words.measure("age"), words.measure("mx"))
    for picture, line in sheet:
        line.rows = line.rows.assign(mx=np.where(line["mx"] > 0, line["mx"], np.nan))
        picture.curve(line, line.middles, "mx")
        picture.ax.set_yscale("log", nonpositive="clip")  # a band down to 0 runs off the axes
    return sheet.finish()


@plot
def fertility(frame: pd.DataFrame, **shared: Unpack[Shared]) -> Drawn:
    """Plot the fertility rates ``asfr`` by age, and ``reported_asfr`` if the frame has it.

    Examples
    --------
    >>> dg.datasets.load("panama_1970_fertility").demog.pf_ratio().demog.plot.fertility().get_xlabel()
    'Age of mother'
    """
    view = View(frame, "fertility", **shared)
    words = view.words
    lines = read_lines(frame, view, "asfr", "fertility_rates()")
    sheet = Sheet(
        view,
        lines,
        words.measure("age", "Age of mother", "Edad de la madre"),
        words.measure("asfr"),
    )
    for picture, line in sheet:
        is_adjusted = "reported_asfr" in line.rows
        label = line.label or words("adjusted", "con ajuste") * is_adjusted
        style = picture.curve(line, line.middles, "asfr", label)
        if is_adjusted:
            picture.ax.plot(line.middles, line["reported_asfr"], ":", color=style["color"])
            picture.explain(words("as reported", "según lo declarado"), linestyle=":")
    for picture in sheet.pictures:
        picture.ax.set_ylim(bottom=0, auto=None)
    return sheet.finish()
