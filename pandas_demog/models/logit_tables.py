"""The life table of a line in Brass's logit system."""

from collections.abc import Sequence

import numpy as np

from pandas_demog.core.ages import widths
from pandas_demog.core.block import Block
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import Ages, DemogFrame, Errors, Floats, Ints, chainable
from pandas_demog.core.vocabulary import SEXES, Sex
from pandas_demog.life_tables.columns import RADIX, from_survivors
from pandas_demog.life_tables.plausibility import warn_if_extreme_expectancy
from pandas_demog.life_tables.separation import infancy_years
from pandas_demog.models.family import TOP
from pandas_demog.models.requests import Figures, read_requests, requested
from pandas_demog.models.standards import Logits, Standard, antilogit
from pandas_demog.models.tables import model_ages

LOGIT_OPEN_AGE = 85


def logit_life_table(
    alpha: Figures,
    beta: Figures = 1,
    *,
    standard: Standard = "brass",
    sex: Sex | Sequence[Sex] = "both",
    ages: Ages = "abridged",
    errors: Errors = "raise",
) -> DemogFrame:
    """Build a life table from a standard and the two parameters of Brass's relational logit model.

    Parameters
    ----------
    alpha, beta : number, sequence or Series
        The level and the slope. A sequence becomes a key; a Series brings its named index as keys.
    standard : str, Series or DataFrame, default "brass"
        As in `fit_logit`.
    sex : {"female", "male", "both"} or a sequence of them, default "both"
    ages : sequence of int, or {"abridged", "detailed", "five_year", "single"}
        The lower bounds of the age groups. The named sets of ages end at 85+.
    errors : {"raise", "coerce"}
        As in every method.

    Returns
    -------
    pandas.DataFrame
        Life tables, with ``alpha``, ``beta`` and ``sex``.

    Notes
    -----
    ``l(x) = 1 / (1 + exp(2 (alpha + beta Ys(x))))``, where the standard's logit Ys is half the log
    odds of dying by age x (Brass 1971). Person-years are summed over single ages.

    References
    ----------
    Brass (1971).

    Examples
    --------
    >>> dg.logit_life_table([-0.5, 0]).demog.summary()["e0"].round(1).tolist()
    [59.0, 43.4]
    """
    age, figures = model_ages(ages, LOGIT_OPEN_AGE), {"alpha": alpha, "beta": beta}
    data = read_requests(
        "logit_life_table",
        {"sex": (sex, SEXES)},
        figures,
        errors,
        {"standard": Logits(standard, partial=True)},
    )

    def tables(block: Block) -> ResultRows:
        a, b = block["alpha="], block["beta="]
        block.refuse(
            ~(np.abs(a) <= 5),
            "alpha= between -5 and 5",
            "Give one for every table.",
            a,
            np.nan,
            kind="bad_argument",
        )
        block.refuse(
            ~((b > 0) & (b <= 5)),
            "beta= above 0 and up to 5",
            "Give one for every table.",
            b,
            np.nan,
            kind="bad_argument",
        )
        own = within_standard(age, block["standard"])
        columns = logit_columns(antilogit(a + b * block["standard"]), own, block.sex)
        warn_if_extreme_expectancy(block, age[0], columns["ex"][:, :1])
        return requested(data, ResultRows(columns | {"alpha": a, "beta": b}, own))

    return chainable(data.apply(tables))


def within_standard(age: Ints, logits: Floats) -> Ints:
    """The ages of a table, cut where a standard of childhood ends."""
    last = int(np.isfinite(logits).any(axis=0).sum()) or TOP
    return age if last >= age[-1] else np.union1d(age[age < last], [age[0], last])


def logit_columns(after_birth: Floats, age: Ints, sex: str) -> dict[str, Floats]:
    """The columns on given lower bounds, from survivors at the ages 1 to `TOP`."""
    lx = np.hstack([np.ones((len(after_birth), 1)), after_birth])
    Lx = np.empty(lx.shape)
    Lx[:, :-1] = (lx[:, :-1] + after_birth) / 2
    Lx[:, 0] = infancy_years(1 - lx[:, 1], sex)
    Lx[:, -1] = np.nan_to_num(lx[:, -1] / np.log(lx[:, -2] / lx[:, -1]))
    scale = RADIX / lx[:, age[:1]]
    return from_survivors(widths(age), lx[:, age] * scale, np.add.reduceat(Lx, age, axis=1) * scale)
