"""What is possible but unlikely in a tabulation. The limits are this library's own."""

import numpy as np

from pandas_demog.core.block import Block
from pandas_demog.core.types import Bools, Floats
from pandas_demog.models.catalogue import get_family
from pandas_demog.models.family import TOP
from pandas_demog.numerics.arrays import following, preceding, total
from pandas_demog.quality.heaping import has_single_ages, whipple
from pandas_demog.quality.stretches import warn_if_odd_stretch
from pandas_demog.schemas.survival import parities, proportions_dead, warn_if_odd_children

_ENOUGH = 20  # events in a group, for its rate to be more than noise


def warn_if_implausible(block: Block) -> None:
    """Warn of whatever the block's columns allow to be judged."""
    if any(values.ndim != 2 for values in block.columns.values()):
        return
    people = block.columns.get("person_years", block.columns.get("population"))
    if "deaths" in block and people is not None:
        odd = _death_rates(
            block,
            block["deaths"] / people,
            block["deaths"] >= _ENOUGH,
            "Are deaths and population swapped, or in different units?",
        )
        warn_if_odd_stretch(block, np.where(odd, np.nan, block["deaths"]), people)
    elif "mx" in block:
        _death_rates(block, block["mx"], block["mx"] > 0, "If they are per 1,000, divide them.")
    if people is not None:
        _population(block, people)
    if "parity" in block or ("children_born" in block and "women" in block):
        _parities(block)
    if "asfr" in block or ("births" in block and "women" in block):
        rates = block["asfr"] if "asfr" in block else block["births"] / block["women"]
        remedy = "Are they per 1,000, or for several years, or are the columns swapped?"
        block.warn(
            (rates > 0.6) & (block.columns.get("births", _ENOUGH) >= _ENOUGH),
            "implausible_input",
            "a birth rate is too high",
            remedy,
            rates,
        )
    for name in block.columns.keys() & {
        "mother_alive",
        "father_alive",
        "spouse_alive",
        "siblings_alive",
        "proportion_alive",
    }:
        whole = (
            block.columns.get("siblings" if name == "siblings_alive" else "respondents", 1)
            if name != "proportion_alive"
            else 1
        )
        alive = block[name] / whole
        rising = alive[:, -1:] > alive[:, :1] + 0.1
        block.warn(
            rising,
            "implausible_input",
            "older respondents have more relatives alive",
            "Are these the dead?",
            age=np.nan,
        )


def _death_rates(block: Block, mx: Floats, usable: Floats, remedy: str) -> Bools:
    """Warn of rates that are odd as a whole, and say where they are."""
    young = block.age < 80
    high = 2 * total((mx > 0.3) & young) > max(young.sum(), 1)
    block.warn(
        high,
        "implausible_input",
        "most death rates are too high",
        remedy,
        np.fmax.reduce(mx, axis=1, keepdims=True),
        np.nan,
    )
    # The distance of the log rates from those of the nearest model table.
    inside = block.age < 90
    model, bounds = (
        get_family("log_quadratic", block.sex),
        np.minimum(block.age[: inside.sum() + 1], TOP),
    )
    dx, Lx = (
        (v[::4, bounds] - following(v[::4, bounds]))[:, : inside.sum()]
        for v in (model.lx, model.Tx)
    )
    used = (usable & np.isfinite(mx))[:, inside]
    own, theirs = np.where(used, np.log(mx[:, inside]), 0), np.log(dx / Lx).T
    distance = np.sqrt(
        (total(own**2) - 2 * own @ theirs + used @ theirs**2).min(axis=1, keepdims=True)
        / total(used)
    )
    far = (distance > 1) & (total(used) >= 5) & ~high
    remedy = "Check the units and the order of the ages. Or are these the deaths of one cause?"
    block.warn(
        far, "implausible_input", "the death rates are far from any model's", remedy, age=np.nan
    )
    return np.asarray(high | far)


def _population(block: Block, people: Floats) -> None:
    shares = (np.abs(total(people) - 100) < 0.5) & (total(people % 1) > 0)
    block.warn(
        shares,
        "implausible_input",
        "the population adds up to 100",
        "If these are percentages, multiply them out.",
        age=np.nan,
    )
    if has_single_ages(block, 23, 62):
        index = whipple(block, people)
        heavy = (index > 175) & (total(people) > 1000)
        block.warn(
            heavy,
            "implausible_input",
            "ages are heavily heaped on 0 and 5, by Whipple's index",
            "Use five-year groups.",
            index,
            np.nan,
        )


def _parities(block: Block) -> None:
    parity, counted = parities(block), block.columns.get("women", np.inf) >= 5 * _ENOUGH
    falling = (parity < 0.9 * preceding(parity)) & counted & (block.age < 50)
    block.warn(
        falling,
        "implausible_input",
        "the mean parity falls with age",
        "Have older women left out children, or are the rows out of order?",
        parity,
    )
    has_deaths = "proportion_dead" in block or (
        "children_born" in block
        and bool(block.columns.keys() & {"children_surviving", "children_dead"})
    )
    warn_if_odd_children(block, parity, proportions_dead(block) if has_deaths else 0 * parity)
