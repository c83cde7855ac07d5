"""Hypothesis strategies for tabulations, built valid and never filtered."""

import warnings
from collections.abc import Callable
from math import ceil
from typing import Any

import numpy as np
import pandas as pd
from hypothesis import strategies as st

from pandas_demog.core.ages import group_name, widths
from pandas_demog.core.columns import to_numbers
from pandas_demog.core.errors import DemographyWarning
from pandas_demog.core.keys import LabelColumn, has
from pandas_demog.core.options import choose, positive
from pandas_demog.core.types import By, Floats
from pandas_demog.core.vocabulary import is_total
from pandas_demog.life_tables.building import life_table
from pandas_demog.models.tables import model_life_table
from pandas_demog.quality.tidying import tidy
from pandas_demog.schemas.counts import PARTS, SPLITS, without_derived
from pandas_demog.schemas.kinds import KINDS, Kind, count_names

_Draw = Callable[[st.SearchStrategy[Any]], Any]


def _numbers(draw: _Draw, count: int, low: float, high: float, zeros: bool = False) -> Floats:
    """They shrink to `low`, or to 0 if that is allowed."""
    number = st.floats(low, high)
    return np.array(
        draw(st.lists(st.just(0.0) | number if zeros else number, min_size=count, max_size=count))
    )


def _people(draw: _Draw, count: int) -> Floats:
    scale = draw(st.sampled_from([1000, 1, 1e-3, 1e9]))
    return np.asarray(
        scale * np.array(draw(st.lists(st.integers(1, 100), min_size=count, max_size=count)), float)
    )


def _groups(age: Any, last: float) -> pd.DataFrame:
    return pd.DataFrame({"age": list(map(group_name, age, widths(np.array(age), last)))})


