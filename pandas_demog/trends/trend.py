"""One trend from many estimates."""

import numpy as np
import pandas as pd

from pandas_demog.core.glossary import mark_meaning
from pandas_demog.core.options import refuse_unused
from pandas_demog.core.result import ResultBuilder, ResultRows, text_column
from pandas_demog.core.sampling import check_draws
from pandas_demog.core.sizes import check_size
from pandas_demog.core.types import By, Errors
from pandas_demog.estimates.series import WITHIN_SERIES
from pandas_demog.trends.doubts import warn_of_keys, warn_of_sexes_apart
from pandas_demog.trends.fitting import (
    drawn,
    entropy,
    extrapolated,
    fits,
    normal_quantile,
    refuse_unless_fit,
    years_of,
)
from pandas_demog.trends.measures import Column, Constants, Measure
from pandas_demog.trends.points import read_points
from pandas_demog.trends.sources import Sources

_CONFIDENCE = 0.95


def fit_trend(
    frame: pd.DataFrame,
    column: Column = "under_five_mortality",
    *,
    series: str | None = None,
    mothers: tuple[int, int] | None = None,
    first_year: int | None = None,
    last_year: int | None = None,
    confidence: float = _CONFIDENCE,
    constants: "Constants | None" = None,
    draws: int | None = None,
    seed: int | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Fit a yearly trend with confidence intervals to estimates of mortality or fertility.

    Reads ``date`` (or ``year``) with `column`. It also reads survival estimates, and converts them
    to that measure as `model_level` does. It uses ``years_ago``, ``trusted``, ``standard_error``,
    ``estimator`` and ``source_type`` if the frame has them. A ``draw`` key gives the standard
    errors.

    Parameters
    ----------
    column : {"under_five_mortality", "adult_mortality", "tfr"}
        The measure to fit. Estimates of survival from birth are used for under-five mortality, and
        those from later ages for adult mortality.
    series : str, optional
        The column or key that names each census or survey. By default it is ``series``, as `combine`
        gives it; or else rows of one estimator and one ``date + years_ago`` form a series.
    mothers : (int, int), optional
        The ages of mothers whose rows are trusted in the child methods, such as (25, 49). A series
        with no trusted row is left out.
    first_year, last_year : int, optional
        By default those of the frame's trusted rows.
    confidence : float, default 0.95
    constants : dict or pandas.DataFrame, optional
        Values that replace the model's constants: ``{"drift": 0, "level": {"register": 0.05}}``, or
        a frame with such columns by ``source_type``.
    draws, seed : int, optional
        The number of random trends, and their seed. They are returned under a ``draw`` key, for
        `intervals`, instead of ``lower`` and ``upper``.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        For the middle of each ``year``: the `column` with its ``lower`` and ``upper``; the
        ``annual_change`` from the year before, as a share, with its bounds; and whether the year is
        ``extrapolated``.

    Notes
    -----
    **The model and its constants are this library's own.** The model is a Gaussian process for the
    logit of a probability, or for the logarithm of fertility. Its slope varies at random around a
    typical rate of decline. Each row, each series and each type of source has its own error, and
    outliers get less weight. No bias is subtracted. The model cannot follow a sudden crisis, prove
    a decline from few data, or detect an error that all the sources share.

    Examples
    --------
    >>> censuses = {"date": [1991, 1996, 2001, 2006], "years_ago": [9, 4] * 2, "estimator": "trussell"}
    >>> estimates = pd.DataFrame(censuses).assign(under_five_mortality=[0.085, 0.075, 0.061, 0.052])
    >>> estimates.demog.fit_trend().loc[[1995, 2005], ["under_five_mortality", "lower", "upper"]].round(3)
          under_five_mortality  lower  upper
    year
    1995                 0.074  0.052  0.103
    2005                 0.053  0.036  0.077
    """
    check_draws(draws, seed)
    if draws is not None:
        refuse_unused("with draws=", confidence=None if confidence == _CONFIDENCE else confidence)
    z, measure = normal_quantile(confidence), Measure(column, constants)
    sources, points = _read(frame, "fit_trend", measure, series, mothers, by, errors)
    points = points[points["trusted"]]
    years, keys = years_of(points, first_year, last_year), sources.populations.keys
    outside = extrapolated(sources, points, years, measure)
    if draws is None:
        columns = _with_bounds(sources, points, measure, years, z)
        rows = ResultRows(columns | {"extrapolated": outside}, years, axis="year")
    else:
        remedy = "Ask for fewer draws or years, or take some populations at a time."
        check_size(
            "fit_trend", 4 * keys.count * len(years) * int(draws), f"{draws:,} draws", remedy
        )
        values = drawn(sources, points, measure, years, draws, (entropy(seed), column))
        columns = {column: values, "extrapolated": outside[:, None]}
        rows = ResultRows(columns, years, pd.RangeIndex(draws, name="draw"), "year")
    sources.populations.report.finish()
    result = ResultBuilder(keys, [(np.arange(keys.count), rows)], "year")
    result.write(np.arange(keys.count), rows)
    trend = result.frame(sources.populations.report.failed)
    if "sex" in sources.table.columns and "sex" not in keys.names:
        sex = np.full(keys.count, -1)
        sex[points["population"]] = points["sex"].cat.codes
        trend["sex"] = text_column(list(points["sex"].cat.categories), result.spread(sex))
    return trend


def _read(
    frame: pd.DataFrame,
    method: str,
    measure: Measure,
    series: str | None,
    mothers: tuple[int, int] | None,
    by: By,
    errors: Errors,
) -> tuple[Sources, pd.DataFrame]:
    if measure.column != "under_five_mortality":
        refuse_unused(f"with column={measure.column!r}", mothers=mothers)
    sources = Sources(frame, method, series, by, errors)
    points = read_points(sources, measure, mothers)
    if "sex" in sources.keys and len(points):
        # Children of both sexes often stand beside adults of each. A sex without rows has no trend.
        wanted = sources.rows["sex"].isin(points["sex"].unique()).to_numpy()
        if not wanted.all() and not sources.populations.report.failed.any():
            return _read(frame[wanted], method, measure, series, mothers, by, errors)
        warn_of_sexes_apart(sources, points)
    warn_of_keys(sources)
    refuse_unless_fit(sources, points, measure)
    return sources, points


def _with_bounds(
    sources: Sources, points: pd.DataFrame, measure: Measure, years: np.ndarray, z: float
) -> dict[str, np.ndarray]:
    dates = np.append(years[0] - 1, years) + 0.5
    y, change, spread, of_change = np.full((4, sources.populations.keys.count, len(years)), np.nan)
    for own, _, process in fits(sources, points, measure, 10 * len(dates)):
        mean, variance, variance_of_change = process.trend(dates)
        y[own], spread[own] = mean[:, 1:], z * np.sqrt(variance[:, 1:])
        change[own], of_change[own] = np.diff(mean), z * np.sqrt(variance_of_change)
    value = measure.from_scale(y)
    share = measure.relative(value)
    return {
        measure.column: value,
        "lower": measure.from_scale(y - spread),
        "upper": measure.from_scale(y + spread),
        "annual_change": share * change,
        "annual_change_lower": share * (change - of_change),
        "annual_change_upper": share * (change + of_change),
    }


def trend_points(
    frame: pd.DataFrame,
    column: Column = "under_five_mortality",
    *,
    series: str | None = None,
    mothers: tuple[int, int] | None = None,
    confidence: float = _CONFIDENCE,
    constants: "Constants | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """List the points that `fit_trend` uses, with the value that the other points predict for each.

    Parameters
    ----------
    column, series, mothers, confidence, constants
        As for `fit_trend`.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        One row for each dated point, trusted or not, indexed by the keys and the series, in order of
        date. Beside the frame's own columns it has the `column`; the ``expected`` value, with its
        ``lower`` and ``upper``; and the ``point_weight`` and ``series_weight``, which are about 1 unless the
        point or its series is an outlier. An untrusted point has a weight of 0.

    Notes
    -----
    The prediction leaves the point itself out, and allows for the errors of its series. Rows of one
    series and date, such as those of an intercensal method, are averaged into one point.

    Examples
    --------
    >>> rates = pd.DataFrame({"year": range(2000, 2006), "tfr": [3.1, 3, 3, 2.7, 2.9, 2.8]})
    >>> points = rates.assign(source_type="register").demog.trend_points("tfr")
    >>> points[["year", "tfr", "expected", "point_weight"]].round(2).iloc[2:4]
              year  tfr  expected  point_weight
    series
    register  2002  3.0      2.94          1.07
    register  2003  2.7      2.93          0.33
    """
    z, measure = normal_quantile(confidence), Measure(column, constants)
    sources, points = _read(frame, "trend_points", measure, series, mothers, by, errors)
    y, variance, a, b = np.full((4, len(points)), np.nan)
    for _, rows, process in fits(sources, points, measure):
        y[rows], variance[rows] = process.left_out()
        a[rows], b[rows] = process.a, process.b
    sources.populations.report.finish()
    spread = z * np.sqrt(np.maximum(variance, 0))
    seen = {name: points[name] for name in ("date", "standard_error", "trusted", "source_type")}
    result = _own_rows(sources, points).assign(
        **seen,
        **{column: points["value"]},
        expected=measure.from_scale(y),
        lower=measure.from_scale(y - spread),
        upper=measure.from_scale(y + spread),
        point_weight=points["trusted"] / a,
        series_weight=1 / b,
    )
    entry = "expected_probability" if measure.is_probability else "expected_tfr"
    result = result.set_index([*sources.keys, sources.series])
    return mark_meaning(result, expected=entry, lower=f"{entry}_lower", upper=f"{entry}_upper")


def _own_rows(sources: Sources, points: pd.DataFrame) -> pd.DataFrame:
    """The table's row for each point, with a name for its series."""
    rows = sources.table.loc[points.index]
    if "draw" in rows.columns:  # the figures of one draw say nothing of the point
        labels = {*sources.keys, sources.series, *WITHIN_SERIES, "from_age", "to_age", "width"}
        figures = rows.select_dtypes(float).columns.difference(list(labels))
        rows = rows.drop(columns=[*{*figures, "draw"}]).assign(years_ago=points["years_ago"])
    named = sources.labels(sources.series)[points.index]
    if named.isna().any():
        estimator = sources.labels("estimator")[points.index]
        kind = estimator.where(estimator.notna(), points["source_type"]).astype(str)
        collected = (points["date"] + points["years_ago"]).round(1).groupby(points["series"])
        one_date = collected.transform("nunique") == 1
        usual = kind.mask(one_date, kind + " " + collected.transform("first").astype(str))
        rows = rows.assign(**{sources.series: named.where(named.notna(), usual)})
    return rows
