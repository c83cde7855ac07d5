"""The families by name, and choosing one for each population."""

from dataclasses import replace
from functools import cache

import numpy as np

from pandas_demog.core.block import Block
from pandas_demog.core.errors import choose
from pandas_demog.core.keys import has
from pandas_demog.core.parameters import per_population
from pandas_demog.core.table import Table, Trait
from pandas_demog.life_tables.separation import both_sexes
from pandas_demog.models.coale_demeny import REGIONS, regional_family
from pandas_demog.models.family import Family
from pandas_demog.models.log_quadratic import log_quadratic_family
from pandas_demog.models.united_nations import PATTERNS, un_family

FAMILIES = (*REGIONS, *PATTERNS, "log_quadratic")
EDITIONS = (1966, 1983)


@cache
def get_family(name: str, sex: str, edition: int = 1966) -> Family:
    """One family's tables for one sex."""
    if name == "log_quadratic":
        return log_quadratic_family(sex)
    if sex == "both":
        female, male = get_family(name, "female", edition), get_family(name, "male", edition)
        lx, Tx = both_sexes(female.lx, male.lx), both_sexes(female.Tx, male.Tx)
        return replace(female, index=female.index if female.has_levels else Tx[:, 0], lx=lx, Tx=Tx)
    return regional_family(name, sex, edition) if name in REGIONS else un_family(name, sex)


def add_family(table: Table, family: str | None, edition: int = 1966) -> None:
    """Give blocks their family: the one asked for, else the frame's own, else West."""
    codes, names = np.zeros(table.keys.count, np.intp), [family or "west"]
    if family is not None:
        choose("family", family, FAMILIES)
    if "family" in table.keys.names or (family is None and has(table.frame, "family")):
        codes, labels = per_population(table, "family", "Choose one with family=.")
        names = labels.astype(object).fillna("west").tolist()
        allowed = FAMILIES if family is None else (family,)
        remedy = f"Choose from {allowed}." if family is None else "Leave family= out."
        wrong = np.array([name not in allowed for name in names])
        table.refuse(
            wrong[codes], "a 'family' that it can use", remedy, np.array(names, object)[codes]
        )
        names = [name if name in allowed else "west" for name in names]
    if choose("edition", edition, EDITIONS) != 1966 and not set(names) & set(REGIONS):
        raise ValueError("edition= has no effect outside the Coale-Demeny families.")
    table.traits["family"] = Trait(codes, names, shown=True)
    table.traits["edition"] = Trait(np.zeros_like(codes), [edition])


def family_of(block: Block, sex: str | None = None) -> Family:
    """The tables that `add_family` and `add_sex` chose for a block."""
    return get_family(block.traits["family"], sex or block.sex, block.traits["edition"])
