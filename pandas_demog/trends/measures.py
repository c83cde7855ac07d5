"""The figures that can have a trend: their working scales, and the model's constants for each."""

from collections.abc import Mapping
from numbers import Real
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from pandas_demog.core.options import choose
from pandas_demog.core.types import Floats
from pandas_demog.numerics import constants as tables

Column: TypeAlias = Literal["under_five_mortality", "adult_mortality", "tfr"]
#: Each constant's value for every source, or its values by ``source_type``.
Constants: TypeAlias = "Mapping[str, Any] | pd.DataFrame"
#: The ages between which each probability of dying is measured.
SPANS = {"under_five_mortality": (0, 5), "adult_mortality": (15, 60)}
_OF_TREND, _OF_SOURCES = ["drift", "bend"], ["shared", "level", "slope", "noise", "unknown"]


class Measure:
    """A probability, whose working scale is its logit; or total fertility, with its logarithm."""

    def __init__(self, column: str, constants: "Constants | None" = None) -> None:
        self.column = choose("column", column, get_args(Column))
        self.is_probability = column in SPANS
        table = _with_changes(tables.table("trends/constants", column=column), constants)
        self.drift, self.bend = (float(table[name].iloc[0]) for name in _OF_TREND)
        #: Indexed by ``source_type``.
        self.errors = table[_OF_SOURCES]

    def to_scale(self, value: Floats) -> Floats:
        return np.asarray(np.log(value / (1 - value) if self.is_probability else value))

    def from_scale(self, y: Floats) -> Floats:
        return np.asarray(1 / (1 + np.exp(-y)) if self.is_probability else np.exp(y))

    def relative(self, value: Floats) -> Floats:
        """The share by which a value moves for a small step on the working scale."""
        return 1 - value if self.is_probability else np.ones_like(value)


def source_types() -> list[str]:
    return list(tables.table("trends/constants")["source_type"].unique())


def _with_changes(table: pd.DataFrame, changes: "Constants | None") -> pd.DataFrame:
    table = table.set_index("source_type")[[*_OF_TREND, *_OF_SOURCES]].astype(float)
    if changes is None:
        return table
    if isinstance(changes, pd.DataFrame) and "source_type" in changes.columns:
        changes = changes.set_index("source_type")
    if not isinstance(changes, Mapping | pd.DataFrame):
        raise TypeError("constants= takes a DataFrame by source_type, or a dict like {'drift': 0}.")
    for key, values in changes.items():
        name = choose("constants", str(key), table.columns)
        given = pd.Series(values, table.index if isinstance(values, Real) else None, dtype=float)
        for new in given.index.difference(table.index):
            table.loc[new] = table.loc["other"]
        table.loc[given.index, name] = given
        if name in _OF_TREND:
            if given.nunique() > 1:
                raise ValueError(f"constants= takes one {name!r} for all sources.")
            table[name] = given.iloc[0]
    sound = (table.drop(columns="drift") >= 0).all(axis=None) and (table["noise"] > 0).all()
    if not (sound and (table.abs() < 10).all(axis=None) and abs(table["drift"].iloc[0]) < 0.3):
        raise ValueError(
            "constants= takes standard deviations of 0 or more, a 'noise' above 0, and a 'drift' "
            "as a share for each year, like -0.036."
        )
    return table
