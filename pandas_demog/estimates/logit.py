"""Brass's logit system, fitted to survival estimates."""

from numbers import Real
from typing import Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import Arguments, NumberArgument, OptionalNumber, named_rule
from pandas_demog.core.block import Block
from pandas_demog.core.columns import OLD_AGE, SURVIVAL
from pandas_demog.core.options import choose, refuse_unused
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import Ages, By, Errors, Floats, Parameter
from pandas_demog.estimates.columns import (
    LostKeys,
    OnePeriod,
    mean_date,
    read_estimates,
    trusted_rows,
    warn_if_poor_fit,
)
from pandas_demog.estimates.levels import match_estimates
from pandas_demog.estimates.logit_line import CHILDHOOD, LogitPoints, fit_logit_line
from pandas_demog.life_tables.plausibility import warn_if_extreme_expectancy
from pandas_demog.models.catalogue import FAMILIES, get_family
from pandas_demog.models.logit_tables import LOGIT_OPEN_AGE, logit_columns, within_standard
from pandas_demog.models.standards import (
    STANDARD_E0,
    STANDARDS,
    Logits,
    Standard,
    antilogit,
    logit,
    named_standard,
)
from pandas_demog.models.tables import model_ages
from pandas_demog.numerics.arrays import mean, total

LogitMethod: TypeAlias = Literal[
    "least_squares", "anchored", "group_means", "level", "odds_ratio", "origin"
]
METHODS: tuple[LogitMethod, ...] = get_args(LogitMethod)
_FAR_FROM_STANDARD = 10  # years of e0


