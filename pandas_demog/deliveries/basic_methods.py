"""What the basic method of a kind refuses, although the table meets its schema."""

from collections.abc import Callable
from functools import partial

import pandas as pd

from pandas_demog import schemas
from pandas_demog.adult.mean_ages import smam
from pandas_demog.adult.orphanhood import orphanhood
from pandas_demog.adult.siblings import sibling_survival
from pandas_demog.adult.widowhood import widowhood
from pandas_demog.child.first_birth import time_since_first_birth
from pandas_demog.child.sullivan import sullivan
from pandas_demog.core.across import RowsByCategory
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.errors import TabulationError
from pandas_demog.core.messages import holding_warnings
from pandas_demog.core.types import Parameter
from pandas_demog.fertility.rates import fertility_rates
from pandas_demog.fertility.synthetic import synthetic_cohort
from pandas_demog.life_tables.building import life_table
from pandas_demog.schemas.base import Tabulation

_Method = Callable[..., pd.DataFrame]


def _orphanhood(frame: pd.DataFrame, **options: object) -> pd.DataFrame:
    fathers = "father_alive" in frame.columns and "mother_alive" not in frame.columns
    own = {"parent": "father", "mean_age": 33} if fathers else {"mean_age": 27}
    return orphanhood(frame, **own, **options)  # type: ignore[arg-type]


#: Arguments have usual values: what is refused because of them is not listed.
_METHODS: dict[type[Tabulation], _Method] = {
    schemas.Mortality: life_table,
    schemas.Rates: life_table,
    schemas.LifeTable: life_table,
    schemas.Children: sullivan,
    schemas.Fertility: fertility_rates,
    schemas.IntercensalFertility: partial(synthetic_cohort, interval=10),
    schemas.Orphanhood: _orphanhood,
    schemas.Widowhood: partial(widowhood, spouse="husband", smam_female=22, smam_male=26),
    schemas.Siblings: sibling_survival,
    schemas.Marriage: smam,
}
_FAULTS_OF_DATA = ["bad_ages", "bad_value", "too_little_data"]


def refusals(
    model: type[Tabulation], data: CheckedInput, years: "Parameter | None"
) -> list[pd.DataFrame]:
    """The errors of the basic method, as frames like ``.problems``."""
    method = next((_METHODS[base] for base in model.__mro__ if base in _METHODS), None)
    split = isinstance(data.spec.shape, RowsByCategory) or {"cause", "order"} & {*data.keys.names}
    if data.spec.shape.labels[0] != "age":
        method = time_since_first_birth if issubclass(model, schemas.Children) else None
    if method is None or split:
        return []
    covers_years = years is not None and {"population", "women"} & data.spec.columns.keys()
    if covers_years and issubclass(model, schemas.Mortality | schemas.Fertility):
        method = partial(method, years=years)
    with holding_warnings() as held:
        try:
            method(data.frame, by=data.keys.names, errors="coerce")
            found = [warning.problems for warning in held]
        except TabulationError as error:
            found = [error.problems]
    return [one[one["problem_kind"].isin(_FAULTS_OF_DATA)] for one in found]
