"""Scaling recent fertility to the level of lifetime fertility."""

from typing import Literal

import numpy as np
import pandas as pd

from pandas_demog.core.ages import age_range
from pandas_demog.core.block import Block
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Date, Errors, Floats, Parameter
from pandas_demog.fertility.dating import apply_dated
from pandas_demog.fertility.schedule import (
    GROUPS,
    POOL,
    Unshift,
    choose_unshift,
    cumulated,
    read_fertility,
    reported_rates,
    schedule,
    seven_groups,
    unshifted,
)
from pandas_demog.numerics.arrays import following, mean, total
from pandas_demog.numerics.constants import coefficients
from pandas_demog.numerics.lookup import look_up
from pandas_demog.schemas.fertility import WITH_PARITIES
from pandas_demog.schemas.survival import parities

_SHIFT_RULES = {"coale_trussell": "manual_x", "brass": "medica", "quadratic": "tenth"}


def pf_ratio(
    frame: pd.DataFrame,
    *,
    multipliers: Literal["coale_trussell", "brass", "quadratic"] = "coale_trussell",
    fit_ages: tuple[int, int] | None = None,
    shift: float = 0.5,
    unshift: Unshift | None = None,
    years: "Parameter | None" = None,
    date: "Date | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate fertility rates from recent births and children ever born, by the P/F ratio method.

    Recent births give the age pattern, and the parities of young women give the level. The method
    reads ``women``, ``children_born`` (or ``parity``) and ``births``, with
    ``women_reporting_births`` if that count differs. It can read ``parity`` and ``asfr`` instead.
    Ages 15-49 are required.

    Parameters
    ----------
    multipliers : {"coale_trussell", "brass", "quadratic"}, default "coale_trussell"
        "coale_trussell" is from Manual X, table 7. "brass" is from Manual IV, annex IV (**one
        source**, and **derived** for shift 0). "quadratic" is Médica's second variant, **derived**
        from a parabola through three cumulated rates. As she does, it divides births by the mean of
        ``women`` and ``women_reporting_births``, and moves a tenth of each rate to the younger
        group. It also weights the ratios at ages 20-29 by ``women``, and keeps that column in the
        result.
    fit_ages : (int, int), default (20, 30)
        The first and last age groups whose ratios are averaged.
    shift : {0.5, 0}, default 0.5
        Use 0.5 for last year's births by the mother's age at the census. Use 0 for births by her
        age at the birth.
    unshift : {"manual_x", "medica"}, optional
        The rule that moves the rates back by half a year, as in `fertility_rates`. The default is
        "medica" with Brass's multipliers, "tenth" with the quadratic ones, and otherwise
        "manual_x".
    years : number, column name or Series, default 1
        The number of years that ``births`` cover.
        If the frame has both ``person_years`` and a count of people, the default is the period that
        they imply. Drop ``person_years`` if the period is one year.
    date : number, date, column name or Series, optional
        The date of the census or survey. With ``shift=0``, give the middle of the period in which
        the births occurred. The result then has the ``date`` to which its rates refer and a
        ``source_type``, which `fit_trend` uses.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        Adjusted ``asfr`` and ``tfr``; the ``factor``; and ``reported_asfr``, ``parity`` (P),
        ``cumulated`` (F), ``pf`` and whether it was ``used``.

    Notes
    -----
    P is the reported mean parity, and F is the parity that the reported rates would give. The
    correction factor is the mean of P / F. The method assumes constant fertility, and that births
    are equally well reported at all ages. Ratios that rise with age suggest that fertility is
    falling, and the corrected rates are then too high.

    References
    ----------
    United Nations (1983), tables 7 and 8.
    United Nations (1967), annex IV.
    Médica (1979), annex 9.

    Examples
    --------
    >>> census = dg.datasets.load("panama_1970_fertility")
    >>> census.demog.pf_ratio().loc[20:30, ["pf", "factor", "tfr"]].round(3)
            pf  factor    tfr
    age
    20   1.196   1.158  5.968
    25   1.140   1.158  5.968
    30   1.137   1.158  5.968
    """
    usual = _SHIFT_RULES[choose("multipliers", multipliers, _SHIFT_RULES)]
    quadratic, rule = multipliers == "quadratic", choose_unshift(shift, unshift, usual)
    ages = age_range("fit_ages", fit_ages or (20, 25 if quadratic else 30))
    if quadratic and shift == 0:
        raise ValueError(
            "multipliers='quadratic' is for births by age at the census. With shift=0, leave it out."
        )

    def adjust(block: Block) -> ResultRows:
        block = seven_groups(block)
        if quadratic:
            return _quadratic(block, rule, ages)
        f, P = reported_rates(block), parities(block)
        F = _brass(block, f, shift) if multipliers == "brass" else cumulated(f, shift)
        return _scaled(block, f, rule, ages, "parity", P, F)

    data = read_fertility(
        frame,
        "pf_ratio",
        WITH_PARITIES,
        years,
        shift,
        by,
        errors,
        optional_columns=["women"] if quadratic else [],
        date=date,
    )
    return apply_dated(data, adjust, "indirect", shift)


def first_birth_pf_ratio(
    frame: pd.DataFrame,
    *,
    fit_ages: tuple[int, int] = (30, 35),
    shift: float = 0.5,
    unshift: Unshift | None = None,
    years: "Parameter | None" = None,
    date: "Date | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate fertility rates by the P/F ratio method for first births.

    The correction factor compares the proportion of women who are mothers with the cumulated rates
    of first births. The method reads ``women``, ``mothers``, ``first_births`` and ``births``.

    Parameters
    ----------
    fit_ages : (int, int), default (30, 35)
        The first and last age groups whose ratios are averaged. Under age 25, the ratios can be
        wrong by 15%.
    shift, unshift, years
        As in `pf_ratio`.
    date : number, date, column name or Series, optional
        The date of the census or survey. With ``shift=0``, give the middle of the period in which
        the births occurred. The result then has the ``date`` to which its rates refer and a
        ``source_type``, which `fit_trend` uses.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        As `pf_ratio`, with ``proportion_mothers`` in place of ``parity``.

    Notes
    -----
    A fall in family size does not bias this method. It assumes that the timing of first births has
    not changed, and that they are reported as completely as other births. Médica (1979) does not
    say how she interpolates. Using Coale and Trussell's interpolation for all births is **this
    library's choice**.

    References
    ----------
    Médica (1979).
    United Nations (1983), table 7.

    Examples
    --------
    >>> women = pd.DataFrame({"age": range(15, 50, 5), "women": 1000})
    >>> women["mothers"] = [150, 600, 820, 880, 900, 900, 900]
    >>> women["first_births"] = [60, 60, 18, 5, 1, 0, 0]
    >>> women["births"] = [80, 200, 200, 160, 110, 50, 10]
    >>> women.demog.first_birth_pf_ratio()[["factor", "tfr"]].loc[30].round(2).tolist()
    [1.25, 5.05]
    """
    rule, ages = choose_unshift(shift, unshift), age_range("fit_ages", fit_ages)

    def adjust(block: Block) -> ResultRows:
        block = seven_groups(block)
        P, F = (
            block["mothers"] / block["women"],
            cumulated(reported_rates(block, "first_births"), shift),
        )
        return _scaled(block, reported_rates(block), rule, ages, "proportion_mothers", P, F)

    column_sets = [["women", "mothers", "first_births", "births"]]
    data = read_fertility(
        frame, "first_birth_pf_ratio", column_sets, years, shift, by, errors, date=date
    )
    return apply_dated(data, adjust, "indirect", shift)


def _quadratic(block: Block, rule: str | None, ages: tuple[int, int]) -> ResultRows:
    if "women_reporting_births" in block and "women" in block:
        block.columns["women_reporting_births"] = (
            block["women"] + block["women_reporting_births"]
        ) / 2
    block.warn(
        "women" not in block,
        "method_assumption",
        "without 'women', the ratios were given equal weights",
        "Add the column.",
        age=np.nan,
    )
    f = reported_rates(block)
    F = 5 * np.cumsum(f, axis=1) - 1.608 * f - 0.392 * following(f)
    F[:, -1] = 5 * f[:, :-1].sum(axis=1) + 2.608 * f[:, -1] + 0.392 * f[:, -2]
    rows = _scaled(block, f, rule, ages, "parity", parities(block), F, block.columns.get("women"))
    return (
        ResultRows({**rows.columns, "women": block["women"]}, rows.age)
        if "women" in block
        else rows
    )


def _brass(block: Block, f: Floats, shift: float) -> Floats:
    by_ratio, by_age = coefficients("fertility/brass", "f1_f2 mean_age", shift=shift)
    table = coefficients("fertility/brass", " ".join(f"k_{age}" for age in GROUPS), shift=shift).T
    mean_age = total(f * (block.age + 2.5 - shift)) / total(f)
    young = look_up(block, "f1/f2", f[:, :1] / f[:, 1:2], by_ratio, table[:, :3], age=15)
    old = look_up(block, "the mean age", mean_age, by_age, table[:, 3:], age=30)
    return np.asarray(5 * (np.cumsum(f, axis=1) - f) + np.hstack([young, old]) * f)


def _scaled(
    block: Block,
    f: Floats,
    rule: str | None,
    ages: tuple[int, int],
    name: str,
    P: Floats,
    F: Floats,
    weights: Floats | None = None,
) -> ResultRows:
    used, pf = block.in_use(ages, 1), np.where(F > 0, P / F, np.nan)
    block.refuse(
        used & ~(pf > 0) & block.valid,
        "births and children ever born at fit_ages=",
        POOL,
        kind="too_little_data",
    )
    factor = mean(pf, used) if weights is None else mean(pf * weights, used) / mean(weights, used)
    remedy = "Check the units, and years=. Or has fertility changed fast?"
    block.warn(
        (factor < 0.6) | (factor > 2),
        "implausible_result",
        "the factor is far from 1",
        remedy,
        factor,
        np.nan,
    )
    working = {
        "factor": factor,
        "reported_asfr": f,
        name: P,
        "cumulated": F,
        "pf": pf,
        "used": used,
    }
    return ResultRows(schedule(block, factor * unshifted(block, f, rule)) | working, block.age)
