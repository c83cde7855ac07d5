"""Giving pandera the checks that the methods run."""

from collections.abc import Iterable
from contextvars import ContextVar
from copy import copy, deepcopy
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import pandera.pandas as pa
from pandera.api.base.checks import CheckResult

from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.columns import to_numbers
from pandas_demog.core.errors import TabulationError
from pandas_demog.core.joining import Reader
from pandas_demog.core.messages import reasons
from pandas_demog.core.types import Bools
from pandas_demog.schemas.declared_keys import key_set, other_sets
from pandas_demog.schemas.lazy_failures import SOUND, each_once, label_of
from pandas_demog.schemas.row_ages import row_ages

_NAME = "the schema"
_COLUMNS = ["row", "column", "failure_case", "value", "problem_kind", "fault"]
_FRACTIONS = "no fraction is cut off"
#: The frame that is being validated. Under head=, tail= or sample=, only parsers see all of it.
_WHOLE: ContextVar[pd.DataFrame | None] = ContextVar("whole", default=None)
#: What our check last found, with the rows' positions, which pandera does not keep.
_CASES: ContextVar[pd.DataFrame | None] = ContextVar("cases", default=None)


def _without_by(kinds: Iterable[str]) -> str:
    """What to add to the advice on keys, which is written for the methods."""
    advice = " A schema takes no by=, and reads keys from the index: use .set_index([...])."
    advice += " Or list them with 'age' in a subclass's Config.unique."
    return advice if {"repeated_rows", "bad_keys"} & set(kinds) else ""


class _AllRules(pa.Check):
    """One check for all the rules. Each failure case is a row, with the rule that it breaks."""

    def __init__(self, reader: Reader, dropping: bool) -> None:
        super().__init__(bool, name="sound", error=SOUND, ignore_na=False)
        self.reader, self.dropping = reader, dropping

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _AllRules)  # the schemas' names and fields tell them apart

    def __hash__(self) -> int:
        return hash(SOUND)

    def __call__(self, check_obj: pd.DataFrame, column: str | None = None) -> CheckResult:
        whole = _WHOLE.get()
        _WHOLE.set(None)
        if whole is None or len(whole) <= len(check_obj):
            whole = check_obj
        try:
            cases = _failure_cases(self.reader(whole, _NAME, None, "coerce"), self.dropping)
            if whole is not check_obj:  # some rows were asked for, and are judged in their table
                cases["row"] = check_obj.index.get_indexer(whole.index[cases["row"].to_numpy(int)])
                cases = cases[cases["row"] >= 0].copy()
        except TabulationError as error:  # a fault of the whole frame, such as a missing column
            reason = "\n".join(reasons(error)) + _without_by(error.problems["problem_kind"])
            cases = pd.DataFrame([{"row": -1, "column": None, "failure_case": reason}])
            cases = cases.reindex(columns=_COLUMNS)
            cases["problem_kind"] = error.problems["problem_kind"].iloc[0]
        rows = cases["row"].to_numpy(int)
        passing = pd.Series(
            ~np.isin(np.arange(len(check_obj)), rows) & (rows >= 0).all(), check_obj.index
        )
        if not self.dropping:  # a population's fault is told at its first row
            cases = cases[cases["fault"].isna() | ~cases.duplicated("fault")]
            rows = cases["row"].to_numpy(int)
        labels = [None] if (rows < 0).any() else check_obj.index[rows].tolist()
        cases = cases.assign(index=[label_of(one) for one in labels]).reset_index(drop=True)
        _CASES.set(cases)
        shown = cases[["column", "failure_case", "index"]]
        return CheckResult(passing, cases.empty, check_obj, shown)


def _failure_cases(data: CheckedInput, dropping: bool) -> pd.DataFrame:
    """The row of each error; all of a population's, under one ``fault``, if it names no row.

    A population is dropped whole, since its other rows could pass for different age groups.
    """
    report = data.check()
    if not report.failed.any():
        return pd.DataFrame(columns=_COLUMNS)
    rows = pd.DataFrame({"population": data.runs.by_row(), "age": row_ages(data)})
    rows = rows.reset_index(names="row")
    errors = pd.concat(
        pd.DataFrame(places._asdict()).assign(
            value=to_numbers(pd.Series(places.value)),
            column=fault.column,
            failure_case=f"needs {fault.rule}. {fault.remedy}{_without_by([fault.kind])}",
            problem_kind=fault.kind,
        )
        for fault, places in report.places("error").items()
    ).astype({"column": object})
    errors["error"] = np.arange(len(errors))
    placed = errors.merge(rows.dropna().head(0) if dropping else rows.dropna(), how="left")
    unplaced = placed[placed["row"].isna()].drop(columns=["row", "age"])
    unplaced = unplaced.drop_duplicates(["population", "column", "failure_case"])
    unplaced = unplaced.rename(columns={"error": "fault"}).merge(rows)
    cases = pd.concat([_holding(placed.dropna(subset="row"), data.frame), unplaced])
    return cases[_COLUMNS].drop_duplicates(_COLUMNS[:3]).reset_index(drop=True)


def _holding(cases: pd.DataFrame, frame: pd.DataFrame) -> pd.DataFrame:
    """Of the rows that share an age, as causes do, those that hold the value at fault."""
    rows, values = cases["row"].to_numpy(int), cases["value"].to_numpy()
    holds = np.zeros(len(cases), bool)
    for name in frame.columns.intersection(cases["column"].dropna().unique()):
        cells = to_numbers(frame[name])[rows]
        same = (cells == values) | np.isnan(cells) & np.isnan(values)
        holds |= same & (cases["column"] == name).to_numpy()
    return cases[holds | ~cases["error"].isin(cases["error"][holds])]


