"""Pictures by which a method's assumptions are judged."""

from typing import Any, Unpack

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import SexArgument
from pandas_demog.core.block import Block
from pandas_demog.core.columns import to_numbers
from pandas_demog.core.faults import Fault
from pandas_demog.core.keys import has
from pandas_demog.core.messages import refusal, warn
from pandas_demog.core.options import refuse_unused
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import Floats, Parameter
from pandas_demog.estimates.levels import model_level
from pandas_demog.estimates.logit import LogitMethod, logit_points
from pandas_demog.models.standards import Standard
from pandas_demog.plots.comparisons import TIMES, figures_by_time
from pandas_demog.plots.drawing import GREY, Picture
from pandas_demog.plots.fitted_trend import fitted_trend
from pandas_demog.plots.lines import Line, read_lines
from pandas_demog.plots.sheet import Sheet
from pandas_demog.plots.view import Drawn, Shared, View, plot
from pandas_demog.plots.words import Words
from pandas_demog.schemas import LifeTable
from pandas_demog.schemas.base import read

_YOUTH = 20
_AGE_WIDTH = 0.25  # inches that an age takes beside its point
_INDICES = ("under_five_mortality", "infant_mortality", "adult_mortality", "e0")


@plot
def trend(
    frame: pd.DataFrame,
    *,
    column: str | None = None,
    fit: pd.DataFrame | None = None,
    series: str | None = None,
    mothers: tuple[int, int] | None = None,
    **shared: Unpack[Shared],
) -> Drawn:
    """Plot estimates against their dates, with a line for each method.

    Untrusted rows are drawn as hollow points. Estimates to different ages can be compared only
    through a model, so `model_level` is called unless the frame has the `column`. Call it yourself
    to choose the family. Without ``date``, the axis is ``years_ago``. Any other frame with a
    ``date``, ``year`` or ``period`` is drawn by its `column`.

    Parameters
    ----------
    column : str, optional
        By default ``under_five_mortality`` for estimates up to age 20, ``adult_mortality`` for
        those to later ages, and ``e0`` for a mixture.
    fit : pandas.DataFrame, optional
        The result of `fit_trend` on this frame, or its draws after `intervals`. Its line and band are
        drawn among the points of each series, and dashed where extrapolated. It sets the `column`.
    series, mothers
        With `fit`: as they were given to `fit_trend`.

    Examples
    --------
    >>> children = dg.datasets.load("santa_catarina_1970_children")
    >>> children.demog.trussell(date=1970.7).demog.plot.trend().get_ylabel()
    'Under-five mortality (per 1,000)'
    """
    view = View(frame, "trend", [*TIMES, "years_ago", "years_before"], **shared)
    words = view.words
    if fit is not None:
        return fitted_trend(frame, fit, column, series, mothers, view)
    refuse_unused("without fit=", series=series, mothers=mothers)
    if (
        column
        and "to_age" not in frame.columns
        and (time := next((name for name in TIMES if has(frame, name)), None))
    ):
        return figures_by_time(frame, column, time, view)
    if has(frame, "years_before") and "years_ago" not in frame.columns:
        raise refusal(
            "plot.trend",
            "wrong_step",
            "dates, which 'years_before' does not give",
            "Make these rates with periods=, and name the figure with column=.",
        )
    to_age = to_numbers(frame["to_age"]) if "to_age" in frame.columns else np.array([])
    young, old = (to_age <= _YOUTH).any(), (to_age > _YOUTH).any()
    usual = "e0" if young and old else "adult_mortality" if old else "under_five_mortality"
    shown = column or usual
    frame = _along_periods(frame, shown)

    def indexed(estimates: pd.DataFrame) -> pd.DataFrame:
        return estimates if shown in estimates.columns else model_level(_by_survival(estimates))

    lines = read_lines(
        frame,
        view,
        f"years_ago {shown}",
        "trussell() and model_level()",
        indexed,
        ["estimator", "sex"],
    )
    undated = [line for line in lines if (np.isnan(line["years_ago"]) & line.flag("trusted")).any()]
    lines = [line for line in lines if not np.isnan(line["years_ago"]).all()]
    if not lines:
        raise refusal(
            "plot.trend",
            "wrong_step",
            "dated estimates, such as those of trussell() or orphanhood()",
            "",
        )
    if shown in ("q", "survival") and len(set(to_age)) > 1:
        raise refusal(
            "plot.trend",
            "bad_argument",
            f"cannot compare {shown!r} to different ages",
            "Leave column= out.",
            needs=False,
        )
    if undated:
        names = dict.fromkeys(line.label or line.keys.get("estimator") for line in undated)
        warn(
            "plot.trend",
            Fault("dropped_rows", f"left out trusted rows that have no dates, of {list(names)}"),
            "plot.trend()",
        )
    dated = [line for line in lines if "date" in line.rows and np.isfinite(line["date"]).any()]
    if 0 < len(dated) < len(lines):
        raise refusal(
            "plot.trend", "bad_argument", "date= given for all the estimates, or for none", ""
        )
    sheet = Sheet(
        view, lines, words.measure("year" if dated else "years_ago"), words.measure(shown)
    )
    for picture, line in sheet:
        when = line["date" if dated else "years_ago"]
        picture.points(
            line, when, shown, line.flag("trusted"), words("not trusted", "no confiable")
        )
        if dated:
            picture.ax.locator_params("x", integer=True, nbins="auto", steps=[1, 2, 5, 10])
        else:
            picture.ax.xaxis.set_inverted(True)
    return sheet.finish()


