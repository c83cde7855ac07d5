"""Giving pandera the checks that the methods run."""

from collections.abc import Iterable
from contextvars import ContextVar
from functools import partial

import numpy as np
import pandas as pd
import pandera.pandas as pa
from pandera.api.base.checks import CheckResult

from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.columns import to_numbers
from pandas_demog.core.errors import TabulationError
from pandas_demog.core.joining import Reader
from pandas_demog.core.messages import reasons
from pandas_demog.core.types import Floats

_NAME = "the schema"
#: The frame that is being validated. Under head=, tail= or sample=, only parsers see all of it.
_WHOLE: ContextVar[pd.DataFrame | None] = ContextVar("whole", default=None)


def _without_by(kinds: Iterable[str]) -> str:
    """What to add to the advice on keys, which is written for the methods."""
    advice = " A schema takes no by=, and reads keys from the index: use .set_index([...])."
    return advice if {"repeated_rows", "bad_keys"} & set(kinds) else ""


class _AllRules(pa.Check):
    """One check for all the rules. Each failure case is a row, with the rule that it breaks."""

    def __init__(self, reader: Reader, dropping: bool) -> None:
        super().__init__(bool, name="sound", error="a sound table", ignore_na=False)
        self.reader, self.dropping = reader, dropping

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
        rows = cases.pop("row").to_numpy(int)
        passing = pd.Series(
            ~np.isin(np.arange(len(check_obj)), rows) & (rows >= 0).all(), check_obj.index
        )
        labels = [None] if (rows < 0).any() else check_obj.index[rows].tolist()
        # pandera writes the label of a MultiIndex as text.
        cases["index"] = [str(one) if isinstance(one, tuple) else one for one in labels]
        return CheckResult(passing, cases.empty, check_obj, cases)


def _failure_cases(data: CheckedInput, dropping: bool) -> pd.DataFrame:
    """The row of each error; all of a population's where it names no age that they have.

    A population is dropped whole, since its other rows could pass for different age groups.
    """
    report = data.check()
    if not report.failed.any():
        return pd.DataFrame(columns=["row", "column", "failure_case"])
    rows = pd.DataFrame({"population": data.runs.by_row(), "age": _ages(data)}).reset_index(
        names="row"
    )
    errors = pd.concat(
        pd.DataFrame(
            {"population": places.population, "age": places.age, "column": fault.column}
        ).assign(failure_case=f"needs {fault.rule}. {fault.remedy}{_without_by([fault.kind])}")
        for fault, places in report.places("error").items()
    )
    placed = errors.merge(rows.dropna().head(0) if dropping else rows.dropna(), how="left")
    unplaced = placed[placed["row"].isna()].drop(columns=["row", "age"]).drop_duplicates()
    cases = pd.concat([placed.dropna(subset="row"), unplaced.merge(rows)], ignore_index=True)
    return cases[["row", "column", "failure_case"]].drop_duplicates()


def _ages(data: CheckedInput) -> Floats:
    """The lower bound of each row that is an age group."""
    ages = np.full(len(data.frame) + 1, np.nan)  # the last is for rows that are absent
    for position, grid in enumerate(data.rows.grids):
        if not grid.faults:
            rows = data.rows.row_numbers(np.flatnonzero(data.rows.layout.column_of == position))
            ages[rows.swapaxes(1, -1)] = grid.age
    return ages[:-1]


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


def _keep_fractions(schema: pa.DataFrameSchema, frame: pd.DataFrame) -> pd.DataFrame:
    """Pandera would cut fractions off, where a subclass narrows a count to whole numbers."""
    for name, column in schema.columns.items():
        if (
            name in frame.columns
            and "int" in str(column.dtype).lower()
            and (to_numbers(frame[name]) % 1 > 0).any()
        ):
            raise pa.errors.SchemaError(
                schema, frame, f"The schema needs whole numbers in {name!r}."
            )  # type: ignore[no-untyped-call]
    return frame


def with_our_checks(
    schema: pa.DataFrameSchema, reader: Reader, labels: list[str]
) -> pa.DataFrameSchema:
    """The schema, given the check once. A strict one also learns the columns that label rows."""
    if schema.strict:
        for name in (*labels, "duration", "width", "sex", "cause", "code", "order", "estimator"):
            schema.columns.setdefault(name, pa.Column(name=name, required=False, nullable=True))
    if not any(isinstance(check, _AllRules) for check in schema.checks):
        schema.checks = [_AllRules(reader, schema.drop_invalid_rows), *schema.checks]
        schema.parsers = [
            *schema.parsers,
            pa.Parser(partial(_keep_fractions, schema)),
            pa.Parser(partial(_settled, reader, schema.drop_invalid_rows)),
            pa.Parser(_remembered),
        ]
    return schema
