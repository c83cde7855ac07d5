"""Correcting registered rates against a reference."""

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import Arguments, SexArgument
from pandas_demog.core.block import Block
from pandas_demog.core.joining import FrameArgument, on_ages
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Errors, Floats
from pandas_demog.life_tables.columns import years_lived
from pandas_demog.numerics.arrays import total
from pandas_demog.numerics.lines import least_squares
from pandas_demog.schemas import Rates
from pandas_demog.schemas.base import read, reader
from pandas_demog.schemas.causes import by_cause, cause_rows, causes_of

_MISSED = 0.5  # years of life expectancy


def correct_rates(
    frame: pd.DataFrame, reference: pd.DataFrame, *, by: By = None, errors: Errors = "raise"
) -> pd.DataFrame:
    """Correct registered death rates, in total and by cause, by a logit regression on reference rates.

    Parameters
    ----------
    reference : pandas.DataFrame
        ``mx`` on the same age groups, such as a life table from indirect estimates.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        Corrected ``mx``; the ``completeness`` of each age group; the line's ``intercept``,
        ``slope`` and ``correlation``; and for all causes together ``logit``,
        ``reference_logit`` and ``fitted``.
        If the frame has causes, ``cause`` is a key. Add the causes up before you call `life_table`.

    Notes
    -----
    The method reads ``mx``. With ``logit = ln(1 / mx - 1)``, the reference's logits are regressed
    on the registered ones. The fitted rates are then scaled so that their unweighted sum equals the
    reference's. The method assumes that all causes are equally complete within an age group.

    The rates of the oldest ages dominate that sum, so errors in them affect every age. You get a
    warning when the scaling moves life expectancy more than half a year further from the
    reference's.

    References
    ----------
    Yegros (1984), Anexo 2.

    Examples
    --------
    >>> rates = dg.datasets.load("paraguay_registered_rates")
    >>> reference = dg.datasets.load("paraguay_reference_rates")
    >>> corrected = rates.demog.correct_rates(reference, by=["sex", "year"])
    >>> corrected.loc[("female", 1980, "diarrhoeal", 0), "mx"].round(5).item()
    0.00892
    """
    arguments: Arguments = {
        "sex": SexArgument(),
        "reference": FrameArgument(reference, reader(Rates)),
    }
    data = read(
        frame,
        Rates,
        "correct_rates",
        by,
        errors,
        arguments,
        events="registered",
        shape=by_cause(frame, "mx"),
    )

    def correct(block: Block) -> ResultRows:
        causes = causes_of(block, "mx")
        registered, target = (
            causes.sum(axis=1),
            on_ages(block, "reference", ["mx"], wider=False)[:, 0],
        )
        for rates, what in ((registered, "rates"), (target, "rates in reference=")):
            remedy = "Merge groups with no deaths; if the rates are per 1,000, divide them."
            block.refuse(~((rates > 0) & (rates < 1)), f"{what} above 0 and below 1", remedy, rates)
        u, v = np.log(1 / registered - 1), np.log(1 / target - 1)
        intercept, slope = least_squares(u, v)
        block.refuse(
            ~(slope > 0) & block.valid,
            "rates that vary with age as the reference's do",
            "Check both.",
            kind="no_fit",
        )
        fitted = 1 / (1 + np.exp(intercept + slope * u))
        completeness = registered / fitted * total(fitted) / total(target)
        _warn_if_reference_missed(block, registered / completeness, fitted, target)
        shared = {"completeness": completeness, "intercept": intercept, "slope": slope}
        shared["correlation"] = slope * u.std(axis=1, keepdims=True) / v.std(axis=1, keepdims=True)
        shared |= {"logit": u, "reference_logit": v, "fitted": intercept + slope * u}
        columns = {"width": block.width, "mx": causes / completeness[:, None]}
        columns |= {name: values[:, None] for name, values in shared.items()}
        return cause_rows(columns, block.age, data.across)

    return data.apply(correct)


def _warn_if_reference_missed(
    block: Block, corrected: Floats, fitted: Floats, target: Floats
) -> None:
    """The line's own miss is the registered pattern, or its noise. That of the scaling is neither."""
    if "draw" in block.keys:
        return
    after, before, aim = (total(years_lived(mx, block.width)) for mx in (corrected, fitted, target))
    block.warn(
        np.abs(after - aim) > np.abs(before - aim) + _MISSED,
        "implausible_result",
        "the rates of the oldest ages dominate the scaling, and life expectancy misses "
        "the reference's by years",
        "Are old people's ages misstated? Give both tables an earlier open group, with regroup() "
        "on the counts or life tables that the rates come from.",
        np.round(after - aim, 1),
        np.nan,
    )
