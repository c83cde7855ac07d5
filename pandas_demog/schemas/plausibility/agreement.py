"""Columns that say the same thing. Where a method reads one, the user is told if another differs."""

import numpy as np

from pandas_demog.core.block import Block
from pandas_demog.core.columns import last_digit
from pandas_demog.core.types import Bools, Floats
from pandas_demog.numerics.arrays import total
from pandas_demog.schemas.plausibility.chance import TRIFLE, summed

#: Each ratio, with the pairs of counts that may give it. One pair that agrees is enough.
_RATIOS = {
    "mx": [("deaths", "population"), ("deaths", "person_years")],
    "asfr": [("births", one) for one in ("women_reporting_births", "women", "person_years")],
    "proportion_dead": [("children_dead", "children_born")],
    "proportion_surviving": [("children_surviving", "children_born")],
    **{f"parity{n}": [(f"children_born{n}", f"women{n}")] for n in ("", "_1", "_2")},
    **{
        f"proportion_alive{n}": [
            *((f"{one}_alive{n}", f"respondents{n}") for one in ("mother", "father", "spouse")),
            ("siblings_alive", "siblings"),
        ]
        for n in ("", "_1", "_2")
    },
}
_WIDTHS = ("width_1", "width_2", "width_x", "width_y")  # as a merge names them
#: What is loaded for these comparisons, where the frame has it and the method does not read it.
COMPARED = frozenset(
    [
        *_RATIOS,
        *_WIDTHS,
        "date",
        "completeness",
        *(name for pairs in _RATIOS.values() for pair in pairs for name in pair),
    ]
)


def warn_if_columns_disagree(block: Block) -> None:
    """Hold each ratio against its counts, and each width against the groups as they were read."""
    known = block.unread | block.columns
    if "children_born" in known and "children_surviving" in known:
        known.setdefault("children_dead", known["children_born"] - known["children_surviving"])
    for name in known.keys() & _RATIOS.keys():
        pairs = [pair for pair in _RATIOS[name] if known.keys() >= set(pair)]
        read = [
            pair
            for pair in pairs
            if name in block.columns or pair[0] in block.columns or pair[1] == "children_born"
        ]
        if not read or "completeness" in block.by_age or any(v.ndim == 3 for v in known.values()):
            continue
        apart = np.all(
            [
                _apart(known[name], known[top] / known[bottom] / years)
                for top, bottom in pairs
                for years in (1, block.parameters.get("years", 1))
            ],
            axis=0,
        )
        used = (
            repr(name)
            if name in block.columns and read[0][0] not in block.columns
            else "the counts"
        )
        block.warn(
            apart,
            "ambiguous_input",
            f"{name!r} is not {read[0][0]!r} over {read[0][1]!r}, and the result uses {used}",
            "Drop whichever is wrong or out of date.",
            known[name],
        )
    for name in filter(known.__contains__, _WIDTHS):
        block.warn(
            (known[name] != block.width) & (known[name] > 0),
            "age_group",
            f"{name!r} gives a group another width than it was read with",
            "Bring both tables to the same groups with regroup() before you merge them.",
            known[name],
        )


def warn_if_labels_are_wrong(block: Block) -> None:
    """Judge the columns that describe a population, and that the result will repeat."""
    known = block.unread | block.columns
    for name, most in (("date", 3000), ("completeness", 1.25)):
        if name in known:
            block.warn(
                np.fmin.reduce(known[name], axis=-1, keepdims=True) > most,
                "ambiguous_input",
                f"the column {name!r} is above {most}, and goes into the result as it is",
                "Did groupby().sum() add it up? Drop it, or assign it again.",
                known[name][:, :1],
                np.nan,
            )
    if "completeness" in known and "deaths" in block:
        deaths = summed(block, "deaths")
        block.warn(
            (deaths % 1 == 0).all(axis=1, keepdims=True)
            & (np.abs(known["completeness"] - 1) > TRIFLE).any(axis=1, keepdims=True),
            "ambiguous_input",
            "a column 'completeness' says that the deaths are corrected, but they are whole numbers",
            "They were used as they are. To correct them, rename that column, and pass its new name "
            "as completeness=.",
            age=np.nan,
        )


def _apart(given: Floats, counted: Floats) -> Bools:
    """Beyond rounding. Offices print a rate per 100 or per 1,000 beside its counts."""
    finite = np.isfinite(given + counted)
    power = np.round(
        np.log10(total(np.where(finite, given, 0)) / total(np.where(finite, counted, 0)))
    )
    counted = counted * 10 ** np.where(power >= 2, power, 0)
    allowed = TRIFLE * counted + last_digit(np.where(finite, given, 0))
    return np.asarray(finite & (np.abs(given - counted) > allowed))
