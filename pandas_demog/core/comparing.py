"""Faults that show only beside a frame's other populations: a mistyped key, or ages that were lost."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from pandas_demog.core.batches import SPLIT_BY
from pandas_demog.core.columns import to_numbers
from pandas_demog.core.faults import Fault
from pandas_demog.core.keys import Keys, LabelColumn, has
from pandas_demog.core.populations import Populations
from pandas_demog.core.shapes import ArrangedRows
from pandas_demog.core.types import Bools, Ints
from pandas_demog.core.vocabulary import words

SPELT_TWICE = Fault(
    "ambiguous_input",
    "a key is typed in two ways, which makes two populations of one",
    "Give the labels the same capitals, accents, spaces and punctuation.",
)


def same_but_for_spelling(keys: Keys) -> Ints:
    """A number for each population, which it shares with those whose keys differ only in spelling."""
    alike = np.zeros(keys.count, np.intp)
    for level, codes in zip(keys.levels, keys.codes, strict=True):
        if level.dtype.kind == "O":
            folded = [_folded(one) if isinstance(one, str) else one for one in level]
            codes = pd.factorize(np.array(folded, object), use_na_sentinel=False)[0][codes]
        alike = pd.factorize(alike * len(level) + codes)[0]
    return alike


def _folded(label: str) -> str:
    """Signs do tell labels apart, as in "<5" and "5+"."""
    return words(label) + "".join(sign for sign in label if sign in "<>+=≤≥")


def spelt_twice(keys: Keys) -> Bools:
    alike = same_but_for_spelling(keys)
    return np.asarray(np.bincount(alike)[alike] > 1)


def warn_if_split_by_spelling(populations: Populations, rows: ArrangedRows) -> None:
    """Rows that a mistyped key takes from a population leave the two with different ages."""
    if len(rows.grids) > 1:
        grids = pd.Series(rows.layout.column_of).groupby(same_but_for_spelling(populations.keys))
        populations.record(SPELT_TWICE, grids.transform("nunique").to_numpy() > 1)


def warn_if_deaths_split_by_spelling(populations: Populations, labels: Sequence[str]) -> None:
    """Where absent rows count as zeros, the two have deaths in different cells, or one in few."""
    frame, alike = populations.frame, same_but_for_spelling(populations.keys)
    twice, population = np.bincount(alike)[alike] > 1, populations.runs.by_row()
    if not twice.any():
        return
    rows = np.flatnonzero(twice[population] & (to_numbers(frame["deaths"]) > 0))
    cells = {name: LabelColumn(frame, name).encode(rows)[0] for name in labels if has(frame, name)}
    both = pd.DataFrame({**cells, "alike": alike[population[rows]]}).duplicated().to_numpy()
    overlap = np.bincount(alike[population[rows]], both, len(alike))[alike] > 0
    filled = pd.Series(np.bincount(population[rows], minlength=len(alike))).groupby(alike)
    uneven = (2 * filled.transform("min") < filled.transform("max")).to_numpy()
    populations.record(SPELT_TWICE, twice & (uneven | ~overlap))


def warn_if_fewer_ages(populations: Populations, rows: ArrangedRows) -> None:
    """For a figure that adds up over ages. A part of a Dask frame cannot see the other parts."""
    spans = np.array(
        [
            (np.nan, np.nan) if one.faults else (one.age[0], one.age[-1] + one.width[-1])
            for one in rows.grids
        ]
    )
    first, last = (
        (0, np.inf)
        if SPLIT_BY.get()
        else (np.fmin.reduce(spans[:, 0]), np.fmax.reduce(spans[:, 1]))
    )
    populations.warn(
        ((spans[:, 0] > first) | (spans[:, 1] < last))[rows.layout.column_of],
        "age_group",
        "a population covers fewer ages than others, so its rate is not comparable with theirs"
        if not SPLIT_BY.get()
        else "a population does not cover all ages, so its rate may not be comparable with others'",
        "Add its missing rows, or select the same ages from all.",
    )
