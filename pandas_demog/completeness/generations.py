"""Rebuilding a population from its deaths and growth rates, and comparing it with the count."""

from collections.abc import Callable
from typing import Literal, TypeAlias, get_args

import numpy as np

from pandas_demog.core.block import Block
from pandas_demog.core.types import Bools, Floats
from pandas_demog.numerics.arrays import above, mean, minimise, total
from pandas_demog.numerics.constants import coefficients
from pandas_demog.numerics.lookup import between_rows

Average: TypeAlias = Literal["trimean", "mean"]
AVERAGES: tuple[Average, ...] = get_args(Average)
RATIO_AGES = (15, 60)
_OPEN_AGES = range(65, 100, 5)
_GIVE_CLOSURE = "Pass the life expectancy at the open age as closure=."


def five_year_groups(block: Block) -> Block:
    """Five-year groups, with an open group that the table of life expectancies can serve."""
    groups = block.five_year_to_open()
    if "closure" in block:
        return groups
    if groups.age[0] > 10 or groups.age[-1] < _OPEN_AGES[0]:
        block.refuse_all("ages from 10 to an open group at 65 or later", _GIVE_CLOSURE)
    return groups.regrouped(groups.age[groups.age <= _OPEN_AGES[-1]])


def _open_expectancy(groups: Block, deaths: Floats, check: bool) -> Floats:
    """From Bennett and Horiuchi's table, by the ratio of deaths at 10-39 to those at 40-59."""
    young, old = (
        total(deaths[:, np.searchsorted(groups.age, a) : np.searchsorted(groups.age, b)])
        for a, b in ((10, 40), (40, 60))
    )
    ratio, found = young / old, []
    for sex in ("female", "male") if groups.sex == "both" else (groups.sex,):
        ratios, ex = coefficients(
            "completeness/open_expectancy", f"ratio e{groups.age[-1]}", sex=sex
        )[:, ::-1]
        # Beyond the table, its last slope holds for as far again as its last two steps.
        reach = np.clip(ratio, 2 * ratios[0] - ratios[2], 2 * ratios[-1] - ratios[-3])
        found.append(between_rows(reach, ratios, ex[:, None]))
        if check:
            groups.refuse(
                np.isnan(ratio) & groups.valid,
                "deaths at ages 10-59",
                _GIVE_CLOSURE,
                kind="too_little_data",
            )
            concern = (
                "the ratio of deaths at 10-39 to 40-59 is beyond its table, "
                f"{ratios[0]:g} to {ratios[-1]:g}, which was extended to give the open "
                "group's life expectancy"
            )
            groups.warn(
                (ratio < ratios[0]) | (ratio > ratios[-1]),
                "extrapolation",
                concern,
                _GIVE_CLOSURE,
                ratio,
            )
    return np.asarray(np.mean(found, axis=0))


def rebuilt(groups: Block, r: Floats, check: bool = True) -> tuple[Floats, Floats]:
    """The people in each closed group that the deaths imply, and the open group's expectancy.

    `r` is each group's growth rate. Trial rates pass ``check=False``.
    """
    half = np.broadcast_to(np.exp(2.5 * r), groups["deaths"].shape)
    grown = np.cumprod(half**2, axis=1) / half**2  # from the first age to the start of each group
    deaths = groups["deaths"] * grown * half
    e = groups["closure"] if "closure" in groups else _open_expectancy(groups, deaths, check)
    deaths[:, -1:] *= (np.exp(r[:, -1:] * e) - (r[:, -1:] * e) ** 2 / 6) / half[:, -1:]
    birthdays = above(deaths) / grown
    return 2.5 * (birthdays[:, :-1] + birthdays[:, 1:]), e


def flattest(
    groups: Block, ratios: Callable[[Floats], Floats], trials: Floats, name: str
) -> Floats:
    """The rate at which `ratios` have the least mean absolute deviation."""

    def deviation(rate: Floats, relative: bool = False) -> Floats:
        values = ratios(rate)
        centre = values.mean(axis=1, keepdims=True)
        return np.asarray(
            np.abs(values - centre).mean(axis=1, keepdims=True) / (centre if relative else 1)
        )

    # Very low rates shrink all the ratios, so the search is first narrowed on their relative spread.
    best = np.argmin([deviation(np.full((len(groups), 1), rate), True) for rate in trials], axis=0)
    low, high = trials[np.maximum(best - 1, 0)], trials[np.minimum(best + 1, len(trials) - 1)]
    rate = minimise(deviation, low, high)
    rule = f"a value of {name} from {trials[0]:g} to {trials[-1]:g} that flattens the ratios"
    at_an_end = np.minimum(rate - low, high - rate) < 1e-6
    groups.refuse(
        at_an_end & groups.valid, rule, f"Give {name}= a number.", age=np.nan, kind="no_fit"
    )
    return rate


def level(
    groups: Block, ratio: Floats, ages: tuple[int, int], average: str
) -> tuple[Floats, Bools]:
    """The average of the closed groups' ratios within `ages`, and which those are."""
    used = groups.in_use(ages, 1)[:-1]
    if average == "mean":
        return mean(ratio, used), used
    quartiles = np.quantile(ratio[:, used], [0.25, 0.5, 0.5, 0.75], axis=1, keepdims=True)
    return quartiles.mean(axis=0), used