def _along_periods(frame: pd.DataFrame, shown: str) -> pd.DataFrame:
    """A survey's periods as the points of one line, beside the other estimates once each."""
    keys = [name for name in ("years_before", "period") if name in frame.index.names]
    if not keys or not {"estimator", "to_age", "survival", "years_ago"} <= set(frame.columns):
        return frame
    flat = frame.reset_index()
    others = [name for name in frame.index.names if name not in (*keys, "age")]
    spare = (flat["estimator"] == "birth_history") & (
        flat["to_age"] != (1 if shown == "infant_mortality" else 5)
    )
    flat = flat[~spare].drop_duplicates([*others, "estimator", "age", "survival", "years_ago"])
    if shown in _INDICES and shown in flat and "level" not in flat and flat[shown].isna().any():
        flat = flat.drop(columns=shown)  # only the direct rows have it
    point = flat.groupby([*others, "estimator"], dropna=False, observed=True).cumcount()
    return flat.drop(columns=keys).assign(age=point).set_index([*others, "age"])


def _by_survival(estimates: pd.DataFrame) -> pd.DataFrame:
    """A bound of q is the other bound of survival, so only one of the two can go on."""
    return (
        estimates.drop(columns="q", errors="ignore")
        if "survival" in estimates.columns
        else estimates
    )


@plot
def logit(
    frame: pd.DataFrame,
    *,
    standard: Standard = "brass",
    standard_e0: Parameter = 60,
    method: LogitMethod | None = None,
    l2: "Parameter | None" = None,
    **shared: Unpack[Shared],
) -> Drawn:
    """Plot the logits of survival against those of a standard, with the line of `fit_logit`.

    A life table from age 0 is drawn by its ``lx``. Untrusted rows are hollow. After
    `intervals`, the line is the estimates' or medians', and the band of adult rows is only approximate.

    Parameters
    ----------
    standard, standard_e0, method, l2
        As in `fit_logit`.

    Examples
    --------
    >>> adult = dg.datasets.load("paraguay_1972_orphanhood").demog.orphanhood(mean_age=28.4)
    >>> adult.demog.plot.logit(l2=0.93).get_xlabel()
    'Logit of the standard'
    """

    def points(estimates: pd.DataFrame) -> pd.DataFrame:
        if "lx" in estimates.columns:
            estimates = _from_birth(estimates)
        return logit_points(
            _by_survival(estimates),
            standard=standard,
            standard_e0=standard_e0,
            method=method,
            l2=l2,
        )

    view = View(frame, "logit", ["to_age"], **shared)
    words = view.words
    lines = read_lines(frame, view, "", "", points)
    observed = words.measure("logit", "Observed logit", "Logito observado")
    sheet = Sheet(view, lines, words.measure("standard_logit"), observed)
    for picture, line in sheet:
        x, alpha, beta = line["standard_logit"], line["alpha"][0], line["beta"][0]
        figures = f"\N{GREEK SMALL LETTER ALPHA} = {words.number(alpha, 2)}{words(',', ';')} "
        label = picture.with_figures(line, f"{figures}β = {words.number(beta, 2)}")
        style = picture.points(
            line,
            x,
            "logit",
            line.flag("trusted"),
            words("not trusted", "no confiable"),
            label=label,
            linestyle="",
        )
        _straight(picture, x, alpha + beta * x, style)
        _ages(picture, x, line["logit"], line["to_age"])
    return sheet.finish()


def _from_birth(table: pd.DataFrame) -> pd.DataFrame:
    """A life table's survivors as estimates."""

    def survive(block: Block) -> ResultRows:
        if block.age[0] != 0:
            block.refuse_all(
                "a life table from age 0", "Draw it with plot.survival().", age=block.age[0]
            )
        survival = block["lx"][:, 1:] / block["lx"][:, :1]
        return ResultRows(
            {"from_age": 0, "to_age": block.age[1:], "survival": survival}, block.age[1:]
        )

    survivors = read(
        table, LifeTable, "plot.logit", None, "raise", {"sex": SexArgument()}, column_sets=[["lx"]]
    )
    return survivors.apply(survive)