def _settled(reader: Reader, dropping: bool, frame: pd.DataFrame) -> pd.DataFrame:
    """A sound frame with numbers for its text, since a row that is set aside may hold any."""
    try:
        data = reader(frame, _NAME, None, "coerce")
    except TabulationError:
        if dropping:  # no row is to blame, and an empty frame would hide the fault
            raise
        return frame
    text = [name for name in data.spec.columns if frame[name].dtype.kind not in "fiub"]
    if text and not data.check().failed.any():
        return frame.assign(**{name: to_numbers(frame[name]) for name in text})
    return frame


def _remembered(frame: pd.DataFrame) -> pd.DataFrame:
    _WHOLE.set(frame)
    return frame


def fractions(schema: pa.DataFrameSchema, frame: pd.DataFrame) -> dict[str, Bools]:
    """The rows with fractions, for each column of whole numbers that has any."""
    with np.errstate(invalid="ignore"):
        flags = {
            name: to_numbers(frame[name]) % 1 > 0
            for name, column in schema.columns.items()
            if name in frame.columns and str(column.dtype).lower().startswith(("int", "uint"))
        }
    return {name: rows for name, rows in flags.items() if rows.any()}


class _Fractions(pa.errors.SchemaError):
    """Its failure cases are the names of the columns."""


def _keep_fractions(schema: pa.DataFrameSchema, frame: pd.DataFrame) -> pd.DataFrame:
    """Pandera would cut fractions off, where a subclass narrows a count to whole numbers."""
    if names := list(fractions(schema, frame)):
        message = f"The schema needs whole numbers in {names[0]!r}."
        raise _Fractions(schema, frame, message, names)  # type: ignore[no-untyped-call]
    return frame


def _is_whole(values: "pd.Series[Any]") -> "pd.Series[bool]":
    return ~(pd.Series(to_numbers(values), values.index) % 1 > 0)


class _Step(pa.Parser):
    """One of our parsers. Pandera compares parsers by their code, which a partial lacks."""

    @classmethod
    def get_backend(cls, check_obj: Any) -> Any:
        return pa.Parser.get_backend(check_obj)  # registered by exact class

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Step) and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)


def _misjudges_repeats(schema: pa.DataFrameSchema, frame: Any) -> bool:
    """Pandera's ``unique`` overlooks index levels, and fails on index labels that repeat."""
    names = set(key_set(schema.unique))
    if not (names and isinstance(frame, pd.DataFrame)):
        return False
    return bool(names.intersection(frame.index.names)) or not frame.index.is_unique


class DataFrameSchema(pa.DataFrameSchema):
    """A schema that tells each fault once. It keeps pandera's name, which failure cases show."""

    @classmethod
    def get_backend(cls, *args: Any, **options: Any) -> Any:
        return pa.DataFrameSchema.get_backend(*args, **options)  # registered by exact class

    def validate(self, check_obj: Any, *args: Any, **options: Any) -> Any:
        """As pandera's."""
        _CASES.set(None)
        schema = self
        if _misjudges_repeats(self, check_obj):  # they are left to our check
            schema = copy(self)
            schema.unique = other_sets(self.unique)
        try:
            return pa.DataFrameSchema.validate(schema, check_obj, *args, **options)
        except _Fractions as error:
            if self.drop_invalid_rows:  # dropping the row would leave a gap in its population
                raise
            fractional = error
        except pa.errors.SchemaErrors as caught:
            errors = each_once(caught.schema_errors, _CASES.get(), caught.data)
            raise pa.errors.SchemaErrors(self, errors, caught.data) from None
        finally:
            _WHOLE.set(None)
        # A parser's error ends the validation and names no row, so a check takes its place.
        relaxed = deepcopy(self)
        for name in fractional.failure_cases:
            column = relaxed.columns[name]
            whole = pa.Check(_is_whole, name=f"whole numbers in {name!r}")
            column.dtype, column.checks = float, [whole, *column.checks]
        relaxed.parsers = [one for one in relaxed.parsers if one.name != _FRACTIONS]
        relaxed.validate(check_obj, *args, **options)
        raise fractional  # in a row that head= or the like left unchecked


def with_our_checks(
    plain: pa.DataFrameSchema, reader: Reader, labels: list[str], needed: Iterable[str]
) -> pa.DataFrameSchema:
    """A copy of the schema with our check. A strict one also learns the columns that label rows."""
    schema = deepcopy(plain)
    schema.__class__ = DataFrameSchema
    if schema.strict:
        for name in (*labels, "duration", "width", "sex", "cause", "code", "order", "estimator"):
            schema.columns.setdefault(name, pa.Column(name=name, required=False, nullable=True))
    for name in schema.columns.keys() & set(needed):
        schema.columns[name].required = True
    schema.checks = [_AllRules(reader, schema.drop_invalid_rows), *schema.checks]
    schema.parsers = [
        *schema.parsers,
        _Step(partial(_keep_fractions, plain), name=_FRACTIONS),
        _Step(partial(_settled, reader, schema.drop_invalid_rows), name=_NAME),
        _Step(_remembered),
    ]
    return schema


def without_our_checks(schema: pa.DataFrameSchema) -> pa.DataFrameSchema:
    """A copy that pandera alone validates."""
    plain = deepcopy(schema)
    plain.__class__ = pa.DataFrameSchema
    plain.checks = [check for check in plain.checks if not isinstance(check, _AllRules)]
    plain.parsers = [parser for parser in plain.parsers if not isinstance(parser, _Step)]
    return plain
