"""Pictures by age: people, survivors, death rates and fertility."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pandas_demog.core.messages import refusal
from pandas_demog.core.types import By
from pandas_demog.plots.drawing import COLOURS, GREY, Picture, literal
from pandas_demog.plots.lines import read_lines

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_TOP = 100


def pyramid(
    frame: pd.DataFrame, *, column: str = "population", by: By = None, ax: "Axes | None" = None
) -> "Axes":
    """A population pyramid, in people per year of age so that unequal groups compare.

    Reads counts by ``sex``; rows for both sexes are not drawn. One population
    is filled, and up to four are outlined. The open group is spread evenly up to age 100.

    Parameters
    ----------
    column : str, default "population"
        The counts to draw.
    by : str or list of str, optional
        Columns that tell populations apart, besides the named index levels.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Examples
    --------
    >>> people = pd.DataFrame({"sex": [*"ffmm"], "age": ["0-39", "40+"] * 2, "population": [9, 5, 9, 4]})
    >>> people.demog.plot.pyramid().get_ylabel()
    'Age'
    """
    lines = read_lines(
        frame, "pyramid", column, "a census", by, optional_keys=["sex"], most=4, apart="sex"
    )
    sexes = {line.keys.get("sex") for line in lines} - {"both"}
    if not sexes or sexes - {"female", "male"}:
        raise refusal(
            "plot.pyramid",
            "missing_column",
            "a column or index level 'sex' with only females, males and both",
            "Mend or leave out the others.",
            sorted(map(str, sexes)),
        )
    lines = [line for line in lines if line.keys["sex"] != "both"]
    picture = Picture(
        ax, lines, f"Males  ←  {column} per year of age  →  Females", "Age", alone=True
    )
    labels, axes = list(dict.fromkeys(line.label for line in lines)), picture.ax
    for line in lines:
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
        if is_open[-1] and line is lines[0]:
            axes.annotate(f"{start[-1]:g}+", (0, end[-1]), ha="center", va="bottom", color=GREY)
    reach = np.abs(axes.get_xlim()).max()
    axes.set_xlim(-reach, reach)
    axes.xaxis.set_major_formatter(lambda value, _: f"{abs(value):,.10g}")
    axes.locator_params("x", nbins=6)
    return picture.finish()


def survival(frame: pd.DataFrame, *, by: By = None, ax: "Axes | None" = None) -> "Axes":
    """The survival curve of a life table: ``lx`` by age.

    Parameters
    ----------
    by : str or list of str, optional
        Columns that tell populations apart, besides the named index levels.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Examples
    --------
    >>> tables = dg.model_life_table("west", ["female", "male"], level=15)
    >>> [text.get_text() for text in tables.demog.plot.survival().get_legend().get_texts()]
    ['female', 'male']
    """
    lines = read_lines(frame, "survival", "lx", "life_table()", by)
    picture = Picture(ax, lines, "Age", "Survivors, lx")
    for line in lines:
        picture.curve(line, line["age"], "lx")
    picture.ax.set_ylim(bottom=0, auto=None)
    return picture.finish()


def mortality(frame: pd.DataFrame, *, by: By = None, ax: "Axes | None" = None) -> "Axes":
    """Death rates ``mx`` at the middle of each group, on a logarithmic scale.

    A rate of 0 leaves a gap.

    Parameters
    ----------
    by : str or list of str, optional
        Columns that tell populations apart, besides the named index levels.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Examples
    --------
    >>> dg.datasets.load("panama_1975_deaths").demog.life_table().demog.plot.mortality().get_yscale()
    'log'
    """
    lines = read_lines(frame, "mortality", "mx", "life_table()", by)
    picture = Picture(ax, lines, "Age", "Deaths per person and year, mx")
    for line in lines:
        line.rows = line.rows.assign(mx=np.where(line["mx"] > 0, line["mx"], np.nan))
        picture.curve(line, line.middles, "mx")
    picture.ax.set_yscale("log", nonpositive="clip")  # a band down to 0 runs off the axes
    return picture.finish()


def fertility(frame: pd.DataFrame, *, by: By = None, ax: "Axes | None" = None) -> "Axes":
    """Fertility schedules: ``asfr`` by age, and ``reported_asfr`` if the frame has it.

    Parameters
    ----------
    by : str or list of str, optional
        Columns that tell populations apart, besides the named index levels.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Examples
    --------
    >>> dg.datasets.load("panama_1970_fertility").demog.pf_ratio().demog.plot.fertility().get_xlabel()
    'Age of mother'
    """
    lines = read_lines(frame, "fertility", "asfr", "fertility_rates()", by)
    picture = Picture(ax, lines, "Age of mother", "Births per woman and year, asfr")
    for line in lines:
        style = picture.curve(line, line.middles, "asfr")
        if "reported_asfr" in line.rows:
            picture.ax.plot(line.middles, line["reported_asfr"], ":", color=style["color"])
            picture.explain("as reported", linestyle=":")
    picture.ax.set_ylim(bottom=0, auto=None)
    return picture.finish()
