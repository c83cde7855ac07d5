from functools import partial

import numpy as np
import pandas as pd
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


def test_sisters_months_counted_by_hand():
    """Each group has 100 sisters for a year, but one aged 27 dies in its sixth month."""
    born = pd.PeriodIndex([f"{1999 - age}-01" for age in range(17, 50, 5)], freq="M").repeat(100)
    sisters = pd.DataFrame(
        {"sex": "female", "birth_date": born, "interview_date": pd.Period("2000-01")}
    )
    sisters["death_date"] = pd.Series({200: pd.Period("1999-06")})
    found = sisters.demog.sibling_history_rates(years_before=(0, 1))
    near(found["deaths"], [0, 0, 1, 0, 0, 0, 0])
    near(found["person_years"], [100, 100, 99.5, 100, 100, 100, 100], 1e-9)
    near(found["q35_15"], 1 - np.exp(-5 / 99.5), 1e-12)
