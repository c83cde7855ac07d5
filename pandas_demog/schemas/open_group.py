"""Whether a last bare lower bound really holds all older ages. The limits are this library's own."""

import numpy as np

from pandas_demog.core.ages import group_name
from pandas_demog.core.block import Block

_PEOPLE = ("population", "person_years", "population_1")
_ENOUGH = 200  # in the group before, for the comparison to be more than noise


def warn_if_cut_short(block: Block) -> None:
    """Warn where the last group is no bigger than one more closed group would be."""
    if not block.labels.get("bare") or len(block.age) < 3:
        return
    age, step = block.age[-1], block.width[-2]
    last = {
        name: (values.sum(axis=1) if values.ndim == 3 else values)[:, -2:].T[..., None]
        for name, values in block.columns.items()
    }
    early = age <= (90 if step == 1 else 70 if step <= 5 else 50)
    if "lx" in last and "Lx" in last:
        closed = early & (last["Lx"][1] <= step * last["lx"][1])
    elif people := next((name for name in _PEOPLE if name in last), None):
        before, own = last[people]
        closed = early & (own < 1.1 * before) & (before >= _ENOUGH)
    elif "deaths" in last:
        before, own = last["deaths"]
        closed = early & (own < 1.6 * before) & (before >= _ENOUGH / 4)
    elif "mx" in last:
        closed = (
            (age <= 70) & early & (last["mx"][1] < 1.7 * last["mx"][0]) & (last["mx"][1] < 0.06)
        )
    else:
        closed = np.False_
    if step == 5 and age in (75, 80):  # only low mortality tells a cut from a real open group here
        if "lx" in last and "Lx" in last:
            closed = (last["Lx"][1] <= step * last["lx"][1]) & (last["lx"][1] > 0.7 * last["lx"][0])
        elif "mx" in last:
            closed = (last["mx"][1] < 1.9 * last["mx"][0]) & (
                last["mx"][1] < (0.07 if age == 75 else 0.11)
            )
    concern = f"the last group was taken as {age}+, but looks like {group_name(age, step)}"
    remedy = "Was the table cut short? Say where it ends, with labels or a 'width' column."
    block.warn(closed, "ambiguous_input", concern, remedy, age=age)
