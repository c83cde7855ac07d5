"""Putting survival over any ages, and of either sex, on one scale through model life tables."""

from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.types import Floats
from pandas_demog.models.catalogue import get_family
from pandas_demog.models.family import Family

#: In place of a last age, for a life expectancy.
EXPECTANCY = -1


def _dying(model: Family, start: float, end: float) -> Floats:
    return 1 - model.survivors(end) / model.survivors(start)


def _logit(q: Floats) -> Floats:
    return np.asarray(np.log(q / (1 - q)))


def _with_odds_of(q: Floats, own: Floats, wanted: Floats) -> Floats:
    """Each q times the odds ratio of `wanted` to `own` in its table, or in the nearest one."""
    shift = np.interp(_logit(q), _logit(own)[::-1], (_logit(wanted) - _logit(own))[::-1])
    return np.asarray(1 / (1 + np.exp(-_logit(q) - shift)))


def on_span(rows: pd.DataFrame, span: tuple[int, int]) -> pd.DataFrame:
    """The probability of dying over `span`, as `model_level` gives it, and if it is ``outside``.

    Each row has a ``family``, a ``sex`` and a ``figure``: of dying from ``from_age`` to ``to_age``, or
    the life expectancy at ``from_age``.
    """
    value, outside = np.full(len(rows), np.nan), np.zeros(len(rows), bool)
    kinds: Any = rows.groupby(["family", "sex", "from_age", "to_age"], observed=True).indices
    for (family, sex, start, end), at in kinds.items():
        figure, model = rows["figure"].to_numpy()[at], get_family(family, sex)
        if (start, end) == span:
            value[at] = figure
            continue
        if end == EXPECTANCY:
            index = model.match(model.Tx[:, int(start)], model.lx[:, int(start)], figure)
        else:
            index = model.match(model.survivors(end), model.survivors(start), 1 - figure)
        first, last = model.read(model.lx[:, span], index).T
        value[at], outside[at] = 1 - last / first, np.isnan(index)
        if end != EXPECTANCY:  # to drop the lowest rows would raise the trend
            beyond = _with_odds_of(figure, _dying(model, start, end), _dying(model, *span))
            beyond = np.where((figure > 0) & (figure < 1), beyond, figure)
            value[at] = np.where(outside[at], beyond, value[at])
    return pd.DataFrame({"value": value, "outside": outside}, rows.index)


def for_other_sex(rows: pd.DataFrame, sex: str, span: tuple[int, int]) -> Floats:
    """Each row's ``value`` for `sex` at the same level of its family; of West, if that has none."""
    value = rows["value"].to_numpy(float, copy=True)
    kinds: Any = rows.groupby(["family", "sex"], observed=True).indices
    for (family, own), at in kinds.items():
        if own != sex:
            family = family if get_family(family, own).has_levels else "west"
            theirs, wanted = (_dying(get_family(family, one), *span) for one in (own, sex))
            value[at] = _with_odds_of(value[at], theirs, wanted)
    return value
