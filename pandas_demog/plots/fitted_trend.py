"""`plot.trend` with a fit: its line and band, among the points that it was fitted to."""

from dataclasses import replace
from typing import Any, get_args

import numpy as np
import pandas as pd

from pandas_demog.core.keys import has
from pandas_demog.core.messages import refusal
from pandas_demog.core.options import refuse_unused
from pandas_demog.plots.drawing import Picture
from pandas_demog.plots.lines import MOST_LINES, Line, read_lines
from pandas_demog.plots.sheet import Sheet
from pandas_demog.plots.view import Drawn, View
from pandas_demog.plots.words import Words, literal
from pandas_demog.trends.measures import Column, Measure
from pandas_demog.trends.points import read_points
from pandas_demog.trends.sources import Sources

_METHOD = "plot.trend"
_SAME = "Draw the frame that was fitted, with the same by= and series=."
_TYPES = {
    "birth_history": ("Birth history", "Historia de nacimientos"),
    "children": ("Children surviving", "Hijos sobrevivientes"),
    "complete_register": ("Complete register", "Registro completo"),
    "indirect": ("Indirect estimates", "Estimaciones indirectas"),
    "official": ("Official estimates", "Estimaciones oficiales"),
    "orphanhood": ("Orphanhood", "Orfandad"),
    "recent_births": ("Recent births", "Nacimientos recientes"),
    "register": ("Register", "Registro"),
    "siblings": ("Siblings", "Hermanos"),
}


def fitted_trend(
    frame: pd.DataFrame,
    fit: pd.DataFrame,
    column: str | None,
    series: str | None,
    mothers: tuple[int, int] | None,
    view: View,
) -> Drawn:
    column, words = _column_of(fit, column), view.words
    if column != "under_five_mortality":
        refuse_unused(f"with a fit of {column!r}", mothers=mothers)
    own = [str(name) for name in fit.index.names if name not in (None, "year", "bound")]
    by = [name for name in dict.fromkeys([*view.by, *own]) if has(frame, name)]
    sources = Sources(frame, _METHOD, series, by, "raise")
    keys = list(dict.fromkeys([*sources.keys, *view.by]))
    if absent := [name for name in keys if not has(fit, name)]:
        raise refusal(_METHOD, "bad_keys", f"the key {absent[0]!r} in fit= too", _SAME)
    lines = _fits(fit, column, keys, view)
    points = read_points(sources, Measure(column), mothers)
    sources.populations.report.finish()
    points = points.assign(name=_names(sources, points, words))
    # A key that only the fit has tells apart several fits to the same points.
    labels = sources.table.loc[points.index, keys].astype(str)
    rows = {id(line): points[_belongs(labels, line)] for line in lines}
    if any(found.empty for found in rows.values()):
        raise refusal(_METHOD, "bad_keys", f"rows of {column!r} for each trend in fit=", _SAME)
    names = dict.fromkeys(name for found in rows.values() for name in found["name"])

    sheet = Sheet(view, lines, words.measure("year"), words.measure(column))
    several = any(line.label for line in lines)
    # Populations choose before series do, to get the colours that differ most.
    colours = [picture.style(line.label)["color"] if several else "0.15" for picture, line in sheet]
    for (picture, line), colour in zip(sheet, colours, strict=True):
        _draw_fit(picture, line, column, colour, words)
        named: set[str] = set()
        for _, one in rows[id(line)].groupby("series"):
            name = one["name"].iloc[0]
            label = "" if several or name in named or len(names) > MOST_LINES else name
            named.add(name)
            style = picture.style(f"series {name}") | {"linestyle": "-", "linewidth": 0.6}
            if several:  # the colour then tells the population, and the mark the series
                style["color"] = colour
                if len(names) <= MOST_LINES:
                    picture.explain(literal(name), marker=style["marker"], linestyle="")
            picture.points(
                replace(line, rows=one, bounds=[]),
                one["date"].to_numpy(),
                "value",
                one["trusted"].to_numpy(),
                words("not trusted", "no confiable"),
                label=label,
                **style,
            )
        picture.ax.locator_params("x", integer=True, nbins="auto", steps=[1, 2, 5, 10])
    return sheet.finish()


def _column_of(fit: pd.DataFrame, column: str | None) -> str:
    if not isinstance(fit, pd.DataFrame):
        raise TypeError(f"fit= takes the result of fit_trend(), not {type(fit).__name__}.")
    found = [name for name in get_args(Column) if name in fit.columns]
    if has(fit, "draw"):
        raise refusal(_METHOD, "wrong_step", "bounds in fit=, not draws", "Call intervals() on it.")
    if len(found) != 1 or not has(fit, "year") or "extrapolated" not in fit.columns:
        remedy = "Pass it with all its columns."
        raise refusal(_METHOD, "wrong_step", "the result of fit_trend() in fit=", remedy)
    if column not in (None, found[0]):
        raise ValueError(f"fit= is a trend of {found[0]!r}, not of {column!r}. Leave column= out.")
    return str(found[0])


def _fits(fit: pd.DataFrame, column: str, keys: list[Any], view: View) -> list[Line]:
    levels = [name for name in fit.index.names if name is not None]
    flat = fit.reset_index(levels).reset_index(drop=True)
    names = dict.fromkeys([*levels, *keys, *flat.columns.intersection(["bound"])])
    by_year = flat.assign(age=flat["year"]).set_index([*(n for n in names if n != "year"), "age"])
    return read_lines(by_year, view, column, "fit_trend()", lambda part: part)


def _belongs(labels: pd.DataFrame, line: Line) -> np.ndarray:
    wanted = pd.Series([line.keys[name] for name in labels], labels.columns, object).astype(str)
    return np.asarray((labels.fillna("").to_numpy() == wanted.fillna("").to_numpy()).all(axis=1))


def _names(sources: Sources, points: pd.DataFrame, words: Words) -> list[str]:
    """Each point's series; or else its estimator, or its type of source."""
    named, estimator = (sources.labels(one)[points.index] for one in (sources.series, "estimator"))
    return [
        str(name)
        if pd.notna(name)
        else words.label("estimator", method)
        if pd.notna(method)
        else words(*_TYPES.get(kind, ("Estimates", "Estimaciones")))
        for name, method, kind in zip(named, estimator, points["source_type"], strict=True)
    ]


def _draw_fit(picture: Picture, line: Line, column: str, colour: str, words: Words) -> None:
    x, y, outside = line["year"] + 0.5, line[column], line.flag("extrapolated")
    style: dict[str, Any] = {"color": colour, "linewidth": 2, "zorder": 3}
    label = literal(line.label or words("Trend", "Tendencia"))
    picture.ax.plot(x, np.where(outside, np.nan, y), label=label, gid="fit", **style)
    if outside.any():
        # The dashes start from the last year that has data, so that the line has no gap.
        joined = np.convolve(outside, np.ones(3))[1:-1] > 0
        picture.ax.plot(x, np.where(joined, y, np.nan), "--", gid="extrapolated", **style)
        picture.explain(words("extrapolated", "extrapolación"), linestyle="--")
    band = line.band(column) or [line[name] for name in ("lower", "upper") if name in line.rows]
    if len(band) == 2:
        picture.ax.fill_between(x, band[0], band[1], color=colour, alpha=0.15, linewidth=0)
