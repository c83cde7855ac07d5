"""The Preston-Coale method."""

import numpy as np
import pandas as pd

from pandas_demog.completeness.corrected import CENSUS_LAG, corrected, need_people, yearly
from pandas_demog.completeness.generations import (
    AVERAGES,
    RATIO_AGES,
    Average,
    five_year_groups,
    flattest,
    level,
    rebuilt,
)
from pandas_demog.core.ages import age_range
from pandas_demog.core.arguments import Arguments, NumberArgument, OptionalNumber, SexArgument
from pandas_demog.core.block import Block
from pandas_demog.core.columns import GROWTH_RATE, POSITIVE
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.spans import YearsArgument
from pandas_demog.core.types import By, Errors, Floats, Parameter
from pandas_demog.core.vocabulary import Sex
from pandas_demog.numerics.arrays import above
from pandas_demog.schemas import Mortality
from pandas_demog.schemas.base import read

_TRIAL_RATES = np.linspace(-0.04, 0.07, 12)


def preston_coale(
    frame: pd.DataFrame,
    *,
    r: "Parameter | None" = None,
    fit_ages: tuple[int, int] = RATIO_AGES,
    average: Average = "trimean",
    closure: "Parameter | None" = None,
    census_lag: Parameter = 0,
    years: "Parameter | None" = None,
    sex: Sex | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate the completeness of death registration from one census, by the Preston-Coale method.

    Completeness is the population that the ``deaths`` imply, divided by the ``population`` counted.

    Parameters
    ----------
    r : number, column name or Series, optional
        The yearly growth rate. The default is the rate that makes ``cumulated_ratio`` most nearly
        constant from age 5.
    fit_ages : (int, int), default (15, 60)
        The first and last age groups whose ratios are averaged.
    average : {"trimean", "mean"}, default "trimean"
    closure : number, column name or Series, optional
        The life expectancy at the open age. By default it comes from the table of Bennett and
        Horiuchi (1984), which is misleading where AIDS or violence kills many young adults.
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
        The corrected yearly ``deaths`` and the ``population``, with ``completeness``, ``r`` and
        ``open_expectancy``. Each five-year group has its ``ratio``, its ``cumulated_ratio`` (from
        that age upward) and ``used``. **The correction does not apply to children's deaths.**

    Notes
    -----
    From the oldest age downward, ``N(x) = N(x + 5) exp(5 r) + D(x) exp(2.5 r)``. The method assumes
    a stable, closed population.

    References
    ----------
    Preston et al. (1980).
    Bennett and Horiuchi (1984).
    Moultrie et al. (2013).

    Examples
    --------
    >>> deaths = dg.datasets.load("panama_1975_deaths")
    >>> deaths.demog.preston_coale(r=0.03).loc[0, "completeness"].round(2).item()
    0.83
    """
    choose("average", average, AVERAGES)
    ages = age_range("fit_ages", fit_ages)
    arguments: Arguments = {
        "sex": SexArgument(sex),
        "years": YearsArgument(years),
        "r": OptionalNumber(r, GROWTH_RATE),
        "closure": OptionalNumber(closure, POSITIVE),
        "census_lag": NumberArgument(census_lag, CENSUS_LAG),
    }
    data = read(frame, Mortality, "preston_coale", by, errors, arguments, events="registered")

    def estimate(block: Block) -> ResultRows:
        groups = need_people(five_year_groups(yearly(block)))
        counted = groups["population"][:, :-1]
        counted_above = above(counted)
        if r is None:
            judged = groups.in_use((5, 150), 3, "ages")[:-1]

            def cumulated(rate: Floats) -> Floats:
                return (above(rebuilt(groups, rate, check=False)[0]) / counted_above)[:, judged]

        rate = flattest(groups, cumulated, _TRIAL_RATES, "r") if r is None else block["r"]
        implied, e = rebuilt(groups, rate)
        ratio, used = level(groups, implied / counted, ages, average)
        points = {
            "ratio": implied / counted,
            "cumulated_ratio": above(implied) / counted_above,
            "used": used,
        }
        completeness = ratio * np.exp(rate * block["census_lag"])
        return corrected(
            block,
            completeness,
            1 / ratio,
            {"r": rate, "open_expectancy": e},
            groups.age[:-1],
            points,
        )

    return data.apply(estimate)
