import pandas as pd
import pytest

import pandas_demog as dg
from pandas_demog.testing import check_invariants
from pandas_demog.testing.cases import CASES
from tests.helpers import base, changed


@pytest.mark.parametrize(
    "name",
    [
        "panama_1975_deaths",
        "santa_catarina_1970_children",
        "santa_catarina_censuses",
        "panama_1970_fertility",
    ],
)
def test_the_invariants_hold_on_published_tables(name):
    found = check_invariants(dg.datasets.load(name))
    assert found["held"].all()
    assert found["held"].sum() > 3


def test_broken_invariants_are_reported():
    assert not check_invariants(changed(base(), "5-9", deaths=-1))["held"][0]
    found = check_invariants(changed(base().demog.life_table().reset_index(), 20, Tx=1))
    assert set(found.query("held == False")["invariant"]) == {"Tx = Lx + T(x + n)", "ex = Tx / lx"}


@pytest.mark.parametrize(
    "method",
    [
        "splice",
        "lifespan_inequality",
        "survival_between",
        "fit_law",
        "fit_log_quadratic",
        "population_at",
        "smooth_ages",
        "compare_completeness",
        "empirical_completeness",
        "maternal_age_cohort",
        "intercensal_orphanhood",
        "orphanhood_by_marriage",
        "synthetic_cohort",
    ],
)
def test_a_method_is_checked_on_its_own_kind_of_table(method):
    found = check_invariants(CASES[method].populations(2))
    assert found["held"].all()
    assert found.loc[found["method"] == method, "held"].sum() >= 2


def test_a_surveys_histories_are_checked():
    survey = dg.testing.simulate_survey(2000, seed=1)
    found = pd.concat(
        check_invariants(frame, by="residence") for frame in (survey.births, survey.siblings)
    )
    assert set(found["method"]) == {"birth_history_mortality", "sibling_history_rates"}
    assert found["held"].sum() == len(found) == 6
