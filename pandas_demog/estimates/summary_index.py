"""Comparing one population's estimates with another's."""

import numpy as np
import pandas as pd

from pandas_demog.core.block import Block
from pandas_demog.core.joining import FrameArgument
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Errors
from pandas_demog.estimates.columns import read_estimates, survival_of, trusted_rows
from pandas_demog.numerics.arrays import total


def summary_index(
    frame: pd.DataFrame, reference: pd.DataFrame, *, by: By = None, errors: Errors = "raise"
) -> pd.DataFrame:
    """Compute Soto's summary index, which compares a population's mortality with that of a reference.

    Parameters
    ----------
    reference : pandas.DataFrame
        Survival estimates by the same method, such as those of the whole country. Only its trusted
        rows are used.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        One row per population: ``summary_index``, positive where mortality is higher.

    Notes
    -----
    The index is the sum, not the mean, of ``(q - q_reference) / q_reference``. It can therefore be
    compared only between populations that were measured against the same rows.

    References
    ----------
    Soto Amarilla (1976), Cuadro 6.

    Examples
    --------
    >>> mothers = dg.datasets.load("paraguay_1972_orphanhood")
    >>> country = mothers.demog.orphanhood(mean_age=28.4)
    >>> mothers.demog.orphanhood(mean_age=27).demog.summary_index(country).round(2)
       summary_index     sex
    0           0.87  female
    """
    arguments = {"reference": FrameArgument(reference, read_estimates, same_sex=False)}
    data = read_estimates(frame, "summary_index", by, errors, arguments)

    def index(block: Block) -> ResultRows:
        other = block.other("reference")
        if not np.array_equal(block.age, other.age):
            block.refuse_all(
                "the same rows as reference=", "Estimate both by one method, on the same ages."
            )
        used, q, expected = trusted_rows(other), 1 - survival_of(block), 1 - survival_of(other)
        unlike = (block["from_age"] != other["from_age"]) | (block["to_age"] != other["to_age"])
        block.refuse(
            used & unlike,
            "the same exact ages as reference=",
            "Use one method.",
            column="to_age",
            kind="bad_argument",
        )
        remedy = "Set 'trusted' to False there in reference=."
        block.refuse(
            used & ~np.isfinite(q / expected),
            "a value of q in the frame, and a q above 0 in reference=",
            remedy,
            kind="bad_argument",
        )
        return ResultRows({"summary_index": total(np.where(used, q / expected - 1, 0))}, None)

    return data.apply(index)
