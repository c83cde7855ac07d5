import pytest

from tests.adult.inputs import example
from tests.helpers import near


@pytest.mark.outside
def test_the_maternal_age_cohort_method():
    rows = example("panama_1976_cohort_method")
    found = rows.demog.maternal_age_cohort()
    near(found["q"], rows["q5"], 5e-6)
    near(found["years_ago"], rows["years_ago"], 5e-4)
