"""Deaths and births per person, over all ages."""

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import Arguments, BoundArgument, NumberArgument, bind_label
from pandas_demog.core.block import Block
from pandas_demog.core.columns import POSITIVE
from pandas_demog.core.completeness import CompletenessArgument
from pandas_demog.core.keys import has
from pandas_demog.core.options import refuse_unused
from pandas_demog.core.populations import Populations
from pandas_demog.core.result import ResultRows
from pandas_demog.core.spans import YearsArgument
from pandas_demog.core.types import By, ByAge, Errors, Parameter
from pandas_demog.core.vocabulary import read_sexes
from pandas_demog.core.zeros import by_cause_too, is_by_cause
from pandas_demog.life_tables.limits import ConfidenceArgument, limits_of, warn_if_ages_vanished
from pandas_demog.life_tables.sources import exposure
from pandas_demog.numerics.arrays import total
from pandas_demog.schemas import Fertility, Mortality
from pandas_demog.schemas.base import column_sets_of, read
from pandas_demog.schemas.fertility import childbearing_ages

#: Above the crude rates of any whole population, outside a catastrophe.
_HIGHEST = {"death_rate": 0.06, "birth_rate": 0.07}


class _OneSex:
    """``block.labels[name]``: whether a population is of women or men alone."""

    def bind(self, name: str, populations: Populations) -> BoundArgument:
        one = np.zeros(populations.keys.count, np.intp)
        if has(populations.frame, "sex"):
            codes, labels = populations.with_silent_report().per_population("sex", "")
            one = np.array(
                [sex in ("female", "male") for sex in read_sexes(labels, "male")], np.intp
            )[codes]
        return bind_label(name, one, [False, True], shown=False)


def crude_rates(
    frame: pd.DataFrame,
    *,
    population: "Parameter | None" = None,
    confidence: float | None = None,
    completeness: "ByAge | None" = None,
    years: "Parameter | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Compute the crude death rate, the crude birth rate and the infant mortality rate.

    It reads ``population`` (or ``person_years``) with ``deaths``, ``births`` or both; or ``asfr`` with
    ``women``. Each ``cause`` gets its own rate, over all the people.

    Parameters
    ----------
    population : number, column name or Series, optional
        The total population, of both sexes and all ages. It is needed for the birth rate from
        ``asfr``, which is ``sum(asfr women) / population``.
    confidence : float, optional
        A confidence level, such as 0.95. It adds ``lower`` and ``upper``, the exact Poisson
        confidence interval of the death rate.
    completeness : number, sequence, column name or Series, optional
        The completeness of death registration, as a proportion. It may vary by age.
    years : number, column name or Series, default 1
        The number of years that the events cover, when the denominator is ``population``.
        If the frame has both ``person_years`` and a count of people, the default is the period that
        they imply. Drop ``person_years`` if the period is one year.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        One row per population, with ``death_rate`` and ``birth_rate`` (per person and year) and
        ``infant_mortality`` (deaths at age 0 per birth), as far as the columns allow. In a table of
        one sex, the births to its women are of both sexes, so ``infant_mortality`` is missing. Use
        `life_table` to get it.

    Examples
    --------
    >>> dg.datasets.load("panama_1975_deaths").demog.crude_rates().round(5)
       death_rate  birth_rate  infant_mortality
    0     0.00537     0.02721           0.03774
    """
    if population is not None:
        refuse_unused(
            "beside population=", years=years, completeness=completeness, confidence=confidence
        )
        return _from_fertility(frame, population, by, errors)
    if {"asfr", "women"} <= set(frame.columns) and not {"population", "person_years"} & set(
        frame.columns
    ):
        raise ValueError(
            "crude_rates() needs population=, the count of all people, beside 'asfr' and 'women'."
        )
    column_sets = [*column_sets_of(Mortality), ["births", "population"], ["births", "person_years"]]
    arguments: Arguments = {
        "years": YearsArgument(years, beside=("population",)),
        "one_sex": _OneSex(),
        "completeness": CompletenessArgument(completeness, ("deaths",)),
        "confidence": ConfidenceArgument(confidence),
    }
    if "deaths" not in frame.columns:
        refuse_unused("without 'deaths'", completeness=completeness)
    data = read(
        frame,
        Mortality,
        "crude_rates",
        by_cause_too(frame, by),
        errors,
        arguments,
        column_sets=column_sets,
        optional_columns=["births"],
        events="some",
        sums_ages=True,
    )

    by_cause = is_by_cause(frame)

    def rates(block: Block) -> ResultRows:
        at_risk = total(exposure(block, block.parameters.get("years", 1.0)))
        block.refuse(
            at_risk == 0,
            "some people",
            "Drop the empty population.",
            at_risk,
            kind="too_little_data",
        )
        events = {name: total(block[name]) for name in ("deaths", "births") if name in block}
        columns = {f"{name[:-1]}_rate": count / at_risk for name, count in events.items()}
        columns |= {name: v[:, 0] for name, v in limits_of(block, 1 / at_risk).items()}
        warn_if_ages_vanished(block, by_cause)
        remedy = "Check the units, and whether the events cover more than one year."
        for name, most in _HIGHEST.items():
            if name in columns and block.age[0] == 0 and block.is_open:
                high = (columns[name] > most * (2 if block.labels["one_sex"] else 1)) & (
                    events[f"{name[:-5]}s"] >= 20
                )
                block.warn(
                    high,
                    "implausible_result",
                    f"{name!r} is implausibly high",
                    remedy,
                    columns[name],
                    np.nan,
                )
        if len(events) == 2:
            known = (block.age[0] == 0) & (block.width[0] == 1) & (events["births"] > 0)
            if block.labels["one_sex"]:  # unless the births stand beside the infants themselves
                known &= block["births"][:, :1] == events["births"]
            per_birth = block["deaths"][:, :1] / events["births"]
            columns["infant_mortality"] = np.where(known, per_birth, np.nan)
        return ResultRows(columns, None)

    return data.apply(rates)


def _from_fertility(
    frame: pd.DataFrame, population: Parameter, by: By, errors: Errors
) -> pd.DataFrame:
    arguments = {"population": NumberArgument(population, POSITIVE)}

    def rate(block: Block) -> ResultRows:
        block = childbearing_ages(block, "asfr")
        women, people = total(block["women"]), block["population"]
        block.refuse(
            women >= people,
            "a population= larger than its women",
            "Count both sexes and all ages.",
            people,
            np.nan,
            kind="bad_argument",
        )
        concern = "the women are a very small part of population="
        block.warn(
            women < 0.1 * people,
            "implausible_input",
            concern,
            "Are both counted in the same units?",
            women / people,
            np.nan,
        )
        return ResultRows({"birth_rate": total(block["asfr"] * block["women"]) / people}, None)

    return read(
        frame, Fertility, "crude_rates", by, errors, arguments, column_sets=[["asfr", "women"]]
    ).apply(rate)
