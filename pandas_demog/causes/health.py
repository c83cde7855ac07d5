"""Life expectancy free of a condition."""

import pandas as pd

from pandas_demog.core.block import Block
from pandas_demog.core.columns import PROPORTION
from pandas_demog.core.joining import ByAgeArgument
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, ByAge, Errors
from pandas_demog.life_tables.columns import need_survivors, read_life_table
from pandas_demog.numerics.arrays import above


def health_expectancy(
    frame: pd.DataFrame, prevalence: ByAge, *, by: By = None, errors: Errors = "raise"
) -> pd.DataFrame:
    """Estimate the life expectancy free of a health condition, by D. F. Sullivan's method.

    Parameters
    ----------
    prevalence : number, sequence, column name or Series
        The proportion of each age group with the condition. A Series may have wider groups. If
        it starts at an adult age, select the life table's rows from that age first.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        The life table, plus ``healthy_ex``.

    Notes
    -----
    The result is the sum of ``(1 - prevalence) Lx`` from age x upward, divided by lx. Prevalence
    reflects past rates of onset and recovery, so the result lags behind when either changes fast.

    References
    ----------
    Sullivan (1971).

    Examples
    --------
    >>> table = pd.DataFrame({"age": ["70-79", "80+"], "lx": [100, 80], "Lx": [900, 400]})
    >>> table.demog.health_expectancy([0.1, 0.5])["healthy_ex"].tolist()
    [10.1, 2.5]
    """
    arguments = {"prevalence": ByAgeArgument(prevalence, PROPORTION)}
    data = read_life_table(frame, "health_expectancy", by, errors, arguments)

    def expect(block: Block) -> ResultRows:
        need_survivors(block)
        healthy_ex = above((1 - block.by_age["prevalence"]) * block["Lx"]) / block["lx"]
        return ResultRows({"width": block.width, "healthy_ex": healthy_ex}, block.age)

    return data.apply(expect, keep=True)
