"""The person records of a census sample whose true rates are known."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pandas_demog.core.dates import YEAR_FIRST, read_dates
from pandas_demog.core.types import Bools, DemogFrame, Floats, Ints, chainable
from pandas_demog.models.tables import model_life_table
from pandas_demog.testing.cohorts import BIRTH_SHARES

_Columns = dict[str, NDArray[Any]]

_SEXES = ["male", "female"]  # in the order of IPUMS's codes
_BIRTH_SHARES = np.array([[BIRTH_SHARES[sex]] for sex in _SEXES])
_LEVELS, _TFRS = (13, 21), (6, 3)  # of the first region and of the last
_OLDEST = 110
_EDGES = np.arange(12 * _OLDEST + 1) / 12  # of the months of age
_MIDDLES = _EDGES[:-1] + 1 / 24
_FERTILE_AGES = np.arange(15, 50)
_PATTERN = np.interp(
    _FERTILE_AGES + 0.5,
    [15, 17.5, 22.5, 27.5, 32.5, 37.5, 42.5, 47.5, 50],
    [0, 0.1, 0.26, 0.27, 0.2, 0.13, 0.05, 0.01, 0],
)
_STERILE = 0.03
_HOUSEHOLD_SIZE = 4.5
_WEIGHTS = (5, 15)


@dataclass(frozen=True, repr=False)
class SimulatedRecords:
    """The ``people`` and household ``deaths`` of a census sample, and the ``truth`` behind them."""

    people: DemogFrame
    deaths: DemogFrame
    truth: DemogFrame


def simulate_records(
    people: int = 100_000,
    *,
    regions: int | Sequence[str] = ("North", "East", "Centre", "South", "West"),
    date: str | float | datetime.date = "2020-07-01",
    completeness: float = 0.8,
    birth_reporting: float = 1,
    childless_not_stated: float = 0.05,
    non_response: float = 0.01,
    seed: int | None = 0,
) -> SimulatedRecords:
    """Simulate a census sample from known rates, with one row per person in IPUMS codes.

    Parameters
    ----------
    people : int, default 100000
        Records, shared equally among the regions.
    regions : int or sequence of str, default five names
        From the first to the last, mortality falls evenly from Coale-Demeny West level 13 to
        level 21, and total fertility from 6 to 3. A number gives names such as "Region 007".
    date : str, number or date, default "2020-07-01"
        Of the census.
    completeness : float, default 0.8
        The share of last year's deaths that households report.
    birth_reporting : float, default 1
        The share of last year's births that are reported as such. The rest are dated a year early.
    childless_not_stated : float, default 0.05
        The share of childless women whose children are coded as unknown: el-Badry's error.
    non_response : float, default 0.01
        The share with no answer about their children, about the month of their last birth, and
        about their mother, each drawn separately. A fifth as many lack an age, and a tenth a sex.
    seed : int or None, default 0

    Returns
    -------
    SimulatedRecords
        ``people`` has ``region`` and these variables:

        - ``SERIAL``, the household, and ``PERWT``, its weight, from 5 to 15.
        - ``AGE``: 100 is 100 and over, and 999 unknown.
        - ``SEX``: 1 is male, 2 female and 9 unknown.
        - ``CHBORN`` and ``CHSURV``: 98 is unknown, and 99 anyone but a woman of 12 or over.
        - ``LASTBYR`` and ``LASTBMO``: 9998 and 98 are unknown. 9999 and 99 are those not asked,
          who include the childless.
        - ``MORTMOT``: 1 is alive, 2 dead, 7 does not know and 8 missing.

        ``deaths`` has ``region``, ``age``, ``sex`` and ``weight``, for each death reported in the
        year before the census. ``truth`` has, by ``region``: ``tfr``; ``infant_mortality`` and
        ``under_five_mortality`` of both sexes; ``adult_mortality``, the 45q15 of women;
        ``e0_female`` and ``e0_male``; and ``completeness``.

    Notes
    -----
    Each region is a stable population. Women give birth at 15-49, at least a year apart, and 3%
    never can. Relatives die independently, and nobody migrates or misreports an age. A household
    shares a weight and begins with an adult, but its members are not related to one another.
    The deaths are centred half a year before the census, which is a ``census_lag`` of 0.5.

    Examples
    --------
    >>> census = dg.testing.simulate_records(10_000, regions=["Hills", "Coast"])
    >>> census.people.shape
    (10000, 10)
    >>> census.truth["tfr"].to_dict()
    {'Hills': 6.0, 'Coast': 3.0}
    """
    names, now = _names(regions), _in_months(date)
    if not (isinstance(people, Real) and people % 1 == 0 and people >= len(names)):
        raise ValueError(
            "simulate_records() needs people= as a whole number, with one or more for each "
            f"region, not {people!r}."
        )
    _require_shares(
        completeness=completeness,
        birth_reporting=birth_reporting,
        childless_not_stated=childless_not_stated,
        non_response=non_response,
    )
    random, count = np.random.default_rng(seed), len(names)
    sizes = int(people) // count + (np.arange(count) < int(people) % count)
    tables = model_life_table(
        "west", _SEXES, level=np.linspace(*_LEVELS, count).tolist(), ages=range(_OLDEST + 1)
    )
    lx, ax = (
        np.stack([tables.loc[sex][name].to_numpy().reshape(count, -1) for sex in _SEXES], axis=1)
        for name in ("lx", "ax")
    )

    living, dead, truths, households = [], [], [], 0
    for index, tfr in enumerate(np.linspace(*_TFRS, count)):
        region = _Region(lx[index], ax[index, :, 0], tfr, random)
        household, female, month = region.sample(sizes[index])
        weights = random.uniform(*_WEIGHTS, household[-1] + 1).round(2)
        age = (month + random.random(len(month))) / 12
        sex = np.where(region.chance(non_response / 10, age), 9, 1 + female).astype(np.int8)
        years = np.where(region.chance(non_response / 5, age), 999, np.minimum(month // 12, 100))
        asked = (sex == 2) & (age >= 12)
        answers = region.children(
            age[asked], now, birth_reporting, childless_not_stated, non_response
        )
        living.append(
            {
                "SERIAL": (households + 1 + household).astype(np.int32),
                "PERWT": weights[household],
                "AGE": years.astype(np.int16),
                "SEX": sex,
                **_for_everyone(answers, asked),
                "MORTMOT": region.mothers(month, non_response),
            }
        )
        dead.append(region.deaths(sizes[index] * completeness, weights))
        truths.append(region.truth() | {"completeness": float(completeness)})
        households += len(weights)

    deaths = _stacked(names, dead)
    deaths["sex"] = pd.Series(_SEXES).array.take(deaths["sex"].to_numpy())
    truth = pd.DataFrame(truths, pd.Index(names, name="region"))
    return SimulatedRecords(chainable(_stacked(names, living)), chainable(deaths), chainable(truth))


class _Region:
    """A stable population, by sex and month of age, and draws from it."""

    def __init__(self, lx: Floats, a0: Floats, tfr: float, random: np.random.Generator) -> None:
        from scipy.optimize import brentq

        self.random, self.tfr = random, float(tfr)
        self.lx = np.stack([np.interp(_EDGES, range(_OLDEST + 1), own / own[0]) for own in lx])
        # A power of age puts infants' deaths where a0 has them.
        self.lx[:, :12] = 1 - (1 - self.lx[:, [12]]) * _EDGES[:12] ** (a0 / (1 - a0))[:, None]
        self.alive = (self.lx[:, :-1] + self.lx[:, 1:]) / 2
        self.asfr = tfr * _PATTERN / _PATTERN.sum()
        self.daughters = BIRTH_SHARES["female"] * self.asfr * self.lx[1, 12 * _FERTILE_AGES + 6]
        self.r = brentq(lambda r: self.daughters @ np.exp(-r * (_FERTILE_AGES + 0.5)) - 1, -1, 1)
        #: The size at birth of each cohort, for one person at the census.
        self.cohorts = _BIRTH_SHARES * np.exp(-self.r * _MIDDLES)
        self.cohorts /= (self.cohorts * self.alive).sum()

    def truth(self) -> dict[str, float]:
        both, women = (_BIRTH_SHARES * self.lx).sum(axis=0), self.lx[1]
        return {
            "tfr": self.tfr,
            "infant_mortality": 1 - both[12],
            "under_five_mortality": 1 - both[12 * 5],
            "adult_mortality": 1 - women[12 * 60] / women[12 * 15],
            "e0_female": self.alive[1].sum() / 12,
            "e0_male": self.alive[0].sum() / 12,
        }

    def chance(self, probability: float | Floats, people: NDArray[Any]) -> Bools:
        return np.asarray(self.random.random(len(people)) < probability)

    def sample(self, size: int) -> tuple[Ints, Ints, Ints]:
        """People's households, whether they are female and their ages in months, by household."""
        shares = (self.cohorts * self.alive).ravel()
        female, month = np.divmod(self.random.choice(len(shares), size, p=shares), len(_MIDDLES))
        heads = np.flatnonzero(month >= 12 * 18)[: int(np.ceil(size / _HOUSEHOLD_SIZE))]
        household = self.random.integers(max(len(heads), 1), size=size)
        household[heads] = np.arange(len(heads))
        place = 2 * household + 1
        place[heads] -= 1
        order = np.argsort(place, kind="stable")
        return household[order], female[order], month[order]

    def histories(self, age: Floats) -> tuple[Ints, Ints, Floats]:
        """Women's children born and surviving, and the years since the last was born."""
        born, surviving = np.zeros((2, len(age)), np.int64)
        latest, survival = np.zeros(len(age)), (_BIRTH_SHARES * self.alive).sum(axis=0)
        fertile = ~self.chance(_STERILE, age)
        # A woman's births all come at one time of year, which keeps them a year apart.
        season = self.random.random(len(age))
        for at, rate in zip(_FERTILE_AGES, self.asfr / (1 - _STERILE), strict=True):
            ago = age - at - season
            mothers = np.flatnonzero(fertile & (ago > 0) & self.chance(rate, age))
            born[mothers] += 1
            surviving[mothers] += self.chance(survival[(12 * ago[mothers]).astype(int)], mothers)
            latest[mothers] = ago[mothers]
        return born, surviving, latest

    def children(
        self,
        age: Floats,
        now: float,
        birth_reporting: float,
        childless_not_stated: float,
        non_response: float,
    ) -> _Columns:
        """Women's coded answers about their children, at a census in the month `now`."""
        born, surviving, ago = self.histories(age)
        ago += (ago < 1) & ~self.chance(birth_reporting, age)
        year, month = np.divmod(np.floor(now - 12 * ago), 12)
        month = np.where(self.chance(non_response, age), 98, month + 1)
        silent, childless = self.chance(non_response, age), born == 0
        unknown = silent | (childless & self.chance(childless_not_stated, age))
        return {
            "CHBORN": np.where(unknown, 98, born).astype(np.int8),
            "CHSURV": np.where(unknown, 98, surviving).astype(np.int8),
            "LASTBYR": np.select([silent, childless], [9998, 9999], year).astype(np.int16),
            "LASTBMO": np.select([silent, childless], [98, 99], month).astype(np.int8),
        }

    def mothers(self, month: Ints, non_response: float) -> NDArray[np.int8]:
        """MORTMOT, for people of these ages in months."""
        at_birth = 12 * _FERTILE_AGES + 6
        shares = self.daughters * np.exp(-self.r * at_birth / 12)
        then = self.random.choice(at_birth, len(month), p=shares / shares.sum())
        survival = self.alive[1].take(then + month, mode="clip") / self.lx[1, then]
        answers = np.where(self.chance(survival, month), 1, 2).astype(np.int8)
        silent = self.chance(non_response, month)
        answers[silent] = self.random.choice([7, 8], silent.sum())
        return answers

    def deaths(self, size: float, weights: Floats) -> _Columns:
        """Last year's deaths among `size` people, each with the weight of some household."""
        yearly = 12 * self.cohorts * -np.diff(self.lx) * np.exp(-self.r / 2)
        cells = np.arange(yearly.size).repeat(self.random.poisson(size * yearly).ravel())
        female, month = np.divmod(self.random.permutation(cells), len(_MIDDLES))
        return {
            "age": (month // 12).astype(np.int16),
            "sex": female,
            "weight": self.random.choice(weights, len(cells)),
        }


def _for_everyone(answers: _Columns, asked: Bools) -> _Columns:
    """Women's answers, with the code for "not in universe" for all others."""
    columns = {}
    for name, values in answers.items():
        columns[name] = np.full(len(asked), 9999 if name == "LASTBYR" else 99, values.dtype)
        columns[name][asked] = values
    return columns


def _stacked(names: list[str], parts: list[_Columns]) -> pd.DataFrame:
    """One frame from each region's columns."""
    sizes = [len(next(iter(part.values()))) for part in parts]
    columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    return pd.DataFrame({"region": pd.Series(names).array.repeat(sizes), **columns}, copy=False)


def _names(regions: Any) -> list[str]:
    if isinstance(regions, Integral):
        names = [f"Region {one + 1:0{len(str(regions))}}" for one in range(int(regions))]
    else:
        names = [str(one) for one in regions] if pd.api.types.is_list_like(regions) else []
    if not names or len(set(names)) < len(names):
        raise ValueError(
            "simulate_records() needs regions= as a whole number of 1 or more, or a list of "
            f"distinct names, not {regions!r}."
        )
    return names


def _in_months(date: str | float | datetime.date) -> float:
    """Calendar months since the year 0, with the part of the last that has passed."""
    parsed = read_dates(pd.Series([date]))
    if parsed.doubtful[0] or not 1000 <= parsed.years[0] < 9998:
        raise ValueError(f"simulate_records() cannot read date={date!r}. {YEAR_FIRST}")
    year, month = divmod(int(parsed.months[0]), 12)
    first = read_dates(pd.Series([f"{year}-{month + 1}-1"])).years[0]
    return float(parsed.months[0] + np.clip(12 * (parsed.years[0] - first), 0, 0.999))


def _require_shares(**options: float) -> None:
    for name, value in options.items():
        if not (isinstance(value, Real) and 0 <= float(value) <= 1):
            raise ValueError(
                f"simulate_records() needs {name}= as a share from 0 to 1, not {value!r}."
            )
