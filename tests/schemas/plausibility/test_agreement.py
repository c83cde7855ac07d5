import pandas as pd
import pytest

from tests.helpers import base, near, warns
from tests.inputs import call, sample, simulated, stable


@pytest.mark.parametrize(
    ("name", "column", "ratio"),
    [
        *(
            (name, "parity", "children_born / women")
            for name in ("trussell", "sullivan", "bocaz", "pf_ratio", "relational_gompertz")
        ),
        ("brass", "proportion_dead", "1 - children_surviving / children_born"),
        ("fertility_rates", "asfr", "births / women_reporting_births"),
        ("orphanhood", "proportion_alive", "mother_alive / respondents"),
        *(
            (name, "mx", "deaths / population")
            for name in ("standardize", "crude_rates", "growth_balance", "fit_law")
        ),
    ],
)
def test_a_ratio_beside_its_counts_agrees_or_is_told(name, column, ratio):
    counts = sample(name)
    true = counts.eval(ratio)
    call(name, counts.assign(**{column: true.round(4)}))
    call(name, counts.assign(**{column: 1000 * true}))
    with warns(f"{column!r} is not .* and the result uses the counts"):
        call(name, counts.assign(**{column: 0.9 * true}))


def test_source_settles_which_of_two_columns_serves():
    base().assign(mx=0.01).demog.life_table(source="deaths")


@pytest.mark.parametrize("widths", [True, False])
def test_censuses_that_ended_at_different_ages_were_merged(widths):
    first, second = (
        stable(open_age=top).filter(["age", "population", *["width"] * widths]) for top in (65, 80)
    )
    merged = first.merge(
        second.eval("population = 1.22 * population"), on="age", suffixes=("_1", "_2")
    )
    with warns("'width_2' gives a group another width" if widths else "looks like 65-69"):
        merged.demog.intercensal_survival(interval=10)


def test_fathers_are_not_taken_for_mothers():
    fathers = (
        simulated("orphanhood")
        .drop(columns="mother_alive")
        .eval("proportion_alive = father_alive / respondents")
    )
    with warns("Pass parent='father'"):
        fathers.demog.orphanhood(mean_age=33)


def test_parities_are_read_beside_rates():
    counts = simulated("fertility").eval("births = 0.7 * births")[
        ["women", "children_born", "births"]
    ]
    rates = pd.concat(
        [counts.drop(columns="births"), counts.demog.fertility_rates()["asfr"]], axis=1
    )
    near(rates.demog.relational_gompertz()["tfr"], 5, 0.1)
