"""A sample's clusters and strata, and Rao and Wu's replicates of it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pandas_demog.core.keys import LabelColumn, has, rank
from pandas_demog.core.messages import refusal
from pandas_demog.core.sampling import IN_STRATUM, check_draws
from pandas_demog.core.types import Floats, Ints

_CHUNK = 2_000_000  # clusters times draws, worked on at a time


@dataclass(frozen=True)
class Draws:
    count: int
    seed: int | None

    @classmethod
    def of(cls, draws: int | None, seed: int | None) -> "Draws | None":
        check_draws(draws, seed)
        return None if draws is None else cls(int(draws), seed)


class Clusters(NamedTuple):
    #: Each record's cluster, among all the survey's in order of stratum.
    of_record: Ints
    #: How many clusters each stratum has.
    sizes: Ints


def read_clusters(frame: pd.DataFrame, method: str) -> Clusters:
    """Number the clusters alike in all the frames of a survey, whichever of them have records."""
    if not has(frame, "cluster"):
        raise refusal(
            method,
            "missing_column",
            "a column 'cluster' for draws=, and 'stratum' if there are strata",
            "In a simple random sample each respondent is a cluster: use .assign(cluster=...).",
        )
    cluster, clusters = LabelColumn(frame, "cluster").encode()
    stratum, strata = (
        LabelColumn(frame, "stratum").encode()
        if has(frame, "stratum")
        else (0 * cluster, pd.Index([""]))
    )
    if clusters.hasnans or strata.hasnans:
        raise refusal(
            method,
            "bad_value",
            "'cluster' and 'stratum' in every row for draws=",
            "Fill them in.",
        )
    pair, used = rank(stratum * len(clusters) + cluster, len(strata) * len(clusters))
    names, labels = _texts(strata), _texts(clusters)
    pairs = [(names[code // len(labels)], labels[code % len(labels)]) for code in used.tolist()]
    if isinstance(
        clusters, pd.CategoricalIndex
    ):  # their labels tell the strata of those with no records
        merged = {label.rpartition(IN_STRATUM)[0]: name for name, label in pairs}
        for label in set(_texts(clusters.categories)) - set(labels):
            if own := label.rpartition(IN_STRATUM)[0]:
                pairs.append((merged.get(own, own), label))
    place = np.argsort(sorted(range(len(pairs)), key=pairs.__getitem__))
    return Clusters(place[pair], np.unique([name for name, _ in pairs], return_counts=True)[1])


def _texts(labels: pd.Index) -> list[str]:
    return [str(label).removesuffix(".0") for label in labels.tolist()]


def _times_picked(sizes: Ints, draws: Draws) -> NDArray[np.uint8]:
    """By (cluster, draw): of a stratum's n clusters, n - 1 are picked with replacement."""
    random, first = np.random.default_rng(draws.seed), np.cumsum(sizes) - sizes
    among, start = (values.repeat(sizes - 1)[:, None] for values in (sizes, first))
    times = np.zeros((sizes.sum(), draws.count), np.uint8)  # their mean is under 1
    step = max(_CHUNK // draws.count, 1)
    for rows in (slice(at, at + step) for at in range(0, len(among), step)):
        picks = random.random((len(among[rows]), draws.count))
        picked = (picks * among[rows]).astype(np.intp) + start[rows]
        places = picked * draws.count + np.arange(draws.count)
        np.add.at(times.reshape(-1), places.ravel(), np.uint8(1))
    return times


def multipliers(sizes: Ints, draws: Draws) -> Iterator[tuple[slice, Floats]]:
    """Each cluster's multiplier of the weights, for some of the draws at a time."""
    times, n = _times_picked(sizes, draws), sizes.repeat(sizes)[:, None]
    step = max(_CHUNK // len(n), 1)
    for some in (slice(at, at + step) for at in range(0, draws.count, step)):
        yield some, np.where(n > 1, times[:, some] * (n / np.maximum(n - 1, 1)), 1)


def replicated(
    sums: dict[str, Floats], population: Ints, cluster: Ints, sizes: Ints, draws: Draws
) -> dict[str, Floats]:
    """From sums by unit, a population's part of a cluster, to sums by (population, draw, ...)."""
    from scipy.sparse import csr_array

    count, by_cluster, drawn = population[-1] + 1, {}, {}
    for name, values in sums.items():
        flat = values.reshape(len(values), -1)
        unit, cell = np.nonzero(flat)
        places = population[unit] * flat.shape[1] + cell, cluster[unit]
        shape = count * flat.shape[1], sizes.sum()
        by_cluster[name] = csr_array((flat[unit, cell], places), shape)
        drawn[name] = np.empty((count, draws.count, *values.shape[1:]))
    for some, factors in multipliers(sizes, draws):
        for name, values in sums.items():
            part = (by_cluster[name] @ factors).reshape(count, *values.shape[1:], -1)
            drawn[name][:, some] = np.moveaxis(part, -1, 1)
    return drawn
