"""The sex code 3, whose meaning is told from the counts."""

import numpy as np

from pandas_demog.core.columns import to_numbers
from pandas_demog.core.keys import LabelColumn
from pandas_demog.core.populations import Populations
from pandas_demog.core.vocabulary import words


def warn_if_code_three(populations: Populations, name: str) -> None:
    """Offices use 3 for both sexes, for women after 1 for the total, and for neither sex."""
    keyed = name in populations.keys.names
    if keyed and "both" not in populations.keys.levels[populations.keys.names.index(name)]:
        return
    field = LabelColumn(populations.frame, name)
    labels = field.encode(populations.runs.starts if keyed else np.zeros(1, np.intp))[1]
    if "3" not in map(words, labels):
        return
    codes, labels = field.encode()
    counts = (
        to_numbers(populations.frame[populations.columns[0]])
        if populations.columns
        else np.zeros(len(codes))
    )
    sums = dict(zip(map(words, labels), np.bincount(codes, np.nan_to_num(counts)), strict=True))
    one, two, three = (sums.get(code, np.nan) for code in "123")
    remedy = "Write 'female', 'male' and 'both'."
    if abs(two + three - one) < 0.01 * one and three > 0.2 * one and two > 0.2 * one:
        populations.refuse(
            True,
            "sexes coded 1 for male and 2 for female",
            remedy,
            "1 as their total",
            kind="bad_keys",
        )
    elif not abs(one + two - three) < 0.01 * three:
        populations.warn(True, "ambiguous_input", "the sex code 3 was read as both sexes", remedy)
