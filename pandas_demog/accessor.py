"""``df.demog``: binds each function under its name, and nothing else."""

from collections.abc import Callable
from functools import wraps
from typing import Concatenate, NoReturn, ParamSpec, TypeVar, cast

import pandas as pd

from pandas_demog.adult.carrier import carrier
from pandas_demog.adult.intercensal import intercensal_survival
from pandas_demog.adult.intercensal_orphanhood import intercensal_orphanhood
from pandas_demog.adult.mean_ages import mean_age_of_mothers, smam
from pandas_demog.adult.orphanhood import orphanhood
from pandas_demog.adult.orphanhood_by_marriage import orphanhood_by_marriage
from pandas_demog.adult.siblings import sibling_survival
from pandas_demog.adult.widowhood import widowhood, widowhood_by_duration
from pandas_demog.causes.code_checks import check_codes
from pandas_demog.causes.decomposition import decompose
from pandas_demog.causes.elimination import eliminate_cause
from pandas_demog.causes.expected import expected_causes, expected_death_rate
from pandas_demog.causes.grouping import group_causes
from pandas_demog.causes.health import health_expectancy
from pandas_demog.causes.indirect import standardized_mortality_ratio
from pandas_demog.causes.redistribution import redistribute_causes
from pandas_demog.causes.shares import cause_shares
from pandas_demog.causes.standardization import standardize
from pandas_demog.causes.totals import all_causes
from pandas_demog.causes.years_lost import years_of_life_lost
from pandas_demog.child.bocaz import bocaz
from pandas_demog.child.brass import brass
from pandas_demog.child.first_birth import time_since_first_birth
from pandas_demog.child.palloni_heligman import palloni_heligman
from pandas_demog.child.rajaratnam import maternal_age_cohort
from pandas_demog.child.sullivan import sullivan
from pandas_demog.child.trussell import trussell
from pandas_demog.completeness.comparison import compare_completeness
from pandas_demog.completeness.empirical import empirical_completeness
from pandas_demog.completeness.extinct_generations import extinct_generations
from pandas_demog.completeness.growth_balance import generalized_growth_balance, growth_balance
from pandas_demog.completeness.moving import population_at
from pandas_demog.completeness.preston import preston_completeness
from pandas_demog.completeness.preston_coale import preston_coale
from pandas_demog.completeness.rates import correct_rates
from pandas_demog.core.messages import shorten
from pandas_demog.core.types import DemogFrame
from pandas_demog.deliveries.validation import problems, validate
from pandas_demog.estimates.between import survival_between
from pandas_demog.estimates.levels import fit_model, model_level
from pandas_demog.estimates.log_quadratic import fit_log_quadratic
from pandas_demog.estimates.logit import fit_logit, logit_points
from pandas_demog.estimates.sexes import for_sex
from pandas_demog.estimates.summary_index import summary_index
from pandas_demog.fertility.birth_order import birth_order
from pandas_demog.fertility.el_badry import el_badry
from pandas_demog.fertility.gompertz import relational_gompertz
from pandas_demog.fertility.own_children import own_children
from pandas_demog.fertility.pf_ratio import first_birth_pf_ratio, pf_ratio
from pandas_demog.fertility.rates import fertility_rates
from pandas_demog.fertility.reverse_survival import reverse_survival
from pandas_demog.fertility.synthetic import synthetic_cohort
from pandas_demog.life_tables.building import life_table
from pandas_demog.life_tables.crude_rates import crude_rates
from pandas_demog.life_tables.extension import extend
from pandas_demog.life_tables.inequality import lifespan_inequality
from pandas_demog.life_tables.regrouping import regroup
from pandas_demog.life_tables.splicing import splice
from pandas_demog.life_tables.summaries import summary
from pandas_demog.plots import (
    comparisons,
    completeness,
    diagnostics,
    districts,
    gains,
    leading_causes,
    schedules,
)
from pandas_demog.publishing.presenting import present
from pandas_demog.quality.heaping import age_heaping, age_sex_accuracy
from pandas_demog.quality.tidying import tidy
from pandas_demog.records.exposure import person_years
from pandas_demog.records.ipums import from_ipums
from pandas_demog.records.matching import match_children
from pandas_demog.records.tabulation import tabulate
from pandas_demog.smoothing.graduation import graduate
from pandas_demog.smoothing.heaped_ages import smooth_ages
from pandas_demog.smoothing.laws import fit_law
from pandas_demog.smoothing.small_areas import smooth_rates
from pandas_demog.smoothing.wide_groups import integrate_wide_groups, split_rates
from pandas_demog.surveys.child_mortality import birth_history_mortality
from pandas_demog.surveys.fertility import birth_history_rates
from pandas_demog.surveys.maternal import pregnancy_related_mortality
from pandas_demog.surveys.siblings import sibling_history_rates
from pandas_demog.trends.trend import fit_trend, trend_points
from pandas_demog.trends.yearly_tables import yearly_life_tables
from pandas_demog.uncertainty.bounds import intervals
from pandas_demog.uncertainty.draws import bootstrap

