"""Death rates on a standard population."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.ages import group_name
from pandas_demog.core.arguments import Arguments, OptionalNumber, SexArgument
from pandas_demog.core.block import Block
from pandas_demog.core.columns import GROWTH_RATE, Limits
from pandas_demog.core.completeness import CompletenessArgument
from pandas_demog.core.joining import ScheduleArgument, warn_if_last_bound_unclear
from pandas_demog.core.options import choose, refuse_unused
from pandas_demog.core.result import ResultRows
from pandas_demog.core.spans import YearsArgument
from pandas_demog.core.types import By, ByAge, Errors, Floats, Parameter
from pandas_demog.core.vocabulary import Sex
from pandas_demog.core.zeros import is_by_cause
from pandas_demog.life_tables.limits import ConfidenceArgument, limits_of, warn_if_ages_vanished
from pandas_demog.life_tables.sources import exposure
from pandas_demog.models.catalogue import FAMILIES, FamilyName
from pandas_demog.models.family import SINGLE_AGES
from pandas_demog.models.tables import model_life_table
from pandas_demog.numerics.arrays import total
from pandas_demog.numerics.constants import coefficients
from pandas_demog.schemas import Mortality, Rates
from pandas_demog.schemas.base import column_sets_of, find_columns, read
from pandas_demog.schemas.causes import cause_rows, causes_of, split_of

NAMED = ("who", "segi", "european", "us")


def standardize(
    frame: pd.DataFrame,
    *,
    standard: "str | pd.Series[Any]" = "who",
    level: float | None = None,
    e0: float | None = None,
    r: "Parameter | None" = None,
    confidence: float | None = None,
    completeness: "ByAge | None" = None,
    years: "Parameter | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Compute the age-standardized death rate, by direct standardization.

    Reads ``deaths`` with ``population`` (or ``person_years``), or ``mx``; by ``cause`` too.

    Parameters
    ----------
    standard : str or Series, default "who"
        "who" (2000-2025), "segi" (1960), "european" (2013) or "us" (2000); a model family, for
        its stable population of the frame's sex; or weights indexed by age (and keys).
    level, e0 : float, optional
        The stable population's life table, as in `model_life_table`.
    r : number, column name or Series, default 0
        Its growth rate.
    confidence : float, optional
        Adds ``lower`` and ``upper`` at this level, such as 0.95: these are Fay and Feuer's gamma
        confidence limits, whose formula comes from one source. They need counts, and cover only the
        random variation of the deaths.
    completeness : number, sequence, column name or Series, optional
        The share of deaths that were registered, by age if it varies.
    years : number, column name or Series, default 1
        The years that ``deaths`` cover. If the frame has both ``person_years`` and a count of
        people, the default is their ratio. Drop ``person_years`` if the events cover only one year.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        One row per population (and cause): ``rate``, per person and year.

    Notes
    -----
    The result is the mean of the age-specific rates, weighted by the standard population. The
    standard is added up to the frame's age groups, and limited to the frame's ages. If the frame's
    counts are in narrower groups than the standard, they are added up to the standard's groups.

    Rates cannot be added up. Narrower groups of rates therefore divide the weight of a closed group
    in proportion to their widths, with a warning. The same happens to groups that cross an age
    limit of the standard. To avoid this, `regroup` to the age limits that the frame and the
    standard share.

    References
    ----------
    Ahmad et al. (2001), for the WHO standard.
    Eurostat (2013), for the European standard.
    Fay and Feuer (1997), for the confidence limits.
    Segi (1960), for Segi's standard.

    Examples
    --------
    >>> dg.datasets.load("panama_1975_deaths").demog.standardize().round(5)
          rate
    0  0.00759
    """
    _check_options(standard, level, e0, r)
    arguments: Arguments = {
        "sex": SexArgument(),
        "years": YearsArgument(years),
        "completeness": CompletenessArgument(completeness, ("deaths", "mx")),
        "confidence": ConfidenceArgument(confidence),
        "standard": standard_argument(standard),
        "r": OptionalNumber(r, GROWTH_RATE),
    }
    counts = find_columns(frame, column_sets_of(Mortality)) or "mx" not in frame.columns
    model, name = (Mortality, "deaths") if counts else (Rates, "mx")
    column_sets, shape = [*column_sets_of(model), ["mx"]], split_of(frame, by, name)
    data = read(
        frame,
        model,
        "standardize",
        by,
        errors,
        arguments,
        column_sets=column_sets,
        shape=shape,
        events="some",
        sums_ages=True,
    )

    open_ages = [
        one.age[-1] for one in data.rows.grids if not one.faults and one.width[-1] == np.inf
    ]

    by_cause = is_by_cause(frame)

    def weigh(block: Block) -> ResultRows:
        common, weights = standard_weights(block, standard, level, e0, max(open_ages, default=0))
        own = block.others.get("standard")  # weights for just these ages say that they are meant
        meant = own is not None and np.array_equal(own.age[[0, -1]], block.age[[0, -1]])
        warn_if_ages_vanished(block, by_cause and not meant)
        if "deaths" in block:
            each = per_death(block, common, weights)
            rate, limits = total(causes_of(block, "deaths") * each[:, None]), limits_of(block, each)
        else:
            rate, limits = total(_pooled_rates(block, common, weights) * weights[:, None]), {}
        remedy = "If the rates are per 1,000, divide them."
        most = 0.1 if block.age[0] == 0 and block.is_open else 1
        block.warn(
            rate.sum(axis=1) > most,
            "implausible_result",
            f"the rate is above {most} per person and year",
            remedy,
            age=np.nan,
        )
        return cause_rows({"rate": rate, **limits}, None, data.across)

    return data.apply(weigh)


