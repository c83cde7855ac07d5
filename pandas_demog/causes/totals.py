"""Deaths from all causes together."""

import numpy as np
import pandas as pd

from pandas_demog.causes.coded import CodedRows
from pandas_demog.causes.icd import nested_causes, warn_if_nested
from pandas_demog.core.arguments import KeptColumn
from pandas_demog.core.block import Block
from pandas_demog.core.keys import LabelColumn, has
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Errors
from pandas_demog.core.zeros import PEOPLE, is_by_cause
from pandas_demog.life_tables.limits import warn_if_ages_vanished
from pandas_demog.schemas.causes import read_causes


def all_causes(frame: pd.DataFrame, *, by: By = None, errors: Errors = "raise") -> pd.DataFrame:
    """Add up the deaths of all causes or codes by age, and count the population only once.

    Parameters
    ----------
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        ``deaths`` by age, with ``population`` or ``person_years`` if given: ready for `life_table`.
        Deaths of unknown age come last, with a missing ``age``, so that `tidy` can distribute or
        drop them.

    Notes
    -----
    A row with a label such as "all" is a total. It is checked against the sum of the causes, and
    then left out. A category whose deaths equal the sum of its subcategories is also left out.

    Examples
    --------
    >>> deaths = {"age": ["0-59", "0-59", "60+"], "cause": ["injury", "heart", "heart"], "deaths": [3, 1, 9]}
    >>> pd.DataFrame(deaths).assign(population=[900, 900, 100]).demog.all_causes()
         width  deaths  population
    age
    0     60.0     4.0       900.0
    60     inf     9.0       100.0
    """
    coded = has(frame, "code") and not has(frame, "cause")
    if coded and nested_causes(LabelColumn(frame, "code").encode()[1]):  # ranges are causes
        frame = frame.rename(columns={"code": "cause"}).rename_axis(
            ["cause" if name == "code" else name for name in frame.index.names]
        )
    if has(frame, "code") and not has(frame, "cause"):
        rows = CodedRows(frame, "all_causes", by)
        data = rows.read(np.zeros_like(rows.code), ["any"], errors, {"sex": KeptColumn()})
    else:
        data = read_causes(frame, "all_causes", by, errors)

    by_cause = is_by_cause(frame)

    def add_up(block: Block) -> ResultRows:
        warn_if_nested(block, data.across, block["deaths"])
        warn_if_ages_vanished(block, by_cause and any(name in block for name in PEOPLE))
        block = block.with_unknown_age()
        columns = {name: v for name, v in block.columns.items() if name != "redistributed"}
        deaths = block["deaths"].sum(axis=1)
        return ResultRows({"width": block.width, **columns, "deaths": deaths}, block.age)

    return data.apply(add_up)
