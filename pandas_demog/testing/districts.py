"""Small districts whose true death rates are known."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from pandas_demog.core.ages import lower_bounds, widths
from pandas_demog.core.options import positive
from pandas_demog.core.types import Ages, DemogFrame, chainable
from pandas_demog.core.vocabulary import Sex
from pandas_demog.models.tables import model_life_table
from pandas_demog.numerics.arrays import total

_HIGHEST = 75  # the e0 that all four families reach, for men too


def simulate_districts(
    count: int = 100,
    population: float | Sequence[float] = 5000,
    *,
    e0: float = 75,
    e0_sd: float = 2,
    sex: Sex = "female",
    ages: Ages = "abridged",
    seed: int | None = None,
) -> DemogFrame:
    """Simulate one year's deaths in districts that differ in mortality and in age structure.

    Parameters
    ----------
    count : int, default 100
    population : number, or one for each district, default 5000
        People in a district.
    e0, e0_sd : float, default 75 and 2
        Roughly the mean and the standard deviation of the true life expectancies.
    sex : {"female", "male", "both"}, default "female"
    ages : sequence of int, or {"abridged", "detailed", "five_year", "single"}
        Named groups end at 85+.
    seed : int, optional

    Returns
    -------
    pandas.DataFrame
        By ``district`` and ``age``: ``deaths``, ``population``, ``true_mx`` and ``sex``.

    Notes
    -----
    Each district blends the Coale-Demeny families and has its own level. Its people are multinomial
    around a stable population with a growth rate of its own, and its deaths are Poisson.

    Examples
    --------
    >>> districts = dg.testing.simulate_districts(3, population=1000, seed=1)
    >>> districts["population"].groupby("district").sum().tolist()
    [1000.0, 1000.0, 1000.0]
    """
    random, age = np.random.default_rng(seed), lower_bounds(ages, 0, 85)
    positive("count", count)
    if (
        not (np.ndim(population) == 0 or np.shape(population) == (count,))
        or not np.min(population) >= 1
        or not e0_sd >= 0
    ):
        raise ValueError(
            "simulate_districts() needs population= of 1 or more, for all or for each, and "
            "e0_sd= of 0 or more."
        )
    tables = model_life_table(
        ["west", "north", "south", "east"], sex, e0=min(e0, _HIGHEST), ages=age, edition=1983
    )
    rates, lived = (tables[name].to_numpy().reshape(4, -1) for name in ("mx", "Lx"))
    blend = random.dirichlet(np.full(4, 0.5), count)
    fading = np.interp(age, [50, 100], [1, 0.2])
    # A tenth more mortality costs about a year.
    mx = np.exp(
        blend @ np.log(rates)
        + random.normal(0, e0_sd / 10, (count, 1)) * fading
        - max(e0 - _HIGHEST, 0) / 10
    )
    shares = blend @ lived * np.exp(-random.normal(0.01, 0.005, (count, 1)) * age)
    people = random.multinomial(
        np.broadcast_to(population, count).astype(int), shares / total(shares)
    )
    columns = {
        "width": np.tile(widths(age), count),
        "deaths": random.poisson(people * mx).ravel(),
        "population": people.ravel(),
        "true_mx": mx.ravel(),
    }
    index = pd.MultiIndex.from_product([range(count), age.tolist()], names=["district", "age"])
    return chainable(pd.DataFrame(columns, index, dtype=float).assign(sex=sex))
