"""The relational Gompertz model, fitted by Zaba's ratio method."""

import re
from functools import cache
from typing import Literal

import numpy as np
import pandas as pd

from pandas_demog.core.ages import age_range
from pandas_demog.core.block import Block
from pandas_demog.core.messages import refusal
from pandas_demog.core.options import choose, refuse_unused
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Date, Errors, Floats, Parameter
from pandas_demog.fertility.dating import apply_dated
from pandas_demog.fertility.schedule import (
    GROUPS,
    POOL,
    read_fertility,
    reported_rates,
    seven_groups,
)
from pandas_demog.numerics.arrays import mean, total
from pandas_demog.numerics.constants import coefficients
from pandas_demog.numerics.lines import least_squares
from pandas_demog.schemas import Fertility
from pandas_demog.schemas.base import column_sets_of, find_columns
from pandas_demog.schemas.fertility import SHIFTS, WITH_PARITIES
from pandas_demog.schemas.survival import parities

_AGES = np.array([10, *GROUPS])


def relational_gompertz(
    frame: pd.DataFrame,
    *,
    standard: Literal["zaba", "booth"] = "zaba",
    fit_ages: tuple[int, int] | None = None,
    parity_ages: tuple[int, int] | None = None,
    shift: float = 0.5,
    years: "Parameter | None" = None,
    date: "Date | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate fertility rates from recent births and parities, with the relational Gompertz model.

    Recent births and parities give the shape of the schedule, and the parities give its level. The
    method reads the same columns as `pf_ratio`. Without parities, it smooths the rates but does not
    correct their level. It can also fit parities alone, such as those of `synthetic_cohort`.

    Parameters
    ----------
    standard : {"zaba", "booth"}, default "zaba"
        Booth's (1984) standard, or its variant that differs under age 16.
    fit_ages, parity_ages : (int, int), default (20, 35)
        The first and last groups whose ratios to the next group are fitted, for the rates and for
        the parities. By default `parity_ages` equals `fit_ages`. Leave out groups whose points are
        far from the line. The group 15-19 is left out by default, because early fertility varies
        too much for the standard. With parities alone there would be too few points, so the default
        is then (15, 35).
    shift : {0.5, 0}, default 0.5
        Use 0.5 for last year's births by the mother's age at the census. Use 0 for births by her
        age at the birth.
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
        Fitted ``asfr`` for ages 10-49, ``tfr``, ``alpha`` and ``beta``; and the points
        ``rates_x``, ``rates_y``, ``parities_x`` and ``parities_y``,
        with ``rates_used`` and ``parities_used``.

    Notes
    -----
    The model is ``F(x) = tfr exp(-exp(-(alpha + beta Ys(x))))``. The gompits z of the ratios of
    successive groups give the line ``z - e = intercept + beta g``, where e and g are **derived**
    from the standard. The method assumes constant fertility.

    References
    ----------
    Booth (1984).
    Moultrie et al. (2013).

    Examples
    --------
    >>> fitted = dg.datasets.load("panama_1970_fertility").demog.relational_gompertz()
    >>> fitted.loc[20, ["tfr", "alpha", "beta"]].astype(float).round(2).tolist()
    [5.54, 0.03, 1.14]
    """
    choose("standard", standard, ("zaba", "booth"))
    choose("shift", shift, SHIFTS)
    alone = not find_columns(frame, [*WITH_PARITIES, *column_sets_of(Fertility)])
    recent = [name for name in frame.columns if re.search("births|asfr", str(name), re.IGNORECASE)]
    if alone and recent:
        raise refusal(
            "relational_gompertz",
            "missing_column",
            f"found {recent}, but no 'births' with 'women', and no 'asfr'",
            "Rename the column of recent births, or drop these to fit parities alone.",
            needs=False,
        )
    fit_ages = fit_ages or (15 if alone else 20, 35)
    ages = {
        "rates": age_range("fit_ages", fit_ages),
        "parities": age_range("parity_ages", parity_ages or fit_ages),
    }
    data = read_fertility(
        frame,
        "relational_gompertz",
        [*WITH_PARITIES, *column_sets_of(Fertility), ["women", "children_born"], ["parity"]],
        years,
        shift,
        by,
        errors,
        date=date,
    )
    gompits = {} if alone else {"rates": _gompits(standard, _AGES[1:] + 5 - shift)}
    if data.spec.columns.keys() & {"parity", "children_born"}:
        gompits["parities"] = _parity_gompits(standard)
    else:
        refuse_unused("without parities", parity_ages=parity_ages)

    def fit(block: Block) -> ResultRows:
        block = block.five_year_groups(15, 45, needs=GROUPS) if alone else seven_groups(block)
        points: dict[str, Floats] = {}
        xs, ys, cs = [], [], []
        for name, Y in gompits.items():
            values = (
                parities(block)
                if name == "parities"
                else 5 * np.cumsum(reported_rates(block), axis=1)
            )
            g, e, c = _ratio_terms(Y)
            y, used = (
                _gompit(values[:, :-1] / values[:, 1:]) - e,
                block.select(slice(-1)).in_use(ages[name], 2),
            )
            rule, remedy = (
                f"{name} that rise above 0 over the groups fitted",
                f"Narrow the ages fitted. Or: {POOL}",
            )
            block.refuse(
                used & ~np.isfinite(y),
                rule.replace("rates", "cumulated rates"),
                remedy,
                age=block.age[:-1],
            )
            xs.append(g[used])
            ys.append(y[:, used])
            cs.append(c)
            points[f"{name}_used"] = np.pad(used, 1)
            points[f"{name}_x"] = np.pad(g, 1, constant_values=np.nan)
            points[f"{name}_y"] = np.pad(
                np.where(np.isfinite(y), y, np.nan), [(0, 0), (1, 1)], constant_values=np.nan
            )
        intercept, beta = least_squares(np.concatenate(xs), np.hstack(ys))
        alpha = intercept - np.mean(cs) * (beta - 1) ** 2 / 2
        block.refuse(
            ~(beta > 0) & block.valid,
            "a line with beta above 0",
            "Check the points.",
            beta,
            np.nan,
            kind="no_fit",
        )
        concern = "alpha or beta is far from the standard's 0 and 1, where the fit is only rough"
        block.warn(
            (np.abs(alpha) > 0.6) | (beta < 0.65) | (beta > 1.5),
            "method_assumption",
            concern,
            "Compare with pf_ratio().",
            age=np.nan,
        )
        # The last series sets the level: the parities, if there are any.
        tfr = mean((values / _share(alpha + beta * Y))[:, :-1], used)
        shares = _share(alpha + beta * _gompits(standard, _AGES + 5))
        asfr = tfr * np.diff(shares, prepend=0) / 5
        return ResultRows(
            {
                "width": 5,
                "asfr": asfr,
                "tfr": 5 * total(asfr),
                "alpha": alpha,
                "beta": beta,
                **points,
            },
            _AGES,
        )

    return apply_dated(data, fit, "indirect", shift)


def _gompit(share: Floats) -> Floats:
    return np.asarray(-np.log(-np.log(share)))


def _share(gompit: Floats) -> Floats:
    return np.asarray(np.exp(-np.exp(-gompit)))


def _gompits(standard: str, age: Floats) -> Floats:
    ages, gompits = coefficients("fertility/gompertz", f"age {standard}")
    return np.asarray(np.interp(age, np.append(ages, 50), np.append(gompits, 15)))


@cache
def _parity_gompits(standard: str) -> Floats:
    shares = _share(_gompits(standard, _AGES[1:, None] + np.arange(11) / 2))
    return _gompit((shares[:, :-1] + shares[:, 1:]).mean(axis=1) / 2)


def _ratio_terms(Y: Floats) -> tuple[Floats, Floats, float]:
    """g and e for each group and the next, and the second-order term c."""
    Y1, Y2 = Y[:-1], Y[1:]
    g = (Y1 * np.exp(Y2) - Y2 * np.exp(Y1)) / (np.exp(Y2) - np.exp(Y1))
    c = (Y1 - Y2) ** 2 * np.exp(Y1 + Y2) / (np.exp(Y1) - np.exp(Y2)) ** 2
    return g, -np.log(np.exp(-Y1) - np.exp(-Y2)) - g, float(c[:3].mean())