P = ParamSpec("P")
R = TypeVar("R")


class _HoldsFrame:
    def __init__(self, frame: pd.DataFrame) -> None:
        self._frame = frame


def _bind(
    function: Callable[Concatenate[pd.DataFrame, P], R],
) -> Callable[Concatenate[_HoldsFrame, P], R]:
    @wraps(function)
    def method(self: _HoldsFrame, /, *args: P.args, **options: P.kwargs) -> R:
        try:
            return function(self._frame, *args, **options)
        except (ValueError, TypeError) as error:
            shorten(error)
            raise

    return method


def _method(
    function: Callable[Concatenate[pd.DataFrame, P], pd.DataFrame],
) -> Callable[Concatenate[_HoldsFrame, P], DemogFrame]:
    """As `_bind`, with a result on which a type checker can follow the next ``.demog``."""
    return cast("Callable[Concatenate[_HoldsFrame, P], DemogFrame]", _bind(function))


class Plots(_HoldsFrame):
    """The plots of a DataFrame, which you reach as ``df.demog.plot``.

    They need the ``plot`` extra. Each takes ``ax=`` and ``language=``, and returns the Axes. With
    ``panels=``, it draws a panel for each value of a key, and returns an array of Axes. After
    `intervals`, the confidence intervals are drawn as bands.
    """

    pyramid = _bind(schedules.pyramid)
    survival = _bind(schedules.survival)
    mortality = _bind(schedules.mortality)
    fertility = _bind(schedules.fertility)
    trend = _bind(diagnostics.trend)
    logit = _bind(diagnostics.logit)
    growth_balance = _bind(diagnostics.growth_balance)
    pf_ratio = _bind(diagnostics.pf_ratio)
    gains = _bind(gains.gains)
    leading_causes = _bind(leading_causes.leading_causes)
    probabilities = _bind(comparisons.probabilities)
    gompertz = _bind(comparisons.gompertz)
    birth_order = _bind(comparisons.birth_order)
    smoothed = _bind(districts.smoothed)
    ranking = _bind(districts.ranking)
    completeness = _bind(completeness.completeness)

    def __call__(self, *args: object, **options: object) -> NoReturn:
        names = [name for name in vars(Plots) if not name.startswith("_")]
        raise TypeError(f"Name a plot, as in df.demog.plot.survival(). Choose from {names}.")


