"""Each kind of table, as a human population would give it."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from pandas_demog.core.errors import DemographyWarning
from pandas_demog.core.types import Floats, Ints
from pandas_demog.core.vocabulary import Sex
from pandas_demog.life_tables.building import life_table
from pandas_demog.models.tables import model_life_table
from pandas_demog.testing.humans import MIDDLE, Humans
from pandas_demog.testing.layouts import group_labels, group_widths

_INTERVAL = 10  # years between two censuses
_MOST_CHILDREN = 20


@dataclass
class Count:
    """Counts one sex of a population, in the age groups of one kind."""

    humans: Humans
    sex: Sex
    kind: str
    age: Ints

    def table(self, **columns: Floats) -> pd.DataFrame:
        return pd.DataFrame({"age": group_labels(self.kind, self.age), **columns})

    def sums(self, values: Floats) -> Floats:
        end = min(self.age[-1] + group_widths(self.kind, self.age)[-1], len(MIDDLE))
        return np.add.reduceat(values[..., : int(end)], self.age, axis=-1)

    def mean(self, values: Floats, sex: str | None = None) -> Floats:
        people = self.humans.people(sex or self.sex)
        return np.asarray(self.sums(people * values) / self.sums(people))

    def chance(self, expected: Floats, variance: Floats) -> Ints:
        """Whole counts. Chance has no tails here, since a rare count would rightly be doubted."""
        noise = self.humans.random.uniform(-1, 1, np.shape(expected)) * np.sqrt(variance)
        return np.asarray(np.maximum(np.rint(expected + noise), 0).astype(np.int64))

    def events(self, expected: Floats) -> Ints:
        return self.chance(expected, expected)

    def part(self, whole: Ints, share: Floats) -> Ints:
        share = np.clip(share, 0, 1)
        return np.asarray(
            np.minimum(self.chance(whole * share, whole * share * (1 - share)), whole)
        )

    def people(self, sex: str | None = None, years_on: float = 0) -> Ints:
        expected = self.sums(self.humans.people(sex or self.sex)) * np.exp(self.humans.r * years_on)
        return np.asarray(np.maximum(self.events(expected), 1))

    def deaths(self, people: Floats) -> Ints:
        deaths = self.events(people * self.mean(self.humans.mx(self.sex)))
        deaths = np.minimum(deaths, people.astype(np.int64))
        deaths[-1] = max(deaths[-1], 1)  # a life table cannot be closed without one
        return np.asarray(deaths)


def _mortality(count: Count) -> pd.DataFrame:
    people = count.people()
    return count.table(deaths=count.deaths(people), population=people)


def ends_like_a_total(table: pd.DataFrame) -> bool:
    """Whether half of the deaths fall in the open group, which `problems` takes for a total."""
    deaths = table["deaths"].to_numpy()
    return bool(abs(deaths[-1] / deaths.sum() - 0.5) < 0.005)


def _rates(count: Count) -> pd.DataFrame:
    return count.table(mx=count.mean(count.humans.mx(count.sex)))


def _life_table(count: Count) -> pd.DataFrame:
    lx, Lx = count.humans.lx[count.sex][count.age], count.sums(count.humans.Lx[count.sex])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DemographyWarning)
        return life_table(count.table(lx=lx, Lx=Lx), radix=100_000).reset_index()


def _censuses(count: Count) -> pd.DataFrame:
    first, second = count.people(), count.people(years_on=_INTERVAL)
    deaths = count.deaths(np.sqrt(1.0 * first * second))
    return count.table(population_1=first, population_2=second, deaths=deaths)


def _estimates(count: Count) -> pd.DataFrame:
    start, end = np.array([0, 0, 0, 25, 25, 25]), np.array([2, 3, 5, 45, 55, 65])
    # `fit_model` refuses survival beyond the Coale-Demeny levels, which end at an e0 of 80.
    level = np.interp(count.humans.e0, [25, 84], [3, 24.5]) + count.humans.random.uniform(-0.3, 0.3)
    lx = model_life_table("west", count.sex, level=level, ages="single")["lx"].to_numpy()
    survival = lx[end] / lx[start]
    columns = {"from_age": start, "to_age": end, "survival": survival, "trusted": True}
    return pd.DataFrame({"age": range(20, 50, 5), **columns})


def _born(count: Count, women: Ints) -> Ints:
    born = count.events(women * count.mean(count.humans.parity, "female"))
    return np.asarray(np.maximum(born, count.age >= 15))  # the methods divide by them


def _children(count: Count) -> pd.DataFrame:
    humans, women = count.humans, count.people("female")
    born = _born(count, women)
    alive = count.mean(humans.children_surviving(count.sex), "female")
    alive /= count.mean(humans.parity, "female")
    # In the hardest lives half of the children die, which `problems` takes for swapped columns.
    alive = 1 - (1 - alive) * min(1, 0.45 / (1 - humans.lx[count.sex][10]))
    return count.table(women=women, children_born=born, children_surviving=count.part(born, alive))


def _fertility(count: Count, years_on: float = 0) -> pd.DataFrame:
    women = count.people("female", years_on)
    births = count.events(women * count.mean(count.humans.asfr, "female"))
    born = np.maximum(_born(count, women), births)
    return count.table(women=women, births=births, children_born=born)


def _orphanhood(count: Count, years_on: float = 0) -> pd.DataFrame:
    people = count.people(years_on=years_on)
    mothers, fathers = (
        count.part(people, count.mean(count.humans.parents_alive(sex)))
        for sex in ("female", "male")
    )
    return count.table(respondents=people, mother_alive=mothers, father_alive=fathers)


def _twice(build: Callable[[Count, float], pd.DataFrame]) -> Callable[[Count], pd.DataFrame]:
    def both(count: Count) -> pd.DataFrame:
        first, second = (build(count, years).set_index("age") for years in (0, _INTERVAL))
        return first.add_suffix("_1").join(second.add_suffix("_2")).reset_index()

    return both


def _married(count: Count, sex: str) -> Ints:
    share = 1 - count.mean(count.humans.never_married(sex), sex)
    return np.asarray(np.maximum(count.part(count.people(sex), share), 1))


def _by_marriage(count: Count) -> pd.DataFrame:
    humans, women = count.humans, _married(count, "female")
    now, then = (
        count.mean(humans.parents_alive("female", age), "female")
        for age in (MIDDLE, np.minimum(MIDDLE - 2, humans.marriage_age))
    )
    alive = count.part(women, now)
    since = count.part(women - alive, (then - now) / (1 - now))
    return count.table(
        respondents=women, mother_alive=alive, mother_alive_at_marriage=alive + since
    )


def _widowhood(count: Count) -> pd.DataFrame:
    humans, people = count.humans, _married(count, count.sex)
    spouse, older = {"female": ("male", 3), "male": ("female", -3), "both": ("both", 0)}[count.sex]
    wedding = np.minimum(MIDDLE - 2, humans.marriage_age + (3 - older) / 2)
    alive = count.mean(humans.survival(spouse, wedding + older, MIDDLE + older))
    return count.table(respondents=people, spouse_alive=count.part(people, alive))


def _siblings(count: Count) -> pd.DataFrame:
    humans = count.humans
    siblings = np.maximum(count.events(count.people() * humans.tfr * humans.lx["both"][15] / 2), 1)
    ages = MIDDLE + np.arange(-8, 9)[:, None]
    alive = count.mean(humans.survival(count.sex, 15, np.maximum(ages, 15)).mean(axis=0))
    return count.table(siblings=siblings, siblings_alive=count.part(siblings, alive))


def _marriage(count: Count) -> pd.DataFrame:
    people, single = count.people(), count.mean(count.humans.never_married(count.sex))
    return count.table(population=people, never_married=count.part(people, single))


def _parities(count: Count) -> pd.DataFrame:
    from scipy.stats import poisson

    parity = np.arange(_MOST_CHILDREN + 1)
    shares = count.mean(poisson.pmf(parity[:, None], count.humans.parity), "female")
    women = count.events(count.people("female") * shares)
    # Enumerators leave the answer of some childless women blank.
    blank = count.part(women[0], np.asarray(count.humans.random.uniform(0.02, 0.3)))
    return pd.DataFrame(
        {
            "age": np.repeat(group_labels(count.kind, count.age), len(parity) + 1),
            "parity": np.tile([*parity, np.nan], len(count.age)),
            "women": np.vstack([women[0] - blank, women[1:], blank]).T.ravel(),
        }
    )


def _own_children(count: Count) -> pd.DataFrame:
    humans, women, child_age = count.humans, count.people("female"), np.arange(15)[:, None]
    each = humans.asfr[count.age - child_age] * humans.Lx[count.sex][child_age]
    return pd.DataFrame(
        {
            "age": np.tile(count.age, len(child_age)),
            "child_age": child_age.repeat(len(count.age)),
            "children": count.events(women * each).ravel(),
            "women": np.tile(women, len(child_age)),
        }
    )


PLAUSIBLE: dict[str, Callable[[Count], pd.DataFrame]] = {
    "mortality": _mortality,
    "rates": _rates,
    "population": lambda count: count.table(population=count.people()),
    "deaths": lambda count: _mortality(count)[["age", "deaths"]],
    "life_table": _life_table,
    "estimates": _estimates,
    "children": _children,
    "orphanhood": _orphanhood,
    "intercensal_orphanhood": _twice(_orphanhood),
    "intercensal_fertility": _twice(_fertility),
    "orphanhood_by_marriage": _by_marriage,
    "widowhood": _widowhood,
    "siblings": _siblings,
    "marriage": _marriage,
    "censuses": _censuses,
    "fertility": _fertility,
    "parities": _parities,
    "own_children": _own_children,
    "child_counts": lambda count: pd.DataFrame({"age": count.age, "children": count.people()}),
}
