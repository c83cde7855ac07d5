"""Preston's two models of what a level of mortality implies."""

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import SexArgument
from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.checks import InputSpec
from pandas_demog.core.columns import Limits
from pandas_demog.core.result import ResultRows
from pandas_demog.core.shapes import NoAges
from pandas_demog.core.types import By, Errors
from pandas_demog.core.vocabulary import Sex
from pandas_demog.models.standards import read_survivors, unit_survivors
from pandas_demog.numerics import constants
from pandas_demog.numerics.arrays import mean
from pandas_demog.schemas.base import refuse_columns
from pandas_demog.schemas.causes import by_cause, causes_of

_RATE = Limits(0, 0.1, remedy="If the rates are per 1,000, divide them.")


def _one_sex(block: Block) -> str:
    if block.sex == "both":
        block.refuse_all(
            "one sex", "Pass sex='female' or sex='male'.", found="both", kind="bad_keys"
        )
    return block.sex


def expected_death_rate(
    frame: pd.DataFrame, *, sex: Sex | None = None, by: By = None, errors: Errors = "raise"
) -> pd.DataFrame:
    """Predict the standardized death rate from a life table's ``lx``, with Preston's model.

    Parameters
    ----------
    sex : {"female", "male"}, optional
        By default the frame's.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        One row per population: ``rate``, the mean of ``rate_1``, ``rate_5``, ``rate_20``,
        ``rate_40`` and ``rate_60``, which come from survival to each of those ages.

    Notes
    -----
    Each rate is ``rate_x = (ln(lx / l0) - A) / B``. Compare it with rates standardized as Yegros
    (1984) does: see the data set "paraguay_standard_population". The coefficients come from **one
    source**, her quotation of Preston's table.

    References
    ----------
    Preston (1976), table 5.3.
    Yegros (1984).

    Examples
    --------
    >>> dg.model_life_table("west", "female", level=18).demog.expected_death_rate()["rate"].round(4).item()
    0.0118
    """
    data = read_survivors(frame, "expected_death_rate", by, errors, {"sex": SexArgument(sex)})

    def expect(block: Block) -> ResultRows:
        age, A, B = constants.coefficients(
            "causes/preston_survival", "age a_cumulative b_cumulative", sex=_one_sex(block)
        )
        for absent in np.setdiff1d(age, block.age):
            block.refuse_all(
                "'lx' at ages 1, 5, 20, 40 and 60", "Add the row.", "no such row", absent
            )
        rates = (np.log(unit_survivors(block)[:, np.searchsorted(block.age, age)]) - A) / B
        return ResultRows(
            {"rate": mean(rates), **{f"rate_{x:g}": rates[:, [i]] for i, x in enumerate(age)}}, None
        )

    return data.apply(expect)


def expected_causes(
    frame: pd.DataFrame, *, sex: Sex | None = None, by: By = None, errors: Errors = "raise"
) -> pd.DataFrame:
    """Predict the standardized death rate of each cause from the all-cause rate, with Preston's model.

    Reads ``rate`` as `standardize` gives it, by ``cause`` or for all together.

    Parameters
    ----------
    sex : {"female", "male"}, optional
        By default the frame's.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        ``expected`` for each of Preston's eleven groups; and ``observed`` and ``difference``, if
        the frame's causes are those of `group_causes`.

    Notes
    -----
    The expected rate is ``a + b M + c M²``, where M is the all-cause rate on the standard
    population of `expected_death_rate`. The rates are not rescaled to add up to M. When M is low,
    some of them are negative, and you get a warning. The coefficients come from **one source**,
    Yegros's quotation of Preston's table.

    References
    ----------
    Preston (1976), table 2.6.
    Yegros (1984).

    Examples
    --------
    >>> rates = pd.DataFrame({"rate": [0.01319]})
    >>> rates.demog.expected_causes(sex="female").loc["circulatory", "expected"].round(5).item()
    0.00366
    """
    if "rate" not in frame.columns:
        refuse_columns(frame, [["rate"]], "expected_causes", "rate")
    spec = InputSpec({"rate": _RATE}, by_cause(frame, "rate", within=NoAges(usual_ages=[0])))
    data = CheckedInput(spec, frame, "expected_causes", by, errors, {"sex": SexArgument(sex)})
    causes = pd.Index(sorted(set(constants.table("causes/preston_causes")["cause"])), name="cause")
    own = causes.get_indexer(data.across)
    lines = {}
    for one in ("female", "male"):
        rows = constants.table("causes/preston_causes", sex=one).set_index("cause")[["a", "b", "c"]]
        lines[one] = rows.reindex(causes, fill_value=0).to_numpy().T[..., None]

    def expect(block: Block) -> ResultRows:
        (a, b, c), M = lines[_one_sex(block)], causes_of(block, "rate").sum(axis=1, keepdims=True)
        columns = {"expected": a + b * M + c * M**2}
        least = columns["expected"].min(axis=1)
        block.warn(
            least < 0,
            "extrapolation",
            "an expected rate is negative",
            "Mortality is below the model's range.",
            least,
        )
        if len(own) and (own >= 0).all():
            concern = "some of Preston's groups are absent, and were taken as 0"
            block.warn(
                len(causes.difference([*data.across, "maternal"])) > 0,
                "ambiguous_input",
                concern,
                "Add their rates.",
            )
            columns["observed"] = np.zeros(columns["expected"].shape)
            columns["observed"][:, own] = block["rate"]
            columns["difference"] = columns["observed"] - columns["expected"]
        return ResultRows(columns, None, causes)

    return data.apply(expect)
