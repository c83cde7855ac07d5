"""Preston's 1978 formula."""

import numpy as np
import pandas as pd

from pandas_demog.completeness.corrected import corrected, yearly
from pandas_demog.core.arguments import Arguments, NumberArgument, OptionalNumber, SexArgument
from pandas_demog.core.block import Block
from pandas_demog.core.columns import GROWTH_RATE, OLD_AGE
from pandas_demog.core.result import ResultRows
from pandas_demog.core.spans import YearsArgument
from pandas_demog.core.types import By, Errors, Parameter
from pandas_demog.core.vocabulary import Sex
from pandas_demog.estimates.stable import ages_at_death
from pandas_demog.numerics.arrays import total
from pandas_demog.schemas import Mortality
from pandas_demog.schemas.base import read


def preston_completeness(
    frame: pd.DataFrame,
    *,
    r: Parameter,
    first_age: int = 10,
    open_mean_age: "Parameter | None" = None,
    years: "Parameter | None" = None,
    sex: Sex | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate the completeness of death registration from a known growth rate, by Preston's method.

    It reads ``deaths`` and ``population``.

    Parameters
    ----------
    r : number, column name or Series
        The yearly growth rate of the stable population.
    first_age : int, default 10
        The youngest age group whose deaths and population are used.
    open_mean_age : number, column name or Series, optional
        The mean exact age at death in the open group, on which the result depends heavily.
        By default from the West table with e0 = 60.
    years : number, column name or Series, default 1
        The number of years that ``deaths`` cover.
        If the frame has both ``person_years`` and a count of people, the default is the period that
        they imply. Drop ``person_years`` if the period is one year.
    sex : {"female", "male", "both"}, optional
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        The corrected yearly ``deaths`` and the ``population``, with ``completeness``, ``r`` and
        each group's ``age_at_death``. **The correction does not apply to children's deaths.**

    Notes
    -----
    The estimate is ``completeness = (d / r) (sum of share(a) exp(r a) - 1)``, where d is the
    registered death rate, and a is the age at death counted from `first_age`. The method assumes a
    stable, closed population. It is applied here as Médica (1979) applies it.

    References
    ----------
    Preston (1978).
    Médica (1979), Cuadro 4.

    Examples
    --------
    >>> deaths = dg.datasets.load("panama_1975_deaths")
    >>> deaths.demog.preston_completeness(r=0.03).loc[0, "completeness"].round(2).item()
    0.8
    """
    arguments: Arguments = {
        "sex": SexArgument(sex),
        "years": YearsArgument(years),
        "r": NumberArgument(r, GROWTH_RATE),
        "open_mean_age": OptionalNumber(open_mean_age, OLD_AGE),
    }
    data = read(
        frame, Mortality, "preston_completeness", by, errors, arguments, events="registered"
    )

    def estimate(block: Block) -> ResultRows:
        adults, rate = yearly(block).starting_at(first_age, groups=2), block["r"]
        age = ages_at_death(adults)
        lived = np.where(rate == 0, age - first_age, np.expm1(rate * (age - first_age)) / rate)
        completeness = total(adults["deaths"] * lived) / total(adults["population"])
        return corrected(
            block, completeness, 1 / completeness, {"r": rate}, adults.age, {"age_at_death": age}
        )

    return data.apply(estimate)