class DemogAccessor(_HoldsFrame):
    """Demographic methods of a DataFrame, reached as ``df.demog``.

    Type checkers cannot see an accessor that is registered at run time. For them, start a chain
    with ``dg.DemogAccessor(df).life_table()``: they follow every ``.demog`` after that.
    """

    # Life tables and models
    life_table = _method(life_table)
    crude_rates = _method(crude_rates)
    summary = _method(summary)
    lifespan_inequality = _method(lifespan_inequality)
    regroup = _method(regroup)
    extend = _method(extend)
    splice = _method(splice)
    fit_law = _method(fit_law)
    smooth_rates = _method(smooth_rates)
    split_rates = _method(split_rates)
    integrate_wide_groups = _method(integrate_wide_groups)
    model_level = _method(model_level)
    for_sex = _method(for_sex)
    fit_model = _method(fit_model)
    fit_logit = _method(fit_logit)
    logit_points = _method(logit_points)
    fit_log_quadratic = _method(fit_log_quadratic)
    survival_between = _method(survival_between)

    # Indirect mortality
    sullivan = _method(sullivan)
    trussell = _method(trussell)
    palloni_heligman = _method(palloni_heligman)
    brass = _method(brass)
    bocaz = _method(bocaz)
    maternal_age_cohort = _method(maternal_age_cohort)
    time_since_first_birth = _method(time_since_first_birth)
    orphanhood = _method(orphanhood)
    orphanhood_by_marriage = _method(orphanhood_by_marriage)
    intercensal_orphanhood = _method(intercensal_orphanhood)
    widowhood = _method(widowhood)
    widowhood_by_duration = _method(widowhood_by_duration)
    sibling_survival = _method(sibling_survival)
    intercensal_survival = _method(intercensal_survival)
    carrier = _method(carrier)
    smam = _method(smam)
    mean_age_of_mothers = _method(mean_age_of_mothers)
    summary_index = _method(summary_index)

    # Completeness of death registration
    growth_balance = _method(growth_balance)
    preston_completeness = _method(preston_completeness)
    preston_coale = _method(preston_coale)
    generalized_growth_balance = _method(generalized_growth_balance)
    extinct_generations = _method(extinct_generations)
    compare_completeness = _method(compare_completeness)
    empirical_completeness = _method(empirical_completeness)
    correct_rates = _method(correct_rates)
    population_at = _method(population_at)

    # Causes and comparisons
    eliminate_cause = _method(eliminate_cause)
    check_codes = _method(check_codes)
    group_causes = _method(group_causes)
    redistribute_causes = _method(redistribute_causes)
    all_causes = _method(all_causes)
    years_of_life_lost = _method(years_of_life_lost)
    cause_shares = _method(cause_shares)
    standardize = _method(standardize)
    standardized_mortality_ratio = _method(standardized_mortality_ratio)
    expected_death_rate = _method(expected_death_rate)
    expected_causes = _method(expected_causes)
    decompose = _method(decompose)
    health_expectancy = _method(health_expectancy)

    # Fertility
    fertility_rates = _method(fertility_rates)
    pf_ratio = _method(pf_ratio)
    first_birth_pf_ratio = _method(first_birth_pf_ratio)
    birth_order = _method(birth_order)
    relational_gompertz = _method(relational_gompertz)
    synthetic_cohort = _method(synthetic_cohort)
    el_badry = _method(el_badry)
    own_children = _method(own_children)
    reverse_survival = _method(reverse_survival)

    # Trends
    fit_trend = _method(fit_trend)
    trend_points = _method(trend_points)
    yearly_life_tables = _method(yearly_life_tables)

    # Individual records
    from_ipums = _method(from_ipums)
    tabulate = _method(tabulate)
    person_years = _method(person_years)
    birth_history_rates = _method(birth_history_rates)
    birth_history_mortality = _method(birth_history_mortality)
    sibling_history_rates = _method(sibling_history_rates)
    pregnancy_related_mortality = _method(pregnancy_related_mortality)
    match_children = _method(match_children)

    # Quality and uncertainty
    tidy = _method(tidy)
    validate = _method(validate)
    problems = _method(problems)
    age_heaping = _method(age_heaping)
    age_sex_accuracy = _method(age_sex_accuracy)
    graduate = _method(graduate)
    smooth_ages = _method(smooth_ages)
    bootstrap = _method(bootstrap)
    intervals = _method(intervals)

    # Publishing
    present = _method(present)

    @property
    def plot(self) -> Plots:
        """Matplotlib pictures, such as ``df.demog.plot.survival()``."""
        return Plots(self._frame)


pd.api.extensions.register_dataframe_accessor("demog")(DemogAccessor)
