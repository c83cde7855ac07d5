"""Pictures by which a method's assumptions are judged."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import SexArgument
from pandas_demog.core.block import Block
from pandas_demog.core.columns import to_numbers
from pandas_demog.core.faults import Fault
from pandas_demog.core.keys import has
from pandas_demog.core.messages import refusal, warn
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Floats, Parameter
from pandas_demog.estimates.levels import model_level
from pandas_demog.estimates.logit import LogitMethod, logit_points
from pandas_demog.models.standards import Standard
from pandas_demog.plots.comparisons import TIMES, figures_by_time
from pandas_demog.plots.drawing import GREY, Picture
from pandas_demog.plots.lines import Line, read_lines
from pandas_demog.schemas import LifeTable
from pandas_demog.schemas.base import read

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_YOUTH = 20
_INDICES = {
    "under_five_mortality": "Probability of dying by age 5",
    "infant_mortality": "Probability of dying by age 1",
    "adult_mortality": "Probability of dying between 15 and 60",
    "e0": "Life expectancy at birth",
}


def trend(
    frame: pd.DataFrame, *, column: str | None = None, by: By = None, ax: "Axes | None" = None
) -> "Axes":
    """Survival estimates by their dates, a line for each method. Untrusted rows are hollow.

    Estimates to different ages compare only through a model, so `model_level` is called unless
    the frame has the `column`. Call it yourself to choose the family. Without ``date``, the
    axis is ``years_ago``. Any other frame with a ``date``, ``year`` or ``period`` is drawn by its `column`.

    Parameters
    ----------
    column : str, optional
        By default ``under_five_mortality`` for estimates up to age 20, ``adult_mortality`` for
        those to later ages, and ``e0`` for a mixture.
    by : str or list of str, optional
        Columns that tell populations apart, besides the named index levels.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Examples
    --------
    >>> children = dg.datasets.load("santa_catarina_1970_children")
    >>> children.demog.trussell(date=1970.7).demog.plot.trend().get_ylabel()
    'Probability of dying by age 5'
    """
    if (
        column
        and "to_age" not in frame.columns
        and (time := next((name for name in TIMES if has(frame, name)), None))
    ):
        return figures_by_time(frame, column, time, by, ax)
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
        "trend",
        f"years_ago {shown}",
        "trussell() and model_level()",
        by,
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
    picture = Picture(
        ax, lines, "Year" if dated else "Years before the census", _INDICES.get(shown, shown)
    )
    for line in lines:
        when = line["date" if dated else "years_ago"]
        picture.points(line, when, shown, line.flag("trusted"), "not trusted")
    if dated:
        picture.ax.locator_params("x", integer=True)
    else:
        picture.ax.xaxis.set_inverted(True)
    return picture.finish()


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


def logit(
    frame: pd.DataFrame,
    *,
    standard: Standard = "brass",
    standard_e0: Parameter = 60,
    method: LogitMethod | None = None,
    l2: "Parameter | None" = None,
    by: By = None,
    ax: "Axes | None" = None,
) -> "Axes":
    """The logits of survival estimates against a standard's, with the line of `fit_logit`.

    A life table from age 0 is drawn by its ``lx``. Untrusted rows are hollow. After
    `intervals`, the line is the medians', and the band of adult rows is only approximate.

    Parameters
    ----------
    standard, standard_e0, method, l2
        As in `fit_logit`.
    by : str or list of str, optional
        Columns that tell populations apart, besides the named index levels.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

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

    lines = read_lines(frame, "logit", "", "", by, points)
    picture = Picture(ax, lines, "Logit of the standard", "Observed logit")
    for line in lines:
        x, alpha, beta = line["standard_logit"], line["alpha"][0], line["beta"][0]
        label = _with(line, f"\N{GREEK SMALL LETTER ALPHA} = {alpha:.2f}, β = {beta:.2f}")
        style = picture.points(
            line, x, "logit", line.flag("trusted"), "not trusted", label=label, linestyle=""
        )
        _straight(picture, x, alpha + beta * x, style)
        _ages(picture, lines, x, line["logit"], line["to_age"])
    return picture.finish()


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


