"""Pictures by age: people, survivors, death rates and fertility."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pandas_demog.core.errors import TabulationError
from pandas_demog.core.types import By
from pandas_demog.plots.drawing import COLOURS, GREY, Picture, literal
from pandas_demog.plots.lines import read_lines

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def pyramid(
    frame: pd.DataFrame, *, column: str = "population", by: By = None, ax: "Axes | None" = None
) -> "Axes":
    """A population pyramid, in people per year of age so that unequal groups compare.

    Reads counts by ``sex``; rows for other than females and males are not drawn. One population
    is filled, and up to four are outlined. The open group is drawn as wide as the one before.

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
    lines = read_lines(frame, "pyramid", column, "a census", by, also=["sex"], most=4, apart="sex")
    lines = [line for line in lines if line.keys.get("sex") in ("female", "male")]
    if not lines:
        raise TabulationError(
            "plot.pyramid() needs a column or index level 'sex', with females and males."
        )
    picture = Picture(
        ax,
        f"Males  \N{LEFTWARDS ARROW}  {column} per year of age  \N{RIGHTWARDS ARROW}  Females",
        "Age",
    )
    labels, axes = list(dict.fromkeys(line.label for line in lines)), picture.ax
    for line in lines:
        female = line.keys["sex"] == "female"
        scale = (1 if female else -1) / np.diff(line.edges)
        colour = COLOURS[female if len(labels) == 1 else labels.index(line.label)]
        shape: dict[str, Any] = {"edges": line.edges, "orientation": "horizontal"}
        axes.stairs(
            line[column] * scale,
            fill=len(labels) == 1,
            color=colour,
            label=literal(line.label * female),
            **shape,
        )
        if line.bounds:
            lower, upper = (bound * scale for bound in line.band(column))
            axes.stairs(upper, baseline=lower, fill=True, alpha=0.3, color=GREY, **shape)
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
    picture = Picture(ax, "Age", "Survivors, lx")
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
    picture = Picture(ax, "Age", "Deaths per person and year, mx")
    for line in lines:
        picture.curve(line, line.middles, "mx")
    picture.ax.set_yscale("log", nonpositive="mask")
    return picture.finish()


def fertility(frame: pd.DataFrame, *, by: By = None, ax: "Axes | None" = None) -> "Axes":
    """Fertility schedules: ``asfr`` by age, and ``reported_asfr`` where it was corrected.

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
    picture = Picture(ax, "Age of mother", "Births per woman and year, asfr")
    for line in lines:
        style = picture.curve(line, line.middles, "asfr")
        if "reported_asfr" in line.rows:
            picture.ax.plot(line.middles, line["reported_asfr"], ":", color=style["color"])
            picture.explain("as reported", linestyle=":")
    picture.ax.set_ylim(bottom=0, auto=None)
    return picture.finish()
