"""A life table for every year, from the trends of child and adult mortality."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.block import Block
from pandas_demog.core.keys import Keys
from pandas_demog.core.options import choose
from pandas_demog.core.report import FaultLog
from pandas_demog.core.result import ResultBuilder, ResultRows, text_column
from pandas_demog.core.sampling import check_draws
from pandas_demog.core.threads import each
from pandas_demog.core.types import Ages, Bools, By, Errors, Floats, Ints
from pandas_demog.core.vocabulary import SEXES, Sex
from pandas_demog.models.family import ABRIDGED, TOP
from pandas_demog.models.log_quadratic import (
    UNDER_FIVE,
    K,
    log_quadratic,
    log_quadratic_rows,
    solve_k,
)
from pandas_demog.models.tables import model_ages
from pandas_demog.trends.doubts import warn_of_keys
from pandas_demog.trends.fitting import (
    drawn,
    entropy,
    extrapolated,
    has_trend,
    refuse_unless_fit,
    years_of,
)
from pandas_demog.trends.measures import Measure
from pandas_demog.trends.points import read_points
from pandas_demog.trends.sources import Sources

_TABLES = 5000  # at a time
_MOST_ROWS = 50_000_000
_ADULT = np.searchsorted(ABRIDGED, [15, 60])


def yearly_life_tables(
    frame: pd.DataFrame,
    sex: Sex | Sequence[Sex],
    *,
    series: str | None = None,
    mothers: tuple[int, int] | None = None,
    first_year: int | None = None,
    last_year: int | None = None,
    ages: Ages = "abridged",
    draws: int | None = None,
    seed: int | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate a log-quadratic life table for each year, from trends in child and adult mortality.

    Reads what `fit_trend` reads, for any mixture of sexes.

    Parameters
    ----------
    sex : {"female", "male", "both"}, or a list of them
        A list gives a ``sex`` key. From each series, the rows of that sex are used. If it has none,
        its rows for both sexes are converted to that sex, at the same level of the model life
        tables.
    series, mothers
        As for `fit_trend`.
    first_year, last_year : int, optional
        By default those of the trusted estimates of child mortality.
    ages : sequence of int, or {"abridged", "detailed", "five_year", "single"}
    draws, seed : int, optional
        The number of random tables for each year, and their seed. They are returned under a
        ``draw`` key, for `intervals`.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        Life tables by ``year``, with the log-quadratic model's ``k``.

    Notes
    -----
    The log-quadratic model gives the table with each year's 5q0 and 45q15. Without adult estimates,
    the table depends on child mortality alone. If the model has no table with both values, the
    nearest table is used, with a warning. The draws of the two trends are independent, and leave
    out the error of the model table itself. **The trends' model is this library's own.**

    References
    ----------
    Wilmoth et al. (2012), for the log-quadratic model.

    Examples
    --------
    >>> known = {"year": [2000, 2010], "series": ["census", "survey"], "sex": "female"}
    >>> estimates = pd.DataFrame(known).assign(under_five_mortality=[0.08, 0.05], adult_mortality=0.2)
    >>> estimates.demog.yearly_life_tables("female").demog.summary().loc[[2000, 2010], "e0"].round(1)
    year
    2000    63.9
    2010    67.1
    Name: e0, dtype: float64
    """
    check_draws(draws, seed)
    listed = not isinstance(sex, str) and pd.api.types.is_list_like(sex)
    named = [*map(str, sex)] if listed else [str(sex)]
    sexes = sorted({choose("sex", one, SEXES) for one in named or [""]})
    age = model_ages(ages, TOP)
    sources = Sources(frame, "yearly_life_tables", series, by, errors, apart=("sex",))
    warn_of_keys(sources)
    children, adults = Measure("under_five_mortality"), Measure("adult_mortality")
    young = {one: read_points(sources, children, mothers, one) for one in sexes}
    for points in young.values():
        refuse_unless_fit(sources, points, children)
    years, own = years_of(pd.concat(young.values()), first_year, last_year), entropy(seed)
    rows = sources.populations.keys.count * len(sexes) * int(draws or 1) * len(years) * len(age)
    if rows > _MOST_ROWS:
        raise ValueError(
            f"yearly_life_tables() would make {rows:,} rows. Ask for fewer draws or "
            "years, or take some populations at a time."
        )

    keys = _crossed(sources.populations.keys, sexes if listed else None, draws, years)

    def trend(points: pd.DataFrame, measure: Measure, stream: str) -> Floats:
        points = points[points["trusted"]]
        extrapolated(sources, points, years, measure)
        return drawn(sources, points, measure, years, draws, (own, stream))

    # Girls and boys share their draws, as they mostly share their sources.
    under_five = np.stack([trend(young[one], children, children.column) for one in sexes], axis=1)
    old = {one: read_points(sources, adults, None, one) for one in sexes}
    adult = np.stack([trend(old[one], adults, f"adult {one}") for one in sexes], axis=1)
    for one in sexes:
        sources.populations.warn(
            ~has_trend(sources, old[one]),
            "method_assumption",
            f"no trusted row gives adult mortality for sex={one!r}, so it was predicted from "
            "mortality in childhood alone",
            "Add adult estimates with dg.combine. Without them, the bounds are too narrow.",
        )
    tables = _tables(sources, keys, under_five, adult, sexes, age)
    if not listed:
        tables["sex"] = text_column(sexes, np.zeros(len(tables), np.int8))
    return tables


