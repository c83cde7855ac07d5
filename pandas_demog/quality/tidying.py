"""A tabulation as the methods see it."""

from functools import partial
from typing import Literal

import numpy as np
import pandas as pd

from pandas_demog.core.block import Block
from pandas_demog.core.keys import by_names, has
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Errors
from pandas_demog.core.zeros import cause_column
from pandas_demog.numerics.arrays import total
from pandas_demog.quality.infants import with_age_zero
from pandas_demog.schemas.base import columns_of
from pandas_demog.schemas.causes import cause_rows
from pandas_demog.schemas.counts import read_counts
from pandas_demog.schemas.kinds import count_names
from pandas_demog.schemas.mortality import Deaths


def tidy(
    frame: pd.DataFrame,
    *,
    unknown: Literal["distribute", "drop"] | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Clean a table by age: check and remove its totals, and sort its narrowest age groups.

    Parameters
    ----------
    unknown : {"distribute", "drop"}, optional
        "distribute" divides the counts of unknown age in proportion to the known ones, and "drop"
        leaves them out. By default, such counts raise an error.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        Indexed by the keys and integer ``age``, so that tables whose labels differ can be joined.
        Other columns are kept, except in a table by ``cause`` or ``code``, whose totals are set aside too.

    Notes
    -----
    To allow for rounding, a total may differ from the sum of its parts by half a unit of the last
    digit for each of them. Only columns that have this library's names for counts, or a single
    column ``value``, are checked, so rename your columns first. A row of unknown age that equals
    the sum of the ages is their total. Totals over other keys, such as both sexes, stay as
    populations of their own. Counts by hours, days, weeks or months under one year are added up
    into age 0, or checked against its row if there is one.

    Examples
    --------
    >>> counts = pd.DataFrame({"age": ["Total", "0-14", "15 y más", "Ignorada"], "deaths": [110, 20, 80, 10]})
    >>> counts.demog.tidy(unknown="distribute")
         width  deaths
    age
    0     15.0    22.0
    15     inf    88.0
    """
    choose("unknown", unknown, (None, "distribute", "drop"))
    named = has(frame, "cause") and "deaths" in frame.columns and "cause" not in by_names(by)
    across = "cause" if named else cause_column(frame, by)
    rates = {"mx", "qx", "lx", "ex", "asfr", "parity", "proportion_alive"} & set(frame.columns)
    needed, settled = unknown == "distribute" or not rates, unknown is not None
    # What `read_tabulation` calls figures that have no name.
    unnamed = "value" in frame.columns and not rates and not {*frame} & {*count_names()}
    read = partial(
        read_counts,
        method="tidy",
        by=by,
        errors=errors,
        extra={"value": columns_of(Deaths)["deaths"]} if unnamed else None,
        needed=needed and not unnamed,
        unknown_ages=settled,
        across=across,
        restates=True,
    )
    data = read(frame)
    if any(grid.first_year for grid in data.rows.grids):
        data = read(with_age_zero(data))

    def settle(block: Block) -> ResultRows:
        columns = dict(block.columns)
        for name, extra in block.unknown.items() if unknown == "distribute" else ():
            pattern = columns[name]
            if pattern.ndim == 3:  # a cause with no death of known age follows all causes
                pattern = np.where(total(pattern) > 0, pattern, pattern.sum(axis=1, keepdims=True))
            known, remedy = total(pattern), "Mend it, or pass unknown='drop'."
            bad = ~(extra >= data.spec.columns[name].low) | ((known == 0) & (extra != 0))
            block.refuse(
                bad,
                f"a count of {name!r} of unknown age, and known ones to share it among",
                remedy,
                extra,
                np.nan,
                kind="bad_ages",
            )
            unplaced, placed = (total(v.reshape(len(block), -1)) for v in (extra, columns[name]))
            block.warn(
                (unplaced >= 0.95 * placed) & (unplaced > 0),
                "implausible_input",
                f"the {name!r} of unknown age is as large as that of all known ages",
                "If that row is a total, label it 'Total'.",
                unplaced,
                np.nan,
            )
            columns[name] = columns[name] + pattern * np.nan_to_num(extra / known)
        columns = {name: v[:, None] if across and v.ndim == 2 else v for name, v in columns.items()}
        return cause_rows({"width": block.width, **columns}, block.age, data.across)

    return data.apply(settle, keep=not across)
