import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

import pandas_demog as dg
from tests.fertility.inputs import GROUPS, LATE
from tests.helpers import near, published, quiet, refused, warns


def test_medica_direct_rates():
    found = dg.datasets.load("panama_1975_births").demog.fertility_rates()
    near(1000 * found["asfr"], published("medica/edep_fertility")["rate_per_1000"], 0.05)
    near(found["tfr"], 3.76, 0.005)
    shifted = dg.datasets.load("panama_1976_fertility").demog.fertility_rates(
        shift=0.5, unshift="medica"
    )
    near(shifted["asfr"], published("medica/survey_1976_shifted_rates")["f_shifted"], 1e-4)
    near(shifted["mean_age"], 28.04, 0.005)


@given(st.lists(st.floats(0, 0.3), min_size=7, max_size=7), st.sampled_from(["manual_x", "medica"]))
@quiet()
def test_the_half_year_shift_keeps_total_fertility(rates, unshift):
    frame = pd.DataFrame({"age": range(15, 50, 5), "asfr": rates})
    near(frame.demog.fertility_rates(shift=0.5, unshift=unshift)["tfr"], 5 * sum(rates), 1e-12)


def test_a_group_without_women_adds_nothing_before_fifteen_and_is_refused_after():
    counts = pd.DataFrame({"age": GROUPS, "women": [0, *[1000] * 7], "births": 1000 * LATE})
    found = counts.demog.fertility_rates(shift=0)
    near(found["asfr"], LATE, 1e-12)
    near(found["tfr"], 5, 1e-12)
    counts.loc[1, ["women", "births"]] = 0
    with refused("women in every age group"):
        counts.demog.fertility_rates(shift=0)


def test_a_group_of_mothers_that_reaches_old_age():
    counts = pd.DataFrame(
        {"age": ["15-29", "30-44", "45-69"], "women": 1000, "births": [99, 50, 2]}
    )
    with warns("far outside the ages of childbearing.*'45-49'"):
        counts.demog.fertility_rates()
    near(counts.replace("45-69", "45-49").demog.fertility_rates()["tfr"], 2.245, 1e-12)
