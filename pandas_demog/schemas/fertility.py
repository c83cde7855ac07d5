"""Schemas for births and parities."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from pandas_demog.core.across import RowsByCategory
from pandas_demog.core.arguments import BoundArgument
from pandas_demog.core.block import Block
from pandas_demog.core.checks import InputSpec
from pandas_demog.core.columns import Limits, RawColumn, last_digit
from pandas_demog.core.populations import Populations
from pandas_demog.core.shapes import AgeGroups
from pandas_demog.core.types import Bools
from pandas_demog.numerics.arrays import total
from pandas_demog.schemas.base import Events, amount, count, rule, shape_of
from pandas_demog.schemas.survival import Mothers, Respondents, within

#: Years by which mothers are older when they report a birth than when they had it.
SHIFTS = (0.5, 0)
MOST_CHILDREN = 40
WITH_PARITIES = (
    ["women", "children_born", "births"],
    ["women", "parity", "births"],
    ["parity", "asfr"],
    ["women", "children_born", "asfr"],
    ["parity", "births", "person_years"],
)


def childbearing_ages(block: Block, name: str) -> Block:
    """The block without an open last group, in which there may be no births."""
    if block.age[0] > 15 or block.age[-1] + block.width[-1] < 45:
        block.warn(
            True,
            "age_group",
            "the groups do not cover ages 15-44",
            "Totals such as 'tfr' leave out the missing ages.",
            age=np.nan,
        )
    concern = "a group with births reaches far outside the ages of childbearing, and counts in full"
    wide = (block.age < 10) | ((block.age + block.width > 60) & (block.width > 10))
    remedy = "Label it by the ages of its mothers and women, like '15-19' or '45-49'."
    block.warn(
        (block[name] > 0) & wide & (block.width < np.inf), "age_group", concern, remedy, column=name
    )
    if not block.is_open:
        return block
    remedy = "Give the group an end, like '45-49', or add its births to the group before."
    if len(block.age) == 1:
        block.refuse_all("a closed age group", remedy, age=block.age[-1])
    block.refuse(
        (block[name] > 0) & (block.width == np.inf),
        "no births in an open age group",
        remedy,
        column=name,
        kind="bad_ages",
    )
    return block.select(slice(None, -1))


class Fertility(Mothers, Events):
    """A table of recent births and children ever born, by the age of the women."""

    births: float | None = count("births")
    women: float | None = count("all women, mothers or not")
    person_years: float | None = count("years lived by women during the period")
    women_reporting_births: float | None = count("women who answered on recent births")
    children_born: float | None = count("children ever born alive")
    mothers: float | None = count("women who have had a child")
    first_births: float | None = count("births of the first order")
    parity: float | None = amount("children ever born per woman")
    asfr: float | None = amount("births per woman and year")

    @classmethod
    def forms(cls) -> list[str]:
        return ["births women", "births person_years", "asfr"]

    @rule("births", "women")
    @staticmethod
    def births_have_mothers(block: Block) -> None:
        """no births where there are no women"""
        births = block["births"].sum(axis=1) if block["births"].ndim == 3 else block["births"]
        orphans = (block["women"] == 0) & (births > 0)
        block.refuse(orphans, "women wherever there are births", "Add the count.", column="women")

    @rule("mothers", "women")
    @staticmethod
    def mothers_within_women(block: Block) -> None:
        """no more mothers than women"""
        within(block, "mothers", "women")

    @rule("first_births", "births")
    @staticmethod
    def first_within_all_births(block: Block) -> None:
        """no more first births than births"""
        within(block, "first_births", "births")


class IntercensalFertility(Mothers):
    """A table of children ever born and recent births at two censuses."""

    women_1: float | None = count("all women at the first census")
    children_born_1: float | None = count("children ever born alive to them")
    births_1: float | None = count("their births in the year before")
    women_reporting_births_1: float | None = count("those who answered on recent births")
    parity_1: float | None = amount("children ever born per woman, at the first census")
    asfr_1: float | None = amount("births per woman in the year before it")
    women_2: float | None = count("all women at the second census")
    children_born_2: float | None = count("children ever born alive to them")
    births_2: float | None = count("their births in the year before")
    women_reporting_births_2: float | None = count("those who answered on recent births")
    parity_2: float | None = amount("children ever born per woman, at the second census")
    asfr_2: float | None = amount("births per woman in the year before it")

    @classmethod
    def forms(cls) -> list[str]:
        return ["women_1 children_born_1 women_2 children_born_2", "parity_1 parity_2"]


class Parities(Respondents):
    """A table of women by age and by ``parity``, the number of children that each has had."""

    women: float | None = count("women")

    @classmethod
    def forms(cls) -> list[str]:
        return ["women"]

    @classmethod
    def _spec(cls) -> InputSpec:
        return InputSpec({}, RowsByCategory("parity", ["women"], shape_of(Mothers), sparse=True))


class OwnChildren(Respondents):
    """A table of children by ``child_age`` and by mother's age, if the mother was found."""

    children: float | None = count("children")
    women: float | None = count("all women of the mother's age")
    unmatched: float | None = amount("all children of that age whose mother was not found")

    @classmethod
    def forms(cls) -> list[str]:
        return ["children"]

    @classmethod
    def _spec(cls) -> InputSpec:
        mothers = AgeGroups(usual_ages=range(15, 65), open_ended=False)
        shape = RowsByCategory("child_age", ["children", "unmatched"], mothers, sparse=True)
        return InputSpec({}, shape, unknown_ages=True)


