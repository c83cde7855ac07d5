"""A census whose true mortality and fertility are known."""

from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pandas_demog.core.ages import widths
from pandas_demog.core.errors import choose, positive
from pandas_demog.core.types import Floats
from pandas_demog.core.vocabulary import SEXES
from pandas_demog.fertility.rates import fertility_rates
from pandas_demog.life_tables.building import life_table
from pandas_demog.models.tables import model_life_table
from pandas_demog.testing.cohorts import (
    BIRTH_SHARES,
    EXACT_AGES,
    LIVING,
    PARENT_AGES,
    PARENTS,
    PER_YEAR,
    STEP,
    Cohorts,
    hazards,
    smooth_rates,
    trend,
)

_RATES = {
    "15-19": 0.1,
    "20-24": 0.25,
    "25-29": 0.26,
    "30-34": 0.2,
    "35-39": 0.13,
    "40-44": 0.05,
    "45-49": 0.01,
}
_ABRIDGED = np.array([0, 1, *range(5, 90, 5)])
_EVER_MARRY = 0.95


@dataclass
class Census:
    """Tabulations by name, as ``census["children"]``, and the truth behind them.

    "mortality", "censuses" and "population" have a ``sex`` key. "widowhood" and
    "widowhood_by_duration" have the respondents' ``sex``, as has "marriage". The others are
    "children", "orphanhood", "siblings" (sisters), "fertility", "birth_orders", "parities" and
    "own_children".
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
    """Every tabulation that the methods read, from known mortality and fertility.

    Parameters
    ----------
    mortality : pandas.DataFrame, optional
        Today's life tables, with a ``sex`` key and a row for age 0. By default West, level 15.
    asfr : pandas.Series, optional
        Today's fertility by age. By default a total of 5, with a mean age of 28.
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
    _within(-0.05, 0.05, mortality_decline=mortality_decline, fertility_decline=fertility_decline)
    given = (
        model_life_table("west", list(BIRTH_SHARES), level=15, ages=range(111))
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
    count = _Enumeration(cohorts, None if seed is None else np.random.default_rng(seed))
    made = count.deaths(positive("completeness", completeness), interval)
    made |= count.births(positive("birth_reporting", birth_reporting), childless_not_stated)
    made |= count.marriages({"female": smam_female, "male": smam_male}) | count.siblings(fertility)
    made["orphanhood"], mean_ages = count.parents(fertility)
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


def _grouped(first: int, last: int, **columns: Floats) -> pd.DataFrame:
    """Five-year sums of counts by step."""
    sums = {
        name: v[first * PER_YEAR : (last + 5) * PER_YEAR].reshape(-1, 5 * PER_YEAR).sum(axis=1)
        for name, v in columns.items()
    }
    return pd.DataFrame({"width": 5.0, **sums}, pd.Index(range(first, last + 1, 5), name="age"))


def _all_ages(age: Floats, **columns: Floats) -> pd.DataFrame:
    sums = {name: np.add.reduceat(values, age * PER_YEAR) for name, values in columns.items()}
    return pd.DataFrame({"width": widths(age), **sums}, pd.Index(age, name="age"))


def _by_sex(frames: list[pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(frames, keys=list(BIRTH_SHARES), names=["sex"])


class _Enumeration:
    """Asks the living their questions."""

    def __init__(self, cohorts: Cohorts, random: np.random.Generator | None) -> None:
        self.cohorts, self.random = cohorts, random
        self.people = {sex: cohorts.people(sex) for sex in BIRTH_SHARES}

    def _noisy(self, frame: pd.DataFrame, *events: str, **parts: str) -> pd.DataFrame:
        if self.random is None:
            return frame
        drawn = frame.round().assign(**{name: self.random.poisson(frame[name]) for name in events})
        for part, whole in parts.items():
            drawn[part] = self.random.binomial(
                drawn[whole].astype(int), (frame[part] / frame[whole]).fillna(0).clip(0, 1)
            )
        return drawn

    def deaths(self, completeness: float, interval: int) -> dict[str, pd.DataFrame]:
        cohorts, made = (
            self.cohorts,
            dict[str, list[pd.DataFrame]](mortality=[], censuses=[], population=[]),
        )
        for sex, people in self.people.items():
            last_year = _all_ages(
                _ABRIDGED,
                deaths=completeness * cohorts.deaths(sex, 1),
                population=cohorts.people(sex, PER_YEAR // 2),
            )
            counts = {
                "population_1": cohorts.people(sex, interval * PER_YEAR),
                "population_2": people,
            }
            between = _all_ages(
                _ABRIDGED, deaths=completeness * interval * cohorts.deaths(sex, interval), **counts
            )
            between = self._noisy(between, "deaths")
            made["mortality"].append(self._noisy(last_year, "deaths"))
            made["censuses"].append(between.assign(deaths=between["deaths"] / interval))
            made["population"].append(self._noisy(_all_ages(np.arange(101), population=people)))
        return {name: _by_sex(frames) for name, frames in made.items()}

    def births(self, reported: float, not_stated: float) -> dict[str, pd.DataFrame]:
        from scipy.stats import poisson

        women, born = self.people["female"], self.cohorts.born()
        surviving = born * sum(
            share * self.cohorts.now[sex][:LIVING] for sex, share in BIRTH_SHARES.items()
        )
        parity, recent = born.sum(axis=1), born[:, :PER_YEAR].sum(axis=1)
        orders = np.arange(1, 31)[:, None]
        reached = poisson.sf(orders - 1, parity) * women
        by_order = reported * (
            reached - poisson.sf(orders - 1, np.maximum(parity - recent, 0)) * women
        )
        children = _grouped(
            15,
            45,
            women=women,
            children_born=women * parity,
            children_surviving=women * surviving.sum(axis=1),
        )
        children = self._noisy(children, "children_born", children_surviving="children_born")
        fertility = _grouped(
            15,
            45,
            women=women,
            births=reported * women * recent,
            mothers=reached[0],
            first_births=by_order[0],
        )
        fertility = self._noisy(fertility, "births", mothers="women", first_births="births")
        birth_orders = {
            order: _grouped(15, 45, women=women, births=row)
            for order, row in enumerate(by_order, 1)
        }
        shares: dict[Any, Floats] = dict(enumerate(poisson.pmf(np.arange(31)[:, None], parity)))
        shares |= {"not stated": shares[0] * not_stated, 0: shares[0] * (1 - not_stated)}
        parities = {label: _grouped(15, 45, women=women * share) for label, share in shares.items()}
        return {
            "children": children,
            "fertility": fertility.assign(children_born=children["children_born"]),
            "birth_orders": self._noisy(pd.concat(birth_orders, names=["order"]), "births"),
            "parities": self._noisy(pd.concat(parities, names=["parity"]), "women"),
            "own_children": self._own_children(women[:, None] * surviving),
        }

    def _own_children(self, with_mother: Floats) -> pd.DataFrame:
        years = LIVING // PER_YEAR
        matched = (
            with_mother.reshape(years, PER_YEAR, years, PER_YEAR).sum(axis=(1, 3))[15:65, :15].T
        )
        women, men = (
            people.reshape(years, PER_YEAR).sum(axis=1) for people in self.people.values()
        )
        unmatched = np.maximum((women + men)[:15] - matched.sum(axis=1), 0)
        columns = {
            "children": matched.ravel(),
            "women": np.tile(women[15:65], 15),
            "unmatched": unmatched.repeat(50),
        }
        index = pd.MultiIndex.from_product([range(15), range(15, 65)], names=["child_age", "age"])
        return self._noisy(pd.DataFrame(columns, index), "children")

    def parents(self, fertility: Floats) -> tuple[pd.DataFrame, dict[str, float]]:
        older = PARENT_AGES * np.exp(-PARENT_AGES / 3)
        mothers, mother_age = self.cohorts.relatives("female", fertility)
        fathers, father_age = self.cohorts.relatives(
            "male", np.convolve(fertility, older)[:PARENTS], earlier=3
        )
        people = self.people["female"] + self.people["male"]
        table = _grouped(
            5, 60, respondents=people, mother_alive=people * mothers, father_alive=people * fathers
        )
        mean_ages = {
            "mother": float(mother_age[:PER_YEAR].mean()),
            "father": float(father_age[:PER_YEAR].mean()),
        }
        return self._noisy(table, mother_alive="respondents", father_alive="respondents"), mean_ages

    def marriages(self, smams: dict[str, float]) -> dict[str, pd.DataFrame]:
        from scipy.stats import lognorm

        weddings = {
            sex: lognorm.pdf(PARENT_AGES, 0.5, 11, (smam - 11) * np.exp(-0.125)) * STEP
            for sex, smam in smams.items()
        }
        made = dict[str, list[pd.DataFrame]](marriage=[], widowhood=[], widowhood_by_duration=[])
        age = np.arange(LIVING)[:, None] - np.arange(
            LIVING
        )  # at the wedding, by cohort and duration
        for sex, other in (("female", "male"), ("male", "female")):
            people, alive = self.people[sex], self.cohorts.relatives(other, weddings[other])[0]
            married = _EVER_MARRY * people[:, None] * weddings[sex][age.clip(0, PARENTS - 1)]
            by_age = _grouped(20, 55, respondents=married.sum(axis=1), spouse_alive=married @ alive)
            by_duration = _grouped(
                0, 35, respondents=married.sum(axis=0), spouse_alive=married.sum(axis=0) * alive
            )
            single = _grouped(10, 50, population=people, never_married=people - married.sum(axis=1))
            made["marriage"].append(self._noisy(single, never_married="population"))
            made["widowhood"].append(self._noisy(by_age, spouse_alive="respondents"))
            made["widowhood_by_duration"].append(
                self._noisy(by_duration, spouse_alive="respondents").rename_axis("duration")
            )
        return {name: _by_sex(frames) for name, frames in made.items()}

    def siblings(self, fertility: Floats) -> dict[str, pd.DataFrame]:
        cohorts, ages = self.cohorts, np.arange(PARENTS)
        bearing = fertility * cohorts.alive["female"][PARENTS, 2 * ages]
        mothers = bearing * cohorts.births[ages]
        # Sisters by how much earlier they were born: the same mother, at two of her ages.
        gaps = BIRTH_SHARES["female"] * np.correlate(mothers / mothers.sum(), fertility, "full")
        cohort = np.arange(LIVING)[:, None] + np.arange(1 - PARENTS, PARENTS)
        sisters = (
            (self.people["female"] + self.people["male"])[:, None]
            * gaps
            * (cohort >= 15 * PER_YEAR)
        )
        reached, alive = (
            (sisters * share[cohort]).sum(axis=1)
            for share in (cohorts.alive["female"][:, 30 * PER_YEAR], cohorts.now["female"])
        )
        return {
            "siblings": self._noisy(
                _grouped(15, 45, siblings=reached, siblings_alive=alive), siblings_alive="siblings"
            )
        }
