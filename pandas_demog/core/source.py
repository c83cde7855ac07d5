"""Reading a frame: its populations, their age groups, and its numbers as checked blocks."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.ages import REPEATED, Grid, Remark, group_name, read_grid
from pandas_demog.core.arrays import beyond_rounding, total
from pandas_demog.core.block import Block
from pandas_demog.core.errors import TabulationError
from pandas_demog.core.keys import Field, has, key_names, read_keys, sort_labels
from pandas_demog.core.layout import RowLabel, arrange, arrange_across
from pandas_demog.core.report import Issue, Report, Severity
from pandas_demog.core.types import Bools, By, Errors, Floats, Ints
from pandas_demog.core.vocabulary import is_total


@dataclass(frozen=True)
class Column:
    """What a numeric column may hold."""

    low: float = -np.inf
    high: float = np.inf
    #: Whether it is a count, which adds up over ages.
    count: bool = False
    nullable: bool = False
    #: Whether the last age group may be empty, as the open group of qx often is.
    nullable_last: bool = False
    remedy: str = "Check the source for a slip or a code for 'not stated'."

    @property
    def bounds(self) -> str:
        if self.high < np.inf:
            return f"between {self.low:g} and {self.high:g}"
        return f"of {self.low:g} or more" if self.low > -np.inf else "that is finite"


@dataclass(frozen=True)
class Spec:
    """What a method asks of its input. The schemas make these."""

    columns: Mapping[str, Column]
    rules: Sequence[Callable[[Block], None]] = ()
    #: Whether a last bare lower bound is an open group.
    open_ended: bool = True
    axis: str = "age"
    usual_ages: Sequence[int] = (0, 1, *range(5, 90, 5))
    #: Whether rows are survival estimates, told apart by estimator and age, not age groups.
    estimates: bool = False
    #: Whether rows of unknown age are passed on to the method, rather than refused.
    unknown_ages: bool = False
    #: The column or level that the method works across, and the columns that add up over it.
    across: str | None = None
    spread: Sequence[str] = ()
    #: Whether a row that is absent across it counts as 0 without a warning.
    sparse: bool = False
    #: Whether the frame has no ages, but one row for each population (and cause).
    ageless: bool = False


def to_numbers(values: "pd.Series[Any]") -> Floats:
    """A column as floats; whatever is not a number is missing."""
    if values.dtype.kind in "mMc":
        return np.full(len(values), np.nan)
    if values.dtype.kind not in "fiub":
        codes, cells = pd.factorize(values, use_na_sentinel=False)  # text is slow to parse
        values = pd.to_numeric(pd.Series(cells).astype(object), errors="coerce").iloc[codes]
    if isinstance(values.dtype, np.dtype):
        return values.to_numpy(dtype=float)
    return values.to_numpy(dtype=float, na_value=np.nan)


def check_frame(
    frame: pd.DataFrame, method: str, keys: list[Any], labels: Sequence[str], columns: Sequence[str]
) -> None:
    """Refuse what is wrong with a frame as a whole. `labels` may be columns or index levels."""
    if frame.empty:
        raise TabulationError(f"{method}() needs at least one row, but the frame is empty.")
    if "bound" in keys:
        raise TabulationError(
            f"{method}() cannot go on from intervals(): bounds do not carry through "
            "arithmetic. Call intervals() last."
        )
    for name in labels:
        if not has(frame, name):
            raise TabulationError(
                f"{method}() needs a column or index level {name!r}. Name yours with "
                f".rename(columns={{'your_name': {name!r}}}) or .rename_axis({name!r})."
            )
    if not frame.columns.is_unique:
        twice = set(frame.columns[frame.columns.duplicated()])
        if twice & {*columns, *keys, *labels, "width", "sex"}:
            raise TabulationError(
                f"{method}() found more than one column named {twice}. Keep one of each."
            )


class Source:
    def __init__(
        self,
        frame: pd.DataFrame,
        spec: Spec,
        method: str,
        by: By = None,
        errors: Errors = "raise",
        sex: str | None = None,
    ) -> None:
        frame = frame.assign(age="0+") if spec.ageless else frame
        self.frame, self.spec, self.method, self.axis = frame, spec, method, spec.axis
        self.spread = spec.spread if spec.across else ()
        names = key_names(frame, by, [spec.axis, spec.across], method)
        check_frame(
            frame, method, names, list(filter(None, [spec.axis, spec.across])), list(spec.columns)
        )
        self.keys, self.runs = read_keys(frame, names, sex)
        self.report = Report(method, self.keys, errors, spec.axis)
        self.report.ageless = spec.ageless
        self.values = {name: self._numbers(name) for name in spec.columns}

        second = "estimator" if spec.estimates else "width"
        fields = [Field(frame, name) for name in (spec.axis, second) if has(frame, name)]
        #: The labels that the method works across, less their total.
        self.across: pd.Index = pd.Index([])
        if spec.across:
            self._arrange_across(fields, spec.across)
        else:
            self.layout = arrange(self.runs, self.keys.count, fields)
        self.depth = max(len(self.across), 1)
        self.grids = [self._read_grid(column) for column in self.layout.columns]
        self._report_grids()

    def add_column(self, name: str, rule: Column) -> None:
        """Read and check one more column, which an argument names."""
        self.spec = replace(self.spec, columns={**self.spec.columns, name: rule})
        self.values[name] = self._numbers(name)

    def add_rule(self, rule: Callable[[Block], None]) -> None:
        """Hold every block to one more rule."""
        self.spec = replace(self.spec, rules=[*self.spec.rules, rule])

    def faulty_rows(self, failed: Bools) -> Bools:
        """The rows at which `failed` populations broke a rule; all of theirs if it names no age."""
        faulty = failed[self.runs.by_row()]
        population, age = self.report.faults()
        for position, grid in enumerate(self.grids):
            own = self.layout.column_of[population] == position
            ageless = population[own & ~np.isin(age, grid.age)]
            own &= failed[population] & ~np.isin(population, ageless)
            if own.any() and not (grid.faults or self.spec.across):
                faulty[self.layout.rows(population[own])] = False
                groups = np.searchsorted(grid.age, age[own])
                faulty[self.row_numbers(population[own])[np.arange(len(groups)), groups]] = True
        return np.asarray(faulty)

    def _numbers(self, name: str) -> Floats:
        values = to_numbers(self.frame[name])
        if self.spec.across:  # an absent row is numbered -1, and so reads this last value
            values = np.append(values, 0 if name in self.spread else np.nan)
        values = values.view()
        values.flags.writeable = False
        return values

    def _arrange_across(self, fields: list[Field], name: str) -> None:
        codes, labels = Field(self.frame, name).encode()
        totals = np.array([is_total(label) for label in labels])
        if totals.all():
            raise TabulationError(f"{self.method}() needs rows by {name!r}, but found only totals.")
        order, across = sort_labels(labels[~totals])
        self.across = across.rename(name)
        place = np.full(len(labels), len(across))  # the total goes last
        place[~totals] = order
        self.layout, repeated = arrange_across(
            self.runs, self.keys.count, fields, place[codes], len(across) + 1
        )
        if len(repeated):
            remedy = "Add the rows up, or name the columns that tell them apart in by=."
            found = [f"{labels[codes[row]]!r} again at {fields[0].labels(row[None])[0]}"
                     for row in repeated[:1]]  # fmt: skip
            issue = Issue("error", f"each {name} once in an age group", remedy, name)
            self.report.add(issue, self.runs.by_row()[repeated], None, found[0])

    def _read_grid(self, column: tuple[RowLabel, ...]) -> Grid:
        if self.spec.estimates:
            return _estimate_grid(column)
        try:
            pairs = tuple((row[0], None if row[-1] is None or len(row) < 2 else float(row[1]))
                          for row in column)  # fmt: skip
        except (TypeError, ValueError):
            raise TabulationError(f"{self.method}() needs numbers in 'width'.") from None
        return read_grid(pairs, self.spec.open_ended)

    def _report_grids(self) -> None:
        # Gathered by rule, as a column of garbage gives every population a grid of its own.
        found: dict[Issue, list[tuple[int, float | None, object]]] = defaultdict(list)
        for position, grid in enumerate(self.grids):
            kinds: dict[Severity, list[Remark]] = {"error": grid.faults, "warning": grid.doubts}
            for severity, own in kinds.items():
                for rule, remedy, value, age in own:
                    found[Issue(severity, rule, remedy, self.axis)].append((position, age, value))
        for issue, remarks in found.items():
            if issue.rule == REPEATED:
                issue = issue._replace(remedy=issue.remedy + self._likely_keys())
            places = pd.DataFrame(remarks, columns=["grid", "age", "found"], dtype=object)
            populations = pd.DataFrame({"grid": self.layout.column_of}).reset_index()
            places = populations.merge(places.astype({"grid": np.intp}))
            ages, values = places["age"].to_numpy(float), places["found"].to_numpy()
            self.report.add(issue, places["index"].to_numpy(), ages, values)

    def _likely_keys(self) -> str:
        taken = {*self.spec.columns, *self.keys.names, self.axis, "width", self.spec.across}
        others = self.frame.loc[:, [name not in taken for name in self.frame.columns]]
        names = [name for name, dtype in others.dtypes.items() if dtype.kind not in "fb"]
        return f" Candidates: {names[:8]}." if names else ""

    def grid(self, populations: Ints) -> Grid:
        return self.grids[int(self.layout.column_of[populations[0]])]

    def row_numbers(self, populations: Ints) -> Ints:
        """The frame's row for each population and age group."""
        return self.layout.rows(populations)[:, self.grid(populations).rows]

    def load(self, populations: Ints, checked: bool = True) -> Block:
        """The block of populations that share their labels, with its faults reported."""
        grid = self.grid(populations)
        block = Block(grid.age, grid.width, populations, self.report, {})
        if self.spec.estimates:
            column = self.layout.columns[self.layout.column_of[populations[0]]]
            names = [column[row][1] if len(column[row]) > 1 else None for row in grid.rows]
            block.traits["estimator"] = np.array(names, object)
        length = len(self.layout.columns[self.layout.column_of[populations[0]]])
        in_order = length == len(grid.rows) and bool((grid.rows == np.arange(length)).all())
        for name, rule in self.spec.columns.items():
            values = self.layout.take(self.values[name], populations)
            if self.spec.across:
                values = self._settle_across(block, name, values.swapaxes(1, 2), checked)
            block.columns[name] = values if in_order else values[..., grid.rows]
            if rule.count and grid.unknown:
                block.unknown[name] = total(values[..., grid.unknown])
            if checked:
                self._check_column(block, name, rule)
                if rule.count and not in_order:
                    self._check_set_aside(block, name, values)
        if checked:
            if grid.unknown and not (block.unknown or self.spec.unknown_ages):
                self._refuse_unknown(block, True, None)
            for check in self.spec.rules:
                check(block)
        return block

    def _check_column(self, block: Block, name: str, rule: Column) -> None:
        values = block[name]
        least, most = values.min(), values.max()
        if rule.low <= least and most <= rule.high and np.isfinite(most - least):
            return
        outside = (values < rule.low) | (values > rule.high) | np.isinf(values)
        block.refuse(outside, f"{name!r} {rule.bounds}", rule.remedy, name)
        missing, text = np.isnan(values), None
        if self.frame[name].dtype.kind not in "fiub" and missing.any():
            rows = self.row_numbers(block.populations)
            if self.spec.across:
                rows = rows.swapaxes(1, 2)[:, :-1] if name in self.spread else rows.max(axis=2)
            text = np.full(values.shape, np.nan, object)
            codes, cells = pd.factorize(self.frame[name].iloc[rows[missing]])
            text[missing] = np.array([*map(repr, cells), np.nan], object)[codes]
        excused = np.full(len(block.age), rule.nullable)
        excused[-1] |= rule.nullable_last
        missing &= ~excused if text is None else ~excused | pd.notna(text)
        remedy = "Fill it in; a withheld or lost figure is not 0."
        issue = Issue("error", f"a number in {name!r}", remedy, name)
        where = np.nonzero(missing)
        found = np.nan if text is None else text[missing]
        self.report.add(issue, block.populations[where[0]], block.age[where[-1]], found)

    def _refuse_unknown(self, block: Block, where: Any, found: Any) -> None:
        remedy = "Settle them with tidy(unknown='distribute') or tidy(unknown='drop')."
        block.refuse(where, "no rows of unknown age", remedy, found, np.nan)

    def _check_set_aside(self, block: Block, name: str, values: Floats) -> None:
        grid = self.grid(block.populations)
        if grid.unknown and not self.spec.unknown_ages:
            self._refuse_unknown(block, block.unknown[name] != 0, block.unknown[name])
        for row, first, stop, grand in grid.subtotals:
            whole, parts = values[..., [row]], block[name][..., first:stop]
            wrong = beyond_rounding(whole, parts)
            if grand and grid.unknown:  # offices differ on whether a total holds unknown ages
                parts = np.concatenate([parts, np.nan_to_num(block.unknown[name])], -1)
                wrong &= beyond_rounding(whole, parts)
            span = group_name(grid.age[first], grid.width[first:stop].sum())
            rule = f"the {'total' if grand else f'subtotal {span}'} of {name!r} to equal its parts"
            remedy = "Look for a lost or mistyped row. If it covers other ages too, drop it."
            if wrong.any():
                found = np.char.add(
                    np.char.mod("%.10g against ", whole), np.char.mod("%.10g", total(parts))
                )
                block.refuse(wrong, rule, remedy, found, np.nan if grand else grid.age[first])

    def _settle_across(self, block: Block, name: str, values: Floats, checked: bool) -> Floats:
        """Set aside the total of a spread column, or reduce a shared one to a value per age."""
        across, rows = self.spec.across, self.grid(block.populations).rows
        if name not in self.spread:
            most, least = np.fmax.reduce(values, 1), np.fmin.reduce(values, 1)
            if checked:
                rule = f"the same {name!r} for every {across} of an age group"
                remedy = f"If {name!r} is split by {across}, repeat its total on each row."
                block.refuse((most > least)[:, rows], rule, remedy, least[:, rows])
            return np.asarray(most)
        if checked:
            present = self.row_numbers(block.populations).swapaxes(1, 2) >= 0
            whole, parts = values[:, -1:, rows], values[:, :-1, rows]
            wrong = present[:, -1:] & beyond_rounding(whole, parts, axis=1)
            rule = f"the total of {name!r} to equal the sum over {across!r}"
            block.refuse(wrong, rule, f"Add a row for every other {across} together.", whole)
            if not self.spec.sparse:
                patchy = (~present & present.any(axis=2, keepdims=True))[:, :-1].any(axis=1)
                doubt = f"a {across} with no row in an age group was counted as 0"
                block.warn(patchy & ~present[:, -1], doubt, "Add the rows to say so.")
        return values[:, :-1]


def _estimate_grid(column: tuple[RowLabel, ...]) -> Grid:
    """Estimates need not cover the ages, but an estimator speaks once for each."""
    grids = [read_grid(((row[0], None),), False) for row in column]
    faults = [fault for grid in grids for fault in grid.faults]
    if faults:
        return Grid(np.array([], int), np.array([]), np.array([], int), faults=faults)
    rows = [(int(grid.age[0]), str(row[1:])) for grid, row in zip(grids, column, strict=True)]
    order = np.array(sorted(range(len(rows)), key=rows.__getitem__))
    grid = Grid(np.array([rows[i][0] for i in order]), np.full(len(rows), np.nan), order)
    remedy = "If the rows are of different populations, name the columns that differ in by=."
    grid.faults = [
        Remark("one row for each estimator and age in a population", remedy, "two", rows[i][0])
        for i, after in zip(order, order[1:], strict=False)
        if rows[i] == rows[after]
    ]
    return grid
