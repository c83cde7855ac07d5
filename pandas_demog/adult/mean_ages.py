"""The mean ages that the adult methods ask for."""

import numpy as np
import pandas as pd

from pandas_demog.core.block import Block
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Errors
from pandas_demog.numerics.arrays import mean, total
from pandas_demog.schemas import Fertility, Marriage
from pandas_demog.schemas.base import read
from pandas_demog.schemas.fertility import SHIFTS, Shift, childbearing_ages


def smam(frame: pd.DataFrame, *, by: By = None, errors: Errors = "raise") -> pd.DataFrame:
    """Compute Hajnal's singulate mean age at marriage from the proportions never married.

    Parameters
    ----------
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        One row per population: ``smam``.

    Notes
    -----
    The method reads ``population`` and ``never_married``. The result is ``(A - 50 B) / (1 - B)``,
    where A is the years lived single before age 50, and B is the proportion single at 50. B is the
    mean of the groups 45-49 and 50-54, or that of 45-49 alone. The five-year groups 15-49 are
    required, and the group 10-14 is used if it is given. The method assumes that the pattern of
    marriage has not been changing.

    References
    ----------
    Hajnal (1953).

    Examples
    --------
    >>> single = [80, 40, 20, 10, 10, 10, 10]
    >>> women = pd.DataFrame({"age": range(15, 50, 5), "population": 100, "never_married": single})
    >>> women.demog.smam().round(2)
        smam
    0  21.11
    """

    def figure(block: Block) -> ResultRows:
        teens = block.select(block.age < 15).select(block.age[block.age < 15] >= 10)
        block = block.select(block.age >= 15).five_year_groups(
            15, 50, needs=tuple(range(15, 50, 5))
        )
        block.refuse(
            block["population"] == 0,
            "people in every age group",
            "Pool populations.",
            column="population",
            kind="too_little_data",
        )
        single = block["never_married"] / block["population"]
        years, never = (
            15
            - total(teens.width * (1 - teens["never_married"] / teens["population"]))
            + 5 * total(single[:, block.age < 50]),
            mean(single, block.age >= 45),
        )
        block.refuse(
            never == 1, "some who marry", "Check 'never_married'.", age=45, kind="too_little_data"
        )
        age = (years - 50 * never) / (1 - never)
        return ResultRows({"smam": age}, None)

    return read(frame, Marriage, "smam", by, errors).apply(figure)


def mean_age_of_mothers(
    frame: pd.DataFrame, *, shift: float = 0.5, by: By = None, errors: Errors = "raise"
) -> pd.DataFrame:
    """Compute the mean age of mothers at the birth of their children, from births by age.

    Parameters
    ----------
    shift : {0.5, 0}, default 0.5
        Use 0.5 for last year's births by the mother's age at the census. Use 0 for births by her
        age at the birth.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        One row per population: ``mean_age``.

    Notes
    -----
    The result is the mean of the groups' midpoints, weighted by ``births``, minus `shift`. Because
    the weights are births and not rates, it is lower than the ``mean_age`` of `fertility_rates` in
    a young population.

    References
    ----------
    Soto Amarilla (1976).

    Examples
    --------
    >>> dg.datasets.load("panama_1975_deaths").demog.mean_age_of_mothers(shift=0).round(2)
       mean_age
    0     26.56
    """
    choose("shift", shift, SHIFTS)

    def figure(block: Block) -> ResultRows:
        block = childbearing_ages(block, "births")
        births = total(block["births"])
        block.refuse(
            births == 0,
            "some births",
            "Pool this population with another.",
            age=np.nan,
            kind="too_little_data",
        )
        return ResultRows(
            {"mean_age": total(block["births"] * (block.age + block.width / 2)) / births - shift},
            None,
        )

    return read(
        frame,
        Fertility,
        "mean_age_of_mothers",
        by,
        errors,
        {"shift": Shift(shift)},
        column_sets=[["births"]],
    ).apply(figure)
