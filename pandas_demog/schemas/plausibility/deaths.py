"""Death rates that are outside the envelope, or that jump between neighbouring ages."""

import numpy as np

from pandas_demog.core.block import Block
from pandas_demog.core.types import Bools, Floats, Ints
from pandas_demog.numerics.arrays import following, preceding, total
from pandas_demog.schemas.plausibility.chance import TRIFLE, Observed, summed, weight_effect
from pandas_demog.schemas.plausibility.envelope import Envelope, envelope, single_ages
from pandas_demog.schemas.plausibility.people import warn_if_odd_structure

_TRIFLING_YEARS = 0.5  # of life expectancy
_LEAST_REGISTERED = 0.2  # of the deaths, in a register that is still to be corrected
_HIGH = (
    "death rates are too high for any population",
    "Are they per 1,000, or are two columns swapped? If deaths cover several years, pass years=.",
)
_LOW = (
    "death rates are too low for any population",
    "Are deaths missing, or those of one cause? Check the units; for part of a year, pass years=.",
)
_JUMP = (
    "a death rate is far from those of the neighbouring ages",
    "Was a cell lost, withheld or mistyped there, or are the rows out of order?",
)


def warn_if_odd_deaths(block: Block) -> None:
    """Judge the rates that the block's counts, rates, probabilities or survivors give."""
    if block.events == "unknown":
        return
    limits = envelope(block.age.astype(float).tobytes(), block.age[-1] + block.width[-1])
    mx, people = _rates(block, limits)
    if mx is None:
        if block.events == "all":  # without people, only the shape of the deaths can be judged
            warn_if_odd_structure(block, "deaths", summed(block, "deaths"), first_age=20)
        return
    if len(rows := _suspects(mx, limits)):
        effect = np.broadcast_to(weight_effect(block), (len(block), 1))[rows]
        exposure = _implied_people(mx[rows], limits) if people is None else people[rows] / effect
        _judge(block, rows, Observed.of(mx[rows] * exposure, exposure), exposure, limits)


def _suspects(mx: Floats, limits: Envelope) -> Ints:
    """The populations that need a look at chance, which costs more. Most tables need none."""
    rates = mx.T.astype(np.float32, order="C")  # long rows of small numbers are quickest
    low, high, least_step, most_step = limits.screen
    steps = rates[1:] / rates[:-1]
    odd = (rates > high) | (rates < low)
    odd[1:] |= (steps < least_step) | (steps > most_step)
    return np.flatnonzero(odd.any(axis=0))


def _rates(block: Block, limits: Envelope) -> tuple[Floats | None, Floats | None]:
    """The rates of the judged groups, and the years lived in them if the block has counts."""

    def pooled(values: Floats, weights: Floats = limits.sums) -> Floats:
        if len(limits.age) == len(block.age):
            return values
        # In larger products BLAS starts threads of its own, which would fight ours.
        sums, step = np.empty((len(values), len(limits.age))), 200_000 // weights.size + 1
        for i in range(0, len(values), step):
            np.matmul(values[i : i + step, :-1], weights[:-1], out=sums[i : i + step])
        sums[:, -1] += values[:, -1] * weights[-1, -1]  # which may be missing
        return sums

    columns, share = block.columns, block.by_age.get("completeness")
    if "deaths" in columns:
        if "population_1" in columns:
            people = np.sqrt(block["population_1"] * block["population_2"])
        elif "population" in columns or "person_years" in columns:
            people = block["population" if "population" in columns else "person_years"]
        else:
            return None, None
        if "years" in block and ("population" in columns or "population_1" in columns):
            people = people * block["years"]
        deaths = summed(block, "deaths")
        if share is not None:  # chance acts on the deaths as they were registered
            people = people * share
            deaths = deaths * share if "corrected" in block.labels else deaths
        people = pooled(people)
        return pooled(deaths) / people, people
    if "mx" in columns:
        mx = summed(block, "mx")
        mx = mx if share is None or "corrected" in block.labels else mx / share
    else:
        lx = columns.get("lx")
        px = 1 - block["qx"] if lx is None else following(lx, np.nan) / lx
        mx = -np.log(px) / block.width
        mx[:, -1:] = (
            lx[:, -1:] / block["Lx"][:, -1:]
            if block.is_open and lx is not None and "Lx" in columns
            else np.nan
        )
    return pooled(mx, limits.means), None


def _implied_people(mx: Floats, limits: Envelope) -> Floats:
    """Rates do not say how many people they rest on, but their roughness does.

    The root of a rate has the variance 1 / (4 N), so a second difference has 1.5 / N. A slip in
    one cell spoils three of those, and the others tell N.
    """
    adults = (limits.age >= 5) & (limits.age < 65) & (limits.width <= 10)
    if adults.sum() < 8:
        each: Floats | float = 2000.0
    else:
        rough = np.sort(np.diff(np.sqrt(mx[:, adults]), 2) ** 2)[:, -4:-3]
        each = np.clip(0.1 / rough, 5, 200_000)
        each = np.where(total(mx[:, adults] == 0) > 2, np.minimum(each, 100), each)
    return np.asarray(
        each * np.minimum(limits.width, 10) * np.exp(-((limits.age / 72) ** 5)) * np.ones_like(mx)
    )


