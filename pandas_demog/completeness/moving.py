"""The population at a date between two censuses."""

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import DateArgument
from pandas_demog.core.block import Block
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Date, Errors
from pandas_demog.life_tables.columns import MERGE_TOP
from pandas_demog.schemas import Censuses
from pandas_demog.schemas.base import read

_REACH = 2  # years beyond a census, within which a date is taken as near it


def population_at(
    frame: pd.DataFrame,
    date: Date,
    date_1: Date,
    date_2: Date,
    *,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate the population at a given date from two censuses, by exponential growth in each age group.

    It reads ``population_1`` and ``population_2``. Use it, for example, to get the population in
    the middle of a year of registered deaths.

    Parameters
    ----------
    date, date_1, date_2 : number, date, column name or Series
        The date wanted, and those of the two censuses.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        The frame, with ``population`` and each group's yearly ``growth_rate`` in place of the two
        counts. `life_table` uses that rate if its closure allows for growth. ``deaths`` are not
        changed, so they must be those of the years around `date`.

    Notes
    -----
    In each age group, ``P(t) = P1 (P2 / P1)^((t - t1) / (t2 - t1))``. The method follows age groups
    and not cohorts, and assumes that the censuses are equally complete.

    Examples
    --------
    >>> counts = pd.DataFrame({"age": [0, 60], "population_1": [400, 100], "population_2": [484, 144]})
    >>> counts.demog.population_at(2015, 2010, 2020)["population"].round().tolist()
    [440.0, 120.0]
    """
    dates = {"date": date, "date_1": date_1, "date_2": date_2}
    arguments = {name: DateArgument(value, required=True) for name, value in dates.items()}
    data = read(frame, Censuses, "population_at", by, errors, arguments)

    def move(block: Block) -> ResultRows:
        first, second = block["population_1"], block["population_2"]
        t, interval = block["date"] - block["date_1"], block["date_2"] - block["date_1"]
        block.refuse(
            interval <= 0,
            "date_2= after date_1=",
            "Are they swapped?",
            block["date_2"],
            np.nan,
            kind="bad_argument",
        )
        block.refuse(
            (first == 0) != (second == 0), "people at both censuses, or at neither", MERGE_TOP
        )
        concern = "date= lies well outside the censuses, so their growth was extrapolated"
        block.warn(
            (t < -_REACH) | (t > interval + _REACH),
            "extrapolation",
            concern,
            "Check the dates.",
            block["date"],
            np.nan,
        )
        r = np.log(second / first) / interval
        population = np.where(first > 0, first * np.exp(r * t), 0)
        columns = {"width": block.width, "population": population, "growth_rate": r}
        if "date" in frame.columns and "date" not in block.keys:
            columns["date"] = block["date"]
        return ResultRows(columns, block.age)

    return data.apply(move, keep=True).drop(columns=["population_1", "population_2"])