def standard_argument(standard: "str | pd.Series[Any] | None") -> ScheduleArgument | None:
    given = isinstance(standard, pd.Series)
    return ScheduleArgument(standard, Limits(0, count=True)) if given else None  # type: ignore[arg-type]


def standard_weights(
    block: Block,
    standard: "str | pd.Series[Any]",
    level: float | None = None,
    e0: float | None = None,
    latest_open_age: int = 0,
) -> tuple[Floats, Floats]:
    """The bounds that the block and the standard share, and the weights between them, which sum to 1."""
    bounds, weights = _weights(block, standard, level, e0)
    own = np.append(block.age, block.age[-1] + block.width[-1])
    if not (own[0] in bounds and own[-1] in bounds):
        rule = f"a standard with groups that cover {group_name(own[0], own[-1] - own[0])} exactly"
        block.refuse_all(rule, "Drop the ages it lacks, or pass weights of your own.")
    block.warn(
        block.is_open and block.age[-1] < min(latest_open_age, bounds[-2], 85),
        "age_group",
        "a population has an earlier open group than others, so its rate is not comparable",
        "Bring all to the same open age with regroup().",
        age=block.age[-1],
    )
    common, weights = _on_common_bounds(block, own, bounds, weights)
    block.refuse(
        total(weights) == 0,
        "a standard with some weight",
        "Check standard=.",
        age=np.nan,
        kind="bad_argument",
    )
    return common, weights / total(weights)


def per_death(block: Block, bounds: Floats, weights: Floats) -> Floats:
    """What one death in each of the block's groups adds to the standardized rate."""
    pooled = block.regrouped(bounds[:-1].astype(int))
    at_risk = exposure(pooled, block.parameters.get("years", 1.0))
    remedy = "Merge groups with regroup()."
    pooled.refuse(
        at_risk == 0, "people in every age group", remedy, at_risk, kind="too_little_data"
    )
    return np.asarray((weights / at_risk)[:, np.searchsorted(bounds, block.age, side="right") - 1])


