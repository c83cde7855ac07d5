import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pandas_demog as dg
from pandas_demog.models.catalogue import FAMILIES
from tests.estimates.inputs import estimates_from
from tests.helpers import near, published, quiet, refused, stack, warns
from tests.inputs import west

CHILDREN = dg.datasets.load("paraguay_1972_children")
MOTHERS = dg.datasets.load("paraguay_1972_orphanhood")
SEXES = st.sampled_from(["female", "male", "both"])


@given(st.sampled_from(FAMILIES), SEXES, st.floats(36, 72))
def test_a_model_table_returns_to_itself(family, sex, e0):
    table = dg.model_life_table(family, sex, e0=e0, ages="detailed")
    near(table.loc[0, "ex"], e0, 1e-9)
    again = estimates_from(table["lx"]).demog.fit_model(family=family, sex=sex, ages="detailed")
    near(again["lx"], table["lx"], 1e-4)
    near(table.demog.model_level().loc[:60, "e0"], e0, 1e-6)


def test_soto_cuadro_2():
    girls = pd.DataFrame({"age": [20], "from_age": 0, "to_age": 2, "q": 0.0709, "sex": "female"})
    printed = published("soto/model_adult_q_expected").set_index("age")
    for family, level in published("soto/model_levels_expected").to_numpy():
        table = girls.demog.fit_model(family=family)
        near(table["level"], level, 0.005)
        # The three misprints were put right with another program's tables, so they are left out.
        sound = printed[printed.filter(like=f"{family}_right").isna().all(axis=1)]
        near(1 - table.loc[sound.index, "lx"] / table.loc[25, "lx"], sound[family], 2e-4)


def test_a_fit_does_not_go_on_with_half_of_its_estimates():
    with quiet():
        child = stack(a=CHILDREN, b=CHILDREN.assign(women=np.nan)).demog.sullivan(
            by="district", sex="female", errors="coerce"
        )
    adult = stack(a=MOTHERS, b=MOTHERS).demog.orphanhood(mean_age=28.4, by="district")
    with refused("estimates from sullivan.*district='b'.*earlier step"):
        dg.combine(child, adult).demog.fit_model()


def test_a_matched_level_reports_the_indices_of_its_own_table():
    table = dg.model_life_table("west", "female", level=15)
    lx = table["lx"] / table.loc[0, "lx"]
    child = pd.DataFrame({"age": [30], "from_age": 0, "to_age": 5, "survival": lx[5]})
    found = child.demog.model_level(family="west", sex="female")
    near(found["level"], 15, 1e-9)
    near(found["adult_mortality"], 1 - lx[60] / lx[15], 1e-9)
    near(found["e60"], table.loc[60, "ex"], 1e-9)


def test_an_estimate_made_by_hand():
    known = pd.DataFrame({"from_age": [0], "to_age": [5], "q": [0.05], "sex": "female"})
    for estimates in (known, dg.combine(known)):
        near(estimates.demog.fit_model().demog.summary()["under_five_mortality"], 0.05, 1e-5)


def estimates_at_levels(children, adults):
    q = [1 - west(level=children).loc[5, "lx"] / 1e5]
    q += [1 - west(level=adults).loc[60, "lx"] / west(level=adults).loc[15, "lx"]]
    known = {"estimator": ["child", "adult"], "from_age": [0, 15], "to_age": [5, 60], "q": q}
    return pd.DataFrame(known).assign(sex="female")


def test_a_fit_far_from_its_own_estimates():
    near(estimates_at_levels(17, 17).demog.fit_model().loc[0, "ex"], 60, 0.01)
    with warns(r"fitted mortality is far from that of child.*fit_logit\(\) follows two levels"):
        estimates_at_levels(22, 10).demog.fit_model()


@pytest.mark.parametrize("level", [1, 1.5, 23.5, 24, 24.5, 25])
def test_the_ends_of_a_family_are_matched(level):
    near(west(level=level).demog.model_level()["level"].dropna().iloc[0], level, 1e-3)


@pytest.mark.parametrize("fit", ["fit_model", "fit_logit", "fit_log_quadratic"])
def test_a_fit_has_the_mean_date_of_its_rows(fit):
    truth = dg.model_life_table(level=15, sex="female", ages=range(101))["lx"]
    rows = pd.DataFrame(
        {"age": [20, 25, 30, 35], "from_age": [0, 0, 25, 25], "to_age": [2, 5, 45, 50]}
    )
    rows["survival"] = truth[rows["to_age"]].to_numpy() / truth[rows["from_age"]].to_numpy()
    rows = rows.assign(sex="female", trusted=[True, True, True, False])
    assert "date" not in getattr(rows.assign(date=np.nan).demog, fit)()
    table = getattr(rows.assign(date=[1970, 1968, 1963, 1950]).demog, fit)()
    near(table.demog.summary()["date"], 1967, 1e-9)
