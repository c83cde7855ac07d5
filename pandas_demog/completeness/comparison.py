"""The two-census methods side by side, over ranges of ages."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np
import pandas as pd

from pandas_demog.completeness.corrected import need_people, read_censuses, yearly
from pandas_demog.completeness.extinct_generations import generations
from pandas_demog.completeness.generations import five_year_groups, level
from pandas_demog.completeness.growth_balance import LINE_AGES, line_completeness, two_census_line
from pandas_demog.completeness.household_deaths import DeathsAt
from pandas_demog.core.ages import age_range
from pandas_demog.core.arguments import Arguments, NumberArgument, OptionalNumber, SexArgument
from pandas_demog.core.block import Block
from pandas_demog.core.columns import INTERVAL, POSITIVE
from pandas_demog.core.report import FaultLog
from pandas_demog.core.result import ResultRows, spelt_out
from pandas_demog.core.spans import YearsArgument
from pandas_demog.core.types import By, Errors, Floats, Parameter
from pandas_demog.core.vocabulary import Sex
from pandas_demog.numerics.arrays import mean
from pandas_demog.numerics.lines import LINES

_RUNS = [(first, last) for first in range(5, 45, 5) for last in range(first + 35, 80, 5)]
_RULES = {"extinct_generations": "flattest", "hybrid": "hybrid"}
_ESTIMATORS = ("extinct_generations", "generalized_growth_balance", "hybrid")


def compare_completeness(
    frame: pd.DataFrame,
    interval: Parameter,
    *,
    fit_ages: Sequence[tuple[int, int]] | None = None,
    closure: "Parameter | None" = None,
    years: "Parameter | None" = None,
    deaths_at: DeathsAt | None = None,
    sex: Sex | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Compare the completeness of death registration across two-census methods and age ranges.

    It reads ``deaths``, ``population_1``, ``population_2`` and, if present, ``net_migrants``.

    Parameters
    ----------
    interval, closure, years, deaths_at, sex
        As in `extinct_generations`.
    fit_ages : sequence of (int, int), optional
        The age ranges to compare. The default is every run of eight or more closed groups within
        ages 5 to 75.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        One row for each ``estimator``, ``first_age`` and ``last_age``. It has the ``completeness``,
        the ``misfit`` and the growth balance's ``r_squared``. ``misfit`` is the root mean square of
        the points' distances from the fitted line or level, divided by the points' mean. The
        estimators are "generalized_growth_balance", "extinct_generations", and the latter with
        ``delta="hybrid"``. Each gives what the method gives with that ``fit_ages=``.

    Notes
    -----
    If the estimates change steadily with the age range, suspect migration or misstated ages.
    Compare ``misfit`` only within one estimator. The range that fits best does not always give the
    right estimate.

    References
    ----------
    Hill (1987).
    Bennett and Horiuchi (1981).
    Bennett and Horiuchi (1984).
    Hill, You and Choi (2009).

    Examples
    --------
    >>> censuses = dg.testing.simulate_census(completeness=0.7)["censuses"].loc["female"]
    >>> censuses.demog.compare_completeness(10, fit_ages=[(15, 55)])["completeness"].round(2).tolist()
    [0.7, 0.7, 0.71]
    """
    given = None if fit_ages is None else [fit_ages] if np.ndim(fit_ages) == 1 else fit_ages
    ranges = (
        _RUNS
        if given is None
        else sorted({age_range("fit_ages", cast("Any", one)) for one in given})
    )
    arguments: Arguments = {
        "sex": SexArgument(sex),
        "interval": NumberArgument(interval, INTERVAL),
        "years": YearsArgument(years, beside=()),
        "closure": OptionalNumber(closure, POSITIVE),
    }
    data = read_censuses(frame, "compare_completeness", by, errors, arguments, deaths_at)

    def compare(block: Block) -> ResultRows:
        groups = need_people(yearly(block).five_year_to_open())
        own = [
            i
            for i, (first, last) in enumerate(ranges)
            if given or (groups.age[0] < first and last < groups.age[-1])
        ]
        if not own:
            block.refuse_all(
                "eight closed groups from age 5", "Add the other ages, or give fit_ages=."
            )
        spans = [ranges[i] for i in own]
        found = np.concatenate(
            [
                _by_level(block, name, spans) if name in _RULES else _by_line(groups, spans)
                for name in _ESTIMATORS
            ],
            axis=-1,
        )
        block.warn(
            (found[0] > 1.25).all(axis=1, keepdims=True),
            "implausible_result",
            "completeness is far above 1",
            "If the deaths cover more than one year, say so with years=.",
            age=np.nan,
        )
        block.warn(
            (found[0] < 0.5).all(axis=1, keepdims=True),
            "method_assumption",
            "completeness is under a half, so the registered deaths may not be typical",
            "Compare with an indirect method.",
            age=np.nan,
        )
        rows = (len(ranges) * np.arange(len(_ESTIMATORS))[:, None] + own).ravel()
        return ResultRows(
            dict(zip(("completeness", "misfit", "r_squared"), found, strict=True)), rows
        )

    labels = [(name, *span) for name in _ESTIMATORS for span in ranges]
    return spelt_out(
        data.apply(compare),
        pd.MultiIndex.from_tuples(labels, names=["estimator", "first_age", "last_age"]),
    )


def _by_line(groups: Block, spans: list[tuple[int, int]]) -> Floats:
    found = []
    for span in spans:
        intercept, slope, points = two_census_line(groups, span, LINES[0])
        x, y, fitted = (
            points[name][:, points["used"]] for name in ("death_rate", "entry_rate", "fitted")
        )
        completeness = line_completeness(groups, intercept, slope)
        correlation = (
            mean((x - mean(x)) * (y - mean(y))) / x.std(1, keepdims=True) / y.std(1, keepdims=True)
        )
        found.append(
            [
                np.where(slope > 0, completeness, np.nan),
                np.sqrt(mean((y - fitted) ** 2)) / np.abs(mean(y)),
                correlation**2,
            ]
        )
    columns = np.concatenate(found, axis=-1)
    groups.warn(
        np.isnan(columns[0]).any(axis=1, keepdims=True),
        "method_assumption",
        "a growth balance slopes down, and has no completeness",
        "Is there much migration?",
        age=np.nan,
    )
    return columns


def _by_level(block: Block, name: str, spans: list[tuple[int, int]]) -> Floats:
    groups = five_year_groups(yearly(block))
    # A delta that cannot be found costs this estimator alone.
    apart = FaultLog(groups.faults.failed.copy())
    ratio = generations(
        replace(groups, faults=apart) if _RULES[name] == "flattest" else groups,
        _RULES[name],
        LINE_AGES,
    ).ratio
    concern = f"no delta flattens the ratios, so {name!r} has no completeness"
    groups.warn(
        apart.failed[:, None], "method_assumption", concern, "Is there much migration?", age=np.nan
    )
    found = []
    for span in spans:
        completeness, used = level(groups, ratio, span, "trimean")
        spread = ratio[:, used].std(axis=1, keepdims=True) / mean(ratio, used)
        found.append([completeness, spread, spread * np.nan])
    return np.where(apart.failed[:, None], np.nan, np.concatenate(found, axis=-1))
