"""Adding up the tallies of a frame's parts, and turning them into a DataFrame."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pandas_demog.core.comparing import SPELT_TWICE, spelt_twice
from pandas_demog.core.faults import Fault, FaultRecorder
from pandas_demog.core.keys import Keys, read_keys
from pandas_demog.core.messages import refusal
from pandas_demog.core.ranges import enough_events, out_of_range, warn_of_range
from pandas_demog.core.report import Report
from pandas_demog.core.result import ResultBuilder, ResultRows
from pandas_demog.core.threads import each
from pandas_demog.core.types import Bools, Errors, Floats, Ints, Weights
from pandas_demog.core.vocabulary import words
from pandas_demog.records.tally import (
    MOMENTS,
    RecordFault,
    Share,
    Tally,
    check_sums,
    labels_of,
    without_code_three,
)

_PART = 2**19  # records
_MANY_SUMS = 5_000_000  # in a tally, beyond which few parts are held at once


def _added(tallies: Sequence[Tally], as_written: bool) -> tuple[Keys, Tally]:
    labels = pd.concat([tally.keys for tally in tallies], ignore_index=True)
    keys, runs = read_keys(labels, list(labels.columns), as_written=as_written)
    places = np.split(runs.by_row(), np.cumsum([len(tally.keys) for tally in tallies]))
    check_sums(tallies[0].method, keys.count, sum(v[0].size for v in tallies[0].sums.values()))
    sums = {name: np.zeros((keys.count, *v.shape[1:])) for name, v in tallies[0].sums.items()}
    findings = []
    for tally, place in zip(tallies, places, strict=False):
        for name, values in tally.sums.items():
            if len(np.unique(place)) == len(place):
                sums[name][place] += values
            else:  # two spellings of one sex
                np.add.at(sums[name], place, values)
        findings += [one._replace(population=place[one.population]) for one in tally.findings]
    checks: dict[str | Share, Floats] = {}
    for tally, place in zip(tallies, places, strict=False):
        for check, values in tally.checks.items():
            np.add.at(
                checks.setdefault(check, np.zeros((keys.count, *values.shape[1:]))), place, values
            )
    rows = _distinct_rows(tallies, places)
    return keys, Tally(
        tallies[0].method, labels_of(keys), sums, _merged(findings), tallies[0].draws, checks, rows
    )


def _distinct_rows(tallies: Sequence[Tally], places: Sequence[Ints]) -> Floats | None:
    """The rows of all the parts, unless any two are alike."""
    parts = []
    for tally, place in zip(tallies, places, strict=False):
        if (rows := tally.distinct_rows) is None:
            return None
        parts.append(np.column_stack([place[rows[:, 0].astype(np.intp)], rows[:, 1:]]))
    rows = np.concatenate(parts)
    return None if pd.DataFrame(rows).duplicated().any() else rows


def _merged(findings: list[RecordFault]) -> list[RecordFault]:
    merged = []
    for fault in dict.fromkeys(one.fault for one in findings):
        parts: Any = zip(*(one[1:] for one in findings if one.fault == fault), strict=True)
        population, rows, first = map(np.concatenate, parts)
        distinct, earliest, which = np.unique(population, return_index=True, return_inverse=True)
        merged.append(
            RecordFault(fault, distinct, np.bincount(which, rows).astype(int), first[earliest])
        )
    return merged


def add_up(*tallies: Tally | None) -> Tally | None:
    """The tally of all the parts. None stands for a part with no rows."""
    present = [tally for tally in tallies if tally is not None]
    return _added(present, as_written=True)[1] if present else None


def in_parts(
    count: Callable[[pd.DataFrame], Tally | None], frame: pd.DataFrame, weights: Weights
) -> Tally | None:
    """``count(frame)``. A census is cut into parts, which saves memory and lets threads share it."""
    if isinstance(weights, pd.Series) or len(frame) <= _PART:
        return count(frame)
    tally, starts, at_once = None, range(0, len(frame), _PART), 2
    while starts:
        now, starts = starts[:at_once], starts[at_once:]
        tally = add_up(tally, *each(lambda at: count(frame.iloc[at : at + _PART]), now))
        at_once = 2 if tally and sum(v.size for v in tally.sums.values()) > _MANY_SUMS else 16
    return tally


class Totals(FaultRecorder):
    """A whole frame's tally, with its findings reported, ready to become a DataFrame."""

    def __init__(self, tally: Tally | None, method: str, errors: Errors) -> None:
        if tally is None:
            raise refusal(method, "too_little_data", "at least one row, but the frame is empty", "")
        coded = "sex" in tally.keys and "3" in map(words, tally.keys["sex"].unique())
        if coded:
            sexes = without_code_three(pd.Index(tally.keys["sex"]))
            tally = replace(tally, keys=tally.keys.assign(sex=sexes))
        self._keys, tally = _added([tally], as_written=False)
        self._moments = tally.sums.pop(MOMENTS, None)
        self.sums, self._report = tally.sums, Report(method, self._keys, errors)
        if coded:
            fault = Fault(
                "ambiguous_input", "the sex code 3 was read as unknown", "Write the sexes in words."
            )
            unknown = ~self._keys.labels("sex").isin(["female", "male"])
            self._report.add(fault, np.flatnonzero(unknown), None, None)
        for fault, population, rows, first in tally.findings:
            if not rows.any():
                self._report.add(fault, np.arange(self._keys.count), None, None)
                continue
            texts = first + np.where(
                rows > 1, np.char.mod(", the first of %d such records", rows), ""
            ).astype(object)
            if fault.severity == "warning":
                fault = fault._replace(rule=f"{rows.sum():,} of the records {fault.rule}")
            self._report.add(fault, population, None, texts)
        self._report.add(SPELT_TWICE, np.flatnonzero(spelt_twice(self._keys)), None, None)
        self.key_names = self._keys.names
        self.checks, self.distinct_rows = tally.checks, tally.distinct_rows
        for share, counts in tally.checks.items():
            if isinstance(share, Share):
                found, among = counts.T
                wrong = np.flatnonzero((among >= share.fewest) & (found > share.most * among))
                texts = [f"{part:,.0f} of {whole:,.0f}" for part, whole in counts[wrong]]
                self._report.add(share.fault, wrong, None, np.array(texts, object))
        if self._report.will_raise:
            raise self._report.error()
        self._copies = max(tally.draws, 1)
        if tally.draws:  # each draw is a population of its own from here on
            keys, n = self._keys, tally.draws
            self.sums = {name: v.reshape(-1, *v.shape[2:]) for name, v in self.sums.items()}
            repeated = Keys(
                keys.names, keys.levels, [codes.repeat(n) for codes in keys.codes], keys.count * n
            )
            self._keys = repeated.with_key(
                "draw", np.tile(np.arange(n), keys.count), pd.RangeIndex(n)
            )

    def record(self, fault: Fault, where: ArrayLike, found: Any = None, age: Any = None) -> None:
        """`where` is shaped like the sums. A population is named if any of its flags is set."""
        flags = np.asarray(where)
        flags = np.broadcast_to(flags, (self._keys.count, *flags.shape[1:]))
        affected = flags.reshape(self._report.keys.count, -1).any(axis=1)
        self._report.add(fault, np.flatnonzero(affected), age, found)

    def tell(self, fault: Fault, where: Bools, found: Any = None) -> None:
        """Report what `checks` show. `where` and `found` are by population, without the draws."""
        self._report.add(
            fault, np.flatnonzero(where), None, None if found is None else found[where]
        )

    def take_weights_as_counts(self) -> None:
        """The weights are numbers of people, so the result's ``weight_effect`` is 1."""
        if self._moments is not None:
            self._moments[:, 1] = self._moments[:, 0]

    def warn_if_no_deaths(self, rates: Floats) -> None:
        """Warn of a rate that is 0 in every draw, as its bounds then say nothing."""
        none = (rates == 0).reshape(len(rates) // self._copies, self._copies, -1).all(axis=1)
        self.warn(
            none.repeat(self._copies, axis=0) & (self._copies > 1),
            "few_events",
            "a rate rests on no deaths, so its bounds are 0 to 0",
            "Use longer periods, or pool populations.",
        )

    def _warn_if_out_of_range(self, rows: ResultRows) -> None:
        """Draws are not judged one by one: most of a population's must be outside."""
        doubted = self._report.having("implausible_input", "implausible_result")
        enough = np.broadcast_to(enough_events(self.sums), (self._keys.count, 1))
        for name, flags in out_of_range(rows.columns).items():
            flags = np.broadcast_to(flags, (self._keys.count, *flags.shape[1:]))
            outside = flags.reshape(len(flags), -1).any(axis=1, keepdims=True) & enough
            most = outside.reshape(-1, self._copies).mean(axis=1) > 0.5
            warn_of_range(self, name, (most & ~doubted).repeat(self._copies))

    def finish(self) -> None:
        """Raise the error, or issue the one warning."""
        self._report.finish()

    def frame(self, rows: ResultRows, axis: str = "age") -> pd.DataFrame:
        self._warn_if_out_of_range(rows)
        self.finish()
        if self._moments is not None:
            weights, squares = self._moments.T.reshape(2, -1, *[1] * len(rows.shape))
            effect = np.divide(squares, weights, np.ones(weights.shape), where=weights > 0)
            rows = replace(
                rows, columns={**rows.columns, "weight_effect": effect, "summed_samples": 1}
            )
        everyone = np.arange(self._keys.count)
        result = ResultBuilder(self._keys, [(everyone, rows)], axis)
        result.write(everyone, rows)
        return result.frame(self._report.failed.repeat(self._copies))
