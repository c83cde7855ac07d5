"""Checking a frame without computing anything from it."""

from contextlib import suppress
from functools import partial
from numbers import Real
from typing import TypeAlias

import numpy as np
import pandas as pd

from pandas_demog.causes.code_checks import tell_of_codes
from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.errors import TabulationError
from pandas_demog.core.headings import Language
from pandas_demog.core.keys import has
from pandas_demog.core.options import choose, refuse_unused
from pandas_demog.core.report import Report
from pandas_demog.core.types import By, Errors, Parameter
from pandas_demog.deliveries.advice import for_sender
from pandas_demog.deliveries.basic_methods import refusals
from pandas_demog.deliveries.hidden_faults import check_each_row, repeats
from pandas_demog.deliveries.previous import compare, is_time_key
from pandas_demog.deliveries.sexes import check_both_sexes
from pandas_demog.quality.heaping import warn_if_heaped
from pandas_demog.schemas.base import Tabulation, column_sets_of, find_columns, read_whole
from pandas_demog.schemas.kinds import Kind, model_of
from pandas_demog.schemas.own_checks import add_own_faults

KindOrSchema: TypeAlias = Kind | type[Tabulation]
TOLERANCE = 0.1


def validate(
    frame: pd.DataFrame,
    kind: KindOrSchema | None = None,
    *,
    years: "Parameter | None" = None,
    previous: pd.DataFrame | None = None,
    previous_years: "Parameter | None" = None,
    tolerance: float = TOLERANCE,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Check a frame against the schema of its kind, and raise `TabulationError` if it fails.

    Parameters
    ----------
    kind, years, previous, previous_years, tolerance
        As for `problems`.
    by, errors
        As in every method: see ``help(pandas_demog)``. With "coerce", the figures of a bad
        population come back missing.

    Returns
    -------
    pandas.DataFrame
        A copy of the frame. Values that are only unlikely, or that differ from `previous`, give one
        `DemographyWarning`. A valid table may still be unsuitable for a method. For example, a
        table of adults cannot give a life table from birth. `problems` lists such cases too.

    Examples
    --------
    >>> dg.datasets.load("paraguay_1972_children").demog.validate("children").shape
    (3, 4)
    """
    _check_options(previous, previous_years, tolerance)
    model = _model(frame, kind, previous, "validate")
    data = read_whole(model, frame, "validate", by, errors, years)
    report = data.check(partial(_judge, data))
    add_own_faults(model, data, report)
    check_both_sexes(data, report)
    if previous is not None:
        before = _read_previous(model, previous, previous_years, data, "validate")
        report = compare(data, report, before, tolerance)
    report.finish()
    result = frame.copy()
    if report.failed.any():
        bad = report.failed[data.runs.by_row()[: len(frame)]]
        for name in data.values.keys() & set(frame.columns) - {"trusted"}:
            result[name] = pd.Series(data.values[name][: len(frame)], index=frame.index).mask(bad)
    return result


def problems(
    frame: pd.DataFrame,
    kind: KindOrSchema | None = None,
    *,
    years: "Parameter | None" = None,
    previous: pd.DataFrame | None = None,
    previous_years: "Parameter | None" = None,
    tolerance: float = TOLERANCE,
    language: Language = "en",
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """List all the errors and unlikely values in a frame, without raising an exception.

    Parameters
    ----------
    kind : str or schema, optional
        A schema's name in snake case, such as "mortality", "children" or "life_table"; or your own
        subclass of a schema, whose checks join the list. By default it is inferred from the
        columns.
    years : float, str or Series, optional
        The years that the deaths or births cover, such as 0.25 for a quarter. By default, one.
    previous : pandas.DataFrame, optional
        An earlier delivery of the same kind, with the same keys. Its age groups may differ.
    previous_years : float, str or Series, optional
        As `years`, for `previous`.
    tolerance : float, default 0.1
        The share by which a rate may truly have changed without a warning.
    language : {"en", "es"}, default "en"
        With "es", ``rule`` and ``remedy`` are in Spanish, and are written for the person who made
        the table.
    by, errors
        As in every method: see ``help(pandas_demog)``. The list is the same for either `errors`.

    Returns
    -------
    pandas.DataFrame
        One row for each place: the keys, ``age``, ``value``, ``column``, ``severity`` ("error" or
        "warning"), ``rule``, ``remedy`` and ``problem_kind``. The list is empty if no problem is
        found. The errors include what the kind's basic method, such as `life_table`, would refuse.
        The warnings include rates per 1,000, swapped columns, heavy heaping, and both sexes that
        are not the sum of the two. Those about `previous` are of the kinds "changed" (``value`` is
        the ratio of now to before), "missing_population", "new_population" and "identical".

    Notes
    -----
    The present events are treated as a binomial share of the events of both deliveries. This gives
    an exact (Clopper-Pearson) confidence interval for the ratio of the two rates. A rate is
    reported as changed if the whole interval is above ``1 + tolerance``, or below its inverse. For
    all ages together, the confidence level is 0.99, and the events are compared with those expected
    at the previous rates. For one age group, the level is ``1 - 0.01 / groups``.

    A count of people is reported as changed if it moved by more than half, and also by more than
    four times the square root of the sum of the two counts. These limits are the library's own.

    Examples
    --------
    >>> df = pd.DataFrame({"age": ["0", "1+"], "deaths": [-4, 90], "population": [200, 6000]})
    >>> df.demog.problems()[["age", "value", "rule"]]
       age  value                   rule
    0  0.0   -4.0  'deaths' of 0 or more
    """
    _check_options(previous, previous_years, tolerance)
    choose("language", language, ("en", "es"))
    try:
        model = _model(frame, kind, previous, "problems")
        data = read_whole(model, frame, "problems", by, errors, years)
    except TabulationError as error:  # a fault of the whole frame, such as a missing column
        found = error.problems
    else:
        data, report = _every_fault(model, data, years)
        more = _not_yet_told(refusals(model, data, years), report)
        if previous is not None:
            try:
                before = _read_previous(model, previous, previous_years, data, "problems")
                report = compare(data, report, before, tolerance)
            except TabulationError as error:
                more.append(error.problems.assign(rule=error.problems["rule"] + " (in previous=)"))
        found = _listed(report.problems(), more)
    return found if language == "en" else for_sender(found, language)


def _check_options(previous: object, previous_years: object, tolerance: object) -> None:
    if (
        isinstance(tolerance, bool)
        or not isinstance(tolerance, Real)
        or not 0 <= float(tolerance) <= 1
    ):
        raise ValueError(f"tolerance= takes a share between 0 and 1, like 0.1, not {tolerance!r}.")
    if previous is None:
        changed = None if tolerance == TOLERANCE else tolerance
        refuse_unused("without previous=", previous_years=previous_years, tolerance=changed)
    elif not isinstance(previous, pd.DataFrame):
        raise TypeError(f"previous= takes a DataFrame, not {type(previous).__name__}.")


def _model(
    frame: pd.DataFrame, kind: KindOrSchema | None, previous: pd.DataFrame | None, method: str
) -> type[Tabulation]:
    """A frame that has lost a column may pass for another kind, but not beside the previous one."""
    model = model_of(frame, kind, method)
    if kind is None and previous is not None:
        with suppress(TabulationError):
            earlier = model_of(previous, None, method)
            own, theirs = (
                set(find_columns(one, column_sets_of(schema)) or ())
                for one, schema in ((frame, model), (previous, earlier))
            )
            return earlier if own < theirs else model
    return model


def _read_previous(
    model: type[Tabulation],
    previous: pd.DataFrame,
    years: "Parameter | None",
    data: CheckedInput,
    method: str,
) -> CheckedInput:
    keys = [name for name in data.keys.names if not is_time_key(name) or has(previous, name)]
    return read_whole(model, previous, method, keys, "coerce", years)


def _judge(data: CheckedInput, block: Block) -> None:
    """What an office wants to know, although no method is misled by it."""
    warn_if_heaped(block)
    if data.across.name == "code":
        tell_of_codes(block, data.across)


def _every_fault(
    model: type[Tabulation], data: CheckedInput, years: "Parameter | None"
) -> tuple[CheckedInput, Report]:
    """The frame without the rows that it repeats by mistake; and the faults of all its rows."""
    report = data.check(partial(_judge, data))
    check_each_row(data, report)
    if (again := repeats(data, report)).any():
        on_rows = isinstance(years, pd.Series) and years.index.equals(data.frame.index)
        years = years[~again] if on_rows else years  # type: ignore[index]
        whole = data
        data = read_whole(model, data.frame[~again], "problems", data.keys.names, "coerce", years)
        report.absorb(data.check(partial(_judge, data)), np.arange(data.keys.count))
    else:
        whole = data
    data.judge_failed(report, partial(_judge, data))
    check_both_sexes(data, report)
    add_own_faults(model, whole, report)
    return data, report


def _not_yet_told(frames: list[pd.DataFrame], report: Report) -> list[pd.DataFrame]:
    """A method repeats the schema's errors in its own words, which are left out."""
    told = {fault.rule for fault in report.places("error")}
    return [one[~one["rule"].isin(told)] for one in frames]


def _listed(found: pd.DataFrame, more: list[pd.DataFrame]) -> pd.DataFrame:
    """One list, with errors first and no place twice."""
    parts = [one for one in (found, *more) if len(one)]
    if len(parts) > 1 or (parts and found.empty):
        joined = pd.concat([one.astype({"value": object}) for one in parts], ignore_index=True)
        found = joined.reindex(columns=found.columns).sort_values("severity", kind="stable")
    return found[~found.astype({"value": str}).duplicated()].reset_index(drop=True)