def _judge(block: Block, rows: Ints, mx: Observed, people: Floats, limits: Envelope) -> None:
    """Warn of the `rows` of the block whose departures are beyond chance, and matter."""
    high = mx.least > limits.high
    jumps = mx.steps_outside(limits.least_step, limits.most_step)
    if block.events == "all":
        low = mx.most < limits.low
    elif block.events == "registered":  # children's deaths are missed more often than others'
        low = mx.most < limits.low * _LEAST_REGISTERED * (limits.age >= 5)
        jumps &= limits.age[:-1] >= 5
    else:  # one cause may have any shape, but it does not reach the envelope at nearly every age
        low = np.zeros_like(high)
        jumps &= (total(mx.value < limits.low) <= 1) & (len(limits.age) > 12)
    if not (odd := (high | low).any(axis=1) | jumps.any(axis=1)).any():
        return
    rows, high, low, jumps, people, value = (
        v[odd] for v in (rows, high, low, jumps, people, mx.value)
    )
    usual = _usual_rates(value, limits)
    # Of two neighbours that differ, the one further from the usual is named.
    away = np.abs(np.log((value * people + 0.5) / (usual * people + 0.5)))
    later = away[:, 1:] >= away[:, :-1]
    jumped = np.pad(jumps & later, [(0, 0), (1, 0)]) | np.pad(jumps & ~later, [(0, 0), (0, 1)])
    jumped &= ~(high | low).any(axis=1, keepdims=True)
    matters = _matters(value, np.where(high | low | jumped, usual, value), people, limits)
    matters |= total(high | low) > len(limits.age) / 3
    found = np.zeros((len(block), len(limits.age)))
    found[rows] = value
    for flags, (rule, remedy) in ((high, _HIGH), (low, _LOW), (jumped, _JUMP)):
        where = np.zeros(found.shape, bool)
        where[rows] = flags & matters
        block.warn(where, "implausible_input", rule, remedy, found, limits.age)


def _usual_rates(mx: Floats, limits: Envelope) -> Floats:
    """The schedule that lies as far up the envelope as the median group does."""
    span = np.log(limits.high / limits.low)
    place = np.sort(np.where(mx > 0, np.log(mx / limits.low) / span, np.nan))
    middle = np.take_along_axis(place, total(~np.isnan(place)) // 2 % place.shape[1], axis=1)
    return np.asarray(limits.low * np.exp(span * np.clip(np.nan_to_num(middle), 0.15, 0.85)))


def _matters(mx: Floats, mended: Floats, people: Floats, limits: Envelope) -> Bools:
    """Whether mending the odd rates would move e0, the count of deaths, or child or adult mortality."""

    def expectancy(rates: Floats) -> Floats:
        rates = np.clip(np.nan_to_num(rates, nan=0.2), 1e-9, 1e9)
        hazard = rates * limits.width
        return total(np.exp(-preceding(np.cumsum(hazard, axis=1))) * -np.expm1(-hazard) / rates)

    def moved(weights: Floats) -> Bools:
        change, whole = (total(np.nan_to_num(v * weights)) for v in (np.abs(mended - mx), mx))
        return np.asarray(change > TRIFLE * whole)

    age, years = limits.age, np.nan_to_num(limits.width, posinf=0)
    longer = np.abs(expectancy(mx) - expectancy(mended)) > _TRIFLING_YEARS
    return np.asarray(
        longer
        | moved(people)
        | moved(years * (age < 5))
        | moved(years * ((age >= 15) & (age < 60)))
    )


def warn_if_odd_estimates(block: Block) -> None:
    """Judge each trusted row's survival against that under the lowest and the highest rates."""
    survival = block["survival"] if "survival" in block else 1 - block["q"]
    low, high = (
        np.interp(block["to_age"], np.arange(len(hazard)), hazard)
        - np.interp(block["from_age"], np.arange(len(hazard)), hazard)
        for hazard in preceding(np.cumsum(single_ages(), axis=1))
    )
    # Chance is unknown here, and may well give no deaths at all.
    odd = (survival < np.exp(-high)) | ((survival > np.exp(-low / 2)) & (survival != 1))
    block.warn(
        odd & (block.columns.get("trusted", 1) != 0),
        "implausible_input",
        "an estimate has a probability of dying that no population has had",
        "Is it per 1,000, or is it the probability of surviving? If not, set 'trusted' to False.",
        1 - survival,
    )
