"""A register of deaths by code, whose true causes are known."""

from dataclasses import dataclass
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pandas_demog.core.ages import group_name, lower_bounds, widths
from pandas_demog.core.types import DemogFrame, Floats, chainable
from pandas_demog.core.vocabulary import Sex
from pandas_demog.models.tables import model_life_table

_E0: list[tuple[Sex, float]] = [("female", 75), ("male", 70)]
_SEXES = [sex for sex, _ in _E0]
_AGES = lower_bounds("abridged", 0, 85)
_KNOTS = [0, 1, 10, 20, 45, 65, 85]


class _Chapter(NamedTuple):
    """All its figures are invented."""

    #: Its weight among the deaths at each of the knots.
    weights: list[float]
    #: From the most common. A sex or a first age may follow a colon.
    codes: str
    #: Multiplies the weights of men.
    male: float = 1
    #: Multiplies the odds of being registered as ill-defined.
    hidden: float = 1


_CHAPTERS = {
    "circulatory": _Chapter(
        [1, 3, 4, 5, 22, 38, 48], "I21.9:15 I64 I61.9 I50.9 I11.0 I25.9:15 I42.0 I26.9", hidden=2
    ),
    "congenital": _Chapter([24, 12, 4, 1, 0, 0, 0], "Q24.9 Q89.7 Q03.9 Q90.9"),
    "digestive": _Chapter([1, 3, 3, 3, 8, 7, 5], "K74.6 K92.2 K56.6 K85.9 K80.2"),
    "endocrine": _Chapter([2, 5, 2, 2, 6, 8, 6], "E14.9 E11.2 E46 E87.2"),
    "external": _Chapter(
        [3, 22, 35, 40, 12, 3, 2], "V89.2 X95.9 W74.9 X70.9:10 W19.9 X99.9 X59.9 Y34.9", 2.5, 0.1
    ),
    "genitourinary": _Chapter([0, 1, 2, 2, 3, 3, 4], "N18.9 N39.0 N17.9"),
    "infectious": _Chapter([7, 16, 8, 9, 7, 3, 2], "A41.9 A09.9 B24 A16.2"),
    "neoplasms": _Chapter(
        [0, 8, 18, 12, 32, 26, 12],
        "C34.9:25 C16.9:25 C53.9:25:female C61:45:male C18.9:25 C91.0 C71.9 C80.9 C22.0 C85.9",
        0.8,
        0.5,
    ),
    "nervous": _Chapter([1, 7, 8, 4, 3, 2, 4], "G40.9 G30.9:55 G03.9 G93.4"),
    "perinatal": _Chapter([52, 0, 0, 0, 0, 0, 0], "P22.0 P36.9 P07.3 P21.9"),
    "respiratory": _Chapter([8, 18, 7, 4, 5, 10, 17], "J18.9 J44.9:35 J69.0 J84.1 J45.9"),
}
_ILL_DEFINED = ["R99", "R98", "R09.2"]


@dataclass(frozen=True, repr=False)
class CodedDeaths:
    """What `simulate_coded_deaths` returns."""

    deaths: DemogFrame
    people: DemogFrame
    truth: DemogFrame


