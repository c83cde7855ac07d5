import pandas as pd
import pytest

import pandas_demog as dg
from pandas_demog.testing.cases import CASES
from tests.helpers import warns
from tests.inputs import sample


def test_a_result_outside_its_range_is_told_without_a_rule_of_the_methods_own():
    children = sample("reverse_survival")
    with pytest.warns(
        dg.errors.ImplausibleResultWarning, match="'tfr' is outside the plausible range"
    ):
        call_with_women(children.eval("children = 10 * children"))


def call_with_women(frame):
    return CASES["reverse_survival"](frame)


def test_draws_are_judged_by_their_mean():
    sound = sample("reverse_survival")
    wild = sound.eval("children = 10 * children")
    call_with_women(pd.concat([wild, *[sound] * 15], keys=range(16), names=["draw", None]))
    with warns("'tfr' is outside the plausible range"):
        call_with_women(pd.concat([wild, wild], keys=range(2), names=["draw", None]))


def test_results_from_records_are_judged_too():
    births = dg.testing.simulate_survey(1000, seed=1).births
    mostly_dead = births[births["months_at_death"].notna() | (births.index % 100 == 0)]
    with warns("'under_five_mortality' is outside the plausible range"):
        mostly_dead.demog.birth_history_mortality(years_before=(0, 10))
