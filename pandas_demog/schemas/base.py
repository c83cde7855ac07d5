"""How a pandera model states a kind of frame, and how methods read a frame through it."""

import difflib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NoReturn, cast

import numpy as np
import pandas as pd
import pandera.pandas as pa

from pandas_demog.core.block import Block
from pandas_demog.core.errors import TabulationError
from pandas_demog.core.keys import axis_of
from pandas_demog.core.source import Column, Spec
from pandas_demog.core.table import Table
from pandas_demog.core.types import By, Errors

Rule = Callable[[Block], None]


def count(description: str, low: float | None = 0) -> Any:
    """A field of people or events. Adjusted and weighted counts may be fractional."""
    return pa.Field(ge=low, description=description, metadata={"count": True})


def proportion(description: str, **metadata: Any) -> Any:
    """A field between 0 and 1."""
    metadata["remedy"] = "If these are per 100 or per 1,000, divide them."
    nullable = metadata.get("nullable_last", False)
    return pa.Field(ge=0, le=1, nullable=nullable, description=description, metadata=metadata)


def amount(description: str, **metadata: Any) -> Any:
    """A field that is not negative, and does not add up over ages."""
    nullable = metadata.get("nullable_last", False)
    return pa.Field(ge=0, nullable=nullable, description=description, metadata=metadata)


def rule(columns: str) -> Callable[[Rule], Any]:
    """Make a function of a block a pandera check, which applies when `columns` are present.

    pandera runs it on a whole frame. Methods run the same function on each block they compute.
    """

    def decorate(test: Rule) -> Any:
        def check(model: type["Tabulation"], frame: pd.DataFrame) -> Any:
            if not set(columns.split()) <= set(frame.columns):
                return True
            return _rows_passing(model, frame, columns.split(), [test])

        made = pa.dataframe_check(name=test.__name__, error=test.__doc__)(check)
        made.rule = (frozenset(columns.split()), test)  # type: ignore[attr-defined]
        return made

    return decorate


def _rows_passing(
    model: type["Tabulation"], frame: pd.DataFrame, columns: list[str], tests: list[Rule]
) -> Any:
    """For pandera: which rows are free of the faults that `tests` (or else the ages) show."""
    spec = _spec(model, tuple(columns))
    spec = replace(spec, axis=axis_of(frame))
    if tests:  # the fields and the ages have checks of their own
        loose = dict.fromkeys(columns, Column(nullable=True))
        spec = replace(spec, columns=loose, unknown_ages=True)
    try:
        table = Table(frame, replace(spec, rules=tests), model.__name__, errors="coerce")
    except TabulationError:
        return bool(tests)
    before = table.report.failed.copy()
    table.check()
    passing = np.ones(len(frame), bool)
    failed = table.report.failed & ~before if tests else table.report.failed
    if failed.any():
        passing = ~table.faulty_rows(failed)
    return pd.Series(passing, index=frame.index)


class Tabulation(pa.DataFrameModel):
    """Rows by population and age. Populations are told apart by named index levels."""

    class Config:
        coerce = True

    @classmethod
    def forms(cls) -> list[str]:
        """The sets of columns that can serve, in order of preference."""
        raise NotImplementedError

    @classmethod
    def _shape(cls) -> Spec:
        return Spec({})

    @pa.dataframe_check(error="the columns of one of the schema's forms()")
    def has_columns(cls, frame: pd.DataFrame) -> bool:
        return find_form(frame, cls.forms()) is not None

    @pa.dataframe_check(error="readable ages, no gap or repeat, and totals that add up")
    def ages_are_sound(cls, frame: pd.DataFrame) -> Any:
        model = cast("type[Tabulation]", cls)
        fields = columns_of(model)
        counts = [name for name in frame.columns if name in fields and fields[name].count]
        return _rows_passing(model, frame, counts, [])


@cache
def columns_of(model: type[Tabulation]) -> dict[str, Column]:
    """The numeric fields of the model's pandera schema, as limits to hold arrays against."""
    columns = {}
    for name, field in model.to_schema().columns.items():
        limits = {k: v for check in field.checks for k, v in check.statistics.items()}
        metadata = field.metadata or {}
        columns[name] = Column(
            low=limits.get("min_value", -np.inf),
            high=limits.get("max_value", np.inf),
            nullable=field.nullable and not metadata.get("nullable_last"),
            **metadata,
        )
    return columns


def rules_for(model: type[Tabulation], columns: Iterable[str]) -> list[Rule]:
    """Those of the model's rules that apply to the columns."""
    members = [member for base in reversed(model.__mro__) for member in vars(base).values()]
    rules = [m.rule for m in members if isinstance(m, classmethod) and hasattr(m, "rule")]
    return [test for needs, test in rules if needs <= set(columns)]


@cache
def _spec(model: type[Tabulation], columns: tuple[str, ...]) -> Spec:
    limits = {name: columns_of(model)[name] for name in columns}
    return replace(model._shape(), columns=limits, rules=rules_for(model, columns))


def find_form(frame: pd.DataFrame, forms: Sequence[str]) -> list[str] | None:
    """The first of `forms` whose columns are all in the frame."""
    present = set(frame.columns)
    return next((form.split() for form in forms if present.issuperset(form.split())), None)


def _known_columns(model: type[Tabulation] = Tabulation) -> set[str]:
    return set(model.__annotations__).union(*map(_known_columns, model.__subclasses__()))


def refuse_columns(frame: pd.DataFrame, forms: Sequence[str], method: str, axis: str) -> NoReturn:
    """Say which columns are wanted, and spell out the renaming."""
    nearest = max((form.split() for form in forms), key=lambda f: len(set(f) & set(frame.columns)))
    present = {*frame.columns, *frame.index.names}
    spare = [
        name for name in frame.columns if name not in (*nearest, axis) and isinstance(name, str)
    ]
    renames = {}
    for name in (axis, *nearest):
        if name not in present:
            # Another of our own columns, like mother_alive for father_alive, is no misspelling.
            close = difflib.get_close_matches(
                name, [one for one in spare if one not in _known_columns()], n=1, cutoff=0.8
            )
            renames[close[0] if close else f"<your {name} column>"] = name
    options = "; or ".join(" and ".join(map(repr, form.split())) for form in forms)
    raise TabulationError(
        f"{method}() needs the columns {options}. The frame has {list(frame.columns)[:30]}. "
        f"If yours have other names, use .rename(columns={renames})."
    )


def read(
    frame: pd.DataFrame,
    model: type[Tabulation],
    method: str,
    by: By,
    errors: Errors,
    *,
    forms: Sequence[str] | None = None,
    also: str = "",
    sex: str | None = None,
    **shape: Any,
) -> Table:
    """Read a frame of one kind: the first of `forms` that it has, and any columns in `also`.

    The model's field limits and rules are run on each block as the table is computed.
    """
    if not isinstance(frame, pd.DataFrame):
        raise TypeError(f"{method}() needs a DataFrame, not {type(frame).__name__}.")
    forms = forms or model.forms()
    columns = find_form(frame, forms)
    if columns is None:
        refuse_columns(frame, forms, method, shape.get("axis", model._shape().axis))
    columns += [name for name in also.split() if name in frame.columns and name not in columns]
    return Table(frame, replace(_spec(model, tuple(columns)), **shape), method, by, errors, sex)
