"""Matching estimates, or a life table, to a family of model life tables."""

from typing import Literal

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import Arguments, SexArgument
from pandas_demog.core.block import Block
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.shapes import ExactAges
from pandas_demog.core.types import Ages, By, Errors, Floats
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
from pandas_demog.life_tables.columns import read_life_table
from pandas_demog.life_tables.summaries import SUMMARY_AGES, summarise
from pandas_demog.models.catalogue import FamilyArgument, FamilyName, family_of
from pandas_demog.models.family import TOP, Family
from pandas_demog.models.tables import model_rows, warn_if_extrapolated
from pandas_demog.numerics.arrays import above, mean
from pandas_demog.schemas import LifeTable
from pandas_demog.schemas.base import read


def match_estimates(block: Block, family: Family) -> Floats:
    """The level (or e0) at which the family has each row's survival."""
    survival, span = survival_of(block), block["from_age"] + 1j * block["to_age"]
    index = np.full(survival.shape, np.nan)
    same = (span == span[0]).all()
    for ages in np.unique(span[0] if same else span[np.isfinite(span)]):
        rows = span == ages
        top, bottom = family.survivors(ages.imag), family.survivors(ages.real)
        index[rows] = family.match(top, bottom, survival[rows])
    return index


def match_expectancies(block: Block, family: Family, ex: Floats) -> Floats:
    """The level (or e0) at which the family has each age's life expectancy."""
    index = np.full(ex.shape, np.nan)
    for column, age in enumerate(block.age[block.age <= TOP]):
        index[:, column] = family.match(family.Tx[:, age], family.lx[:, age], ex[:, column])
    return index


def model_level(
    frame: pd.DataFrame,
    *,
    family: FamilyName | None = None,
    sex: Sex | None = None,
    edition: int = 1966,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Find the level of the model life table that matches each estimate.

    The level puts different estimates on one scale, so that they can be compared. Survival
    estimates are matched on ``survival``. A life table is matched on each ex, and the column ``ex``
    alone is enough.

    Parameters
    ----------
    family, sex : str, optional
        As in `model_life_table`. By default the frame's own, else "west" and "both".
    edition : {1966, 1983}, default 1966
        The edition of the Coale-Demeny tables.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        The frame, with ``level`` and the `summary` columns of the matching table. ``level`` is
        missing in families that have no levels. For a row outside the family's range, these columns
        are missing and you get a warning.

    Notes
    -----
    The method solves ``l(to_age) / l(from_age) = survival``, with lx interpolated linearly between
    whole levels.

    References
    ----------
    Coale and Demeny (1966).
    United Nations (1982).

    Examples
    --------
    >>> child = dg.datasets.load("paraguay_1972_children").demog.sullivan()
    >>> child.demog.model_level()["level"].round(2).tolist()
    [17.8, 18.55, 18.7]
    """
    chosen = {"family": FamilyArgument(family, edition)}
    arguments: Arguments = {"sex": SexArgument(sex), **chosen}
    if "to_age" in frame.columns or not {"Lx", "ex"} & set(frame.columns):
        arguments = {**chosen, "lost": LostKeys(sex is None, family is None)}
        data = read_estimates(frame, "model_level", by, errors, arguments, sex)
    elif "Lx" in frame.columns:
        data = read_life_table(frame, "model_level", by, errors, arguments)
    else:
        data = read(
            frame,
            LifeTable,
            "model_level",
            by,
            errors,
            arguments,
            column_sets=[["ex"]],
            shape=ExactAges(),
        )

    def levels(block: Block) -> ResultRows:
        model = family_of(block, edition=edition)
        if "to_age" not in block:
            observed = block["ex"] if "ex" in block else above(block["Lx"]) / block["lx"]
            index = match_expectancies(block, model, observed)
        else:
            observed, index = survival_of(block), match_estimates(block, model)
        concern = f"a row lies outside the family's {model.span}"
        block.warn(
            np.isnan(index) & ~np.isnan(observed),
            "extrapolation",
            concern,
            "It has no level.",
            observed,
        )
        warn_if_extrapolated(block, model, index)
        lx, Tx = (model.read(values[:, SUMMARY_AGES], index) for values in (model.lx, model.Tx))
        return ResultRows(
            {"level": model.level(index), **summarise(SUMMARY_AGES, lx, Tx)}, block.age
        )

    return data.apply(levels, keep=True)


def fit_model(
    frame: pd.DataFrame,
    *,
    family: FamilyName | None = None,
    sex: Sex | None = None,
    ages: Ages = "abridged",
    method: Literal["level", "e0"] = "level",
    edition: int = 1966,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Fit a model life table to survival estimates, at the mean level of the trusted rows.

    Parameters
    ----------
    family, sex : str, optional
        As in `model_life_table`. By default the estimates' own, else "west" and "both".
    ages : sequence of int, or {"abridged", "detailed", "five_year", "single"}
        The table's lower bounds.
    method : {"level", "e0"}, default "level"
        The quantity that is averaged over the rows. Bocaz (1980) proposes "e0".
    edition : {1966, 1983}, default 1966
        The edition of the Coale-Demeny tables.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        A life table, plus ``level``, and the mean ``date`` of the rows used, if they have one.
        Families without levels are averaged by e0.

    Notes
    -----
    At ages that the estimates do not cover, mortality comes entirely from the family's pattern.
    With child estimates alone, adult mortality is therefore assumed and not measured. A trusted row
    outside the family's range is an error. All estimates are taken to describe one period, and you
    get a warning if their dates are more than 15 years apart. The smoothing is that of Soto (1976,
    Tabla 1).

    References
    ----------
    Soto Amarilla (1976), Tabla 1.
    Bocaz (1980).
    Coale and Demeny (1966).

    Examples
    --------
    >>> child = dg.datasets.load("paraguay_1972_children").demog.sullivan()
    >>> round(float(child.demog.fit_model().loc[0, "level"]), 2)
    18.35
    """
    choose("method", method, ("level", "e0"))
    arguments: Arguments = {
        "family": FamilyArgument(family, edition),
        "lost": LostKeys(sex is None, family is None),
        "period": OnePeriod(),
    }
    data = read_estimates(frame, "fit_model", by, errors, arguments, sex)

    def fit(block: Block) -> ResultRows:
        model, trusted, survival = (
            family_of(block, edition=edition),
            trusted_rows(block),
            survival_of(block),
        )
        index = match_estimates(block, model)
        outside = trusted & np.isnan(index) & ~np.isnan(survival)
        remedy = "Set 'trusted' to False there, pool small populations, or use fit_logit()."
        block.refuse(
            outside, f"survival within the family's {model.span}", remedy, survival, kind="no_fit"
        )
        level = mean(index, trusted)
        if method == "e0":
            level = model.with_e0(mean(model.read(model.Tx[:, :1], index)[..., 0], trusted))
        if len(set(block.labels["estimator"])) > 1 or not block.labels["estimator"][0]:
            warn_if_poor_fit(block, model.read(model.lx, level[:, 0]))
        rows = model_rows(block, model, level, ages)
        return ResultRows({**rows.columns, **mean_date(block, trusted)}, rows.age, axis="age")

    return data.apply(fit)