@plot
def growth_balance(frame: pd.DataFrame, **shared: Unpack[Shared]) -> Drawn:
    """Plot the points and the fitted line of `growth_balance` or `generalized_growth_balance`.

    Points that the fit left out are hollow. If there is only one population, the points are
    labelled with their ages.

    Examples
    --------
    >>> balance = dg.datasets.load("panama_1975_deaths").demog.growth_balance()
    >>> balance.demog.plot.growth_balance().get_xlabel()
    'Death rate above each age (per 1,000)'
    """
    needs = "death_rate entry_rate fitted completeness"
    view = View(frame, "growth_balance", **shared)
    words = view.words
    lines = read_lines(frame, view, needs, "growth_balance()")
    less_growth = words(", less growth", ", menos el crecimiento") * ("coverage_ratio" in frame)
    deaths = words.measure(
        "death_rate", "Death rate above each age", "Tasa de mortalidad desde cada edad"
    )
    entries = words.measure(
        "entry_rate",
        f"Rate of entry at that age{less_growth}",
        f"Tasa de entrada a esa edad{less_growth}",
    )
    sheet = Sheet(view, lines, deaths, entries)
    for picture, line in sheet:
        x = line["death_rate"]
        label = picture.with_figures(line, _completeness(line, words))
        style = picture.points(
            line,
            x,
            "entry_rate",
            line.flag("used"),
            words("left out of the fit", "fuera del ajuste"),
            label=label,
            linestyle="",
        )
        if line.bounds:  # it is the deaths that were redrawn
            lower, upper = line.band("death_rate")
            picture.ax.hlines(line["entry_rate"], lower, upper, color=style["color"], alpha=0.4)
        _straight(picture, x, line["fitted"], style)
        _ages(picture, x, line["entry_rate"], line["age"])
    return sheet.finish()


@plot
def pf_ratio(frame: pd.DataFrame, **shared: Unpack[Shared]) -> Drawn:
    """Plot the P/F ratios by age, with the adjustment factor that was estimated from them.

    Ratios that were not used for the factor are hollow. Ratios that are similar at all ages support
    the method. Ratios that rise with age suggest falling fertility.

    Examples
    --------
    >>> dg.datasets.load("panama_1970_fertility").demog.pf_ratio().demog.plot.pf_ratio().get_ylabel()
    'P/F ratio'
    """
    view = View(frame, "pf_ratio", **shared)
    words = view.words
    lines = read_lines(frame, view, "pf factor", "pf_ratio()")
    sheet = Sheet(
        view, lines, words.measure("age", "Age of mother", "Edad de la madre"), words.measure("pf")
    )
    for picture in sheet.pictures:
        picture.ax.axhline(1, color=GREY, linewidth=0.8)
    for picture, line in sheet:
        style = picture.points(
            line,
            line.middles,
            "pf",
            line.flag("used"),
            words("left out of the factor", "fuera del factor"),
        )
        picture.ax.plot(line.middles, line["factor"], ":", color=style["color"])
        picture.explain(words("factor applied", "factor aplicado"), linestyle=":")
    return sheet.finish()


def _completeness(line: Line, words: Words) -> str:
    figure, *bounds = (
        words.number(100 * values[0], 0) + "%"
        for values in [line["completeness"], *line.band("completeness")]
    )
    text = f"{words('completeness', 'cobertura')} {figure}"
    return f"{text} ({words(' to ', ' a ').join(bounds)})" if bounds else text


def _straight(picture: Picture, x: Floats, y: Floats, style: dict[str, Any]) -> None:
    order = np.argsort(x)
    picture.ax.plot(x[order], y[order], color=style["color"], linewidth=1)


def _ages(picture: Picture, x: Floats, y: Floats, ages: Floats) -> None:
    """Write ages beside a lone population's points, where there is room."""
    if len(picture.lines) > 1:
        return
    shown, last = np.flatnonzero(np.isfinite(x + y)), -np.inf
    inches = picture.ax.bbox.width / picture.ax.figure.dpi
    gap = np.ptp(x[shown]) * _AGE_WIDTH / inches if len(shown) else 0
    picture.ax.margins(0.08, 0.12)  # so that the axes' lines do not cross the ages
    for row in shown[np.argsort(x[shown])]:
        if x[row] - last > gap:
            place, last = (x[row], y[row]), x[row]
            picture.ax.annotate(
                f"{ages[row]:g}",
                place,
                (4, -11),
                textcoords="offset points",
                fontsize="small",
                color=GREY,
            )
