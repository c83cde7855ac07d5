"""Checking a frame: the one path for methods, `validate` and the pandera models."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.across import RowsByCategory
from pandas_demog.core.ages import GAP, REPEATED, UNREADABLE_AGES, AgeGrid, group_name
from pandas_demog.core.block import Block
from pandas_demog.core.columns import Limits, RawColumn, beyond_rounding
from pandas_demog.core.faults import Fault
from pandas_demog.core.keys import has
from pandas_demog.core.layout import STRAY
from pandas_demog.core.populations import Populations
from pandas_demog.core.shapes import AgeGroups, ArrangedRows, RowShape
from pandas_demog.core.types import EventsCovered, Floats
from pandas_demog.core.zeros import PEOPLE

Rule = Callable[[Block], None]
#: Each column of a block: as it was written, and with the rows that are set aside.
Loaded = dict[str, tuple[RawColumn, Floats]]


KEEP_PEOPLE = "An age without deaths still needs its population. Merge the tables with how='outer'."
UNKNOWN_AGES = Fault(
    "bad_ages",
    "no rows of unknown age",
    "Distribute or remove them with tidy(unknown='distribute') or tidy(unknown='drop').",
)


@dataclass(frozen=True)
class InputSpec:
    """What a method asks of its input. The schemas make these."""

    columns: Mapping[str, Limits]
    shape: RowShape | RowsByCategory = AgeGroups()
    rules: Sequence[Rule] = ()
    #: Whether rows of unknown age are passed on to the method, rather than refused.
    unknown_ages: bool = False
    #: Warns of what is unlikely, once a block has its arguments. A method without it only restates
    #: its input, and its result is not judged either.
    plausibility: Rule | None = None
    events: EventsCovered = "all"
    #: The block's `unread`.
    unread: Sequence[str] = ()
    #: Whether the result adds up over ages, so that populations must cover the same.
    sums_ages: bool = False
    #: Whether a population that is wholly missing, as an earlier step left it, passes on as missing.
    passes_missing: bool = False
    #: Whether deaths of unknown sex, which have no people at risk, get a result.
    needs_no_people: bool = False


def check_ages(populations: Populations, rows: ArrangedRows, spec: InputSpec) -> None:
    """Report the faults of the age labels."""
    if strays := rows.layout.strays:
        fault = UNREADABLE_AGES._replace(column=populations.axis)
        populations.report.add(fault, strays[0], None, strays[1])
    # Gathered by rule, as every population may have a grid of its own.
    found: dict[Fault, list[tuple[int, float | None, object]]] = defaultdict(list)
    for position, grid in enumerate(rows.grids):
        for fault, value, age in (*grid.faults, *grid.notes):
            if not (isinstance(value, str) and value == STRAY):
                found[fault._replace(column=populations.axis)].append((position, age, value))
    for fault, remarks in found.items():
        if fault == REPEATED._replace(column=populations.axis):
            taken = {*spec.columns, *populations.keys.names, *spec.shape.labels, "width"}
            dtypes = populations.frame.dtypes.items()
            names = [n for n, dtype in dtypes if n not in taken and dtype.kind not in "fb"]
            fault = fault._replace(remedy=fault.remedy + f" Candidates: {names[:8]}." * bool(names))
        if fault.rule == GAP.rule and any(has(populations.frame, n) for n in ("cause", "code")):
            fault = fault._replace(remedy=f"{fault.remedy} {KEEP_PEOPLE}")
        places = pd.DataFrame(remarks, columns=["grid", "age", "found"], dtype=object)
        grids = pd.DataFrame({"grid": rows.layout.column_of}).reset_index()
        places = grids.merge(places.astype({"grid": np.intp}))
        ages, values = places["age"].to_numpy(float), places["found"].to_numpy()
        populations.report.add(fault, places["index"].to_numpy(), ages, values)


def check_block(block: Block, rows: ArrangedRows, spec: InputSpec, loaded: Loaded) -> None:
    """Hold a block to its columns' limits, its totals and the schema's rules."""
    grid = rows.grid(block.populations)
    for name, (own, taken) in loaded.items():
        rows.check(block, name, own, taken)
        _check_limits(block, rows, name, own)
        if name in block.unknown and not spec.unknown_ages:
            _refuse_unknown(block, block.unknown[name] != 0, block.unknown[name])
        if own.limits.count and grid.subtotals:
            _check_totals(block, grid, name, rows.settle(name, taken))
        if own.limits.count and grid.infants:
            _check_infants(block, grid, name, rows.settle(name, taken))
    if grid.unknown and not (block.unknown or spec.unknown_ages):
        _refuse_unknown(block, True, None)
    for rule in spec.rules:
        rule(block)


def _check_limits(block: Block, rows: ArrangedRows, name: str, cells: RawColumn) -> None:
    values, (shown, written, limits) = block[name], cells
    least, most = values.min(), values.max()
    if limits.low <= least and most <= limits.high and np.isfinite(most - least):
        return
    outside = (values < limits.low) | (values > limits.high) | np.isinf(values)
    block.record(
        Fault("bad_value", f"{shown!r} {limits.bounds}", limits.remedy, shown), outside, values
    )
    missing, text = np.isnan(values), None
    if written.dtype.kind not in "fiub" and missing.any():
        text = np.full(values.shape, np.nan, object)
        codes, texts = pd.factorize(written.iloc[rows.cell_rows(name, block.populations)[missing]])
        text[missing] = np.array([*map(repr, texts), np.nan], object)[codes]
    excused = np.full(len(block.age), limits.nullable)
    excused[-1] |= limits.nullable_last
    missing &= ~excused if text is None else ~excused | pd.notna(text)
    if name in PEOPLE:
        missing &= ~block.unpeopled.reshape(-1, *[1] * (missing.ndim - 1))
    rule, found = f"a number in {shown!r}", np.nan if text is None else text
    empty = np.isnan(values).all(axis=tuple(range(1, values.ndim)), keepdims=True) & (text is None)
    if values.shape[-1] > 1:
        remedy = (
            "The value is missing at every age. If an earlier step failed there, that step's "
            "warning says why."
        )
        block.record(Fault("bad_value", rule, remedy, shown), missing & empty, found)
        missing &= ~empty
    remedy = "Fill it in. Do not write 0 for a figure that was withheld or lost."
    if block.is_open and values.shape[-1] > 2 and (missing[..., -2] & ~missing[..., -1]).any():
        remedy += " If the open group holds those ages, drop their rows and say where it starts."
    block.record(Fault("bad_value", rule, remedy, shown), missing, found)


def _refuse_unknown(block: Block, where: Any, found: Any) -> None:
    block.record(UNKNOWN_AGES, where, found, np.nan)


def _check_infants(block: Block, grid: AgeGrid, name: str, values: Floats) -> None:
    for row, rows, complete in grid.infants or ():
        whole, parts = values[..., [row]], values[..., rows]
        added = parts.sum(-1, keepdims=True)
        wrong = beyond_rounding(whole, parts) & (complete | (added > whole))
        if wrong.any():
            rule = f"the ages under one year of {name!r} to agree with the row that holds them"
            found = np.char.add(np.char.mod("%.10g against ", whole), np.char.mod("%.10g", added))
            block.refuse(wrong, rule, "Look for a lost or mistyped row.", found, 0)


def _check_totals(block: Block, grid: AgeGrid, name: str, values: Floats) -> None:
    for row, first, stop, grand in grid.subtotals:
        whole, parts = values[..., [row]], block[name][..., first:stop]
        wrong = beyond_rounding(whole, parts)
        if grand and grid.unknown:  # offices differ on whether a total holds unknown ages
            parts = np.concatenate([parts, np.nan_to_num(block.unknown[name])], -1)
            wrong &= beyond_rounding(whole, parts)
        if wrong.any():
            span = group_name(grid.age[first], grid.width[first:stop].sum())
            rule = f"the {'total' if grand else f'subtotal {span}'} of {name!r} to equal its parts"
            remedy = "Look for a lost or mistyped row. If it covers other ages too, drop it."
            found = np.char.mod("%.10g", parts.sum(-1, keepdims=True))
            found = np.char.add(np.char.mod("%.10g against ", whole), found)
            block.refuse(wrong, rule, remedy, found, np.nan if grand else grid.age[first])
