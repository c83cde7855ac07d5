"""``df.demog``: binds each function under its name, and nothing else."""

from collections.abc import Callable
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar

import pandas as pd

from pandas_demog.causes.elimination import eliminate_cause
from pandas_demog.child.sullivan import sullivan
from pandas_demog.life_tables.building import life_table
from pandas_demog.life_tables.regrouping import regroup
from pandas_demog.life_tables.summaries import crude_rates, summary
from pandas_demog.models.levels import fit_model, model_level
from pandas_demog.quality.validation import problems, validate

P = ParamSpec("P")
R = TypeVar("R")


def _method(
    function: Callable[Concatenate[pd.DataFrame, P], R],
) -> Callable[Concatenate["DemogAccessor", P], R]:
    @wraps(function)
    def method(self: "DemogAccessor", /, *args: P.args, **options: P.kwargs) -> R:
        return function(self._frame, *args, **options)

    return method


class DemogAccessor:
    """Demographic methods of a DataFrame, reached as ``df.demog``.

    Type checkers cannot see an accessor that is registered at run time. For them, write
    ``dg.DemogAccessor(df).life_table()``.
    """

    def __init__(self, frame: pd.DataFrame) -> None:
        self._frame = frame

    life_table = _method(life_table)
    summary = _method(summary)
    crude_rates = _method(crude_rates)
    regroup = _method(regroup)
    model_level = _method(model_level)
    fit_model = _method(fit_model)
    sullivan = _method(sullivan)
    eliminate_cause = _method(eliminate_cause)
    validate = _method(validate)
    problems = _method(problems)


pd.api.extensions.register_dataframe_accessor("demog")(DemogAccessor)
