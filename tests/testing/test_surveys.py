import pytest

import pandas_demog as dg
from tests.helpers import near


def test_a_survey_has_the_size_and_the_rates_asked_for():
    survey = dg.testing.simulate_survey(
        20_000, clusters=400, tfr=3, under_five_mortality=0.2, seed=1
    )
    assert (len(survey.women), survey.women["cluster"].nunique()) == (20_000, 400)
    near([survey.truth["tfr"], survey.truth["under_five_mortality"]], [3, 0.2], 1e-12)
    near(survey.women.demog.birth_history_rates(survey.births, years_before=(0, 3))["tfr"], 3, 0.15)
    children = survey.births.demog.birth_history_mortality(years_before=(0, 5))
    near(children["under_five_mortality"], 0.2, 0.02)


def test_a_survey_needs_a_woman_for_each_cluster():
    with pytest.raises(ValueError, match="simulate_survey"):
        dg.testing.simulate_survey(100, clusters=200)
