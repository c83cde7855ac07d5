"""Figures beside a standard's, or beside other methods'."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pandas_demog.core.columns import to_numbers
from pandas_demog.core.dates import read_dates
from pandas_demog.core.keys import by_names, has
from pandas_demog.core.messages import refusal
from pandas_demog.core.options import refuse_unused
from pandas_demog.core.types import By
from pandas_demog.fertility.rates import fertility_rates
from pandas_demog.plots.drawing import GREY, Picture
from pandas_demog.plots.lines import read_lines

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TIMES = ("date", "year", "period")


def probabilities(
    frame: pd.DataFrame, *, from_age: int | None = None, by: By = None, ax: "Axes | None" = None
) -> "Axes":
    """Probabilities of dying: survival estimates' ``q`` by the age reached, or a life table's.

    Estimates from one age, and tables with that `from_age`, may share an ``ax``.

    Parameters
    ----------
    from_age : int, optional
        For a life table: draw the probability of dying between this age and each later one. By default
        each group's ``qx`` is drawn, on a logarithmic scale.
    by : str or list of str, optional
        Columns that tell populations apart, besides the named index levels.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Examples
    --------
    >>> dg.model_life_table(level=18).demog.plot.probabilities(from_age=25).get_ylabel()
    'Probability of dying, from age 25'
    """
    if "to_age" in frame.columns:
        refuse_unused("on survival estimates", from_age=from_age)
        starts = frame["from_age"].dropna().unique().tolist() if "from_age" in frame.columns else []
        if len(starts) != 1:
            raise refusal(
                "plot.probabilities",
                "bad_ages",
                "estimates from one 'from_age'",
                "Select them, or use plot.logit().",
            )
        lines = (
            read_lines(
                frame, "probabilities", "q", "orphanhood()", by, lambda part: part, ["estimator"]
            )
            if has(frame, "age")
            else read_lines(
                frame.assign(age=frame["to_age"]),
                "probabilities",
                "q",
                "orphanhood()",
                by,
                lambda part: part,
                ["estimator"],
            )
        )
        picture = Picture(ax, lines, "Age", f"Probability of dying, from age {starts[0]:g}")
        for line in lines:
            picture.points(
                line,
                line["to_age"],
                "q",
                line.flag("trusted"),
                "not trusted",
                label=line.label or "estimates",
                linestyle="",
            )
        return picture.finish()
    lines = read_lines(
        frame, "probabilities", "qx" if from_age is None else "lx", "life_table()", by
    )
    picture = Picture(
        ax,
        lines,
        "Age",
        "Probability of dying, " + ("qx" if from_age is None else f"from age {from_age:g}"),
    )
    for line in lines:
        if from_age is None:
            picture.curve(line, np.where(line["width"] < np.inf, line["age"], np.nan), "qx")
            picture.ax.set_yscale("log", nonpositive="mask")
        elif from_age not in line["age"] or line.bounds:
            raise refusal(
                "plot.probabilities",
                "bad_ages",
                f"a group that starts at {from_age}, and no bounds",
                "For bounds, draw those of survival_between().",
            )
        else:
            later = line.rows[line["age"] >= from_age]
            picture.curve(
                replace(line, rows=later.assign(q=1 - later["lx"] / later["lx"].iloc[0])),
                later["age"].to_numpy(),
                "q",
                markersize=0,
            )
    return picture.finish()


def gompertz(frame: pd.DataFrame, *, by: By = None, ax: "Axes | None" = None) -> "Axes":
    """The points and the line of `relational_gompertz`. Those that it left out are hollow.

    Parities' points that curve away from the rates' suggest changing fertility, or omitted children.

    Parameters
    ----------
    by : str or list of str, optional
        Columns that tell populations apart, besides the named index levels.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Examples
    --------
    >>> fitted = dg.datasets.load("panama_1970_fertility").demog.relational_gompertz()
    >>> fitted.demog.plot.gompertz().get_xlabel()
    'g, of the standard'
    """
    lines = read_lines(frame, "gompertz", "alpha beta", "relational_gompertz()", by, most=3)
    series = [name for name in ("rates", "parities") if f"{name}_x" in frame.columns]
    if not series:
        raise refusal("plot.gompertz", "wrong_step", "the result of relational_gompertz()", "")
    picture = Picture(ax, lines, "g, of the standard", "z - e, observed")
    for line in lines:
        for name in series:
            label = f"{line.label}: {name}" if line.label else name
            picture.points(
                line,
                line[f"{name}_x"],
                f"{name}_y",
                line.flag(f"{name}_used"),
                "left out of the fit",
                label=label,
                linestyle="",
            )
        x, y = (
            np.concatenate([line[f"{name}_{axis}"][line.flag(f"{name}_used")] for name in series])
            for axis in "xy"
        )
        picture.ax.axline((x.mean(), y.mean()), slope=line["beta"][0], color=GREY, linewidth=1)
    return picture.finish()


def birth_order(
    frame: pd.DataFrame, standard: "pd.Series[Any]", *, by: By = None, ax: "Axes | None" = None
) -> "Axes":
    """Each birth order's share of total fertility, beside its share in a standard.

    Reads the input of `birth_order`. Only the single orders that the standard has are drawn.

    Parameters
    ----------
    standard : pandas.Series
        By order: the proportion of women past 50 with at least that many children.
    by : str or list of str, optional
        Columns that tell populations apart, besides the named index levels.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Examples
    --------
    >>> births = pd.DataFrame({"age": "15-44", "order": [1, 2, 3], "births": [24, 20, 15], "women": 1000})
    >>> births.demog.plot.birth_order(pd.Series({1: 0.9, 2: 0.8, 3: 0.7})).get_xlabel()
    'Birth order'
    """
    if not isinstance(standard, pd.Series) or standard.index.nlevels > 1:
        raise TypeError("standard= takes one Series of proportions, indexed by order.")
    totals = fertility_rates(frame, by=[*by_names(by), "order"]).reset_index("order")
    totals = totals[
        totals.index.get_level_values("age") == totals.index.get_level_values("age").min()
    ]
    order = to_numbers(totals.pop("order"))
    shown = np.isin(order, standard.index)
    by_order = totals[shown].reset_index("age").assign(age=order[shown])[["age", "tfr"]]
    lines = read_lines(by_order, "birth_order", "tfr", "births by order", None, lambda part: part)
    picture = Picture(ax, lines, "Birth order", "Share of fertility at these orders")
    for line in lines:
        line.rows = line.rows.assign(share=line["tfr"] / line["tfr"].sum())
        picture.curve(line, line["age"], "share", label=line.label or "observed")
    expected = standard[np.isin(standard.index, order)].sort_index()
    picture.ax.plot(expected.index, expected / expected.sum(), ":", color=GREY, label="standard")
    picture.ax.locator_params("x", integer=True)
    return picture.finish()


def figures_by_time(
    frame: pd.DataFrame, column: str, time: str, by: By, ax: "Axes | None"
) -> "Axes":
    """`plot.trend` for a figure that each population has at each date, such as e5 or tfr."""
    if column not in frame.columns:
        raise refusal(
            "plot.trend",
            "missing_column",
            f"found no column {column!r}",
            f"The frame has {list(frame.columns)[:30]}.",
            needs=False,
        )
    flat = frame.reset_index([name for name in frame.index.names if name is not None])
    named = [name for name in ("method", "estimator", "sex") if name in flat.columns]
    keys = [
        name
        for name in dict.fromkeys([*frame.index.names, *by_names(by), *named])
        if name not in (None, "age", "years_ago", time)
    ]
    first, last = (
        flat[time].astype(str).str.extract(r"^(\d{4})[-–](\d\d|\d{4})$").astype(float).to_numpy().T
    )
    when = read_dates(flat[time]).years
    # "2008-09" is a month, unless every label is a year and the next, or some are no dates.
    spans = ~np.isnan(first) & (np.isnan(when).any() or ((last - first) % 100 == 1).all())
    when = np.where(spans, first + (last - first) % 100 / 2, when)  # the middle of 1950-60
    points = flat[[*keys, column]].assign(when=when).drop_duplicates()
    if np.isnan(when).any() or points.duplicated([*keys, "when"]).any():
        raise refusal(
            "plot.trend",
            "bad_value",
            f"a date in {time!r}, and one {column!r} for each",
            "Select an age, or name the keys in by=.",
        )
    points = points.assign(age=points["when"].rank(method="dense"))
    lines = read_lines(
        points.set_index([*keys, "age"]), "trend", column, "", None, lambda part: part
    )
    picture = Picture(ax, lines, "Year", column)
    for line in lines:
        picture.curve(line, line["when"], column)
    picture.ax.locator_params("x", integer=True)
    return picture.finish()
