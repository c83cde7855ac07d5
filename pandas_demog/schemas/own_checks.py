"""The fields and checks of a user's subclass, as faults beside ours."""

from collections.abc import Iterator
from copy import deepcopy
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pandera.pandas as pa

from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.columns import to_numbers
from pandas_demog.core.faults import Fault
from pandas_demog.core.report import Report
from pandas_demog.core.types import Ints
from pandas_demog.schemas.base import Tabulation, our_model
from pandas_demog.schemas.declared_keys import other_sets
from pandas_demog.schemas.pandera_adapter import fractions, without_our_checks
from pandas_demog.schemas.row_ages import row_ages

_CORRECT = "Correct the table, or change the schema."
_NUMBERS = ("int", "uint", "float")


class _Failure(NamedTuple):
    fault: Fault
    #: Positions in the frame, or None where no row is to blame.
    rows: Ints | None = None
    found: object = None
    #: Whether it would only repeat another error in the same cell.
    basic: bool = False


def add_own_faults(model: type[Tabulation], data: CheckedInput, report: Report) -> None:
    """Add what a subclass's own fields and checks find. A fault with no row is every population's."""
    if model is our_model(model):
        return
    schema = _own_schema(model)
    frame = data.frame
    failures = list(_failures(schema, frame))
    if schema.index is not None:
        failures += _failures(_index_schema(schema), _index_frame(schema, frame))
    if not failures:
        return
    population, age = data.runs.by_row(), row_ages(data)
    for fault, rows, found, basic in failures:
        if rows is None:
            report.add(fault, np.arange(data.keys.count), None, found)
            continue
        if basic:
            rows = rows[~_told(report, fault.column, population[rows], age[rows])]
        if fault.column in frame.columns:
            found = frame[[fault.column]].iloc[rows, 0].to_numpy(object)
        elif fault.column is not None and fault.column in frame.index.names:
            found = frame.index.get_level_values(fault.column)[rows].to_numpy(object)
        report.add(fault, population[rows], age[rows], found)


def _told(report: Report, column: str | None, population: Ints, age: Any) -> Any:
    """Whether the report has an error for each of these cells."""
    cells, told = pd.MultiIndex.from_arrays([population, age]), np.zeros(len(age), bool)
    for fault, places in report.places("error").items():
        if fault.column == column:
            told |= cells.isin(pd.MultiIndex.from_arrays([places.population, places.age]))
    return told


def _own_schema(model: type[Tabulation]) -> pa.DataFrameSchema:
    """A copy of the model's schema, less what our rules cover."""
    schema, ours = without_our_checks(model.to_schema()), our_model(model).to_schema().columns
    for name, column in list(schema.columns.items()):
        if name in ours and "limits" in (column.metadata or {}):
            limits = [check.error for check in ours[name].checks]
            column.checks = [check for check in column.checks if check.error not in limits]
    schema.unique = other_sets(schema.unique)
    return schema


def _levels(schema: pa.DataFrameSchema) -> list[Any]:
    return list(getattr(schema.index, "indexes", [schema.index]))


def _index_schema(schema: pa.DataFrameSchema) -> pa.DataFrameSchema:
    """The index's fields, as columns."""
    columns = {
        one.name or "index": pa.Column(
            one.dtype, one.checks, nullable=one.nullable, unique=one.unique
        )
        for one in _levels(schema)
    }
    return pa.DataFrameSchema(columns, coerce=schema.coerce)


def _index_frame(schema: pa.DataFrameSchema, frame: pd.DataFrame) -> pd.DataFrame:
    levels = frame.index.to_frame()
    if _levels(schema)[0].name is None:  # pandera does not look at a lone index's name
        return levels.iloc[:, :1].set_axis(["index"], axis=1)
    return levels


def _failures(schema: pa.DataFrameSchema, frame: pd.DataFrame) -> Iterator[_Failure]:
    """Pandera checks the columns on numbered rows, since it names rows by labels that may repeat."""
    bare, numbered = deepcopy(schema), frame.reset_index(drop=True)
    bare.checks, bare.index, bare.drop_invalid_rows = [], None, False
    for column in bare.columns.values():
        column.checks = []
    for parser in bare.parsers:  # first, as one may round the fractions
        numbered = parser(numbered.copy()).parser_output
    bare.parsers = []
    yield from _fractional(bare, numbered)
    try:
        typed = bare.validate(numbered, lazy=True)
    except pa.errors.SchemaErrors as caught:
        typed = pd.DataFrame(caught.data)
        yield from _of_columns(bare, caught.schema_errors, typed)
    rows = typed.index.to_numpy()
    typed = typed.set_axis(frame.index[rows])  # a check may look at the index
    for name, column in schema.columns.items():
        matched = typed.columns.astype(str).str.match(name) if column.regex else None
        for one in typed.columns[typed.columns == name if matched is None else matched]:
            for check in column.checks:
                yield from _of_check(check, typed, rows, one)
    for check in schema.checks:
        yield from _of_check(check, typed, rows, None)


