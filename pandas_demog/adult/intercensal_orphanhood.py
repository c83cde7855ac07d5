"""Adult mortality between two censuses, from the survival of parents."""

from dataclasses import replace
from typing import Literal

import numpy as np
import pandas as pd

from pandas_demog.adult.hiv import History, treated_survival, without_selection
from pandas_demog.adult.relatives import read_reports
from pandas_demog.core.arguments import ArgumentForSex, NumberArgument
from pandas_demog.core.block import Block
from pandas_demog.core.columns import ADULT_AGE, INTERVAL
from pandas_demog.core.joining import ByAgeArgument
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, ByAge, Date, Errors, Floats, Parameter
from pandas_demog.estimates.columns import estimates
from pandas_demog.numerics.arrays import following, preceding
from pandas_demog.numerics.constants import coefficients
from pandas_demog.schemas import IntercensalOrphanhood


def intercensal_orphanhood(
    frame: pd.DataFrame,
    *,
    interval: Parameter,
    mean_age: "ByAge | None" = None,
    parent: Literal["mother", "father"] = "mother",
    first_age: int = 0,
    hiv: pd.DataFrame | None = None,
    date: "Date | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate adult survival between two censuses, by the orphanhood method for a synthetic cohort.

    It reads ``proportion_alive_1`` and ``_2``; or ``respondents_1`` with ``mother_alive_1`` or
    ``father_alive_1``, and the same for the second census. A ``sex`` key becomes ``respondent_sex``.

    Parameters
    ----------
    interval : number, column name or Series
        The number of years between the censuses. A short interval magnifies errors in the data.
    mean_age : number, sequence, column name or Series
        The mean age of the parents at the birth of their children. With `hiv`, the default is the
        ``mean_age`` column of that table.
    parent : {"mother", "father"}, default "mother"
    first_age : {0, 20}, default 0
        With 0, the cohort is followed from birth. With 20, the result is survival from age 45 for
        mothers and from 55 for fathers. This leaves out children, who often report on foster
        parents.
    hiv : pandas.DataFrame, optional
        A correction for HIV, for mothers and ``first_age=0`` only. The table is by ``date`` (and
        keys), and has three proportions: ``hiv``, the prevalence among women aged 15-49; ``art``,
        their coverage by treatment; and ``pmtct``, the coverage of the prevention of transmission
        to children.
    date : number, date, column name or Series, optional
        The date of the second census. It is required with `hiv`.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        Survival estimates, dated midway between the censuses, with the synthetic
        ``proportion_alive``. The rows of respondents aged 15-49 are marked as trusted; with `hiv`,
        those aged 5-34 are.

    Notes
    -----
    With ``r = ln(S2 / S1) / interval``, the synthetic proportion is ``sqrt(S1 S2)`` times the
    exponential of r cumulated to the middle of its group. From birth, this proportion is used in
    the regressions of Timæus (1992) or, with `hiv`, of Masquelier and Timæus (2024). No published
    example tests the latter's coefficients for the time before treatment. From age 20, it is used
    in the regressions of Timæus (1991), which come from **one source**. The method assumes that
    both censuses have the same reporting errors.

    References
    ----------
    Timæus (1991).
    Timæus (1992).
    Masquelier and Timæus (2024).

    Examples
    --------
    >>> mothers = pd.DataFrame({"age": [0, 5, 10], "proportion_alive_1": [0.99, 0.97, 0.94]})
    >>> mothers["proportion_alive_2"] = [0.995, 0.98, 0.96]
    >>> mothers.demog.intercensal_orphanhood(interval=10, mean_age=27)["survival"].round(3).tolist()
    [0.975, 0.958]
    """
    fathers = choose("parent", parent, ("mother", "father")) == "father"
    adults, sex = choose("first_age", first_age, (0, 20)) == 20, "male" if fathers else "female"
    if hiv is not None and (fathers or adults or date is None):
        raise ValueError(
            "hiv= can be used only for mothers and with first_age=0, and it needs date=."
        )
    if mean_age is None and "mean_age" not in getattr(hiv, "columns", ()):
        raise ValueError(
            "intercensal_orphanhood() needs mean_age=, the mean age of the parents at the "
            "birth of their children."
        )
    pairs = [(f"respondents_{n}", f"{parent}_alive_{n}") for n in (1, 2)]
    data = read_reports(
        frame,
        IntercensalOrphanhood,
        [*pairs[0], *pairs[1]],
        sex,
        "intercensal_orphanhood",
        date,
        by,
        errors,
        interval=NumberArgument(interval, INTERVAL),
        mean_age=None
        if mean_age is None
        else ArgumentForSex(sex, ByAgeArgument(mean_age, replace(ADULT_AGE, nullable=True))),
        hiv=None if hiv is None else History(hiv),
    )
    path, where = (
        ("adult/orphanhood_from_20", {"parent": parent})
        if adults
        else ("adult/orphanhood", {"set": parent})
    )
    n, *lines = coefficients(path, "n a b c d", **where)
    last = 40 if hiv is not None else int(n[-1]) - 5

    def estimate(block: Block) -> ResultRows:
        start, first, t = (15, 20, block["interval"]) if adults else (0, 5, block["interval"])
        groups = block.five_year_groups(
            start, last + 5 * fathers, needs=tuple(range(start, first + 5 + 5 * fathers, 5))
        )
        S1, S2 = (
            groups[alive] / groups[whole]
            if whole in groups
            else groups[f"proportion_alive_{alive[-1]}"]
            for whole, alive in pairs
        )
        if hiv is not None:
            S1, S2 = (
                without_selection(groups, S1, block["date"] - t),
                without_selection(groups, S2, block["date"]),
            )
        synthetic, rows = _synthetic(S1, S2, t, adults), slice(1, -1 if fathers else None)
        block, S, next_S = groups.select(rows), synthetic[:, rows], following(synthetic)[:, rows]
        M = _mean_age(block, fathers)
        a, b, c, d = np.array(lines)[:, (block.age - first) // 5]
        survival = (
            a + b * M + c * S + (d * next_S if fathers else 0)
            if hiv is None
            else treated_survival(block, S, M)
        )
        concern = "the synthetic proportion alive rises with age"
        block.warn(
            1.005 * preceding(S, 1) < S,
            "implausible_input",
            concern,
            "The two censuses have different reporting errors, or are too close together.",
            S,
        )
        base = 35 if fathers else 25
        trusted = block.age >= 15 if hiv is None else block.age <= 30
        return estimates(
            block,
            "intercensal_orphanhood",
            base + first_age,
            base + block.age + 5,
            survival,
            trusted,
            t / 2,
            proportion_alive=S,
        )

    return data.apply(estimate)


def _synthetic(S1: Floats, S2: Floats, interval: Floats, adults: bool) -> Floats:
    r, middle = np.log(S2 / S1) / interval, np.sqrt(S1 * S2)
    if adults:  # the group 15-19 only helps to tell the proportion at exact age 20
        r[:, 0], middle = 0, middle / np.sqrt(middle[:, :1] * middle[:, 1:2])
    return np.asarray(middle * np.exp(5 * np.cumsum(r, axis=1) - 2.5 * r))


def _mean_age(block: Block, fathers: bool) -> Floats:
    if "mean_age" in block.by_age:
        M = block.by_age["mean_age"]
        block.refuse(
            np.isnan(M) & block.valid,
            "a mean_age= for every group from the second on",
            "Fill it in.",
            kind="bad_argument",
        )
    else:
        born = block["date"] - block.age - 2.5
        M = (
            block.labels["hiv"]("mean_age", born)
            + block.labels["hiv"]("mean_age", born - block["interval"])
        ) / 2
    low, high = (26, 46) if fathers else (21, 34)
    block.warn(
        (low > M) | (high < M),
        "extrapolation",
        f"mean_age= is outside the usual {low} to {high}",
        "The regression is extrapolated.",
        M,
    )
    return M
