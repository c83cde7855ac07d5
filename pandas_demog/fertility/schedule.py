"""What the methods share: reported rates, and moving them back half a year."""

from collections.abc import Sequence
from typing import Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import Arguments
from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.completeness import CompletenessArgument
from pandas_demog.core.options import choose, refuse_unused
from pandas_demog.core.spans import YearsArgument
from pandas_demog.core.types import By, ByAge, ColumnSets, Date, Errors, Floats, Parameter
from pandas_demog.fertility.dating import when
from pandas_demog.numerics.arrays import following, preceding, total
from pandas_demog.numerics.constants import coefficients
from pandas_demog.schemas import Fertility
from pandas_demog.schemas.base import read
from pandas_demog.schemas.fertility import SHIFTS, Shift

GROUPS = tuple(range(15, 50, 5))
Unshift: TypeAlias = Literal["manual_x", "medica", "tenth"]
POOL = "Pool this population with another."


def read_fertility(
    frame: pd.DataFrame,
    method: str,
    column_sets: ColumnSets,
    years: "Parameter | None",
    shift: float,
    by: By,
    errors: Errors,
    completeness: "ByAge | None" = None,
    optional_columns: Sequence[str] = (),
    date: "Date | None" = None,
) -> CheckedInput:
    arguments: Arguments = {
        "years": YearsArgument(years, beside=("births", "women")),
        "shift": Shift(shift),
        "completeness": CompletenessArgument(completeness, ("births", "asfr")),
        **when(date),
    }
    return read(
        frame,
        Fertility,
        method,
        by,
        errors,
        arguments,
        column_sets=column_sets,
        events="all" if method == "fertility_rates" else "registered",
        optional_columns=["women_reporting_births", *optional_columns],
    )


def choose_unshift(shift: float, unshift: str | None, default: str = "manual_x") -> str | None:
    """The rule that undoes the shift, if there is one to undo."""
    if choose("shift", shift, SHIFTS) == 0:
        refuse_unused("with shift=0", unshift=unshift)
        return None
    return choose("unshift", unshift or default, get_args(Unshift))


def seven_groups(block: Block) -> Block:
    """The groups 15-19 to 45-49, with a warning if births lie outside them."""
    name = "births" if "births" in block else "asfr"
    outside = (block[name] > 0) & ((block.age < 15) | (block.age >= 50))
    concern = "births outside ages 15-49 were left out"
    block.warn(
        outside,
        "dropped_rows",
        concern,
        "To count them, add them to the nearest group.",
        column=name,
    )
    return block.five_year_groups(15, 45, needs=GROUPS)


def reported_rates(block: Block, name: str = "births") -> Floats:
    """Births per woman and year; 0 where nobody outside ages 15-49 was at risk."""
    if "births" not in block:
        return block["asfr"]
    exposure = next(
        column for column in ("women_reporting_births", "women", "person_years") if column in block
    )
    at_risk = block[exposure] * block.parameters.get("years", 1)
    needed = ((block.age >= 15) & (block.age < 50)) | (block[name] > 0)
    block.refuse(
        (at_risk == 0) & needed,
        "women in every age group",
        POOL,
        column=exposure,
        kind="too_little_data",
    )
    return np.where(at_risk == 0, 0, block[name] / at_risk)


def unshifted(block: Block, f: Floats, rule: str | None) -> Floats:
    """Rates for 15-19, ... from those for 14.5-19.5, ..., with the same sum."""
    if rule is None:
        return f
    if rule == "medica":
        moved = 0.05 * (f[:, :-1] + f[:, 1:])
    elif rule == "tenth":
        moved = 0.1 * f[:, 1:]
    else:
        x, y, z = coefficients("fertility/unshift", "x y z")
        moved = (x + np.nan_to_num((y * f[:, :-1] + z * f[:, 1:]) / (5 * total(f)))) * f[:, 1:]
    moved = np.pad(moved, [(0, 0), (0, 1)])  # to each group, from the next
    rates = f + moved - preceding(moved)
    remedy = (
        "The negative rate is kept, so that total fertility does not change. Check "
        "whether the births are very few."
    )
    block.warn(
        rates < 0, "implausible_result", "the half-year shift made a rate negative", remedy, rates
    )
    return np.asarray(rates)


def cumulated(f: Floats, shift: float) -> Floats:
    """The mean parities that the rates imply, by Coale and Trussell's coefficients."""
    a, b, c = coefficients("fertility/coale_trussell", "a b c", shift=shift)
    phi = 5 * np.cumsum(f, axis=1)
    return np.asarray(preceding(phi) + a * f + b * following(f, f[:, -2:-1]) + c * phi[:, -1:])


def schedule(block: Block, asfr: Floats) -> dict[str, Floats]:
    """The columns that every fertility method gives."""
    return {"width": block.width, "asfr": asfr, "tfr": total(asfr * block.width)}