def _fractional(schema: pa.DataFrameSchema, frame: pd.DataFrame) -> Iterator[_Failure]:
    """Fractions among whole numbers. Their columns become floats, or pandera would cut them off."""
    for name, flags in fractions(schema, frame).items():
        yield _wrong_type(name, schema.columns[name].dtype, frame.index[flags].to_numpy())
        schema.columns[name].dtype = float


def _wrong_type(name: str, dtype: object, rows: Ints | None) -> _Failure:
    fault = Fault("bad_value", f"{name!r} of the type {str(dtype)!r}", _CORRECT, name)
    return _Failure(fault, rows, basic=True)


def _of_columns(
    schema: pa.DataFrameSchema, errors: list[Any], typed: pd.DataFrame
) -> Iterator[_Failure]:
    """Pandera's errors. A column of numbers that holds text is left in `typed` as numbers."""
    mistyped = set()
    for error in errors:
        reason, name, cases = error.reason_code.name, error.schema.name, error.failure_cases
        placed = isinstance(cases, pd.DataFrame) and len(cases) and cases["index"].notna().all()
        rows = cases["index"].unique().astype(np.intp) if placed else None
        if reason == "COLUMN_NOT_IN_DATAFRAME":
            remedy = "Add it, or correct its name."
            yield _Failure(Fault("missing_column", f"the column {cases!r}", remedy, cases))
        elif reason == "COLUMN_NOT_IN_SCHEMA":
            remedy = "Remove it, or add it to the schema."
            yield _Failure(Fault("unclear_layout", f"no column {cases!r}", remedy, cases))
        elif reason in ("DATATYPE_COERCION", "WRONG_DATATYPE"):
            if name not in mistyped:
                yield _wrong_type(name, error.schema.dtype, rows)
            mistyped.add(name)
            if name in typed and str(error.schema.dtype).lower().startswith(_NUMBERS):
                typed[name] = to_numbers(typed[name])
        elif reason == "SERIES_CONTAINS_NULLS":
            fault = Fault("bad_value", f"a value in every row of {name!r}", _CORRECT, name)
            yield _Failure(fault, typed.index[typed[name].isna()].to_numpy(), basic=True)
        elif reason == "SERIES_CONTAINS_DUPLICATES":
            yield _Failure(_failed("unique", name), rows)
        else:
            yield _Failure(_failed(str(error.check), None), rows, None if placed else str(cases))


def _failed(check: str, column: str | None, warning: bool = False) -> Fault:
    subject = "the table" if column is None else repr(column)
    if warning:
        rule = f"{subject} fails the check {check!r}"
        return Fault("implausible_input", rule, "Check the source.", column)
    return Fault("bad_value", f"{subject} to pass the check {check!r}", _CORRECT, column)


def _of_check(
    check: pa.Check, frame: pd.DataFrame, rows: Ints, column: str | None
) -> Iterator[_Failure]:
    """Run one check. Its flags are matched with rows by position."""
    name = str(check.error or check.name)
    if column is not None and check.ignore_na:
        filled = frame[column].notna().to_numpy()
        frame, rows = frame[filled], rows[filled]
    try:
        result = check(frame, column)
    except Exception as error:  # the user's code, on a table that it did not expect
        yield _Failure(_failed(name, column, check.raise_warning), None, repr(error))
        return
    if result.check_passed:
        return
    fault, flags = _failed(name, column, check.raise_warning), result.check_output
    if not isinstance(flags, pd.Series | pd.DataFrame):
        yield _Failure(fault)
        return
    failing = ~pd.DataFrame(flags).astype("boolean").fillna(check.ignore_na).all(axis=1).to_numpy()
    if flags.index.equals(frame.index):
        yield _Failure(fault, rows[failing], basic=name == "greater_than_or_equal_to(0)")
    else:  # flags for groups, or for some rows
        yield _Failure(fault, None, str(flags.index[failing].tolist()))
