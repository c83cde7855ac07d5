"""What `smooth_rates` counts in each kind of frame, and the rates that it makes of them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.ages import widths
from pandas_demog.core.arguments import Argument, Arguments, BoundArgument
from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.columns import POSITIVE
from pandas_demog.core.joining import ScheduleArgument
from pandas_demog.core.populations import Populations
from pandas_demog.core.sampling import variance_factor
from pandas_demog.core.types import By, Errors, Floats, Ints
from pandas_demog.life_tables.columns import years_lived
from pandas_demog.life_tables.sources import exposure
from pandas_demog.numerics.arrays import total
from pandas_demog.schemas import Children, Fertility, Mortality
from pandas_demog.schemas.base import column_sets_of, read
from pandas_demog.schemas.fertility import childbearing_ages
from pandas_demog.smoothing.pools import Counts

#: Each measure, with the events that it counts.
EVENTS_OF = {
    "mx": "deaths",
    "asfr": "births",
    "parity": "children born",
    "proportion_dead": "children dead",
}
_CHILDREN = [form for form in column_sets_of(Children) if "parity" not in form]
FORMS = {
    "mortality": column_sets_of(Mortality),
    "children": _CHILDREN,
    "fertility": [["births", "women"], ["births", "person_years"]],
}


def read_events(
    frame: pd.DataFrame, kind: str, by: By, errors: Errors, arguments: Arguments
) -> CheckedInput:
    model = {"mortality": Mortality, "children": Children, "fertility": Fertility}[kind]
    with_women = kind == "fertility" and "women" in frame.columns
    optional_columns = ["women_reporting_births", "children_born"] if with_women else []
    return read(
        frame,
        model,
        "smooth_rates",
        by,
        errors,
        arguments,
        column_sets=FORMS[kind],
        optional_columns=optional_columns,
    )


def observed(block: Block) -> tuple[Block, dict[str, tuple[Floats, Floats]]]:
    """The groups that are smoothed, and each measure's events and exposure, the main one first."""
    years = block.parameters.get("years", 1.0)
    if "deaths" in block:
        return block, {"mx": (block["deaths"], exposure(block, years))}
    found = {}
    if "births" in block:
        block = childbearing_ages(block, "births")
        women = next(
            name for name in ("women_reporting_births", "women", "person_years") if name in block
        )
        found["asfr"] = block["births"], block[women] * years
    else:
        dead = (
            block["children_dead"]
            if "children_dead" in block
            else block["children_born"] - block["children_surviving"]
        )
        found["proportion_dead"] = dead, block["children_born"]
    if "children_born" in block:
        found["parity"] = block["children_born"], block["women"]
    return block, found


def counted(block: Block) -> tuple[Block, dict[str, Counts]]:
    """As `observed`, checked, and scaled to what the counts are worth."""
    block, measures = observed(block)
    effect, counts = variance_factor(block), {}
    for place, (name, (events, people)) in enumerate(measures.items()):
        remedy = "Add the count, or merge groups with regroup()."
        block.refuse(
            (people == 0) & (events > 0), f"people wherever there are {EVENTS_OF[name]}", remedy
        )
        if name != "proportion_dead":  # a district without children may borrow that
            block.refuse(
                total(people) == 0,
                "some people",
                "Drop the empty population.",
                age=np.nan,
                kind="too_little_data",
            )
        standard = np.full(events.shape, np.nan)
        if place == 0:  # the deaths stay as counted, since they set the weights
            people = people * block.by_age.get("completeness", 1)
            if "standard" in block.others:
                standard = _on_groups(block)
                level = (total(events) + 1) / (total(people * np.exp(standard)) + 1)
                concern = "the events are far from those that standard= expects, as a ratio"
                far = (np.abs(np.log(level)) > np.log(10)) & (total(events) > 0)
                block.warn(
                    far,
                    "implausible_input",
                    concern,
                    "Give its rates per person, not per 1,000.",
                    level,
                    np.nan,
                )
        counts[name] = Counts(events / effect, people / effect, standard)
    return block, counts


def standard_rates(standard: "pd.DataFrame | pd.Series[Any] | None", name: str) -> Argument | None:
    """The argument ``standard=``: a Series of rates by age, or a frame with the measure's column."""
    if standard is None:
        return None
    if isinstance(standard, pd.DataFrame) and name in standard.columns:
        return _Standard(standard.rename(columns={name: "standard"}))
    if not isinstance(standard, pd.Series):
        raise TypeError(f"standard= takes a Series of rates by age, or a DataFrame with {name!r}.")
    return ScheduleArgument(standard, POSITIVE)


@dataclass(frozen=True)
class _Standard:
    frame: pd.DataFrame

    def bind(self, name: str, populations: Populations) -> BoundArgument:
        wanted = ["standard", "age", "width", "sex", *populations.keys.names]
        return ScheduleArgument(self.frame[self.frame.columns.intersection(wanted)], POSITIVE).bind(
            name, populations
        )


def finer_rates(block: Block) -> tuple[Ints, Floats, Floats]:
    """The standard's ages, widths and log rates, cut where either it or the block has a bound."""
    own, end = block.other("standard"), block.age[-1] + block.width[-1]
    if own.age[0] > block.age[0] or own.age[-1] + own.width[-1] < end:
        block.refuse_all(
            "standard= to cover the frame's ages",
            "Add the others, and label its last group like '85+'.",
        )
    concern = (
        "standard= ends in an earlier open group, so it was taken as constant at the oldest ages"
    )
    block.warn(
        own.is_open and own.age[-1] < block.age[-1],
        "age_group",
        concern,
        "Extend the standard to older ages, or regroup() the counts.",
        age=own.age[-1],
    )
    age = np.union1d(block.age, own.age[(own.age > block.age[0]) & (own.age < end)])
    return (
        age,
        widths(age, end - age[-1]),
        np.log(own["standard"][:, np.searchsorted(own.age, age, side="right") - 1]),
    )


def _on_groups(block: Block) -> Floats:
    """The log standard on the block's groups; finer rates are averaged over their own survivors."""
    age, width, logs = finer_rates(block)
    mx, starts = np.exp(logs), np.searchsorted(age, block.age)
    lived = (
        np.maximum(years_lived(mx, width), 1e-200)
        if "deaths" in block
        else np.nan_to_num(width, posinf=1) + 0 * mx
    )
    return np.asarray(
        np.log(np.add.reduceat(lived * mx, starts, axis=1) / np.add.reduceat(lived, starts, axis=1))
    )


def totals(block: Block, columns: dict[str, Floats]) -> dict[str, Floats]:
    """The figures for a whole population that go with ``asfr``."""
    if "asfr" not in columns:
        return {}
    births = columns["asfr"] * block.width
    return {
        "tfr": total(births),
        "mean_age": total(births * (block.age + block.width / 2)) / total(births),
    }
