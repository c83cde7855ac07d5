"""From deaths by ICD code to deaths by cause."""

import numpy as np
import pandas as pd

from pandas_demog.causes.code_checks import MALFORMED
from pandas_demog.causes.coded import CodedRows
from pandas_demog.causes.icd import (
    RESIDUAL,
    Groups,
    ambiguous,
    category,
    cause_of,
    is_split,
    read_groups,
    subcategory,
)
from pandas_demog.core.arguments import KeptColumn
from pandas_demog.core.block import Block
from pandas_demog.core.faults import Fault
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import Bools, By, Errors

_AMBIGUOUS = Fault(
    "bad_value",
    "codes that have not lost a leading zero",
    "Beside four-digit codes, 119 may be 011.9. Read the column as text, with dtype=str.",
    "code",
)
_SPLIT = Fault(
    "bad_value",
    "a fourth character where groups= divides a category",
    "Complete the code, as with '.9' for unspecified.",
    "code",
)
_INJURY = Fault(
    "ambiguous_input",
    "natures of injury (800-999 without an E, or S and T) went to 'residual'",
    "Deaths by violence need their external cause's code.",
    "code",
)
_LARGE_RESIDUAL = Fault(
    "ambiguous_input",
    "many deaths went to 'residual', most of all those of these codes",
    "Check the codes, or give them a group of their own in groups=.",
    "code",
)
#: The share of deaths that may be residual. Chapters hold every code that exists.
_USUAL_RESIDUAL = {"preston": 0.3, "chapters": 0.01}


def group_causes(
    frame: pd.DataFrame,
    revision: int,
    *,
    groups: Groups = "preston",
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Add up deaths by ICD code into groups of causes, for each age group.

    Parameters
    ----------
    revision : {8, 9, 10, 11}
        The revision of the ICD. Codes may be written ``I21.9``, ``I219``, ``E812``, or 10 for
        ``010``. Those of ICD-11 must be text, and are grouped by their stem, the part before any
        ``&`` or ``/``.
    groups : {"preston", "chapters"} or dict, default "preston"
        Preston's eleven groups; the chapters of ICD-10 or ICD-11; or your own, with ranges of
        codes of three or four characters: ``{"heart": ["I20-I25", "I50.0-I50.1"]}``.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        ``deaths`` for every ``cause`` and age, and ``population`` if given. Codes in no group go to
        "residual", so the total is kept. A frame without ages counts as one group, 0+. Deaths of
        unknown age come last, with a missing ``age``, so that `tidy` can distribute or drop them.

    Notes
    -----
    A code that has no row at an age is taken to have no deaths at that age. A category whose deaths
    equal the sum of its subcategories is treated as their subtotal: for example, ``I21`` beside
    ``I21.0`` and ``I21.9``. You get a warning if "residual" has over 30% of the deaths with
    Preston's groups, or over 1% with the chapters.

    Preston's groups in ICD-8 and ICD-9 come from **one source**, Yegros (1984). Where her ranges
    overlap, a code goes to the named disease. The groups in ICD-10 are **this library's own
    mapping, in which a language model assigned the codes**.

    References
    ----------
    Yegros (1984).

    Examples
    --------
    >>> coded = pd.DataFrame({"code": ["I21.9", "I64", "C509", "X99"], "deaths": [5, 3, 2, 1]})
    >>> coded.demog.group_causes(10)["deaths"].xs(0, level="age").nlargest(3)
    cause
    circulatory    8.0
    neoplasms      2.0
    violence       1.0
    Name: deaths, dtype: float64
    """
    ranges = read_groups(groups, choose("revision", revision, (8, 9, 10, 11)))
    causes = pd.Index(sorted({RESIDUAL, *(cause for *_, cause in ranges)}), name="cause")
    rows = CodedRows(frame, "group_causes", by)
    codes = [subcategory(label, revision) for label in rows.labels]
    cause = causes.get_indexer(pd.Index([cause_of(code or "", ranges) for code in codes]))
    residual = (causes[cause] == RESIDUAL) & ~rows.is_total

    died = rows.deaths != 0
    divided = {category(end.rstrip("~"), revision) for *ends, _ in ranges for end in ends}
    for fault, flags in (
        (MALFORMED, np.array([code is None for code in codes]) & ~rows.is_total),
        (_AMBIGUOUS, ambiguous(rows.labels, revision)),
        (_SPLIT, [one in divided and is_split(str(one), revision, ranges) for one in codes]),
        (_INJURY, residual & [groups == "preston" and (one or " ")[0] in "89ST" for one in codes]),
    ):
        rows.tell(fault, np.array(flags)[rows.code] & died)
    if isinstance(groups, str):
        _tell_of_residual(rows, residual, _USUAL_RESIDUAL[groups])
    data = rows.read(cause[rows.code], causes.tolist(), errors, {"sex": KeptColumn()})

    def complete(block: Block) -> ResultRows:
        block = block.with_unknown_age()
        by_cause = np.zeros((len(block), len(causes), len(block.age)))
        by_cause[:, causes.get_indexer(data.across)] = block["deaths"]
        shared = {name: values[:, None] for name, values in block.columns.items()}
        return ResultRows({"width": block.width, **shared, "deaths": by_cause}, block.age, causes)

    return data.apply(complete)


def _tell_of_residual(rows: CodedRows, residual: Bools, usual: float) -> None:
    deaths = np.where(rows.is_total[rows.code], 0, rows.deaths)
    left = np.bincount(rows.population, np.where(residual[rows.code], deaths, 0))
    every = np.bincount(rows.population, deaths)
    large = (left > usual * every) & (left >= 20)
    at = np.flatnonzero(large[rows.population] & residual[rows.code] & (deaths > 0))
    if len(at):
        sums = pd.Series(deaths[at]).groupby([rows.population[at], rows.code[at]]).sum()
        top = sums.sort_values(ascending=False).groupby(level=0).head(3).index.to_frame()
        names = pd.Series([f"{label}, " for label in rows.labels], dtype=object)
        listed = (
            names.take(top[1].to_numpy()).groupby(top[0].to_numpy()).sum().str.removesuffix(", ")
        )
        rows.add(_LARGE_RESIDUAL, listed.index.to_numpy(), listed.to_numpy(object))
