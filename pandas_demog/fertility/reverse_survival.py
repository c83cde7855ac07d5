"""Past fertility from the children counted in a census."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import (
    ArgumentForSex,
    Arguments,
    BoundArgument,
    DateArgument,
    NumberArgument,
    SexArgument,
    bind_numbers,
)
from pandas_demog.core.block import Block
from pandas_demog.core.columns import Limits
from pandas_demog.core.glossary import mark_source
from pandas_demog.core.joining import ScheduleArgument
from pandas_demog.core.keys import has
from pandas_demog.core.populations import Populations
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Date, Errors, Floats, Parameter
from pandas_demog.models.standards import Logits, Standard, antilogit, level_for
from pandas_demog.numerics.arrays import preceding, total
from pandas_demog.schemas import ChildCounts
from pandas_demog.schemas.base import read

_YEARS = np.arange(15)
_WOMEN = np.arange(10, 65, 5)
_PROBABILITY = Limits(1e-4, 0.8, remedy="Give a probability, like 0.07.")


def reverse_survival(
    frame: pd.DataFrame,
    *,
    women: "pd.Series[Any]",
    under_five_mortality: "Parameter | Sequence[Parameter]",
    adult_mortality: "Parameter | Sequence[Parameter]",
    asfr: "pd.Series[Any]",
    asfr_earlier: "pd.Series[Any] | None" = None,
    standard: Standard = "west",
    women_standard: "Standard | None" = None,
    date: "Date | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate births and total fertility in the fifteen years before a census, by reverse survival.

    It reads ``children`` (or ``population``) of both sexes, by single ages from 0 to 14.

    Parameters
    ----------
    women : pandas.Series
        Women by age (and keys), in five-year groups from 10 to 64.
    under_five_mortality, adult_mortality : number, column name or Series; or three of them
        The 5q0 of both sexes, and the 45q15 of women. Give one value for the whole period, or three
        values, for 0-4, 5-9 and 10-14 years before the census.
    asfr, asfr_earlier : pandas.Series
        The age pattern of fertility now and, if it differed, fourteen years before. The level
        is not used.
    standard, women_standard : str, Series or DataFrame
        As in `fit_logit`, for children (default "west") and for women (default the same).
    date : number, date, column name or Series, optional
        The date of the census or survey.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        By the children's ``age``: ``births``, ``tfr``, ``years_ago`` and ``date``.

    Notes
    -----
    Each cohort of children is divided by its probability of surviving to the census, and the women
    are projected back in the same way. Survival comes from the standards, adjusted to the given
    mortality. Total fertility is the births divided by the sum of women times the fertility
    pattern. Any undercount of children, or heaping of their ages, directly distorts the result.

    References
    ----------
    Moultrie et al. (2013).

    Examples
    --------
    >>> children = pd.DataFrame({"age": range(15), "children": 200})
    >>> women, pattern = pd.Series(500, range(10, 65, 5)), pd.Series(0.1, range(15, 50, 5))
    >>> children.demog.reverse_survival(
    ...     women=women, under_five_mortality=0.08, adult_mortality=0.2, asfr=pattern
    ... ).loc[[0, 7], ["births", "tfr"]].round(2)
         births   tfr
    age
    0    208.42  2.08
    7    218.40  2.11
    """
    patterns = {"asfr": asfr, "asfr_earlier": asfr if asfr_earlier is None else asfr_earlier}
    adults = standard if women_standard is None else women_standard
    together = SexArgument("both", remedy="Add the girls and the boys together.")
    arguments: Arguments = {
        "sex": together if has(frame, "sex") else None,
        "date": DateArgument(date),
        "under_five_mortality": ArgumentForSex("both", _Periods(under_five_mortality)),
        "adult_mortality": ArgumentForSex("female", _Periods(adult_mortality)),
        **{
            name: ArgumentForSex("female", _by_age(name, values))
            for name, values in {"women": women, **patterns}.items()
        },
        "standard": ArgumentForSex("both", Logits(standard, "both", ages=(1, 15))),
        "women_standard": ArgumentForSex("female", Logits(adults, "female", ages=(10, 65))),
    }
    column_sets = [["children"], ["population"]]
    data = read(
        frame, ChildCounts, "reverse_survival", by, errors, arguments, column_sets=column_sets
    )

    def estimate(block: Block) -> ResultRows:
        if len(block.age) < 15 or block.age[0] != 0 or (block.width[:15] != 1).any():
            block.refuse_all("single ages from 0 to 14", "Split wider groups with graduate().")
        block = block.select(slice(15))
        births = next(iter(block.columns.values())) / _cohort_survival(block, block["standard"])
        recent, earlier = (_pattern(block, name)[:, None] for name in patterns)
        shares = recent + (earlier - recent) * _YEARS[:, None] / 14
        tfr = births / (_past_women(block, block["women_standard"]) * shares).sum(axis=-1)
        block.refuse(
            ~np.isfinite(tfr) & block.valid,
            "women, and a fertility pattern above 0",
            "Check women= and asfr=.",
        )
        dates = {
            "years_ago": _YEARS + 0.5,
            "date": block.parameters.get("date", np.nan) - _YEARS - 0.5,
        }
        return ResultRows({"width": 1, "births": births, "tfr": tfr, **dates}, block.age)

    return mark_source(data.apply(estimate), "indirect")


