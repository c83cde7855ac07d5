"""Whether counts changed between two deliveries by more than chance and a tolerance."""

from typing import NamedTuple

import numpy as np

from pandas_demog.core.block import Block
from pandas_demog.core.types import Bools, Floats
from pandas_demog.deliveries.aligning import between
from pandas_demog.schemas.counts import PARTS
from pandas_demog.schemas.plausibility.chance import summed, weight_effect

#: The chance that a population whose rates moved by just the tolerance is doubted.
_ALPHA = 0.01
#: Events of a period, each with the columns that may hold those at risk, in order of preference.
_EVENTS = {
    "deaths": ("population", "person_years", "population_1"),
    "births": ("women_reporting_births", "women", "population", "person_years"),
    "first_births": ("women_reporting_births", "women", "person_years"),
    **{f"births_{n}": (f"women_reporting_births_{n}", f"women_{n}") for n in (1, 2)},
}
#: Events of a lifetime, and people in some state, each with the count that it is a rate of.
_STATES = {
    **{f"children_born{n}": f"women{n}" for n in ("", "_1", "_2")},
    **{part: whole for part, whole in PARTS.items() if part not in _EVENTS},
}
_PEOPLE = [
    *(f"{name}{n}" for name in ("population", "women", "respondents") for n in ("", "_1", "_2")),
    *("person_years", "siblings", "children"),
]
#: Every column that is compared, events first.
COUNTED = [*_EVENTS, *_STATES, *_PEOPLE]
_CHECK = "Check both deliveries against their sources, and the years that each covers."


class Rate(NamedTuple):
    """Events, counted as if from independent records, and their exposure."""

    events: Floats
    exposure: Floats

    def complement(self) -> "Rate":
        return Rate(self.exposure - self.events, self.exposure)


def ratio_exceeds(now: Rate, before: Rate, limit: float, alpha: float) -> Bools:
    """Where the Clopper-Pearson lower bound on the ratio of the rates lies above `limit`.

    The events now are binomial among all the events. At level 1 - `alpha`, the bound lies above the
    limit exactly when so many or more would have, at the limit, a chance below half of `alpha`.
    """
    from scipy.special import betainc  # loaded on use, as it is slow to import

    share = limit * now.exposure / (limit * now.exposure + before.exposure)
    events = now.events + before.events
    # Within one standard deviation the chance is large, and need not be worked out.
    high = now.events - share * events > np.sqrt(events * share * (1 - share))
    high &= (now.exposure > 0) & (before.exposure > 0)
    high[high] = betainc(now.events[high], before.events[high] + 1, share[high]) < alpha / 2
    return np.asarray(high)


def _differ(now: Rate, before: Rate, tolerance: float, alpha: float) -> Bools:
    limit = 1 + tolerance
    return ratio_exceeds(now, before, limit, alpha) | ratio_exceeds(before, now, limit, alpha)


def _ratio(now: Rate, before: Rate) -> Floats:
    return np.round((now.events / now.exposure) / (before.events / before.exposure), 4)


def _all_ages(now: Rate, before: Rate) -> tuple[Rate, Rate]:
    """The events beside those expected at the previous rates, over the groups that both have."""
    expected = before.events * now.exposure / before.exposure
    known = np.isfinite(expected + now.events)
    events, expected, earlier = (
        np.where(known, one, 0).sum(axis=1, keepdims=True)
        for one in (now.events, expected, before.events)
    )
    return Rate(events, expected), Rate(earlier, earlier)


def _rate(name: str, block: Block, bounds: Floats, at_risk: bool) -> Rate:
    events, years = summed(block, name), block.parameters.get("years", 1.0)
    people = _people_at_risk(name, block) if at_risk else None
    exposure = summed(block, people) if people else np.ones_like(events)
    if name in _EVENTS and people != "person_years":
        exposure = exposure * years
    effect = weight_effect(block)
    exposure = between(bounds, block, exposure) if people else exposure[:, : len(bounds) - 1]
    return Rate(between(bounds, block, events) / effect, exposure / effect)


def _people_at_risk(name: str, block: Block) -> str | None:
    return next((one for one in _EVENTS.get(name) or [_STATES[name]] if one in block), None)


def warn_if_changed(now: Block, before: Block, bounds: Floats, tolerance: float) -> None:
    """Compare every count that the two blocks share, between `bounds`."""
    for name in (one for one in COUNTED if one in now.columns and one in before.columns):
        if name in _PEOPLE:
            _compare_people(name, now, before, bounds)
        else:
            _compare_rates(name, now, before, bounds, tolerance)


def _compare_rates(name: str, now: Block, before: Block, bounds: Floats, tolerance: float) -> None:
    at_risk = bool(_people_at_risk(name, now) and _people_at_risk(name, before))
    rates = _rate(name, now, bounds, at_risk), _rate(name, before, bounds, at_risk)
    pairs = [rates]
    if at_risk and name in _STATES and name in PARTS:  # the few dead show what the living hide
        pairs.append((rates[0].complement(), rates[1].complement()))
    by_age = np.any([_differ(*one, tolerance, _ALPHA / (len(bounds) - 1)) for one in pairs], axis=0)
    rule = f"the rate of {name!r} differs from the previous delivery's"
    now.warn(by_age, "changed", rule, _CHECK, _ratio(*rates), bounds[:-1], column=name)
    overall = np.any([_differ(*_all_ages(*one), tolerance, _ALPHA) for one in pairs], axis=0)
    rule = f"{name!r} over all ages differ from what the previous delivery's rates give"
    now.warn(overall, "changed", rule, _CHECK, _ratio(*_all_ages(*rates)), np.nan, column=name)


def _compare_people(name: str, now: Block, before: Block, bounds: Floats) -> None:
    people, earlier = (
        between(bounds, one, summed(one, name))
        / (one.parameters.get("years", 1.0) if name == "person_years" else 1)
        for one in (now, before)
    )
    change = np.abs(people - earlier)
    chance = 4 * np.sqrt(people * weight_effect(now) + earlier * weight_effect(before))
    rule = f"the number of {name!r} differs from the previous delivery's"
    doubted = (change > earlier / 2) & (change > chance)
    now.warn(
        doubted, "changed", rule, _CHECK, np.round(people / earlier, 4), bounds[:-1], column=name
    )
