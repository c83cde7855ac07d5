"""What the methods share: reading deaths, and handing them back corrected."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.completeness.household_deaths import (
    DeathsAt,
    DeathsAtArgument,
    at_second_census,
    people_at_risk,
)
from pandas_demog.completeness.stability import warn_if_unstable
from pandas_demog.core.arguments import Arguments
from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.columns import Limits
from pandas_demog.core.completeness import warn_if_deaths_removed
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Errors, Floats, Ints
from pandas_demog.numerics.arrays import total
from pandas_demog.schemas import Censuses
from pandas_demog.schemas.base import read

CENSUS_LAG = Limits(
    -10, 10, remedy="Give the years from the middle of the deaths' period to the census."
)
_EVENTS = ("deaths", "net_migrants")


def read_censuses(
    frame: pd.DataFrame,
    method: str,
    by: By,
    errors: Errors,
    arguments: Arguments,
    deaths_at: DeathsAt | None,
) -> CheckedInput:
    column_sets = [["deaths", "population_1", "population_2"]]
    return read(
        frame,
        Censuses,
        method,
        by,
        errors,
        {**arguments, "deaths_at": DeathsAtArgument(deaths_at)},
        column_sets=column_sets,
        optional_columns=["net_migrants"],
        events="registered",
    )


def yearly(block: Block) -> Block:
    """The block with one year's deaths and migrants, and with person-years as ``population``."""
    years = block.parameters.get("years", 1)
    columns = {
        name.replace("person_years", "population"): values / years if name in _EVENTS else values
        for name, values in block.columns.items()
    }
    return replace(block, columns=columns)


def need_people(block: Block) -> Block:
    """Refuse an age group with nobody in it, or a population with no deaths."""
    for name in block.columns.keys() - _EVENTS:
        block.refuse(
            block[name] == 0,
            "people in every age group",
            "Merge the oldest age groups with regroup().",
            column=name,
            kind="too_little_data",
        )
    block.refuse(
        total(block["deaths"]) == 0,
        "some deaths",
        "Pool this population with another.",
        age=np.nan,
        kind="too_little_data",
    )
    return block


def corrected(
    block: Block,
    completeness: Floats,
    factor: Floats,
    figures: dict[str, Floats],
    age: Ints,
    points: dict[str, Any],
) -> ResultRows:
    """Yearly deaths times `factor` on the frame's own ages, with `points` at those of `age`."""
    remedy = "Check the counts, and the ages in use."
    fine = (completeness > 0) & (completeness < np.inf)
    block.refuse(
        ~fine & block.valid, "a completeness above 0", remedy, completeness, np.nan, kind="no_fit"
    )
    remedy = (
        "If the deaths cover more than one year, say so with years=. Otherwise, "
        "migration or a census undercount is more likely than deaths counted twice, so "
        "use the registered deaths as they are."
    )
    # One census tells less than two, as the method must assume a stable population.
    warn_if_deaths_removed(block, completeness, remedy, 1.05 if "population_1" in block else 1.1)
    concern = "completeness is under a half, so the registered deaths may not be typical"
    block.warn(
        completeness < 0.5,
        "method_assumption",
        concern,
        "Compare with an indirect method.",
        completeness,
        np.nan,
    )
    exposure = "person_years" if "person_years" in block else "population"
    columns = {
        "width": block.width,
        "deaths": yearly(block)["deaths"] * factor,
        exposure: block[exposure],
    }
    if at_second_census(block):  # the same rates, with that year's people
        people = people_at_risk(block)
        columns["deaths"] *= np.where(people > 0, people / block[exposure], 1)
        columns[exposure] = people
    if "population_1" not in block:
        warn_if_unstable(block, columns["deaths"], block[exposure])
    columns |= {"completeness": completeness, **figures}
    for name, values in points.items():
        columns[name] = np.full((len(block), len(block.age)), False if name == "used" else np.nan)
        columns[name][:, np.searchsorted(block.age, age)] = values
    return ResultRows(columns, block.age)


def with_population(block: Block, coverage_ratio: Floats | float = 1.0) -> Block:
    """The block with the geometric mean of its censuses, the first divided by its coverage."""
    population = np.sqrt(block["population_1"] / coverage_ratio * block["population_2"])
    return replace(block, columns={**block.columns, "population": population})
