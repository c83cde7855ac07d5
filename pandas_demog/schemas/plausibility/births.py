"""Birth rates that no population has had, or that the women's parities contradict."""

import numpy as np

from pandas_demog.core.block import Block
from pandas_demog.core.glossary import entries
from pandas_demog.numerics.arrays import following, preceding, total
from pandas_demog.schemas.plausibility.chance import (
    ASSUMED_PEOPLE,
    TRIFLE,
    Observed,
    summed,
    weight_effect,
)

#: Ages at the middle of a group, and the highest rates there. The Hutterites' reached 0.55.
_HIGHEST = (
    [12.5, 17.5, 22.5, 32.5, 37.5, 42.5, 47.5, 52.5],
    [0.1, 0.4, 0.6, 0.6, 0.5, 0.35, 0.18, 0.1],
)
_LEAST_REGISTERED = 0.3
_UNITS = (
    "Check the units, and whether two columns are swapped. "
    "If births cover several years or part of one, pass years=."
)


def warn_if_odd_births(block: Block) -> None:
    """Judge the births of each census, or their shape alone where there are no women."""
    # Beside a whole population, births may not be by age of mother.
    if block.events == "unknown" or "population" in block or "deaths" in block:
        return
    for suffix in ("_1", "_2") if "births_1" in block or "asfr_1" in block else ("",):
        names = (f"{name}{suffix}" for name in ("women_reporting_births", "women", "person_years"))
        women = next((name for name in names if name in block.columns), None)
        if f"births{suffix}" not in block:
            births, exposure = (
                block[f"asfr{suffix}"] * ASSUMED_PEOPLE,
                np.full(len(block.age), ASSUMED_PEOPLE),
            )
        else:
            births = summed(block, f"births{suffix}")
            exposure = block[women] * block.parameters.get("years", 1) if women else block.width
        if "completeness" in block.by_age and "corrected" not in block.labels:
            exposure = exposure * block.by_age["completeness"]
        rates = Observed.of(births, exposure, weight_effect(block))
        _warn_if_few_answered(block, suffix)
        if block.events != "some":
            _warn_if_uneven(block, rates)
        if women or f"births{suffix}" not in block:
            _warn_if_odd_level(block, rates, suffix)


def _warn_if_few_answered(block: Block, suffix: str) -> None:
    known, name = block.unread | block.columns, f"women_reporting_births{suffix}"
    if name in known and f"women{suffix}" in known:
        share = Observed.of(known[name], known[f"women{suffix}"], weight_effect(block))
        block.warn(
            ((share.most < 0.55) | (share.least > 1.15)) & (block.age >= 15) & (block.age < 50),
            "implausible_input",
            f"{name!r} is far from the count of all women, as a ratio",
            "Is one mistyped? If the childless were not asked, add them to those who answered.",
            share.value,
        )


def _warn_if_uneven(block: Block, rates: Observed) -> None:
    """Fertility rises to one peak, and then falls."""
    value, least, most = rates
    dip = 2.5 * most < np.minimum(preceding(least), following(least))
    spike = least > 3.5 * np.maximum(preceding(most, np.inf), following(most, np.inf))
    late = (block.age >= 40) & (least > 1.1 * preceding(most, np.inf))
    none = (
        (block.age >= 15)
        & (block.age < 40)
        & (40 * most < np.maximum(preceding(least), following(least)))
    )
    width = np.nan_to_num(block.width, posinf=0)
    usual = np.minimum(preceding(value, np.inf), following(value, np.inf))
    matters = none | (np.abs(value - usual) * width > TRIFLE * total(np.nan_to_num(value) * width))
    block.warn(
        (dip | spike | late | (none & (value == 0))) & matters,
        "implausible_input",
        "the births of an age group are far from those of its neighbours",
        "Was a cell lost or mistyped there? Is the column cumulated, or out of order?",
    )


def _warn_if_odd_level(block: Block, rates: Observed, suffix: str) -> None:
    width = np.nan_to_num(block.width, posinf=0)
    high = rates.least > np.interp(block.age + width / 2, *_HIGHEST) * np.where(width < 5, 1.3, 1)
    block.warn(high, "implausible_input", "a birth rate is too high", _UNITS, rates.value)
    if block.events == "some" or block.age[0] > 20 or block.age[-1] < 35:
        return
    ages = (block.age >= 15) & (block.age < 50)
    fewest = (entries()["tfr"].low or 0) * (
        _LEAST_REGISTERED if block.events == "registered" else 1
    )
    low = total((rates.most * width)[:, ages]) < fewest
    tfr = total(np.nan_to_num(rates.value) * width)
    block.warn(low, "implausible_input", "total fertility is too low", _UNITS, tfr, np.nan)

    known = block.unread | block.columns
    if f"children_born{suffix}" in known and f"women{suffix}" in known and block.age[0] <= 15:
        young = (block.age >= 20) & (block.age < 35)
        parity = (summed(block, f"children_born{suffix}") / summed(block, f"women{suffix}"))[
            :, young
        ]
        least, value, most = (
            total((np.nancumsum(f * width, axis=1) - f * width / 2)[:, young])
            for f in (rates.least, rates.value, rates.most)
        )
        block.warn(
            (total(parity) < 0.6 * least)
            | (total(parity) > (3 if block.events == "registered" else 1.8) * most),
            "implausible_input",
            "the children ever born to young women are far from what the births imply, as a ratio",
            f"{_UNITS} Do both columns count both sexes?",
            total(parity) / value,
            np.nan,
        )
