"""Adair and Lopez's regression for the completeness of death registration."""

from dataclasses import replace

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import Arguments, DateArgument, NumberArgument, SexArgument
from pandas_demog.core.block import Block
from pandas_demog.core.columns import CHILD_DEATHS, Limits
from pandas_demog.core.messages import refusal
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.spans import YearsArgument
from pandas_demog.core.types import By, Date, Errors, Parameter
from pandas_demog.core.vocabulary import Sex
from pandas_demog.life_tables.recipe import Recipe
from pandas_demog.life_tables.sources import exposure
from pandas_demog.numerics.arrays import total
from pandas_demog.numerics.constants import coefficients
from pandas_demog.schemas import Mortality
from pandas_demog.schemas.base import read

#: What the regression was fitted on.
_FITTED = {
    "death_rate": (0.0007, 0.0184),
    "share_65": (0.006, 0.29),
    "under_five_mortality=": (0.002, 0.19),
    "date=": (1970, 2017),
}


def empirical_completeness(
    frame: pd.DataFrame,
    under_five_mortality: Parameter,
    date: Date,
    *,
    model: int = 1,
    country_effect: Parameter = 0,
    years: "Parameter | None" = None,
    sex: Sex | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate the completeness of death registration at all ages, by Adair and Lopez's empirical method.

    It reads ``deaths`` and one ``population``, which does not have to be stable or closed. The
    predictors are the registered death rate, the share of old people and the true child mortality.

    Parameters
    ----------
    under_five_mortality : number, column name or Series
        The true probability of dying by age 5, as from a survey.
    date : number, date, column name or Series
        The date of the deaths. Only its calendar year is used.
    model : {1, 2}, default 1
        Model 1 also uses the completeness under age 5. Choose model 2 if the registration of
        children's deaths is unlike that of adults' deaths.
    country_effect : number, column name or Series, default 0
        The country's effect, which is added to the logit.
    years : number, column name or Series, default 1
        The number of years that the events cover.
        If the frame has both ``person_years`` and a count of people, the default is the period that
        they imply. Drop ``person_years`` if the period is one year.
    sex : {"female", "male", "both"}, optional
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        One row per population: ``completeness``; and the predictors ``death_rate``, ``share_65``
        and, in model 1, ``under_five_completeness``.

    Notes
    -----
    The regression is ``logit c = a + b R + c R² + d S + e ln(5q0) + f year + g C``. R is the
    registered deaths per 1,000, S is the share aged 65 and over, and C is the registered 5q0
    divided by the true one. Without a country effect, the error is 6 to 11 percentage points on the
    authors' data. Adult mortality is inferred from child mortality, so the extra deaths of an
    epidemic or a war look like good registration. The coefficients come from **one source**, and f
    is **derived** from the authors' predictions.

    References
    ----------
    Adair and Lopez (2018), table 2.

    Examples
    --------
    >>> deaths = dg.datasets.load("panama_1975_deaths")
    >>> deaths.demog.empirical_completeness(0.065, 1975).round(3)
       completeness  death_rate  share_65  under_five_completeness
    0          0.91       0.005      0.04                     0.84
    """
    choose("model", model, (1, 2))
    arguments: Arguments = {
        "sex": SexArgument(sex),
        "years": YearsArgument(years),
        "date": DateArgument(date, required=True),
        "under_five_mortality": NumberArgument(
            under_five_mortality, replace(CHILD_DEATHS, low=1e-4)
        ),
        "country_effect": NumberArgument(
            country_effect, Limits(-10, 10, remedy="Give the effect on the logit scale.")
        ),
    }
    if "completeness" in frame.columns:
        raise refusal(
            "empirical_completeness",
            "wrong_step",
            "deaths as they were registered, but 'completeness' marks these as corrected",
            "",
        )
    data = read(
        frame, Mortality, "empirical_completeness", by, errors, arguments, events="registered"
    )

    def predict(block: Block) -> ResultRows:
        block.require_open_group()
        for age in (0, 65, *[5] * (model == 1)):
            if age not in block.age:
                block.refuse_all(
                    f"a group that starts at age {age}", "Split wide groups with graduate()."
                )
        span, q5 = block.parameters.get("years", 1.0), block["under_five_mortality"]
        people = exposure(block, span)
        block.refuse(
            total(people) * total(block["deaths"]) == 0,
            "some people and deaths",
            "Pool this population with another.",
            age=np.nan,
            kind="too_little_data",
        )
        found = {
            "death_rate": total(block["deaths"]) / total(people),
            "share_65": total(people[:, block.age >= 65]) / total(people),
        }
        if model == 1:
            qx = Recipe("deaths").closed_groups(block.select(block.age < 5), span)[1]
            found["under_five_completeness"] = (1 - np.prod(1 - qx, axis=1, keepdims=True)) / q5
            few = total(people[:, block.age < 5]) * q5 / 5 < 10
            concern = (
                "under 10 deaths of children are expected, so their completeness is mostly "
                "chance variation"
            )
            block.warn(
                few,
                "few_events",
                concern,
                "Use model=2, or add up the deaths of several years.",
                age=np.nan,
            )
        for name, values in (found | {"under_five_mortality=": q5, "date=": block["date"]}).items():
            low, high = _FITTED.get(name, (0, 1.5))
            concern = f"{name} is outside {low:g} to {high:g}, so the regression is extrapolated"
            block.warn(
                (values < low) | (values > high),
                "extrapolation",
                concern,
                "Compare with another method.",
                values,
                np.nan,
            )
        a, b, c, d, e, f, g = coefficients(
            "completeness/adair_lopez",
            "constant cdr cdr_squared share_65 log_q5 year completeness_under_5",
            model=model,
            sex=block.sex,
        )
        R = 1000 * found["death_rate"]
        logit = (
            a
            + b * R
            + c * R**2
            + d * found["share_65"]
            + e * np.log(q5)
            + f * np.floor(block["date"])
        )
        logit = logit + g * found.get("under_five_completeness", 0) + block["country_effect"]
        return ResultRows({"completeness": 1 / (1 + np.exp(-logit)), **found}, None)

    return data.apply(predict)
