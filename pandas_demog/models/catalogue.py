"""The families by name, and choosing one for each population."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Literal, TypeAlias, get_args

import numpy as np

from pandas_demog.core.arguments import BoundArgument, bind_label
from pandas_demog.core.block import Block
from pandas_demog.core.keys import has
from pandas_demog.core.options import choose
from pandas_demog.core.populations import Populations
from pandas_demog.life_tables.separation import both_sexes
from pandas_demog.models.coale_demeny import REGIONS, Region, regional_family
from pandas_demog.models.family import Family
from pandas_demog.models.log_quadratic import log_quadratic_family
from pandas_demog.models.united_nations import Pattern, un_family

FamilyName: TypeAlias = Literal[Region, Pattern, "log_quadratic"]
FAMILIES: tuple[FamilyName, ...] = get_args(FamilyName)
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


@dataclass(frozen=True)
class FamilyArgument:
    """The argument that names a family: the one asked for, else the frame's own, else West."""

    value: str | None
    edition: int = 1966

    def bind(self, name: str, populations: Populations) -> BoundArgument:
        family = self.value
        codes, names = np.zeros(populations.keys.count, np.intp), [family or "west"]
        if family is not None:
            choose("family", family, FAMILIES)
        if "family" in populations.keys.names or (
            family is None and has(populations.frame, "family")
        ):
            codes, labels = populations.per_population("family", "Choose one with family=.")
            names = labels.astype(object).fillna("west").tolist()
            allowed = FAMILIES if family is None else (family,)
            remedy = f"Choose from {allowed}." if family is None else "Leave family= out."
            wrong, found = np.array([one not in allowed for one in names]), np.array(names, object)
            populations.refuse(
                wrong[codes], "a 'family' that it can use", remedy, found[codes], kind="bad_keys"
            )
            names = [one if one in allowed else "west" for one in names]
        if choose("edition", self.edition, EDITIONS) != 1966 and not set(names) & set(REGIONS):
            raise ValueError("edition= has no effect outside the Coale-Demeny families.")
        return bind_label(name, codes, names)


def family_of(block: Block, sex: str | None = None, edition: int = 1966) -> Family:
    """The tables of a block's family and sex."""
    return get_family(block.labels["family"], sex or block.sex, edition)
