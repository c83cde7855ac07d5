from functools import partial

import pytest

from tests.helpers import near
from tests.records.inputs import expected, model
from tests.surveys.inputs import agree, by_population


@pytest.mark.outside
def test_siblings_of_the_model_data():
    survey, totals, ages = (
        model(),
        expected("siblings", "sex", "measure"),
        expected("siblings_by_age", "sex", "age"),
    )
    for name, (point, error) in by_population(survey.siblings.demog.sibling_history_rates):
        agree(
            point.loc[(0, slice(None), 15), "q35_15"],
            error.loc[(0, slice(None), 15), "q35_15"],
            totals.loc[name].xs("q35_15", level="measure"),
        )
        if name in ages.index:
            agree(point["mx"], error["mx"], ages.loc[name], "mx")
            near(
                point[["deaths", "person_years"]],
                ages.loc[name, ["deaths", "person_years"]],
                relative=1e-6,
            )
    names = {
        "death_rate": "pregnancy_related_rate",
        "share_of_deaths": "pregnancy_related_share",
        "deaths_per_birth": "pregnancy_related_ratio",
        "lifetime_risk": "lifetime_risk",
    }
    for name, (point, error) in by_population(
        partial(survey.siblings.demog.pregnancy_related_mortality, survey.women, survey.births)
    ):
        agree(
            point.loc[0, list(names)],
            error.loc[0, list(names)],
            totals.loc[name, "female"].loc[list(names.values())],
        )
