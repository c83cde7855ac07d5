"""Schemas for births and parities."""

import numpy as np

from pandas_demog.core.block import Block
from pandas_demog.schemas.base import amount, count, rule
from pandas_demog.schemas.survival import Respondents

#: Years by which mothers are older when they report a birth than when they had it.
SHIFTS = (0.5, 0)


def childbearing_ages(block: Block, name: str) -> Block:
    """The block without an open last group, in which there may be no births."""
    if block.age[0] > 15 or block.age[-1] + block.width[-1] < 45:
        block.warn(
            True,
            "the groups do not cover ages 15-44",
            "Figures for all ages miss the rest.",
            age=np.nan,
        )
    if not block.is_open:
        return block
    remedy = "Give the group an end, like '45-49', or add its births to the group before."
    if len(block.age) == 1:
        block.stop("a closed age group", remedy, block.age[-1])
    block.refuse(
        (block[name] > 0) & (block.width == np.inf), "no births in an open age group", remedy, name
    )
    return block.select(slice(None, -1))


class Fertility(Respondents):
    """Recent births by age of mother, and the children that women have ever had."""

    births: float | None = count("births")
    women: float | None = count("all women, mothers or not")
    person_years: float | None = count("years lived by women during the period")
    women_reporting_births: float | None = count("women who answered on recent births")
    children_born: float | None = count("children ever born alive")
    parity: float | None = amount("children ever born per woman")
    asfr: float | None = amount("births per woman and year")

    @classmethod
    def forms(cls) -> list[str]:
        return ["births women", "births person_years", "asfr"]

    @rule("births women")
    @staticmethod
    def births_have_mothers(block: Block) -> None:
        """no births where there are no women"""
        orphans = (block["women"] == 0) & (block["births"] > 0)
        block.refuse(orphans, "women wherever there are births", "Add the count.", "women")
