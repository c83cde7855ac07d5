"""Hypothesis strategies for tabulations, built valid and never filtered."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import cycle, islice
from math import ceil
from typing import Any, TypeAlias, cast

import numpy as np
import pandas as pd
from hypothesis import strategies as st

from pandas_demog.core.options import choose, positive
from pandas_demog.core.types import Ages, Ints
from pandas_demog.core.vocabulary import SEXES, Sex, read_sexes
from pandas_demog.schemas.kinds import KINDS, Kind, count_names
from pandas_demog.testing.extremes import Draw, extreme_tables
from pandas_demog.testing.humans import Humans
from pandas_demog.testing.layouts import ages_for, populations_of
from pandas_demog.testing.plausible import PLAUSIBLE, Count, ends_like_a_total
from pandas_demog.testing.printing import shown

_Keys: TypeAlias = Mapping[str, Iterable[Any]]
_BySex: TypeAlias = dict[Sex, pd.DataFrame]


def tabulations(
    kind: Kind,
    *,
    ages: "Ages | None" = None,
    keys: "_Keys | None" = None,
    plausible: bool = False,
    max_populations: int = 3,
) -> st.SearchStrategy[pd.DataFrame]:
    """Make a Hypothesis strategy for valid tables of one kind, either extreme or plausible.

    Parameters
    ----------
    kind : str
        As in `validate`. That kind's basic method accepts every table, though it may warn.
    ages : sequence of int, or {"abridged", "detailed", "five_year", "single"}, optional
        Lower bounds. A named grid covers the kind's usual ages, such as 0 to 85+ for deaths and
        15-49 for mothers. Groups that the basic method would refuse raise a ValueError.
        By default the ages are drawn too, or are the usual ones with ``plausible=True``.
    keys : mapping of names to labels, optional
        Every table has each combination of the labels, in its index. Under the name ``sex``,
        the counts of both sexes are the sum of the female and the male ones.
    plausible : bool, default False
        By default, tables have zeros, ragged ages, and tiny and huge counts. With True they have
        whole counts of human populations, and `problems` finds nothing in them.
    max_populations : int, default 3
        Without `keys`, a table with more than one population has them in an index named ``place``.
        With `keys`, it is how many are drawn for each sex, and the rest repeat them. Plausible
        populations never repeat.

    Notes
    -----
    Plausible populations are stable, on the log-quadratic model's mortality and Booth's standard of
    fertility. They have 5,000 to 100 million people, an e0 of about 25 to 85, and a total fertility
    of 1.2 to 8. Events are those of one year, and two censuses are ten years apart. Chance moves a
    count by one standard deviation at most.

    Examples
    --------
    >>> from hypothesis import given
    >>> @given(dg.testing.tabulations("mortality"))
    ... def test_deaths_are_kept(counts):
    ...     assert np.isclose(counts.demog.tidy()["deaths"].sum(), counts["deaths"].sum())
    >>> test_deaths_are_kept()

    >>> keys = {"province": ["north", "south"], "sex": ["female", "male"]}
    >>> @given(dg.testing.tabulations("mortality", ages="five_year", keys=keys, plausible=True))
    ... def test_nothing_is_doubted(counts):
    ...     assert counts.demog.problems().empty
    >>> test_nothing_is_doubted()
    """
    table = _drawing(choose("kind", kind, KINDS), ages, keys, plausible, max_populations)

    @st.composite
    def tables(draw: Draw) -> pd.DataFrame:
        return shown(table(draw))

    return tables()


def life_tables(
    *,
    ages: "Ages | None" = None,
    keys: "_Keys | None" = None,
    plausible: bool = False,
    max_populations: int = 3,
) -> st.SearchStrategy[pd.DataFrame]:
    """Make a Hypothesis strategy for complete life tables, indexed as `life_table` returns them.

    Parameters
    ----------
    ages, keys, plausible, max_populations
        As in `tabulations`. By default, the tables are on any age groups.

    Examples
    --------
    >>> from hypothesis import given
    >>> given(dg.testing.life_tables())(lambda table: dg.testing.assert_life_table(table))()
    """
    table = _drawing("life_table", ages, keys, plausible, max_populations)

    @st.composite
    def tables(draw: Draw) -> pd.DataFrame:
        drawn = table(draw)
        return shown(drawn.set_index("age", append=drawn.index.names != [None]))

    return tables()


def _drawing(
    kind: str, ages: Ages | None, keys: _Keys | None, plausible: bool, max_populations: int
) -> Callable[[Draw], pd.DataFrame]:
    """Check the options at once, and give the function that draws a table."""
    plausible = bool(choose("plausible", plausible, (False, True)))
    age, most = ages_for(kind, ages, plausible), ceil(positive("max_populations", max_populations))

    def places(draw: Draw, sexes: list[Sex], count: int) -> list[_BySex]:
        drawn = (
            _plausible(draw, kind, age, sexes)
            if plausible
            else cycle(islice(_extreme(draw, kind, age, sexes), most))
        )
        return list(islice(drawn, count))

    def numbered(draw: Draw) -> pd.DataFrame:
        frames = [one["both"] for one in places(draw, ["both"], draw(st.integers(1, most)))]
        return (
            frames[0]
            if len(frames) == 1
            else _stack(frames, pd.RangeIndex(len(frames), name="place"))
        )

    if keys is None:
        return numbered
    index = populations_of(kind, keys)
    labels = index.to_frame(index=False)
    sex = cast(
        "list[Sex]", read_sexes(labels.pop("sex") if "sex" in keys else ["both"] * len(index))
    )
    place = (
        labels.groupby(list(labels), sort=False, dropna=False).ngroup().tolist()
        if labels.shape[1]
        else [0] * len(index)
    )

    def labelled(draw: Draw) -> pd.DataFrame:
        drawn = places(draw, [one for one in SEXES if one in sex], max(place) + 1)
        frames = [drawn[i][one] for i, one in zip(place, sex, strict=True)]
        return _stack(frames, index if index.nlevels > 1 else index.get_level_values(0))

    return labelled


def _stack(frames: list[pd.DataFrame], index: pd.Index) -> pd.DataFrame:
    return pd.concat(frames).set_axis(index.repeat([len(frame) for frame in frames]))


def _extreme(draw: Draw, kind: str, age: Ints | None, sexes: list[Sex]) -> Iterator[_BySex]:
    while True:
        yield _with_true_sum(extreme_tables(draw, kind, age, sexes))


def _plausible(draw: Draw, kind: str, age: Any, sexes: list[Sex]) -> Iterator[_BySex]:
    # Hypothesis steers and shrinks the first population. A seed makes any number of others.
    mortality, fertility, size = (draw(st.integers(0, 100)) / 100 for _ in range(3))
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    while True:
        humans = Humans(mortality, fertility, size, random)
        tables = _with_true_sum({s: PLAUSIBLE[kind](Count(humans, s, kind, age)) for s in sexes})
        if kind != "deaths" or not any(map(ends_like_a_total, tables.values())):
            yield tables
        mortality, fertility, size = (random.random(3) + [mortality, fertility, size]) % 1


def _with_true_sum(tables: _BySex) -> _BySex:
    if len(tables) == len(SEXES):
        for name in tables["both"].columns.intersection([*count_names()]):
            tables["both"] = tables["both"].assign(
                **{name: tables["female"][name] + tables["male"][name]}
            )
    return tables
