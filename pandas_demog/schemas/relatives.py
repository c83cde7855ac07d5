"""Schemas for reports on parents, spouses and siblings, and on marriage."""

from pandas_demog.core.block import Block
from pandas_demog.schemas.base import count, proportion, rule
from pandas_demog.schemas.survival import Respondents, within


class Orphanhood(Respondents):
    """A table of respondents by age, and of those whose mother or father is alive."""

    respondents: float | None = count("people who know whether the parent is alive")
    mother_alive: float | None = count("of those, with a living mother")
    father_alive: float | None = count("of those, with a living father")
    proportion_alive: float | None = proportion("share with the parent alive")

    @classmethod
    def forms(cls) -> list[str]:
        return ["respondents mother_alive", "respondents father_alive", "proportion_alive"]

    @rule("respondents", "mother_alive")
    @staticmethod
    def mothers_within_respondents(block: Block) -> None:
        """no more living mothers than respondents"""
        within(block, "mother_alive", "respondents")

    @rule("respondents", "father_alive")
    @staticmethod
    def fathers_within_respondents(block: Block) -> None:
        """no more living fathers than respondents"""
        within(block, "father_alive", "respondents")


class IntercensalOrphanhood(Respondents):
    """A table of the survival of parents at two censuses, by the respondent's age."""

    respondents_1: float | None = count("people who know, at the first census")
    mother_alive_1: float | None = count("of those, with a living mother")
    father_alive_1: float | None = count("of those, with a living father")
    proportion_alive_1: float | None = proportion(
        "share with the parent alive, at the first census"
    )
    respondents_2: float | None = count("people who know, at the second census")
    mother_alive_2: float | None = count("of those, with a living mother")
    father_alive_2: float | None = count("of those, with a living father")
    proportion_alive_2: float | None = proportion(
        "share with the parent alive, at the second census"
    )

    @classmethod
    def forms(cls) -> list[str]:
        counts = [
            f"respondents_1 {one}_alive_1 respondents_2 {one}_alive_2"
            for one in ("mother", "father")
        ]
        return [*counts, "proportion_alive_1 proportion_alive_2"]

    @rule("respondents_1", "respondents_2")
    @staticmethod
    def parents_within_respondents(block: Block) -> None:
        """no more living parents than respondents"""
        for name in [name for name in block.columns if name.startswith(("mother", "father"))]:
            within(block, name, f"respondents_{name[-1]}")


class OrphanhoodByMarriage(Orphanhood):
    """A table of the survival of ever-married women's parents, now and at the first marriage."""

    mother_alive_at_marriage: float | None = count("respondents whose mother was alive then")
    father_alive_at_marriage: float | None = count("respondents whose father was alive then")
    proportion_alive_at_marriage: float | None = proportion("share whose parent was alive then")

    @classmethod
    def forms(cls) -> list[str]:
        counts = [
            f"respondents {one}_alive {one}_alive_at_marriage" for one in ("mother", "father")
        ]
        return [*counts, "proportion_alive proportion_alive_at_marriage"]

    @rule()
    @staticmethod
    def the_living_were_alive(block: Block) -> None:
        """no more parents alive now than at the marriage, nor then than respondents"""
        for name in [name for name in block.columns if name.endswith("_at_marriage")]:
            for part, whole in ((name.removesuffix("_at_marriage"), name), (name, "respondents")):
                if (
                    part in block
                    and whole in block
                    and not (whole == "respondents" and name.startswith("proportion"))
                ):
                    within(block, part, whole)


class Widowhood(Respondents):
    """A table of the survival of first spouses, by respondent's ``age`` or marriage ``duration``."""

    respondents: float | None = count("ever-married people who know whether the spouse is alive")
    spouse_alive: float | None = count("of those, with a living first spouse")
    proportion_alive: float | None = proportion("share with the first spouse alive")

    @classmethod
    def forms(cls) -> list[str]:
        return ["respondents spouse_alive", "proportion_alive"]

    @rule("respondents", "spouse_alive")
    @staticmethod
    def spouses_within_respondents(block: Block) -> None:
        """no more living spouses than respondents"""
        within(block, "spouse_alive", "respondents")


class Siblings(Respondents):
    """A table of the survival of siblings, by the respondent's age."""

    siblings: float | None = count("brothers or sisters who reached 15")
    siblings_alive: float | None = count("of those, the living")
    proportion_alive: float | None = proportion("share of them who are alive")

    @classmethod
    def forms(cls) -> list[str]:
        return ["siblings siblings_alive", "proportion_alive"]

    @rule("siblings", "siblings_alive")
    @staticmethod
    def living_within_siblings(block: Block) -> None:
        """no more siblings alive than siblings"""
        within(block, "siblings_alive", "siblings")


class Marriage(Respondents):
    """A table of the people who have never married, by age."""

    population: float | None = count("people whose marital status is known")
    never_married: float | None = count("of those, the never married")

    @classmethod
    def forms(cls) -> list[str]:
        return ["population never_married"]

    @rule("population", "never_married")
    @staticmethod
    def single_within_population(block: Block) -> None:
        """no more never married than people"""
        within(block, "never_married", "population")
