"""Gathering a table's populations into pools, and smoothing one measure over each."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.faults import Fault
from pandas_demog.core.types import Bools, Floats, Ints
from pandas_demog.numerics.arrays import total
from pandas_demog.smoothing.priors import OF_DEATHS, OF_MOTHERS, likeliest_model, places
from pandas_demog.smoothing.shrinkage import Posterior, alone, spline, together

_MISSING = 10  # expected events, from which none at all means missing data
_ENOUGH = 70  # events, beside which the halves that are added to a pool's own pattern are a trifle
FaultFlags: TypeAlias = dict[Fault, Bools]


class Counts(NamedTuple):
    """One measure's figures for a block, as (populations, ages)."""

    events: Floats
    exposure: Floats
    #: The user's, in logs; missing if there is none.
    standard: Floats


@dataclass
class Pools:
    """Populations with the same sex and age groups, in order of pool."""

    sex: str
    age: Ints
    width: Floats
    populations: Ints
    pool: Ints
    counts: dict[str, Counts]


def gather(
    data: CheckedInput, within: list[str], count: Callable[[Block], tuple[Block, dict[str, Counts]]]
) -> tuple[list[Pools], Bools]:
    """The sound populations; and which are left out, as most of their pool has other age groups."""
    found: dict[Any, list[tuple[Ints, dict[str, Counts]]]] = {}

    def visit(block: Block) -> None:
        block, counts = count(block)
        valid = block.valid[:, 0]
        own = {name: Counts(*(v[valid] for v in one)) for name, one in counts.items()}
        if valid.any():
            found.setdefault((block.sex, tuple(block.age), tuple(block.width)), []).append(
                (block.populations[valid], own)
            )

    report = data.check(visit)
    if report.will_raise:
        raise report.error()
    keys, grid = data.keys, np.full(data.keys.count, -1)
    sex = data.sex[0] if data.sex else 0 * grid
    names = pd.factorize(np.array(data.sex[1] if data.sex else [""]))[0]
    pool = np.unique(
        [names[sex], *(keys.codes[keys.names.index(name)] for name in within)],
        axis=1,
        return_inverse=True,
    )[1].ravel()
    for number, parts in enumerate(found.values()):
        grid[np.concatenate([populations for populations, _ in parts])] = number
    votes = (
        pd.DataFrame({"pool": pool, "grid": grid})[grid >= 0]
        .value_counts()
        .reset_index()
        .drop_duplicates("pool")
    )
    odd = (grid >= 0) & (grid != votes.set_index("pool")["grid"].reindex(pool).to_numpy())
    pools = []
    for (own_sex, age, width), parts in found.items():
        populations = np.concatenate([one for one, _ in parts])
        order = np.lexsort((populations, pool[populations]))
        order = order[~odd[populations[order]]]
        counts = {
            name: Counts(
                *(
                    np.concatenate(v)[order]
                    for v in zip(*(own[name] for _, own in parts), strict=True)
                )
            )
            for name in parts[0][1]
        }
        if len(order):
            pools.append(
                Pools(
                    own_sex,
                    np.array(age),
                    np.array(width),
                    populations[order],
                    pool[populations[order]],
                    counts,
                )
            )
    return pools, odd


def _usual(pools: Pools, name: str, events: Floats, people: Floats, by_cause: bool) -> Floats:
    """The log standard of each pool, where the user gave none."""
    if name == "mx" and not by_cause:
        return likeliest_model(pools.sex, pools.age, pools.width, events, people)
    if name == "mx":  # no model table has a cause's pattern
        share = 2 / len(pools.age)
        return np.asarray(
            np.log((events + share) / (people + share * total(people) / total(events)))
        )
    # Half a death among two children would be no small addition, so it brings its share of children.
    more = 0.5 * total(people) / total(events) * (name == "proportion_dead")
    return np.asarray(np.log((events + 0.5) / np.maximum(people + more, 1e-300)))


def smooth_pools(
    pools: Pools, name: str, events: str, by_cause: bool
) -> tuple[Posterior, FaultFlags]:
    """One measure for each of the populations, and what is wrong with some of them."""
    from scipy.special import gammaincc

    D, N, standard = pools.counts[name]
    prior = OF_DEATHS if name == "mx" else OF_MOTHERS
    B = spline(places(pools.age, pools.width), prior.knots)
    found = Posterior(
        np.full(D.shape, np.nan), np.zeros((*D.shape, len(prior.knots))), np.zeros(D.shape)
    )
    number = np.unique(pools.pool, return_inverse=True)[1]
    barren = (np.bincount(number, D.sum(axis=1)) == 0)[number]
    faults = {
        Fault(
            "too_little_data",
            f"some {events} in a pool",
            "Smooth it with more districts, or add up years.",
        ): barren
    }

    def pooled(rows: Ints) -> tuple[Ints, Posterior, Floats]:
        _, starts, pool = np.unique(number[rows], return_index=True, return_inverse=True)
        share = np.minimum(1, prior.cap / total(N[rows]))
        share[np.bincount(pool)[pool] == 1] = 1
        events, people = (np.add.reduceat(share * v[rows], starts) for v in (D, N))
        usual = _usual(pools, name, events, people, by_cause)
        given = np.add.reduceat(standard[rows], starts) / np.bincount(pool)[:, None]
        return pool, *alone(
            events, people, np.where(np.isnan(given), usual, given), B, prior.single
        )

    if name != "mx" or by_cause:
        few = (np.bincount(number, D.sum(axis=1)) < _ENOUGH)[number] & np.isnan(standard[:, 0])
        concern = (
            f"a pool has too few {events} to set its own pattern, so the rates may be too high"
        )
        faults[
            Fault("few_events", concern, "Pass standard=, or smooth it with more districts.")
        ] = few
    if name != "mx":
        unseen = (np.add.reduceat(N, np.flatnonzero(np.diff(number, prepend=-1))) == 0).any(axis=1)[
            number
        ] & ~barren
        faults[
            Fault(
                "too_little_data",
                f"some at risk of {events} in every age group of a pool",
                "Drop the empty groups.",
            )
        ] = unseen
        barren = barren | unseen
    if not len(rows := np.flatnonzero(~barren)):
        return found, faults
    pool, whole, V_pool = pooled(rows)
    expected, observed = np.zeros(len(D)), D.sum(axis=1)
    expected[rows] = (N[rows] * np.exp(whole.log_rate[pool])).sum(axis=1)
    missing = (observed == 0) & (expected >= _MISSING)
    rule = f"some {events} where the pool's rates expect {_MISSING} or more"
    faults[
        Fault(
            "too_little_data",
            rule,
            "These events are probably missing from the data. Leave the district out.",
        )
    ] = missing
    if name == "mx":
        concern = "a district has under half the deaths that the pool's rates expect, beyond chance"
        remedy = "Is registration incomplete there? If you know by how much, pass completeness=."
        faults[Fault("implausible_input", concern, remedy)] = (
            gammaincc(observed + 1, expected / 2) < 0.025
        )
    if missing.any():
        pool, whole, V_pool = pooled(rows := np.flatnonzero(~barren & ~missing))
    lone = (np.bincount(pool) == 1)[pool]
    for target, values in zip(found, whole, strict=True):
        target[rows[lone]] = values[pool[lone]]
    if not lone.all():
        shared, pool = np.unique(pool[~lone], return_inverse=True)
        rows = rows[~lone]
        for target, values in zip(
            found,
            together(
                D[rows], N[rows], pool, whole.log_rate[shared], V_pool[shared], B, prior.among
            ),
            strict=True,
        ):
            target[rows] = values
    return found, faults
