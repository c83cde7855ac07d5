"""Fitting the points of every population, and what must be said of the fit."""

from collections.abc import Iterator
from numbers import Integral, Real
from zlib import crc32

import numpy as np
import pandas as pd

from pandas_demog.core.faults import Fault
from pandas_demog.core.keys import Keys
from pandas_demog.core.types import Bools, Floats, Ints
from pandas_demog.trends.measures import Measure
from pandas_demog.trends.process import Process, batches
from pandas_demog.trends.sources import Sources

_FAR = 10  # years beyond the data
_SLIGHT = 0.2  # of the usual weight


def normal_quantile(confidence: float) -> float:
    if not (isinstance(confidence, Real) and 0.5 <= confidence < 1):
        raise ValueError(f"confidence= lies between 0.5 and 1, like 0.95, not {confidence!r}.")
    from scipy.special import ndtri  # loaded on use, as it is slow to import

    return float(ndtri((1 + confidence) / 2))


def years_of(points: pd.DataFrame, first_year: int | None, last_year: int | None) -> Ints:
    """Those asked for; by default from the first trusted point's to the last one's."""
    for name, year in (("first_year", first_year), ("last_year", last_year)):
        if not (year is None or (isinstance(year, Integral) and 1000 <= year <= 3000)):
            raise ValueError(f"{name}= takes a whole year, like 1990, not {year!r}.")
    dates = points.loc[points["trusted"], "date"]
    first = int(dates.min()) if first_year is None else first_year
    last = int(dates.max()) if last_year is None else last_year
    if first > last:
        raise ValueError(f"The first year, {first}, is after the last, {last}. Give both.")
    return np.arange(first, last + 1)


def has_trend(sources: Sources, points: pd.DataFrame) -> Bools:
    """Whether each population has a trusted point."""
    count = sources.populations.keys.count
    return np.asarray(np.bincount(points["population"], points["trusted"], count) > 0)


def refuse_unless_fit(sources: Sources, points: pd.DataFrame, measure: Measure) -> None:
    """Fail the populations that can have no trend; and raise, if none is left or none may fail."""
    populations = sources.populations
    populations.refuse(
        ~has_trend(sources, points) & ~populations.report.failed,
        f"a trusted, dated estimate of {measure.column!r}",
        "Pass date= to the methods, check column= and the rows' sex, or set 'trusted' to True "
        "where you trust a row.",
        kind="too_little_data",
    )
    trusted = points[points["trusted"]]
    sexes = trusted.groupby("population")["sex"].nunique()
    remedy = "Add 'sex' to by=, or turn both sexes' child estimates into one's with for_sex()."
    fault = Fault("bad_keys", "one 'sex' in each population", remedy)
    populations.report.add(fault, sexes.index[sexes > 1].to_numpy(), None, "several")
    if populations.report.will_raise or trusted.empty:
        raise populations.report.error()


def fits(
    sources: Sources, points: pd.DataFrame, measure: Measure, size: int = 0
) -> Iterator[tuple[Ints, Ints, Process]]:
    """Some populations at a time: their numbers, the positions of their points, and their fit.

    Each population will be asked for `size` values.
    """
    population = points["population"].to_numpy()
    able = has_trend(sources, points) & ~sources.populations.report.failed
    kept = np.flatnonzero(able[population])
    _warn_of_one_series(sources, points, measure)
    for lines in batches(population[kept], size):
        rows = kept[lines]
        process = Process(points, rows, measure)
        _warn_of_outliers(sources, points, rows, process)
        yield population[rows[:, 0]], rows, process


def _warn_of_one_series(sources: Sources, points: pd.DataFrame, measure: Measure) -> None:
    trusted = points[points["trusted"]]
    groups = trusted.assign(sloping=measure.errors["slope"].to_numpy()[trusted["type"]] > 0)
    found = groups.groupby("population").agg(
        series=("series", "nunique"), dates=("date", "nunique"), sloping=("sloping", "any")
    )
    # The years of a register show their own slope.
    alone = found.index[(found["series"] == 1) & (found["sloping"] | (found["dates"] < 5))]
    rule = f"{measure.column!r} comes from only one series, so its slope partly follows the usual trend"
    fault = Fault("method_assumption", rule, "Add another census or survey.")
    sources.populations.report.add(fault, alone.to_numpy(), None, None)


def _warn_of_outliers(sources: Sources, points: pd.DataFrame, rows: Ints, process: Process) -> None:
    slight = (np.maximum(process.a, process.b) > 1 / _SLIGHT) & points["trusted"].to_numpy()[rows]
    if slight.any():
        rule = f"an estimate of {process.measure.column!r} is far from the others, and got little weight"
        remedy = "That is its date. See trend_points(). Check it, or set 'trusted' to False."
        at = rows[slight]
        population, date = (points[name].to_numpy()[at] for name in ("population", "date"))
        sources.populations.report.add(
            Fault("implausible_input", rule, remedy), population, None, date
        )


def extrapolated(sources: Sources, points: pd.DataFrame, years: Ints, measure: Measure) -> Bools:
    """For each population and year, whether it lies outside the years of the trusted points."""
    dates = points[points["trusted"]].groupby("population")["date"].agg(["min", "max"])
    first, last = dates.reindex(range(sources.populations.keys.count)).to_numpy().T[..., None]
    beyond = np.maximum(np.floor(first) - years, years - np.floor(last))
    sources.populations.warn(
        beyond.max(axis=1) > _FAR,
        "extrapolation",
        f"{measure.column!r} is extrapolated for over {_FAR} years",
        "That is the number of years. Choose nearer years with first_year= and last_year=.",
        beyond.max(axis=1),
    )
    return np.asarray(beyond > 0)


def drawn(
    sources: Sources,
    points: pd.DataFrame,
    measure: Measure,
    years: Ints,
    draws: int | None,
    stream: tuple[int, str],
) -> Floats:
    """The trend, of shape (populations, draws, years); or its middle alone, without `draws`."""
    keys = sources.populations.keys
    values = np.full((keys.count, draws or 1, len(years)), np.nan)
    random = np.random.default_rng([stream[0], crc32(stream[1].encode())])
    counters = random.integers(2**64, size=values.shape[1:], dtype=np.uint64)
    own = _fingerprints(keys)
    size = len(years) * max(len(years), draws or 1)
    for populations, _, process in fits(sources, points, measure, size):
        if draws:
            y = process.draws(years + 0.5, _normals(own[populations], counters))
        else:
            y = process.trend(years + 0.5)[0][:, None]
        values[populations] = measure.from_scale(y)
    return values


def _fingerprints(keys: Keys) -> np.ndarray:
    """A number from each population's labels, so that its draws do not depend on the others."""
    labels = {at: keys.labels(name).astype(str) for at, name in enumerate(keys.names)}
    if not labels:
        return np.zeros(1, np.uint64)
    return np.asarray(pd.util.hash_pandas_object(pd.DataFrame(labels), index=False))


def _normals(fingerprints: np.ndarray, counters: np.ndarray) -> Floats:
    from scipy.special import ndtri

    mixed = pd.util.hash_array((fingerprints[:, None, None] ^ counters).ravel())
    return np.asarray(ndtri(((mixed >> np.uint64(12)) + 0.5) / 2**52)).reshape(-1, *counters.shape)


def entropy(seed: int | None) -> int:
    return int(np.random.SeedSequence(seed).entropy)  # type: ignore[arg-type]
