"""An ordinary call of every method, on any number of populations.

A method is registered here once. That brings it under the benchmarks, the tests that hold for
every method, and `check_invariants`.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, cast

import numpy as np
import pandas as pd

from pandas_demog import schemas
from pandas_demog.accessor import DemogAccessor
from pandas_demog.core.keys import has
from pandas_demog.core.types import ColumnSets
from pandas_demog.datasets import load
from pandas_demog.models.tables import model_life_table
from pandas_demog.schemas.base import column_sets_of
from pandas_demog.schemas.fertility import WITH_PARITIES
from pandas_demog.testing.simulation import simulate_census
from pandas_demog.testing.surveys import simulate_survey


@dataclass
class Case:
    """One method, with an input that it finds sound and the options to call it with."""

    method: str
    #: One population, and the columns that shrink a little in each copy of it.
    frame: pd.DataFrame
    varied: str
    #: Or a function that makes them for a frame.
    options: Any = field(default_factory=dict)
    #: What makes the method's input from the copies.
    prepare: Callable[[pd.DataFrame], pd.DataFrame] = lambda frame: frame
    #: The columns of the users' frames on which `check_invariants` makes this call.
    applies_to: ColumnSets = ()

    @property
    def on_records(self) -> bool:
        return "interview_date" in self.frame.columns

    def populations(self, count: int) -> pd.DataFrame:
        rows = len(self.frame)
        frame = self.frame.iloc[np.tile(np.arange(rows), count)].reset_index(drop=True)
        factor = np.random.default_rng(1).uniform(0.98, 1, count).repeat(rows)
        frame = frame.assign(**{name: frame[name] * factor for name in self.varied.split()})
        frame["place"] = np.repeat([f"district {i:06}" for i in range(count)], rows)
        return self.prepare(frame.set_index("place"))

    @staticmethod
    def alone(frame: pd.DataFrame, place: str) -> pd.DataFrame:
        """One of the populations, without its key."""
        if frame.index.nlevels > 1:
            return cast("pd.DataFrame", frame.xs(place, level="place"))
        return frame.loc[[place]].reset_index(drop=True)

    def __call__(self, frame: pd.DataFrame, **more: Any) -> pd.DataFrame:
        options = self.options(frame) if callable(self.options) else self.options
        result: pd.DataFrame = getattr(DemogAccessor(frame), self.method)(**options, **more)
        return result


def _life_table(frame: pd.DataFrame) -> pd.DataFrame:
    return DemogAccessor(frame).life_table()


def _trussell(frame: pd.DataFrame) -> pd.DataFrame:
    return DemogAccessor(frame).trussell()


def _orphanhood(frame: pd.DataFrame) -> pd.DataFrame:
    return DemogAccessor(frame).orphanhood(mean_age=28.4)


def _each_alone(frame: pd.DataFrame) -> dict[str, Any]:
    return {"within": "place"} if has(frame, "place") else {}


def _with_women(frame: pd.DataFrame) -> dict[str, Any]:
    if not has(frame, "place"):
        return REVERSE | {"women": pd.Series(500, range(10, 65, 5))}
    places = frame.reset_index()["place"].unique()
    index = pd.MultiIndex.from_product([places, range(10, 65, 5)], names=["place", "age"])
    return REVERSE | {"women": pd.Series(500, index)}


MODEL = model_life_table("west", "female", level=17)
_STABLE = (
    MODEL["Lx"] * np.exp(-0.02 * (MODEL.index + MODEL["width"].clip(upper=10) / 2))
).to_numpy()
COUNTS = pd.DataFrame(
    {"age": MODEL.index, "population": _STABLE, "deaths": _STABLE * MODEL["mx"].to_numpy()}
)
CENSUSES = COUNTS.assign(
    population_1=_STABLE / np.exp(0.1), population_2=_STABLE * np.exp(0.1)
).drop(columns="population")
DEATHS = (COUNTS, "deaths")
CHILDREN = (load("santa_catarina_1970_children"), "children_surviving")
SINCE_FIRST_BIRTH = pd.DataFrame(
    {
        "duration": range(0, 25, 5),
        "women": [2000, 1800, 1600, 1400, 1000],
        "children_born": [2900, 5000, 6200, 6700, 5400],
        "children_dead": [260, 560, 770, 900, 800],
    }
)
MOTHERS = (load("paraguay_1972_orphanhood"), "mother_alive")
ALIVE = (
    pd.DataFrame({"age": range(20, 60, 5), "proportion_alive": np.linspace(0.98, 0.7, 8)}),
    "proportion_alive",
)
BY_DURATION = (
    ALIVE[0].rename(columns={"age": "duration"}).assign(duration=range(0, 40, 5)),
    ALIVE[1],
)
SINGLE = pd.DataFrame(
    {"age": range(15, 50, 5), "population": 100, "never_married": [80, 40, 20, 10, 9, 8, 8]}
)
SMAMS = {"spouse": "husband", "smam_female": 21.3, "smam_male": 25.2}
CODED = pd.merge(
    COUNTS[["age", "deaths"]],
    pd.DataFrame({"code": ["I21.9", "I64", "C509", "X99", "J18"]}),
    how="cross",
)
CAUSES = (CODED.rename(columns={"code": "cause"}), "deaths")
WIDE = DemogAccessor(MODEL).regroup([0, 1, 5, 20, 40, 60]).reset_index()
RATES = (WIDE[["age", "mx"]], "mx")
RATE = pd.DataFrame({"rate": [0.013]})
FERTILITY = (load("panama_1970_fertility"), "births")
FIRST = FERTILITY[0].assign(
    mothers=lambda f: f["women"] * [0.2, 0.6, 0.8, 0.9, 0.9, 0.9, 0.9],
    first_births=[4500, 4000, 900, 200, 50, 0, 0],
)
ORDERS = FIRST[["age", "women"]].assign(births=FIRST["births"] / 5)
ORDERS = ORDERS.merge(pd.DataFrame({"order": [1, 2, 3, 4, 5]}), how="cross")
PARITIES = pd.DataFrame(
    {
        "age": np.repeat([15, 20, 25], 3),
        "parity": [0, 1, np.nan] * 3,
        "women": [60, 8, 32, 30, 53, 17, 10, 83, 7],
    }
)
OWN = pd.DataFrame(
    {"age": np.repeat(range(15, 52), 2), "child_age": [0, 1] * 37, "children": 9, "women": 100}
)
SINGLE_YEARS = model_life_table(level=18, ages="single")
REVERSE = {
    "asfr": pd.Series(0.1, range(15, 50, 5)),
    "under_five_mortality": 0.08,
    "adult_mortality": 0.2,
}
BY_SEX = COUNTS[["age", "population"]].merge(pd.DataFrame({"sex": ["female", "male"]}), how="cross")
CENSUS = simulate_census()


def _simulated(name: str) -> pd.DataFrame:
    return CENSUS[name].reset_index().drop(columns="width")


SURVEY = simulate_survey(1500, clusters=60, seed=1)
ESTIMATES = (
    pd.DataFrame({"from_age": [0, 15], "to_age": [5, 60], "survival": [0.95, 0.8]}),
    "survival",
)

_RATES, _CHILDREN, _FERTILITY, _TWICE, _WEDDED, _ESTIMATES = map(
    column_sets_of,
    (
        schemas.Mortality,
        schemas.Children,
        schemas.Fertility,
        schemas.IntercensalOrphanhood,
        schemas.OrphanhoodByMarriage,
        schemas.Estimates,
    ),
)
_TABLE, _CENSUSES = [["lx", "Lx"]], [["deaths", "population_1", "population_2"]]
_SPOUSES = [["respondents", "spouse_alive"], ["proportion_alive"]]

CASES = {
    "all_causes": Case("all_causes", *CAUSES, applies_to=[["cause", "deaths"], ["code", "deaths"]]),
    "check_codes": Case("check_codes", CODED.assign(sex="male"), "deaths", {"revision": 10}),
    "redistribute_causes": Case("redistribute_causes", *CAUSES, {"causes": "J18"}),
    "years_of_life_lost": Case(
        "years_of_life_lost", *DEATHS, {"standard": "who", "confidence": 0.95}, applies_to=_RATES
    ),
    "age_heaping": Case(
        "age_heaping",
        SINGLE_YEARS["Lx"].reset_index(name="population"),
        "population",
        applies_to=[["population"]],
    ),
    "age_sex_accuracy": Case("age_sex_accuracy", BY_SEX, "population"),
    "birth_history_mortality": Case(
        "birth_history_mortality",
        cast("pd.DataFrame", SURVEY.births),
        "survey_weight",
        applies_to=[["birth_date", "interview_date", "months_at_death"]],
    ),
    "birth_order": Case(
        "birth_order", ORDERS, "births", {"standard": pd.Series({1: 0.95, 2: 0.9, 3: 0.85, 4: 0.8})}
    ),
    "bocaz": Case("bocaz", *CHILDREN, applies_to=_CHILDREN),
    "brass": Case("brass", *CHILDREN, applies_to=_CHILDREN),
    "carrier": Case("carrier", *DEATHS, {"r": 0.02}, applies_to=[["deaths"]]),
    "cause_shares": Case(
        "cause_shares", *CAUSES, applies_to=[["cause", "deaths"], ["cause", "mx"]]
    ),
    "compare_completeness": Case(
        "compare_completeness", CENSUSES, "deaths", {"interval": 10}, applies_to=_CENSUSES
    ),
    "correct_rates": Case("correct_rates", *RATES, {"reference": WIDE}),
    "crude_rates": Case("crude_rates", *DEATHS, applies_to=_RATES),
    "decompose": Case(
        "decompose", *DEATHS, {"other": MODEL, "w": 0.2, "w_other": 0.1}, _life_table
    ),
    "el_badry": Case("el_badry", PARITIES, "women", applies_to=[["women", "parity"]]),
    "eliminate_cause": Case("eliminate_cause", *DEATHS, {"w": 0.2}, _life_table, applies_to=_TABLE),
    "empirical_completeness": Case(
        "empirical_completeness",
        *DEATHS,
        {"under_five_mortality": 0.1, "date": 2000},
        applies_to=_RATES,
    ),
    "expected_causes": Case("expected_causes", RATE, "rate", {"sex": "female"}),
    "expected_death_rate": Case(
        "expected_death_rate", *DEATHS, {"sex": "female"}, lambda f: _life_table(f)[["lx"]]
    ),
    "extend": Case("extend", *DEATHS, {"to_age": 115}, _life_table, applies_to=_TABLE),
    "extend, Makeham": Case(
        "extend", *DEATHS, {"to_age": 100, "fit_ages": (40, 70), "law": "makeham"}, _life_table
    ),
    "extinct_generations": Case(
        "extinct_generations", CENSUSES, "deaths", {"interval": 10}, applies_to=_CENSUSES
    ),
    "extinct_generations, hybrid": Case(
        "extinct_generations", CENSUSES, "deaths", {"interval": 10, "delta": "hybrid"}
    ),
    "fertility_rates": Case("fertility_rates", *FERTILITY, applies_to=_FERTILITY),
    "first_birth_pf_ratio": Case(
        "first_birth_pf_ratio",
        FIRST,
        "births",
        applies_to=[["women", "mothers", "first_births", "births"]],
    ),
    "fit_law": Case("fit_law", *DEATHS, {"law": "makeham"}, applies_to=[*_RATES, ["mx"]]),
    "fit_log_quadratic": Case("fit_log_quadratic", *ESTIMATES, applies_to=_ESTIMATES),
    "fit_logit": Case("fit_logit", *MOTHERS, {"l2": 0.93}, _orphanhood),
    "fit_logit, least squares": Case("fit_logit", *ESTIMATES, applies_to=_ESTIMATES),
    "fit_model": Case("fit_model", *CHILDREN, prepare=_trussell, applies_to=_ESTIMATES),
    "for_sex": Case("for_sex", *CHILDREN, {"sex": "female"}, _trussell),
    "generalized_growth_balance": Case(
        "generalized_growth_balance", CENSUSES, "deaths", {"interval": 10}, applies_to=_CENSUSES
    ),
    "graduate": Case(
        "graduate",
        COUNTS[["age", "population"]],
        "population",
        applies_to=[["population"], *_TABLE],
    ),
    "graduate, a table": Case("graduate", *DEATHS, prepare=_life_table),
    "group_causes": Case("group_causes", CODED, "deaths", {"revision": 10}),
    "growth_balance": Case("growth_balance", *DEATHS, applies_to=_RATES),
    "health_expectancy": Case("health_expectancy", *DEATHS, {"prevalence": 0.1}, _life_table),
    "integrate_wide_groups": Case(
        "integrate_wide_groups", *RATES, prepare=lambda f: DemogAccessor(f).life_table(closure=17)
    ),
    "intercensal_orphanhood": Case(
        "intercensal_orphanhood",
        _simulated("intercensal_orphanhood"),
        "mother_alive_1 mother_alive_2",
        {"interval": 10, "mean_age": 28},
        applies_to=_TWICE[::2],
    ),
    "intercensal_orphanhood, fathers": Case(
        "intercensal_orphanhood",
        _simulated("intercensal_orphanhood"),
        "father_alive_1 father_alive_2",
        {"interval": 10, "mean_age": 33, "parent": "father"},
        applies_to=_TWICE[1:2],
    ),
    "intercensal_survival": Case(
        "intercensal_survival",
        CENSUSES,
        "population_2",
        {"interval": 10},
        applies_to=column_sets_of(schemas.Censuses),
    ),
    "intercensal_survival, Preston-Bennett": Case(
        "intercensal_survival",
        CENSUSES,
        "population_2",
        {"interval": 10, "method": "preston_bennett"},
    ),
    "life_table": Case("life_table", *DEATHS, applies_to=[*_RATES, ["mx"], ["qx"], ["lx"]]),
    "life_table, Kannisto": Case("life_table", *DEATHS, {"closure": "kannisto"}),
    "life_table, Mitra": Case(
        "life_table", *DEATHS, {"closure": "mitra", "r": 0.02, "completeness": 0.9, "open_age": 75}
    ),
    "life_table, automatic open age": Case("life_table", *DEATHS, {"open_age": "auto"}),
    "lifespan_inequality": Case(
        "lifespan_inequality", *DEATHS, prepare=_life_table, applies_to=_TABLE
    ),
    "logit_points": Case("logit_points", *MOTHERS, {"l2": 0.93}, _orphanhood),
    "logit_points, least squares": Case("logit_points", *ESTIMATES, applies_to=_ESTIMATES),
    "maternal_age_cohort": Case("maternal_age_cohort", *CHILDREN, applies_to=_CHILDREN),
    "mean_age_of_mothers": Case(
        "mean_age_of_mothers",
        load("panama_1975_deaths"),
        "births",
        {"shift": 0},
        applies_to=[["births"]],
    ),
    "model_level": Case("model_level", *CHILDREN, prepare=_trussell),
    "orphanhood": Case(
        "orphanhood",
        *MOTHERS,
        {"mean_age": 28.4},
        applies_to=[["respondents", "mother_alive"], ["proportion_alive"]],
    ),
    "orphanhood, HIV": Case(
        "orphanhood", *MOTHERS, {"mean_age": 28.4, "method": "timaeus_nunn", "hiv_prevalence": 0.02}
    ),
    "orphanhood, fathers": Case(
        "orphanhood",
        _simulated("orphanhood"),
        "father_alive",
        {"mean_age": 33, "parent": "father"},
        applies_to=[["respondents", "father_alive"]],
    ),
    "orphanhood, weights": Case("orphanhood", *MOTHERS, {"mean_age": 28.4, "method": "brass_hill"}),
    "orphanhood_by_marriage": Case(
        "orphanhood_by_marriage",
        _simulated("orphanhood_by_marriage"),
        "mother_alive",
        {"mean_age": 28, "marriage_age": 21},
        applies_to=_WEDDED[::2],
    ),
    "orphanhood_by_marriage, fathers": Case(
        "orphanhood_by_marriage",
        _simulated("orphanhood_by_marriage"),
        "father_alive",
        {"mean_age": 33, "marriage_age": 21, "parent": "father"},
        applies_to=_WEDDED[1:2],
    ),
    "own_children": Case(
        "own_children", OWN, "children", {"child_table": SINGLE_YEARS, "women_table": SINGLE_YEARS}
    ),
    "palloni_heligman": Case("palloni_heligman", *CHILDREN, {"mean_age": 28}, applies_to=_CHILDREN),
    "pf_ratio": Case("pf_ratio", *FERTILITY, applies_to=WITH_PARITIES),
    "pf_ratio, Brass": Case("pf_ratio", *FERTILITY, {"multipliers": "brass"}),
    "pf_ratio, quadratic": Case("pf_ratio", *FERTILITY, {"multipliers": "quadratic"}),
    "population_at": Case(
        "population_at",
        CENSUSES,
        "population_2",
        {"date": 2015, "date_1": 2010, "date_2": 2020},
        applies_to=column_sets_of(schemas.Censuses),
    ),
    "preston_coale": Case("preston_coale", *DEATHS, applies_to=_RATES),
    "preston_completeness": Case("preston_completeness", *DEATHS, {"r": 0.02}, applies_to=_RATES),
    "regroup": Case("regroup", *DEATHS, {"ages": [0, 15, 65]}),
    "relational_gompertz": Case("relational_gompertz", *FERTILITY, applies_to=WITH_PARITIES),
    "reverse_survival": Case(
        "reverse_survival",
        pd.DataFrame({"age": range(15), "children": 200}),
        "children",
        _with_women,
    ),
    "sibling_history_rates": Case(
        "sibling_history_rates",
        cast("pd.DataFrame", SURVEY.siblings),
        "survey_weight",
        applies_to=[["birth_date", "interview_date", "death_date"]],
    ),
    "sibling_survival": Case(
        "sibling_survival", *ALIVE, applies_to=column_sets_of(schemas.Siblings)
    ),
    "smam": Case("smam", SINGLE, "never_married", applies_to=column_sets_of(schemas.Marriage)),
    "smooth_ages": Case(
        "smooth_ages", COUNTS[["age", "population"]], "population", applies_to=[["population"]]
    ),
    "smooth_rates, TOPALS": Case("smooth_rates", *DEATHS, {"method": "topals"}),
    "smooth_rates, each alone": Case(
        "smooth_rates",
        *DEATHS,
        _each_alone,
        applies_to=[*_RATES, ["births", "women"], *_CHILDREN[:2]],
    ),
    "splice": Case("splice", *DEATHS, {"under_five_mortality": 0.1}, _life_table),
    "splice, a table": Case("splice", *DEATHS, {"other": MODEL}, _life_table),
    "splice, both figures": Case(
        "splice",
        *DEATHS,
        {"infant_mortality": 0.03, "under_five_mortality": 0.04},
        _life_table,
        applies_to=_TABLE,
    ),
    "split_rates": Case("split_rates", *RATES),
    "standardize": Case("standardize", *DEATHS, applies_to=_RATES),
    "standardized_mortality_ratio": Case(
        "standardized_mortality_ratio", *DEATHS, {"reference": MODEL}
    ),
    "sullivan": Case("sullivan", *CHILDREN, applies_to=_CHILDREN),
    "summary": Case("summary", *DEATHS, prepare=_life_table, applies_to=_TABLE),
    "summary_index": Case(
        "summary_index", *MOTHERS, {"reference": _orphanhood(MOTHERS[0])}, _orphanhood
    ),
    "survival_between": Case(
        "survival_between",
        *DEATHS,
        {"from_age": 15, "to_age": 60},
        applies_to=[*_RATES, ["lx"], ["mx"]],
    ),
    "synthetic_cohort": Case(
        "synthetic_cohort",
        _simulated("intercensal_fertility"),
        "children_born_1",
        {"interval": 10},
        applies_to=column_sets_of(schemas.IntercensalFertility),
    ),
    "tidy": Case("tidy", *DEATHS),
    "time_since_first_birth": Case(
        "time_since_first_birth",
        SINCE_FIRST_BIRTH,
        "children_dead",
        {"date": 2010.5},
        applies_to=[["duration", *one] for one in _CHILDREN],
    ),
    "trussell": Case("trussell", *CHILDREN, {"date": 1970.7}, applies_to=_CHILDREN),
    "widowhood": Case("widowhood", *ALIVE, SMAMS, applies_to=_SPOUSES),
    "widowhood, model": Case("widowhood", *ALIVE, SMAMS | {"method": "model"}),
    "widowhood_by_duration": Case(
        "widowhood_by_duration",
        *BY_DURATION,
        {"spouse": "wife", "smam": 21.3},
        applies_to=[["duration", *one] for one in _SPOUSES],
    ),
}
