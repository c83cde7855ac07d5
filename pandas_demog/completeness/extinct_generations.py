"""Synthetic extinct generations."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from pandas_demog.completeness.corrected import (
    corrected,
    need_people,
    read_censuses,
    with_population,
    yearly,
)
from pandas_demog.completeness.generations import (
    AVERAGES,
    RATIO_AGES,
    Average,
    five_year_groups,
    flattest,
    level,
    rebuilt,
)
from pandas_demog.completeness.growth_balance import LINE_AGES, two_census_line
from pandas_demog.completeness.household_deaths import DeathsAt, at_second_census
from pandas_demog.core.ages import age_range
from pandas_demog.core.arguments import (
    Arguments,
    NumberArgument,
    OptionalNumber,
    SexArgument,
    named_rule,
)
from pandas_demog.core.block import Block
from pandas_demog.core.columns import GROWTH_RATE, INTERVAL, POSITIVE
from pandas_demog.core.options import choose, refuse_unused
from pandas_demog.core.result import ResultRows
from pandas_demog.core.spans import YearsArgument
from pandas_demog.core.types import By, Errors, Floats, Parameter
from pandas_demog.core.vocabulary import Sex
from pandas_demog.numerics.lines import LINES

_DELTAS = ("flattest", "growth_balance", "hybrid")
_TRIAL_DELTAS = np.linspace(-0.05, 0.05, 11)


def extinct_generations(
    frame: pd.DataFrame,
    *,
    interval: Parameter,
    delta: Parameter = "flattest",
    delta_ages: tuple[int, int] | None = None,
    fit_ages: tuple[int, int] = RATIO_AGES,
    average: Average = "trimean",
    closure: "Parameter | None" = None,
    years: "Parameter | None" = None,
    deaths_at: DeathsAt | None = None,
    sex: Sex | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate the completeness of death registration from two censuses, by synthetic extinct generations.

    It reads ``deaths``, ``population_1``, ``population_2`` and, if present, ``net_migrants``.

    Parameters
    ----------
    interval : number, column name or Series
        The number of years between the censuses.
    delta : str, number, column name or Series, default "flattest"
        The amount that is added to every growth rate, to allow for a change in census coverage.
        "flattest" chooses the value that makes the ratios most alike. "growth_balance" takes the
        intercept of `generalized_growth_balance`. "hybrid" uses that intercept to correct the first
        census instead (Hill, You and Choi 2009), so completeness is relative to the second census.
    delta_ages : (int, int), default (5, 65)
        The ages from which delta is found.
    fit_ages : (int, int), default (15, 60)
        The first and last age groups whose ratios are averaged.
    average : {"trimean", "mean"}, default "trimean"
    closure : number, column name or Series, optional
        The life expectancy at the open age. By default it comes from the table of Bennett and
        Horiuchi (1984), which is misleading where AIDS or violence kills many young adults.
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
        The corrected yearly ``deaths``, and the geometric mean ``population`` of the censuses. The
        result also has ``completeness``, ``delta`` and ``open_expectancy``, and for each five-year
        group ``growth_rate``, ``ratio`` and ``used``. The open group has a ``growth_rate`` too.
        **The correction does not apply to children's deaths.**

    Notes
    -----
    The synthetic extinct generations (SEG) method estimates the population at each age from the
    deaths above that age, and compares it with the population counted. Each age group has its own
    growth rate, ``r(x) = ln(N2 / N1) / interval - migration rate + delta``. The population does not
    have to be stable, but coverage must not vary with age.

    References
    ----------
    Bennett and Horiuchi (1981).
    Bennett and Horiuchi (1984).
    Hill, You and Choi (2009).

    Examples
    --------
    >>> stationary = dg.model_life_table(level=15).eval("deaths = 0.8 * dx")
    >>> counts = stationary.eval("population_1 = Lx").eval("population_2 = Lx")
    >>> counts.demog.extinct_generations(interval=10).loc[0, "completeness"].round(2).item()
    0.8
    """
    choose("average", average, AVERAGES)
    ages, judged = age_range("fit_ages", fit_ages), age_range("delta_ages", delta_ages or LINE_AGES)
    rule = named_rule(frame, "delta", delta, _DELTAS)
    if rule is None:
        refuse_unused("when delta is a number", delta_ages=delta_ages)
    arguments: Arguments = {
        "sex": SexArgument(sex),
        "interval": NumberArgument(interval, INTERVAL),
        "years": YearsArgument(years, beside=()),
        "closure": OptionalNumber(closure, POSITIVE),
        "delta": None if rule else NumberArgument(delta, GROWTH_RATE),
    }
    data = read_censuses(frame, "extinct_generations", by, errors, arguments, deaths_at)

    def estimate(block: Block) -> ResultRows:
        groups = need_people(five_year_groups(yearly(block)))
        ratio, r, shift, coverage, e = generations(groups, rule, judged)
        completeness, used = level(groups, ratio, ages, average)
        figures = {"delta": shift, "open_expectancy": e}
        points = {
            "growth_rate": r,
            "ratio": np.pad(ratio, [(0, 0), (0, 1)], constant_values=np.nan),
            "used": np.append(used, False),
        }
        return corrected(
            with_population(block, 1.0 if at_second_census(block) else coverage),
            completeness,
            1 / completeness,
            figures,
            groups.age,
            points,
        )

    return data.apply(estimate)


class Generations(NamedTuple):
    #: Of the people that the deaths imply to those counted, in each closed group.
    ratio: Floats
    growth_rate: Floats
    delta: Floats
    #: Of the first census, where it was corrected.
    coverage: Floats | float
    open_expectancy: Floats


def generations(groups: Block, rule: str | None, delta_ages: tuple[int, int]) -> Generations:
    """The method's figures by age, with delta found by `rule` or else given."""
    t = groups["interval"]
    delta = groups.parameters.get("delta", np.zeros_like(t))
    if rule in ("growth_balance", "hybrid"):
        delta = two_census_line(groups, delta_ages, LINES[0], "delta_ages")[0]
    coverage = np.exp(delta * t) if rule == "hybrid" else 1.0
    counted = with_population(groups, coverage)["population"]
    r = np.log(groups["population_2"] / groups["population_1"]) / t
    r -= groups.columns.get("net_migrants", 0) / counted
    if rule == "flattest":
        rows = groups.in_use(delta_ages, 3, "delta_ages")[:-1]

        def ratios(trial: Floats) -> Floats:
            return (rebuilt(groups, r + trial, check=False)[0] / counted[:, :-1])[:, rows]

        delta = flattest(groups, ratios, _TRIAL_DELTAS, "delta")
    implied, e = rebuilt(groups, r + delta)
    if at_second_census(groups):  # the deaths were moved with the first census as it was counted
        implied = implied / np.sqrt(coverage)
    return Generations(implied / counted[:, :-1], r + delta, delta, coverage, e)
