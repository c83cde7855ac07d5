import pandas_demog as dg
from tests.helpers import near, refused


def test_pregnancy_related_deaths_of_a_known_share():
    survey = dg.testing.simulate_survey(60_000, seed=1)
    found = survey.siblings.demog.pregnancy_related_mortality(survey.women, survey.births)
    near(found["share_of_deaths"], 0.2, 0.02)
    near(found["lifetime_risk"], 1 - (1 - found["deaths_per_birth"]) ** 4.5, relative=0.02)
    with refused("'maternal'"):
        survey.siblings.demog.pregnancy_related_mortality(
            survey.women, survey.births, maternal=True
        )
