"""Fertility rates from births and women."""

import numpy as np
import pandas as pd

from pandas_demog.core.block import Block
from pandas_demog.core.keys import has
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, ByAge, Date, Errors, Parameter
from pandas_demog.fertility.dating import apply_dated
from pandas_demog.fertility.schedule import (
    Unshift,
    choose_unshift,
    read_fertility,
    reported_rates,
    schedule,
    seven_groups,
    unshifted,
)
from pandas_demog.numerics.arrays import total
from pandas_demog.schemas import Fertility
from pandas_demog.schemas.base import column_sets_of
from pandas_demog.schemas.fertility import childbearing_ages


def fertility_rates(
    frame: pd.DataFrame,
    *,
    shift: float = 0,
    unshift: Unshift | None = None,
    completeness: "ByAge | None" = None,
    years: "Parameter | None" = None,
    date: "Date | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Compute age-specific fertility rates and total fertility from counts of births and women.

    It reads ``births`` with ``women`` or ``person_years``. If ``women_reporting_births`` is
    present, it is the denominator. The method also accepts ``asfr`` alone.

    Parameters
    ----------
    shift : {0, 0.5}, default 0
        0 takes the ages as they are. 0.5 is for last year's births by age at the census, and
        moves the rates of the five-year groups 15-49 back to age at the birth.
    unshift : {"manual_x", "medica", "tenth"}, default "manual_x"
        The rule that moves the rates. "manual_x" uses the weights of Manual X (table 8; **one
        source**). "medica" moves a twentieth of two adjoining rates, and "tenth" moves a tenth of
        the later rate. The last two are inferred from Médica (1979). All three keep total fertility
        unchanged.
    completeness : number, sequence, column name or Series, optional
        The share of births that were registered, by age if it varies.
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
        ``asfr`` per woman and year, ``tfr``, and the ``mean_age`` of the schedule.

    Notes
    -----
    ``tfr`` is the sum of each group's width times its rate. ``mean_age`` is the mean of the groups'
    midpoints, weighted by the same products. Mothers "under 20" are taken to be aged 15-19. If they
    are not, label the group with its ages.

    References
    ----------
    United Nations (1983), table 8.
    Médica (1979).

    Examples
    --------
    >>> dg.datasets.load("panama_1975_births").demog.fertility_rates().iloc[2:4, :4].round(3)
         width   asfr    tfr  mean_age
    age
    20     5.0  0.209  3.764    28.056
    25     5.0  0.190  3.764    28.056
    """
    rule = choose_unshift(shift, unshift)

    def rates(block: Block) -> ResultRows:
        block = (
            seven_groups(block)
            if rule
            else childbearing_ages(block, "births" if "births" in block else "asfr")
        )
        f = reported_rates(block)
        mean_age = (
            total(f * block.width * (block.age + block.width / 2)) / total(f * block.width) - shift
        )
        columns = schedule(block, unshifted(block, f, rule)) | {"mean_age": mean_age}
        if shift or "person_years" in frame.columns:
            columns["ages_at_birth"] = np.array(True)
        return ResultRows(columns, block.age)

    forms = column_sets_of(Fertility)
    data = read_fertility(
        frame, "fertility_rates", forms, years, shift, by, errors, completeness, date=date
    )
    return apply_dated(data, rates, _source_type(frame, shift), shift)


def _source_type(frame: pd.DataFrame, shift: float) -> str | None:
    if has(frame, "source_type"):
        return None
    asked = shift or "women_reporting_births" in frame.columns
    usual = "recent_births" if asked else "register" if "births" in frame.columns else "other"
    return str(frame.attrs.get("source_type", usual))
