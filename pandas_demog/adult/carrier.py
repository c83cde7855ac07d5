"""Adult mortality from the ages of the dead alone."""

from typing import Literal

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import (
    Arguments,
    DateArgument,
    NumberArgument,
    OptionalNumber,
    SexArgument,
)
from pandas_demog.core.block import Block
from pandas_demog.core.columns import GROWTH_RATE, OLD_AGE
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Date, Errors, Parameter
from pandas_demog.core.vocabulary import Sex
from pandas_demog.estimates.columns import estimates
from pandas_demog.estimates.stable import ages_at_death
from pandas_demog.numerics.arrays import above
from pandas_demog.schemas import Mortality
from pandas_demog.schemas.base import read


def carrier(
    frame: pd.DataFrame,
    *,
    r: Parameter,
    open_mean_age: "Parameter | None" = None,
    first_age: int = 5,
    growth: Literal["continuous", "annual"] = "continuous",
    sex: Sex | None = None,
    date: "Date | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate survival from deaths by age and a growth rate, by Carrier's method.

    Parameters
    ----------
    r : number, column name or Series
        The yearly growth rate of the stable population.
    open_mean_age : number, column name or Series, optional
        The mean exact age at death in the open group. By default it is taken from the West model
        life table with e0 = 60.
    first_age : int, default 5
        The youngest age group from which survival is counted. Children are left out by default
        because their deaths are the least completely registered.
    growth : {"continuous", "annual"}, default "continuous"
        "continuous" multiplies the deaths by ``exp(r age)``. "annual" multiplies them by
        ``(1 - r) ** -age``, with age in completed years, as Soto (1976, Tabla 9) does.
    sex : {"female", "male", "both"}, optional
    date : number, date, column name or Series, optional
        The date of the deaths. The estimates get the same date, because mortality is assumed to be
        constant.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        Estimates of survival to the start of each later group, with the column ``adjusted_deaths``.
        The rows up to age 65 are marked as trusted.

    Notes
    -----
    The method reads ``deaths``. Multiplied by ``exp(r age)``, they become the deaths of a
    stationary population, so their sum from age x upward is proportional to l(x). The method
    assumes that the population is stable, and that death registration is equally complete at all
    ages. The result is very sensitive to r.

    References
    ----------
    Soto Amarilla (1976), Tabla 9.

    Examples
    --------
    >>> deaths = dg.datasets.load("paraguay_1972_female_deaths")
    >>> deaths.demog.carrier(r=0.027, open_mean_age=65)["survival"].round(3).tolist()
    [0.984, 0.965, 0.94, 0.889]
    """
    annual = choose("growth", growth, ("continuous", "annual")) == "annual"
    arguments: Arguments = {
        "sex": SexArgument(sex),
        "date": DateArgument(date),
        "r": NumberArgument(r, GROWTH_RATE),
        "open_mean_age": OptionalNumber(open_mean_age, OLD_AGE),
    }
    data = read(frame, Mortality, "carrier", by, errors, arguments, column_sets=[["deaths"]])

    def estimate(block: Block) -> ResultRows:
        block = block.starting_at(first_age, groups=2)
        age, rate = ages_at_death(block), block["r"]
        adjusted = block["deaths"] * ((1 - rate) ** (0.5 - age) if annual else np.exp(rate * age))
        lx = above(adjusted)
        block.refuse(
            lx[:, :1] == 0,
            "some deaths",
            "Pool this population with another.",
            age=first_age,
            kind="too_little_data",
        )
        later = block.select(slice(1, None))
        survival = lx[:, 1:] / lx[:, :1]
        return estimates(
            later,
            "carrier",
            first_age,
            later.age,
            survival,
            later.age <= 65,
            years_ago=0.0 if "date" in block else np.nan,
            adjusted_deaths=adjusted[:, 1:],
        )

    return data.apply(estimate)