def _on_common_bounds(
    block: Block, own: Floats, bounds: Floats, weights: Floats
) -> tuple[Floats, Floats]:
    """The frame's bounds, less those that only subdivide the standard's groups; and their weights."""
    group = np.minimum(np.searchsorted(bounds, own, side="right") - 1, len(bounds) - 2)
    start, end = bounds[group], bounds[group + 1]
    straddling = ~np.isin(own, bounds) & (end < np.inf) & ~(np.isin(start, own) & np.isin(end, own))
    concern = "age groups straddle the standard's, whose weights were shared out by width"
    slight = start >= 95  # under a thousandth of any standard
    block.warn(
        (straddling & ~slight)[None, :-1],
        "age_group",
        concern,
        "Pass weights on these groups as standard=, if you have them.",
    )
    common = own[np.isin(own, bounds) | straddling]
    # The share of each of the standard's groups that lies below each bound.
    below = np.clip(
        np.nan_to_num((common - bounds[:-1, None]) / np.diff(bounds)[:, None], nan=1), 0, 1
    )
    shares = np.diff(below)
    coarse = ((shares > 0).sum(axis=0) > 1) & (
        np.where(common[1:] < np.inf, common[1:], 91) - common[:-1] > 20
    )
    concern = "a group is so wide that the age structure within it is not standardized"
    block.warn(coarse[None], "age_group", concern, "Use narrower groups.", age=common[:-1])
    return common, weights @ shares


def _pooled_rates(block: Block, bounds: Floats, weights: Floats) -> Floats:
    mx, starts = causes_of(block, "mx"), np.searchsorted(block.age, bounds[:-1])
    block.refuse(np.isnan(mx), "a number in 'mx'", "Fill it in.")
    if block.is_open and block.age[-1] != bounds[-2]:
        remedy = "Pass deaths and population, or regroup() a life table."
        block.refuse_all(
            f"rates that end at the standard's open group, {bounds[-2]:g}+",
            remedy,
            age=block.age[-1],
        )
    concern = "rates finer than the standard's groups shared their weight by width"
    n = np.where(block.width < np.inf, block.width, 1)
    # Within a group the young are more numerous, as people die and births grow.
    hazard = n * (mx.sum(axis=1, keepdims=True) + 0.01)
    people = n * np.exp(hazard / 2 - np.cumsum(hazard, axis=-1))
    even, falling = (
        np.add.reduceat(mx * v, starts, axis=-1) / np.add.reduceat(v, starts, axis=-1)
        for v in (n, people)
    )
    moved = total((even - falling).sum(axis=1) * weights) / total(even.sum(axis=1) * weights)
    block.warn(
        np.abs(moved) > 0.02, "age_group", concern, "Counts would be pooled exactly.", age=np.nan
    )
    return np.asarray(even)


@cache
def _stationary(family: FamilyName, sex: Sex, level: float | None, e0: float | None) -> Floats:
    return model_life_table(family, sex, level=level, e0=e0, ages=SINGLE_AGES)["Lx"].to_numpy()


def _check_options(
    standard: "str | pd.Series[Any]",
    level: float | None,
    e0: float | None,
    r: "Parameter | None",
) -> None:
    if (
        isinstance(standard, pd.Series)
        or choose("standard", standard, (*NAMED, *FAMILIES)) in NAMED
    ):
        refuse_unused("unless standard= names a model family", level=level, e0=e0, r=r)
    elif (level is None) == (e0 is None):
        raise ValueError(f"standard={standard!r} needs either level= or e0=.")


def _weights(
    block: Block, standard: "str | pd.Series[Any]", level: float | None, e0: float | None
) -> tuple[Floats, Floats]:
    """A standard's bounds, with one more at its end, and its weights."""
    if isinstance(standard, pd.Series):
        own = block.other("standard")
        warn_if_last_bound_unclear(block, "standard")
        return np.append(own.age, own.age[-1] + own.width[-1]), own["standard"]
    if standard in NAMED:
        age, weight = coefficients("causes/standard_populations", "age weight", standard=standard)
        return np.append(age, np.inf), weight[None]
    growth = np.exp(-block.parameters.get("r", np.zeros((1, 1))) * (SINGLE_AGES + 0.5))
    return np.append(SINGLE_AGES, np.inf), _stationary(standard, block.sex, level, e0) * growth