def _five_year(draw: _Draw, first: int, least: int, most: int, last: float = 5) -> pd.DataFrame:
    return _groups(range(first, 5 * draw(st.integers(least // 5, most // 5)) + 1, 5), last)


def _mortality(draw: _Draw) -> pd.DataFrame:
    usual = st.sampled_from([[0, 1, 5], [0, 1, *range(5, 90, 5)]])
    age = draw(usual | st.sets(st.integers(0, 110), min_size=1, max_size=12).map(sorted))
    # As many are drawn for any ages, so that a table can shrink to fewer groups.
    hazard = _numbers(draw, 18, 1e-6, 1.2, zeros=True)[: len(age) - 1]
    rates, people = (
        np.append(hazard / np.diff(age), draw(st.floats(0.05, 1))),
        _people(draw, 19)[: len(age)],
    )
    return _groups(age, np.inf).assign(deaths=rates * people, population=people)


def _life_table(draw: _Draw) -> pd.DataFrame:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DemographyWarning)
        return life_table(_mortality(draw), radix=draw(st.sampled_from([100_000, 1]))).reset_index()


def _children(draw: _Draw) -> pd.DataFrame:
    frame = _five_year(draw, 15, 25, 45)
    women, gains = _people(draw, len(frame)), _numbers(draw, len(frame), 0.3, 1.5)
    born = women * np.cumsum(gains * np.append(draw(st.floats(0, 0.3)), np.ones(len(frame) - 1)))
    return frame.assign(
        women=women,
        children_born=born,
        children_surviving=born * (1 - _numbers(draw, len(frame), 0, 0.4)),
    )


def _relatives(first: int, whole: str, *parts: str) -> Callable[[_Draw], pd.DataFrame]:
    def build(draw: _Draw) -> pd.DataFrame:
        frame = _five_year(draw, first, 25, 55)
        people = _people(draw, len(frame))
        alive = {
            name: people * np.cumprod(1 - _numbers(draw, len(frame), 0, 0.4)) for name in parts
        }
        return frame.assign(**{whole: people}, **alive)

    return build


def _twice(build: Callable[[_Draw], pd.DataFrame]) -> Callable[[_Draw], pd.DataFrame]:
    """The same questions at two censuses, to which the answers differ a little."""

    def both(draw: _Draw) -> pd.DataFrame:
        first = build(draw).set_index("age")
        second = first.mul([1, *_numbers(draw, first.shape[1] - 1, 0.9, 1)])
        return first.add_suffix("_1").join(second.add_suffix("_2")).reset_index()

    return both


def _by_marriage(draw: _Draw) -> pd.DataFrame:
    frame = _relatives(15, "respondents", "mother_alive")(draw)
    dead = frame["respondents"] - frame["mother_alive"]
    return frame.assign(
        mother_alive_at_marriage=frame["mother_alive"] + dead * _numbers(draw, len(frame), 0, 0.9)
    )


def _marriage(draw: _Draw) -> pd.DataFrame:
    frame = _five_year(draw, 15, 45, 50)
    people = _people(draw, len(frame))
    return frame.assign(
        population=people, never_married=people * np.cumprod(_numbers(draw, len(frame), 0, 0.9))
    )


def _fertility(draw: _Draw) -> pd.DataFrame:
    women, rates = _people(draw, 7), _numbers(draw, 7, 1e-3, 0.3, zeros=True)
    # Ages 20-24 stay near the peak, or the interpolated F of pf_ratio could be negative.
    rates[1] = max(draw(st.floats(0.01, 0.3)), rates.max() / 2)
    born = women * 5 * (np.cumsum(rates) - rates / 2) * draw(st.floats(1, 1.5))
    return _groups(range(15, 50, 5), 5).assign(
        women=women, births=women * rates, children_born=born
    )


def _censuses(draw: _Draw) -> pd.DataFrame:
    frame = _five_year(draw, 0, 45, 85, np.inf)
    people = _people(draw, len(frame))
    later, dying = _numbers(draw, len(frame), 0.5, 1.5), _numbers(draw, len(frame), 1e-4, 0.2)
    return frame.assign(population_1=people, population_2=people * later, deaths=people * dying)


def _estimates(draw: _Draw) -> pd.DataFrame:
    to_age = np.array([2, 3, 5, 45, 55, 65])[: draw(st.integers(1, 6))]
    from_age, rows = np.where(to_age > 25, 25, 0), np.arange(len(to_age))
    levels = _numbers(draw, len(to_age), 1.5, 24.5)
    lx = (
        model_life_table(level=pd.Series(levels).rename_axis("row"), ages="single")["lx"]
        .unstack()
        .to_numpy()
    )
    survival = lx[rows, to_age] / lx[rows, from_age]
    return pd.DataFrame(
        {
            "age": 20 + 5 * rows,
            "from_age": from_age,
            "to_age": to_age,
            "survival": survival,
            "trusted": True,
        }
    )


def _parities(draw: _Draw) -> pd.DataFrame:
    frame = _five_year(draw, 15, 25, 45)
    childless, unstated = np.cumprod(_numbers(draw, len(frame), 0.2, 0.9)), draw(st.floats(0, 0.5))
    shares = np.column_stack([childless * (1 - unstated), 1 - childless, childless * unstated])
    women = shares * _people(draw, len(frame))[:, None]
    return pd.DataFrame(
        {
            "age": frame["age"].repeat(3),
            "parity": [0, 2, np.nan] * len(frame),
            "women": women.ravel(),
        }
    )


def _own_children(draw: _Draw) -> pd.DataFrame:
    women = np.tile(_people(draw, 5).repeat(7), 2)
    children = women * _numbers(draw, 10, 1e-3, 0.3, zeros=True).repeat(7)
    return pd.DataFrame(
        {
            "age": [*range(15, 50)] * 2,
            "child_age": np.repeat([0, 1], 35),
            "children": children,
            "women": women,
        }
    )


_BUILDERS: dict[str, Callable[[_Draw], pd.DataFrame]] = {
    "mortality": _mortality,
    "rates": lambda draw: _mortality(draw).assign(mx=lambda f: f["deaths"] / f["population"])[
        ["age", "mx"]
    ],
    "population": lambda draw: _mortality(draw)[["age", "population"]],
    "deaths": lambda draw: _censuses(draw)[["age", "deaths"]],
    "life_table": _life_table,
    "estimates": _estimates,
    "children": _children,
    "orphanhood": _relatives(5, "respondents", "mother_alive", "father_alive"),
    "intercensal_orphanhood": _twice(_relatives(0, "respondents", "mother_alive")),
    "intercensal_fertility": _twice(_fertility),
    "orphanhood_by_marriage": _by_marriage,
    "widowhood": _relatives(20, "respondents", "spouse_alive"),
    "siblings": _relatives(20, "siblings", "siblings_alive"),
    "marriage": _marriage,
    "censuses": _censuses,
    "fertility": _fertility,
    "parities": _parities,
    "own_children": _own_children,
    "child_counts": lambda draw: pd.DataFrame({"age": range(15), "children": _people(draw, 15)}),
}


def tabulations(kind: Kind, *, max_populations: int = 3) -> st.SearchStrategy[pd.DataFrame]:
    """Valid tables of one kind, with zeros, ragged ages, and tiny and huge counts.

    Parameters
    ----------
    kind : str
        As in `validate`. That kind's basic method accepts every table, though it may warn.
    max_populations : int, default 3
        A table with more than one has them in an index named ``place``.

    Examples
    --------
    >>> from hypothesis import given
    >>> @given(dg.testing.tabulations("mortality"))
    ... def test_deaths_are_kept(counts):
    ...     assert np.isclose(counts.demog.tidy()["deaths"].sum(), counts["deaths"].sum())
    >>> test_deaths_are_kept()
    """
    one = st.composite(_BUILDERS[choose("kind", kind, KINDS)])()

    def stack(frames: list[pd.DataFrame]) -> pd.DataFrame:
        if len(frames) == 1:
            return frames[0].reset_index(drop=True)
        return pd.concat(
            [frame.assign(place=place) for place, frame in enumerate(frames)]
        ).set_index("place")

    most = ceil(positive("max_populations", max_populations))
    sizes = [st.lists(one, min_size=size, max_size=size) for size in range(1, most + 1)]
    return st.one_of(sizes).map(stack)


def life_tables(*, max_populations: int = 3) -> st.SearchStrategy[pd.DataFrame]:
    """Complete life tables, indexed as `life_table` gives them, on any age groups.

    Examples
    --------
    >>> from hypothesis import given
    >>> given(dg.testing.life_tables())(lambda table: dg.testing.assert_life_table(table))()
    """
    tables = tabulations("life_table", max_populations=max_populations)
    return tables.map(lambda table: table.set_index("age", append="place" in table.index.names))


def like(
    frame: pd.DataFrame, *, spread: float = 2.0, by: By = None
) -> st.SearchStrategy[pd.DataFrame]:
    """Tables with your own rows, ages and keys, and disturbed counts. They shrink to yours.

    Parameters
    ----------
    frame : pandas.DataFrame
        Counts under our column names. Rows of totals would no longer add up: `tidy` it first.
        Rates made from the counts are dropped.
    spread : float, default 2
        The largest factor by which a count moves. A part, like the children surviving, has its
        odds moved instead, and so stays within its whole.
    by : str or list of str, optional
        Columns that tell populations apart.

    Examples
    --------
    >>> from hypothesis import given
    >>> @given(dg.testing.like(dg.datasets.load("paraguay_1972_orphanhood")))
    ... def test_my_pipeline(table):
    ...     assert (table["mother_alive"] <= table["respondents"]).all()
    >>> test_my_pipeline()
    """
    positive("spread", spread)
    split = [name for name in SPLITS if has(frame, name)]
    totals = any(
        is_total(label) for name in split for label in LabelColumn(frame, name).encode()[1]
    )
    if totals or len(tidy(frame, by=by)) != len(frame):
        raise ValueError("like() cannot keep totals and subtotals true. Pass frame.demog.tidy().")
    counts = [name for name in count_names() if name in frame.columns]
    frame = without_derived(frame).assign(**{name: to_numbers(frame[name]) for name in counts})
    if not counts:
        raise ValueError(
            f"like() needs counts to disturb, but the frame has {list(frame.columns)}."
        )
    # People at risk repeat over causes and the like, so they move alike in all rows.
    alike = {"population", "person_years", "women"} if split else set()

    def disturb(strength: float, seed: int) -> pd.DataFrame:
        random, table = np.random.default_rng(seed), frame.copy()
        factors = {
            name: spread ** (strength * random.uniform(-1, 1, 1 if name in alike else len(frame)))
            for name in counts
        }
        for name in counts:  # parents alive at marriage stay as many as those alive now, or more
            factors[name] = factors.get(name.removesuffix("_at_marriage"), factors[name])
            table[name] = frame[name] * factors[name]
        for part, whole in PARTS.items():
            if part in counts and whole in counts:
                moved = frame[part] * factors[part]
                table[part] = table[whole] * (
                    moved / (moved + (frame[whole] - frame[part]).clip(lower=0))
                ).fillna(0)
        if {"children_born", "children_surviving", "children_dead"} <= set(counts):
            table["children_dead"] = table["children_born"] - table["children_surviving"]
        return table

    return st.builds(disturb, st.floats(0, 1), st.integers(0, 2**32))
