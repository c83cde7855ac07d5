"""Schemas for deaths, death rates and life tables."""

import numpy as np

from pandas_demog.core.block import Block
from pandas_demog.core.columns import SINGLE_PRECISION, last_digit
from pandas_demog.numerics.arrays import following, preceding
from pandas_demog.schemas.base import Events, Tabulation, amount, count, proportion, rule


class Population(Tabulation):
    """A table of the population by age."""

    population: float | None = count("people")
    births: float | None = count("births, by age of mother")

    @classmethod
    def forms(cls) -> list[str]:
        return ["population"]


class Mortality(Events):
    """A table of deaths by age, with the population or the person-years at risk."""

    deaths: float | None = count("deaths")
    population: float | None = count("people at the middle of the period")
    person_years: float | None = count("years lived during the period")
    births: float | None = count("births, by age of mother")

    @classmethod
    def forms(cls) -> list[str]:
        return ["deaths population", "deaths person_years"]


class Rates(Events):
    """A table of death rates by age."""

    mx: float | None = amount("deaths per person and year", nullable_last=True)

    @classmethod
    def forms(cls) -> list[str]:
        return ["mx"]


class LifeTable(Tabulation):
    """A life table, or enough of its columns for `life_table` to compute the rest."""

    mx: float | None = amount("death rate", nullable_last=True)
    qx: float | None = proportion("probability of dying", nullable_last=True)
    ax: float | None = amount("years lived in the group by those who die in it", nullable_last=True)
    lx: float | None = amount("survivors to the start of the group")
    dx: float | None = amount("deaths in the group", nullable_last=True)
    Lx: float | None = amount("years lived in the group", nullable_last=True)
    Tx: float | None = amount("years lived from the start of the group")
    ex: float | None = amount("life expectancy")

    @classmethod
    def forms(cls) -> list[str]:
        return ["lx Lx", "qx", "lx"]

    @rule("lx")
    @staticmethod
    def lx_does_not_rise(block: Block) -> None:
        """'lx' never rises with age"""
        lx = block["lx"]
        rising = lx > preceding(lx, np.inf) * (1 + 1e-12)
        remedy = "Is it mistyped, or is it Lx? Rebuild joined tables with life_table(source='qx')."
        block.refuse(rising, "'lx' that never rises with age", remedy, column="lx")
        block.refuse(lx[:, :1] == 0, "a first 'lx' above 0", "Give the radix.", 0, block.age[0])

    @rule("lx", "Lx")
    @staticmethod
    def Lx_fits_lx(block: Block) -> None:
        """'Lx' lies between the years lived by those who finish and who start the group"""
        lx, Lx, n = block["lx"], block["Lx"], block.width
        excess = np.fmax(Lx - n * lx, n * following(lx, np.nan) - Lx) - SINGLE_PRECISION * Lx
        if (excess > 0).any():
            rounding = (n * last_digit(lx) + last_digit(Lx)) / 2
            remedy = "Are 'lx' and 'Lx' on the same radix, and neither mistyped?"
            remedy += " Rebuild joined tables with life_table(source='qx')."
            rule = "'Lx' between width * l(x + width) and width * lx"
            block.refuse(excess > rounding, rule, remedy, column="Lx")


class Censuses(Tabulation):
    """A table of the population at two censuses, with the deaths and migrants between them."""

    population_1: float | None = count("people at the first census")
    population_2: float | None = count("people at the second census")
    deaths: float | None = count("deaths")
    net_migrants: float | None = count("arrivals less departures", low=-np.inf)

    @classmethod
    def forms(cls) -> list[str]:
        return ["population_1 population_2"]


class Deaths(Events):
    """A table of deaths by age, without a population at risk."""

    deaths: float | None = count("deaths")
    redistributed: float | None = count("of those, the ones that came from ill-defined causes")

    @classmethod
    def forms(cls) -> list[str]:
        return ["deaths"]
