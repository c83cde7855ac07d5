"""Checking a frame without computing anything from it."""

import pandas as pd

from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.errors import TabulationError
from pandas_demog.core.types import By, Errors, Parameter
from pandas_demog.quality.heaping import warn_if_heaped
from pandas_demog.schemas.base import read_whole
from pandas_demog.schemas.kinds import KINDS, Kind, kind_of


def _read(
    frame: pd.DataFrame,
    kind: str | None,
    method: str,
    by: By,
    errors: Errors,
    years: "Parameter | None",
) -> CheckedInput:
    return read_whole(KINDS[kind_of(frame, kind, method)], frame, method, by, errors, years)


def validate(
    frame: pd.DataFrame,
    kind: Kind | None = None,
    *,
    years: "Parameter | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Return the frame if it meets the schema of its kind; raise `TabulationError` if not.

    Parameters
    ----------
    kind : str, optional
        A schema's name in snake case, such as "mortality", "children" or "life_table".
        By default it is told from the columns.
    years : float, str or Series, optional
        The years that the deaths or births cover, such as 0.25 for a quarter. By default, one.
    by, errors
        As in every method: see ``help(pandas_demog)``. With "coerce", the figures of a bad
        population come back missing.

    Returns
    -------
    pandas.DataFrame
        A copy of the frame. Whatever is only unlikely gives one `DemographyWarning`.

    Examples
    --------
    >>> dg.datasets.load("paraguay_1972_children").demog.validate("children").shape
    (3, 4)
    """
    data = _read(frame, kind, "validate", by, errors, years)
    report = data.check(warn_if_heaped)
    report.finish()
    result = frame.copy()
    if report.failed.any():
        bad = report.failed[data.runs.by_row()]
        for name in data.values.keys() - {"trusted"}:
            result[name] = pd.Series(data.values[name][: len(frame)], index=frame.index).mask(bad)
    return result


def problems(
    frame: pd.DataFrame,
    kind: Kind | None = None,
    *,
    years: "Parameter | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """List everything that is wrong or unlikely in a frame, without raising.

    Parameters
    ----------
    kind : str, optional
        As for `validate`.
    years : float, str or Series, optional
        The years that the deaths or births cover, such as 0.25 for a quarter. By default, one.
    by, errors
        As in every method: see ``help(pandas_demog)``. The list is the same for either `errors`.

    Returns
    -------
    pandas.DataFrame
        One row for each place: the keys, ``age``, ``value``, ``column``, ``severity`` ("error"
        or "warning"), ``rule`` and ``remedy``. Empty for a sound table. The warnings include rates
        per 1,000, percentages, swapped columns, falling parities, heavy heaping, and death rates
        that no population has had.

    Examples
    --------
    >>> df = pd.DataFrame({"age": ["0", "1+"], "deaths": [-4, 90], "population": [200, 6000]})
    >>> df.demog.problems()[["age", "value", "rule"]]
       age  value                   rule
    0  0.0   -4.0  'deaths' of 0 or more
    """
    try:
        return _read(frame, kind, "problems", by, errors, years).check(warn_if_heaped).problems()
    except TabulationError as error:  # a fault of the whole frame, such as a missing column
        return error.problems
