import pandas_demog as dg
from tests.helpers import near, refused, warns
from tests.records.inputs import SURVEY


def test_pregnancy_related_deaths_of_a_known_share():
    survey = dg.testing.simulate_survey(60_000, seed=1)
    found = survey.siblings.demog.pregnancy_related_mortality(survey.women, survey.births)
    near(found["share_of_deaths"], 0.2, 0.02)
    near(found["lifetime_risk"], 1 - (1 - found["deaths_per_birth"]) ** 4.5, relative=0.02)
    with refused("'maternal'"):
        survey.siblings.demog.pregnancy_related_mortality(
            survey.women, survey.births, maternal=True
        )


def test_a_question_that_part_of_a_pool_was_not_asked_is_told():
    asked = SURVEY.siblings["pregnancy_related"].astype("boolean")
    siblings = SURVEY.siblings.assign(
        pregnancy_related=asked.where(SURVEY.siblings["residence"] == "urban")
    )
    with warns("were taken as 'no'"):
        siblings.demog.pregnancy_related_mortality(SURVEY.women, SURVEY.births)
