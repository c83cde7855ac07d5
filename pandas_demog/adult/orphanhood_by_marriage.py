"""Adult mortality from the survival of parents before and since their daughters' marriage."""

from typing import Any, Literal

import numpy as np
import pandas as pd

from pandas_demog.adult.relatives import proportion_alive, read_reports
from pandas_demog.core.arguments import ArgumentForSex, NumberArgument
from pandas_demog.core.block import Block
from pandas_demog.core.columns import ADULT_AGE
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Errors, Parameter
from pandas_demog.estimates.columns import estimates
from pandas_demog.numerics.constants import coefficients
from pandas_demog.schemas import OrphanhoodByMarriage


def orphanhood_by_marriage(
    frame: pd.DataFrame,
    *,
    mean_age: Parameter,
    marriage_age: Parameter,
    parent: Literal["mother", "father"] = "mother",
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate adult survival from orphanhood before and since women's first marriage, by Timæus's method.

    It reads ``respondents``, with ``mother_alive`` and ``mother_alive_at_marriage`` or the same for fathers;
    or ``proportion_alive`` and ``proportion_alive_at_marriage``.

    Parameters
    ----------
    mean_age : number, column name or Series
        The mean age of the parents at the birth of their children.
    marriage_age : number, column name or Series
        The respondents' mean age at first marriage.
    parent : {"mother", "father"}, default "mother"
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        Two sets of undated survival estimates, from women aged 25 and over. The set
        "orphanhood_since_marriage" gives survival from age 45 (55 for fathers), and describes
        recent mortality. The set "orphanhood_before_marriage" gives survival from 25 to 45 (35 to
        55 for fathers). It describes each group's childhood, decades ago, so it is not marked as
        trusted.

    Notes
    -----
    Let B be the proportion whose parent was alive at the marriage, m the age at marriage, and
    ``Q = S / B``. The regressions are::

        before   a + b M + c m + d B(n) + e m B(n)
        since    a + b M + c m + d Q(n - 5) + e Q(n)

    The coefficients are from table 5.A2 of Timæus, "New estimates of the decline in adult mortality
    since 1950". The examples in that work check 7 of the 16 rows of coefficients.

    Examples
    --------
    >>> women = pd.DataFrame({"age": [25, 30], "proportion_alive": [0.85, 0.8]})
    >>> women["proportion_alive_at_marriage"] = [0.9115, 0.9082]
    >>> women.demog.orphanhood_by_marriage(mean_age=27.2, marriage_age=20.1)["survival"].round(4).tolist()
    [0.9214, 0.94, 0.9213]
    """
    fathers = choose("parent", parent, ("mother", "father")) == "father"
    sex, base = ("male", 35) if fathers else ("female", 25)
    counts = "respondents", f"{parent}_alive", f"{parent}_alive_at_marriage"
    data = read_reports(
        frame,
        OrphanhoodByMarriage,
        counts,
        sex,
        "orphanhood_by_marriage",
        None,
        by,
        errors,
        mean_age=ArgumentForSex(
            sex, NumberArgument(mean_age, ADULT_AGE, usual=(26, 46) if fathers else (21, 34))
        ),
        marriage_age=ArgumentForSex(
            "female", NumberArgument(marriage_age, ADULT_AGE, usual=(15, 26))
        ),
    )
    before, since = (
        coefficients("adult/orphanhood_marriage", "a b c d e", set=one, parent=parent)
        for one in ("before", "since")
    )

    def estimate(block: Block) -> ResultRows:
        block = block.five_year_groups(25, 50)
        M, m, row = block["mean_age"], block["marriage_age"], (block.age - 25) // 5
        B = (
            block[counts[2]] / block[counts[0]]
            if counts[0] in block
            else block["proportion_alive_at_marriage"]
        )
        Q = proportion_alive(block, counts[:2]) / B
        a, b, c, d, e = before[:, np.minimum(row, before.shape[1] - 1)]
        early = a + b * M + c * m + d * B + e * m * B
        paired = np.flatnonzero(row[:-1] < since.shape[1])
        a, b, c, d, e = since[:, row[paired]]
        late = a + b * M + c * m + d * Q[:, paired] + e * Q[:, paired + 1]
        groups = np.append(np.arange(len(row)), paired)
        order = np.argsort(groups, kind="stable")
        recent, block = order >= len(row), block.select(groups[order])
        names: Any = np.where(recent, "orphanhood_since_marriage", "orphanhood_before_marriage")
        ages = base + 20 * recent, np.where(recent, base + block.age + 5, base + 20)
        alive = np.hstack([B, Q[:, paired]])[:, order]
        return estimates(
            block, names, *ages, np.hstack([early, late])[:, order], recent, proportion_alive=alive
        )

    return data.apply(estimate)
