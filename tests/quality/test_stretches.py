import pytest

from tests.helpers import base, changed
from tests.inputs import stable


@pytest.mark.parametrize(("ages", "factor"), [([50, 55], 0.1), ([20, 25], 0), ([60], 6)])
def test_a_stretch_of_ages_with_odd_deaths(ages, factor):
    counts = stable()
    assert counts.demog.problems().empty
    counts.loc[counts["age"].isin(ages), "deaths"] *= factor
    found = counts.demog.problems()
    odd = found[found["rule"].str.contains("stretch of ages are far from what the other ages")]
    assert odd["age"].tolist() == ages[:1]


def test_a_few_deaths_may_be_missing_by_chance():
    assert (
        not changed(base(), "10-14", deaths=0)
        .demog.problems()["rule"]
        .str.contains("stretch")
        .any()
    )
