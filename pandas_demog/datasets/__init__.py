"""The published inputs of five CELADE studies, each with its citation."""

import pandas as pd

from pandas_demog.core.options import choose
from pandas_demog.core.types import DemogFrame, chainable
from pandas_demog.numerics import constants

__all__ = ["available", "load"]


def available() -> pd.DataFrame:
    """List the data sets.

    Returns
    -------
    pandas.DataFrame
        ``description`` and ``citation``, indexed by ``name``.

    Examples
    --------
    >>> dg.datasets.available().loc["paraguay_1972_children", "citation"][:31]
    'Soto Amarilla, F. C. (1976). Pa'
    """
    return constants.table("datasets/catalogue").set_index("name").copy()


def load(name: str) -> DemogFrame:
    """Load a data set as a long frame with this library's column names.

    Parameters
    ----------
    name : str
        One of those that `available` lists.

    Returns
    -------
    pandas.DataFrame
        The printed figures, corrected only where the study's own arithmetic proves a misprint.
        `available` says which figures were derived or inferred.

    Examples
    --------
    >>> dg.datasets.load("paraguay_1972_children")
         age  women  children_born  children_surviving
    0  20-24  97990         106283               98112
    1  25-29  77441         198495              183274
    2  30-34  64731         261330              240094
    """
    return chainable(constants.table(f"datasets/{choose('name', name, available().index)}").copy())
