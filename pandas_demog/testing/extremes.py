"""Tables at the edges of what is valid: zeros, ragged ages, and tiny and huge counts."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from hypothesis import strategies as st

from pandas_demog.core.errors import DemographyWarning
from pandas_demog.core.types import Floats, Ints
from pandas_demog.core.vocabulary import Sex
from pandas_demog.life_tables.building import life_table
from pandas_demog.models.tables import model_life_table
from pandas_demog.testing.layouts import group_labels

Draw = Callable[[st.SearchStrategy[Any]], Any]
_Builder = Callable[[Draw, Ints], pd.DataFrame]
_MOST = 19  # numbers drawn for a column. More would overrun Hypothesis's buffer, so they repeat.


def _column(draw: Draw, number: st.SearchStrategy[Any], count: int) -> Floats:
    size = min(count, _MOST)
    return np.resize(np.array(draw(st.lists(number, min_size=size, max_size=size)), float), count)


def _numbers(draw: Draw, count: int, low: float, high: float, zeros: bool = False) -> Floats:
    """They shrink to `low`, or to 0 if that is allowed."""
    number = st.floats(low, high)
    return _column(draw, st.just(0.0) | number if zeros else number, count)


def _people(draw: Draw, count: int) -> Floats:
    scale: float = draw(st.sampled_from([1000, 1, 1e-3, 1e9]))
    return scale * _column(draw, st.integers(1, 100), count)


def _groups(kind: str, age: Ints) -> pd.DataFrame:
    return pd.DataFrame({"age": group_labels(kind, age)})


def _mortality(draw: Draw, age: Ints) -> pd.DataFrame:
    # As many are drawn for any ages, so that a table can shrink to fewer groups.
    hazard = np.resize(_numbers(draw, _MOST - 1, 1e-6, 1.2, zeros=True), len(age) - 1)
    rates = np.append(hazard / np.diff(age), draw(st.floats(0.05, 1)))
    people = np.resize(_people(draw, _MOST), len(age))
    return _groups("mortality", age).assign(deaths=rates * people, population=people)


def _rates(draw: Draw, age: Ints) -> pd.DataFrame:
    counts = _mortality(draw, age)
    return counts[["age"]].assign(mx=counts["deaths"] / counts["population"])


def _life_table(draw: Draw, age: Ints) -> pd.DataFrame:
    counts, radix = _mortality(draw, age), draw(st.sampled_from([100_000, 1]))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DemographyWarning)
        return life_table(counts, radix=radix).reset_index()


def _children(draw: Draw, age: Ints) -> pd.DataFrame:
    women, gains = _people(draw, len(age)), _numbers(draw, len(age), 0.3, 1.5)
    born = women * np.cumsum(gains * np.append(draw(st.floats(0, 0.3)), np.ones(len(age) - 1)))
    return _groups("children", age).assign(
        women=women,
        children_born=born,
        children_surviving=born * (1 - _numbers(draw, len(age), 0, 0.4)),
    )


def _relatives(whole: str, *parts: str) -> _Builder:
    def build(draw: Draw, age: Ints) -> pd.DataFrame:
        people = _people(draw, len(age))
        alive = {name: people * np.cumprod(1 - _numbers(draw, len(age), 0, 0.4)) for name in parts}
        return _groups("orphanhood", age).assign(**{whole: people}, **alive)

    return build


def _twice(build: _Builder) -> _Builder:
    """The same questions at two censuses, to which the answers differ a little."""

    def both(draw: Draw, age: Ints) -> pd.DataFrame:
        first = build(draw, age).set_index("age")
        second = first.mul([1, *_numbers(draw, first.shape[1] - 1, 0.9, 1)])
        return first.add_suffix("_1").join(second.add_suffix("_2")).reset_index()

    return both


def _by_marriage(draw: Draw, age: Ints) -> pd.DataFrame:
    frame = _relatives("respondents", "mother_alive")(draw, age)
    dead = frame["respondents"] - frame["mother_alive"]
    return frame.assign(
        mother_alive_at_marriage=frame["mother_alive"] + dead * _numbers(draw, len(age), 0, 0.9)
    )


def _marriage(draw: Draw, age: Ints) -> pd.DataFrame:
    people = _people(draw, len(age))
    return _groups("marriage", age).assign(
        population=people, never_married=people * np.cumprod(_numbers(draw, len(age), 0, 0.9))
    )


def _fertility(draw: Draw, age: Ints) -> pd.DataFrame:
    women, rates = _people(draw, len(age)), _numbers(draw, len(age), 1e-3, 0.3, zeros=True)
    # Ages 20-24 stay near the peak, or the interpolated F of pf_ratio could be negative.
    rates[age == 20] = max(draw(st.floats(0.01, 0.3)), rates.max() / 2)
    born = women * 5 * (np.cumsum(rates) - rates / 2) * draw(st.floats(1, 1.5))
    return _groups("fertility", age).assign(women=women, births=women * rates, children_born=born)


def _censuses(draw: Draw, age: Ints) -> pd.DataFrame:
    people = _people(draw, len(age))
    later, dying = _numbers(draw, len(age), 0.5, 1.5), _numbers(draw, len(age), 1e-4, 0.2)
    return _groups("censuses", age).assign(
        population_1=people, population_2=people * later, deaths=people * dying
    )


def _estimates(draw: Draw, age: Ints, sex: Sex = "both") -> pd.DataFrame:
    to_age = np.array([2, 3, 5, 45, 55, 65])[: len(age)]
    from_age, rows = np.where(to_age > 25, 25, 0), np.arange(len(age))
    levels = pd.Series(_numbers(draw, len(age), 1.5, 24.5)).rename_axis("row")
    lx = model_life_table(sex=sex, level=levels, ages="single")["lx"].unstack().to_numpy()
    survival = lx[rows, to_age] / lx[rows, from_age]
    return pd.DataFrame(
        {"age": age, "from_age": from_age, "to_age": to_age, "survival": survival, "trusted": True}
    )


def _parities(draw: Draw, age: Ints) -> pd.DataFrame:
    childless, unstated = np.cumprod(_numbers(draw, len(age), 0.2, 0.9)), draw(st.floats(0, 0.5))
    shares = np.column_stack([childless * (1 - unstated), 1 - childless, childless * unstated])
    women = shares * _people(draw, len(age))[:, None]
    labels = np.repeat(group_labels("parities", age), 3)
    return pd.DataFrame(
        {"age": labels, "parity": [0, 2, np.nan] * len(age), "women": women.ravel()}
    )


def _own_children(draw: Draw, age: Ints) -> pd.DataFrame:
    part = np.arange(len(age)) * 5 // len(age)
    women = np.tile(_people(draw, 5)[part], 2)
    children = women * _numbers(draw, 10, 1e-3, 0.3, zeros=True)[np.append(part, part + 5)]
    return pd.DataFrame(
        {
            "age": np.tile(age, 2),
            "child_age": np.repeat([0, 1], len(age)),
            "children": children,
            "women": women,
        }
    )


def _steps(first: int, least: int, most: int, step: int = 5) -> st.SearchStrategy[Any]:
    """Lower bounds from `first` to a last one between `least` and `most`."""
    lasts = st.integers(least // step, most // step)
    return lasts.map(lambda last: range(first, step * last + 1, step))


_RAGGED = st.sampled_from([[0, 1, 5], [0, 1, *range(5, 90, 5)]]) | st.sets(
    st.integers(0, 110), min_size=1, max_size=12
).map(sorted)
#: For each kind: the ages that are drawn unless the user chooses them, and one population's table.
_KINDS: dict[str, tuple[st.SearchStrategy[Any], _Builder]] = {
    "mortality": (_RAGGED, _mortality),
    "rates": (_RAGGED, _rates),
    "population": (_RAGGED, lambda draw, age: _mortality(draw, age)[["age", "population"]]),
    "deaths": (_steps(0, 45, 85), lambda draw, age: _censuses(draw, age)[["age", "deaths"]]),
    "life_table": (_RAGGED, _life_table),
    "estimates": (_steps(20, 20, 45), _estimates),
    "children": (_steps(15, 25, 45), _children),
    "orphanhood": (_steps(5, 25, 55), _relatives("respondents", "mother_alive", "father_alive")),
    "intercensal_orphanhood": (
        _steps(0, 25, 55),
        _twice(_relatives("respondents", "mother_alive")),
    ),
    "intercensal_fertility": (_steps(15, 45, 45), _twice(_fertility)),
    "orphanhood_by_marriage": (_steps(15, 25, 55), _by_marriage),
    "widowhood": (_steps(20, 25, 55), _relatives("respondents", "spouse_alive")),
    "siblings": (_steps(20, 25, 55), _relatives("siblings", "siblings_alive")),
    "marriage": (_steps(15, 45, 50), _marriage),
    "censuses": (_steps(0, 45, 85), _censuses),
    "fertility": (_steps(15, 45, 45), _fertility),
    "parities": (_steps(15, 25, 45), _parities),
    "own_children": (_steps(15, 49, 49, 1), _own_children),
    "child_counts": (
        _steps(0, 14, 14, 1),
        lambda draw, age: pd.DataFrame({"age": age, "children": _people(draw, len(age))}),
    ),
}


def extreme_tables(
    draw: Draw, kind: str, age: Ints | None, sexes: list[Sex]
) -> dict[Sex, pd.DataFrame]:
    """One table for each sex, on the same ages."""
    any_ages, build = _KINDS[kind]
    age = np.array(draw(any_ages)) if age is None else age
    if kind == "estimates":  # each sex has its own range of levels
        return {sex: _estimates(draw, age, sex) for sex in sexes}
    return {sex: build(draw, age) for sex in sexes}
