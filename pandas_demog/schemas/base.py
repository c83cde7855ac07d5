"""How a pandera model states a kind of frame, and how methods read a frame through it."""

import difflib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from threading import get_ident
from typing import Any, NoReturn, cast

import numpy as np
import pandas as pd
import pandera.pandas as pa

from pandas_demog.core.across import RowsByCategory
from pandas_demog.core.arguments import Arguments, SexArgument
from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.checks import InputSpec, Rule
from pandas_demog.core.columns import Limits
from pandas_demog.core.joining import Reader
from pandas_demog.core.keys import axis_of, by_names, has, key_names, read_keys
from pandas_demog.core.messages import refusal
from pandas_demog.core.shapes import RowShape
from pandas_demog.core.spans import YearsArgument
from pandas_demog.core.types import By, ColumnSets, Errors, EventsCovered, Parameter
from pandas_demog.core.zeros import OF_A_CAUSE
from pandas_demog.schemas.declared_keys import declared_keys
from pandas_demog.schemas.open_group import warn_if_cut_short
from pandas_demog.schemas.pandera_adapter import with_our_checks
from pandas_demog.schemas.plausibility import warn_if_implausible
from pandas_demog.schemas.plausibility.agreement import COMPARED

#: Each thread has its own, since pandera changes a schema's fields while it validates.
_SCHEMAS: dict[tuple[type, int], pa.DataFrameSchema] = {}


def _field(description: str, limits: Limits) -> Any:
    # Empty cells are left to our checks, which know where a total or an open group may have one.
    low, high = (limit if np.isfinite(limit) else None for limit in (limits.low, limits.high))
    metadata = {"limits": limits}
    return pa.Field(ge=low, le=high, nullable=True, description=description, metadata=metadata)


def count(description: str, low: float = 0) -> Any:
    """A field of people or events. Adjusted and weighted counts may be fractional."""
    return _field(description, Limits(low, count=True))


def proportion(description: str, **limits: Any) -> Any:
    """A field between 0 and 1."""
    remedy = "If these are per 100 or per 1,000, divide them."
    return _field(description, Limits(0, 1, remedy=remedy, **limits))


def amount(description: str, low: float = 0, **limits: Any) -> Any:
    """A field that does not add up over ages."""
    return _field(description, Limits(low, **limits))


def rule(*columns: str) -> Callable[[Rule], Any]:
    """Mark a function of a block as a rule, which applies when `columns` are read."""

    def decorate(test: Rule) -> Rule:
        test.needs = frozenset(columns)  # type: ignore[attr-defined]
        return test

    return decorate


class Tabulation(pa.DataFrameModel):
    """Rows by population and age. Populations are told apart by named index levels."""

    class Config:
        coerce = True

    @classmethod
    def forms(cls) -> list[str]:
        """The sets of columns that can serve, in order of preference."""
        raise NotImplementedError

    @classmethod
    def _spec(cls) -> InputSpec:
        """How its rows are arranged."""
        return InputSpec({})

    @classmethod
    def _splits(cls) -> Mapping[str, Sequence[str]]:
        """Labels that may split its rows, each with the columns that add up over it."""
        return {}

    @classmethod
    def to_schema(cls) -> pa.DataFrameSchema:
        """The pandera schema, which checks a frame as ``df.demog.validate()`` does."""
        key = cls, get_ident()
        if key not in _SCHEMAS:
            needed = set.intersection(*map(set, column_sets_of(cls)))
            _SCHEMAS[key] = with_our_checks(
                super().to_schema(), partial(read_whole, cls), cls._spec().shape.labels, needed
            )
        return _SCHEMAS[key]

    @classmethod
    def to_yaml(cls, stream: Any = None) -> Any:
        """The fields as YAML. Pandera warns that the rules on whole tables cannot be saved."""
        return cls.to_schema().to_yaml(stream)

    @classmethod
    def to_json(cls, target: Any = None, **options: Any) -> Any:
        """As `to_yaml`, in JSON."""
        return cls.to_schema().to_json(target, **options)

    @classmethod
    def strategy(cls, **options: Any) -> NoReturn:
        """Pandera cannot draw age groups: use ``dg.testing.tabulations``."""
        raise NotImplementedError(
            "Pandera cannot draw a table of age groups. Use dg.testing.tabulations(kind), and its "
            ".example() for one table."
        )

    @classmethod
    def example(cls, **options: Any) -> NoReturn:
        """As `strategy`."""
        cls.strategy()

    @rule()
    @staticmethod
    def last_bound_is_open(block: Block) -> None:
        """a last bare lower bound holds all older ages"""
        warn_if_cut_short(block)


