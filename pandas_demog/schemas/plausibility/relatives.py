"""Reports on children, parents, spouses, siblings and marriage that no population would give."""

import numpy as np

from pandas_demog.core.block import Block
from pandas_demog.core.types import Floats, Ints
from pandas_demog.numerics.arrays import preceding
from pandas_demog.schemas.plausibility.chance import (
    ASSUMED_PEOPLE,
    Observed,
    observed,
    weight_effect,
)

_WEIGHTED = "If the counts are weighted up from a sample, add the column 'weight_effect'."
_ROWS = (
    "Was a cell lost or mistyped there, or in the row before? Are the rows out of order? "
    + _WEIGHTED
)
#: Respondents' ages, and the highest share of them whose parent, spouse or sibling has died.
_MOST_DEAD = ([0, 10, 20, 30, 40, 50], [0.3, 0.42, 0.55, 0.78, 0.93, 1])
_WHOLES = {
    "mother_alive": "respondents",
    "father_alive": "respondents",
    "spouse_alive": "respondents",
    "siblings_alive": "siblings",
}


def warn_if_odd_children(block: Block) -> None:
    """Judge the mean parities, and the proportions of children who have died."""
    for suffix in ("", "_1", "_2"):
        if parity := observed(block, f"children_born{suffix}", f"women{suffix}", f"parity{suffix}"):
            _warn_if_odd_parities(block, parity)
    if "children_dead" in block or "children_surviving" in block:
        born = block["children_born"]
        count = (
            block["children_dead"]
            if "children_dead" in block
            else born - block["children_surviving"]
        )
        dead = Observed.of(count, born, weight_effect(block))
    elif "proportion_dead" in block or "proportion_surviving" in block:
        share = (
            block["proportion_dead"]
            if "proportion_dead" in block
            else 1 - block["proportion_surviving"]
        )
        dead = Observed.of(share * ASSUMED_PEOPLE, ASSUMED_PEOPLE)
    else:
        return
    age = _mothers_ages(block)
    mothers = (age >= 15) & (age < 50)
    block.warn(
        mothers & (dead.least > np.where(age < 35, 0.5, 0.6)),
        "implausible_input",
        "most of the children are dead",
        "Are the children surviving and dead swapped? Do both columns count both sexes?",
        dead.value,
    )
    remedy = f"Check the units, and whether the dead were left out. {_WEIGHTED}"
    block.warn(
        mothers & (dead.most < 0.001),
        "implausible_input",
        "almost no children are dead",
        remedy,
        dead.value,
    )
    block.warn(
        dead.steps_outside(np.where(age[1:] > 20, 0.4, 0.25), 2.5) & mothers[1:] & mothers[:-1],
        "implausible_input",
        "the proportion of children dead jumps between neighbouring ages",
        _ROWS,
        dead.value[:, 1:],
        block.age[1:],
    )


def _mothers_ages(block: Block) -> Ints:
    """Rows by duration are judged as if childbearing began at 20."""
    return block.age + 20 * (block.axis == "duration")


def _warn_if_odd_parities(block: Block, parity: Observed) -> None:
    age, (value, least, most) = _mothers_ages(block), parity
    remedy = "Are the women and the children counted in the same units?"
    high = least > np.clip((age + block.width - 12) / 2, 1, 13)
    low = (
        (age >= 30) & (age < 50) & (most < np.where(age < 35, 0.1, 0.25)) & (block.events != "some")
    )
    block.warn(high, "implausible_input", "the mean parity is too high for the age", remedy, value)
    block.warn(low, "implausible_input", "the mean parity is too low for the age", remedy, value)
    block.warn(
        (most < 0.9 * preceding(np.fmax.accumulate(least, axis=1))) & (age < 50),
        "implausible_input",
        "the mean parity falls with age",
        "Have older women left out children, or are the rows out of order?",
        value,
    )
    # No women have over 0.6 births a year; and by 25 the first groups are no tiny part of the next.
    span = (block.width + preceding(block.width, np.nan)) / 2
    leap = (least > preceding(most, np.inf) + 0.6 * span) | (
        (age >= 25) & (least > 12 * preceding(most, np.inf)) & (least > 1)
    )
    block.warn(
        leap & (age < 50),
        "implausible_input",
        "the mean parity leaps between neighbouring ages",
        _ROWS,
        value,
    )


def warn_if_odd_relatives(block: Block) -> None:
    """Judge each share that must fall with age: of relatives alive, or of people never married."""
    effect = weight_effect(block)
    for name, values in block.columns.items():
        stem = name.removesuffix("_1").removesuffix("_2")
        if stem in _WHOLES:
            whole = block[name.replace(stem, _WHOLES[stem])]
            _warn_if_odd_losses(block, Observed.of(whole - values, whole, effect), values / whole)
        elif stem == "proportion_alive":
            _warn_if_odd_losses(
                block, Observed.of((1 - values) * ASSUMED_PEOPLE, ASSUMED_PEOPLE), values
            )
    if single := observed(block, "never_married", "population", ""):
        rising = single.least > preceding(np.fmin.accumulate(single.most, axis=1), np.inf) + 0.1
        few = (block.age == 15) & (single.most < 0.1)
        remedy = f"Does the table count only ever-married women? {_ROWS}"
        rule = "the share never married rises with age, or is tiny at 15"
        block.warn(
            (rising & (block.age < 55)) | few, "implausible_input", rule, remedy, single.value
        )


def _warn_if_odd_losses(block: Block, dead: Observed, alive: Floats) -> None:
    used = block.age < 60
    block.warn(
        used & (dead.least > np.interp(block.age, *_MOST_DEAD)),
        "implausible_input",
        "too few relatives are alive for the age",
        "The column may count dead relatives instead of living ones. Check the units, and that "
        "both columns count the same people.",
        alive,
    )
    before_least, before_most = (
        preceding(np.fmax.accumulate(dead.least, axis=1)),
        preceding(dead.most, np.inf),
    )
    block.warn(
        used & (dead.most < 0.8 * before_least - 0.01),
        "implausible_input",
        "older respondents have more relatives alive",
        f"The column may count dead relatives instead of living ones. {_ROWS}",
        alive,
    )
    block.warn(
        used & (dead.least > before_most + 0.25 * np.maximum(block.width / 5, 1)),
        "implausible_input",
        "the share of relatives alive drops steeply between neighbouring ages",
        _ROWS,
        alive,
    )
