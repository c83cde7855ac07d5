"""From a population's column of age labels to its age groups."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise, product
from math import floor, inf
from typing import Any, NamedTuple

import numpy as np

from pandas_demog.core.faults import Fault
from pandas_demog.core.first_year import Parts, crossing, finest_cover, hours_of, parts_of
from pandas_demog.core.labels import OLDEST, YEAR, AgeLabel, read_label
from pandas_demog.core.messages import fit_to_screen
from pandas_demog.core.options import choose
from pandas_demog.core.types import Ages, Floats, Ints

Span = tuple[float, float]
_NO_AGES = ("total", "unknown", "part", "rest", "infant")
NAME_KEYS = "If the rows are of different populations, name the columns that differ in by=."
REPEATED = Fault(
    "repeated_rows",
    "each age group once in a population",
    f"{NAME_KEYS} Check also that no age has two labels, such as '0' and '<1'.",
)
GAP = Fault(
    "bad_ages",
    "age groups with no gap",
    "Add the missing row; write 0 only if the count is truly 0.",
)
UNREADABLE_AGES = Fault(
    "bad_ages",
    "age labels that it can read",
    f"Write groups like '15-19' or '80+', or give lower bounds, in whole years up to {OLDEST}; "
    "a 'width' column holds whole years, and inf for an open group.",
)
UNGATHERED = Fault(
    "bad_ages",
    "a row for the whole of age 0",
    "Call tidy() first: it adds up counts by hours, days, weeks or months.",
)
BROKEN_YEAR = Fault(
    "bad_ages",
    "ages under one year that cover it with no gap or overlap",
    "Add the missing row or correct the labels, or give a row for the whole of age 0.",
)


class AgeFault(NamedTuple):
    """A fault of a column of ages, with the label that was found and its age."""

    fault: Fault
    found: object = None
    age: float | None = None


@dataclass
class AgeGrid:
    """Age groups in order, and what became of each of the rows that were read."""

    age: Ints
    width: Floats
    #: The row that holds each group.
    rows: Ints
    #: Rows that add up others: (row, first group, group after the last, whether a grand total).
    subtotals: list[tuple[int, int, int, bool]] = field(default_factory=list)
    #: Checks on the rows under one year, which are set aside. None if there are no such rows.
    infants: list[Parts] | None = None
    #: The rows that add up to age 0, where it has no row of its own.
    first_year: list[int] = field(default_factory=list)
    unknown: list[int] = field(default_factory=list)
    faults: list[AgeFault] = field(default_factory=list)
    notes: list[AgeFault] = field(default_factory=list)
    labels: dict[str, Any] = field(default_factory=dict)

    @cached_property
    def in_order(self) -> bool:
        return bool((self.rows == np.arange(len(self.rows))).all())


def group_name(start: float, width: float) -> str:
    """The usual label of a group: 0, 1-4, 80+."""
    if width == inf:
        return f"{start:g}+"
    return f"{start:g}" if width == 1 else f"{start:g}-{start + width - 1:g}"


def widths(age: Ints, last: float = inf) -> Floats:
    """Each group's width, from the lower bounds."""
    return np.append(np.diff(age), last).astype(float)


def lower_bounds(ages: Ages, first: int, last: int) -> Ints:
    """Read an ``ages=`` argument. A named grid is laid from `first` up to `last`."""
    if isinstance(ages, str):
        young = {"abridged": [1], "detailed": [1, 2, 3, 4], "five_year": [], "single": range(last)}
        named = np.union1d(np.array(young[choose("ages", ages, young)]), range(0, last + 1, 5))
        named = np.append(named, last) if ages == "single" else named
        return np.union1d(named[(named > first) & (named <= last)], [first]).astype(int)
    bounds = np.asarray(ages)
    numeric = bounds.ndim == 1 and bounds.size > 0 and bounds.dtype.kind in "iuf"
    if not (numeric and np.isin(bounds, range(OLDEST + 1)).all() and (np.diff(bounds) > 0).all()):
        raise ValueError(
            fit_to_screen(f"ages= takes rising lower bounds in whole years, not {ages!r}.")
        )
    return bounds.astype(int)


