"""Reading whatever counts a frame has, for methods that take any tabulation."""

from collections.abc import Mapping

import pandas as pd

from pandas_demog.core.across import RowsByCategory
from pandas_demog.core.arguments import Arguments
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.checks import InputSpec
from pandas_demog.core.columns import Limits
from pandas_demog.core.keys import axis_of
from pandas_demog.core.messages import refusal
from pandas_demog.core.types import By, Errors
from pandas_demog.schemas.base import Tabulation, columns_of, rules_for, shape_of, with_plausibility
from pandas_demog.schemas.kinds import KINDS, count_names
from pandas_demog.schemas.survival import Mothers, Respondents

#: Counts of a whole population, whose last bare lower bound is an open group.
_ALL_AGES = {"deaths", "population", "population_1", "population_2", "mx", "qx", "lx", "ex"}
#: Results that hold one figure per population, and so outlive a change of age groups.
PER_POPULATION = (
    *("completeness", "r", "delta", "coverage_ratio", "open_expectancy", "intercept", "slope"),
    *("alpha", "beta", "level", "tfr", "mean_age", "factor", "unmatched", "weight_effect"),
)
#: Labels that split an age group's events among rows.
SPLITS = ("cause", "code", "order", "child_age")
#: Columns made from counts, which go stale when those change. Beside counts, ``ax`` is an input.
DERIVED = (
    *("mx", "qx", "lx", "dx", "Lx", "Tx", "ex"),
    *("asfr", "tfr", "gfr", "q35_15", "proportion_dead", "proportion_alive"),
)
#: Counts that are a proportion of another.
PARTS = {
    **dict.fromkeys(("children_surviving", "children_dead"), "children_born"),
    **dict.fromkeys(("mother_alive_at_marriage", "father_alive_at_marriage"), "respondents"),
    **dict.fromkeys(("mother_alive", "father_alive", "spouse_alive"), "respondents"),
    **{
        f"{parent}_alive_{n}": f"respondents_{n}" for parent in ("mother", "father") for n in (1, 2)
    },
    "siblings_alive": "siblings",
    "never_married": "population",
    "mothers": "women",
    "first_births": "births",
}


def without_derived(frame: pd.DataFrame) -> pd.DataFrame:
    """A frame less the rates and proportions that its counts give."""
    stale = [*DERIVED, *["parity"] * ("children_born" in frame.columns)]
    stale += ["mean_age", "factor"] * ("tfr" in frame.columns)
    return frame.drop(columns=frame.columns.intersection(stale))


def read_counts(
    frame: pd.DataFrame,
    method: str,
    by: By,
    errors: Errors,
    arguments: Arguments | None = None,
    *,
    extra: Mapping[str, Limits] | None = None,
    needed: bool = True,
    unknown_ages: bool = False,
    across: str | None = None,
    restates: bool = False,
) -> CheckedInput:
    """Read every count column that any schema knows; and `across` a cause or a code, if one is named."""
    fields = {name: rule for kind in KINDS.values() for name, rule in columns_of(kind).items()}
    columns: dict[str, Limits] = {n: fields[n] for n in frame.columns if n in count_names()}
    if needed and not columns:
        raise refusal(
            method,
            "missing_column",
            f"a column of counts, but the frame has {list(frame.columns)[:30]}",
            f"Use .rename(columns=...) to name them from {list(count_names())}.",
        )
    open_ended = bool(_ALL_AGES & set(frame.columns))
    model = (
        Mothers
        if {"births", "asfr", "children_born", "parity", "women_1"} & {*frame}
        else Respondents
    )
    groups = shape_of(Tabulation if open_ended else model, axis_of(frame))
    shape = RowsByCategory(across, ["deaths", "redistributed"], groups) if across else groups
    rules = list(
        dict.fromkeys(test for kind in KINDS.values() for test in rules_for(kind, columns))
    )
    spec = InputSpec(
        columns | dict(extra or {}), shape, rules, unknown_ages, needs_no_people=restates
    )
    spec = spec if restates else with_plausibility(spec, frame, "unknown")
    return CheckedInput(spec, frame, method, by, errors, arguments)