def our_model(model: type[Tabulation]) -> type[Tabulation]:
    """The model itself, or the one of ours that a user's subclass extends."""
    ours = next(base for base in model.__mro__ if base.__module__.startswith(__package__))
    return cast("type[Tabulation]", ours)


@cache
def columns_of(model: type[Tabulation]) -> dict[str, Limits]:
    """The limits of the model's own numeric fields. Those of a user's subclass are left to pandera."""
    # They are read from the class, since to_schema() makes pandera load Dask and SciPy.
    bases = reversed(our_model(model).__mro__)
    fields = {name: one for base in bases for name, one in vars(base).items()}
    return {
        name: one.metadata["limits"]
        for name, one in fields.items()
        if getattr(one, "metadata", None)
    }


def rules_for(model: type[Tabulation], columns: Iterable[str]) -> list[Rule]:
    """Those of the model's rules that apply to the columns."""
    members = [member for base in reversed(model.__mro__) for member in vars(base).values()]
    rules = [m for m in members if isinstance(m, staticmethod) and hasattr(m, "needs")]
    return [test.__func__ for test in rules if vars(test)["needs"] <= set(columns)]


@cache
def _spec(model: type[Tabulation], columns: tuple[str, ...]) -> InputSpec:
    limits = {name: columns_of(model)[name] for name in columns}
    return replace(model._spec(), columns=limits, rules=rules_for(model, columns))


def column_sets_of(model: type[Tabulation]) -> list[list[str]]:
    """The model's forms, each as a list of columns."""
    return [form.split() for form in model.forms()]


def shape_of(model: type[Tabulation], axis: str = "age") -> RowShape:
    """How the model's rows lie along `axis`, within each cause or the like."""
    shape = model._spec().shape
    return replace(shape.within if isinstance(shape, RowsByCategory) else shape, axis=axis)


def find_columns(frame: pd.DataFrame, column_sets: ColumnSets) -> list[str] | None:
    """The first of `column_sets` whose columns are all in the frame."""
    present = set(frame.columns)
    return next((list(one) for one in column_sets if present.issuperset(one)), None)


def _known_columns(model: type[Tabulation] = Tabulation) -> set[str]:
    return set(model.__annotations__).union(*map(_known_columns, model.__subclasses__()))


def refuse_columns(
    frame: pd.DataFrame, column_sets: ColumnSets, method: str, axis: str
) -> NoReturn:
    """Say which columns are wanted, and spell out the renaming."""
    nearest = max(column_sets, key=lambda f: len(set(f) & set(frame.columns)))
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
    options = "; or ".join(" and ".join(map(repr, one)) for one in column_sets)
    raise refusal(
        method,
        "missing_column",
        f"the columns {options}",
        f"The frame has {list(frame.columns)[:30]}. If yours have other names, use "
        f".rename(columns={renames}).",
    )


def read(
    frame: pd.DataFrame,
    model: type[Tabulation],
    method: str,
    by: By,
    errors: Errors,
    arguments: Arguments | None = None,
    *,
    column_sets: ColumnSets | None = None,
    optional_columns: Sequence[str] = (),
    extra: Mapping[str, Limits] | None = None,
    rules: Sequence[Rule] = (),
    shape: RowShape | RowsByCategory | None = None,
    events: EventsCovered = "all",
    sums_ages: bool = False,
    restates: bool = False,
    passes_missing: bool = True,
    unknown_ages: bool = False,
    needs_no_people: bool = False,
) -> CheckedInput:
    """Read a frame of one kind, with a method's `arguments`.

    It reads the first of `column_sets` that the frame has, any of the model's `optional_columns`,
    and the `extra` ones. `rules` add to the model's, and `shape` replaces the model's.

    The rules of plausibility expect `events`. They are not run for a method that only `restates`
    its input. One that `sums_ages` is warned of populations that cover fewer ages than others.
    """
    if not isinstance(frame, pd.DataFrame):
        raise TypeError(f"{method}() needs a DataFrame, not {type(frame).__name__}.")
    column_sets, shape = column_sets or column_sets_of(model), shape or model._spec().shape
    columns = find_columns(frame, column_sets)
    if columns is None:
        refuse_columns(shape.prepare(frame), column_sets, method, shape.labels[0])
    columns += [name for name in optional_columns if name in frame.columns and name not in columns]
    spec = _spec(model, tuple(columns))
    limits = {**spec.columns, **(extra or {})}
    spec = replace(
        spec, columns=limits, shape=shape, rules=[*spec.rules, *rules], sums_ages=sums_ages
    )
    spec = replace(
        spec, unknown_ages=unknown_ages or spec.unknown_ages, needs_no_people=needs_no_people
    )
    if not restates:
        spec = with_plausibility(spec, frame, events)
    # Users' own counts are never wholly missing, and the check of a table must not let them pass.
    if passes_missing and (has(frame, "estimator") or "lx" in frame.columns):
        spec = replace(spec, passes_missing=True)
    return CheckedInput(spec, frame, method, by, errors, arguments)


