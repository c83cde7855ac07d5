"""The plan of a tabulation: what is counted in each part of a frame, and how the sums are finished."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from pandas_demog.core.ages import lower_bounds, widths
from pandas_demog.core.dates import DayOrder
from pandas_demog.core.keys import axis_of, by_names, has
from pandas_demog.core.labels import OLDEST
from pandas_demog.core.options import choose, refuse_unused
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import Ages, Bools, By, Errors, Floats, Ints, Weights
from pandas_demog.records import frequencies, respondents
from pandas_demog.records.ages import read_ages, whole_population_ages
from pandas_demog.records.answers import (
    LEFT_OUT,
    AnswerReader,
    NotStated,
    is_whole,
    listed,
)
from pandas_demog.records.childless import count_parities, count_without_births, return_childless
from pandas_demog.records.design import Draws
from pandas_demog.records.margins import Total, check_total, with_totals
from pandas_demog.records.siblings import adult_siblings
from pandas_demog.records.tally import Records, Tally
from pandas_demog.records.totals import Totals, in_parts

CountKind: TypeAlias = Literal[
    "population",
    "deaths",
    "children",
    "fertility",
    "orphanhood",
    "widowhood",
    "siblings",
    "response",
]
KINDS: tuple[CountKind, ...] = get_args(CountKind)
_AGED = "\0aged "  # begins the sums of people of known and unknown age
#: The ages that the methods read, by the count that a kind makes.
_IN_USE = {"women": range(15, 50), "respondents": range(5, 60), "siblings": range(15, 50)}


def _is(weights: Weights, name: str) -> bool:
    return bool((weights.name if isinstance(weights, pd.Series) else weights) == name)


@dataclass
class Tabulation:
    """What to count, settled once so that each part of a large frame is counted alike."""

    #: Each denominator, with the answers that a person must have given to be in it.
    questions: dict[str, list[str]]
    axis: str
    age: Ints
    width: Floats
    #: Whether to keep only the ages between the youngest and the oldest found.
    trim: bool
    weights: Weights
    reader: AnswerReader
    distribute: bool
    by: By
    total: Total
    #: Whether the men are to be left out, by a ``sex`` that is not a key.
    selects_women: bool
    #: What the whole frame's labels of sex mean, and the order of day and month in its dates.
    sexes: dict[object, str] | None = None
    orders: dict[str, DayOrder] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        frame: pd.DataFrame,
        kind: str,
        weights: Weights,
        ages: "Ages | None",
        not_stated: NotStated,
        parent: str | None,
        unknown: str | None,
        impossible: str | None,
        total: Total,
        childless: str | None,
        by: By,
    ) -> "Tabulation":
        """The plan for frames with the columns of `frame`."""
        if choose("kind", kind, KINDS) != "orphanhood":
            refuse_unused("unless kind='orphanhood'", parent=parent)
        parent = parent or (
            "father" if "father_alive" in frame and "mother_alive" not in frame else "mother"
        )
        fates = [name for name in ("children_surviving", "children_dead") if name in frame]
        both = {"women": ["children_born"], "women_reporting_births": ["births"]}
        questions = {
            "children": {"women": ["children_born", *(fates or ["children_surviving"])]},
            "fertility": both if "children_born" in frame else {"women": ["births"]},
            "orphanhood": {
                "respondents": [f"{choose('parent', parent, ('mother', 'father'))}_alive"]
            },
            "widowhood": {"respondents": ["spouse_alive"]},
            "siblings": {"siblings": ["siblings_alive"]},
        }.get(kind, {kind: []})
        everyone = kind in ("population", "deaths")
        if everyone:
            age, last, trim = (
                whole_population_ages("abridged" if ages is None else ages),
                np.inf,
                False,
            )
        else:
            age, trim = (
                lower_bounds("five_year" if ages is None else ages, 0, OLDEST),
                ages is None or isinstance(ages, str),
            )
            last = np.diff(age)[-1] if len(age) > 1 else 5
        axis = axis_of(frame) if kind in ("widowhood", "children") else "age"
        if axis == "duration":
            refuse_unused("with records by 'duration'", childless=childless)
        if everyone and kind in frame.columns and not _is(weights, kind):
            raise ValueError(
                f"tabulate() counts rows, but the frame has a column {kind!r}. Pass "
                f"weights={kind!r}, or drop it."
            )
        if everyone and not isinstance(not_stated, Mapping) and listed(not_stated):
            raise ValueError(
                f"kind={kind!r} has no answers. For codes of age, pass not_stated={{'age': [...]}}."
            )
        if "women" not in questions:
            refuse_unused("unless kind is 'children' or 'fertility'", childless=childless)
        if returns := choose("childless", childless, (None, "el_badry")) is not None:
            questions = both if kind == "fertility" else questions
            if ((age >= 15) & (age + widths(age, last) <= 50)).sum() < 3:
                raise ValueError("childless= needs three or more groups of ages= from 15 to 49.")
        distribute = choose("unknown", unknown, (None, "distribute")) is not None
        lenient = choose("impossible", impossible, (None, "not_stated")) is not None
        reader, width = AnswerReader(axis, not_stated, lenient, returns), widths(age, last)
        keys = [*by_names(by), *frame.index.names]
        keyed = "sex" in keys
        check_total(total, [name for name in keys if name not in (None, axis)])
        selects = "women" in questions and has(frame, "sex") and not keyed
        plan = cls(
            questions, axis, age, width, trim, weights, reader, distribute, by, total, selects
        )
        if selects:
            plan.read_sexes(respondents.labels_of_sex(frame))
        return plan

    @property
    def count(self) -> str:
        """The name of the count of people."""
        return next(iter(self.questions))

    @property
    def columns(self) -> list[str]:
        """What is read, besides the keys and the weights."""
        return [self.axis, *(name for asked in self.questions.values() for name in asked)]

    @property
    def sampled(self) -> bool:
        """False where the weights are named as a count of people."""
        return not any(_is(self.weights, name) for name in self.questions)

    def read_sexes(self, labels: Iterable[object]) -> None:
        self.sexes = respondents.sexes_by_label(labels)

    def tally(self, frame: pd.DataFrame, draws: Draws | None = None) -> Tally | None:
        weights = self.weights
        if self.sexes and (men := respondents.of_sex(frame, self.sexes, "male")).any():
            if isinstance(weights, pd.Series) and weights.index.equals(frame.index):
                weights = weights[~men]
            frame = frame[~men]
        if not len(frame):
            return None
        records, sexless = self._records(frame, weights, draws)
        counted = {"women", "women_reporting_births", "population"} & {*self.questions}
        women = records.scaled(records.all_women() if counted else None)
        age, cell, unknown = self._cells(records)
        respondents.note_old_ages(records, age)
        cells = len(self.age)
        slot, sums = records.unit * (cells + 1) + cell, {}
        given: dict[str, Floats] = {}
        stated = [age]
        for denominator, names in self.questions.items():
            values, silent = self.reader.read(records, names, given, age, unknown, sexless)
            own = np.where(silent, cells, slot) if silent.any() else slot
            sums[denominator] = women.count_at(own, cells)
            sums |= {name: records.count_at(own, cells, value) for name, value in values.items()}
            if self.distribute:
                sums[_AGED + denominator] = records.count(np.where(silent, 2, unknown), 2)
            if denominator in _IN_USE:
                respondents.note_single_ages(records, age, ~silent & (cell < cells), self.sampled)
            if "children_born" in values and self.axis == "age":
                respondents.note_mothers(
                    records, age, values["children_born"] > 0, ~silent & ~unknown
                )
            if self.reader.returns_childless and denominator == "women":
                none = (values["children_born"] == 0) & ~sexless
                no_parity, counted_at = none & silent, np.where(sexless, cells, cell)
                sums |= count_parities(women, counted_at, cells, none & ~silent, no_parity)
            elif self.reader.returns_childless:
                sums |= count_without_births(women, cell, cells, no_parity & silent)
            stated += [*values.values(), *[silent] * bool(names)]
            given = (
                {name: np.where(silent, np.nan, v) for name, v in values.items()}
                if len(self.questions) > 1
                else {}
            )
        tally = records.tally(sums, self.sampled)
        if self.sampled and not draws and self.count != "siblings":
            tally.distinct_rows = frequencies.distinct_rows(records, stated)
        return tally

    def tally_in_parts(self, frame: pd.DataFrame) -> Tally | None:
        """As `tally`, but in parts where no check needs all the records at once."""
        whole = self.count == "siblings" or "all_women_factor" in frame.columns
        return self.tally(frame) if whole else in_parts(self.tally, frame, self.weights)

    def _records(
        self, frame: pd.DataFrame, weights: Weights, draws: Draws | None
    ) -> tuple[Records, Bools]:
        """The records, and those among them who are left out for want of a sex."""
        if self.count == "siblings":
            records = adult_siblings(frame, self.by, weights, draws, self.orders)
        else:
            records = Records(
                frame, "tabulate", self.columns, self.by, weights, draws, [*self.questions]
            )
            if self.sampled and self.count in frame.columns:
                frequencies.warn_of_unused_counts(records, self.count)
        if not self.sexes:
            return records, np.zeros(len(records.frame), bool)
        sexless = ~respondents.of_sex(frame, self.sexes, "female")
        remedy = "If you know that some of them are women, set their sex to 'female'."
        records.warn(
            sexless, "dropped_rows", "have no sex, and were left out", remedy, column="sex"
        )
        return records, sexless

    def _cells(self, records: Records) -> tuple[Floats, Ints, Bools]:
        """Each person's age, the group that it falls in, and whether it is unknown."""
        axis, column = self.axis, records.frame[self.axis]
        labelled = None if is_whole(column) else read_ages(column)
        age, unknown = self.reader.numbers(records, axis, OLDEST, labelled and labelled[::2])
        cells, years = len(self.age), np.arange(OLDEST + 1)
        inside = (years >= self.age[0]) & (years < self.age[-1] + self.width[-1])
        group = np.where(inside, np.searchsorted(self.age, years, side="right") - 1, cells)
        cell = group[age.astype(np.intp, copy=False)]
        if labelled and labelled[1] is not labelled[0]:
            last = np.where(unknown, 0, labelled[1].clip(0, OLDEST)).astype(np.intp)
            wide, top = group[last] != cell, (last == OLDEST) & (self.width[-1] < np.inf)
            remedy = "Pass ages= with bounds that the labels share."
            records.refuse(
                wide & ~top, f"each {axis!r} within one group", remedy, column=axis, kind="bad_ages"
            )
            records.warn(
                wide & top,
                "ambiguous_input",
                "have an open age, and were counted at its start",
                "",
                column=axis,
            )
            age = np.where(unknown, 0, np.fmax(age, last))
        if not inside.all():
            records.warn(
                (cell == cells) & ~unknown,
                "dropped_rows",
                "lie outside ages=, and were left out",
                "",
                column=axis,
            )
        if unknown.any():
            remedy = f"{LEFT_OUT} To share them out, pass unknown='distribute'."
            records.warn(
                unknown & (not self.distribute),
                "dropped_rows",
                f"have no {axis}, and were left out",
                remedy,
                column=axis,
            )
            cell[unknown] = cells
        return age, cell, unknown

    def _check(self, totals: Totals) -> None:
        """What only all the records together can show."""
        asks = bool(self.questions[self.count])
        counts = frequencies.settle_weights(totals, self.count, asks)
        respondents.warn_of_age_codes(totals, self.axis, self.sampled and not counts)
        if asks and self.axis == "age":
            respondents.warn_of_cut_groups(totals, self.age, self.width, _IN_USE[self.count])
        if self.selects_women and not self.sexes:
            totals.record(respondents.NO_WOMEN, True)
        if "sex" in totals.key_names and {"children_surviving", "children_dead"} & {*totals.sums}:
            totals.record(respondents.MOTHERS_SEX, True)

    def finish(self, tally: Tally | None, errors: Errors) -> pd.DataFrame:
        totals = Totals(with_totals(tally, self.total, errors), "tabulate", errors)
        self._check(totals)
        if self.reader.returns_childless:
            return_childless(totals, self.age, self.width)
        sums = totals.sums
        for denominator, names in self.questions.items() if self.distribute else ():
            known, unknown = sums.pop(_AGED + denominator).T[..., None]
            totals.warn(
                (known == 0) & (unknown > 0),
                "dropped_rows",
                f"nobody has a known {self.axis}",
                LEFT_OUT,
            )
            for name in (denominator, *names):
                sums[name] = sums[name] * (1 + unknown / np.where(known > 0, known, 1))
        found = np.flatnonzero(np.any([sums[name] for name in self.questions], axis=(0, 1)))
        kept = slice(found[0], found[-1] + 1) if self.trim and len(found) else slice(None)
        columns = {"width": self.width[kept]} | {name: v[:, kept] for name, v in sums.items()}
        return totals.frame(ResultRows(columns, self.age[kept]), self.axis)
