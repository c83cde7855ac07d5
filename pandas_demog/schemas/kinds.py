"""The schemas by name, and telling a frame's kind from its columns."""

from functools import cache
from typing import Literal, TypeAlias

import pandas as pd

from pandas_demog import schemas
from pandas_demog.core.keys import has
from pandas_demog.core.messages import refusal
from pandas_demog.core.options import choose
from pandas_demog.schemas.base import Tabulation, column_sets_of, columns_of, find_columns

Kind: TypeAlias = Literal[
    "estimates",
    "mortality",
    "life_table",
    "rates",
    "children",
    "censuses",
    "intercensal_orphanhood",
    "intercensal_fertility",
    "orphanhood_by_marriage",
    "orphanhood",
    "widowhood",
    "siblings",
    "marriage",
    "fertility",
    "population",
    "deaths",
    "own_children",
    "child_counts",
    "parities",
]
#: In the order in which a frame's columns are tried against them.
KINDS: dict[str, type[Tabulation]] = {
    "estimates": schemas.Estimates,
    "mortality": schemas.Mortality,
    "life_table": schemas.LifeTable,
    "rates": schemas.Rates,
    "children": schemas.Children,
    "censuses": schemas.Censuses,
    "intercensal_orphanhood": schemas.IntercensalOrphanhood,
    "intercensal_fertility": schemas.IntercensalFertility,
    "orphanhood_by_marriage": schemas.OrphanhoodByMarriage,
    "orphanhood": schemas.Orphanhood,
    "widowhood": schemas.Widowhood,
    "siblings": schemas.Siblings,
    "marriage": schemas.Marriage,
    "fertility": schemas.Fertility,
    "population": schemas.Population,
    "deaths": schemas.Deaths,
    "own_children": schemas.OwnChildren,
    "child_counts": schemas.ChildCounts,
    "parities": schemas.Parities,
}


def model_of(
    frame: pd.DataFrame, kind: str | type[Tabulation] | None, method: str
) -> type[Tabulation]:
    """The schema that was passed or named, or else that of the frame's columns."""
    if not isinstance(kind, type):
        return KINDS[kind_of(frame, kind, method)]
    if not issubclass(kind, tuple(KINDS.values())):
        raise TypeError(
            f"kind= takes a kind's name, or a subclass of one of dg.schemas, not {kind.__name__}."
        )
    return kind


def kind_of(frame: pd.DataFrame, kind: str | None, method: str) -> str:
    """The kind that was asked for, or else the first whose columns the frame has."""
    if kind is not None:
        return choose("kind", kind, KINDS)
    for name, model in KINDS.items():
        across = model._spec().shape.labels[1:]
        if find_columns(frame, column_sets_of(model)) and all(
            has(frame, label) for label in across
        ):
            return name
    wanted = "; ".join(f"{name}: {model.forms()[0]}" for name, model in KINDS.items())
    raise refusal(
        method,
        "missing_column",
        f"cannot tell what kind of table has the columns {list(frame.columns)[:30]}",
        f"Use .rename(columns=...) to give it those of one kind ({wanted}).",
        needs=False,
    )


@cache
def count_names() -> tuple[str, ...]:
    """Every column that adds up over ages."""
    columns = (item for model in KINDS.values() for item in columns_of(model).items())
    return tuple(dict.fromkeys(name for name, column in columns if column.count))
