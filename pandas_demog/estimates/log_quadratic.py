"""The log-quadratic model, fitted to survival estimates."""

from dataclasses import replace

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import Arguments
from pandas_demog.core.block import Block
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import Ages, Bools, By, Errors, Floats, Ints
from pandas_demog.core.vocabulary import Sex
from pandas_demog.estimates.columns import (
    LostKeys,
    OnePeriod,
    mean_date,
    read_estimates,
    survival_of,
    trusted_rows,
    warn_if_poor_fit,
)
from pandas_demog.estimates.levels import match_estimates
from pandas_demog.models.catalogue import get_family
from pandas_demog.models.family import ABRIDGED, SINGLE_AGES, TOP
from pandas_demog.models.log_quadratic import (
    UNDER_FIVE,
    K,
    log_quadratic,
    log_quadratic_rows,
    solve_k,
)
from pandas_demog.models.tables import model_ages
from pandas_demog.numerics.arrays import interpolate, mean, total

_YOUTH = 20


def fit_log_quadratic(
    frame: pd.DataFrame,
    sex: Sex | None = None,
    *,
    ages: Ages = "abridged",
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Fit a life table to estimates of child and adult survival, with the log-quadratic model.

    Parameters
    ----------
    sex : {"female", "male", "both"}, optional
        By default the estimates' own.
    ages : sequence of int, or {"abridged", "detailed", "five_year", "single"}
        The lower bounds of the table's age groups. The named sets of ages end at 110+.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        A life table, with ``k``, which is above 0 where adult mortality is high relative to child
        mortality. The table has the mean ``date`` of the rows used, if they have dates.

    Notes
    -----
    The model is ``ln mx = a + b h + c h² + v k``, with ``h = ln 5q0``. Each trusted row from
    childhood up to age 20 implies a value of h at k = 0, and h is the mean of those values. q(1) is
    used only if it is the only such row. Then k is chosen so that the model gives the mean log
    survival of the other trusted rows. If there are none, k is 0 and you get a warning. These two
    rules are this library's own.

    All estimates are taken to describe one period. You get a warning if their dates are more than
    15 years apart, or if the table is far from one method's estimates.

    References
    ----------
    Wilmoth et al. (2012).

    Examples
    --------
    >>> given = pd.DataFrame({"from_age": [0, 15], "to_age": [5, 60], "q": [0.05, 0.25]})
    >>> given.demog.fit_log_quadratic("female").loc[0, ["ex", "k"]].astype(float).round(2).tolist()
    [64.34, 2.15]
    """
    age = model_ages(ages, TOP)
    arguments: Arguments = {"lost": LostKeys(sex is None), "period": OnePeriod()}
    data = read_estimates(frame, "fit_log_quadratic", by, errors, arguments, sex)

    def fit(block: Block) -> ResultRows:
        trusted, survival = trusted_rows(block), survival_of(block)
        young = (block["from_age"] < 5) & (block["to_age"] <= _YOUTH)
        child, adult = trusted & young, trusted & ~young
        # Infant mortality serves only where there is nothing else.
        child &= (block["to_age"] > 1) | (total(child & (block["to_age"] > 1)) == 0)
        under_five = _under_five(block, child)
        unusable = adult & ((survival <= 0) | (block["to_age"] > TOP))
        block.refuse(
            unusable,
            f"survival above 0, to ages up to {TOP}",
            "Set 'trusted' to False in that row.",
            survival,
        )

        def excess(lx: Floats, Lx: Floats, i: Ints) -> Floats:
            start, end = (
                interpolate(block[x][i], ABRIDGED, np.log(lx)) for x in ("from_age", "to_age")
            )
            return mean(end - start - np.log(survival[i]), adult[i])

        k = np.where(total(adult) > 0, solve_k(block.sex, under_five, excess), 0)
        concern = "no trusted row reaches adulthood, so adult mortality is the model's usual one"
        block.warn(
            total(adult) == 0,
            "method_assumption",
            concern,
            "Add adult estimates with dg.combine.",
            age=np.nan,
        )
        rule = (
            "adult mortality that the model reaches with that child mortality, at k from "
            f"{K[0]:g} to {K[1]:g}"
        )
        block.refuse(
            np.isnan(k) & block.valid,
            rule,
            "Check the trusted rows, or use fit_logit().",
            age=np.nan,
            kind="no_fit",
        )
        lx = log_quadratic(block.sex, under_five, k)[0]
        warn_if_poor_fit(block, np.exp(interpolate(SINGLE_AGES, ABRIDGED, np.log(lx))))
        rows = log_quadratic_rows(block, under_five, k, age)
        return replace(rows, columns={**rows.columns, **mean_date(block, child | adult)})

    return data.apply(fit)


def _under_five(block: Block, child: Bools) -> Floats:
    remedy = "Add one with dg.combine, or set 'trusted' to True."
    block.refuse(
        (total(child) == 0) & block.valid,
        f"a trusted estimate up to age {_YOUTH}",
        remedy,
        age=np.nan,
        kind="too_little_data",
    )
    model = get_family("log_quadratic", block.sex)
    implied = 1 - model.read(model.lx[:, 5:6], match_estimates(block, model))[..., 0]
    rule = f"child mortality within the model's 5q0 of {UNDER_FIVE[0]:g} to {UNDER_FIVE[1]:g}"
    block.refuse(
        child & np.isnan(implied),
        rule,
        "Set 'trusted' to False in that row.",
        1 - survival_of(block),
        kind="no_fit",
    )
    return np.exp(mean(np.log(implied), child))