def age_range(name: str, ages: tuple[int, int]) -> tuple[int, int]:
    """Read an argument that names a first and a last lower bound."""
    pair = np.asarray(ages)
    if pair.shape != (2,) or pair.dtype.kind not in "iuf" or not pair[0] <= pair[1]:
        raise ValueError(f"{name}= takes a first and a last age, like (15, 60), not {ages!r}.")
    return ages[0], ages[1]


@lru_cache(maxsize=2048)
def read_grid(
    column: tuple[tuple[object, float | None], ...], open_ended: bool, mothers: bool = False
) -> AgeGrid:
    """Read (label, width) pairs. `open_ended` says whether a last bare bound is open."""
    raw = [label for label, _ in column]
    labels = [_with_width(read_label(label), width) for label, width in column]
    unreadable = [
        label for label, read in zip(raw, labels, strict=True) if read.form == "unreadable"
    ]
    if unreadable:
        return faulty([AgeFault(UNREADABLE_AGES, bad) for bad in dict.fromkeys(unreadable)])
    notes = _narrow_youngest(labels, raw) if mothers else []
    dated = any(label.form == "date" for label in labels)
    grid = _mend_dates(labels, raw, open_ended) if dated else _arrange(labels, open_ended)
    grid.notes += notes
    if any(label.form == "infant" for label in labels):
        _place_infants(grid, labels, raw)
    if not grid.faults:
        grid.labels["bare"] = labels[grid.rows[-1]].form == "bound" and grid.width[-1] == inf
        grid.labels["unsorted"] = bool((np.diff(grid.rows) < 0).any())
    return grid


def _place_infants(grid: AgeGrid, labels: list[AgeLabel], raw: list[object]) -> None:
    """Ages under one year are checks on the group that holds them. Without it they are refused."""
    spans = hours_of(labels)
    grid.infants = []
    if twice := [row for row, span in spans.items() if [*spans.values()].count(span) > 1]:
        if not any(one.fault == REPEATED for one in grid.faults):
            grid.faults.append(AgeFault(REPEATED, str(raw[twice[0]]), 0))
    elif len(grid.age) and grid.age[0] == 0:
        # Within a wider group, such as 0-4, they can only be too many.
        whole = {int(grid.rows[0]): (0, YEAR if grid.width[0] == 1 else 2 * YEAR)}
        grid.infants = parts_of(spans, whole | spans)
    elif (cover := finest_cover(spans)) and not crossing(spans):
        grid.first_year = cover
        grid.faults.insert(0, AgeFault(UNGATHERED, ", ".join(str(raw[row]) for row in cover), 0))
    else:
        rows = sorted(crossing(spans) or spans, key=spans.__getitem__)
        grid.faults.insert(0, AgeFault(BROKEN_YEAR, ", ".join(str(raw[row]) for row in rows), 0))


def _narrow_youngest(labels: list[AgeLabel], raw: list[object]) -> list[AgeFault]:
    """Mothers "under 20" are a group like the others, not twenty years of childbearing."""
    for row, (form, start, end, _) in enumerate(labels):
        alone = sum(other.start < end for other in labels if other.form not in _NO_AGES) == 1
        if form == "exact" and start == 0 and 10 < end <= 20 and alone and _open_below(raw[row]):
            first = (
                end - 1
                if end <= 15 and AgeLabel("bound", end + 1) in labels
                else (end - 1) // 5 * 5
            )
            labels[row], name = AgeLabel("exact", first, end), group_name(first, end - first)
            remedy = f"If that is the age of the women counted, label it '{name}'."
            return [
                AgeFault(
                    Fault("ambiguous_input", f"the youngest mothers were taken as {name}", remedy),
                    raw[row],
                )
            ] * (end > 15)
    return []


def _open_below(label: object) -> bool:
    return isinstance(label, str) and read_label(label).form == "exact" and label[0] not in "[("


