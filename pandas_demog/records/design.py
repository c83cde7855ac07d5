"""A sample's clusters and strata, and Rao and Wu's replicates of it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from pandas_demog.core.keys import LabelColumn, has, rank
from pandas_demog.core.messages import refusal
from pandas_demog.core.sampling import IN_STRATUM, check_draws
from pandas_demog.core.types import Floats, Ints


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


def multipliers(sizes: Ints, draws: Draws) -> Floats:
    """Of each cluster in each draw: of a stratum's n, n - 1 are picked with replacement."""
    first, count = np.cumsum(sizes) - sizes, int(sizes.sum())
    picks = np.random.default_rng(draws.seed).random((count - len(sizes), draws.count))
    picked = (picks * sizes.repeat(sizes - 1)[:, None]).astype(np.intp) + first.repeat(sizes - 1)[
        :, None
    ]
    times = np.bincount(
        (picked * draws.count + np.arange(draws.count)).ravel(), minlength=count * draws.count
    )
    n = sizes.repeat(sizes)[:, None]
    return np.where(n > 1, times.reshape(count, -1) * (n / np.maximum(n - 1, 1)), 1)


def replicated(sums: Floats, population: Ints, cluster: Ints, factors: Floats) -> Floats:
    """From sums by unit, a population's part of a cluster, to sums by (population, draw, ...)."""
    from scipy.sparse import csr_array

    flat, count = sums.reshape(len(sums), -1), population[-1] + 1
    unit, cell = np.nonzero(flat)
    places = population[unit] * flat.shape[1] + cell, cluster[unit]
    drawn = csr_array((flat[unit, cell], places), (count * flat.shape[1], len(factors))) @ factors
    return np.asarray(
        drawn.reshape(count, flat.shape[1], -1).swapaxes(1, 2).reshape(count, -1, *sums.shape[1:])
    )
