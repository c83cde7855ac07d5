"""A frame with its arguments, read once; and running a method's arithmetic over its blocks."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from pandas_demog.core.ages import AgeGrid
from pandas_demog.core.arguments import Arguments, BoundArgument, SexArgument
from pandas_demog.core.block import Block, UnusableBlock
from pandas_demog.core.checks import InputSpec, Loaded, check_ages, check_block
from pandas_demog.core.columns import Limits, RawColumn, to_numbers
from pandas_demog.core.comparing import (
    warn_if_deaths_split_by_spelling,
    warn_if_fewer_ages,
    warn_if_split_by_spelling,
)
from pandas_demog.core.glossary import travelling_columns
from pandas_demog.core.keys import Keys, has
from pandas_demog.core.populations import Populations
from pandas_demog.core.ranges import warn_if_out_of_range
from pandas_demog.core.report import FaultLog, Report
from pandas_demog.core.result import STRUCTURAL, ResultBuilder, ResultRows, taken, text_column
from pandas_demog.core.sex_codes import warn_if_code_three
from pandas_demog.core.threads import each
from pandas_demog.core.travelling import travelling_values, with_completeness
from pandas_demog.core.types import Bools, By, Errors, Floats, Ints
from pandas_demog.core.unknown_ages import UnknownRows, are_totals, like_totals
from pandas_demog.core.vocabulary import read_sexes
from pandas_demog.core.zeros import PEOPLE, are_icd_codes, with_zeros

_CELLS = 131_072  # per block: larger ones leave the cache, and smaller ones make threads wait
_DRAWN_CELLS = 32_768  # seeded draws depend on the blocks, so this must not change

_JUDGED_DRAWS = 16  # the mean of so many draws is close to the counts that they were drawn from

Kernel = Callable[[Block], ResultRows]
_Compute = Callable[[Ints], tuple[ResultRows | None, FaultLog]]
#: Populations that can share a block, the rows of their first block, and all their blocks.
_Class = tuple[Ints, ResultRows | None, list[Ints]]


def _cut(group: Ints, cells: int, drawn: bool) -> list[Ints]:
    """Blocks of populations that have `cells` each."""
    size = max((_DRAWN_CELLS if drawn else _CELLS) // cells, 1)
    if len(group) <= size:
        return [group]
    if drawn:
        return np.split(group, range(size, len(group), size))
    first = max(size // 32, 1)  # small, as the other threads wait for it
    pairs = -(-(len(group) - first) // (2 * size))
    return [group[:first], *np.array_split(group[first:], min(2 * pairs, len(group) - first))]


def _splits_events(keys: Keys) -> bool:
    """Whether a population has only some of the events."""
    if "code" in keys.names and are_icd_codes(keys.levels[keys.names.index("code")]):
        return True
    return "cause" in keys.names or "order" in keys.names


def _means(values: Floats, group: Ints) -> Floats:
    sums = np.zeros((group.max() + 1, *values.shape[1:]))
    np.add.at(sums, group, values)
    return np.asarray((sums.T / np.bincount(group)).T)


class CheckedInput:
    """A method's frame and arguments, read and matched, ready to be computed block by block.

    `check` and `apply` change nothing in it, and its blocks share nothing.
    """

    def __init__(
        self,
        spec: InputSpec,
        frame: pd.DataFrame,
        method: str,
        by: By = None,
        errors: Errors = "raise",
        arguments: Arguments | None = None,
    ) -> None:
        arguments, shape = {"sex": None, **(arguments or {})}, spec.shape
        sex = arguments["sex"]
        stated_sex = sex.value if isinstance(sex, SexArgument) else None
        given = frame = shape.prepare(frame)
        if "deaths" in spec.columns:
            frame = with_zeros(frame, shape.labels, by, method, every_cause=spec.sums_ages)
        populations = Populations(
            frame, shape.labels, list(spec.columns), method, by, errors, stated_sex
        )
        for name in ("sex", "respondent_sex"):
            if has(frame, name) and name not in shape.labels:
                warn_if_code_three(populations, name)
        self.spec, self.frame, self.keys, self.runs = (
            spec,
            frame,
            populations.keys,
            populations.runs,
        )
        self.rows = shape.arrange(populations)
        self.across, self._read = self.rows.across, populations.report
        self._populations = populations
        check_ages(populations, self.rows, spec)
        warn_if_split_by_spelling(populations, self.rows)
        if "deaths" in spec.columns and (len(frame) > len(given) or len(self.across) > 1):
            warn_if_deaths_split_by_spelling(populations, shape.labels)
        if spec.sums_ages:
            warn_if_fewer_ages(populations, self.rows)
        self._events = spec.events
        if spec.events != "unknown" and _splits_events(self.keys):
            self._events = "some"
        #: Draws are not judged one by one, but by their mean.
        self._judged = spec.plausibility is not None and "draw" not in self.keys.names

        self._bound: dict[str, BoundArgument] = {}
        self._cells = {
            name: RawColumn(name, frame[name], one) for name, one in spec.columns.items()
        }
        for name, argument in arguments.items():  # sex is first, as the others are matched on it
            if argument and (bound := argument.bind(name, populations)):
                self._bound[name] = bound
                self._cells |= bound.cells
                if name == "sex" and bound.shown and bound.classes is not None:
                    populations.sex = bound.classes, bound.shown
        self.sex = populations.sex
        self.values = {name: self.rows.numbers(name, one) for name, one in self._cells.items()}
        #: Populations of one class can share a block.
        self.classes = self.rows.layout.column_of
        for codes in (bound.classes for bound in self._bound.values()):
            if codes is not None and (kinds := int(codes.max()) + 1) > 1:
                self.classes = pd.factorize(self.classes * kinds + codes, sort=True)[0]
        self._unread = {
            name: self.rows.numbers(name, RawColumn(name, frame[name], Limits()))
            for name in spec.unread
            if spec.plausibility
        }
        self._unpeopled = self._find_unpeopled()
        self._coded_totals = self._find_coded_totals()
        if spec.passes_missing:
            self._pass_on_missing()
        #: Populations that have no result, and yet are no error.
        self._missing = self._read.having("missing_results")

    def _find_unpeopled(self) -> Bools:
        """Deaths of unknown sex have no people at risk. That is no error, but they have no rates."""
        people = [name for name in PEOPLE if name in self.spec.columns]
        if not (people and "deaths" in self.spec.columns and "sex" in self.keys.names):
            return np.zeros(self.keys.count, bool)
        at = self.keys.names.index("sex")
        unknown = np.array([sex == "unknown" for sex in read_sexes(self.keys.levels[at])])
        unknown = unknown[self.keys.codes[at]]
        for name in people if unknown.any() else ():
            unknown[self.runs.by_row()[to_numbers(self.frame[name]) > 0]] = False
        if not self.spec.needs_no_people:
            rule = "deaths of unknown sex have no people at risk, and so no rates"
            remedy = "Leave them out, or share them between the sexes."
            self._populations.warn(unknown, "missing_results", rule, remedy)
        return np.asarray(unknown)

    def _find_coded_totals(self) -> Bools:
        """Whether each population's row of "unknown" age is its total. The whole frame decides."""
        equal, judged = np.zeros((2, self.keys.count), bool)
        size = np.zeros(self.keys.count)
        if not any(grid.unknown for grid in self.rows.grids):
            return equal
        for group, blocks in self._groups():
            grid = self.rows.grid(group)
            if blocks and grid.unknown and not any(grand for *_, grand in grid.subtotals):
                columns = [
                    UnknownRows.of(
                        name, self.rows.settle(name, self.rows.take(self.values[name], group)), grid
                    )
                    for name, cells in self._cells.items()
                    if cells.limits.count
                ]
                if columns:
                    (equal[group], size[group]), judged[group] = like_totals(columns), True
        return are_totals(equal, size, judged)

    def _pass_on_missing(self) -> None:
        """Let through the populations that an earlier step left empty, unless no other is left."""
        name = next(name for name in self.spec.columns if name not in STRUCTURAL)
        empty = np.isnan(self.values[name][: len(self.frame)])
        if not empty.any():
            return
        for other in self.spec.columns.keys() - {*STRUCTURAL, "trusted", *travelling_columns()}:
            empty &= self.frame[other].isna().to_numpy()
        missing = np.bincount(self.runs.by_row(), ~empty) == 0
        rule, remedy = (
            "a population has no figures",
            "The warning of the step that failed says why.",
        )
        self._populations.warn(missing & ~missing.all(), "missing_results", rule, remedy)

    def _groups(self, depth: int = 1) -> Iterator[tuple[Ints, list[Ints]]]:
        """Each class's populations, and those cut into blocks: none if their ages are unusable."""
        ends = np.cumsum(np.bincount(self.classes)).tolist()
        order = self.classes.astype(np.min_scalar_type(len(ends))).argsort(kind="stable")
        for group in (order[start:end] for start, end in pairwise([0, *ends])):
            grid = self.rows.grid(group)
            cells = len(grid.age) * max(len(self.across), depth)
            yield group, [] if grid.faults else _cut(group, max(cells, 1), drawn=depth > 1)

    def _block(self, grid: AgeGrid, populations: Ints, faults: FaultLog) -> Block:
        block = Block(grid.age, grid.width, populations, faults, self.keys.names, {**grid.labels})
        block.events, block.unpeopled = self._events, self._unpeopled[populations, None]
        block.axis = self._populations.axis
        return block

    def _load(self, populations: Ints, faults: FaultLog) -> tuple[Block, Loaded]:
        grid, loaded = self.rows.grid(populations), {}
        block = self._block(grid, populations, faults)
        for name, cells in self._cells.items():
            loaded[name] = cells, self.rows.take(self.values[name], populations)
            values = self.rows.settle(name, loaded[name][1])
            in_order = values.shape[-1] == len(grid.rows) and grid.in_order
            block.columns[name] = values if in_order else values[..., grid.rows]
            if name in PEOPLE and block.unpeopled.any():  # a merge may have filled in 0
                block.columns[name] = np.where(block.unpeopled, np.nan, block.columns[name])
            if grid.unknown and cells.limits.count:
                unknown = UnknownRows.of(name, values, grid)
                block.unknown[name] = unknown.total(self._coded_totals[populations])
        return block, loaded

    def _checked(self, populations: Ints) -> Block:
        block, loaded = self._load(populations, FaultLog(self._missing[populations]))
        check_block(block, self.rows, self.spec, loaded)
        block.faults.failed |= self._read.failed[populations]
        block.faults.muted = block.faults.failed.copy()
        return block

    def with_arguments(self, block: Block) -> Block:
        for bound in self._bound.values():
            bound.give(block)
        return block

    def _prepared(self, block: Block) -> Block:
        """The block with its arguments, once it is judged."""
        self.with_arguments(block)
        if self._judged and self.spec.plausibility:
            self.spec.plausibility(self._with_unread(block))
        return block

    def _with_unread(self, block: Block) -> Block:
        rows = self.rows.grid(block.populations).rows
        for name, values in self._unread.items():
            taken = self.rows.take(values, block.populations)
            block.unread[name] = self.rows.settle(name, taken)[..., rows]
        return block

    def _judge_draws(self, kernel: Kernel, report: Report) -> None:
        """Judge the mean of each population's first draws, where they are counts."""
        counted = any(limits.count for limits in self.spec.columns.values())
        if self._judged or not (self.spec.plausibility and counted):
            return
        codes = dict(zip(self.keys.names, self.keys.codes, strict=True))
        draw = codes.pop("draw")
        for group, blocks in self._groups():
            some = group[(draw[group] < _JUDGED_DRAWS) & ~report.failed[group]]
            if not (blocks and len(some)):
                continue
            others = np.column_stack([0 * some, *(one[some] for one in codes.values())])
            _, first, of = np.unique(others, axis=0, return_index=True, return_inverse=True)
            with suppress(UnusableBlock):
                draws, mean = (
                    self._with_unread(self.joined(rows, FaultLog(np.zeros(len(rows), bool))))
                    for rows in (some, some[first])
                )
                for own, means in ((draws.columns, mean.columns), (draws.unread, mean.unread)):
                    means.update({name: _means(v, of.ravel()) for name, v in own.items()})
                mean.faults = FaultLog(np.zeros(len(first), bool))
                # The method has told of its own doubts already, for each draw.
                rows = kernel(replace(mean, faults=FaultLog(np.zeros(len(first), bool))))
                self.spec.plausibility(mean)
                warn_if_out_of_range(mean, rows)
                report.absorb(mean.faults, some[first])

    def is_given(self, argument: str) -> bool:
        return argument in self._bound

    def joined(self, populations: Ints, faults: FaultLog) -> Block:
        """Populations that were checked already, as an argument of a block that has `faults`."""
        return self.with_arguments(self._load(populations, faults)[0])

    def cleared(self, populations: Ints, report: Report) -> Block:
        """Populations that were checked already, with no figures at the ages that had errors."""
        block = self._load(populations, FaultLog(np.zeros(len(populations), bool)))[0]
        if report.failed[populations].any():
            cells = pd.MultiIndex.from_product([populations, block.age.astype(float)])
            wrong = np.zeros(len(cells), bool)
            for places in report.places("error").values():
                wrong |= cells.isin(pd.MultiIndex.from_arrays([places.population, places.age]))
            for name, values in block.columns.items():
                shape = (len(block), *[1] * (values.ndim - 2), -1)
                block.columns[name] = np.where(wrong.reshape(shape), np.nan, values)
        return self._with_unread(block)

    def judge_failed(self, report: Report, visit: Callable[[Block], object]) -> None:
        """Add what is unlikely in the sound cells of the populations that have errors."""
        # Without their keys and arguments, they would be judged as something that they are not.
        wanted = report.failed & ~self._read.failed
        for group, blocks in self._groups():
            if blocks and len(some := group[wanted[group]]):
                block = self.cleared(some, report)
                with np.errstate(all="ignore"), suppress(UnusableBlock):
                    visit(self._prepared(block))
                report.absorb(block.faults, some)

    def errors(self) -> Report:
        """Hold every population to the schema, without judging what is only unlikely."""
        report = self._read.copy()
        with np.errstate(all="ignore"):
            for populations in (one for _, blocks in self._groups() for one in blocks):
                report.absorb(self._checked(populations).faults, populations)
        return report

    def check(self, visit: Callable[[Block], object] | None = None) -> Report:
        """Run the rules on every population, and show each block to `visit`."""
        report = self._read.copy()
        with np.errstate(all="ignore"):
            for populations in (one for _, blocks in self._groups() for one in blocks):
                block = self._checked(populations)
                with suppress(UnusableBlock):
                    if visit:
                        visit(self._prepared(block))
                    elif self._judged:
                        self._prepared(block)
                report.absorb(block.faults, populations)
        return report

    def _compute(
        self, kernel: Kernel, populations: Ints, drawn: bool
    ) -> tuple[ResultRows | None, FaultLog]:
        block = self._checked(populations)
        with suppress(UnusableBlock):
            refused = block.faults.failed & ~self._missing[populations]
            if self._read.errors == "coerce" or not refused.any():
                rows = with_completeness(kernel(self._prepared(block)), block)
                if self._judged and not drawn:
                    warn_if_out_of_range(block, rows)
                return rows, block.faults
        return None, block.faults

    def _empty_rows(self, kernel: Kernel, report: Report) -> ResultRows:
        """The rows a method gives for usual ages, to shape a result in which all is missing."""
        block = self._block(
            self.spec.shape.usual(), np.zeros(1, np.intp), FaultLog(np.ones(1, bool))
        )
        for name, values in self.values.items():
            depth = self.rows.settle(name, self.rows.take(values, block.populations)).shape[:-1]
            block.columns[name] = np.full((*depth, len(block.age)), np.nan)
        try:
            return kernel(self.with_arguments(block))
        except UnusableBlock:
            raise report.error() from None

    def apply(self, kernel: Kernel, keep: bool = False, depth: int = 1) -> pd.DataFrame:
        """Compute every block. With `keep`, the input's other columns stay in the result.

        A kernel that draws `depth` rows for each of a block's gets smaller blocks.
        """
        report = self._read.copy()

        def compute(populations: Ints) -> tuple[ResultRows | None, FaultLog]:
            rows, faults = self._compute(kernel, populations, drawn=depth > 1)
            if rows and keep:
                rows = rows.numbered(self.rows.row_numbers(populations))
            return rows, faults

        with np.errstate(all="ignore"):
            result = self._fill(compute, kernel, report, depth)
            self._judge_draws(kernel, report)
        report.finish()
        frame = result.frame(report.failed, self.frame if keep else None)
        for name, bound in self._bound.items():
            if bound.shown and bound.classes is not None and name not in self.keys.names:
                codes = result.spread(bound.classes.astype(np.int16))
                frame[name] = text_column(list(bound.shown), codes)
        for name, values in travelling_values(self._populations, frame):
            frame[name] = taken(values, result.spread(np.arange(self.keys.count)))
        return frame

    def _fill(self, compute: _Compute, kernel: Kernel, report: Report, depth: int) -> ResultBuilder:
        # The first block of each class tells the size of the result, which is then allocated once.
        classes, later = [], []
        for group, parts in self._groups(depth):
            first = None
            if parts:
                first, faults = compute(parts[0])
                report.absorb(faults, parts[0])
            classes.append((group, first, parts))
            later += [(populations, first) for populations in parts[1:]]
        result = None if report.will_raise else self._allocate_result(classes, kernel, report)

        def finish(job: tuple[Ints, ResultRows | None]) -> FaultLog:
            populations, first = job
            rows, faults = compute(populations)
            if result and first:
                result.write(populations, rows or first.emptied())
            return faults

        # Faults are taken in the blocks' order, so that threads change no message.
        for (populations, _), faults in zip(later, each(finish, later), strict=True):
            report.absorb(faults, populations)
        if result is None:
            raise report.error()
        return result

    def _allocate_result(
        self, classes: list[_Class], kernel: Kernel, report: Report
    ) -> ResultBuilder:
        """A result that holds the first block of each class."""
        shapes = [(group, rows) for group, rows, _ in classes if rows]
        largest = max(shapes, key=lambda shape: len(shape[0]), default=None)
        usual = largest[1] if largest else self._empty_rows(kernel, report)
        lost = [(group, usual) for group, rows, _ in classes if not rows]
        result = ResultBuilder(self.keys, shapes + lost, self.spec.shape.labels[0])
        for group, first, parts in classes:
            result.write(parts[0] if first else group, first or usual.emptied())
        return result