def growth_balance(frame: pd.DataFrame, *, by: By = None, ax: "Axes | None" = None) -> "Axes":
    """The points and the line of `growth_balance` or `generalized_growth_balance`.

    Points that the fit left out are hollow. Those of a single population carry their ages.

    Parameters
    ----------
    by : str or list of str, optional
        Columns that tell populations apart, besides the named index levels.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Examples
    --------
    >>> balance = dg.datasets.load("panama_1975_deaths").demog.growth_balance()
    >>> balance.demog.plot.growth_balance().get_xlabel()
    'Death rate above each age'
    """
    needs = "death_rate entry_rate fitted completeness"
    lines = read_lines(frame, "growth_balance", needs, "growth_balance()", by)
    less_growth = ", less growth" * ("coverage_ratio" in frame.columns)
    picture = Picture(
        ax, lines, "Death rate above each age", f"Rate of entry at that age{less_growth}"
    )
    for line in lines:
        x, bounds = (
            line["death_rate"],
            " to ".join(f"{one[0]:.2f}" for one in line.band("completeness")),
        )
        label = _with(
            line, f"completeness {line['completeness'][0]:.2f}" + f" ({bounds})" * bool(bounds)
        )
        style = picture.points(
            line,
            x,
            "entry_rate",
            line.flag("used"),
            "left out of the fit",
            label=label,
            linestyle="",
        )
        if bounds:  # it is the deaths that were redrawn
            lower, upper = line.band("death_rate")
            picture.ax.hlines(line["entry_rate"], lower, upper, color=style["color"], alpha=0.4)
        _straight(picture, x, line["fitted"], style)
        _ages(picture, lines, x, line["entry_rate"], line["age"])
    return picture.finish()


def pf_ratio(frame: pd.DataFrame, *, by: By = None, ax: "Axes | None" = None) -> "Axes":
    """The P/F ratios by age, with the factor that was taken from them.

    Those that it left out are hollow. Level ratios support the method;
    ratios that rise with age suggest falling fertility.

    Parameters
    ----------
    by : str or list of str, optional
        Columns that tell populations apart, besides the named index levels.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure.

    Examples
    --------
    >>> dg.datasets.load("panama_1970_fertility").demog.pf_ratio().demog.plot.pf_ratio().get_ylabel()
    'P/F ratio'
    """
    lines = read_lines(frame, "pf_ratio", "pf factor", "pf_ratio()", by)
    picture = Picture(ax, lines, "Age of mother", "P/F ratio")
    picture.ax.axhline(1, color=GREY, linewidth=0.8)
    for line in lines:
        style = picture.points(
            line, line.middles, "pf", line.flag("used"), "left out of the factor"
        )
        picture.ax.plot(line.middles, line["factor"], ":", color=style["color"])
    picture.explain("factor applied", linestyle=":")
    return picture.finish()


def _with(line: Line, figures: str) -> str:
    return f"{line.label}: {figures}" if line.label else figures


def _straight(picture: Picture, x: Floats, y: Floats, style: dict[str, Any]) -> None:
    order = np.argsort(x)
    picture.ax.plot(x[order], y[order], color=style["color"], linewidth=1)


def _ages(picture: Picture, lines: list[Line], x: Floats, y: Floats, ages: Floats) -> None:
    """Write ages beside a lone population's points, where there is room."""
    shown, last = np.flatnonzero(np.isfinite(x + y)), -np.inf
    for row in shown[np.argsort(x[shown])] if len(lines) == 1 else ():
        if x[row] - last > np.ptp(x[shown]) / 25:
            place, last = (x[row], y[row]), x[row]
            picture.ax.annotate(
                f"{ages[row]:g}",
                place,
                (4, -11),
                textcoords="offset points",
                fontsize="small",
                color=GREY,
            )
