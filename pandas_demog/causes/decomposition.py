"""Why two life expectancies differ."""

from functools import partial

import numpy as np
import pandas as pd

from pandas_demog.causes.shares import Shares
from pandas_demog.core.arguments import ArgumentForSex, Arguments
from pandas_demog.core.block import Block
from pandas_demog.core.joining import FrameArgument
from pandas_demog.core.messages import refusal
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, ByAge, Errors, Floats
from pandas_demog.life_tables.columns import need_survivors, read_life_table
from pandas_demog.numerics.arrays import above, following
from pandas_demog.schemas.causes import cause_rows


def decompose(
    frame: pd.DataFrame,
    other: pd.DataFrame,
    *,
    w: "ByAge | pd.DataFrame | None" = None,
    w_other: "ByAge | pd.DataFrame | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Decompose a difference in life expectancy by age and cause, with Arriaga's method.

    Parameters
    ----------
    other : pandas.DataFrame
        A life table with the same age groups. The difference is its life expectancy minus this
        table's.
    w, w_other : optional
        Each table's shares of deaths by cause, as in `eliminate_cause`. A DataFrame must include
        all causes, and adds a ``cause`` key. Any other form gives the contribution of that one
        cause. Shares by sex are matched to the sex of their own table.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        ``contribution`` in years. It sums to the difference in ex at the first age.

    Notes
    -----
    Let 1 mark this table and 2 the other, each with a radix of 1. An age group contributes
    ``l1(x) (e2(x) - e1(x)) - l1(x + n) (e2(x + n) - e1(x + n))``. This is divided among the causes
    in proportion to their parts of the change in mx. That proportion is unstable where the changes
    of the causes almost cancel. There, by this library's own rule, each change is weighted by the
    years of life that a death at that age costs. Shares whose sum differs from 1 by 0.02 or less
    are taken as rounded, and are scaled to sum to 1.

    References
    ----------
    Arriaga (1984).

    Examples
    --------
    >>> earlier, later = (dg.model_life_table(level=level, ages=[0, 5, 60]) for level in (15, 18))
    >>> earlier.demog.decompose(later)["contribution"].round(2).tolist()
    [3.65, 3.02, 0.58]
    """
    if (w is None) != (w_other is None):
        raise ValueError("decompose() needs both w= and w_other=, or neither.")
    shares, other_shares = (
        Shares(1.0 if one is None else one, frame, by, "decompose") for one in (w, w_other)
    )
    in_other = isinstance(w_other, str)
    if isinstance(w_other, str) and w_other not in other.columns:
        raise refusal(
            "decompose",
            "missing_column",
            f"found no column {w_other!r} in other= for w_other=",
            "",
            needs=False,
        )
    second = partial(read_life_table, arguments={"w_other": other_shares if in_other else None})
    arguments: Arguments = {
        "closure": None,
        "other": FrameArgument(other, second, same_sex=False),
        "w": shares,
        "w_other": None if in_other else ArgumentForSex("other", other_shares),
    }
    data, causes = read_life_table(frame, "decompose", by, errors, arguments), shares.causes
    names = [None if one is None else list(one) for one in (causes, other_shares.causes)]
    if names[0] != names[1]:
        raise refusal(
            "decompose",
            "bad_argument",
            "the same causes in w= and w_other=",
            "",
            f"{names[0]} and {names[1]}",
        )

    def compare(block: Block) -> ResultRows:
        then = block.other("other")
        if not np.array_equal(block.age, then.age):
            block.refuse_all(
                "the same age groups in other=",
                "Give both tables the same age groups with regroup().",
            )
        need_survivors(block)
        need_survivors(then)
        lx = block["lx"] / block["lx"][:, :1]
        e1, e2 = (above(one["Lx"]) / one["lx"] for one in (block, then))
        by_age = lx * (e2 - e1) - following(lx * (e2 - e1))
        if w is None:
            return ResultRows({"width": block.width, "contribution": by_age}, block.age)

        m1, m2 = ((one["lx"] - following(one["lx"])) / one["Lx"] for one in (block, then))
        w1, w2 = block.by_age["w"], (then if in_other else block).by_age["w_other"]
        if causes is not None:
            w1, w2 = _whole(block, "w", w1, m1), _whole(block, "w_other", w2, m2)
        cost = -block["Lx"] / block["lx"][:, :1] * (e2 + following(e2, e2[:, -1:])) / 2
        cost = np.where(np.abs(by_age / (m2 - m1) / cost - 1) < 0.9, by_age / (m2 - m1), cost)
        m1, m2, rest = m1[:, None], m2[:, None], (by_age - cost * (m2 - m1))[:, None]
        share = np.nan_to_num((w1 * m1 + w2 * m2) / (m1 + m2))
        by_cause = cost[:, None] * (w2 * m2 - w1 * m1) + share * rest
        return cause_rows({"width": block.width, "contribution": by_cause}, block.age, causes)

    return data.apply(compare)


def _whole(block: Block, name: str, shares: Floats, mx: Floats) -> Floats:
    whole = shares.sum(axis=1)
    remedy = "Add a column for all other causes together."
    block.refuse(
        (np.abs(whole - 1) > 0.02) & (mx > 0),
        f"shares in {name}= that sum to 1",
        remedy,
        whole,
        kind="bad_argument",
    )
    return np.asarray(np.nan_to_num(shares / whole[:, None]))
