"""Adult mortality from the survival of parents."""

from typing import Any, Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from pandas_demog.adult.hiv import PREVALENCE, Epidemic
from pandas_demog.adult.relatives import (
    brass_bamgboye,
    proportion_alive,
    read_reports,
    while_rising,
)
from pandas_demog.core.arguments import ArgumentForSex, NumberArgument, OptionalNumber
from pandas_demog.core.block import Block
from pandas_demog.core.columns import ADULT_AGE, SURVIVAL
from pandas_demog.core.joining import ByAgeArgument
from pandas_demog.core.options import choose, refuse_unused
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, ByAge, Date, Errors, Floats, Ints, Parameter
from pandas_demog.estimates.columns import estimates
from pandas_demog.numerics import constants
from pandas_demog.numerics.arrays import following
from pandas_demog.numerics.lookup import between_rows, refuse_outside
from pandas_demog.schemas import Orphanhood

Method: TypeAlias = Literal[
    "timaeus", "brass_hill", "hill_trussell", "hill_trussell_direct", "timaeus_nunn"
]
_METHODS: tuple[Method, ...] = get_args(Method)
_GESTATION = 0.75  # a father is known to be alive at conception, not at the birth


def orphanhood(
    frame: pd.DataFrame,
    *,
    mean_age: Parameter,
    parent: Literal["mother", "father"] = "mother",
    method: Method = "timaeus",
    l2: "Parameter | None" = None,
    coefficients: Literal["brass", "argentina_1960"] | None = None,
    hiv_prevalence: "ByAge | None" = None,
    transmission: float | None = None,
    relative_fertility: float | None = None,
    least_prevalence: float | None = None,
    date: "Date | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate adult survival from the proportion with a living parent, by the orphanhood method.

    It reads ``respondents`` (those who know whether the parent is alive) with ``mother_alive`` or
    ``father_alive``. It can read ``proportion_alive`` instead. A ``sex`` key becomes
    ``respondent_sex``.

    Parameters
    ----------
    mean_age : number, column name or Series
        The mean age of the parents at the birth of their children: see `mean_age_of_mothers`. In a
        Series, a level named ``sex`` means the parents' sex. Name the level ``respondent_sex`` if
        it means the respondents' sex.
    parent : {"mother", "father"}, default "mother"
    method : {"timaeus", "brass_hill", "hill_trussell", "hill_trussell_direct", "timaeus_nunn"}
        Only "timaeus" and "brass_hill" can be used for fathers. "hill_trussell_direct" gives
        survival from birth. "timaeus_nunn" allows for HIV without treatment.
    l2 : number, column name or Series
        Girls' survival to age 2, for "hill_trussell_direct". The result depends heavily on it.
    coefficients : {"brass", "argentina_1960"}, default "brass"
        The standard on which the regression of "hill_trussell_direct" was fitted. The result names
        it in the column ``coefficients``, and `fit_logit` warns if you use another standard.
    hiv_prevalence : number, sequence, column name or Series
        For "timaeus_nunn", the prevalence of HIV at antenatal clinics **when each group of
        respondents was born**.
    transmission, relative_fertility, least_prevalence : float, default 1/3, 0.75 and 0.05
        These apply to "timaeus_nunn". The first is the share of infected mothers' children who are
        infected. The second is the fertility of infected mothers divided by that of other women.
        The third is the prevalence below which the coefficients of 1992 are used. The authors' own
        values are 0.25, 0.8 and 0.
    date : number, date, column name or Series, optional
        The date of the census or survey.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        Survival estimates, with ``proportion_alive``. The rows of respondents aged 15-49 are marked
        as trusted, and so are younger ones whose answers were corrected for HIV. Other young
        respondents are not, because young orphans are often reported as their foster parents'
        children. Dates are missing from the age at which they stop moving back in time.

    Notes
    -----
    Let S(x) be the proportion with a living parent among respondents aged x to x + 4, and M the
    mean age. For mothers, ``l(25 + n) / l(25)`` is ``a + b M + c S(n - 5)`` by regression, or
    ``W S(n - 5) + (1 - W) S(n)`` by Brass and Hill's weights. The method assumes that the survival
    of parents and children is unrelated. This is not true where AIDS is common.

    "timaeus_nunn" first multiplies S by ``1 - w (1 - (1 - h V) / (1 + V (1 - R) / R))``, with w of 0.5
    at 5-9, 0.75 at 10-14 and then 1. Its authors call their coefficients provisional.

    Hill and Trussell's coefficients are those printed by Soto (1976). They, Brass and Hill's
    weights and the dating of fathers each come from **one source**.

    References
    ----------
    Timæus (1992), tables 2 and 3.
    Timæus and Nunn (1997), table 4.
    Brass and Hill (1973).
    Brass and Bamgboye (1981).
    United Nations (1983), tables 86 to 88.
    Soto Amarilla (1976), Tablas 3 to 5.

    Examples
    --------
    >>> mothers = dg.datasets.load("paraguay_1972_orphanhood")
    >>> mothers.demog.orphanhood(mean_age=28.4).loc[20:30, ["to_age", "survival", "years_ago"]].round(3)
         to_age  survival  years_ago
    age
    20     50.0     0.934      9.399
    25     55.0     0.903     10.828
    30     60.0     0.867     11.850
    """
    fathers = choose("parent", parent, ("mother", "father")) == "father"
    choose("method", method, _METHODS[:2] if fathers else _METHODS)
    lines: str = parent if method.startswith("timaeus") else method
    epidemic = Epidemic.of(
        method == "timaeus_nunn", hiv_prevalence, transmission, relative_fertility, least_prevalence
    )
    if method != "hill_trussell_direct":
        refuse_unused("unless method='hill_trussell_direct'", l2=l2, coefficients=coefficients)
    elif l2 is None:
        raise ValueError("method='hill_trussell_direct' needs l2=, girls' survival to age 2.")
    else:
        lines = choose("coefficients", coefficients or "brass", ("brass", "argentina_1960"))
    counts, sex = ("respondents", f"{parent}_alive"), "male" if fathers else "female"
    parents = NumberArgument(mean_age, ADULT_AGE, usual=(26, 46) if fathers else (21, 34))
    data = read_reports(
        frame,
        Orphanhood,
        counts,
        sex,
        "orphanhood",
        date,
        by,
        errors,
        mean_age=ArgumentForSex(sex, parents),
        l2=ArgumentForSex(sex, OptionalNumber(l2, SURVIVAL)),
        hiv_prevalence=None
        if hiv_prevalence is None
        else ArgumentForSex(sex, ByAgeArgument(hiv_prevalence, PREVALENCE)),
    )

    def estimate(block: Block) -> ResultRows:
        paired = fathers or method == "brass_hill"
        if method == "brass_hill":
            first, last = 5, 50 if fathers else 55
        else:
            first, last = (
                constants.coefficients("adult/orphanhood", "n", set=lines)[0, [0, -1]].astype(int)
                - 5
            )
        groups = block.five_year_groups(first, last + 5 * paired)
        if len(groups.age) <= paired:
            block.refuse_all(
                "two adjoining five-year groups", "Add the next one.", age=groups.age[0]
            )
        rows = slice(None, -1 if paired else None)
        block, alive = groups.select(rows), proportion_alive(groups, counts)
        n, S, next_S = block.age + 5, alive[:, rows], following(alive)[:, rows]
        if method == "brass_hill":
            from_age, to_age, survival = _weighted(block, fathers, n, S, next_S)
            size = groups.columns.get("respondents", np.ones(alive.shape))
            pooled = (S * size[:, :-1] + next_S * size[:, 1:]) / (size[:, :-1] + size[:, 1:])
            start = block["mean_age"] - _GESTATION * fathers
            exposure = n + _GESTATION * fathers
            years_ago = brass_bamgboye(pooled, start, exposure, block["mean_age"] + exposure)
        else:
            a, b, c, d = constants.coefficients("adult/orphanhood", "a b c d", set=lines)[
                :, (block.age - first) // 5
            ]
            if epidemic:
                S, (a, b, c) = epidemic.adjusted(block, S), epidemic.lines(block, a, b, c)
            survival = a + b * block["mean_age"] + c * S * block.parameters.get("l2", 1)
            survival = survival + d * next_S if fathers else survival
            base = 35 if fathers else 25
            from_age, to_age = np.array(base if l2 is None else 0), base + n
            years_ago = _timaeus_lag(block["mean_age"], fathers, n, S, next_S)
        # An epidemic shows in the young, whose mothers' deaths are the most recent.
        corrected = alive[:, rows] != S if epidemic else False
        working: dict[str, Any] = (
            {"adjusted_proportion": S}
            if epidemic
            else {}
            if l2 is None
            else {"coefficients": lines}
        )
        return estimates(
            block,
            f"orphanhood_{method}",
            from_age,
            to_age,
            survival,
            trusted=((block.age >= 15) | corrected) & (block.age <= 45),
            years_ago=while_rising(years_ago),
            proportion_alive=alive[:, rows],
            **working,
        )

    return data.apply(estimate)


def _weights(base_age: float, mean_age: Floats, n: Ints) -> Floats:
    entries, weights = constants.coefficients(
        "adult/brass_hill", "mean_age weight", base_age=base_age
    )
    entries = np.unique(entries)
    return between_rows(mean_age, entries, weights.reshape(-1, len(entries)).T[:, n // 5 - 2])


def _weighted(
    block: Block, fathers: bool, n: Ints, S: Floats, next_S: Floats
) -> tuple[Floats, Floats, Floats]:
    """Brass and Hill's exact ages, from and to, and the survival between them."""
    M = block["mean_age"]
    refuse_outside(block, "mean_age=", M, np.array([28, 44] if fathers else [22, 30]), block.age[0])
    if fathers:
        older = M >= 36
        from_age, to_age = np.where(older, 37.5, 32.5), np.where(older, 40, 35) + n
        W = np.where(older, _weights(37.5, M, n), _weights(32.5, M, n))
    else:
        from_age, to_age, W = np.array(25), 25 + n, _weights(25, M, n)
    return from_age, to_age, W * S + (1 - W) * next_S


def _timaeus_lag(M: Floats, fathers: bool, n: Ints, S: Floats, next_S: Floats) -> Floats:
    """Years before the survey, as in Moultrie and others (2013)."""
    if fathers:
        exposure, alive, ageing = (
            n + _GESTATION,
            np.sqrt(S * next_S),
            (80 - M - n) / (80 - M + _GESTATION),
        )
    else:
        exposure, alive, ageing = n - 2.5, S, (80 - M - n + 2.5) / (80 - M)
    return np.asarray(exposure / 2 * (1 - np.log(alive) / 3 + np.log(ageing) / 3))
