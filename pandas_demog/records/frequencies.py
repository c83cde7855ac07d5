"""Telling a table of frequencies from a sample with weights."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from pandas_demog.core.columns import to_numbers
from pandas_demog.core.types import Floats
from pandas_demog.records.tally import Records
from pandas_demog.records.totals import Totals

_FEWEST = 5  # rows that could have been alike, and are not
_GLANCE = 5000  # rows, among which a large sample soon has two alike


def warn_of_unused_counts(records: Records, name: str) -> None:
    """A column named like the count to be made says that a row is not one person."""
    records.warn(
        to_numbers(records.frame[name]) > 1,
        "ambiguous_input",
        f"have several people in {name!r}, but were counted as one",
        f"For a table of frequencies, pass weights={name!r}. Otherwise drop that column.",
        column=name,
    )


def distinct_rows(records: Records, columns: Iterable[Floats]) -> Floats | None:
    """The population and `columns` of each row, if whole weights stand beside rows that all differ."""
    if records.weights is None:
        return None
    columns = [records.population.astype(float), *columns]
    for part in (slice(_GLANCE), slice(None)):
        if (records.weights[part] % 1).any():
            return None
        rows = np.column_stack([column[part] for column in columns])
        if pd.DataFrame(rows).duplicated().any():
            return None
    return rows


def settle_weights(totals: Totals, count: str, with_answers: bool) -> bool:
    """Whether the weights are frequencies. Where they only may be, the user is told.

    A sample hardly has one person of each age. A small one may well have no two with the same answers.
    """
    if (rows := totals.distinct_rows) is None or len(rows) < _FEWEST:
        return False
    if not with_answers:
        totals.take_weights_as_counts()
        return True
    totals.warn(
        pd.DataFrame(rows[:, :2]).duplicated().sum() >= _FEWEST,
        "ambiguous_input",
        "no two rows are alike, as in a table of frequencies, but the weights were taken as a sample's",
        f"For frequencies, rename the column to {count!r} and pass weights={count!r}, or the bounds "
        "from bootstrap() will be too wide.",
    )
    return False
