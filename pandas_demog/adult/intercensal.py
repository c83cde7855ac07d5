"""Adult mortality from two censuses, without deaths."""

from dataclasses import replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import (
    Arguments,
    BoundArgument,
    DateArgument,
    NumberArgument,
    SexArgument,
    bind_numbers,
)
from pandas_demog.core.block import Block
from pandas_demog.core.columns import INTERVAL, Limits
from pandas_demog.core.joining import FrameArgument
from pandas_demog.core.options import choose, refuse_unused
from pandas_demog.core.populations import Populations
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Date, Errors, Floats, Ints, Parameter
from pandas_demog.core.vocabulary import Sex
from pandas_demog.estimates.columns import estimates
from pandas_demog.life_tables.columns import read_life_table
from pandas_demog.models.catalogue import FamilyArgument, get_family
from pandas_demog.models.family import TOP
from pandas_demog.numerics.arrays import above, following, preceding, total
from pandas_demog.numerics.constants import coefficients
from pandas_demog.schemas import Censuses
from pandas_demog.schemas.base import read

_COHORT_INTERVAL = Limits(2.5, 17.49, remedy="Give it in years; or use method='preston_bennett'.")
_ABOVE_ONE = (
    "The ratio is kept as computed. Migration, misreported ages or a more complete "
    "second census can cause it."
)


