"""Counts or a life table on wider age groups."""

import numpy as np
import pandas as pd

from pandas_demog.core.ages import group_name, lower_bounds
from pandas_demog.core.arguments import Arguments, KeptColumn
from pandas_demog.core.block import Block
from pandas_demog.core.columns import Limits
from pandas_demog.core.keys import by_names
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import Ages, By, Errors, Floats, Ints
from pandas_demog.core.zeros import by_cause_too
from pandas_demog.life_tables.columns import from_survivors, read_life_table
from pandas_demog.numerics.arrays import mean
from pandas_demog.schemas.counts import PER_POPULATION, read_counts
from pandas_demog.schemas.kinds import count_names

#: What describes a whole population of counts, and so outlives a change of age groups.
LABELS: Arguments = {"sex": KeptColumn(), "family": KeptColumn(optional=True)}


def regroup(
    frame: pd.DataFrame, ages: Ages, *, by: By = None, errors: Errors = "raise"
) -> pd.DataFrame:
    """Merge the age groups of counts, or of a life table, into wider groups.

    Parameters
    ----------
    ages : sequence of int, or {"abridged", "detailed", "five_year", "single"}
        The new lower bounds, each of which must be one of the frame's. The last group takes in
        all older ages.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        The table on the new age groups. Counts, and the ``contribution`` of `decompose`, keep their
        totals. A life table (``lx`` and ``Lx``) keeps lx and ex at the ages that remain. ``sex``,
        ``family`` and figures for a whole population, such as ``completeness``, are kept. Other
        columns are dropped.

    Examples
    --------
    >>> dg.datasets.load("panama_1975_deaths").demog.regroup([0, 15, 65])[["width", "deaths"]]
         width  deaths
    age
    0     15.0   118.0
    15    50.0   109.0
    65     inf   129.0
    """
    figures = figure_columns(frame, by)
    if "lx" in frame.columns and "Lx" in frame.columns:
        beside = {name: Limits(count=True) for name in frame.columns if name in count_names()}
        data = read_life_table(
            frame,
            "regroup",
            by,
            errors,
            {"family": KeptColumn(optional=True)},
            extra=beside | figures,
            restates=True,
        )
    else:
        years = {name: Limits(count=True) for name in frame.columns if name == "contribution"}
        data = read_counts(
            frame,
            "regroup",
            by_cause_too(frame, by),
            errors,
            LABELS,
            extra=figures | years,
            needed=not years,
            restates=True,
        )
    counts = [name for name, column in data.spec.columns.items() if column.count]

    def merge(block: Block) -> ResultRows:
        starts = group_starts(block, lower_bounds(ages, block.age[0], block.age[-1]))
        width = np.add.reduceat(block.width, starts)
        columns: dict[str, Floats] = {"width": width}
        if "lx" in block:
            Lx = np.add.reduceat(block["Lx"], starts, axis=1)
            columns = from_survivors(width, block["lx"][:, starts], Lx)
        columns |= {name: np.add.reduceat(block[name], starts, axis=1) for name in counts}
        return ResultRows(columns | carried(block), block.age[starts])

    return data.apply(merge)


def group_starts(block: Block, bounds: Ints) -> Ints:
    """Where each of the wider groups starts among the block's."""
    if bounds[0] > block.age[0]:
        rule = f"ages= to start at the first age, {block.age[0]}"
        block.refuse_all(rule, "To leave young ages out, drop their rows first.", found=bounds[0])
    absent = bounds[~np.isin(bounds, block.age)]
    if len(absent):
        at = max(np.searchsorted(block.age, absent[0]) - 1, 0)
        found = f"the group {group_name(block.age[at], block.width[at])}"
        remedy = "Choose among the frame's lower bounds, or split counts with graduate()."
        block.refuse_all(
            "a group that starts at each of the ages asked for", remedy, found, absent[0]
        )
    return np.searchsorted(block.age, bounds)


def figure_columns(frame: pd.DataFrame, by: By) -> dict[str, Limits]:
    """The frame's columns that hold one figure per population, to read for `carried`."""
    keys = (*frame.index.names, *by_names(by))
    return {
        name: Limits(nullable=True)
        for name, dtype in frame.dtypes.items()
        if isinstance(name, str)
        and name in PER_POPULATION
        and name not in keys
        and dtype.kind in "fiu"
    }


def carried(block: Block) -> dict[str, Floats]:
    """A block's figures for whole populations, which outlive a change of age groups."""
    figures = {
        name: np.fmax.reduce(values, axis=1, keepdims=True)
        for name, values in block.columns.items()
        if name in PER_POPULATION
    }
    if "completeness" in figures:  # by age, it leaves its mean
        same = np.ptp(block["completeness"], axis=1, keepdims=True) == 0
        figures["completeness"] = np.where(
            same, figures["completeness"], mean(block["completeness"])
        )
    # The unmatched may stand in one row, beside zeros.
    for name in figures.keys() - {"unmatched", "completeness"}:
        varies = figures[name] - block[name] > 0
        block.refuse(
            varies,
            f"one {name!r} in each population",
            "Drop the column.",
            column=name,
            kind="bad_keys",
        )
    return figures