def fit_logit(
    frame: pd.DataFrame,
    *,
    standard: Standard = "brass",
    standard_e0: Parameter = 60,
    method: LogitMethod | None = None,
    l2: "Parameter | None" = None,
    ages: Ages = "abridged",
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Fit a life table to survival estimates, with Brass's relational logit model.

    Parameters
    ----------
    standard : str, Series or DataFrame, default "brass"
        The standard life table. "brass" is Brass's general standard. The other named standards are
        "african" (whose ages 1-5 come from one source), "argentina_1960" and "mexico_1970" (one
        source each). Six ages of "mexico_1970" (1, 4, 70, 75, 80 and 85) are not printed with the
        standard. They are recovered from Baka's (1981) own result, so their agreement with that
        result proves nothing. You can also pass a model family (its table for the estimates' sex is
        used), a Series of lx by age, or a life table. If the standard ends before age 50, the
        result ends there too, and has no ``ex``.
    standard_e0 : number, column name, Series or "matched", default 60
        The e0 of the standard, when it is a model family. "matched" takes the level that
        `fit_model` finds. You get a warning if the fitted e0 is more than ten years from it,
        because the pattern of mortality changes with its level.
    method : str, optional
        The way of fitting the line. "least_squares" is the default without `l2`.

        "anchored" is the default with `l2`. The line passes through `l2`, or else through the mean
        of the estimates up to age 10. Beta is the mean of the slopes to the older estimates.

        "group_means" draws the line through the mean of the points up to age 20 and the mean of
        those above it.

        "level" sets beta to 1, and alpha to the mean of the rows' own alphas. "odds_ratio" does the
        same, but averages exp(2 alpha).

        "origin" uses least squares with alpha at 0, as Bocaz (1980, Cuadro 13) does to smooth his
        estimates.
    l2 : number, column name or Series, optional
        Survival from birth to age 2, on a radix of 1. A Series by ``sex`` is matched to the sex
        whose survival is estimated, and not to the respondents' sex.
    ages : sequence of int, or {"abridged", "detailed", "five_year", "single"}
        The lower bounds of the table's age groups. The named sets of ages end at 85+.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        A life table, plus ``alpha`` and ``beta``, and the mean ``date`` of the rows used, if they have one.

    Notes
    -----
    The model is ``Y(x) = alpha + beta Ys(x)``, with ``Y = ln((1 - l) / l) / 2``. Survival from an
    adult age b is converted to survival from birth with the line's own l(b), so the line is
    refitted until it converges (Médica 1979). All estimates are taken to describe one period, and
    you get a warning if their dates are more than 15 years apart.

    Person-years are summed over single ages. A standard is interpolated to those, and extended
    by Gompertz's law past its last age.

    References
    ----------
    Brass (1971).
    Médica (1979), section II.8.
    Bocaz (1980), Cuadro 13.

    Examples
    --------
    >>> child = dg.datasets.load("paraguay_1972_children").demog.sullivan()
    >>> adult = dg.datasets.load("paraguay_1972_orphanhood").demog.orphanhood(mean_age=28.4)
    >>> table = dg.combine(child.demog.for_sex("female"), adult).demog.fit_logit()
    >>> table.loc[[0, 5], ["ex", "alpha", "beta"]].round(2)
            ex  alpha  beta
    age
    0    68.47  -0.79  0.75
    5    69.17  -0.79  0.75
    """
    age = model_ages(ages, LOGIT_OPEN_AGE)
    chosen, family, arguments = _options(frame, standard, standard_e0, method, l2)
    data = read_estimates(frame, "fit_logit", by, errors, arguments)
    fitted_on = _fitted_on(frame)

    def fit(block: Block) -> ResultRows:
        logits, e0 = _family_standard(block, family) if family else (block["standard"], None)
        alpha, beta = fit_logit_line(block, chosen, logits)
        remedy = "Check the trusted rows, or use method='level'."
        block.warn(
            (beta < 0.5) | (beta > 1.6),
            "implausible_result",
            "beta is outside the usual 0.5 to 1.6",
            remedy,
            beta,
            np.nan,
        )
        lx = antilogit(alpha + beta * logits)
        warn_if_poor_fit(block, np.pad(lx, [(0, 0), (1, 0)], constant_values=1))
        _warn_if_other_standard(block, logits, fitted_on)
        own = within_standard(age, logits)
        columns = logit_columns(lx, own, block.sex)
        warn_if_extreme_expectancy(block, age[0], columns["ex"][:, :1])
        if e0 is not None:
            gap = total(lx) + 0.5 - e0
            concern = "the fitted e0 ends far from the standard's, whose pattern may not hold there"
            remedy = "Pass standard_e0='matched', or use fit_log_quadratic()."
            block.warn(
                np.abs(gap) > _FAR_FROM_STANDARD,
                "extrapolation",
                concern,
                remedy,
                np.round(gap, 1),
                np.nan,
            )
        columns |= {"alpha": alpha, "beta": beta, **mean_date(block, trusted_rows(block))}
        return ResultRows(columns, own, axis="age")

    return data.apply(fit)


def _fitted_on(frame: pd.DataFrame) -> set[str]:
    """The standards that the trusted rows' coefficients were made for."""
    if "coefficients" not in frame.columns:
        return set()
    used = frame[frame["trusted"].astype(bool)] if "trusted" in frame.columns else frame
    return set(used["coefficients"]) & set(STANDARDS)


def _warn_if_other_standard(block: Block, logits: Floats, fitted_on: set[str]) -> None:
    if len(fitted_on) > 1:
        concern = f"the frame mixes estimates made for the standards {sorted(fitted_on)}"
        remedy = "Fit each value of 'coefficients' separately, with its own standard=."
        block.warn(
            np.ones_like(logits[:, :1], bool), "method_assumption", concern, remedy, age=np.nan
        )
        return
    for name in fitted_on:
        apart = np.abs(logits - named_standard(name))[:, 1:75].mean(axis=1, keepdims=True) > 0.02
        concern = f"some estimates' coefficients were made for the standard {name!r}, which is not this one"
        block.warn(apart, "method_assumption", concern, f"Pass standard={name!r}.", age=np.nan)


def _family_standard(block: Block, name: str) -> tuple[Floats, Floats]:
    """A family's logits at the level asked for, and its e0 there."""
    model = get_family(name, block.sex)
    if "standard_e0" in block:
        index = model.with_e0(block["standard_e0"])
    else:
        levels = match_estimates(block, model)
        index = mean(levels, trusted_rows(block) & ~np.isnan(levels))
    rule = f"a standard within the family's e0 of {model.e0[0]:.1f} to {model.e0[-1]:.1f}"
    block.refuse(
        np.isnan(index) & block.valid,
        rule,
        "Give standard_e0= a number in that range.",
        age=np.nan,
        kind="no_fit",
    )
    return logit(model.read(model.lx[:, 1:], index[:, 0])), model.read(model.Tx[:, :1], index[:, 0])


def logit_points(
    frame: pd.DataFrame,
    *,
    standard: Standard = "brass",
    standard_e0: Parameter = 60,
    method: LogitMethod | None = None,
    l2: "Parameter | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Compute the logits of survival estimates and of a standard, to check the fit of a logit model.

    Parameters
    ----------
    standard, standard_e0, method, l2
        As in `fit_logit`.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        The estimates, with each one's ``logit`` of survival from birth, the ``standard_logit``, and
        the ``alpha`` and ``beta`` of the line that `fit_logit` fits. For a point past age 10,
        ``own_beta`` is the slope from the line at age 2 to that point. ``beta_range`` is the range
        of those slopes over the trusted rows.

    Notes
    -----
    Soto (1976, Tabla 6) prefers the method whose slopes have the smaller range and whose beta is
    near 1. She does not choose the standard in this way. She takes Brass's standard, although its
    range is the larger, because its e0 is nearer to the official one.

    She does not say how she computed her ranges, and ``beta_range`` reproduces neither them nor her
    choice of method.

    References
    ----------
    Brass (1971).
    Soto Amarilla (1976), Tabla 6.

    Examples
    --------
    >>> adult = dg.datasets.load("paraguay_1972_orphanhood").demog.orphanhood(mean_age=28.4)
    >>> adult.demog.logit_points(l2=0.93).loc[15:25, "own_beta"].round(2).tolist()
    [0.7, 0.71, 0.73]
    """
    chosen, family, arguments = _options(frame, standard, standard_e0, method, l2)
    data = read_estimates(frame, "logit_points", by, errors, arguments)
    fitted_on = _fitted_on(frame)

    def place(block: Block) -> ResultRows:
        logits = _family_standard(block, family)[0] if family else block["standard"]
        _warn_if_other_standard(block, logits, fitted_on)
        alpha, beta = fit_logit_line(block, chosen, logits)
        points, at_2 = LogitPoints.of(block, logits), logits[:, 1:2]
        x, y = points.end, points.logits(alpha, beta)
        slopes = np.where(
            block["to_age"] > CHILDHOOD, (y - alpha - beta * at_2) / (x - at_2), np.nan
        )
        counted = np.where(block.columns.get("trusted", 1) != 0, slopes, np.nan)
        spread = np.fmax.reduce(counted, axis=1, keepdims=True) - np.fmin.reduce(
            counted, axis=1, keepdims=True
        )
        columns = {
            "standard_logit": x,
            "logit": y,
            "alpha": alpha,
            "beta": beta,
            "own_beta": slopes,
            "beta_range": spread,
        }
        return ResultRows(columns, block.age)

    return data.apply(place, keep=True)


def _options(
    frame: pd.DataFrame,
    standard: Standard,
    standard_e0: Parameter,
    method: str | None,
    l2: "Parameter | None",
) -> tuple[str, str | None, Arguments]:
    """The method, the standard's family if it is one, and the arguments to read."""
    chosen = choose("method", method or ("least_squares" if l2 is None else "anchored"), METHODS)
    if chosen != "anchored":
        refuse_unused("unless method='anchored'", l2=l2)
    family = standard if isinstance(standard, str) and standard in FAMILIES else None
    arguments: Arguments = {
        "l2": OptionalNumber(l2, SURVIVAL),
        "standard": Logits(standard, partial=True),
        "lost": LostKeys(sex=family is not None),
        "period": OnePeriod(),
    }
    if not (family or (isinstance(standard_e0, Real) and standard_e0 == STANDARD_E0)):
        refuse_unused("unless standard= names a model family", standard_e0=standard_e0)
    if family and not named_rule(frame, "standard_e0", standard_e0, ["matched"]):
        arguments = {**arguments, "standard_e0": NumberArgument(standard_e0, OLD_AGE)}
    return chosen, family, arguments
