"""Children and their mothers within households."""

import numpy as np
import pandas as pd

from pandas_demog.core.columns import to_numbers
from pandas_demog.core.keys import LabelColumn
from pandas_demog.core.labels import OLDEST
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Errors, Weights
from pandas_demog.core.vocabulary import read_sexes
from pandas_demog.records.ages import read_ages
from pandas_demog.records.design import Draws
from pandas_demog.records.tally import Records, without_code_three
from pandas_demog.records.totals import Totals

_CHILDREN, _WOMEN = np.arange(15), np.arange(15, 65)
_YOUNGEST_MOTHER = 10


def match_children(
    frame: pd.DataFrame,
    *,
    weights: Weights = None,
    draws: int | None = None,
    seed: int | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Match children under 15 to their mothers, and count them by both ages for `own_children`.

    Reads one row for every person: ``household``, ``line`` (their number in it), ``age``, ``sex``
    and ``mother_line``, which is 0 or missing if the mother is not in the household.

    Parameters
    ----------
    weights : str, Series or False, optional
        The sampling weights, as a column's name or as a Series with the frame's index. By default,
        ``survey_weight`` is used if the frame also has ``cluster`` and ``stratum``. Pass False to
        count the records without weights. The result has a column ``weight_effect``, from which
        `bootstrap` finds the effective sample size.
    draws, seed : int, optional
        The number of Rao-Wu bootstrap replicates, and their random seed. The replicates follow the
        design in ``cluster`` and ``stratum``. They are returned under a ``draw`` key, for
        `intervals`. With the same seed, all the frames of a survey get the same replicates.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        By ``child_age`` and mother's ``age`` (15 to 64): ``children``; all ``women`` of that age;
        and all ``unmatched`` children of that age. A child whose ``mother_line`` points to nobody,
        to a man, or to someone less than ten years older is unmatched, with a warning.

    References
    ----------
    Rao and Wu (1988), for the replicates.

    Examples
    --------
    >>> family = {"household": 1, "line": [1, 2], "age": [28, 3], "sex": "female", "mother_line": [0, 1]}
    >>> pd.DataFrame(family).demog.match_children().loc[(3, 28)].to_dict()
    {'width': 1.0, 'children': 1.0, 'women': 1.0, 'unmatched': 0.0}
    """
    people = Records(
        frame,
        "match_children",
        ["household", "line", "age", "sex", "mother_line"],
        by,
        weights,
        Draws.of(draws, seed),
    )
    people.need_distinct("household", "line")
    line, mother_line = (to_numbers(people.frame[name]) for name in ("line", "mother_line"))
    age, last, ageless = read_ages(people.frame["age"])
    grouped = (last > age) & (age <= _WOMEN[-1])
    people.refuse(
        grouped,
        "single years of 'age' under 65",
        "Give the age itself.",
        column="age",
        kind="bad_ages",
    )
    age = np.floor(np.minimum(age, 999))
    people.refuse(
        ~((age >= 0) & (age <= OLDEST)) & ~ageless,
        f"'age' from 0 to {OLDEST}",
        "Replace a code with a missing value.",
        column="age",
    )
    people.warn(ageless, "dropped_rows", "have no age, and were left out", "", column="age")
    people.refuse(
        np.isnan(line), "numbers in 'line'", "Number the people of each household.", column="line"
    )
    codes, labels = LabelColumn(people.frame, "sex").encode()
    sexes = read_sexes(without_code_three(labels))
    people.refuse(
        np.array([sex is None for sex in sexes])[codes],
        "sexes that it can read",
        "Write 'female' or 'male'.",
        column="sex",
        kind="bad_keys",
    )
    people.warn(
        np.array([sex == "unknown" for sex in sexes])[codes] & (age >= 15),
        "dropped_rows",
        "have no sex, and were not counted as women",
        "",
        column="sex",
    )
    female = np.array([sex == "female" for sex in sexes])[codes]

    home = pd.factorize(
        people.population * len(frame) + pd.factorize(people.frame["household"])[0]
    )[0]
    number, distinct = pd.factorize(np.concatenate([line, mother_line]), use_na_sentinel=False)
    own, wanted = home * len(distinct) + number.reshape(2, -1)
    rows = np.flatnonzero(~pd.Index(own).duplicated())
    found = pd.Index(own[rows]).get_indexer(pd.Index(wanted))
    mother, child = rows[found], (age >= 0) & (age < len(_CHILDREN))
    named = child & people.frame["mother_line"].notna().to_numpy() & (mother_line != 0)
    possible = named & (found >= 0) & female[mother] & (age[mother] - age >= _YOUNGEST_MOTHER)
    people.warn(
        named & ~possible,
        "dropped_rows",
        "name no possible mother, and count as unmatched",
        "Check whether the value is a code for an absent mother.",
        column="mother_line",
    )

    woman = female & (age >= _WOMEN[0]) & (age <= _WOMEN[-1])
    matched, cells = possible & woman[mother], len(_CHILDREN) * len(_WOMEN)
    pair = np.where(matched, age * len(_WOMEN) + age[mother] - _WOMEN[0], cells).astype(np.intp)
    sums = {
        "children": people.count(pair, cells).reshape(-1, len(_CHILDREN), len(_WOMEN)),
        "women": people.count(
            np.where(woman, age - _WOMEN[0], len(_WOMEN)).astype(np.intp), len(_WOMEN)
        )[:, None],
        "unmatched": people.count(
            np.where(child & ~matched, age, len(_CHILDREN)).astype(np.intp), len(_CHILDREN)
        )[..., None],
    }
    totals = Totals(people.tally(sums), "match_children", errors)
    return totals.frame(
        ResultRows({"width": 1, **totals.sums}, _WOMEN, pd.Index(_CHILDREN, name="child_age"))
    )
