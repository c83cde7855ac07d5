"""A life table with a later open age."""

import numpy as np
import pandas as pd

from pandas_demog.core.ages import age_range, widths
from pandas_demog.core.arguments import KeptColumn
from pandas_demog.core.block import Block
from pandas_demog.core.labels import OLDEST
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Errors, Floats, Ints
from pandas_demog.life_tables.closure import LAWS, OldAgeLaw, fit_old_ages
from pandas_demog.life_tables.columns import from_survivors, need_survivors, read_life_table
from pandas_demog.life_tables.plausibility import warn_if_extreme_expectancy, warn_if_law_moves_ex
from pandas_demog.life_tables.regrouping import carried, figure_columns
from pandas_demog.numerics.arrays import following, quadrature, total

_NODES, _WEIGHTS = quadrature(10)


def extend(
    frame: pd.DataFrame,
    to_age: int | None = None,
    *,
    law: OldAgeLaw = "kannisto",
    fit_ages: tuple[int, int] | None = None,
    keep_ex: bool | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Extend a life table to older ages with a law of mortality: Kannisto's, Gompertz's or Makeham's.

    Parameters
    ----------
    to_age : int
        The new open age. New groups are as wide as the last closed one, and five years at most.
        With `fit_ages` it may be left out, to keep the table's own.
    law : {"kannisto", "gompertz", "makeham"}, default "kannisto"
        Kannisto's hazard is logistic, Gompertz's is exponential, and Makeham's is exponential plus
        a constant.
    fit_ages : (int, int), optional
        The first and last groups that the law is fitted to. It then replaces all older rates. By
        default it is fitted to the last twenty years of closed groups.
    keep_ex : bool, optional
        If True, the law's level is adjusted until it gives the same life expectancy as the ages
        that it replaces, so no earlier ex changes. The default is True, or False with `fit_ages`.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        The life table, with the law's name in ``closure``.

    Notes
    -----
    The logit (Kannisto) or logarithm (Gompertz) of mx is regressed on the groups' midpoints.
    Makeham's law is fitted by least squares on the logarithms. Age exaggeration makes the oldest
    rates too flat, so end `fit_ages` before the ages that it affects.

    Examples
    --------
    >>> table = dg.datasets.load("panama_1975_deaths").demog.life_table()
    >>> table.demog.extend(90).loc[75:, "ex"].round(2).tolist()
    [9.89, 8.03, 6.47, 5.2]
    """
    keep = fit_ages is None if keep_ex is None else choose("keep_ex", keep_ex, (True, False))
    choose("law", law, LAWS)
    ages = None if fit_ages is None else age_range("fit_ages", fit_ages)
    if not (
        isinstance(to_age, int | np.integer) and 0 < to_age <= OLDEST or (ages and to_age is None)
    ):
        raise ValueError(f"to_age= takes whole years up to {OLDEST}, not {to_age!r}.")
    figures = figure_columns(frame, by)
    data = read_life_table(
        frame,
        "extend",
        by,
        errors,
        {"closure": None, "family": KeptColumn(optional=True)},
        extra=figures,
    )

    def split(block: Block) -> ResultRows:
        need_survivors(block)
        age, lx, Lx = extended(block, to_age or block.age[-1], law, keep, ages)
        columns = from_survivors(widths(age), lx, Lx)
        if ages:
            warn_if_law_moves_ex(block, total(Lx) / lx[:, :1] - total(block["Lx"]) / lx[:, :1])
        if not keep:
            warn_if_extreme_expectancy(block, age[0], columns["ex"][:, :1])
        return ResultRows({**columns, **carried(block), "closure": law}, age)

    return data.apply(split)


def extended(
    block: Block, to_age: int, law: str, keep_ex: bool, fit_ages: tuple[int, int] | None = None
) -> tuple[Ints, Floats, Floats]:
    """A table's ages, lx and Lx, with the law in place of the groups after those it is fitted to."""
    lx, Lx = block["lx"], block["Lx"]
    used = block.width < np.inf if fit_ages is None else block.in_use(fit_ages, 2)
    kept = np.flatnonzero(used)[-1] + 1 if used.any() else 0
    start, open_age = block.age[kept], block.age[-1]
    if to_age < start:
        rule = "to_age= no earlier than the " + ("end of fit_ages=" if fit_ages else "open age")
        block.refuse_all(rule, "To shorten a table, use regroup().", to_age, start)
    mx = ((lx - following(lx)) / Lx)[:, used]
    fitted = fit_old_ages(block, law, block.age[used], block.width[used], mx, fit_ages is not None)
    entering = lx[:, [kept]]
    if keep_ex:
        e = total(Lx[:, kept:]) / entering
        fitted = fitted.with_expectancy(e)
        rule = f"an open group's life expectancy that {law.title()}'s law can give"
        block.refuse(
            np.isnan(fitted.level) & block.valid,
            rule,
            "Use regroup() to end the table earlier; or in extend(), pass keep_ex=False.",
            e,
            start,
            kind="no_fit",
        )
    later = np.arange(open_age, to_age, min(block.width[-2], 5))
    age = np.unique([*block.age[block.age < to_age], *later, to_age]).astype(int)
    t = age[kept:] - start
    n = np.diff(t)[:, None]
    within = fitted.survival((t[:-1, None] + n * _NODES).ravel()).reshape(
        len(block), -1, len(_NODES)
    )
    alive = fitted.survival(t)
    years = np.hstack(
        [(within * n * _WEIGHTS).sum(axis=-1), alive[:, -1:] * fitted.later(t[-1]).expectancy()]
    )
    block.refuse(
        ~(years[:, -1:] > 0) & block.valid,
        "survivors to to_age=",
        "Choose an earlier age.",
        age=to_age,
        kind="too_little_data",
    )
    return (
        age,
        np.hstack([lx[:, :kept], entering * alive]),
        np.hstack([Lx[:, :kept], entering * years]),
    )
