"""Merging the oldest counts into an earlier open group."""

from numbers import Integral

import numpy as np

from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.labels import OLDEST
from pandas_demog.core.types import Ints
from pandas_demog.life_tables.sources import exposure
from pandas_demog.numerics.arrays import above, mean, preceding

_ENOUGH_DEATHS = 5
_LOW = 70


def check_open_age(open_age: int | str, source: str) -> None:
    if open_age != "auto" and not (isinstance(open_age, Integral) and 0 < int(open_age) <= OLDEST):
        raise ValueError(f"open_age= takes whole years, like 85, or 'auto', not {open_age!r}.")
    if source != "deaths":
        raise ValueError(
            "open_age= merges deaths and people. To shorten a life table, use regroup()."
        )


def highest_open_ages(data: CheckedInput) -> Ints:
    """For each population, the highest multiple of five that its counts bear; 0 if none does."""
    found = np.zeros(data.keys.count, np.intp)

    def choose_age(block: Block) -> None:
        people = exposure(block, 1.0)
        filled_below = preceding(np.cumsum(people == 0, axis=1)) == 0
        enough = (above(block["deaths"]) >= _ENOUGH_DEATHS) & (above(people) > 0)
        found[block.populations] = (block.age * (enough & filled_below & (block.age % 5 == 0))).max(
            axis=1
        )

    data.check(choose_age)
    return found


def merged_from(block: Block, open_age: int, automatic: bool) -> Block:
    """The block with its counts added up from `open_age`."""
    block.require_open_group()
    if automatic and open_age == 0:
        rule = f"{_ENOUGH_DEATHS} deaths or more above some age, and people at all ages below it"
        block.refuse(
            True,
            rule,
            "Use smooth_rates(), or pool this population with another.",
            age=np.nan,
            kind="too_little_data",
        )
        return block
    if open_age not in block.age:
        remedy = "Choose among the frame's lower bounds. For a later open age, use extend()."
        block.refuse_all(f"a group that starts at open_age={open_age}", remedy, found="none")
    concern = "the counts support only a low open age, so life expectancy may be wrong by years"
    block.warn(
        automatic and open_age < min(_LOW, block.age[-1]),
        "age_group",
        concern,
        "Use smooth_rates().",
        age=open_age,
    )
    younger = block.age <= open_age
    merged, sums = block.select(younger), block.regrouped(block.age[younger])
    merged.width = sums.width
    merged.columns |= {
        name: sums[name] for name in ("deaths", "population", "person_years") if name in block
    }
    if "r" in block.by_age:
        rates, people = (
            block.by_age["r"][:, block.age >= open_age],
            exposure(block, 1.0)[:, block.age >= open_age],
        )
        known = ~np.isnan(rates)
        merged.by_age["r"][:, -1:] = mean(rates * people, known) / mean(people, known)
    return merged
