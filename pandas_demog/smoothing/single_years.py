"""A life table on narrower age groups."""

import numpy as np
import pandas as pd

from pandas_demog.core.ages import lower_bounds, widths
from pandas_demog.core.arguments import KeptColumn
from pandas_demog.core.block import Block
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import Ages, By, Errors, Floats
from pandas_demog.life_tables.columns import from_survivors, need_survivors, read_life_table
from pandas_demog.life_tables.regrouping import carried, figure_columns
from pandas_demog.numerics.arrays import following


def graduate_table(frame: pd.DataFrame, ages: Ages, by: By, errors: Errors) -> pd.DataFrame:
    """`graduate` for a life table."""
    arguments = {"family": KeptColumn(optional=True)}
    data = read_life_table(frame, "graduate", by, errors, arguments, figure_columns(frame, by))

    def split(block: Block) -> ResultRows:
        need_survivors(block)
        own = block.age
        age = lower_bounds(ages, own[0], own[-1])
        if age[0] != own[0] or age[-1] > own[-1] or len(own) < 2:
            rule = f"closed groups to split, and ages= from {own[0]} to {own[-1]} at most"
            block.refuse_all(rule, "An open group is split by extend().")
        single, lx = np.arange(own[0], own[-1] + 1), _single_survivors(block)
        group = np.searchsorted(own, single, side="right") - 1
        cut = np.isin(group, group[np.setdiff1d(age, own) - own[0]])
        concern = "the youngest group was split along a smooth curve, which gives infants far too few deaths"
        block.warn(
            own[0] == 0 and cut[0],
            "age_group",
            concern,
            "Give age 0 a row of its own, as splice() can.",
            age=0,
        )
        # A group that stays whole keeps its Lx, held in its first year.
        Lx = np.where(cut, (lx + following(lx)) / 2, block["Lx"][:, group] * np.isin(single, own))
        starts = age - own[0]
        columns = from_survivors(widths(age), lx[:, starts], np.add.reduceat(Lx, starts, axis=1))
        return ResultRows(columns | carried(block), age)

    return data.apply(split)


def _single_survivors(block: Block) -> Floats:
    from scipy.interpolate import PchipInterpolator

    age, lx = block.age, block["lx"]
    single = np.arange(age[0], age[-1] + 1)
    known = np.where(block.valid, np.maximum.accumulate(np.log(lx[:, :1] / lx), axis=1), 0)
    hazard = np.zeros((len(block), len(single)))
    logs = (known[:, 1] > 0) & (age[:2].tolist() == [0, 1] and len(age) > 2)
    if logs.any():
        curve = PchipInterpolator(np.log(age[1:]), np.log(known[logs, 1:]), axis=1)
        hazard[logs, 1:] = np.exp(curve(np.log(single[1:])))
    if not logs.all():
        hazard[~logs] = PchipInterpolator(age, known[~logs], axis=1)(single)
    group = np.searchsorted(age, single, side="right") - 1
    # Rounding must not take a year outside its group's survivors.
    found = np.clip(lx[:, :1] * np.exp(-hazard), following(lx)[:, group], lx[:, group])
    found[:, age - age[0]] = lx
    return np.minimum.accumulate(found, axis=1)
