"""How unequal the lengths of lives are."""

import numpy as np
import pandas as pd

from pandas_demog.core.ages import widths
from pandas_demog.core.block import Block
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Errors
from pandas_demog.life_tables.columns import from_survivors, need_survivors, read_life_table
from pandas_demog.life_tables.extension import extended
from pandas_demog.numerics.arrays import following, total

_TOP = 110


def lifespan_inequality(
    frame: pd.DataFrame,
    *,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Measure lifespan inequality by e-dagger, the Gini coefficient and the standard deviation.

    Parameters
    ----------
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        One row per population, with ``e_dagger`` (the mean life expectancy lost at death), ``gini``
        and ``sd`` (the standard deviation, in years). They describe the years still to be lived at
        the table's first age. For a later age, drop the younger rows first.

    Notes
    -----
    The table is first extended to 110+ by Kannisto's law, keeping its ex. With deaths d on a radix
    of 1, at the ages ``z = x + ax`` counted from the first, and ``W = 2 min(ax, n - ax)``::

        e_dagger = sum(d (ex + ax / n (e(x + n) - ex)))
        sd²      = sum(d ((z - e)² + W² / 12))
        gini     = sum(d z (1 - 2 lx + d) + d² W / 6) / e

    The terms in W spread the deaths within a group, and are **derived** for this library. The open
    group has a constant rate.

    Examples
    --------
    >>> dg.model_life_table("west", "female", e0=75).demog.lifespan_inequality().round(2)
       e_dagger  gini     sd     sex
    0     10.98  0.11  16.31  female
    """

    def measure(block: Block) -> ResultRows:
        need_survivors(block)
        age, lx, Lx = block.age, block["lx"], block["Lx"]
        if age[-1] < _TOP:
            concern = (
                "the open group starts early, so the ages of many deaths were estimated with "
                "Kannisto's law"
            )
            block.warn(
                age[-1] < 75,
                "age_group",
                concern,
                "Use a table that ends at 85+ or later.",
                age=age[-1],
            )
            age, lx, Lx = extended(block, _TOP, "kannisto", keep_ex=True)
        n = widths(age)
        table = from_survivors(n, lx / lx[:, :1], Lx / lx[:, :1])
        d, ax, ex, e = table["dx"], table["ax"], table["ex"], table["ex"][:, :1]
        z, spread = age - age[0] + ax, 2 * np.minimum(ax, n - ax)
        variance, gap = (
            np.where(n < np.inf, spread**2 / 12, ex**2),
            np.where(n < np.inf, spread / 6, ex / 2),
        )
        columns = {
            "e_dagger": total(d * (ex + ax / n * (following(ex) - ex))),
            "gini": total(d * z * (1 - 2 * table["lx"] + d) + d**2 * gap) / e,
            "sd": np.sqrt(total(d * ((z - e) ** 2 + variance))),
        }
        return ResultRows(columns, None)

    return read_life_table(frame, "lifespan_inequality", by, errors, {"closure": None}).apply(
        measure
    )
