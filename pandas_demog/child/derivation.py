"""Multipliers from any life table and fertility schedule, by Bocaz's construction."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
import pandas as pd

from pandas_demog.child.reports import CHILD_AGE
from pandas_demog.child.schedules import cumulated_fertility, integral
from pandas_demog.core.arguments import Arguments, OptionalNumber, SexArgument
from pandas_demog.core.block import Block
from pandas_demog.core.columns import SURVIVAL
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, DemogFrame, Errors, Floats, Parameter, chainable
from pandas_demog.life_tables.separation import infancy_years
from pandas_demog.models.standards import antilogit, own_logits, read_survivors
from pandas_demog.numerics.arrays import mean, total
from pandas_demog.numerics.lines import least_squares

_GROUPS = np.array([15, 20, 25, 30])
_CHILD_AGES = np.array([CHILD_AGE[group] for group in _GROUPS])
_YEARS = 30  # the oldest that a child of these mothers can be
_FEWEST_TEENAGE_BIRTHS = 0.05  # the P1/P2 below which a schedule stays out of the line for 15-19


def derive_multipliers(
    life_table: pd.DataFrame,
    fertility: "str | pd.Series[Any]" = "brass",
    *,
    shape: Sequence[float] | None = None,
    span: float | None = None,
    start_ages: Sequence[float] = (12.5, 13.5, 14.5, 15.5, 16.5, 17.5),
    method: Literal["exact", "bocaz"] = "exact",
    l_half: "Parameter | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> DemogFrame:
    """Derive the multipliers that convert proportions of children dead into probabilities of dying.

    Parameters
    ----------
    life_table : pandas.DataFrame
        A table with ``lx`` up to age 20 or more. Single ages are best; missing ages are
        interpolated.
    fertility : str or Series, default "brass"
        The form of the fertility schedule. Let u be the part of the fertile span that has passed.
        "brass" is ``u (1 - u)²``, "beta" is ``u^a (1 - u)^b``, and "beta_exponential" is that times
        ``exp(c u)``. "logistic" gives cumulated fertility as ``1 / (1 + k u^-a (1 - u)^b)``. You
        can also pass rates by age, which are taken to start at 15.
    shape : sequence of float, optional
        The form's parameters, in the order above.
    span : float, default 33
        Years of childbearing.
    start_ages : sequence of float
        The schedule is moved to start at each of these ages, from 10 to 20.
    method : {"exact", "bocaz"}, default "exact"
        "exact" computes the convolution over single years. "bocaz" uses his approximation by
        five-year cohorts, which gives a k up to 0.02 higher.
    l_half : number, column name or Series, optional
        Survival to age 0.5 on a radix of 1. By default L(0), with Andreev and Kingkade's a0.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        By ``start_age`` and mother's ``age``: ``to_age``, ``parity`` (as a share of total
        fertility), ``p2_p3``, ``proportion_dead`` and ``k``; and ``a``, ``b`` and ``correlation``
        of the line through each age's k. Pass it to ``bocaz(coefficients=...)``. Bocaz's method also
        gives his weights of the last five years' births, ``weight_0`` to ``weight_4``.

    Notes
    -----
    The proportion dead is the mean of q(t + 0.5) over the children's ages t, and
    ``k = q(x) / proportion_dead``. For each age group, a line is fitted to k against P2/P3.
    Schedules with P1/P2 under 0.05 are left out of the line for 15-19. The method assumes constant
    fertility and mortality, and that women are spread evenly over each age group.

    References
    ----------
    Bocaz (1980), sections 2 to 5.
    Andreev and Kingkade (2015).

    Examples
    --------
    >>> lines = dg.derive_multipliers(dg.model_life_table("west", level=15, ages="single"))
    >>> lines.loc[14.5, ["to_age", "k", "a", "b"]].round(3)
         to_age      k      a      b
    age
    15      1.0  1.016  1.638 -1.255
    20      2.0  1.017  1.341 -0.656
    25      3.0  0.986  1.167 -0.369
    30      5.0  0.993  1.135 -0.291
    """
    starts = np.unique(np.asarray(start_ages, float))
    if len(starts) < 2 or not (starts[0] >= 10 and starts[-1] <= 20):
        raise ValueError("start_ages= takes two or more ages from 10 to 20.")
    curve = cumulated_fertility(fertility, shape, span)
    parity, children = _children(*curve, starts, choose("method", method, ("exact", "bocaz")))
    weights = _weights(*curve, starts).transpose(2, 0, 1) if method == "bocaz" else ()
    p2_p3 = parity[:, 1] / parity[:, 2]
    used = np.ones(parity.T.shape, bool)
    used[0] = parity[:, 0] >= _FEWEST_TEENAGE_BIRTHS * parity[:, 1]

    arguments: Arguments = {"sex": SexArgument(), "l_half": OptionalNumber(l_half, SURVIVAL)}
    data = read_survivors(life_table, "derive_multipliers", by, errors, arguments)

    def derive(block: Block) -> ResultRows:
        if block.age[-1] < 20:
            block.refuse_all("'lx' up to age 20", "Add the older ages.", found=block.age[-1])
        lx = antilogit(own_logits(block))[:, :_YEARS]
        later = lx[:, -1:] * (lx[:, -1:] / lx[:, -2:-1]) ** np.arange(1, _YEARS - lx.shape[1] + 1)
        lx = np.hstack([lx, later])
        infants = block["l_half"] if l_half is not None else infancy_years(1 - lx[:, :1], block.sex)
        block.refuse(
            infants < lx[:, :1],
            "l_half= above l(1)",
            "Give it as a proportion, on a radix of 1.",
            infants,
            kind="bad_argument",
        )
        dead = np.einsum(
            "pt,sgt->pgs", 1 - np.hstack([infants, np.sqrt(lx[:, :-1] * lx[:, 1:])]), children
        )
        k = (1 - lx[:, _CHILD_AGES - 1, None]) / dead
        a, b = least_squares(p2_p3, k, used)
        spread = [
            mean((v - mean(v, used)) ** 2, used) for v in (np.broadcast_to(p2_p3, k.shape), k)
        ]
        line = {"a": a, "b": b, "correlation": b * np.sqrt(spread[0] / spread[1])}
        columns = {"to_age": _CHILD_AGES, "parity": parity, "p2_p3": p2_p3[:, None]}
        columns |= {
            name: v.swapaxes(1, 2) for name, v in {"proportion_dead": dead, "k": k, **line}.items()
        }
        columns |= {f"weight_{year}": values for year, values in enumerate(weights)}
        return ResultRows(columns, _GROUPS, pd.Index(starts, name="start_age"))

    return chainable(data.apply(derive))


def _weights(years: Floats, share: Floats, starts: Floats) -> Floats:
    """The spread of a group's births over the last five years, by (start, group, years ago)."""
    within = np.interp(_GROUPS[:, None] + 4.5 - np.arange(5) - starts[:, None, None], years, share)
    return np.asarray(within / np.maximum(total(within), 1e-300))


def _children(years: Floats, share: Floats, starts: Floats, method: str) -> tuple[Floats, Floats]:
    """Mean parities by (start, group), and their children's distribution by (start, group, age)."""

    def cumulated(age: Floats) -> Floats:
        return np.asarray(np.interp(age - starts[:, None, None], years, share))

    since = np.append(_GROUPS, 35) - starts[:, None]
    parity = (
        np.diff(np.interp(since, years, integral(years, share)) + np.maximum(since - years[-1], 0))
        / 5
    )
    at_birth = _GROUPS[:, None] + 4.5 - np.arange(_YEARS)  # the age then of a group's oldest women
    with np.errstate(invalid="ignore"):
        if method == "exact":
            children = cumulated(at_birth) - cumulated(at_birth - 5)
            return parity, children / children.sum(axis=-1, keepdims=True)
        # The births of each five years are the rise in parity, spread as cumulated fertility is.
        births = _weights(years, share, starts) * np.diff(parity, prepend=0)[..., None]
        children = np.zeros((*parity.shape, _YEARS))
        for j in range(len(_GROUPS)):
            children[:, j, : 5 * j + 5] = births[:, j::-1].reshape(len(starts), -1)
        return parity, children / parity[..., None]
