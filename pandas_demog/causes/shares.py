"""Causes' shares of deaths."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from pandas_demog.core.block import Block
from pandas_demog.core.errors import TabulationError
from pandas_demog.core.keys import sort_labels
from pandas_demog.core.parameters import PROPORTION, AgeValues, carry, join_by_age, on_ages
from pandas_demog.core.result import Rows
from pandas_demog.core.table import Table
from pandas_demog.core.types import By, ByAge, Errors, Floats
from pandas_demog.core.vocabulary import is_total
from pandas_demog.schemas import Mortality, Rates
from pandas_demog.schemas.base import read


def cause_shares(frame: pd.DataFrame, *, by: By = None, errors: Errors = "raise") -> pd.DataFrame:
    """Each ``cause``'s share of the ``deaths`` (or ``mx``) in every age group.

    Parameters
    ----------
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        ``width`` and one column per cause: a ready `w` for `eliminate_cause` and `decompose`.
        Shares sum to 1, except in a group with no deaths, where they are 0, with a warning.

    Notes
    -----
    A total such as ``cause="all"`` is checked against the causes, and set aside.

    Examples
    --------
    >>> rates = dg.datasets.load("paraguay_registered_rates")
    >>> rates.demog.cause_shares(by=["sex", "year"]).loc[("male", 1980, 20), "violence"].round(3).item()
    0.485
    """
    name = "mx" if "mx" in frame.columns and "deaths" not in frame.columns else "deaths"
    model, forms = Rates if name == "mx" else Mortality, [name, "mx"]
    table = read(
        frame, model, "cause_shares", by, errors, forms=forms, across="cause", spread=[name]
    )
    if table.across.hasnans or table.across.isin(["width", "age", "sex", *table.keys.names]).any():
        raise TabulationError(
            "cause_shares() needs a name for every cause, other than 'width', 'age', 'sex' or a "
            "key's. Name the missing ones with .fillna({'cause': 'unknown'})."
        )

    carry(table, "sex")

    def share(block: Block) -> Rows:
        whole = block[name].sum(axis=1)
        block.refuse(np.isnan(whole) & block.sound, f"a number in {name!r}", "Fill it in.")
        block.warn(
            whole == 0,
            "an age group has no deaths, so its shares are 0",
            "Wider groups avoid this.",
        )
        shares = np.nan_to_num(block[name] / whole[:, None]).swapaxes(0, 1)
        return Rows(
            {"width": block.width, **dict(zip(table.across.tolist(), shares, strict=True))},
            block.age,
        )

    return table.apply(share)


def read_shares(
    table: Table, name: str, w: "ByAge | pd.DataFrame"
) -> tuple[Callable[[Block], Floats], pd.Index | None]:
    """What fetches a block's shares as (populations, causes, ages); and the causes, if named."""
    if isinstance(w, pd.Series) and "cause" in w.index.names and "cause" not in table.keys.names:
        w = w.unstack("cause")
    if not isinstance(w, pd.DataFrame):
        values = AgeValues(table, name, w, PROPORTION)
        return lambda block: values(block)[:, np.newaxis], None
    if "cause" in table.keys.names or "cause" in w.columns:
        raise TabulationError(
            f"{table.method}() takes a DataFrame for {name}= only with one column per cause, and "
            "a life table with no 'cause' key. Use cause_shares(), or pass one column as a Series."
        )
    w = w.loc[:, [not is_total(column) for column in w.columns]]
    causes = pd.Index(join_by_age(table, name, w, PROPORTION), name="cause")
    if causes.empty:
        raise TabulationError(f"{table.method}() needs a column for each cause in {name}=.")
    causes = sort_labels(causes)[1]
    return lambda block: on_ages(block, name, list(causes)), causes
