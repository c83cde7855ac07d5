"""Past fertility from children matched to their mothers."""

from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import ArgumentForSex, Arguments, DateArgument
from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.columns import Limits
from pandas_demog.core.glossary import mark_source
from pandas_demog.core.joining import FrameArgument, ScheduleArgument, on_ages
from pandas_demog.core.keys import by_names
from pandas_demog.core.labels import read_label
from pandas_demog.core.messages import refusal
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.shapes import AgeGroups
from pandas_demog.core.types import By, Date, Errors, Floats, Ints
from pandas_demog.life_tables.plausibility import edited_qx, warn_if_qx_edited
from pandas_demog.schemas import LifeTable, OwnChildren
from pandas_demog.schemas.base import read

_AGES = np.arange(15, 55)
_METHOD = "own_children"


def own_children(
    frame: pd.DataFrame,
    *,
    child_table: pd.DataFrame,
    women_table: pd.DataFrame,
    women: "pd.DataFrame | pd.Series[float] | None" = None,
    pool: int = 1,
    date: "Date | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate fertility in each year before a census, by the own-children method.

    It reads ``children`` by single ``child_age`` and single ``age`` of mother, with the ``women``
    of that age, as `match_children` gives them. Children whose mother was not found may be in rows
    of unknown ``age``, or in a column ``unmatched``. They are distributed over the mothers' ages.

    Parameters
    ----------
    child_table, women_table : pandas.DataFrame
        Life tables by single ages: for both sexes for the children, and for females for the women.
        ``Lx`` alone is enough, on a radix of 1.
    women : Series or DataFrame, optional
        All women by age, if the frame has no such column.
    pool : int, default 1
        The number of years whose births and women are added up, to smooth age heaping.
    date : number, date, column name or Series, optional
        The date of the census or survey.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        By ``child_age`` (the youngest of those pooled) and ``age``: ``asfr``, ``tfr``,
        ``years_ago`` and ``date``. Rates are missing at ages that the oldest women had passed.

    Notes
    -----
    Children and women are projected back in time. Births are ``children / L(c)``, and women are
    ``women(j) L(j - c) / L(j)``, where c is the child's age and j is the woman's. The rate at age y
    pools j - c = y and y + 1. The method assumes constant mortality, and that children are counted
    at their true ages. It follows Médica (1979), with the conventions of the R package fertestr.

    References
    ----------
    Médica (1979).

    Examples
    --------
    >>> counts = pd.DataFrame({"age": range(15, 50), "child_age": 0, "children": 9, "women": 100})
    >>> table = dg.model_life_table(level=18, ages="single")
    >>> found = counts.demog.own_children(child_table=table, women_table=table)
    >>> found.loc[(0, 25), "asfr"].round(4).item()
    0.0948
    """
    choose("pool", pool, range(1, 16))
    column_sets = [["children", "women"]] if women is None else [["children"]]
    arguments: Arguments = {
        "date": DateArgument(date),
        "child_table": ArgumentForSex(
            "both", FrameArgument(child_table, _read_table, same_sex=False)
        ),
        "women_table": ArgumentForSex(
            "female", FrameArgument(women_table, _read_table, same_sex=False)
        ),
        "women": None
        if women is None
        else ArgumentForSex("female", _women(women, [*frame.index.names, *by_names(by)])),
    }
    data = read(
        frame,
        OwnChildren,
        _METHOD,
        by,
        errors,
        arguments,
        column_sets=column_sets,
        optional_columns=["unmatched"],
    )
    labels = [read_label(label) for label in data.across.tolist()]
    child_age = np.array([label.start if label.form == "bound" else -1 for label in labels], int)
    order = np.argsort(child_age)
    child_age = child_age[order]
    if child_age[0] < 0 or (np.diff(child_age) != 1).any():
        raise refusal(
            _METHOD,
            "bad_ages",
            "single years of 'child_age' with no gap",
            "",
            data.across.tolist()[:20],
        )
    starts = np.arange(0, len(child_age), pool)
    years_ago = (np.add.reduceat(child_age, starts) / np.diff(starts, append=len(child_age)) + 0.5)[
        :, None
    ]

    def estimate(block: Block) -> ResultRows:
        children = _with_unmatched(block)[:, order]
        if (block.width != 1).any() or block.age[0] > _AGES[0]:
            block.refuse_all(
                "mothers by single ages from 15", "Split wider groups with graduate()."
            )
        counted = (
            block["women"]
            if women is None
            else on_ages(block, "women", ["women"], wider=False)[:, 0]
        )
        absent = (data.rows.row_numbers(block.populations)[..., :-1] < 0).all(axis=1)
        block.refuse(
            absent,
            "rows for every 'child_age' in the frame",
            "Add the missing rows, or run the method on this population separately.",
            age=np.nan,
        )
        block.refuse(
            (counted == 0) & children.any(axis=1),
            "women wherever there are children",
            "Add the count.",
        )
        # Women of each age at the birth, by the age of the child, where the census still has them.
        then = np.append(_AGES, _AGES[-1] + 1)
        now = then + child_age[:, None] - block.age[0]
        seen, now = now[:, 1:] < len(block.age), np.minimum(now, len(block.age) - 1)
        Lx = _years_lived(block, "women_table", np.arange(15, block.age[-1] + 1))
        back = Lx[:, np.minimum(then - 15, Lx.shape[1] - 1)][:, None] / Lx[:, block.age[now] - 15]
        births = (
            children[:, np.arange(len(child_age))[:, None], now]
            / _years_lived(block, "child_table", child_age)[..., None]
        )
        births, exposed = (
            np.add.reduceat((v[..., :-1] + v[..., 1:]) * seen, starts, axis=1)
            for v in (births, counted[:, now] * back)
        )
        asfr = births / exposed
        gaps = np.isnan(asfr[..., _AGES < 45]).any(axis=1)
        block.warn(
            gaps,
            "few_events",
            "no women were counted for an age, so tfr leaves it out",
            "Add older women, or pool several years with pool=.",
            age=_AGES[_AGES < 45],
        )
        dates = {
            "years_ago": years_ago,
            "date": np.reshape(block.parameters.get("date", np.nan), (-1, 1, 1)) - years_ago,
        }
        columns = {
            "width": 1,
            "asfr": asfr,
            "tfr": np.nansum(asfr, axis=-1, keepdims=True),
            **dates,
        }
        return ResultRows(columns, _AGES, pd.Index(child_age[starts], name="child_age"))

    return mark_source(data.apply(estimate), "indirect")


def _with_unmatched(block: Block) -> Floats:
    children = block["children"]
    unmatched = block.unknown.get("children", 0.0)
    if "unmatched" in block:
        unmatched = unmatched + block["unmatched"].max(axis=-1, keepdims=True)
    matched = children.sum(axis=-1, keepdims=True)
    block.refuse(
        ~(np.asarray(unmatched) >= 0),
        "a number of unmatched children, 0 or more",
        "Fill it in.",
        age=np.nan,
        kind="bad_value",
    )
    block.refuse(
        (matched == 0) & (unmatched > 0),
        "matched children of every age",
        "Pool populations.",
        age=np.nan,
        kind="too_little_data",
    )
    return np.asarray(children * (1 + np.nan_to_num(unmatched / matched)))


def _women(women: "pd.DataFrame | pd.Series[float]", keys: list[Any]) -> ScheduleArgument:
    if not isinstance(women, pd.Series | pd.DataFrame):
        raise TypeError(f"women= takes a Series or DataFrame by age, not {women!r}.")
    frame = women.to_frame("women") if isinstance(women, pd.Series) else women
    return ScheduleArgument(
        frame.filter(list(dict.fromkeys(["age", "women", "sex", *keys]))).assign(width=1),
        Limits(0, count=True),
        own_counts=True,
    )


def _years_lived(block: Block, name: str, age: Ints) -> Floats:
    """Lx at single ages, on a radix of 1."""
    other = block.other(name)
    if name == "child_table" and "lx" in other and other.age[0] > 0:
        block.refuse_all(
            "child_table= to start at birth", "Pass the whole table.", found=other.age[0]
        )
    if not np.isin(age, other.age[other.width == 1]).all():
        block.refuse_all(
            f"{name}= by single ages from {age[0]} to {age[-1]}", "Make it with ages='single'."
        )
    Lx = other["Lx"][:, np.searchsorted(other.age, age)] / (
        other["lx"][:, :1] if "lx" in other else 1
    )
    block.refuse(
        ~((Lx > 0) & (Lx <= 1)),
        f"'Lx' in {name}= between 0 and the radix",
        "Add 'lx', or use a radix of 1.",
        Lx,
        age,
        kind="bad_argument",
    )
    return np.asarray(Lx)


def _read_table(table: pd.DataFrame, method: str, by: By, errors: Errors) -> CheckedInput:
    """Any run of single ages from a life table."""
    shape, column_sets = AgeGroups(open_ended=False), [["lx", "Lx"], ["Lx"]]
    return read(
        table,
        LifeTable,
        method,
        by,
        errors,
        column_sets=column_sets,
        shape=shape,
        extra=edited_qx(table),
        rules=[warn_if_qx_edited],
    )
