"""Counts of people that no age structure has, and censuses that are not of one population."""

import numpy as np

from pandas_demog.core.block import Block
from pandas_demog.core.types import Floats
from pandas_demog.numerics.arrays import interpolate, total
from pandas_demog.schemas.plausibility.chance import Observed, summed, weight_effect

_PEOPLE = ("population", "person_years", "population_1", "population_2", "women", "children")
_MOST_STEP = 5  # between neighbouring groups; students and migrants make about 3
#: The size of a young cohort over its own ten years before. Only a boom or an exodus
#: takes it outside.
_COHORT = (0.72, 1.5)


def warn_if_odd_people(block: Block) -> None:
    """Judge each count of people by age."""
    for name in filter(block.columns.__contains__, _PEOPLE):
        if name == "children" and (block[name].ndim == 3 or "child_age" in block.keys):
            continue  # these are by their mothers' ages
        people = summed(block, name)
        if people[:, 0].min() < 100:
            shares = (np.abs(total(people) - 100) < 0.5) & (total(people % 1) > 0)
            remedy = "If these are percentages, convert them to counts."
            block.warn(
                shares & block.is_open,
                "implausible_input",
                "the population adds up to 100",
                remedy,
                age=np.nan,
            )
        # The death rates show the same slips, and years lived in a study may have any shape.
        if name != "person_years" and not ("deaths" in block and block.events == "all"):
            warn_if_odd_structure(block, name, people)
    if "population_2" in block:
        _warn_if_other_population(block)


def warn_if_odd_structure(block: Block, name: str, people: Floats, first_age: int = 0) -> None:
    """Judge a count by age against its own neighbours, from `first_age` on."""
    age, width = block.age, block.width
    if len(age) > 25:  # single ages are heaped
        starts = np.flatnonzero((age % 5 == 0) | (age == age[0]))
        age, width, people = (
            age[starts],
            np.add.reduceat(width, starts),
            np.add.reduceat(people, starts, axis=1),
        )
    if len(age) > 3 and (age[-1] >= 60 or not block.is_open):
        last = people[:, -1:] / total(people[:, :-1])
        block.warn(
            (last > 0.99) & ((last < 1.01) | (name != "deaths")) & (total(people) > 100),
            "implausible_input",
            f"the last group has as many {name!r} as all the others together",
            "If that row is a total, label it 'Total'.",
            people[:, -1:],
            age[-1],
        )
    # A survey's women are 15-49, and its other rows may be empty.
    # Few of them had a first birth 25 years ago.
    asked = age < 25 if block.axis == "duration" else (age >= 15) & (age < 50)
    judged = (width < np.inf) & (age >= first_age) & ((name != "women") | asked)
    if judged.sum() > 1:
        _warn_if_uneven(block, name, people[:, judged], width[judged], age[judged])


def _warn_if_uneven(block: Block, name: str, people: Floats, width: Floats, age: Floats) -> None:
    density = Observed.of(people, width, weight_effect(block))
    up, down = (
        density.steps_outside(*ends) for ends in ((0, _MOST_STEP), (1 / _MOST_STEP, np.inf))
    )
    # The married, or graduates, grow many times from one age to the next. A slip comes back.
    rose, fell = (density.steps_outside(*ends) for ends in ((0, 2), (0.5, np.inf)))
    odd = np.zeros(people.shape, bool)
    odd[:, 1:-1] = (up[:, :-1] & fell[:, 1:]) | (rose[:, :-1] & down[:, 1:])  # a spike
    odd[:, 1:-1] |= (down[:, :-1] & rose[:, 1:]) | (fell[:, :-1] & up[:, 1:])  # a dip
    odd[:, 0] = down[:, 0] | (up[:, 0] & (name in ("women", "children") or age[0] == 0))
    odd[:, -1] = up[:, -1] | (down[:, -1] & ~(age[-1] >= 65))
    block.warn(
        odd,
        "implausible_input",
        f"{name!r} jumps between neighbouring ages",
        "Was a cell lost or mistyped there? Are the rows out of order?",
        people,
        age,
    )
    if len(age) >= 6 and name != "deaths":
        rising = (np.diff(density.value[:, 1:]) > 0).mean(axis=1, keepdims=True) > 0.85
        block.warn(
            rising & (density.least[:, -1:] > 3 * density.most.min(axis=1, keepdims=True)),
            "implausible_input",
            f"{name!r} rises steadily with age",
            "Is the column cumulated, or in reverse order?",
            age=np.nan,
        )


def _warn_if_other_population(block: Block) -> None:
    first, second = block["population_1"], block["population_2"]
    remedy = (
        "Are the censuses in order, in the same units, weighted up, and of the same sex and area? "
        "Migration can also cause it."
    )
    years = (
        block["date_2"] - block["date_1"] if "date_2" in block else block.parameters.get("interval")
    )
    if years is None or block.age[0] > 5 or block.age[-1] < 55:
        growth = Observed.of(total(second), total(first), weight_effect(block))
        odd = (growth.most < 0.4) | (growth.least > 2.5)
        rule = "the censuses' totals are far apart, as a ratio"
        block.warn(odd, "implausible_input", rule, remedy, growth.value, np.nan)
        return
    ages = np.array([[5.0, 25.0]])
    before, after = (
        np.diff(interpolate(ages + later, block.age, np.cumsum(people, axis=1) - people))
        for people, later in ((first, 0 * years), (second, years))
    )
    cohort, decades = (
        Observed.of(after, before, 2 * weight_effect(block)),
        np.maximum(years / 10, 1),
    )
    block.warn(
        (cohort.most < _COHORT[0] ** decades) | (cohort.least > _COHORT[1] ** decades),
        "implausible_input",
        "the people aged 5-24 at the first census are far fewer or more at the second, as a ratio",
        remedy,
        cohort.value,
        np.nan,
    )
