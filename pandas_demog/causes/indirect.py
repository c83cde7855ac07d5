"""Indirect standardization."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import Arguments, SexArgument
from pandas_demog.core.block import Block
from pandas_demog.core.completeness import CompletenessArgument
from pandas_demog.core.joining import FrameArgument, on_ages
from pandas_demog.core.labels import OLDEST
from pandas_demog.core.result import ResultRows
from pandas_demog.core.spans import YearsArgument
from pandas_demog.core.types import By, ByAge, Errors, Parameter
from pandas_demog.core.zeros import by_cause_too, is_by_cause
from pandas_demog.life_tables.columns import MERGE_TOP
from pandas_demog.life_tables.limits import ConfidenceArgument, limits_of, warn_if_ages_vanished
from pandas_demog.life_tables.sources import exposure, read_rates
from pandas_demog.numerics.arrays import total
from pandas_demog.schemas import Mortality
from pandas_demog.schemas.base import read


def standardized_mortality_ratio(
    frame: pd.DataFrame,
    reference: pd.DataFrame,
    *,
    confidence: float | None = None,
    completeness: "ByAge | None" = None,
    years: "Parameter | None" = None,
    reference_years: "Parameter | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Compute the standardized mortality ratio (SMR), by indirect standardization.

    The SMR is the observed deaths divided by the deaths expected at the rates of a reference
    population. It suits small populations. The frame needs ``deaths`` with ``population`` (or
    ``person_years``).

    Parameters
    ----------
    reference : pandas.DataFrame
        The reference population's deaths and people, or its ``mx``, on the same age groups or wider
        ones. Finer counts are added up.
    confidence : float, optional
        Adds ``lower`` and ``upper`` at this level, such as 0.95: exact Poisson limits, which take the
        reference's rates as known.
    completeness : number, sequence, column name or Series, optional
        The share of the frame's deaths that were registered.
    years, reference_years : number, column name or Series, default 1
        The years that the deaths of the frame, and those of `reference`, cover.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        One row per population: ``deaths``, ``expected_deaths`` and their ratio, ``smr``.
        Each ``cause`` gets a row, whose ratio is missing if no death from it is expected.

    Notes
    -----
    The ratio is ``smr = sum(D) / sum(N m)``, where m is the reference's death rate. Each population
    weights the ages by its own age structure. An SMR therefore compares a population with the
    reference, and is less suitable for comparing two populations with each other.

    Examples
    --------
    >>> town = pd.DataFrame({"age": ["0-59", "60+"], "deaths": [4, 26], "population": [2000, 400]})
    >>> town.demog.standardized_mortality_ratio(pd.DataFrame({"age": ["0-59", "60+"], "mx": [0.002, 0.04]}))
       deaths  expected_deaths  smr
    0    30.0             20.0  1.5
    """
    arguments: Arguments = {
        "sex": SexArgument(),
        "years": YearsArgument(years),
        "completeness": CompletenessArgument(completeness, ("deaths",)),
        "confidence": ConfidenceArgument(confidence),
        "reference": FrameArgument(
            reference,
            partial(read_rates, events="some", arguments={"years": YearsArgument(reference_years)}),
        ),
    }
    data = read(
        frame,
        Mortality,
        "standardized_mortality_ratio",
        by_cause_too(frame, by),
        errors,
        arguments,
        events="some",
        sums_ages=True,
    )

    by_cause = is_by_cause(frame)

    def compare(block: Block) -> ResultRows:
        other, span = block.other("reference"), block.parameters.get("years", 1.0)
        if "deaths" in other:
            unsaid = (
                "population" in other
                and "years" not in other
                and "completeness" not in reference.columns
            )
            concern = "the deaths of reference= were taken to cover one year, unlike the frame's"
            block.warn(
                unsaid & (span != 1),
                "ambiguous_input",
                concern,
                "Say how many with reference_years=.",
                age=np.nan,
            )
            block.warn(
                "years" not in block
                and "population" in block
                and other.parameters.get("years", 1) != 1,
                "ambiguous_input",
                "the frame's deaths were taken to cover one year, unlike those of reference=",
                "Say how many with years=.",
                age=np.nan,
            )
            finer = np.add.reduceat(np.isin(np.arange(OLDEST + 1), other.age), block.age) > 1
            wide = np.where(block.width < np.inf, block.width, 91 - block.age) > 20
            block.warn(
                (finer & wide)[None],
                "age_group",
                "a group is so wide that the age structure within it is not standardized",
                "Use narrower groups.",
            )
            end = block.age[-1] + block.width[-1]
            shared = np.isin(other.age, [*block.age, end]) | (other.age == other.age[0])
            other = other.regrouped(other.age[shared])
            other.columns["mx"] = other["deaths"] / exposure(
                other, other.parameters.get("years", 1.0)
            )
        elif {"Lx", "closure"} & set(reference.columns) and block.is_open and other.age[-1] <= 75:
            concern = (
                "a life table's open group is older than a growing population's, so too many "
                "deaths may be expected"
            )
            block.warn(
                True,
                "age_group",
                concern,
                "Pass the reference's counts, or use a later open age.",
                age=other.age[-1],
            )
        mx, people = (
            on_ages(replace(block, others={"reference": other}), "reference", ["mx"])[:, 0],
            exposure(block, span),
        )
        block.refuse(
            ~np.isfinite(mx) & (people > 0),
            "a rate in reference= wherever there are people",
            MERGE_TOP,
            kind="bad_argument",
        )
        deaths, expected = total(block["deaths"]), total(np.where(people > 0, people * mx, 0))
        # A cause may have no deaths in the reference, and may differ from it far more than all do.
        of_cause = bool({"cause", "code"} & {*block.keys})
        warn_if_ages_vanished(block, by_cause)
        block.warn(
            of_cause & (expected == 0) & (deaths > 0),
            "few_events",
            "reference= has no deaths from a cause, whose ratio is missing",
            "Use a larger reference, or wider groups of causes.",
            age=np.nan,
        )
        block.refuse(
            (total(people) if of_cause else expected) == 0,
            "some expected deaths",
            "Check the people, and reference=.",
            age=np.nan,
            kind="too_little_data",
        )
        per_death = np.where(expected > 0, 1 / expected, np.nan)
        far = np.abs(np.log(deaths * per_death)) > np.log(50 if of_cause else 4)
        odd = (np.maximum(deaths, expected) > 50) & far & ((deaths > 0) | (not of_cause))
        block.warn(
            odd,
            "implausible_input",
            "the ratio is far from 1",
            "Check the units of both frames, and the years that their deaths cover.",
            deaths / expected,
            np.nan,
        )
        smr = np.where(expected > 0, deaths / expected, np.nan)
        limits = {name: values[:, 0] for name, values in limits_of(block, per_death).items()}
        return ResultRows(
            {"deaths": deaths, "expected_deaths": expected, "smr": smr, **limits}, None
        )

    return data.apply(compare)
