"""The years that events cover, and the people who were at risk during them."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from pandas_demog.core.arguments import BoundArgument, OptionalNumber
from pandas_demog.core.block import Block
from pandas_demog.core.columns import POSITIVE, Limits, RawColumn, to_numbers
from pandas_demog.core.options import refuse_unused
from pandas_demog.core.populations import Populations
from pandas_demog.core.types import Parameter

_PEOPLE = ("population", "women_reporting_births", "women", "population_1")
#: Columns that the completeness methods give beside their yearly deaths.
_CORRECTED = {"used", "age_at_death"}


@dataclass(frozen=True)
class YearsArgument:
    """The years that events cover. They have no effect without the columns `beside`.

    Person-years beside a count of people tell the span, and are the better denominator.
    """

    value: "Parameter | None"
    beside: tuple[str, ...] = ("deaths", "population")

    def bind(self, name: str, populations: Populations) -> BoundArgument | None:
        frame, read = populations.frame, set(populations.columns)
        if not set(self.beside) <= read:
            refuse_unused(f"without {' and '.join(map(repr, self.beside))}", years=self.value)
        bound = OptionalNumber(self.value, POSITIVE).bind(name, populations)
        if bound and "completeness" in frame.columns and "deaths" in read:
            bound = bound.then(partial(_already_yearly, bool(_CORRECTED & set(frame.columns))))
        if not bound and set(self.beside) <= read:
            _warn_if_years_unread(populations)
        people = next((one for one in _PEOPLE if one in read), None)
        if not people or "person_years" not in frame.columns:
            return bound
        lived = RawColumn("person_years", frame["person_years"], Limits(0, nullable=True))
        given = BoundArgument(
            bound.give if bound else BoundArgument().give, cells={"person_years=": lived}
        )
        return given.then(partial(_use_person_years, people))


def _warn_if_years_unread(populations: Populations) -> None:
    frame = populations.frame
    if "years" in frame.columns and not {"person_years", "completeness"} & {*frame.columns}:
        years = to_numbers(frame["years"])
        is_span = (years > 0) & (years <= 30) & (years != 1)  # and not a calendar year
        populations.warn(
            np.bincount(populations.runs.by_row(), is_span) > 0,
            "ambiguous_input",
            "the column 'years' was not used, so the events were taken to cover one year",
            "If it gives the years that they cover, pass years='years'. If not, pass years=1.",
        )


def _already_yearly(certain: bool, block: Block) -> None:
    again, remedy = block["years"] != 1, "Corrected deaths are already yearly: leave years= out."
    if certain:
        block.refuse(
            again,
            "years= only once in a chain",
            remedy,
            block["years"],
            np.nan,
            kind="wrong_step",
        )
    else:
        concern = "years= divided deaths that 'completeness' marks as corrected"
        block.warn(
            again,
            "ambiguous_input",
            concern,
            f"{remedy} If they are not, drop that column.",
            age=np.nan,
        )


def _use_person_years(name: str, block: Block) -> None:
    lived, people = block.columns.pop("person_years="), block[name]
    if name == "population_1":
        people = np.sqrt(people * block["population_2"])
    stated = ~np.isnan(lived)
    span = np.nansum(lived, -1, keepdims=True) / (people * stated).sum(-1, keepdims=True)
    lived = np.where(stated, lived, people * span)
    years, known = block.parameters.get("years", np.ones_like(span)), (span > 0) & (span < np.inf)
    differ = known & (np.abs(span / years - 1) > 0.1)
    if "years" in block:
        concern = f"'person_years' is not years= times {name!r}, and was left out"
        block.warn(
            differ,
            "ambiguous_input",
            concern,
            "Drop whichever column does not go with the events.",
            span,
            np.nan,
        )
        known &= ~differ
    elif name == "population_1":  # the years between censuses say nothing of the deaths' span
        concern = "the deaths were taken as one year's, although 'person_years' cover more or less"
        block.warn(
            differ,
            "ambiguous_input",
            concern,
            "Say how many years they cover with years=.",
            span,
            np.nan,
        )
    else:
        concern = (
            f"the events were taken to cover the years that 'person_years' over {name!r} gives"
        )
        remedy = "Say so with years= if that is right. If they cover one year, drop 'person_years'."
        block.warn(differ, "ambiguous_input", concern, remedy, span, np.nan)
        years = np.where(differ, span, 1.0)
    block.parameters["years"] = years
    if name != "population_1":  # 'women' stays the denominator of parities
        target = (
            "women_reporting_births" if {"children_born", "mothers"} & {*block.columns} else name
        )
        block.columns[target] = np.where(known, lived / years, people)
