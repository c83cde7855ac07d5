"""The ages and the keys that a drawn table may have."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from pandas_demog.core.ages import group_name, lower_bounds, widths
from pandas_demog.core.types import Ages, Ints
from pandas_demog.core.vocabulary import SEXES, read_sexes
from pandas_demog.models.family import TOP
from pandas_demog.schemas.base import columns_of
from pandas_demog.schemas.counts import SPLITS
from pandas_demog.schemas.kinds import KINDS


@dataclass(frozen=True)
class _Grid:
    """The age groups that a kind's basic method accepts."""

    #: The ends of a named grid.
    usual: tuple[int, int]
    #: The ranges of the first and of the last lower bound.
    first: tuple[int, int]
    last: tuple[int, int]
    groups: Literal[
        "any groups", "five-year or narrower groups", "five-year groups", "single ages"
    ] = "five-year groups"
    last_width: float = 5

    def suits(self, age: Ints) -> bool:
        spaced = {
            "any groups": True,
            "five-year or narrower groups": np.isin(range(0, age[-1] + 5, 5), age).all(),
            "five-year groups": age[0] % 5 == 0 and (np.diff(age) == 5).all(),
            "single ages": (np.diff(age) == 1).all(),
        }
        ends = self.first[0] <= age[0] <= self.first[1] and self.last[0] <= age[-1] <= self.last[1]
        return bool(spaced[self.groups] and ends)

    @property
    def name(self) -> str:
        if self.groups == "single ages":
            return "single"
        return "five_year" if self.groups == "five-year groups" else "abridged"


_ANY = _Grid((0, 85), (0, TOP), (0, TOP), "any groups", np.inf)
_NESTED = _Grid((0, 85), (0, 0), (45, TOP), "five-year or narrower groups", np.inf)
_BIRTHS = _Grid((15, 45), (10, 15), (45, 50))
_GRIDS = {
    **dict.fromkeys(("mortality", "rates", "life_table", "population"), _ANY),
    **dict.fromkeys(("deaths", "censuses"), _NESTED),
    **dict.fromkeys(("fertility", "intercensal_fertility"), _BIRTHS),
    **dict.fromkeys(("children", "parities"), _Grid((15, 45), (15, 15), (25, 60))),
    "orphanhood": _Grid((5, 45), (0, 20), (25, 60)),
    "intercensal_orphanhood": _Grid((0, 45), (0, 0), (25, 60)),
    "orphanhood_by_marriage": _Grid((15, 45), (15, 25), (25, 60)),
    "widowhood": _Grid((20, 55), (15, 20), (25, 60)),
    "siblings": _Grid((20, 45), (15, 20), (25, 60)),
    "marriage": _Grid((15, 50), (10, 15), (45, 60)),
    "own_children": _Grid((15, 64), (15, 15), (49, 64), "single ages", 1),
    "child_counts": _Grid((0, 14), (0, 0), (14, 19), "single ages", 1),
}


def ages_for(kind: str, ages: Ages | None, plausible: bool) -> Ints | None:
    """The lower bounds of a kind's tables, or None where they are not fixed."""
    if kind == "estimates":
        if ages is not None:
            raise ValueError("ages= does not suit 'estimates', which has no groups. Leave it out.")
        return None
    if ages is None and not plausible:
        return None
    grid = _GRIDS[kind]
    if plausible and grid.last_width == np.inf:  # a whole population, of which few are in the last
        grid = replace(grid, first=(0, 0), last=(65, TOP))
    age = lower_bounds(grid.name if ages is None else ages, *grid.usual)
    if not grid.suits(age):
        first, last = (f"{a}" if a == b else f"{a} to {b}" for a, b in (grid.first, grid.last))
        raise ValueError(
            f"ages={ages!r} does not suit a {'plausible ' * plausible}table of the kind {kind!r}. "
            f"It needs {grid.groups}, with a first lower bound of {first} and a last of {last}. "
            f"Pass such bounds, or ages={grid.name!r}."
        )
    return age


def group_widths(kind: str, age: Ints) -> Any:
    return widths(age, _GRIDS[kind].last_width)


def group_labels(kind: str, age: Ints) -> list[str]:
    return list(map(group_name, age, group_widths(kind, age)))


def populations_of(kind: str, keys: Mapping[str, Iterable[Any]]) -> pd.MultiIndex:
    """Every combination of the labels."""
    if not isinstance(keys, Mapping) or not keys:
        raise ValueError(f"keys= maps names to labels, like {{'area': ['a', 'b']}}, not {keys!r}.")
    taken = {"age", "duration", "width", "parity", *SPLITS, *columns_of(KINDS[kind])}
    levels = []
    for name, given in keys.items():
        if not isinstance(name, str) or name in taken:
            raise ValueError(f"keys= cannot name populations by {name!r}. Choose another name.")
        labels = list(given) if pd.api.types.is_list_like(given) else []
        if not labels or len(set(labels)) < len(labels):
            raise ValueError(f"keys= needs a list of distinct labels for {name!r}, not {given!r}.")
        if name == "sex" and len(set(read_sexes(labels)) & set(SEXES)) < len(labels):
            raise ValueError(f"keys= cannot tell the sexes {labels}. Choose from {list(SEXES)}.")
        # A set has no order of its own, and a seed must repeat its tables.
        levels.append(sorted(labels, key=str) if isinstance(given, set | frozenset) else labels)
    return pd.MultiIndex.from_product(levels, names=list(keys))
