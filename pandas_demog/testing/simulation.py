"""A census whose true mortality and fertility are known."""

from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pandas_demog.core.options import choose, positive
from pandas_demog.core.types import Floats
from pandas_demog.core.vocabulary import SEXES
from pandas_demog.fertility.rates import fertility_rates
from pandas_demog.life_tables.building import life_table
from pandas_demog.models.tables import model_life_table
from pandas_demog.testing.cohorts import (
    BIRTH_SHARES,
    EXACT_AGES,
    Cohorts,
    hazards,
    smooth_rates,
    trend,
)
from pandas_demog.testing.enumeration import Enumeration

_MOST_REPORTED = 5  # times the true number of events; more is a percentage
_RATES = {
    "15-19": 0.1,
    "20-24": 0.25,
    "25-29": 0.26,
    "30-34": 0.2,
    "35-39": 0.13,
    "40-44": 0.05,
    "45-49": 0.01,
}


@dataclass
class Census:
    """The tables of a simulated census, such as ``census["children"]``, and the true values.

    "mortality", "censuses" and "population" have a ``sex`` key. "widowhood" and
    "widowhood_by_duration" have the respondents' ``sex``, as has "marriage". The others are
    "children", "orphanhood", "siblings" (sisters), "fertility", "birth_orders", "parities",
    "own_children", "intercensal_orphanhood", "intercensal_fertility" and "orphanhood_by_marriage", whose
    women all married at the mean age.
    """

    tables: dict[str, pd.DataFrame]
    #: The growth rate before any change began.
    r: float
    #: Of mothers and of fathers, at last year's births.
    mean_ages: dict[str, float]
    _hazards: dict[str, Floats] = field(repr=False)
    _tfr: float = field(repr=False)
    _declines: tuple[float, float] = field(repr=False)

    def __getitem__(self, name: str) -> pd.DataFrame:
        return self.tables[choose("name", name, self.tables)]

    def survival(
        self, sex: str, from_age: ArrayLike, to_age: ArrayLike, years_ago: ArrayLike = 0
    ) -> Floats:
        """The true l(to_age) / l(from_age), under the rates of a date."""
        shares = BIRTH_SHARES if choose("sex", sex, SEXES) == "both" else {sex: 1.0}
        higher = trend(self._declines[0], np.asarray(years_ago))
        start, end = (
            sum(
                share
                * np.exp(
                    -higher
                    * np.interp(
                        np.asarray(age, float),
                        EXACT_AGES,
                        np.append(0, np.cumsum(self._hazards[one])),
                    )
                )
                for one, share in shares.items()
            )
            for age in (from_age, to_age)
        )
        return np.asarray(end / start)

    def tfr(self, years_ago: ArrayLike = 0) -> Floats:
        """The true total fertility at a date."""
        return np.asarray(self._tfr * trend(self._declines[1], np.asarray(years_ago)))


def simulate_census(
    mortality: pd.DataFrame | None = None,
    asfr: "pd.Series[Any] | None" = None,
    *,
    population: float = 1_000_000,
    mortality_decline: float = 0,
    fertility_decline: float = 0,
    completeness: float = 1,
    birth_reporting: float = 1,
    childless_not_stated: float = 0,
    smam_female: float = 21,
    smam_male: float = 25,
    interval: int = 10,
    seed: int | None = None,
) -> Census:
    """Simulate the tables of a census from known mortality and fertility.

    Parameters
    ----------
    mortality : pandas.DataFrame, optional
        The life tables at the census date, with a ``sex`` key and a row for age 0. By default West,
        level 15.
    asfr : pandas.Series, optional
        The fertility rates by age at the census date. By default a total of 5, with a mean age of
        28.
    population : float, default 1000000
        People at the census.
    mortality_decline, fertility_decline : float, default 0
        The yearly fall in all rates over the last forty years. At 0 the population is stable.
    completeness, birth_reporting : float, default 1
        The shares of deaths that are registered, and of last year's births that are reported.
    childless_not_stated : float, default 0
        The share of childless women whose parity is "not stated" in "parities".
    smam_female, smam_male : float
        Mean ages at first marriage.
    interval : int, default 10
        Years since the earlier census, up to 30.
    seed : int, optional
        With a seed, events and answers have sampling noise. Without, they are expected values.

    Returns
    -------
    Census

    Notes
    -----
    Cohorts are born, bear children and die in quarters of a year. Nobody migrates or misreports
    an age, relatives die independently, and births are a Poisson process. Fathers are six years
    older than mothers on average. Deaths in "mortality" are last year's, beside the mid-year
    population; in "censuses" they are the interval's yearly mean.

    Examples
    --------
    >>> census = dg.testing.simulate_census(completeness=0.7)
    >>> census["mortality"].demog.growth_balance().loc[("female", 0), "completeness"].round(2).item()
    0.71
    """
    interval = int(choose("interval", interval, range(1, 31)))
    _within(14, 40, smam_female=smam_female, smam_male=smam_male)
    _within(0, 1, childless_not_stated=childless_not_stated)
    for name, share in {"completeness": completeness, "birth_reporting": birth_reporting}.items():
        if positive(name, share) > _MOST_REPORTED:
            raise ValueError(
                f"simulate_census() needs {name}= as a share, up to {_MOST_REPORTED}, not {share}. "
                "Divide a percentage by 100."
            )
    _within(-0.05, 0.05, mortality_decline=mortality_decline, fertility_decline=fertility_decline)
    given = (
        model_life_table("west", ["female", "male"], level=15, ages=range(111))
        if mortality is None
        else mortality
    )
    tables = life_table(given, by="sex")
    if tables.index.names != ["sex", "age"] or not all(
        (sex, age) in tables.index for sex in BIRTH_SHARES for age in (0, 1)
    ):
        raise ValueError(
            "mortality= takes one table for females and one for males, each with ages 0 and 1."
        )
    hazard = {sex: hazards(tables.loc[[sex]].droplevel("sex")) for sex in BIRTH_SHARES}
    rates = fertility_rates(
        (pd.Series(_RATES) if asfr is None else asfr).rename_axis("age").to_frame("asfr")
    )
    _within(0.1, 15, **{"the total fertility of asfr": rates["tfr"].iloc[0]})
    bounds = np.append(rates.index, rates.index[-1] + rates["width"].iloc[-1])
    fertility = smooth_rates(bounds, rates["asfr"].to_numpy())

    cohorts = Cohorts(hazard, fertility, mortality_decline, fertility_decline)
    cohorts.births *= positive("population", population) / sum(
        cohorts.people(sex).sum() for sex in hazard
    )
    count = Enumeration(cohorts, None if seed is None else np.random.default_rng(seed))
    made = count.deaths(completeness, interval)
    made |= count.births(birth_reporting, childless_not_stated)
    made |= count.marriages({"female": smam_female, "male": smam_male}) | count.siblings(fertility)
    made["orphanhood"], mean_ages = count.parents(fertility)
    made |= count.earlier(fertility, interval, birth_reporting, smam_female)
    return Census(
        made,
        cohorts.r,
        mean_ages,
        hazard,
        float(fertility.sum()),
        (mortality_decline, fertility_decline),
    )


def _within(low: float, high: float, **options: float) -> None:
    for name, value in options.items():
        if not (isinstance(value, Real) and low <= value <= high):
            raise ValueError(f"simulate_census() needs {name}= from {low} to {high}, not {value}.")
