"""Arranging a frame that has several rows to an age: one for each cause, order or the like."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from pandas_demog.core.ages import AgeGrid
from pandas_demog.core.block import Block
from pandas_demog.core.columns import RawColumn, beyond_rounding, to_numbers
from pandas_demog.core.faults import Fault
from pandas_demog.core.keys import LabelColumn, sort_labels
from pandas_demog.core.layout import RowLayout, arrange_across
from pandas_demog.core.messages import refusal
from pandas_demog.core.populations import Populations
from pandas_demog.core.shapes import AgeGroups, ArrangedRows, RowShape
from pandas_demog.core.types import Floats, Ints
from pandas_demog.core.vocabulary import is_total


@dataclass(frozen=True)
class RowsByCategory:
    """Another shape, split by `name`. Columns in `spread` get the shape (populations, labels, ages)."""

    name: str
    #: The columns that add up over it. The others repeat on each of its rows.
    spread: Sequence[str]
    within: RowShape = AgeGroups()
    #: Whether a row that is absent counts as 0 without a warning, as one of deaths always does.
    sparse: bool = False
    #: Whether the labels must add up to their total. If not, they may only not exceed it.
    exhaustive: bool = True

    @property
    def labels(self) -> list[str]:
        return [self.within.axis, self.name]

    def prepare(self, frame: pd.DataFrame) -> pd.DataFrame:
        return self.within.prepare(frame)

    def usual(self) -> AgeGrid:
        return self.within.usual()

    def arrange(self, populations: Populations) -> ArrangedRows:
        name, fields = self.name, self.within.fields(populations.frame)
        codes, labels = LabelColumn(populations.frame, name).encode()
        totals = np.array([is_total(label) for label in labels])
        if totals.all():
            raise refusal(populations.method, "bad_keys", f"rows by {name!r}", "", "only totals")
        order, across = sort_labels(labels[~totals])
        place = np.full(len(labels), len(across))  # the total goes last
        place[~totals] = order
        layout, repeated = arrange_across(
            populations.runs, populations.keys.count, fields, place[codes], len(across) + 1
        )
        if len(repeated):
            remedy = "Add the rows up, or name the columns that tell them apart in by=."
            found = f"{labels[codes[repeated[0]]]!r} again at {fields[0].labels(repeated[:1])[0]}"
            fault = Fault("repeated_rows", f"each {name} once in an age group", remedy, name)
            populations.report.add(fault, populations.runs.by_row()[repeated], None, found)
        grids = [self.within.grid(column, populations.method) for column in layout.columns]
        return _ArrangedByCategory(layout, grids, self, across.rename(name))


class _ArrangedByCategory(ArrangedRows):
    def __init__(
        self, layout: RowLayout, grids: list[AgeGrid], shape: RowsByCategory, across: pd.Index
    ) -> None:
        super().__init__(layout, grids)
        self.shape, self.across = shape, across

    def cell_rows(self, name: str, populations: Ints) -> Ints:
        rows = self.row_numbers(populations)
        return rows.swapaxes(1, 2)[:, :-1] if name in self.shape.spread else rows.max(axis=2)

    def numbers(self, name: str, cells: RawColumn) -> Floats:
        # An absent row is numbered -1, and so reads this last value.
        return np.append(to_numbers(cells.written), 0 if name in self.shape.spread else np.nan)

    def take(self, values: Floats, populations: Ints) -> Floats:
        return super().take(values, populations).swapaxes(1, 2)

    def settle(self, name: str, taken: Floats) -> Floats:
        return taken[:, :-1] if name in self.shape.spread else np.asarray(np.fmax.reduce(taken, 1))

    def check(self, block: Block, name: str, cells: RawColumn, taken: Floats) -> None:
        across, rows = self.shape.name, self.grid(block.populations).rows
        if name not in self.shape.spread:
            least = np.fmin.reduce(taken, 1)[:, rows]
            rule = f"the same {cells.name!r} for every {across} of an age group"
            remedy = f"If {cells.name!r} is split by {across}, repeat its total on each row."
            block.refuse(block[name] > least, rule, remedy, least, kind="bad_value")
            return
        present = self.row_numbers(block.populations).swapaxes(1, 2) >= 0
        whole = taken[:, -1:, rows]
        if present[:, -1].any():
            wrong = present[:, -1:] & beyond_rounding(whole, block[name], axis=1)
            wrong &= self.shape.exhaustive | (block[name].sum(axis=1, keepdims=True) > whole)
            rule = f"the total of {name!r} to equal the sum over {across!r}"
            remedy = (
                f"Add a row for every other {across} together, or remove the rows of the total."
            )
            block.refuse(wrong, rule, remedy, whole)
        if (
            across in ("cause", "code", "order")
            and name != "redistributed"
            and len(self.across) > 2
        ):
            self._warn_if_hidden_total(block, block[name])
        if not (self.shape.sparse or name in ("deaths", "redistributed")):
            patchy = (~present & present.any(axis=2, keepdims=True))[:, :-1].any(axis=1)
            concern = f"a {across} with no row in an age group was counted as 0"
            block.warn(
                patchy & ~present[:, -1],
                "ambiguous_input",
                concern,
                "If that is correct, add those rows with a count of 0.",
            )

    def _warn_if_hidden_total(self, block: Block, parts: Floats) -> None:
        whole, filled = parts.sum(axis=1, keepdims=True), (parts > 0).sum(axis=(1, 2))[:, None]
        # A few small counts may add up by chance.
        telling = (whole.sum(axis=2) >= 200) | (whole % 1 > 0).any(axis=2) | (filled > 8)
        half = (np.abs(2 * parts - whole) <= 0.002 * whole).all(axis=2) & telling
        half &= parts.any(axis=2).sum(axis=1, keepdims=True) > 2
        concern = (
            f"one {self.shape.name} equals all the others together, and was counted beside them"
        )
        remedy = "If it is their total, label it 'all'."
        block.warn(
            half, "implausible_input", concern, remedy, self.across.map(repr).to_numpy(), np.nan
        )
