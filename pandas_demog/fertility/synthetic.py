"""The parities of a cohort that bears children as women did between two censuses."""

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import NumberArgument
from pandas_demog.core.block import Block
from pandas_demog.core.columns import Limits
from pandas_demog.core.messages import refusal
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Date, Errors, Floats, Parameter
from pandas_demog.fertility.dating import apply_dated, when
from pandas_demog.fertility.schedule import POOL
from pandas_demog.numerics.arrays import preceding
from pandas_demog.schemas import IntercensalFertility
from pandas_demog.schemas.base import find_columns, read


def synthetic_cohort(
    frame: pd.DataFrame,
    *,
    interval: Parameter,
    date: "Date | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Compute the parities and fertility rates of a synthetic cohort between two censuses.

    Pass the result to `pf_ratio` or `relational_gompertz`. They assume constant fertility, which is
    true of this cohort even where fertility is falling.
    It reads ``parity_1`` and ``parity_2``, with ``asfr_1`` and ``asfr_2`` if present; or ``women_1``,
    ``children_born_1`` and ``births_1``, and the same for the second census.

    Parameters
    ----------
    interval : number, column name or Series
        Years between the censuses: about five or about ten.
    date : number, date, column name or Series, optional
        The date of the second census. The result has the ``date`` midway between the two censuses.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        ``parity`` at ages 15-49, and the mean ``asfr`` of the two censuses if both gave rates.

    Notes
    -----
    If the censuses are k age groups apart, ``P*(i) = P*(i - k) + P2(i) - P1(i - k)``. In the first
    k groups, ``P*(i) = P2(i)``. Taking differences magnifies errors, so both censuses must count
    children equally well. The outline of the method is that of Moultrie and others (2013). The
    steps were checked by simulation only.

    References
    ----------
    Moultrie et al. (2013).

    Examples
    --------
    >>> parities = pd.DataFrame({"age": range(15, 50, 5), "parity_1": [0.3, 1.5, 3, 4.2, 5.2, 5.8, 6]})
    >>> parities["parity_2"] = [0.2, 1.2, 2.6, 3.9, 4.9, 5.5, 5.9]
    >>> parities.demog.synthetic_cohort(interval=10)["parity"].round(1).tolist()
    [0.2, 1.2, 2.5, 3.6, 4.4, 4.9, 5.1]
    """
    rates = find_columns(
        frame, [["women_1", "births_1", "women_2", "births_2"], ["asfr_1", "asfr_2"]]
    )
    if not rates and (lone := {"births_1", "births_2", "asfr_1", "asfr_2"} & set(frame.columns)):
        raise refusal(
            "synthetic_cohort",
            "missing_column",
            "rates from both censuses or from neither",
            "Add the rates of the other census, or drop the rates that you gave.",
            f"only {sorted(lone)}",
        )
    between = NumberArgument(
        interval, Limits(4, 12, remedy="Cohorts can be followed over about five or ten years only.")
    )
    data = read(
        frame,
        IntercensalFertility,
        "synthetic_cohort",
        by,
        errors,
        {"interval": between, **when(date)},
        optional_columns=[*rates, "women_reporting_births_1", "women_reporting_births_2"]
        if rates
        else [],
    )

    def follow(block: Block) -> ResultRows:
        block, t = block.five_year_groups(15, 45, needs=(15, 20, 25)), block["interval"]
        steps = np.where(t > 7.5, 2, 1)
        block.refuse(
            (t > 6) & (t < 8),
            "an interval= near 5 or 10 years",
            "Cohorts cannot be followed over this interval.",
            t,
            np.nan,
            kind="bad_argument",
        )
        concern = "interval= is not quite 5 or 10 years, and was rounded to the nearer of the two"
        block.warn(
            np.abs(t - 5 * steps) > 0.5,
            "method_assumption",
            concern,
            "Where fertility changes, the correction is rough.",
            t,
            np.nan,
        )

        def per_woman(events: str, rate: str, asked: str = "women") -> list[Floats]:
            found = [
                block[f"{events}_{n}"] / block.columns.get(f"{asked}_{n}", block[f"women_{n}"])
                if f"{events}_{n}" in block
                else block[f"{rate}_{n}"]
                for n in (1, 2)
            ]
            block.refuse(
                ~np.isfinite(found[0] + found[1]),
                "women in every age group",
                POOL,
                kind="too_little_data",
            )
            return found

        P1, P2 = per_woman("children_born", "parity")
        parity = P2.copy()
        for i in range(1, len(block.age)):
            parity[:, i] += np.where(
                steps[:, 0] == 1, (parity - P1)[:, i - 1], (parity - P1)[:, i - 2] * (i > 1)
            )
        lost = (np.where(steps == 1, preceding(P1), preceding(preceding(P1))) > P2) & (
            block.age < 40
        )
        block.warn(
            lost,
            "implausible_input",
            "a cohort has fewer children at the second census than at the first",
            "Were children omitted?",
        )
        block.warn(
            parity < 0.97 * preceding(parity),
            "implausible_input",
            "the synthetic parities fall with age",
            "Did older women omit children? Fit the younger ages alone.",
            parity,
        )
        block.refuse(
            parity < 0, "synthetic parities of 0 or more", "Are the censuses swapped?", parity
        )
        columns = {"width": block.width, "parity": parity}
        return ResultRows(
            columns
            | (
                {"asfr": np.mean(per_woman("births", "asfr", "women_reporting_births"), axis=0)}
                if rates
                else {}
            ),
            block.age,
        )

    return apply_dated(data, follow, None)
