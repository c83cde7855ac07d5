"""Indices of how well ages are reported."""

import numpy as np
import pandas as pd

from pandas_demog.core.across import RowsByCategory
from pandas_demog.core.block import Block
from pandas_demog.core.messages import refusal
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Errors, Floats
from pandas_demog.core.vocabulary import read_sexes
from pandas_demog.numerics.arrays import mean, total
from pandas_demog.schemas import Mortality, Population
from pandas_demog.schemas.base import read


def has_single_ages(block: Block, first: int, last: int) -> bool:
    return bool(np.isin(np.arange(first, last + 1), block.age[block.width == 1]).all())


def whipple(block: Block, people: Floats) -> Floats:
    adults = (block.age >= 23) & (block.age <= 62)
    return np.asarray(
        500 * total(people[:, adults & (block.age % 5 == 0)]) / total(people[:, adults])
    )


def _deviation(people: Floats, age: Floats, weights: Floats) -> Floats:
    """Half the summed distance of the digits' shares from 10%, given each digit's weights by age."""
    ending = age % 10 == np.arange(10)[:, None]
    return total(np.abs(100 * (people @ (weights * ending).T) / (people @ weights.T) - 10)) / 2


def age_heaping(frame: pd.DataFrame, *, by: By = None, errors: Errors = "raise") -> pd.DataFrame:
    """Measure age heaping with Whipple's, Myers's and Bachi's indices.

    Parameters
    ----------
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        One row per population, computed from ``population`` (or else ``deaths``) by single years of
        age. ``whipple`` is 100 with no preference for 0 and 5, and 500 if all ages end in them.
        ``myers`` and ``bachi`` run from 0 to 90. Either is missing if the single ages do not reach
        as far as it needs.

    Notes
    -----
    Whipple's index is 500 times the share of ages 23-62 that end in 0 or 5. The others are half the
    summed distance of each digit's share from 10%. Myers blends ten counts that start at 10 to 19,
    up to age 88 or the last whole decade given. Bachi takes for each digit fifty years within
    23-77. Other programs use slightly different age ranges, so their results can differ a little.

    Examples
    --------
    >>> people = pd.DataFrame({"age": range(90), "population": [200, 100, 100, 100, 100] * 18})
    >>> people.demog.age_heaping().round(1)
       whipple  myers  bachi
    0    166.7   13.3   13.3
    """

    def indices(block: Block) -> ResultRows:
        if not has_single_ages(block, 23, 62):
            block.refuse_all(
                "single ages from 23 to 62", "For five-year groups, use age_sex_accuracy()."
            )
        [people], age = block.columns.values(), block.age
        columns = {
            "whipple": whipple(block, people),
            "myers": np.array(np.nan),
            "bachi": np.array(np.nan),
        }
        block.refuse(
            np.isnan(columns["whipple"]),
            "people aged 23-62",
            "Pool populations.",
            age=np.nan,
            kind="too_little_data",
        )
        for last in (58, 68, 78, 88):
            if has_single_ages(block, 10, last):
                blend = np.clip(np.minimum(age - 9, last + 1 - age), 0, 10)
                columns["myers"] = _deviation(people, age, np.tile(blend, (10, 1)))
        if has_single_ages(block, 23, 77):
            middle = 48 + (np.arange(10)[:, None] - 3) % 5
            columns["bachi"] = _deviation(people, age, np.clip(25.5 - np.abs(age - middle), 0, 1))
        return ResultRows(columns, None)

    return read(
        frame, Mortality, "age_heaping", by, errors, column_sets=[["population"], ["deaths"]]
    ).apply(indices)


def age_sex_accuracy(
    frame: pd.DataFrame, *, by: By = None, errors: Errors = "raise"
) -> pd.DataFrame:
    """Compute the United Nations age-sex accuracy index, from ``population`` by ``sex`` and age.

    Parameters
    ----------
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        One row per population: ``accuracy_index``, and its parts ``sex_ratio_score``,
        ``female_age_ratio_score`` and ``male_age_ratio_score``. A lower value means a more regular
        distribution.

    Notes
    -----
    The index uses five-year age groups. An age ratio is 100 times a group's count, divided by the
    mean of its two neighbours. The age ratio score is the mean distance of these ratios from 100,
    over ages 5-69. The sex ratio score is the mean change in the sex ratio from one group to the
    next, over ages 0-69. The index is three times the sex ratio score, plus the two age ratio
    scores. Wars, migration and falling fertility raise the index, just as errors in the data do.

    References
    ----------
    Arriaga et al. (1994).

    Examples
    --------
    >>> ages = pd.DataFrame({"age": range(0, 85, 5), "population": range(170, 0, -10)})
    >>> people = ages.merge(pd.DataFrame({"sex": ["f", "m"]}), how="cross")
    >>> people.demog.age_sex_accuracy()["accuracy_index"].item()
    0.0
    """
    data = read(
        frame,
        Population,
        "age_sex_accuracy",
        by,
        errors,
        shape=RowsByCategory("sex", ["population"]),
    )
    sexes = read_sexes(data.across)
    if sexes.count("female") != 1 or sexes.count("male") != 1:
        raise refusal(
            "age_sex_accuracy", "bad_keys", "females and males in 'sex'", "", data.across.tolist()
        )

    def scores(block: Block) -> ResultRows:
        block = block.regrouped(np.union1d(block.age[block.age % 5 == 0], block.age[:1]))
        block = block.five_year_groups(0, 70, needs=tuple(range(0, 75, 5)))
        women, men = (block["population"][:, sexes.index(sex)] for sex in ("female", "male"))
        block.refuse(
            women * men == 0,
            "both sexes in every age group",
            "Pool populations.",
            kind="too_little_data",
        )
        columns = {"sex_ratio_score": mean(np.abs(np.diff(100 * men / women)[:, :-1]))}
        for sex, people in (("female", women), ("male", men)):
            columns[f"{sex}_age_ratio_score"] = mean(
                np.abs(200 * people[:, 1:-1] / (people[:, :-2] + people[:, 2:]) - 100)
            )
        return ResultRows(
            {"accuracy_index": sum(columns.values()) + 2 * columns["sex_ratio_score"], **columns},
            None,
        )

    return data.apply(scores)


def warn_if_heaped(block: Block) -> None:
    """For `problems`: heaping is no slip, and moves few figures, but an office wants to know."""
    people = block.columns.get("person_years", block.columns.get("population"))
    if people is not None and has_single_ages(block, 23, 62):
        index = whipple(block, people)
        block.warn(
            (index > 175) & (total(people) > 1000),
            "implausible_input",
            "ages are heavily heaped on 0 and 5, by Whipple's index",
            "Use five-year groups.",
            index,
            np.nan,
        )
