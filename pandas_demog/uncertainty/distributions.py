"""How counts vary from sample to sample."""

import numpy as np

from pandas_demog.core.block import Block
from pandas_demog.core.types import Floats
from pandas_demog.life_tables.columns import years_lived
from pandas_demog.numerics.arrays import total
from pandas_demog.schemas.counts import PARTS

EVENTS = (
    "deaths",
    "births",
    "children_born",
    "children",
    "births_1",
    "births_2",
    "children_born_1",
    "children_born_2",
)
_ADDED = 2  # events, over a whole table
_TRIFLE = 0.3  # years of life expectancy
_TRIFLING_SHARE = 0.05


def redrawn(
    random: np.random.Generator,
    given: dict[str, Floats],
    effect: Floats,
    shape: tuple[int, ...],
    added: dict[str, Floats] | None,
) -> dict[str, Floats]:
    """Counts as Poisson and binomial; or, with `added` events, as gamma and beta."""

    def events(name: str, expected: Floats) -> Floats:
        if added is None:
            return np.asarray(random.poisson(expected, shape))
        return np.asarray(random.gamma(expected + added[name], size=shape))

    drawn = given | {
        name: effect * events(name, given[name] / effect) for name in EVENTS if name in given
    }
    if "parity" in given:
        women = np.maximum(given["women"] / effect, 1e-300)
        drawn["parity"] = events("parity", given["parity"] * women) / women
    for part, whole in PARTS.items():
        whole = f"{part}_at_marriage" if f"{part}_at_marriage" in given else whole
        if part in given and whole in given and added is None:
            trials = np.maximum(np.round(drawn[whole] / effect), 1).astype(np.int64)
            share = np.minimum(np.nan_to_num(given[part] / given[whole]), 1)
            drawn[part] = random.binomial(trials, share, shape) / trials * drawn[whole]
        elif part in given and whole in given:
            prior, rest = _ADDED / max(shape[-1], 4), np.maximum(given[whole] - given[part], 0)
            drawn[part] = (
                random.beta(given[part] / effect + prior, rest / effect + prior, shape)
                * drawn[whole]
            )
    if {"children_born", "children_surviving", "children_dead"} <= given.keys():
        drawn["children_dead"] = drawn["children_born"] - drawn["children_surviving"]
    return drawn


def added_events(block: Block, name: str, kinds: int) -> Floats:
    """What each group's count gains: nothing where the event cannot happen, or would close a table."""
    possible = np.ones(block[name].shape, bool)
    for people in block.columns.keys() & {"population", "person_years", "women"}:
        possible &= block[people] > 0
    if name == "deaths":
        possible &= (block.width < np.inf) | (block[name] > 0)
    elif name.startswith("children_born"):  # it is the whole of other answers
        possible &= block[name] > 0
    else:
        possible &= (block[name] > 0) | (
            (block.age + block.width > 15) & (block.age < 50) & (name != "children")
        )
    share = _ADDED / max(len(block.age), 4) / (kinds if name in ("deaths", "births") else 1)
    return np.asarray(possible * share)


def warn_if_added_events_matter(block: Block, effect: Floats, kinds: int) -> None:
    """Warn where the added events move the median by more than a trifle."""
    remedy = (
        "Quote the estimate from the observed counts beside these bounds, or use smooth_rates()."
    )
    for name in filter(block.columns.__contains__, EVENTS):
        count, added = block[name], effect * added_events(block, name, kinds)
        people = block.columns.get("population", block.columns.get("person_years"))
        if name == "deaths" and people is not None and block.is_open and kinds == 1:
            before, after = (years_lived(v / people, block.width) for v in (count, count + added))
            lost = total(before - after)
            moved = (lost > _TRIFLE) | (count[:, -1:] == 0)
        else:
            moved = total(added) > _TRIFLING_SHARE * total(count)
        concern = f"the events that method='gamma' adds to {name!r} move the median"
        block.warn(moved, "few_events", concern, remedy, age=np.nan)
    for part, whole in PARTS.items():
        if part in block and whole in block:
            rarer = np.minimum(total(block[part]), total(block[whole] - block[part]))
            concern = f"the events that method='gamma' adds to {part!r} move the median"
            block.warn(
                _ADDED * effect > _TRIFLING_SHARE * rarer, "few_events", concern, remedy, age=np.nan
            )