def _by_age(name: str, values: "pd.Series[Any]") -> ScheduleArgument:
    if not isinstance(values, pd.Series):
        raise TypeError(f"{name}= takes a Series indexed by age: select the column.")
    counts = name == "women"
    return ScheduleArgument(values, Limits(0, count=counts), open_ended=False, own_counts=counts)


@dataclass(frozen=True)
class _Periods:
    """A probability of dying in each of three periods, as ``block[name]`` with three columns."""

    value: "Parameter | Sequence[Parameter]"

    def bind(self, name: str, populations: Populations) -> BoundArgument:
        value = self.value
        values: list[Any] = (
            list(value) if isinstance(value, list | tuple | np.ndarray) else [value] * 3
        )
        if len(values) != 3:
            raise ValueError(
                f"{name}= takes one value, or three: for 0-4, 5-9 and 10-14 years before."
            )
        columns = [NumberArgument(one, _PROBABILITY).read(name, populations) for one in values]
        return bind_numbers(name, np.stack(columns, axis=1))


def _survival(block: Block, name: str) -> Floats:
    """By (population, period, 1)."""
    return np.asarray(1 - block[name][..., None])


def _between(points: Floats, knots: Sequence[float]) -> Floats:
    """The weights of the knots in a linear interpolation at each point, in a new last axis."""
    return np.stack([np.interp(points, knots, row) for row in np.eye(len(knots))], axis=-1)


def _cohort_survival(block: Block, logits: Floats) -> Floats:
    standard = logits[:, None, :15]
    Y = standard + level_for(_survival(block, "under_five_mortality"), -np.inf, standard[..., 4:5])
    Lx = np.concatenate(
        [0.3 + 0.7 * antilogit(Y[..., :1]), antilogit((Y[..., :-1] + Y[..., 1:]) / 2)], axis=-1
    )
    year = _YEARS[:, None] - _YEARS  # before the census, in which each cohort passed each age
    ratios = np.einsum(
        "pky,cyk->pcy", Lx / preceding(Lx, 1), _between(year, [2, 7, 12]), optimize=True
    )
    return np.asarray(np.prod(ratios, axis=-1, where=year >= 0))


def _past_women(block: Block, logits: Floats) -> Floats:
    """Women aged 10-49 by (population, year, group)."""
    other = block.other("women").five_year_groups(10, 60, needs=tuple(_WOMEN))
    standard = logits[:, None, np.append(_WOMEN, 65) - 1]
    Y = standard + level_for(
        _survival(block, "adult_mortality"), standard[..., 1:2], standard[..., 10:11]
    )
    Lx, women = antilogit((Y[..., :-1] + Y[..., 1:]) / 2), [other["women"]]
    for period in range(3):
        women.append(women[-1][:, 1:] * (Lx[:, period, :-1] / Lx[:, period, 1:])[:, : 10 - period])
    return np.asarray(
        _between(_YEARS + 0.5, [0, 5, 10, 15]) @ np.stack([w[:, :8] for w in women], axis=1)
    )


def _pattern(block: Block, name: str) -> Floats:
    """Rates at 10-49 for a total fertility of 1."""
    other = block.other(name).five_year_groups(10, 45, needs=tuple(range(15, 50, 5)))
    rates = np.pad(other[name], [(0, 0), (8 - len(other.age), 0)])
    return np.asarray(rates / (5 * total(rates)))