def intercensal_survival(
    frame: pd.DataFrame,
    *,
    interval: Parameter,
    method: Literal["brass", "preston_bennett"] = "brass",
    first_age: int = 10,
    anchor: str | pd.DataFrame | None = None,
    sex: Sex | None = None,
    date: "Date | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate adult survival from two censuses, by cohort survival or by the Preston-Bennett method.

    It reads ``population_1`` and ``population_2``, in five-year age groups.

    Parameters
    ----------
    interval : number, column name or Series
        The number of years between the censuses.
    method : {"brass", "preston_bennett"}, default "brass"
        "brass" follows each cohort and smooths its survival. "preston_bennett" uses the growth rate
        of each age group.
    first_age : int, default 10
        The youngest age group from which survival is counted. Children are left out by default
        because censuses count them least well.
    anchor : str or DataFrame, optional
        With "brass", this makes survival count from birth. Pass a life table, such as one fitted to
        child estimates, to use its person-years in the first group (Baka 1981). Or pass the name of
        a model family, to use the ``level`` that has the same ``T(10) / L(10)`` as the censuses
        (Médica 1979). Her term for the oldest ages is garbled in the source, so by **this library's
        rule** both sums stop at the last trusted group.
    sex : {"female", "male", "both"}, optional
    date : number, date, column name or Series, optional
        The date of the second census.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        Estimates of survival to the end of each group. "brass" counts from the middle of the first
        group, and adds ``cohort_survival`` and the smoothed ``five_year_survival``. Its last row
        depends on the open group, and is not marked as trusted. "preston_bennett" adds
        ``growth_rate`` and ``ex``, and its rows are trusted up to age 50. Ratios above 1 are kept,
        with a warning. A row whose survival is above 1 is not trusted.

    Notes
    -----
    For an interval of ten years, ``S5(x) = (S10(x - 5) S10(x)) ** (1 / 4)`` (Baka 1981). Other
    intervals follow this library's own rule. The second census is moved, at each group's growth
    rate, until the interval is the nearest multiple of five years. For fifteen years, S5 is the
    cube root of the central cohort's ratio.

    Preston and Bennett (1983) take ``L(x) = N(x) exp(growth cumulated to x)``. Their coefficients
    for the open group come from **one source**. Their ex varies less than their survival does. To
    match a model life table on ex, pass ``result[["ex"]]`` to `model_level`.

    Both methods assume that there is no migration, and that the censuses are equally complete.

    References
    ----------
    Baka (1981).
    Médica (1979).
    Preston and Bennett (1983).
    United Nations (1983), table 185.

    Examples
    --------
    >>> censuses = dg.datasets.load("santa_catarina_censuses").iloc[7:]
    >>> adults = censuses.demog.intercensal_survival(interval=10, first_age=40)
    >>> adults[["from_age", "to_age", "survival", "trusted"]].round(3)
         from_age  to_age  survival  trusted
    age
    40       42.5    45.0     0.984     True
    45       42.5    50.0     0.948     True
    50       42.5    55.0     0.898     True
    55       42.5    60.0     0.832     True
    60       42.5    65.0     0.720    False
    """
    cohorts = choose("method", method, ("brass", "preston_bennett")) == "brass"
    choose("first_age", first_age, range(5, 65, 5))
    between = _Steps(interval, _COHORT_INTERVAL) if cohorts else NumberArgument(interval, INTERVAL)
    arguments: Arguments = {
        "sex": SexArgument(sex),
        "date": DateArgument(date),
        "interval": between,
    }
    if not cohorts:
        refuse_unused("unless method='brass'", anchor=anchor)
    elif isinstance(anchor, str):
        arguments = {**arguments, "anchor": FamilyArgument(anchor)}
    elif anchor is not None:
        arguments = {**arguments, "anchor": FrameArgument(anchor, read_life_table)}
    data = read(frame, Censuses, "intercensal_survival", by, errors, arguments)

    def estimate(block: Block) -> ResultRows:
        block = block.five_year_to_open()
        return (
            _cohorts(block, first_age, anchor is not None)
            if cohorts
            else _preston_bennett(block, first_age)
        )

    return data.apply(estimate)


class _Steps(NumberArgument):
    """An interval. Populations share a block only where it spans as many five-year steps."""

    def bind(self, name: str, populations: Populations) -> BoundArgument:
        years = self.read(name, populations)
        return replace(bind_numbers(name, years[:, None]), classes=_steps(years))


def _steps(interval: Floats) -> Ints:
    """The nearest number of five-year steps."""
    return np.asarray(np.nan_to_num(interval).clip(2.5, 17.49) / 5 + 0.5, np.intp)


def _from(block: Block, first: int, last: int) -> Block:
    """The groups from `first` on, with people in each; the open one must start at `last` or later."""
    if first < block.age[0] or block.age[-1] < last:
        rule = f"five-year groups from age {first} to an open group at {last} or later"
        block.refuse_all(rule, "Add the rows, or change first_age=.")
    block = block.select(block.age >= first)
    for name in ("population_1", "population_2"):
        block.refuse(
            block[name] == 0,
            "people in every age group",
            "Merge the oldest age groups with regroup().",
            column=name,
            kind="too_little_data",
        )
    return block


def _cohorts(block: Block, first_age: int, anchored: bool) -> ResultRows:
    k, t = int(_steps(block["interval"])[0, 0]), block["interval"]
    block = _from(block, first_age - 5 * (k // 2), first_age + 5 * k + 5)
    first, second = block["population_1"], block["population_2"]
    second = second * (second / first) ** (5 * k / t - 1)
    cohort = second[:, k:] / np.hstack([first[:, : -k - 1], total(first[:, -k - 1 :])])
    concern = "a cohort grew between the censuses"
    block.warn(cohort > 1, "implausible_input", concern, _ABOVE_ONE, cohort, block.age[:-k])
    block, own = block.select(slice(k // 2, -k)), cohort[:, k // 2 :]
    # Each step takes the one or two cohorts whose years are centred on it.
    step = (cohort[:, :-1] * own) ** (1 / 4) if k == 2 else cohort[:, : len(block.age)] ** (1 / k)
    Lx = np.cumprod(step, axis=1)  # of the next group, over that of the first
    alive, working = _anchor(block, preceding(Lx, 1)) if anchored else (1.0, {})
    return estimates(
        block,
        "intercensal_survival",
        0 if anchored else first_age + 2.5,
        block.age + 5,
        alive * (preceding(Lx, 1) + Lx) / 2,
        trusted=block.age < block.age[-1],
        years_ago=t / 2,
        if_above_one=_ABOVE_ONE,
        cohort_survival=own,
        five_year_survival=step,
        **working,
    )


def _anchor(block: Block, Lx: Floats) -> tuple[Floats, dict[str, Any]]:
    """Survival from birth to the middle of the first group, given each group's Lx over that one's."""
    first = block.age[0]
    if "anchor" not in block.labels:
        table = block.other("anchor")
        if not np.isin([0, first, first + 5], table.age).all():
            block.refuse_all(
                f"anchor= with groups that start at 0, {first} and {first + 5}",
                "Give it five-year groups.",
            )
        lived = total(table["Lx"][:, (table.age >= first) & (table.age < first + 5)])
        return lived / 5 / table["lx"][:, :1], {}
    model, start = get_family(block.labels["anchor"], block.sex), max(first, 10)
    adults, T = Lx[:, block.age >= start], model.Tx
    index = model.match(
        T[:, start] - T[:, min(block.age[-1] + 5, TOP)],
        T[:, start] - T[:, start + 5],
        total(adults) / adults[:, :1],
    )
    rule = f"survival within the family's {model.span}, for anchor="
    block.refuse(
        np.isnan(index) & block.valid,
        rule,
        "Migration may be the cause. Pass a life table as anchor= instead.",
        age=np.nan,
        kind="no_fit",
    )
    return model.read(T[:, [first]] - T[:, [first + 5]], index[:, 0]) / 5, {
        "level": model.level(index)
    }


def _preston_bennett(block: Block, first_age: int) -> ResultRows:
    block, t = _from(block, min(first_age - 5, 10), max(first_age + 10, 45)), block["interval"]
    open_ages, *terms = coefficients("adult/preston_bennett", "open_age a b c")
    block = block.regrouped(block.age[block.age <= open_ages[-1]])
    first, second, age = block["population_1"], block["population_2"], block.age
    r, people = np.log(second / first) / t, (first + second) / 2
    growth = 5 * np.cumsum(r, axis=1) - 2.5 * r

    a, b, c = np.array(terms)[:, np.searchsorted(open_ages, age[-1])]
    r_10 = np.log(total(second[:, age >= 10]) / total(first[:, age >= 10])) / t
    rho = a + b * r_10 + c * np.log(total(people[:, age >= 45]) / total(people[:, age >= 10]))
    growth[:, -1:] += rho - 2.5 * r[:, -1:]

    Lx = people * np.exp(growth)
    lx, rows = (preceding(Lx, np.nan) + Lx) / 10, (age >= first_age) & (age < age[-2])
    survival = following(lx)[:, rows] / lx[:, age == first_age]
    return estimates(
        block.select(rows),
        "preston_bennett",
        first_age,
        age[rows] + 5,
        survival,
        trusted=age[rows] < max(50, first_age + 5),
        years_ago=t / 2,
        if_above_one=_ABOVE_ONE,
        growth_rate=r[:, rows],
        ex=(above(Lx) / lx)[:, rows],
    )
