"""From both sexes' child mortality to girls' or boys'."""

from collections.abc import Sequence
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import ArgumentForSex, Arguments, OptionalNumber
from pandas_demog.core.block import Block
from pandas_demog.core.columns import Limits
from pandas_demog.core.messages import holding_warnings, warn_once_each
from pandas_demog.core.options import choose, refuse_unused
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Errors, Floats, Parameter
from pandas_demog.estimates.columns import LostKeys, read_estimates, survival_of
from pandas_demog.estimates.levels import match_estimates
from pandas_demog.life_tables.summaries import SUMMARY_COLUMNS
from pandas_demog.models.catalogue import FamilyArgument, FamilyName, family_of
from pandas_demog.numerics.arrays import interpolate

OneSex: TypeAlias = Literal["female", "male"]

_OF_SURVEYS = ("neonatal_mortality", "post_neonatal_mortality", "child_mortality")


def for_sex(
    frame: pd.DataFrame,
    sex: OneSex | Sequence[OneSex],
    *,
    ratio: "Parameter | None" = None,
    family: FamilyName | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Convert child estimates for both sexes into estimates for one sex, by a ratio or a model life table.

    Parameters
    ----------
    sex : {"female", "male"}, or a list of them
        With a list, ``sex`` becomes a key of the result.
    ratio : number, column name or Series, optional
        The q of that sex divided by the q of both sexes, as in Soto (1976). For two sexes, pass a
        Series by ``sex``.
    family : str, optional
        The model family to use when there is no `ratio`. The default is the estimates' own family,
        or else "west".
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        The estimates, with new ``survival``, ``q`` and ``sex``, ready to combine with adult
        estimates. The columns of intermediate results are unchanged. Columns that describe the
        mortality of both sexes, such as ``level`` and ``child_mortality``, are dropped.

    Notes
    -----
    Without `ratio`, each row is matched to a model level, and takes that sex's survival at this
    level. The difference between the sexes is then the family's, and is not measured. In the United
    Nations' families, the sexes are paired by their loading on the first component, which is this
    library's own rule.

    References
    ----------
    Soto Amarilla (1976).

    Examples
    --------
    >>> child = dg.datasets.load("paraguay_1972_children").demog.sullivan()
    >>> child.demog.for_sex("female")["q"].round(4).tolist()
    [0.0746, 0.0693, 0.0728]
    """
    if isinstance(sex, str) or not pd.api.types.is_list_like(sex):
        return _for_one_sex(frame, str(sex), ratio, family, by, errors)
    sexes = sorted({choose("sex", one, ("female", "male")) for one in [*map(str, sex)] or [""]})
    by_sex = isinstance(ratio, pd.Series) and "sex" in ratio.index.names
    if len(sexes) > 1 and ratio is not None and not by_sex:
        raise ValueError("The sexes cannot share one ratio=. Give a Series indexed by 'sex'.")
    with holding_warnings() as held:
        parts = [_for_one_sex(frame, one, ratio, family, by, errors) for one in sexes]
    warn_once_each(held, "sexes")
    keys: list[Any] = list(parts[0].index.names)
    both = pd.concat(parts).set_index("sex", append=True)
    return both.reorder_levels([*keys[:-1], "sex", keys[-1]]).sort_index(kind="stable")


def _for_one_sex(
    frame: pd.DataFrame,
    sex: str,
    ratio: "Parameter | None",
    family: FamilyName | None,
    by: By,
    errors: Errors,
) -> pd.DataFrame:
    choose("sex", sex, ("female", "male"))
    stale = frame.columns.intersection(["level", *SUMMARY_COLUMNS, *_OF_SURVEYS])
    remedy = "Select the rows for both sexes; those of one sex need no for_sex()."
    if ratio is not None:
        refuse_unused("beside ratio=", family=family)
    arguments: Arguments = {
        "ratio": ArgumentForSex(
            sex, OptionalNumber(ratio, Limits(0.5, 1.5, remedy="Give q(one sex) / q(both)."))
        ),
        "family": FamilyArgument(family) if ratio is None else None,
        "lost": LostKeys(sex=False, family=ratio is None and family is None),
    }
    frame = frame.drop(columns=stale)
    data = read_estimates(frame, "for_sex", by, errors, arguments, "both", remedy)

    def convert(block: Block) -> ResultRows:
        remedy = "Apply it to child estimates, before dg.combine."
        block.refuse(
            block["from_age"] > 0,
            "survival from birth",
            remedy,
            column="from_age",
            kind="wrong_step",
        )
        survival = (
            _same_level(block, sex)
            if ratio is None
            else 1 - block["ratio"] * (1 - survival_of(block))
        )
        block.refuse(survival <= 0, "q below 1", "Check ratio=.", 1 - survival)
        trusted = (block.columns.get("trusted", 1) != 0) & (survival > 0)
        return ResultRows({"survival": survival, "q": 1 - survival, "trusted": trusted}, block.age)

    result = data.apply(convert, keep=True)
    return (result.droplevel("sex") if "sex" in result.index.names else result).assign(sex=sex)


def _same_level(block: Block, sex: str) -> Floats:
    if block.labels["family"] == "log_quadratic":
        block.refuse_all(
            "a family that pairs the sexes",
            "Give ratio=, or another family=.",
            found="log_quadratic",
            kind="bad_argument",
        )
    both, one = family_of(block), family_of(block, sex)
    index, survival = match_estimates(block, both), np.full(block["to_age"].shape, np.nan)
    for age in np.unique(block["to_age"][~np.isnan(index)]):
        rows = block["to_age"] == age
        survival[rows] = interpolate(index[rows], both.index, one.survivors(age))[0]
    lost = np.isnan(index) & ~np.isnan(survival_of(block))
    remedy = "The row is now empty and not trusted. Pass ratio= to keep it."
    block.warn(
        lost,
        "extrapolation",
        f"a row lies outside the family's {both.span}",
        remedy,
        survival_of(block),
    )
    return survival
