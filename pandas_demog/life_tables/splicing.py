"""A life table with its young ages taken from elsewhere."""

import numpy as np
import pandas as pd

from pandas_demog.core.ages import widths
from pandas_demog.core.arguments import Arguments, OptionalNumber
from pandas_demog.core.block import Block
from pandas_demog.core.columns import CHILD_DEATHS
from pandas_demog.core.joining import FrameArgument
from pandas_demog.core.options import positive, refuse_unused
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Errors, Floats, Ints, Parameter
from pandas_demog.life_tables.columns import (
    from_rates,
    from_survivors,
    need_survivors,
    read_life_table,
)
from pandas_demog.life_tables.separation import coale_demeny_ax, infant_ax, infant_rate, rate
from pandas_demog.numerics.arrays import total

_RULE = "andreev_kingkade"


def splice(
    frame: pd.DataFrame,
    other: pd.DataFrame | None = None,
    *,
    below: int = 5,
    infant_mortality: "Parameter | None" = None,
    under_five_mortality: "Parameter | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Replace the child mortality of a life table with that of another table, or with given values.

    Registers miss more deaths of children than of adults, so an estimate of completeness does not
    correct child mortality. Estimate it separately, and add it with this method.

    Parameters
    ----------
    other : pandas.DataFrame, optional
        A life table of the same sex, such as one that `fit_model` fits to child estimates.
    below : int, default 5
        Below this age, the rows of `other` are used, with its own age groups. Both tables must have
        a group that starts at this age.
    infant_mortality, under_five_mortality : number, column name or Series, optional
        The probabilities of dying by ages 1 and 5. They are applied after `other`.
        `infant_mortality` alone changes only age 0. `under_five_mortality` alone keeps the table's
        share of infant deaths among the deaths under age 5.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        The life table. Older groups keep their ``mx``, ``qx``, ``ax`` and ``ex``.

    Notes
    -----
    The method uses ``4q1 = 1 - (1 - 5q0) / (1 - 1q0)``. Narrower groups at ages 1-4 keep their
    shares of the hazard. The value of a0 is that of Andreev and Kingkade (2015), and the ax of a
    group 1-4 is Coale and Demeny's for West.

    References
    ----------
    Andreev and Kingkade (2015).

    Examples
    --------
    >>> table = dg.datasets.load("panama_1975_deaths").demog.life_table()
    >>> mended = table.demog.splice(infant_mortality=0.05, under_five_mortality=0.069)
    >>> mended.loc[:5, "lx"].round().tolist()
    [100000.0, 95000.0, 93100.0]
    """
    if other is None and infant_mortality is None and under_five_mortality is None:
        raise ValueError(
            "splice() needs another life table, infant_mortality= or under_five_mortality=."
        )
    if other is None and below != 5:
        refuse_unused("without another life table", below=below)
    arguments: Arguments = {
        "other": None if other is None else FrameArgument(other, read_life_table),
        "infant_mortality": OptionalNumber(infant_mortality, CHILD_DEATHS),
        "under_five_mortality": OptionalNumber(under_five_mortality, CHILD_DEATHS),
    }
    positive("below", below)

    def join(block: Block) -> ResultRows:
        age, (qx, ax) = block.age, _shape(block)
        if other is not None:
            young = block.other("other")
            if below not in age or below not in young.age[1:]:
                remedy = "Choose another below=, or regroup() both tables."
                block.refuse_all(
                    f"both tables to have a group that starts at age {below}, and other= one before",
                    remedy,
                )
            taken, kept = young.age < below, age >= below
            age = np.append(young.age[taken], age[kept])
            qx, ax = (
                np.hstack([theirs[:, taken], own[:, kept]])
                for theirs, own in zip(_shape(young), (qx, ax), strict=True)
            )
        if infant_mortality is not None or under_five_mortality is not None:
            age, qx, ax = _with_children(block, age, qx, ax)
        n = widths(age)
        mx = np.hstack([rate(qx[:, :-1], ax[:, :-1], n[:-1]), 1 / ax[:, -1:]])
        return ResultRows(from_rates(n, mx, qx, ax, block["lx"][:, :1]), age)

    return read_life_table(frame, "splice", by, errors, arguments).apply(join)


def _shape(table: Block) -> tuple[Floats, Floats]:
    """qx and ax, which do not depend on the ages before."""
    need_survivors(table)
    columns = from_survivors(table.width, table["lx"], table["Lx"])
    return columns["qx"], columns["ax"]


def _with_children(block: Block, age: Ints, qx: Floats, ax: Floats) -> tuple[Ints, Floats, Floats]:
    infant, under_five = (
        block.parameters.get(f"{name}_mortality") for name in ("infant", "under_five")
    )
    both = infant is not None and under_five is not None
    if (
        both and 5 in age and age[:2].tolist() != [0, 1]
    ):  # the two figures say all there is to say of ages 0-4
        qx, ax = (np.pad(values[:, age >= 5], [(0, 0), (2, 0)]) for values in (qx, ax))
        age = np.append([0, 1], age[age >= 5])
    for bound, needed in ((0, True), (1, infant is not None), (5, under_five is not None)):
        if needed and bound not in age:
            remedy = "Give both infant_mortality= and under_five_mortality=, or a life table."
            block.refuse_all(f"a group that starts at age {bound}", remedy)
    if under_five is not None and 1 not in age and age[1] == 5:
        qx[:, :1] = under_five
        return age, qx, ax
    if 1 not in age:
        block.refuse_all("a group that starts at age 1", "Give infant_mortality= too.")
    children = (age >= 1) & (age < 5)
    hazard = -np.log1p(-qx[:, children])
    if infant is None:
        own = 1 - (1 - qx[:, :1]) * np.exp(-total(hazard))
        rule = "deaths of infants and of older children, to keep their shares"
        block.refuse(
            (qx[:, :1] == 0) | (total(hazard) == 0),
            rule,
            "Give infant_mortality= too.",
            age=0,
            kind="too_little_data",
        )
        infant = block["under_five_mortality"] * qx[:, :1] / own
    m0 = infant_rate(_RULE, infant, block.sex)
    qx[:, :1], ax[:, :1] = infant, infant_ax(_RULE, m0, block.sex)
    if under_five is not None:
        rule = "under_five_mortality= no lower than infant_mortality="
        block.refuse(
            under_five < infant,
            rule,
            "It includes the infants' deaths: give 5q0, not 4q1.",
            under_five,
            0,
            kind="bad_argument",
        )
        shares = np.where(total(hazard) > 0, hazard / total(hazard), widths(age)[children] / 4)
        qx[:, children] = 1 - ((1 - under_five) / (1 - infant)) ** shares
        if children.sum() == 1:
            ax[:, 1:2] = coale_demeny_ax(m0, block.sex, 1)
    return age, qx, ax
