"""Whether records are the people whom a method assumes: women, the childless too, of all ages."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from pandas_demog.core.faults import Fault
from pandas_demog.core.keys import LabelColumn
from pandas_demog.core.labels import OLDEST
from pandas_demog.core.types import Bools, Floats, Ints
from pandas_demog.core.vocabulary import read_sexes
from pandas_demog.records.tally import NEARLY_ALL, Records, Share, without_code_three
from pandas_demog.records.totals import Totals

MOTHERS_SEX = Fault(
    "ambiguous_input",
    "the key 'sex' is the mothers', but the child methods will take it for the children's",
    "Leave 'sex' out of by= and of the index: men are left out without it. For sons and daughters, "
    "tabulate each without that column, and join them with pd.concat({...}, names=['sex']).",
)
NO_WOMEN = Fault(
    "ambiguous_input",
    "'sex' does not say who the women are, so every row was counted",
    "Write 'female' and 'male', or drop the column if every row is to count.",
)
_ALL_MOTHERS = Share(
    Fault(
        "implausible_input",
        "all the women under 25 are mothers, so fertility and parities are too high",
        "Keep the childless among the women, with 0 children.",
    ),
    NEARLY_ALL,
    fewest=50,
)
_OLD, _BY_AGE = "old ages", "single ages"
_AGE_CODES = (98, 99)
#: From age 85 on: 0 and 1 for the two codes, 2 for the ages near them, and 3 for the others.
_CLASSES = np.array([3] * 93 + [2] * 5 + [0, 1] + [2] * 3 + [3] * (OLDEST - 102))


def _coded_sexes(frame: pd.DataFrame) -> tuple[Ints, list[object]]:
    """A code for each row, and the label of each code. A categorical has them already."""
    if "sex" in frame.columns and isinstance(column := frame["sex"].array, pd.Categorical):
        return column.codes, [*column.categories, None]
    codes, labels = LabelColumn(frame, "sex").encode()
    return codes, list(labels)


def labels_of_sex(frame: pd.DataFrame) -> Iterable[object]:
    if not len(frame):
        return []
    codes, labels = _coded_sexes(frame)
    return [labels[code] for code in pd.unique(codes)]


def sexes_by_label(
    labels: Iterable[object], needed: str | None = "female"
) -> dict[object, str] | None:
    """What the labels of a whole column mean; None unless all are read, and `needed` is among them."""
    stated = pd.Index(list(labels), dtype=object).dropna().unique()
    sexes = read_sexes(without_code_three(stated))
    if (needed and needed not in sexes) or not set(sexes) <= {"female", "male", "unknown"}:
        return None
    return dict(zip(stated, map(str, sexes), strict=True))


def of_sex(frame: pd.DataFrame, sexes: dict[object, str], sex: str) -> Bools:
    codes, labels = _coded_sexes(frame)
    return np.array([sexes.get(label) == sex for label in labels], bool)[codes]


def note_mothers(women: Records, age: Floats, mother: Bools, answered: Bools | bool = True) -> None:
    """Even among the married, many young women have no child yet."""
    young = (age < 25) & answered
    women.judge(_ALL_MOTHERS, young & mother, young)


def note_old_ages(records: Records, age: Floats) -> None:
    """Add up the weights, and their squares, at the ages that `warn_of_age_codes` compares."""
    rows = np.flatnonzero(age >= 85)
    slot = records.population[rows] * 4 + _CLASSES[age[rows].astype(np.intp)]
    weights = np.ones(len(rows)) if records.weights is None else records.weights[rows]
    sums = [np.bincount(slot, weights**n, 4 * records.keys.count).reshape(-1, 4) for n in (1, 2)]
    records.checks[_OLD] = np.stack(sums, axis=1).astype(float)


def warn_of_age_codes(totals: Totals, axis: str, sampled: bool) -> None:
    """Warn where 98 or 99 holds more people than the eight ages around them do together."""

    def piled_up(sums: Floats) -> Bools:
        people, variance = sums[:, 0], sums[:, int(sampled)]
        excess = people[:, :2] - people[:, 2:3]
        beyond_chance = excess > 3 * np.sqrt(variance[:, :2] + variance[:, 2:3])
        return np.asarray(beyond_chance & (excess > 0.02 * people.sum(axis=1, keepdims=True)))

    sums = totals.checks[_OLD]
    # A code belongs to the column, and may show only when small populations are taken together.
    piled = piled_up(sums) | (piled_up(sums.sum(axis=0, keepdims=True)) & (sums[:, 0, :2] > 0))
    codes = [code for column, code in enumerate(_AGE_CODES) if piled[:, column].any()]
    fault = Fault(
        "implausible_input",
        f"far more people have the {axis} {' or '.join(map(str, codes))} than those around it",
        f"If it is a code for 'not stated', pass not_stated={{{axis!r}: {codes}}}.",
        axis,
    )
    totals.tell(fault, np.asarray(piled.any(axis=1)))


def note_single_ages(records: Records, age: Floats, counted: Bools, sampled: bool) -> None:
    """Count the people of each age, for `warn_of_cut_groups`."""
    slot = records.population * (OLDEST + 1) + age.astype(np.intp)
    people = counted if sampled or records.weights is None else counted * records.weights
    sums = np.bincount(slot, people, records.keys.count * (OLDEST + 1))
    records.checks[_BY_AGE] = sums.reshape(-1, OLDEST + 1)


def warn_of_cut_groups(totals: Totals, bounds: Ints, width: Floats, in_use: range) -> None:
    """Warn where single ages start or stop abruptly inside a group, as when a question has an age limit.

    `in_use` holds the ages that the methods read.
    """
    people = totals.checks[_BY_AGE]
    youngest, oldest = (people > 0).argmax(axis=1), OLDEST - (people[:, ::-1] > 0).argmax(axis=1)
    for edge, inward, word in ((youngest, 1, "start"), (oldest, -1, "stop")):
        group = np.searchsorted(bounds, edge, side="right") - 1
        lacking = edge - bounds[group] if inward > 0 else bounds[group] + width[group] - 1 - edge
        nearest = (edge[:, None] + inward * np.arange(3)).clip(0, OLDEST)
        counts = np.take_along_axis(people, nearest, axis=1)
        abrupt = (counts.min(axis=1) >= 10) & (counts[:, 0] > 0.5 * counts.max(axis=1))
        fault = Fault(
            "age_group",
            f"the answers {word} at an age inside a group, so they do not represent the whole group",
            "Select the rows of whole groups, so that this one is left out.",
        )
        totals.tell(fault, abrupt & (lacking > 0) & np.isin(bounds[group], in_use), edge)