class ChildCounts(Respondents):
    """A table of children of both sexes, by their own age."""

    children: float | None = count("children")
    population: float | None = count("people")

    @classmethod
    def forms(cls) -> list[str]:
        return ["children"]

    @classmethod
    def _spec(cls) -> InputSpec:
        return InputSpec({}, AgeGroups(usual_ages=range(15), open_ended=False))


@dataclass(frozen=True)
class Shift:
    """A shift of 0.5 warns where births are not last year's by age at the census."""

    value: float

    def bind(self, name: str, populations: Populations) -> BoundArgument | None:
        frame = populations.frame
        if self.value == 0:
            return None
        ages = ["mean_age"] * (
            {"mean_age", "tfr"} <= {*frame.columns} and "asfr" in populations.columns
        )
        cells = {name: RawColumn(name, frame[name], Limits(nullable=True)) for name in ages}
        return BoundArgument(partial(_warn_if_shift_unlikely, frame), cells=cells)


def _warn_if_shift_unlikely(frame: pd.DataFrame, block: Block) -> None:
    concern = "ages were moved back half a year, although"
    remedy = "If they are by age at the birth, or were moved back already, pass shift=0."
    if "person_years" in frame.columns:
        block.warn(
            True,
            "ambiguous_input",
            f"{concern} the births stand beside person-years",
            remedy,
            age=np.nan,
        )
    elif "asfr" in block and "ages_at_birth" in frame.columns and frame["ages_at_birth"].any():
        rule = f"{concern} 'ages_at_birth' marks the rates as by age at the birth"
        block.warn(True, "ambiguous_input", rule, remedy, age=np.nan)
    elif "asfr" in block and "tfr" in frame.columns:
        block.warn(
            _moved(block),
            "ambiguous_input",
            f"{concern} the rates are another method's result",
            remedy,
            age=np.nan,
        )
    elif "years" in block:
        remedy = (
            "Age at the census exceeds age at the birth by half of years=, on average. If the "
            "data are by age at the birth, pass shift=0."
        )
        block.warn(
            block["years"] != 1,
            "ambiguous_input",
            f"{concern} the births are not one year's",
            remedy,
            age=np.nan,
        )


def _moved(block: Block) -> Bools | bool:
    """Rates that were only divided out still have the mean age of their own midpoints."""
    if "mean_age" not in block:
        return True
    births = np.where(block.width < np.inf, block["asfr"] * block.width, 0)
    own = total(np.nan_to_num(births * (block.age + block.width / 2))) / total(births)
    # A rate that is rounded moves the mean by its distance from it.
    reach = total(np.nan_to_num(np.abs(block.age + block.width / 2 - own) * block.width, posinf=0))
    rounding = last_digit(block["mean_age"]) + last_digit(block["asfr"]) * reach / total(births)
    return np.asarray(np.abs(block["mean_age"][:, :1] - own) > rounding / 2 + 1e-6)
