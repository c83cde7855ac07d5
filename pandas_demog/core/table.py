"""A frame as a method sees it: checked, cut into blocks, computed and put together again."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.ages import widths
from pandas_demog.core.block import Block, Unusable
from pandas_demog.core.keys import Keys, rank
from pandas_demog.core.report import Issue
from pandas_demog.core.result import Result, Rows, text_column
from pandas_demog.core.source import Source
from pandas_demog.core.types import Floats, Ints

_CELLS = 32_768  # per block, so that a method's working arrays stay in the processor's cache
_ROW = "\0row"  # a column name that no frame has

Kernel = Callable[[Block], Rows]


@dataclass
class Trait:
    """A label for each population, by which blocks are split."""

    codes: Ints
    labels: Sequence[Any]
    #: Whether the result gets it as a column.
    shown: bool = False


class Table(Source):
    """Adds parameters, traits and other frames to a `Source`, and runs a method over it."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self._given = list(self.frame.columns)
        self.parameters: dict[str, Floats] = {}
        self.traits: dict[str, Trait] = {}
        self._others: dict[str, tuple[Table, Ints]] = {}

    def refuse(self, where: Any, rule: str, remedy: str, found: Any = None) -> None:
        """Fail whole populations, given one flag for each."""
        populations = np.flatnonzero(where)
        found = found[populations] if isinstance(found, np.ndarray) else found
        self.report.add(Issue("error", rule, remedy), populations, None, found)

    @property
    def states_sex(self) -> bool:
        return "sex" in self.traits and self.traits["sex"].shown

    def match(self, other: Keys, argument: str) -> Ints:
        """For each population, the one of an argument's that applies to it, or -1."""
        keys = self.keys
        if self.states_sex and "sex" not in keys.names:
            sex = self.traits["sex"]
            keys = Keys(
                [*keys.names, "sex"],
                [*keys.levels, pd.Index(list(sex.labels))],
                [*keys.codes, sex.codes],
                keys.count,
            )
        return keys.match(other, f"{argument}=", self.method)

    def join(self, name: str, other: "Table") -> None:
        """Let each block reach the matching populations of `other` as ``block.other(name)``."""
        other.check()
        other.report.argument = name
        if other.report.doomed:
            raise other.report.error()
        partner = self.match(other.keys, name)
        remedy = "Add it there, or check that the keys are spelt and typed alike in both."
        self.refuse(partner < 0, f"a match in {name}= for every population", remedy, "none")
        self.report.adopt(other.report, partner, name)
        partner[other.report.failed[partner]] = -1
        self._others[name] = (other, partner)

    def _groups(self) -> list[Ints]:
        """Populations that can share a block."""
        group, count = self.layout.column_of, len(self.grids)
        splits = [(trait.codes, len(trait.labels)) for trait in self.traits.values()]
        for other, partner in self._others.values():
            column = np.where(partner < 0, 0, other.layout.column_of[partner] + 1)
            splits.append((column, len(other.grids) + 1))
        for codes, kinds in splits:
            if kinds > 1:
                group, used = rank(group * kinds + codes, count * kinds)
                count = len(used)
        if count == 1:
            return [np.arange(self.keys.count)]
        order = np.argsort(group.astype(np.min_scalar_type(count)), kind="stable")
        return np.split(order, np.cumsum(np.bincount(group))[:-1])

    def _chunks(self, group: Ints) -> Iterator[Ints]:
        size = max(_CELLS // (len(self.grid(group).age) * self.depth), 1)
        return (group[start : start + size] for start in range(0, len(group), size))

    def _dress(self, block: Block) -> Block:
        populations = block.populations
        block.parameters = {name: v[populations, None] for name, v in self.parameters.items()}
        block.traits |= {n: t.labels[t.codes[populations[0]]] for n, t in self.traits.items()}
        for name, (other, partner) in self._others.items():
            if partner[populations[0]] >= 0:
                joined = other.load(partner[populations], checked=False)
                joined.populations, joined.report = populations, self.report
                block.others[name] = joined
        failed = self.report.failed[populations]
        for part in (block, *block.others.values()):
            part.muted = failed if failed.any() else None
        return block

    def check(self, visit: Callable[[Block], object] | None = None) -> None:
        """Run the rules on every population, and show each block to `visit`."""
        with np.errstate(all="ignore"):
            for group in self._groups():
                if not self.grid(group).faults:
                    for populations in self._chunks(group):
                        block = self.load(populations)
                        if visit:
                            visit(self._dress(block))

    def _compute(self, kernel: Kernel, populations: Ints, keep: bool) -> Rows | None:
        block = self.load(populations)
        if self.report.doomed and self.report.failed[populations].any():
            return None
        try:
            rows = kernel(self._dress(block))
        except Unusable:
            return None
        if keep:
            numbers = self.row_numbers(populations)
            rows.columns = {
                **rows.columns,
                _ROW: numbers if rows.across is None else numbers[:, None],
            }
        return rows

    def _stand_in(self, kernel: Kernel) -> Rows:
        """The rows a method gives for usual ages, to shape a result in which all is missing."""
        age = np.array(self.spec.usual_ages)
        width = widths(age, np.inf if self.spec.open_ended else 5)
        shape = {name: (1, self.depth) if name in self.spread else (1,) for name in self.values}
        columns = {name: np.full((*shape[name], len(age)), np.nan) for name in shape}
        block = Block(age, width, np.zeros(1, np.intp), self.report, columns)
        block.traits["estimator"] = np.full(len(age), None)
        try:
            return kernel(self._dress(block))
        except Unusable:
            raise self.report.error() from None

    def apply(self, kernel: Kernel, keep: bool = False) -> pd.DataFrame:
        """Compute every block. With `keep`, the input's other columns stay in the result."""
        with np.errstate(all="ignore"):
            result = self._fill(kernel, keep)
        self.report.finish()
        frame = result.frame(self.report.failed, intact=(_ROW,))
        if keep:
            frame = self._with_input(frame)
        for name, trait in self.traits.items():
            if trait.shown and name not in self.keys.names:
                codes = result.spread(trait.codes.astype(np.int16))
                frame[name] = text_column(list(trait.labels), codes)
        return frame

    def _fill(self, kernel: Kernel, keep: bool) -> Result:
        # The first block of each group tells the size of the result, which is then allocated once.
        begun, lost = [], []
        for group in self._groups():
            rows = None
            if not self.grid(group).faults:
                first, *rest = self._chunks(group)
                rows = self._compute(kernel, first, keep)
                if rows is None:
                    for populations in rest:
                        self._compute(kernel, populations, keep)
                else:
                    begun.append((group, rows, first, rest))
            if rows is None:
                lost.append(group)
        if lost and self.report.doomed:
            for *_, rest in begun:
                for populations in rest:
                    self.load(populations)
            raise self.report.error()

        shapes = [(group, rows) for group, rows, _, _ in begun]
        usual = (
            max(shapes, key=lambda shape: len(shape[0]))[1] if shapes else self._stand_in(kernel)
        )
        result = Result(self.keys, shapes + [(group, usual) for group in lost], self.axis)
        for group in lost:
            result.write_missing(group, usual)
        for _, rows, first, rest in begun:
            result.write(first, rows)
            for populations in rest:
                later = self._compute(kernel, populations, keep)
                if later is None:
                    result.write_missing(populations, rows)
                else:
                    result.write(populations, later)
        return result

    def _with_input(self, result: pd.DataFrame) -> pd.DataFrame:
        rows = result.pop(_ROW).fillna(-1).to_numpy(np.intp) if _ROW in result else None
        rows = np.full(len(result), -1) if rows is None else rows
        names = [name for name in self._given if name not in result.index.names]
        kept = {
            name: result[name].array
            if name in result
            else self.frame[name].array.take(rows, allow_fill=bool((rows < 0).any()))
            for name in names
        }
        added = {name: result[name].array for name in result.columns if name not in kept}
        front = {"width": added.pop("width")} if "width" in added else {}
        return pd.DataFrame(front | kept | added, index=result.index)
