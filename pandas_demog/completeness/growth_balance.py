"""The balance of entries, deaths and growth above each age, for one census and for two."""

from typing import Literal

import numpy as np
import pandas as pd

from pandas_demog.completeness.corrected import (
    CENSUS_LAG,
    corrected,
    need_people,
    read_censuses,
    with_population,
    yearly,
)
from pandas_demog.completeness.household_deaths import DeathsAt, at_second_census
from pandas_demog.core.ages import age_range
from pandas_demog.core.arguments import Arguments, NumberArgument, SexArgument
from pandas_demog.core.block import Block
from pandas_demog.core.columns import INTERVAL
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.spans import YearsArgument
from pandas_demog.core.types import By, Errors, Floats, Parameter
from pandas_demog.core.vocabulary import Sex
from pandas_demog.numerics.arrays import above, preceding
from pandas_demog.numerics.lines import LINES, LineFit, fit_line
from pandas_demog.schemas import Mortality
from pandas_demog.schemas.base import read

LINE_AGES = (5, 65)


def growth_balance(
    frame: pd.DataFrame,
    *,
    fit_ages: tuple[int, int] = LINE_AGES,
    line: LineFit = "reduced_major_axis",
    birthdays: Literal["geometric", "arithmetic"] = "geometric",
    census_lag: Parameter = 0,
    years: "Parameter | None" = None,
    sex: Sex | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate the completeness of death registration from one census, by Brass's growth balance method.

    It reads ``deaths`` and ``population``.

    Parameters
    ----------
    fit_ages : (int, int), default (5, 65)
        The first and last ages x whose points are fitted. The open group is never a point.
    line : {"reduced_major_axis", "least_squares", "orthogonal", "wald"}
        The way of fitting the line. Wald's line passes through the mean points of the younger half
        and of the older half.
    birthdays : {"geometric", "arithmetic"}, default "geometric"
        The mean of two adjoining groups that gives N(x), the number who reach age x in a year.
        Médica (1979) uses the arithmetic mean.
    census_lag : number, column name or Series, default 0
        The years from the middle of the period in which the deaths occurred to the census.
    years : number, column name or Series, default 1
        The number of years that ``deaths`` cover.
        If the frame has both ``person_years`` and a count of people, the default is the period that
        they imply. Drop ``person_years`` if the period is one year.
    sex : {"female", "male", "both"}, optional
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        The corrected yearly ``deaths`` and the ``population``, ready for `life_table`. The result
        also has ``completeness``, ``r`` and ``slope``, and the points of the line: ``death_rate``,
        ``entry_rate``, ``fitted`` and ``used``. **The correction does not apply to children's
        deaths.**

    Notes
    -----
    The line is ``N(x) / N(x+) = r + slope * D(x+) / N(x+)``, and
    ``completeness = exp(r lag) / slope``. The method assumes a stable, closed population, in which
    death registration is equally complete at all the ages fitted. Groups under five years wide are
    pooled for the points.

    References
    ----------
    Brass (1975).
    Moultrie et al. (2013).
    Médica (1979).

    Examples
    --------
    >>> deaths = dg.datasets.load("panama_1975_deaths")
    >>> deaths.demog.growth_balance().loc[[5], ["completeness", "r"]].round(3)
         completeness      r
    age
    5           0.676  0.027
    """
    choose("line", line, LINES)
    geometric = choose("birthdays", birthdays, ("geometric", "arithmetic")) == "geometric"
    ages = age_range("fit_ages", fit_ages)
    arguments: Arguments = {
        "sex": SexArgument(sex),
        "years": YearsArgument(years),
        "census_lag": NumberArgument(census_lag, CENSUS_LAG),
    }
    data = read(frame, Mortality, "growth_balance", by, errors, arguments, events="registered")

    def balance(block: Block) -> ResultRows:
        block.require_open_group()
        groups = need_people(
            yearly(block).regrouped(np.union1d(block.age[block.age % 5 == 0], block.age[:1]))
        )
        people, n = groups["population"], groups.width
        density, younger = people / n, n / (n + preceding(n, np.nan))
        before = preceding(density, np.nan)
        entries = (
            before**younger * density ** (1 - younger)
            if geometric
            else before * younger + density * (1 - younger)
        )
        x, y = above(groups["deaths"]) / above(people), entries / above(people)
        r, slope, points = _fit(groups, x, y, ages, line)
        completeness = np.exp(r * block["census_lag"]) / slope
        return corrected(block, completeness, slope, {"r": r, "slope": slope}, groups.age, points)

    return data.apply(balance)


def generalized_growth_balance(
    frame: pd.DataFrame,
    *,
    interval: Parameter,
    fit_ages: tuple[int, int] = LINE_AGES,
    line: LineFit = "reduced_major_axis",
    years: "Parameter | None" = None,
    deaths_at: DeathsAt | None = None,
    sex: Sex | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate the completeness of death registration from two censuses, by the generalized growth balance.

    It reads ``deaths``, ``population_1``, ``population_2`` and, if present, ``net_migrants``.

    Parameters
    ----------
    interval : number, column name or Series
        The number of years between the censuses.
    fit_ages, line
        These are as in `growth_balance`. Raise the first age if there is unrecorded migration.
    years : number, column name or Series, default 1
        The number of years that ``deaths`` and ``net_migrants`` cover. If they are totals for the
        whole period between the censuses, give the same value as `interval`.
    deaths_at : {"interval", "second_census"}, optional
        By default the deaths are the mean of the years between the censuses. With "second_census",
        they are the deaths of the year before that census, as households report them. Their rates
        are then assumed to apply to the whole interval, and the result has that year's deaths and
        population.
    sex : {"female", "male", "both"}, optional
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        The corrected yearly ``deaths``, and the geometric mean ``population`` of the censuses.
        ``completeness`` is relative to the more complete census. ``coverage_ratio`` is the coverage
        of the first census divided by that of the second. The result also has the line's
        ``intercept`` and ``slope``, and the points as in `growth_balance`, with growth subtracted
        from ``entry_rate``. **The correction does not apply to children's deaths.**

    Notes
    -----
    Above each age, the entry rate minus the growth rate plus the migration rate equals
    ``intercept + slope * death rate``. With k1 and k2 the coverage of the two censuses,
    ``k1 / k2 = exp(intercept * interval)`` and ``completeness = sqrt(k1 k2) / slope``. The
    population does not have to be stable, but coverage must not vary with age.

    References
    ----------
    Hill (1987).

    Examples
    --------
    >>> stationary = dg.model_life_table(level=15).eval("deaths = 0.8 * dx")
    >>> counts = stationary.eval("population_1 = Lx").eval("population_2 = Lx")
    >>> counts.demog.generalized_growth_balance(interval=10).loc[0, "completeness"].round(2).item()
    0.81
    """
    choose("line", line, LINES)
    ages = age_range("fit_ages", fit_ages)
    arguments: Arguments = {
        "sex": SexArgument(sex),
        "interval": NumberArgument(interval, INTERVAL),
        "years": YearsArgument(years, beside=()),
    }
    data = read_censuses(frame, "generalized_growth_balance", by, errors, arguments, deaths_at)

    def balance(block: Block) -> ResultRows:
        groups, t = need_people(yearly(block).five_year_to_open()), block["interval"]
        intercept, slope, points = two_census_line(groups, ages, line)
        figures = {"coverage_ratio": np.exp(intercept * t), "intercept": intercept, "slope": slope}
        completeness = line_completeness(block, intercept, slope)
        return corrected(with_population(block), completeness, slope, figures, groups.age, points)

    return data.apply(balance)


def line_completeness(block: Block, intercept: Floats, slope: Floats) -> Floats:
    """Against the fuller census. The slope holds deaths against the people behind their rates."""
    gap = intercept * block["interval"]  # the log of the first census's coverage over the second's
    if at_second_census(block):
        return np.asarray(np.exp(-np.maximum(gap, 0)) / slope)
    return np.asarray(np.exp(-np.abs(gap) / 2) / slope)


def two_census_line(
    groups: Block, ages: tuple[int, int], line: str, name: str = "fit_ages"
) -> tuple[Floats, Floats, dict[str, Floats]]:
    """The intercept, slope and points of the generalized growth balance."""
    first, second = groups["population_1"], groups["population_2"]
    entries = np.sqrt(preceding(first, np.nan) * second) / 5
    growth = above((second - first) / groups["interval"] - groups.columns.get("net_migrants", 0))
    people = np.sqrt(above(first) * above(second))
    return _fit(
        groups, above(groups["deaths"]) / people, (entries - growth) / people, ages, line, name
    )


def _fit(
    groups: Block, x: Floats, y: Floats, ages: tuple[int, int], line: str, name: str = "fit_ages"
) -> tuple[Floats, Floats, dict[str, Floats]]:
    inner = (groups.age > groups.age[0]) & (groups.width < np.inf)
    used = groups.in_use(ages, 3, name, among=inner)
    intercept, slope = fit_line(line, x[:, used], y[:, used])
    points = {"death_rate": x, "entry_rate": y, "fitted": intercept + slope * x}
    return (
        intercept,
        slope,
        {key: np.where(inner, v, np.nan) for key, v in points.items()} | {"used": used},
    )