def _crossed(keys: Keys, sexes: list[str] | None, draws: int | None, years: Ints) -> Keys:
    """Each population for every sex, draw and year."""
    more: dict[str, Any] = {"sex": sexes, "draw": draws and range(draws), "year": years}
    levels = {name: pd.Index(labels) for name, labels in more.items() if labels is not None}
    shape = [keys.count, *map(len, levels.values())]
    population, *codes = np.indices(shape).reshape(len(shape), -1)
    return Keys(
        [*keys.names, *levels],
        [*keys.levels, *levels.values()],
        [*(own[population] for own in keys.codes), *codes],
        len(population),
    )


def _tables(
    sources: Sources, keys: Keys, under_five: Floats, adult: Floats, sexes: list[str], age: Ints
) -> pd.DataFrame:
    """From figures of shape (populations, sexes, draws, years)."""
    report, number = sources.populations.report, np.arange(keys.count).reshape(adult.shape)
    failed, moved = np.isnan(under_five).ravel(), np.zeros(keys.count, bool)

    def rows_of(sex: str, part: Ints) -> ResultRows:
        child, k, moved[part] = _nearest(sex, under_five.ravel()[part], adult.ravel()[part])
        block = Block(age, age * np.nan, part, FaultLog(failed[part]), [], {"sex": sex})
        return log_quadratic_rows(block, child, k, age)

    parts = [
        (sex, part)
        for sex, own in zip(sexes, number.swapaxes(0, 1), strict=True)
        for part in np.split(own.ravel(), range(_TABLES, own.size, _TABLES))
    ]
    result = ResultBuilder(keys, [(number.ravel(), rows_of(sexes[0], parts[0][1][:1]))], "age")
    each(lambda job: result.write(job[1], rows_of(*job)), parts)
    counts = (moved & ~failed).reshape(len(adult), -1).sum(axis=1)
    sources.populations.warn(
        counts > 0,
        "extrapolation",
        "some tables are outside the range of the log-quadratic model, so its nearest table was used",
        "If they are many, compare the estimates of adult and child mortality.",
        np.array([f"{count:,} of {adult[0].size:,}" for count in counts], object),
    )
    report.finish()
    return result.frame(failed | report.failed.repeat(adult[0].size))


def _nearest(sex: str, under_five: Floats, adult: Floats) -> tuple[Floats, Floats, Bools]:
    """The model's 5q0 and k as columns, and whether either had to stop at its limit."""
    child = np.clip(np.nan_to_num(under_five, nan=0.1), *UNDER_FIVE)[:, None]

    def excess(lx: Floats, Lx: Floats, i: Ints) -> Floats:
        # The log of the hazard is nearly straight in k, so its root is found in few steps.
        return np.asarray(np.log(np.log1p(-adult[i, None]) / np.diff(np.log(lx[:, _ADULT]))))

    with np.errstate(all="ignore"):
        k = np.where(np.isnan(adult)[:, None], 0, solve_k(sex, child, excess))
        beyond = np.isnan(k)
        if len(rows := np.flatnonzero(beyond)):
            k[rows] = np.where(excess(*log_quadratic(sex, child[rows], 0), rows) > 0, K[1], K[0])
    return child, k, beyond[:, 0] | (child[:, 0] != under_five)
