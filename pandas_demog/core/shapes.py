"""Arranging a frame's rows: as age groups, as points, or as one row for each population."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar

import numpy as np
import pandas as pd

from pandas_demog.core.ages import NAME_KEYS, REPEATED, AgeFault, AgeGrid, faulty, read_grid
from pandas_demog.core.block import Block
from pandas_demog.core.columns import RawColumn, to_numbers
from pandas_demog.core.faults import Fault
from pandas_demog.core.keys import LabelColumn, has
from pandas_demog.core.layout import RowLabel, RowLayout, arrange
from pandas_demog.core.messages import refusal
from pandas_demog.core.populations import Populations
from pandas_demog.core.types import Floats, Ints


class ArrangedRows:
    """Where each population's rows lie, and the ages that their labels give."""

    #: The labels that the method works across, less their total.
    across: pd.Index = pd.Index([])

    def __init__(self, layout: RowLayout, grids: list[AgeGrid]) -> None:
        self.layout, self.grids = layout, grids

    def grid(self, populations: Ints) -> AgeGrid:
        return self.grids[int(self.layout.column_of[populations[0]])]

    def row_numbers(self, populations: Ints) -> Ints:
        """The frame's row for each population and age group."""
        return self.layout.rows(populations)[:, self.grid(populations).rows]

    def cell_rows(self, name: str, populations: Ints) -> Ints:
        """The frame's row for each value of a block's column."""
        return self.row_numbers(populations)

    def numbers(self, name: str, cells: RawColumn) -> Floats:
        """A whole column, ready for `take`. It may be the caller's, so it is read-only."""
        values = to_numbers(cells.written).view()
        values.flags.writeable = False
        return values

    def take(self, values: Floats, populations: Ints) -> Floats:
        """A column's every row for some populations, totals too, with rows on the last axis."""
        return self.layout.take(values, populations)

    def settle(self, name: str, taken: Floats) -> Floats:
        """What was taken, less what the shape itself sets aside."""
        return taken

    def check(self, block: Block, name: str, cells: RawColumn, taken: Floats) -> None:
        """Hold a column to the rules of the shape itself."""


@dataclass(frozen=True)
class RowShape:
    """How the rows of one population are told apart."""

    axis: str = "age"
    #: They shape the result when no population can be computed.
    usual_ages: Sequence[int] = (0, 1, *range(5, 90, 5))
    #: A column that labels rows along with the axis.
    beside: ClassVar[str] = "width"

    @property
    def labels(self) -> list[str]:
        return [self.axis]

    def prepare(self, frame: pd.DataFrame) -> pd.DataFrame:
        return frame

    def fields(self, frame: pd.DataFrame) -> list[LabelColumn]:
        return [LabelColumn(frame, name) for name in (self.axis, self.beside) if has(frame, name)]

    def grid(self, column: tuple[RowLabel, ...], method: str) -> AgeGrid:
        raise NotImplementedError

    def arrange(self, populations: Populations) -> ArrangedRows:
        layout = arrange(populations.runs, populations.keys.count, self.fields(populations.frame))
        return ArrangedRows(layout, [self.grid(one, populations.method) for one in layout.columns])

    def usual(self) -> AgeGrid:
        return self.grid(tuple((age,) for age in self.usual_ages), "")


@dataclass(frozen=True)
class AgeGroups(RowShape):
    """Groups that cover each age once. Totals and subtotals are checks on them."""

    #: Whether a last bare lower bound is an open group.
    open_ended: bool = True
    #: Whether the ages are mothers', whose first group does not start at birth.
    mothers: bool = False

    def grid(self, column: tuple[RowLabel, ...], method: str) -> AgeGrid:
        try:
            pairs = tuple((row[0], None if row[-1] is None or len(row) < 2 else float(row[1]))
                          for row in column)  # fmt: skip
        except (TypeError, ValueError):
            raise refusal(method, "bad_ages", "numbers in 'width'", "") from None
        return read_grid(pairs, self.open_ended, self.mothers)


class ExactAges(RowShape):
    """Estimates, or figures at exact ages. They need not cover the ages, but each speaks once."""

    beside = "estimator"

    def prepare(self, frame: pd.DataFrame) -> pd.DataFrame:
        """Estimates that no age group reported are labelled by the age that they reach."""
        if has(frame, self.axis) or "to_age" not in frame.columns:
            return frame
        return frame.assign(age=np.nan_to_num(to_numbers(frame["to_age"])).astype(int))

    def grid(self, column: tuple[RowLabel, ...], method: str) -> AgeGrid:
        grids = [read_grid(((row[0], None),), False) for row in column]
        if faults := [fault for grid in grids for fault in grid.faults]:
            return faulty(faults)
        rows = [(int(grid.age[0]), str(row[1:])) for grid, row in zip(grids, column, strict=True)]
        order = np.array(sorted(range(len(rows)), key=rows.__getitem__))
        grid = AgeGrid(np.array([rows[i][0] for i in order]), np.full(len(rows), np.nan), order)
        grid.labels["estimator"] = np.array([(*column[i], None)[1] for i in order], object)
        rule = "one row for each estimator and age in a population"
        twice = [rows[i][0] for i, after in pairwise(order) if rows[i] == rows[after]]
        grid.faults = [
            AgeFault(Fault("repeated_rows", rule, NAME_KEYS), "two", age) for age in twice
        ]
        return grid


class NoAges(RowShape):
    """One row for each population."""

    def prepare(self, frame: pd.DataFrame) -> pd.DataFrame:
        return frame.assign(age="0+")

    def grid(self, column: tuple[RowLabel, ...], method: str) -> AgeGrid:
        faults = [AgeFault(REPEATED, "it again")] * (len(column) > 1)
        return AgeGrid(np.array([np.nan]), np.array([np.inf]), np.array([0]), faults=faults)
