"""Holding a delivery against the previous one: its populations, their ages and their counts."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import pandas as pd

from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.checks import UNKNOWN_AGES
from pandas_demog.core.faults import Fault
from pandas_demog.core.keys import Keys
from pandas_demog.core.report import Report
from pandas_demog.core.types import Bools, Floats, Ints
from pandas_demog.core.vocabulary import read_sexes, words
from pandas_demog.deliveries.aligning import (
    alike,
    between,
    bounds_of,
    has_age_groups,
    shared_bounds,
)
from pandas_demog.deliveries.changes import COUNTED, warn_if_changed
from pandas_demog.schemas.plausibility.chance import summed

_TIMES = "year period quarter month date ano anio periodo trimestre semestre mes fecha annee mois"
_SPELLING = "Check that its keys are spelt and typed alike in both."
ABSENT = Fault(
    "missing_population",
    "a population of the previous delivery is absent",
    f"Add its rows. {_SPELLING}",
)
NEW = Fault("new_population", "a population was not in the previous delivery", _SPELLING)
_UNUSABLE = Fault(
    "ambiguous_input",
    "the previous delivery has errors in this population, which is compared in part or not at all",
    "List them with problems() on the previous delivery.",
)
_NO_COUNTS = Fault(
    "unused_argument",
    "the two deliveries share no counts, so their figures were not compared",
    "Give both the counts that the rates were made from.",
)
_COPIED = "Check that the right figures were sent."


def is_time_key(name: object) -> bool:
    """Whether a key tells one delivery from the next, and so cannot match."""
    return words(name) in _TIMES.split()


def compare(data: CheckedInput, report: Report, before: CheckedInput, tolerance: float) -> Report:
    """The report with what changed. It also lists the populations that only `before` has."""
    partner = _readable(data.keys).match(_timeless(before.keys), "previous=", report.method)
    known, faults = np.flatnonzero(partner >= 0), before.errors()
    report.add(NEW, np.flatnonzero(partner < 0), None, None)
    unusable = np.zeros(before.keys.count, bool)
    for fault, places in faults.places("error").items():
        unusable[places.population] |= fault != UNKNOWN_AGES  # the known ages are all compared
    report.add(_UNUSABLE, known[unusable[partner[known]]], None, None)
    shared = [name for name in COUNTED if name in data.spec.columns and name in before.spec.columns]
    if not shared:
        report.add(_NO_COUNTS, known, None, None)
    else:
        known = known[has_age_groups(data)[known] & has_age_groups(before)[partner[known]]]
        with np.errstate(all="ignore"):
            for rows in alike(data.classes[known], before.classes[partner[known]]):
                now = data.with_arguments(data.cleared(known[rows], report))
                earlier = before.with_arguments(before.cleared(partner[known[rows]], faults))
                _compare_blocks(now, earlier, shared[0], tolerance)
                report.absorb(now.faults, now.populations)
        _warn_of_copies(data, report, shared[0])
    absent = np.setdiff1d(np.arange(before.keys.count), partner)
    if len(absent):
        report = report.copy(data.keys.followed_by(before.keys, absent))
        report.add(ABSENT, np.arange(data.keys.count, report.keys.count), None, None)
    return report


def _readable(keys: Keys) -> Keys:
    """Beside a mistyped sex, the other labels were left as they were written."""
    if "sex" not in keys.names:
        return keys
    at = keys.names.index("sex")
    labels = [
        label if sex in (None, "unknown") else sex
        for label, sex in zip(keys.levels[at], read_sexes(keys.levels[at]), strict=True)
    ]
    return keys.with_key("sex", keys.codes[at], pd.Index(labels, dtype=object))


def _timeless(keys: Keys) -> Keys:
    kept = [
        at
        for at, name in enumerate(keys.names)
        if not is_time_key(name) or len(keys.levels[at]) > 1
    ]
    return replace(
        keys,
        names=[keys.names[at] for at in kept],
        levels=[keys.levels[at] for at in kept],
        codes=[keys.codes[at] for at in kept],
    )


def _compare_blocks(now: Block, before: Block, events: str, tolerance: float) -> None:
    bounds, own, earlier = shared_bounds(now, before), bounds_of(now), bounds_of(before)
    if len(bounds) < 2:
        rule = "the ages cannot be compared with the previous delivery's"
        now.warn(True, "changed", rule, "Use the same age groups in both.", age=np.nan)
        return
    rule = "fewer ages are covered than in the previous delivery"
    fewer = own[0] > earlier[0] or own[-1] < earlier[-1]
    now.warn(fewer, "changed", rule, "Add the rows that were lost.", age=np.nan)
    warn_if_changed(now, before, bounds, tolerance)
    counts, previous = (between(bounds, one, summed(one, events)) for one in (now, before))
    same = (counts == previous).all(axis=1) & too_many_for_chance(counts)
    rule = f"{events!r} are the same as in the previous delivery at every age"
    now.record(Fault("identical", rule, _COPIED, events), same[:, None], _sums(counts), np.nan)


def _sums(counts: Floats) -> Floats:
    return np.asarray(counts.sum(axis=1, keepdims=True))


def too_many_for_chance(counts: Floats) -> Bools:
    """One or two groups can agree by chance, however large they are."""
    return np.asarray((counts.sum(axis=1) > 100) & (np.count_nonzero(counts, axis=1) > 2))


def _warn_of_copies(data: CheckedInput, report: Report, events: str) -> None:
    usable = np.flatnonzero(has_age_groups(data))
    by_ages: dict[bytes, list[Block]] = defaultdict(list)
    for rows in alike(data.classes[usable]):
        block = data.cleared(usable[rows], report)
        by_ages[bounds_of(block).tobytes()].append(block)
    rule = f"{events!r} are the same as another population's at every age"
    for blocks in by_ages.values():
        counts = np.concatenate([summed(block, events) for block in blocks])
        large = too_many_for_chance(counts)
        populations = np.concatenate([block.populations for block in blocks])[large]
        copies, twins = _twins(counts[large])
        names = np.array([data.keys.describe(one) for one in populations[twins]], object)
        report.add(Fault("identical", rule, _COPIED, events), populations[copies], None, names)


def _twins(counts: Floats) -> tuple[Ints, Ints]:
    """The rows that equal another, and one such other for each."""
    lines = np.ascontiguousarray(counts).view(f"V{counts.shape[1] * counts.itemsize}").ravel()
    order = np.argsort(lines, kind="stable")
    same = np.flatnonzero(lines[order[1:]] == lines[order[:-1]])
    twin = np.full(len(lines), -1)
    twin[order[same]], twin[order[same + 1]] = order[same + 1], order[same]
    return np.flatnonzero(twin >= 0), twin[twin >= 0]
