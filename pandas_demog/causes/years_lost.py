"""Years of life lost to each cause."""

from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.causes.standardization import (
    NAMED,
    per_death,
    standard_argument,
    standard_weights,
)
from pandas_demog.core.ages import group_name
from pandas_demog.core.arguments import Arguments, SexArgument
from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.completeness import CompletenessArgument
from pandas_demog.core.glossary import mark_meaning
from pandas_demog.core.joining import FrameArgument
from pandas_demog.core.options import choose, refuse_unused
from pandas_demog.core.result import ResultRows
from pandas_demog.core.shapes import AgeGroups
from pandas_demog.core.spans import YearsArgument
from pandas_demog.core.types import By, ByAge, Errors, Floats, Parameter
from pandas_demog.core.zeros import PEOPLE, is_by_cause
from pandas_demog.life_tables.limits import ConfidenceArgument, limits_of, warn_if_ages_vanished
from pandas_demog.life_tables.sources import exposure
from pandas_demog.numerics.arrays import total
from pandas_demog.schemas import LifeTable, Mortality
from pandas_demog.schemas.base import column_sets_of, read
from pandas_demog.schemas.causes import cause_rows, causes_of, split_of

_METHOD = "years_of_life_lost"
_LIMIT = 75


def years_of_life_lost(
    frame: pd.DataFrame,
    *,
    limit: int = _LIMIT,
    reference: pd.DataFrame | None = None,
    standard: "str | pd.Series[Any] | None" = None,
    confidence: float | None = None,
    completeness: "ByAge | None" = None,
    years: "Parameter | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Compute the years of life lost to deaths, up to an age limit or by a reference life table.

    Reads ``deaths``, by ``cause`` too, and ``population`` (or ``person_years``) if the frame has it.

    Parameters
    ----------
    limit : int, default 75
        The age before which a death loses years. A group must start at it.
    reference : pandas.DataFrame, optional
        A life table with ``ex``, in place of the limit. It may have keys, such as sex.
    standard : str or Series, optional
        Standardizes the rate, with "who", "segi", "european", "us" or weights by age.
    confidence : float, optional
        Adds limits at this level, such as 0.95.
    completeness : number, sequence, column name or Series, optional
        The share of deaths that were registered, by age if it varies.
    years : number, column name or Series, default 1
        The years that ``deaths`` cover. The rate is divided by them, but ``years_lost`` is not.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        One row per population and cause: ``deaths`` at all ages, ``years_lost`` and, if the frame
        has the population, its ``rate`` per person and year. With `confidence`, also ``lower`` and
        ``upper`` for the years, and ``rate_lower`` and ``rate_upper``. Deaths of unknown sex have
        years lost, but no rate.

    Notes
    -----
    The total is ``years_lost = sum(D a)``. Deaths are assumed to occur at the middle of their
    group, and each loses ``a = limit - middle``; those from the limit on lose nothing. The rate
    then uses only the people, and the standard's weights, below the limit. With a reference, a is
    its ``ex`` at the middle, by linear interpolation, and its last value beyond its last age. An
    open group takes ``ex`` at its lower bound, which overstates the loss. Nothing is discounted or
    weighted by age.

    The confidence limits are Fay and Feuer's gamma limits, whose formula comes from **one source**.
    They cover the random variation of the deaths, but not the uncertainty that redistribution adds.

    References
    ----------
    Fay and Feuer (1997), for the confidence limits.

    Examples
    --------
    >>> deaths = {"age": ["0-24", "25-74", "75+"], "deaths": [2, 10, 50], "population": [400, 600, 90]}
    >>> pd.DataFrame(deaths).demog.years_of_life_lost()
       deaths  years_lost   rate
    0    62.0       375.0  0.375
    """
    _check_options(limit, reference, standard)
    has_people = any(name in frame.columns for name in PEOPLE)
    arguments: Arguments = {
        "sex": SexArgument(),
        "years": YearsArgument(years),
        "completeness": CompletenessArgument(completeness, ("deaths",)),
        "confidence": ConfidenceArgument(confidence),
        "standard": standard_argument(standard),
        "reference": None if reference is None else FrameArgument(reference, _read_expectancies),
    }
    data = read(
        frame,
        Mortality,
        _METHOD,
        by,
        errors,
        arguments,
        column_sets=[*column_sets_of(Mortality), *[["deaths"]] * (standard is None)],
        shape=split_of(frame, by),
        events="some",
        needs_no_people=True,
    )

    by_cause = is_by_cause(frame)

    def lose(block: Block) -> ResultRows:
        columns = {"deaths": total(causes_of(block, "deaths"))}
        if reference is None:
            block = _below(block, limit)
            loss = (limit - block.age - block.width / 2)[None]
        else:
            loss = _expectancy_at_death(block, block.other("reference"))
        deaths = causes_of(block, "deaths")
        columns |= {"years_lost": total(deaths * loss[:, None]), **limits_of(block, loss)}
        if has_people:
            warn_if_ages_vanished(block, by_cause, limit if reference is None else np.inf)
            weights = loss * _per_person(block, standard)
            columns |= {"rate": total(deaths * weights[:, None])}
            columns |= limits_of(block, weights, "rate_")
        return cause_rows(columns, None, data.across)

    return mark_meaning(data.apply(lose), rate="years_lost_rate")


def _check_options(limit: int, reference: object, standard: object) -> None:
    if reference is not None:
        refuse_unused("beside reference=", limit=None if limit == _LIMIT else limit)
    if not isinstance(limit, Integral) or not 1 <= limit <= 125:
        raise ValueError(f"limit= takes an age in whole years, like 75, not {limit!r}.")
    if not isinstance(standard, pd.Series):
        choose("standard", standard, (None, *NAMED))


def _read_expectancies(frame: pd.DataFrame, method: str, by: By, errors: Errors) -> CheckedInput:
    return read(
        frame, LifeTable, method, by, errors, column_sets=[["ex"]], shape=AgeGroups(), restates=True
    )


def _below(block: Block, limit: int) -> Block:
    """The groups below the limit, of which there may be none."""
    for start, width in zip(block.age, block.width, strict=True):
        if start < limit < start + width:
            remedy = "Choose a limit= at which a group starts, or split the group with graduate()."
            found = f"the group {group_name(start, width)}"
            block.refuse_all(f"a group that starts at limit={limit}", remedy, found, start)
    if block.age[0] >= limit:
        block.refuse_all(f"a group below limit={limit}", "Add the younger ages, with 0 deaths.")
    return block.select(block.age < limit)


def _expectancy_at_death(block: Block, reference: Block) -> Floats:
    at = block.age + np.where(block.width < np.inf, block.width / 2, 0)
    if at[0] < reference.age[0]:
        remedy = "Give a life table from birth."
        block.refuse_all("reference= to cover the youngest deaths", remedy, age=block.age[0])
    block.warn(
        at[-1] > reference.age[-1] + 10 and reference.age[-1] < 85,
        "age_group",
        "reference= ends early, so its last 'ex' overstates the loss at the oldest ages",
        "Call extend(100) on it first.",
        age=reference.age[-1],
    )
    block.warn(
        block.is_open and block.age[-1] < 75,
        "age_group",
        "the open group starts early, so the 'ex' at its start overstates its loss",
        "Use a later open age.",
        age=block.age[-1],
    )
    # Each of the reference's ages as a weight at each age of death.
    weights = np.array([np.interp(at, reference.age, one) for one in np.eye(len(reference.age))])
    return np.asarray(reference["ex"] @ weights)


def _per_person(block: Block, standard: "str | pd.Series[Any] | None") -> Floats:
    """What one year lost at each age adds to the rate."""
    if standard is not None:
        return per_death(block, *standard_weights(block, standard))
    at_risk = total(exposure(block, block.parameters.get("years", 1.0)))
    remedy = "Drop the empty population."
    block.refuse(at_risk == 0, "some people", remedy, at_risk, kind="too_little_data")
    return np.asarray(1 / at_risk)