def with_plausibility(spec: InputSpec, frame: pd.DataFrame, events: EventsCovered) -> InputSpec:
    """The spec with the rules of plausibility, and with the other columns that they look at."""
    wanted = (
        {"weight_effect"}
        if isinstance(spec.shape, RowsByCategory)
        else {"weight_effect", *COMPARED}
    )
    if "date" in frame.columns and np.ndim(frame["date"]) == 1 and frame["date"].dtype.kind == "O":
        wanted -= {"date"}  # text is never added up into another date
    unread = (
        sorted(wanted.intersection(frame.columns) - spec.columns.keys())
        if frame.columns.is_unique
        else []
    )
    if "gain" in frame.columns:  # a life table without a cause of death
        events = "some"
    return replace(spec, plausibility=warn_if_implausible, events=events, unread=unread)


def reader(model: type[Tabulation], **options: Any) -> Reader:
    """`read` for a frame that is passed as an argument."""
    return lambda frame, method, by, errors: read(frame, model, method, by, errors, **options)


def read_whole(
    model: type[Tabulation],
    frame: pd.DataFrame,
    method: str,
    by: By,
    errors: Errors,
    years: "Parameter | None" = None,
) -> CheckedInput:
    """Read every column of the model's that the frame has, across causes or orders if it has them.

    The keys that a subclass declares are added to `by`.
    """
    own, columns = model._spec().shape, columns_of(model)
    within = shape_of(model, axis_of(frame))
    shape = replace(own, within=within) if isinstance(own, RowsByCategory) else within
    keys = declared_keys(getattr(model.__config__, "unique", None), [*shape.labels, within.beside])
    keys = [name for name in keys if has(frame, name)]  # pandera also passes over absent ones
    by = [*by_names(by), *(name for name in keys if name not in model._splits())]
    for name, spread in model._splits().items():
        split = has(frame, name) and name not in by_names(by) and set(spread) & set(frame.columns)
        if split and not (name == "code" and _codes_are_places(frame, by)):
            shape = RowsByCategory(name, spread, within, sparse=name != "cause")
    by += [name for name in keys if name not in (*by, *shape.labels)]
    return read(
        frame,
        model,
        method,
        by,
        errors,
        {"sex": SexArgument(), "years": YearsArgument(years, beside=())},
        optional_columns=list(columns),
        extra=_beside_counts(frame, model),
        passes_missing=False,
        needs_no_people=True,
        shape=shape,
    )


def _beside_counts(frame: pd.DataFrame, model: type[Tabulation]) -> dict[str, Limits]:
    """Rates that stand beside their counts. They are empty where nobody was at risk."""
    columns, form = columns_of(model), find_columns(frame, column_sets_of(model))
    counted = form is not None and all(columns[name].count for name in form)
    return {
        name: replace(limits, nullable=True)
        for name, limits in columns.items()
        if counted and not limits.count and name in frame.columns
    }


def _codes_are_places(frame: pd.DataFrame, by: By) -> bool:
    """Codes of causes share the people at risk; codes of districts each have their own."""
    people = frame.columns.intersection(["population", "person_years"])
    if people.empty or not has(frame, "age"):
        return False
    cells = read_keys(frame, [*key_names(frame, by, ["code", "age"], "validate"), "age"])[
        1
    ].by_row()
    return bool(frame[people[0]].groupby(cells).nunique().max() > 1)


class Events(Tabulation):
    """Deaths or births, which may be split by cause or by order."""

    @classmethod
    def _splits(cls) -> Mapping[str, Sequence[str]]:
        return {"cause": OF_A_CAUSE, "code": ["deaths"], "order": ["births"]}
