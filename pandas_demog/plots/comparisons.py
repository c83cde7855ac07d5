"""Figures beside a standard's, or beside other methods'."""

from dataclasses import replace
from typing import Any, Unpack

import numpy as np
import pandas as pd

from pandas_demog.core.columns import to_numbers
from pandas_demog.core.dates import read_dates
from pandas_demog.core.keys import has
from pandas_demog.core.messages import refusal
from pandas_demog.core.options import refuse_unused
from pandas_demog.fertility.rates import fertility_rates
from pandas_demog.plots.drawing import GREY
from pandas_demog.plots.lines import read_lines
from pandas_demog.plots.sheet import Sheet
from pandas_demog.plots.view import Drawn, Shared, View, plot
from pandas_demog.plots.words import Measure, Words

TIMES = ("date", "year", "period")


@plot
def probabilities(
    frame: pd.DataFrame, *, from_age: int | None = None, **shared: Unpack[Shared]
) -> Drawn:
    """Plot probabilities of dying by age, from survival estimates or from a life table.

    Estimates that start at one age can be drawn on the same ``ax`` as life tables with that
    `from_age`.

    Parameters
    ----------
    from_age : int, optional
        For a life table: draw the probability of dying between this age and each later one. By default
        each group's ``qx`` is drawn, on a logarithmic scale.

    Examples
    --------
    >>> dg.model_life_table(level=18).demog.plot.probabilities(from_age=25).get_ylabel()
    'Probability of dying, from age 25 (per 1,000)'
    """
    view = View(frame, "probabilities", ["to_age"], **shared)
    words = view.words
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
        aged = frame if has(frame, "age") else frame.assign(age=frame["to_age"])
        lines = read_lines(aged, view, "q", "orphanhood()", lambda part: part, ["estimator"])
        sheet = Sheet(view, lines, words.measure("age"), _dying_from(starts[0], words))
        for picture, line in sheet:
            picture.points(
                line,
                line["to_age"],
                "q",
                line.flag("trusted"),
                words("not trusted", "no confiable"),
                label=line.label or words("estimates", "estimaciones"),
                linestyle="",
            )
        return sheet.finish()
    lines = read_lines(frame, view, "qx" if from_age is None else "lx", "life_table()")
    y = words.measure("qx") if from_age is None else _dying_from(from_age, words)
    sheet = Sheet(view, lines, words.measure("age"), y)
    for picture, line in sheet:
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
    return sheet.finish()


def _dying_from(age: float, words: Words) -> Measure:
    return words.measure(
        "q",
        f"Probability of dying, from age {age:g}",
        f"Probabilidad de morir desde la edad {age:g}",
    )


@plot
def gompertz(frame: pd.DataFrame, **shared: Unpack[Shared]) -> Drawn:
    """Plot the points and the fitted line of `relational_gompertz`.

    Points that the fit left out are hollow. If the points of the parities curve away from those of
    the rates, fertility may be changing, or children may have been omitted.

    Examples
    --------
    >>> fitted = dg.datasets.load("panama_1970_fertility").demog.relational_gompertz()
    >>> fitted.demog.plot.gompertz().get_xlabel()
    'g, of the standard'
    """
    view = View(frame, "gompertz", **shared)
    words = view.words
    lines = read_lines(frame, view, "alpha beta", "relational_gompertz()", most=3)
    series = [name for name in ("rates", "parities") if f"{name}_x" in frame.columns]
    if not series:
        raise refusal("plot.gompertz", "wrong_step", "the result of relational_gompertz()", "")
    standard = Measure(words("g, of the standard", "g, del estándar"))
    sheet = Sheet(view, lines, standard, Measure(words("z - e, observed", "z - e, observado")))
    sources = {"rates": words("rates", "tasas"), "parities": words("parities", "parideces")}
    for picture, line in sheet:
        styles = [
            picture.points(
                line,
                line[f"{name}_x"],
                f"{name}_y",
                line.flag(f"{name}_used"),
                words("left out of the fit", "fuera del ajuste"),
                label=line.named(sources[name]),
                linestyle="",
            )
            for name in series
        ]
        x, y = (
            np.concatenate([line[f"{name}_{axis}"][line.flag(f"{name}_used")] for name in series])
            for axis in "xy"
        )
        colour = styles[0]["color"] if len(picture.lines) > 1 else GREY  # to tell whose line it is
        picture.ax.axline((x.mean(), y.mean()), slope=line["beta"][0], color=colour, linewidth=1)
    return sheet.finish()


@plot
def birth_order(frame: pd.DataFrame, standard: "pd.Series[Any]", **shared: Unpack[Shared]) -> Drawn:
    """Plot each birth order's share of total fertility, beside its share in a standard.

    Reads the input of `birth_order`. Only the single orders that the standard has are drawn.

    Parameters
    ----------
    standard : pandas.Series
        By order: the proportion of women past 50 with at least that many children.

    Examples
    --------
    >>> births = pd.DataFrame({"age": "15-44", "order": [1, 2, 3], "births": [24, 20, 15], "women": 1000})
    >>> births.demog.plot.birth_order(pd.Series({1: 0.9, 2: 0.8, 3: 0.7})).get_xlabel()
    'Birth order'
    """
    if not isinstance(standard, pd.Series) or standard.index.nlevels > 1:
        raise TypeError("standard= takes one Series of proportions, indexed by order.")
    view = View(frame, "birth_order", ["order"], **shared)
    words = view.words
    totals = fertility_rates(frame, by=[*view.by, "order"]).reset_index("order")
    totals = totals[
        totals.index.get_level_values("age") == totals.index.get_level_values("age").min()
    ]
    order = to_numbers(totals.pop("order"))
    shown = np.isin(order, standard.index)
    by_order = totals[shown].reset_index("age").assign(age=order[shown])[["age", "tfr"]]
    lines = read_lines(by_order, view, "tfr", "births by order", lambda part: part)
    share = words.measure(
        "share", "Share of fertility at these orders", "Parte de la fecundidad de estos órdenes"
    )
    sheet = Sheet(view, lines, words.measure("order"), share)
    for picture, line in sheet:
        line.rows = line.rows.assign(share=line["tfr"] / line["tfr"].sum())
        picture.curve(
            line, line["age"], "share", label=line.label or words("observed", "valor observado")
        )
    expected = standard[np.isin(standard.index, order)].sort_index()
    for picture in sheet.pictures:
        picture.ax.plot(
            expected.index,
            expected / expected.sum(),
            ":",
            color=GREY,
            label=words("standard", "estándar"),
            gid="key",
        )
        picture.ax.locator_params("x", integer=True)
    return sheet.finish()


def figures_by_time(frame: pd.DataFrame, column: str, time: str, view: View) -> Drawn:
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
    named = [name for name in ("method", "estimator", "sex", "bound") if name in flat.columns]
    # A survey's dated periods are the points of one line.
    periods = ["years_before", "period"] if time == "date" and "years_ago" in flat.columns else []
    keys = [
        name
        for name in dict.fromkeys([*frame.index.names, *view.by, *named])
        if name not in (None, "age", "years_ago", time, *periods)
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
    # Numbered within each line, because a date may differ between its bounds.
    dates = points.groupby(keys, dropna=False, observed=True)["when"] if keys else points["when"]
    points = points.assign(age=dates.rank(method="dense"))
    lines = read_lines(points.set_index([*keys, "age"]), view, column, "", lambda part: part)
    sheet = Sheet(view, lines, view.words.measure("year"), view.words.measure(column))
    for picture, line in sheet:
        picture.curve(line, line["when"], column)
        picture.ax.locator_params("x", integer=True)
    return sheet.finish()
