"""Schemas for reports on relatives' survival, and for the estimates made from them."""

import numpy as np

from pandas_demog.core.block import Block
from pandas_demog.core.checks import InputSpec
from pandas_demog.core.columns import beyond_rounding
from pandas_demog.core.shapes import AgeGroups, ExactAges
from pandas_demog.core.types import Floats
from pandas_demog.schemas.base import Tabulation, amount, count, proportion, rule


def within(block: Block, part: str, whole: str) -> None:
    """Refuse a count that exceeds the one it is part of."""
    remedy = "Check whether the two columns are swapped."
    over = block[part] > block[whole] * (1 + 1e-12)
    block.refuse(over, f"{part!r} no greater than {whole!r}", remedy, column=part)


def parities(block: Block) -> Floats:
    return (
        block["children_born"] / block["women"]
        if "children_born" in block and "women" in block
        else block["parity"]
    )


def proportions_dead(block: Block) -> Floats:
    if "children_born" in block and "children_surviving" in block:
        return 1 - block["children_surviving"] / block["children_born"]
    return (
        block["children_dead"] / block["children_born"]
        if "children_dead" in block and "children_born" in block
        else block["proportion_dead"]
    )


class Respondents(Tabulation):
    """Answers by the respondent's age. A last bare lower bound is a closed group."""

    @classmethod
    def _spec(cls) -> InputSpec:
        return InputSpec({}, AgeGroups(usual_ages=range(15, 50, 5), open_ended=False))


class Mothers(Respondents):
    """Answers by the age of women, of whom those "under 20" are 15-19."""

    @classmethod
    def _spec(cls) -> InputSpec:
        return InputSpec({}, AgeGroups(usual_ages=range(15, 50, 5), open_ended=False, mothers=True))


class Children(Mothers):
    """Children ever born and surviving, by ``age`` of mother or ``duration`` since her first birth."""

    women: float | None = count("all women, mothers or not")
    children_born: float | None = count("children ever born alive")
    children_surviving: float | None = count("of those, the living")
    children_dead: float | None = count("of those, the dead")
    parity: float | None = amount("children ever born per woman")
    proportion_dead: float | None = proportion("share of the children ever born who have died")
    proportion_surviving: float | None = proportion("share of them who are alive")

    @classmethod
    def forms(cls) -> list[str]:
        counts = "women children_born"
        return [f"{counts} children_surviving", f"{counts} children_dead", "parity proportion_dead"]

    @rule("children_born", "children_surviving")
    @staticmethod
    def surviving_within_born(block: Block) -> None:
        """no more children surviving than born"""
        within(block, "children_surviving", "children_born")

    @rule("children_born", "children_dead")
    @staticmethod
    def dead_within_born(block: Block) -> None:
        """no more children dead than born"""
        within(block, "children_dead", "children_born")

    @rule("children_born", "children_surviving", "children_dead")
    @staticmethod
    def children_add_up(block: Block) -> None:
        """children surviving and dead add up to those born"""
        parts = np.stack([block["children_surviving"], block["children_dead"]], axis=-1)
        wrong = beyond_rounding(block["children_born"][..., None], parts)[..., 0]
        remedy = "Leave children whose survival is not stated out of 'children_born'."
        block.refuse(wrong, "surviving and dead to add up to born", remedy, column="children_born")

    @rule("women", "children_born")
    @staticmethod
    def children_have_mothers(block: Block) -> None:
        """no children where there are no women"""
        orphans = (block["women"] == 0) & (block["children_born"] > 0)
        block.refuse(orphans, "women wherever there are children", "Add the count.", column="women")


class Estimates(Tabulation):
    """A table of probabilities of surviving between exact ages, as the indirect methods return."""

    from_age: float | None = amount("an exact age", high=150, nullable=True)
    to_age: float | None = amount("a later exact age", high=150, nullable=True)
    survival: float | None = amount("l(to_age) / l(from_age)", -np.inf, nullable=True)
    q: float | None = amount("1 - survival", -np.inf, nullable=True)
    trusted: bool | None = amount("whether fits use the row", -np.inf)

    @classmethod
    def forms(cls) -> list[str]:
        return ["from_age to_age survival", "from_age to_age q"]

    @classmethod
    def _spec(cls) -> InputSpec:
        return InputSpec({}, ExactAges(usual_ages=(20, 25, 30)))

    @rule("from_age", "to_age")
    @staticmethod
    def ages_rise(block: Block) -> None:
        """'to_age' lies above 'from_age'"""
        backwards = block["to_age"] <= block["from_age"]
        block.refuse(backwards, "'to_age' above 'from_age'", "Are they swapped?", column="to_age")

    @rule("survival", "q")
    @staticmethod
    def q_complements_survival(block: Block) -> None:
        """'q' is 1 minus 'survival'"""
        both = np.stack([block["survival"], block["q"]], axis=-1)
        wrong = beyond_rounding(np.ones_like(both[..., :1]), both)[..., 0]
        remedy = "If you changed one of them, drop the other."
        block.refuse(wrong, "'q' equal to 1 - 'survival'", remedy, column="q")
