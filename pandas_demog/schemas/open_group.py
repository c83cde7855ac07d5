"""Whether a last bare lower bound really holds all older ages. The limits are this library's own."""

from typing import Any

import numpy as np

from pandas_demog.core.ages import group_name
from pandas_demog.core.block import Block
from pandas_demog.core.types import Floats

_PEOPLE = ("population", "person_years", "population_1", "population_2")
_ENOUGH = 200  # in the group before, for the comparison to be more than noise


def warn_if_cut_short(block: Block) -> None:
    """Warn where the last group is no bigger than one more closed group would be."""
    if not block.labels.get("bare") or len(block.age) < 3:
        return
    age, step = block.age[-1], block.width[-2]
    early = age <= (90 if step == 1 else 70 if step <= 5 else 50)
    if not (early or (step == 5 and age <= 85)):
        return
    # Each column's values in the group before the last, and in the last.
    last = {
        name: (values.sum(axis=1) if values.ndim == 3 else values)[:, -2:].T[..., None]
        for name, values in block.columns.items()
    }
    closed = _closed_early(last, age, step) if early else _closed_late(last, age)
    if "population_2" in last:  # two censuses that ended at different ages, and were merged
        sizes = [own / before for before, own in (last["population_1"], last["population_2"])]
        apart = np.maximum(*sizes) > np.maximum(1.55 * np.minimum(*sizes), 0.9)
        closed = closed | (apart & (last["population_1"][1] >= _ENOUGH))
    concern = f"the last group was taken as {age}+, but looks like {group_name(age, step)}"
    remedy = "Was the table cut short? Label the last group, like '80+' or '80-84', or add a 'width' column."
    block.warn(closed, "ambiguous_input", concern, remedy, age=age)


def _closed_early(last: dict[str, Floats], age: int, step: float) -> Any:
    if "lx" in last and "Lx" in last:
        return last["Lx"][1] <= step * last["lx"][1]
    if people := [last[name] for name in _PEOPLE if name in last]:
        return np.any(
            [(own < 1.1 * before) & (before >= _ENOUGH) for before, own in people], axis=0
        )
    if "deaths" in last:
        before, own = last["deaths"]
        return (own < 1.6 * before) & (before >= _ENOUGH / 4)
    if "mx" in last:
        return (age <= 70) & (last["mx"][1] < 1.7 * last["mx"][0]) & (last["mx"][1] < 0.06)
    return False


def _closed_late(last: dict[str, Floats], age: int) -> Any:
    """From 75 to 85, only low mortality tells a cut from a real open group."""
    if "lx" in last and "Lx" in last:
        return (last["Lx"][1] <= 5 * last["lx"][1]) & (last["lx"][1] > 0.7 * last["lx"][0])
    people = next((last[name] for name in _PEOPLE if name in last), None)
    if "deaths" in last and people is not None:
        mx = [deaths / lived for deaths, lived in zip(last["deaths"], people, strict=True)]
        telling = (people[1] < (0.75 if age == 85 else 0.9) * people[0]) & (
            last["deaths"][0] >= _ENOUGH
        )
    elif "mx" in last:
        mx, telling = list(last["mx"]), np.array(age < 85)
    else:
        return False
    return telling & (mx[1] < 1.9 * mx[0]) & (mx[1] < (0.07 if age == 75 else 0.11))