def simulate_coded_deaths(
    places: int = 1,
    population: int = 1_000_000,
    *,
    ill_defined: float = 0.1,
    unknown_age: float = 0.002,
    seed: int | None = None,
) -> CodedDeaths:
    """Simulate one year's deaths by sex, age and ICD-10 code, as a statistical office publishes them.

    **The pattern of causes is invented.** It is meant for testing and teaching, and describes no
    country.

    Parameters
    ----------
    places : int, default 1
    population : int, default 1,000,000
        People in each place.
    ill_defined : float, default 0.1
        The expected share of deaths that get a code of chapter R in place of their own.
    unknown_age : float, default 0.002
        The expected share of deaths whose age is "unknown".
    seed : int, optional

    Returns
    -------
    CodedDeaths
        Three frames with the columns ``place``, ``sex`` and ``age``. Its ``deaths`` adds ``code`` and
        ``deaths``, and has no rows of zero. Its ``people`` adds ``population``: join the two with
        ``merge(how="outer")``. Its ``truth`` has the same ``deaths`` by their true age and ``cause``,
        a chapter as `group_causes` names it, and the ``population``.

    Notes
    -----
    Every place is a stable population on the Coale-Demeny West tables, with an e0 of 75 for women
    and 70 for men. Deaths are Poisson, and all are registered. Some causes are more often coded as
    ill-defined than others: the relative odds are 2 for circulatory diseases, 0.5 for neoplasms and
    0.1 for external causes. So `redistribute_causes` cannot recover the truth exactly.

    Examples
    --------
    >>> register = dg.testing.simulate_coded_deaths(seed=1)
    >>> list(register.deaths)
    ['place', 'sex', 'age', 'code', 'deaths']
    >>> bool(register.deaths["deaths"].sum() == register.truth["deaths"].sum())
    True
    """
    for name, count in {"places": places, "population": population}.items():
        if not isinstance(count, Integral) or count < 1:
            raise ValueError(f"{name}= takes a whole number of 1 or more, not {count!r}.")
    for name, share in {"ill_defined": ill_defined, "unknown_age": unknown_age}.items():
        if not 0 <= share < 1:
            raise ValueError(f"{name}= takes a share from 0 to under 1, like 0.1, not {share!r}.")
    random = np.random.default_rng(seed)
    tables = [model_life_table("west", sex, e0=e0, ages=_AGES, edition=1983) for sex, e0 in _E0]
    mx, lived = (np.array([table[name] for table in tables]) for name in ("mx", "Lx"))
    structure = lived * np.exp(-0.01 * _AGES)
    structure /= structure.sum()
    people = random.multinomial(population, structure.ravel(), places).reshape(places, *mx.shape)

    codes, chapter, shares = _pattern()
    rates = mx[..., None] * shares
    true = random.poisson(people[..., None] * rates)
    odds = np.array([one.hidden for one in _CHAPTERS.values()])[chapter]
    expected = (structure[..., None] * rates).sum(axis=(0, 1))
    hidden = random.binomial(true, _chance_of_hiding(odds, expected, ill_defined))
    vague = random.multinomial(hidden.sum(axis=-1), [0.6, 0.25, 0.15])
    coded = np.concatenate([true - hidden, vague], axis=-1)
    ageless = random.binomial(coded, unknown_age)
    coded = np.concatenate([coded - ageless, ageless.sum(axis=2, keepdims=True)], axis=2)

    ages = list(map(group_name, _AGES, widths(_AGES)))
    axes: dict[str, Any] = {"place": range(places), "sex": _SEXES, "age": ages}
    published = axes | {"age": [*ages, "unknown"], "code": codes + _ILL_DEFINED}
    by_chapter = np.add.reduceat(true, np.unique(chapter, return_index=True)[1], axis=-1)
    truth = _rows(axes | {"cause": list(_CHAPTERS)}, "deaths", by_chapter)
    truth["population"] = people.repeat(len(_CHAPTERS))
    return CodedDeaths(
        _rows(published, "deaths", coded, zeros=False), _rows(axes, "population", people), truth
    )


def _pattern() -> tuple[list[str], np.ndarray, Floats]:
    """The codes, their chapters' positions, and their shares of deaths by sex and age."""
    codes, chapter, weights = [], [], []
    for position, one in enumerate(_CHAPTERS.values()):
        within = []
        for rank, entry in enumerate(one.codes.split(), 1):
            code, first, only = [*entry.split(":"), "", ""][:3]
            within.append(
                np.outer([only in ("", sex) for sex in _SEXES], int(first or 0) <= _AGES) / rank
            )
            codes.append(code)
            chapter.append(position)
        whole = np.outer([1, one.male], np.interp(_AGES, _KNOTS, one.weights))
        weights.extend(whole * np.array(within) / np.sum(within, axis=0))
    return codes, np.array(chapter), np.stack(weights, axis=-1) / np.sum(weights, axis=0)[..., None]


def _chance_of_hiding(odds: Floats, deaths: Floats, share: float) -> Floats:
    """For each code, so that these relative odds hide that share of all deaths."""
    from scipy.optimize import brentq

    def chance(level: float) -> Floats:
        return level * odds / (level * odds + 1 - level)

    return chance(brentq(lambda level: np.average(chance(level), weights=deaths) - share, 0, 1))


def _rows(axes: dict[str, Any], name: str, counts: np.ndarray, zeros: bool = True) -> DemogFrame:
    cells = np.nonzero((counts > 0) | zeros)
    labels = {key: pd.Index(axes[key]).take(at) for key, at in zip(axes, cells, strict=True)}
    return chainable(pd.DataFrame({**labels, name: counts[cells]}))
