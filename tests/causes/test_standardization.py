import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from tests.causes.inputs import REFERENCE, REGISTERED, STANDARDISED, all_causes
from tests.helpers import base, near, refused, stack, warns
from tests.inputs import stable

TABLE = base().demog.life_table()
STANDARD = dg.datasets.load("paraguay_standard_population").set_index(["sex", "age"])["share"]


@pytest.mark.parametrize(
    ("standard", "share"),
    [("who", 8.86 / 100.035), ("segi", 0.12), ("european", 0.05), ("us", 0.069135)],
)
def test_named_standards(standard, share):
    rates = pd.DataFrame({"age": ["0-4", "5+"], "mx": [1, 0]})
    with warns("so wide"):
        near(rates.demog.standardize(standard=standard)["rate"], share, 1e-12)


def test_a_population_on_its_own_structure_has_its_crude_rate():
    own = base().set_index("age")["population"]
    near(base().demog.standardize(standard=own)["rate"], 682 / 108_800, 1e-15)
    model = dg.model_life_table("north", "male", level=12)
    near(model.demog.standardize(standard="north", level=12)["rate"], 1 / model.loc[0, "ex"], 1e-12)
    by_cause = stack("cause", a=base(), b=base()).demog.standardize()["rate"]
    near(by_cause, base().demog.regroup("five_year").demog.standardize()["rate"].item(), 1e-15)


def test_rates_finer_than_the_standard():
    TABLE.demog.standardize()  # sharing the weight of 0-4 hardly moves the rate
    with warns("shared their weight"):
        TABLE.demog.standardize(standard=pd.Series({"0-39": 6, "40-79": 3, "80+": 1}))
    with refused("85\\+"):
        dg.model_life_table(level=12, edition=1983).demog.standardize(standard="us")


def test_standardized_rates():
    near(
        1000 * all_causes(REGISTERED).demog.standardize(standard=STANDARD)["rate"],
        STANDARDISED["registered_recomputed"],
        0.005,
    )
    near(
        1000 * REFERENCE.demog.standardize(standard=STANDARD)["rate"],
        STANDARDISED["reference"],
        0.005,
    )


@pytest.mark.parametrize("r", [-0.01, 0.03])
def test_a_stable_standard_weighs_by_survivors_and_growth(r):
    Lx = dg.model_life_table("west", "female", level=15, ages=range(111))["Lx"]
    counts = base().assign(sex="female")
    stable = Lx * np.exp(-r * (Lx.index + 0.5))
    weights = np.add.reduceat(stable.to_numpy(), [0, 1, *range(5, 85, 5)])
    found = counts.demog.standardize(standard="west", level=15, r=r)
    near(found["rate"], np.average(counts.eval("deaths / population"), weights=weights), 1e-12)


def test_a_low_open_group_is_not_standardized_within():
    with warns("so wide.*age 60"):
        base().demog.regroup([0, 1, *range(5, 65, 5)]).demog.standardize()


def test_groups_off_the_standards_bounds_share_its_weights():
    counts = pd.DataFrame({"age": ["0-4", "5-14", "15-19"], "deaths": [8, 1, 2], "population": 1e3})
    standard = pd.Series({"0-9": 6, "10-19": 4})
    with warns("straddle the standard's.*Pass weights on these groups"):
        found = counts.demog.standardize(standard=standard)
    near(found["rate"], 0.3 * 0.008 + 0.5 * 0.001 + 0.2 * 0.002, 1e-12)
    near(
        counts.demog.standardize(standard=pd.Series([3, 5, 2], counts["age"]))["rate"],
        found["rate"],
        1e-12,
    )


def test_a_group_too_wide_to_be_standardized():
    with warns("so wide that the age structure within it is not standardized"):
        stable(ages=[0, 15, 65]).demog.standardize()


def test_populations_with_different_ages_are_not_comparable():
    with warns("covers fewer ages than others.*district='b'.*select the same ages"):
        stack(a=base(), b=base().iloc[2:]).demog.standardize(by="district")
    rates = stack(a=base().iloc[2:], b=base().iloc[2:]).demog.standardize(by="district")["rate"]
    assert rates["a"] == rates["b"]
