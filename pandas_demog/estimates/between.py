"""From a life table, or death rates, to a survival estimate."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from numbers import Real

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import Arguments, BoundArgument, DateArgument, SexArgument
from pandas_demog.core.block import Block
from pandas_demog.core.columns import Limits, RawColumn
from pandas_demog.core.keys import has
from pandas_demog.core.populations import Populations
from pandas_demog.core.result import ResultRows
from pandas_demog.core.spans import YearsArgument
from pandas_demog.core.types import By, Date, Errors, Parameter
from pandas_demog.core.vocabulary import Sex
from pandas_demog.estimates.columns import estimates
from pandas_demog.life_tables.recipe import Recipe
from pandas_demog.life_tables.sources import read_rates
from pandas_demog.schemas import LifeTable
from pandas_demog.schemas.base import read


def survival_between(
    frame: pd.DataFrame,
    from_age: int,
    to_age: int | Sequence[int],
    *,
    date: "Date | None" = None,
    years: "Parameter | None" = None,
    sex: Sex | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Compute the probability of surviving between two exact ages, from a life table or death rates.

    The result is an estimate that `combine` and the fitting methods accept. The method reads
    ``lx``. Without it, it reads ``deaths`` with ``population`` (or ``person_years``), or ``mx``,
    which only have to cover the ages asked for.

    Parameters
    ----------
    from_age, to_age : int
        The exact ages, each of which must be a bound of the frame's age groups. `to_age` may be a
        sequence of ages.
    date : number, date, column name or Series, optional
        The date to which the rates refer. The default is the frame's ``date`` and ``years_ago``, if
        it has them.
    years : number, column name or Series, default 1
        The number of years that the events cover.
        If the frame has both ``person_years`` and a count of people, the default is the period that
        they imply. Drop ``person_years`` if the period is one year.
    sex : {"female", "male", "both"}, optional
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        One trusted survival estimate for each `to_age`, indexed by the ``age`` that it reaches. The
        frame's ``source_type`` is kept. If there is none, it is "siblings" for sibling histories,
        "register" for other counts of deaths, and "other" for anything else.

    Notes
    -----
    The estimate is ``l(to_age) / l(from_age)``. Rates are converted to probabilities with the
    defaults of `life_table`.

    Examples
    --------
    >>> dg.model_life_table("west", "female", level=13).demog.survival_between(0, 5)["q"].round(5).item()
    0.18152
    """
    ends = np.unique(to_age)
    if not (
        isinstance(from_age, Real) and ends.dtype.kind in "iuf" and len(ends) and from_age < ends[0]
    ):
        raise ValueError(
            f"survival_between() takes an age and a later one, not {from_age!r} and {to_age!r}."
        )
    dated = {
        name: RawColumn(name, frame[name], Limits(nullable=True))
        for name in ("date", "years_ago")
        if name in frame.columns and frame[name].dtype.kind == "f"
    }
    arguments: Arguments = {
        "sex": SexArgument(sex),
        "years": YearsArgument(years),
        "when": DateArgument(date),
        "dated": _Dated(dated),
    }
    if "lx" in frame.columns:
        data = read(
            frame, LifeTable, "survival_between", by, errors, arguments, column_sets=[["lx"]]
        )
    else:
        data = read_rates(frame, "survival_between", by, errors, arguments)

    def survive(block: Block) -> ResultRows:
        end = [] if "lx" in block else [block.age[-1] + block.width[-1]]
        for age in {from_age, *ends.tolist()} - {*block.age, *end}:
            block.refuse_all(
                f"a group that starts or ends at age {age}",
                "Choose ages at which the frame's groups start or end, or split the groups with graduate().",
            )
        if "lx" in block:
            survival = (
                block["lx"][:, np.isin(block.age, ends)] / block["lx"][:, block.age == from_age]
            )
        else:
            span = block.select((block.age >= from_age) & (block.age < ends[-1]))
            qx = Recipe("mx" if "mx" in block else "deaths").closed_groups(
                span, block.parameters.get("years", 1.0)
            )[1]
            survival = np.cumprod(1 - qx, axis=1)[:, np.isin(span.age + span.width, ends)]
        ago, when = (
            block[name][:, :1] if name in dated else np.nan for name in ("years_ago", "date")
        )
        if date is not None:
            ago, when = np.nan_to_num(ago), block["when"]
        row = replace(block, age=ends.astype(int), width=np.nan * ends)
        return estimates(row, "survival_between", from_age, ends, survival, True, ago, date=when)

    result = data.apply(survive)
    if not has(result, "source_type"):
        result["source_type"] = _source_type(frame)
    return result


def _source_type(frame: pd.DataFrame) -> str:
    if "q35_15" in frame.columns:  # as `sibling_history_rates` gives it
        return "siblings"
    return "register" if {"deaths", "completeness"} & set(frame.columns) else "other"


@dataclass(frozen=True)
class _Dated:
    """The frame's own columns that say when its rates applied."""

    cells: dict[str, RawColumn]

    def bind(self, name: str, populations: Populations) -> BoundArgument:
        return BoundArgument(cells=self.cells)
