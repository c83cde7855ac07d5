"""The columns of a life table from one another, and reading a finished table."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import Arguments, KeptColumn, SexArgument
from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.columns import Limits
from pandas_demog.core.types import By, Errors, Floats
from pandas_demog.life_tables.plausibility import IMPLIED, warn_if_edited
from pandas_demog.numerics.arrays import above, following
from pandas_demog.schemas import LifeTable
from pandas_demog.schemas.base import read

RADIX = 100_000
MERGE_TOP = "Merge the oldest groups with regroup()."


def survivors(px: Floats, radix: float | Floats) -> Floats:
    """lx from the probabilities of surviving each group."""
    lx = np.empty(px.shape)
    lx[..., :1] = radix
    lx[..., 1:] = px[..., :-1]
    return np.cumprod(lx, axis=-1, out=lx)


def from_rates(
    width: Floats, mx: Floats, qx: Floats, ax: Floats, radix: float | Floats
) -> dict[str, Floats]:
    """Every column. In the open group qx is 1 and ax the life expectancy."""
    lx = survivors(1 - qx, radix)
    dx = lx * qx
    Lx = lx - dx
    Lx *= np.append(width[:-1], 0)  # in place, as large frames wait on memory
    Lx += ax * dx
    Tx = above(Lx)
    return {
        "width": width,
        "mx": mx,
        "qx": qx,
        "ax": ax,
        "lx": lx,
        "dx": dx,
        "Lx": Lx,
        "Tx": Tx,
        "ex": Tx / lx,
    }


def years_lived(mx: Floats, width: Floats) -> Floats:
    """Lx on a radix of 1, roughly: with a constant rate in each group."""
    mx = np.maximum(np.nan_to_num(mx), 1e-12)
    return np.asarray(survivors(np.exp(-width * mx), 1) * -np.expm1(-width * mx) / mx)


def implied_ax(width: Floats, lx: Floats, Lx: Floats) -> Floats:
    """ax from lx and Lx; the midpoint where too few die to tell."""
    next_lx = following(lx)
    dx = lx - next_lx
    ax = (Lx - next_lx * np.append(width[:-1], 0)) / dx
    return np.where(dx > 1e-10 * lx, ax, width / 2)


def from_survivors(width: Floats, lx: Floats, Lx: Floats) -> dict[str, Floats]:
    """Every column, from survivors and the years they live."""
    dx, Tx, ax = lx - following(lx), above(Lx), implied_ax(width, lx, Lx)
    return {
        "width": width,
        "mx": dx / Lx,
        "qx": dx / lx,
        "ax": ax,
        "lx": lx,
        "dx": dx,
        "Lx": Lx,
        "Tx": Tx,
        "ex": Tx / lx,
    }


def read_life_table(
    frame: pd.DataFrame,
    method: str,
    by: By,
    errors: Errors,
    arguments: Arguments | None = None,
    extra: Mapping[str, Limits] | None = None,
    restates: bool = False,
) -> CheckedInput:
    """Read a finished life table, ours or a published one, by its lx and Lx."""
    arguments = {"sex": SexArgument(), "closure": KeptColumn(), **(arguments or {})}
    numeric = {name for name, dtype in frame.dtypes.items() if dtype.kind in "fiu"}
    implied = {name: Limits(nullable=True) for name in IMPLIED if name in numeric}
    return read(
        frame,
        LifeTable,
        method,
        by,
        errors,
        arguments,
        column_sets=[["lx", "Lx"]],
        extra=implied | dict(extra or {}),
        restates=restates,
        rules=[_finished, warn_if_edited],
    )


def _finished(block: Block) -> None:
    remedy = "Give the table a closure with life_table(closure=...)."
    if not block.is_open:
        block.refuse(True, "an open last age group", remedy, age=block.age[-1], kind="bad_ages")
    lx, Lx = block["lx"][:, -1:], block["Lx"][:, -1:]
    empty = (np.isnan(Lx) & (lx >= 0)) | ((Lx == 0) & (lx > 0))
    block.refuse(empty, "'Lx' for the open group", remedy, Lx, block.age[-1])


def need_survivors(block: Block) -> None:
    """Refuse a table in which nobody reaches the oldest groups."""
    block.refuse(
        block["lx"] == 0,
        "survivors in every age group",
        MERGE_TOP,
        column="lx",
        kind="too_little_data",
    )
