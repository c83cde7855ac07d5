"""Yegros's ways with age groups of fifteen and twenty years."""

import numpy as np
import pandas as pd

from pandas_demog.core.ages import group_name, widths
from pandas_demog.core.arguments import Arguments, SexArgument
from pandas_demog.core.block import Block
from pandas_demog.core.columns import Limits
from pandas_demog.core.joining import ByAgeArgument
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, ByAge, Errors, Floats, Ints
from pandas_demog.core.vocabulary import Sex
from pandas_demog.life_tables.columns import from_survivors, need_survivors, read_life_table
from pandas_demog.models.catalogue import FamilyArgument, FamilyName, family_of
from pandas_demog.models.family import TOP, Family
from pandas_demog.numerics.arrays import following, total
from pandas_demog.schemas import Rates
from pandas_demog.schemas.base import read


def _bounds(block: Block, group: int, open_age: int) -> Ints:
    """The five-year bounds within a group, and its end if it is closed."""
    start, width = block.age[group], block.width[group]
    end = max(open_age, start) if width == np.inf else int(start + width)
    if (end - start) % 5 or end > TOP or start == 0:
        rule = f"wide groups in multiples of five years, after infancy and up to {TOP}"
        block.refuse_all(rule, "Regroup the ages.", group_name(start, width), start)
    return np.arange(start, end + 1, 5)


def _need_level(block: Block, model: Family, index: Floats, group: int) -> None:
    rule = f"mortality within the family's {model.span}"
    block.refuse(
        np.isnan(index)[:, None], rule, "Try another family=.", age=block.age[group], kind="no_fit"
    )


def split_rates(
    frame: pd.DataFrame,
    *,
    family: FamilyName | None = None,
    sex: Sex | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Split the death rates of wide age groups into five-year rates, with model life tables.

    Parameters
    ----------
    family, sex : str, optional
        As in `model_life_table`. By default the frame's own, else "west" and "both".
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        ``mx``, ready for `life_table`, and the ``group_level`` that each wide group matched. The
        open group is split up to the family's own; groups of five years or less are kept.

    Notes
    -----
    For each wide group, the method finds the model level that has the same death rate (deaths
    divided by person-years) over those ages. The group takes the five-year rates of that level.

    References
    ----------
    Yegros (1984), Anexo 3.

    Examples
    --------
    >>> rates = dg.datasets.load("paraguay_reference_rates").query("year == 1980")
    >>> rates.demog.split_rates(by="sex").loc["male", "mx"].loc[5:15].round(5).tolist()
    [0.00158, 0.00121, 0.00201]
    """
    arguments: Arguments = {"sex": SexArgument(sex), "family": FamilyArgument(family)}
    data = read(frame, Rates, "split_rates", by, errors, arguments)

    def split(block: Block) -> ResultRows:
        model, ages, rates, levels = family_of(block), [], [], []
        for group, width in enumerate(block.width):
            age, mx, index = (
                block.age[[group]],
                block["mx"][:, [group]],
                np.full(len(block), np.nan),
            )
            if width > 5 and (width < np.inf or age[0] < model.open_age):
                age, closed = (
                    _bounds(block, group, model.open_age),
                    slice(None if width == np.inf else -1),
                )
                dx, Lx = (
                    (v[:, age] - following(v[:, age]))[:, closed] for v in (model.lx, model.Tx)
                )
                index = model.match(Lx.sum(axis=1), dx.sum(axis=1), 1 / mx[:, 0])
                _need_level(block, model, index, group)
                age, mx = age[closed], model.read(dx, index) / model.read(Lx, index)
            ages.append(age)
            rates.append(mx)
            levels.append(np.broadcast_to(model.level(index)[:, None], mx.shape))
        age = np.concatenate(ages)
        width = widths(age, block.age[-1] + block.width[-1] - age[-1])
        return ResultRows(
            {"width": width, "mx": np.hstack(rates), "group_level": np.hstack(levels)}, age
        )

    return data.apply(split)


def integrate_wide_groups(
    frame: pd.DataFrame,
    *,
    level: "ByAge | None" = None,
    family: FamilyName | None = None,
    sex: Sex | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Recompute Lx in the wide age groups of a life table, from an adjusted model survival curve.

    Parameters
    ----------
    level : number, sequence, column name or Series, optional
        The model level for each group (its e0, in a family without levels). By default the one
        with the group's own survival.
    family, sex : str, optional
        As in `model_life_table`. By default the frame's own, else "west" and "both".
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        The life table, with the same lx. The open group and narrow ones keep their Lx.

    Notes
    -----
    The model's k-th five-year survival in a group is multiplied by ``C ** k``, with C chosen to
    give the group's own survival. Lx then follows by Simpson's rule, with the three-eighths rule
    for an odd number of steps.

    References
    ----------
    Yegros (1984), Anexo 4.

    Examples
    --------
    >>> tables = dg.datasets.load("paraguay_reference_life_tables").set_index(["sex", "year"])
    >>> tables.demog.integrate_wide_groups().demog.summary()["e0"].round(2).tolist()
    [63.52, 67.1, 59.33, 62.53]
    """
    arguments: Arguments = {
        "sex": SexArgument(sex),
        "family": FamilyArgument(family),
        "level": None if level is None else ByAgeArgument(level, Limits(0, nullable=True)),
    }
    data = read_life_table(frame, "integrate_wide_groups", by, errors, arguments)

    def integrate(block: Block) -> ResultRows:
        need_survivors(block)
        model, lx, Lx = family_of(block), block["lx"], block["Lx"].copy()
        given = block.by_age.get("level")
        for group in np.flatnonzero(block.width[:-1] > 5).tolist():
            curves, p = model.lx[:, _bounds(block, group, TOP)], lx[:, group + 1] / lx[:, group]
            curve = model.read(
                curves,
                model.match(curves[:, -1], curves[:, 0], p) if given is None else given[:, group],
            )
            _need_level(block, model, curve[:, 0], group)
            curve, powers = curve / curve[:, :1], np.cumsum(np.arange(curve.shape[1]))
            curve *= (p[:, None] / curve[:, -1:]) ** (powers / powers[-1])
            Lx[:, group] = lx[:, group] * total(curve * _weights(len(powers) - 1))[:, 0]
        return ResultRows(from_survivors(block.width, lx, Lx), block.age)

    return data.apply(integrate)


def _weights(steps: int) -> Floats:
    weights, paired = np.zeros(steps + 1), steps - 3 * (steps % 2)
    for start in range(0, paired, 2):
        weights[start : start + 3] += np.array([1, 4, 1]) * 5 / 3
    if steps % 2:
        weights[paired:] += np.array([1, 3, 3, 1]) * 15 / 8
    return weights