def faulty(faults: list[AgeFault]) -> AgeGrid:
    return AgeGrid(np.array([], int), np.array([]), np.array([], int), faults=faults)


def _with_width(label: AgeLabel, width: float | None) -> AgeLabel:
    if label.form != "bound" or width is None:
        return label
    if width == inf or (width >= 1 and width == floor(width)):
        return AgeLabel("exact", label.start, label.start + width)
    return AgeLabel("unreadable")


def _mend_dates(labels: list[AgeLabel], raw: list[object], open_ended: bool) -> AgeGrid:
    dates = [row for row, label in enumerate(labels) if label.form == "date"]
    found = ", ".join(str(raw[row]) for row in dates[:6])
    fits = []
    if len(dates) <= 6 and len(dates) < len(labels):
        for readings in product(*(labels[row].readings for row in dates)):
            mended = list(labels)
            for row, (start, end) in zip(dates, readings, strict=True):
                mended[row] = AgeLabel("range", start, end)
            grid = _arrange(mended, open_ended)
            if not grid.faults and set(dates) <= set(grid.rows):
                fits.append((grid, ", ".join(f"{start}-{end}" for start, end in readings)))
    remedy = "Format the age column as text in the spreadsheet, and type them again."
    if len(fits) != 1:
        remedy = f"They look like age groups that a spreadsheet turned into dates. {remedy}"
        return faulty([AgeFault(Fault("bad_ages", "age labels that it can read", remedy), found)])
    [(grid, read_as)] = fits
    grid.notes.append(
        AgeFault(
            Fault("ambiguous_input", f"labels that look like dates were read as {read_as}", remedy),
            found,
        )
    )
    return grid


def _spans(labels: list[AgeLabel], open_ended: bool, notes: list[AgeFault]) -> dict[int, Span]:
    """Exact ages from and to, for every row that is an age group."""
    form: dict[str, dict[int, AgeLabel]] = {
        name: {row: label for row, label in enumerate(labels) if label.form == name}
        for name in ("exact", "range", "right_closed", "bound", "over", "rest")
    }
    spans = {row: (label.start, label.end) for row, label in form["exact"].items()}
    spans |= _right_closed(form["right_closed"], notes)
    starts = {start for start, _ in spans.values()} | {r.start for r in form["range"].values()}
    spans |= _ranges(form["range"], starts)

    bounds = {row: label.start for row, label in form["bound"].items()}
    for row, label in form["over"].items():
        taken = label.start in bounds.values() or any(
            end == label.start + 1 for _, end in spans.values()
        )
        spans[row] = (label.start + taken, inf)
    if form["range"]:
        # Beside ranges a bare number is one year, so a lost row shows as a gap.
        if list(bounds.values()) == [1] and min(starts) == 1:  # CDC WONDER codes infants as 1
            bounds = dict.fromkeys(bounds, 0)
        last = max((end for _, end in spans.values()), default=0)
        spans |= {row: (start, start + 1) for row, start in bounds.items()}
        if open_ended and not form["rest"] and [b for b in bounds.values() if b >= last] == [last]:
            spans |= {row: (last, inf) for row, start in bounds.items() if start == last}
    elif bounds:
        others = {start for start, _ in spans.values()}
        spans |= _bounds(bounds, others, open_ended and not form["rest"], notes)
    closed = [end for _, end in spans.values() if end < inf]
    return spans | dict.fromkeys(form["rest"], (max(closed, default=0), inf))


def _right_closed(labels: dict[int, AgeLabel], notes: list[AgeFault]) -> dict[int, Span]:
    whole_years = any(label.start < 0 for label in labels.values()) or all(
        label.start % 5 == 4 for label in labels.values()
    )
    if not whole_years:
        remedy = "If they come from pd.cut on completed years, cut again with right=False."
        notes.append(
            AgeFault(
                Fault(
                    "ambiguous_input",
                    "intervals like (5, 10] were read as exact ages 5 to 10",
                    remedy,
                )
            )
        )
    return {
        row: (floor(label.start) + whole_years, float(np.floor(label.end)) + whole_years)
        for row, label in labels.items()
    }


