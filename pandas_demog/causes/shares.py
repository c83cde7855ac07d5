"""Causes' shares of deaths."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from pandas_demog.core.block import Block
from pandas_demog.core.errors import TabulationError
from pandas_demog.core.keys import sort_labels
from pandas_demog.core.parameters import PROPORTION, AgeValues, join_by_age, on_ages
from pandas_demog.core.table import Table
from pandas_demog.core.types import ByAge, Floats
from pandas_demog.core.vocabulary import is_total


def read_shares(
    table: Table, name: str, w: "ByAge | pd.DataFrame"
) -> tuple[Callable[[Block], Floats], pd.Index | None]:
    """What fetches a block's shares as (populations, causes, ages); and the causes, if named."""
    if isinstance(w, pd.Series) and "cause" in w.index.names and "cause" not in table.keys.names:
        w = w.unstack("cause")
    if not isinstance(w, pd.DataFrame):
        values = AgeValues(table, name, w, PROPORTION)
        return lambda block: values(block)[:, np.newaxis], None
    if "cause" in table.keys.names or "cause" in w.columns:
        raise TabulationError(
            f"{table.method}() takes a DataFrame for {name}= only with one column per cause, and "
            "a life table with no 'cause' key. Use cause_shares(), or pass one column as a Series."
        )
    w = w.loc[:, [not is_total(column) for column in w.columns]]
    causes = pd.Index(join_by_age(table, name, w, PROPORTION), name="cause")
    if causes.empty:
        raise TabulationError(f"{table.method}() needs a column for each cause in {name}=.")
    causes = sort_labels(causes)[1]
    return lambda block: on_ages(block, name, list(causes)), causes
