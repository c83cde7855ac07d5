"""Names for the types that recur in signatures."""

from collections.abc import Sequence
from datetime import date
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, cast

import numpy as np
import pandas as pd
from numpy.typing import NDArray

if TYPE_CHECKING:
    from pandas_demog.accessor import DemogAccessor

    class DemogFrame(pd.DataFrame):
        """For type checkers, which cannot see an accessor that is registered at run time."""

        @property
        def demog(self) -> DemogAccessor: ...

else:
    DemogFrame = pd.DataFrame

Floats: TypeAlias = NDArray[Any]
Ints: TypeAlias = NDArray[Any]
Bools: TypeAlias = NDArray[np.bool_]

By: TypeAlias = str | Sequence[str] | None
#: Alternatives, in order of preference: each holds all the columns that one form of a table needs.
ColumnSets: TypeAlias = Sequence[Sequence[str]]
#: Which deaths or births a method expects: all, those of a register that it will correct, or any
#: part of them, such as one cause's. A method without years= takes them over an "unknown" span.
EventsCovered: TypeAlias = Literal["all", "registered", "some", "unknown"]
Errors: TypeAlias = Literal["raise", "coerce"]
Ages: TypeAlias = str | Sequence[int] | Ints
#: One figure per population: a number, a column name, or a Series indexed by some of the keys.
Parameter: TypeAlias = "float | str | pd.Series[Any]"
#: One figure per age group: as `Parameter`, or a sequence, or a Series indexed by age (and keys).
ByAge: TypeAlias = "float | str | Sequence[float] | Floats | pd.Series[Any]"
Date: TypeAlias = "float | str | date | np.datetime64 | pd.Series[Any]"
#: Sampling weights: a column name, a Series on the frame's rows, or False to count records.
Weights: TypeAlias = "str | pd.Series[Any] | Literal[False] | None"


def chainable(frame: pd.DataFrame) -> DemogFrame:
    """The same frame, typed so that a chain can go on from it."""
    return cast("DemogFrame", frame)