def _ranges(labels: dict[int, AgeLabel], starts: set[float]) -> dict[int, Span]:
    """1-5 ends at exact age 5 if a group starts there, and at 6 if one starts at 6."""
    votes = {
        row: (label.end in starts and label.end > label.start) - (label.end + 1 in starts)
        for row, label in labels.items()
    }
    column = sum(votes.values())
    return {
        row: (label.start, max(label.end + ((votes[row] or column) <= 0), label.start + 1))
        for row, label in labels.items()
    }


def _bounds(
    bounds: dict[int, float], others: set[float], open_ended: bool, notes: list[AgeFault]
) -> dict[int, Span]:
    starts = sorted(others | set(bounds.values()))
    steps = [after - start for start, after in pairwise(starts)]
    for i, step in enumerate(steps):
        around = steps[max(i - 1, 0) : i] + steps[i + 1 : i + 2]
        settled = i < len(steps) - 1 or (i >= 2 and steps[i - 1] == steps[i - 2])
        if around and step > max(around) and settled and starts[i] in bounds.values():
            notes.append(
                AgeFault(
                    Fault(
                        "ambiguous_input",
                        "an age group is wider than its neighbours",
                        "Is a row missing? If not, label the groups like '15-24', or add a 'width' column.",
                    ),
                    group_name(starts[i], step),
                    starts[i],
                )
            )
    last = inf if open_ended else (steps[-1] if steps else 5)
    width = dict(zip(starts, [*steps, last], strict=True))
    return {row: (start, start + width[start]) for row, start in bounds.items()}


def _arrange(labels: list[AgeLabel], open_ended: bool) -> AgeGrid:
    """Keep the finest groups, which must cover each age once; the rest are checks on them."""
    notes: list[AgeFault] = []
    spans = _spans(labels, open_ended, notes)
    if not spans:
        return faulty(
            [AgeFault(Fault("bad_ages", "at least one age group", "Totals alone are not enough."))]
        )
    repeated = [span for span, count in Counter(spans.values()).items() if count > 1]
    if repeated:
        return faulty([AgeFault(REPEATED, "it again", start) for start, _ in repeated])

    finest: list[int] = []  # from the oldest down: a group that holds another ends no earlier
    for row in sorted(spans, key=lambda row: (-spans[row][0], spans[row][1])):
        if not finest or spans[row][1] < spans[finest[-1]][1]:
            finest.append(row)
    finest.reverse()
    starts, ends = ([spans[row][side] for row in finest] for side in (0, 1))
    grid = AgeGrid(np.array(starts, int), np.subtract(ends, starts, dtype=float), np.array(finest))
    grid.notes = notes
    grid.unknown = [row for row, label in enumerate(labels) if label.form == "unknown"]
    grid.faults = _gaps(starts, ends)
    for row in sorted(spans.keys() - set(finest)):
        start, end = spans[row]
        if start in starts and end in ends:
            grid.subtotals.append((row, starts.index(start), ends.index(end) + 1, False))
        else:
            grid.faults.append(_overlap(start, end))
    totals = [row for row, label in enumerate(labels) if label.form == "total"]
    grid.subtotals += [(row, 0, len(finest), True) for row in totals]
    return grid


def _overlap(start: float, end: float) -> AgeFault:
    remedy = "Keep one set of groups that covers each age once."
    return AgeFault(
        Fault("bad_ages", "age groups that do not overlap", remedy),
        group_name(start, end - start),
        start,
    )


def _gaps(starts: Sequence[float], ends: Sequence[float]) -> list[AgeFault]:
    faults = []
    for start, end, following in zip(starts, ends, starts[1:], strict=False):
        if end > following:
            faults.append(_overlap(start, end))
        elif end < following:
            found = f"no row for {group_name(end, following - end)}"
            faults.append(AgeFault(GAP, found, end))
    return faults
