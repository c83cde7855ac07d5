"""The maternal age cohort method."""

import numpy as np
import pandas as pd

from pandas_demog.child.reports import Reports, read_children
from pandas_demog.core.arguments import NumberArgument
from pandas_demog.core.block import Block
from pandas_demog.core.columns import Limits
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Date, Errors, Parameter
from pandas_demog.core.vocabulary import Sex
from pandas_demog.estimates.columns import estimates
from pandas_demog.life_tables.separation import SEX_RATIO_AT_BIRTH
from pandas_demog.numerics.constants import coefficients


def maternal_age_cohort(
    frame: pd.DataFrame,
    *,
    country_effect: Parameter = 0,
    sex: Sex | None = None,
    date: "Date | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate under-five mortality by the maternal age cohort method, which needs no model life table.

    The method reads the same columns as `trussell`.

    Parameters
    ----------
    country_effect : number, column name or Series, default 0
        The country's effect, which is added to the logit.
    sex : {"female", "male", "both"}, optional
        The children's sex. The regressions are for both sexes together.
    date : number, date, column name or Series, optional
        The date of the census or survey.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        Survival estimates to age 5, with ``parity`` and ``proportion_dead``. Mothers aged 20-34 are trusted.

    Notes
    -----
    The regression is ``logit q(5) = a + U + b logit(D) + c P + d P1/P2 + e P2/P3``, with the logit
    ``ln(p / (1 - p))``. The years before the survey come from a regression on the same terms, with
    D per 1,000. The coefficients come from **one source**, the R package u5mr. That package takes D
    as a proportion in the dating, but a second program and the size of the coefficient both support
    D per 1,000. The authors' smoothing is not applied.

    References
    ----------
    Rajaratnam et al. (2010).

    Examples
    --------
    >>> children = dg.datasets.load("panama_1976_children").query("sex == 'both'")
    >>> children.demog.maternal_age_cohort().loc[25, ["q", "years_ago"]].astype(float).round(3).tolist()
    [0.07, 5.871]
    """
    effect = NumberArgument(
        country_effect, Limits(-3, 3, remedy="Give the effect on the logit scale.")
    )
    data = read_children(frame, "maternal_age_cohort", sex, date, by, errors, country_effect=effect)

    def estimate(block: Block) -> ResultRows:
        reports = Reports.of(block, 15, 45, needs=(15, 20, 25))
        block, D, P = reports.block, reports.proportion_dead, reports.parity
        young, older = reports.ratio(15), reports.ratio(20)
        # The term in P is a woman's children of both sexes.
        both = (
            P
            * {"both": 1, "female": 1 + SEX_RATIO_AT_BIRTH, "male": 1 + 1 / SEX_RATIO_AT_BIRTH}[
                block.sex
            ]
        )
        concern = (
            "the regressions are for both sexes, so the parities of one sex were scaled up "
            "to those of both"
        )
        block.warn(
            block.sex != "both",
            "method_assumption",
            concern,
            "To avoid this, estimate for both sexes and then use for_sex().",
            age=np.nan,
        )
        a, b, c, d, e = reports.rows(coefficients("child/rajaratnam", "q_a q_b q_c q_d q_e"), 15)
        logit = (
            a + block["country_effect"] + b * np.log(D / (1 - D)) + c * both + d * young + e * older
        )
        a, b, c, d, e = reports.rows(coefficients("child/rajaratnam", "t_a t_b t_c t_d t_e"), 15)
        years_ago = a + b * 1000 * D + c * both + d * young + e * older
        trusted = (block.age >= 20) & (block.age <= 30)
        return estimates(
            block,
            "maternal_age_cohort",
            0,
            5,
            1 / (1 + np.exp(logit)),
            trusted,
            years_ago,
            parity=P,
            proportion_dead=D,
        )

    return data.apply(estimate)
