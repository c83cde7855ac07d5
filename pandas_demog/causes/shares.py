"""Causes' shares of deaths."""

from typing import cast

import numpy as np
import pandas as pd

from pandas_demog.causes.icd import warn_if_nested
from pandas_demog.core.across import RowsByCategory
from pandas_demog.core.arguments import BoundArgument, KeptColumn
from pandas_demog.core.block import Block
from pandas_demog.core.columns import PROPORTION
from pandas_demog.core.glossary import travelling_columns
from pandas_demog.core.joining import ByAgeArgument, ScheduleArgument, on_ages
from pandas_demog.core.keys import by_names, has, sort_labels
from pandas_demog.core.messages import refusal
from pandas_demog.core.populations import Populations
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, ByAge, Errors
from pandas_demog.core.vocabulary import is_total
from pandas_demog.schemas import Mortality, Rates
from pandas_demog.schemas.base import read


def cause_shares(frame: pd.DataFrame, *, by: By = None, errors: Errors = "raise") -> pd.DataFrame:
    """Compute each cause's share of the ``deaths`` (or of ``mx``) in every age group.

    Parameters
    ----------
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        ``width`` and one column per cause. You can pass it as `w` to `eliminate_cause` and
        `decompose`. Shares sum to 1, except in a group with no deaths, where they are 0, with a
        warning.

    Notes
    -----
    A row with a label such as "all" or "All causes of death" is a total. It is checked against the
    sum of the causes, and then left out. Causes must not overlap. You get a warning if their labels
    show an overlap, such as "I20-I25" beside "I00-I99".

    Examples
    --------
    >>> rates = dg.datasets.load("paraguay_registered_rates")
    >>> rates.demog.cause_shares(by=["sex", "year"]).loc[("male", 1980, 20), "violence"].round(3).item()
    0.485
    """
    name = "mx" if "mx" in frame.columns and "deaths" not in frame.columns else "deaths"
    model, column_sets = Rates if name == "mx" else Mortality, [[name], ["mx"]]
    data = read(
        frame,
        model,
        "cause_shares",
        by,
        errors,
        {"sex": KeptColumn()},
        column_sets=column_sets,
        shape=RowsByCategory("cause", [name]),
    )
    if data.across.hasnans or data.across.isin(["width", "age", "sex", *data.keys.names]).any():
        raise refusal(
            "cause_shares",
            "bad_keys",
            "a name for every cause, other than 'width', 'age', 'sex' or a key's",
            "Name the missing ones with .fillna({'cause': 'unknown'}).",
        )

    def share(block: Block) -> ResultRows:
        whole = block[name].sum(axis=1)
        block.refuse(np.isnan(whole) & block.valid, f"a number in {name!r}", "Fill it in.")
        block.warn(
            whole == 0,
            "few_events",
            "an age group has no deaths, so its shares are 0",
            "Wider groups avoid this.",
        )
        warn_if_nested(block, data.across, block[name])
        shares = np.nan_to_num(block[name] / whole[:, None]).swapaxes(0, 1)
        return ResultRows(
            {"width": block.width, **dict(zip(data.across.tolist(), shares, strict=True))},
            block.age,
        )

    return data.apply(share)


class Shares:
    """The argument `w`, as ``block.by_age[name]`` of shape (populations, causes, ages)."""

    def __init__(self, w: "ByAge | pd.DataFrame", frame: pd.DataFrame, by: By, method: str) -> None:
        keys = [*frame.index.names, *by_names(by)]
        if (
            isinstance(w, pd.DataFrame) and "share" in w.columns and has(w, "cause")
        ):  # the long form
            labels = [name for name in w.columns if name in (*keys, "sex", "age", "cause")]
            w = (
                w.set_index(list(dict.fromkeys(labels)), append=None not in w.index.names)["share"]
                if labels
                else w["share"]
            )
            if not w.index.is_unique:
                raise refusal(
                    method,
                    "repeated_rows",
                    "shares with each cause once in an age group",
                    "Name the columns that identify the populations in by=.",
                )
        if isinstance(w, pd.Series) and "cause" in w.index.names and "cause" not in keys:
            w = w.unstack("cause")
        #: In order; None unless they are named.
        self.causes: pd.Index | None = None
        if isinstance(w, pd.DataFrame):
            w = w.loc[:, [not is_total(column) for column in w.columns]]
            names = [
                column
                for column in w.columns
                if column not in (*keys, "age", "width", *travelling_columns())
            ]
            self.causes = sort_labels(pd.Index(names, name="cause"))[1]
        self._w = w

    def bind(self, name: str, populations: Populations) -> BoundArgument | None:
        w, causes = self._w, self.causes
        if causes is None:
            one = ByAgeArgument(cast("ByAge", w), PROPORTION).bind(name, populations)
            return one.then(lambda block: block.by_age.update({name: block.by_age[name][:, None]}))
        if "cause" in populations.keys.names or "cause" in causes:
            raise refusal(
                populations.method,
                "bad_argument",
                f"takes a DataFrame for {name}= only with one column per cause, and a life table with "
                "no 'cause' key",
                "Use cause_shares(), or pass one column as a Series.",
                needs=False,
            )
        if causes.empty:
            raise refusal(
                populations.method, "missing_column", f"a column for each cause in {name}=", ""
            )
        joined = ScheduleArgument(cast("pd.DataFrame", w), PROPORTION).bind(name, populations)
        return joined.then(lambda b: b.by_age.update({name: on_ages(b, name, list(causes))}))
