import pytest

from tests.completeness.inputs import underregistered
from tests.helpers import near, outside, warns


@pytest.mark.parametrize("level", [9, 15, 21])
@pytest.mark.parametrize("r", [0, 0.015, 0.03])
@pytest.mark.parametrize("share", [0.6, 0.9])
def test_a_known_share_of_deaths_is_recovered(level, r, share):
    counts, open_mean_age, e5 = underregistered(level, r, share)
    for found in [
        *(
            counts.demog.growth_balance(line=line)
            for line in ("reduced_major_axis", "wald", "least_squares")
        ),
        counts.demog.preston_completeness(r=r, open_mean_age=open_mean_age),
        counts.demog.preston_coale(),
        counts.demog.preston_coale(r=r),
        counts.demog.generalized_growth_balance(interval=10),
        *(
            counts.demog.extinct_generations(interval=10, delta=delta)
            for delta in (0, "flattest", "hybrid")
        ),
    ]:
        near(found["completeness"], share, 0.02)
        near(found.demog.life_table().loc[5, "ex"], e5, 0.5)


def test_deaths_of_several_years_suggest_the_option():
    counts = underregistered(15, 0.02, 3 * 0.8)[0]
    with warns("above 1.1.*years="):
        counts.demog.growth_balance()
    near(counts.demog.growth_balance(years=3)["completeness"], 0.8, 0.02)


@pytest.mark.outside
@pytest.mark.parametrize("method", ["generalized_growth_balance", "extinct_generations"])
def test_ecuadors_censuses(method):
    censuses = outside("registers/data/ecuador_censuses_2010_2022").set_index("sex")
    with warns("above 1.05 removes registered"):  # emigration and a short census
        getattr(censuses.demog, method)(interval=12, years=12)
