import numpy as np
import pandas as pd
import pytest

from tests.fertility.inputs import RATES
from tests.helpers import near, outside, warns
from tests.inputs import same, simulated, west

FOLDER = "worked/manuals-child-fertility/"


def test_matched_children_give_back_their_mothers_rates():
    random, count = np.random.default_rng(3), 40_000
    age = random.uniform(15, 65, count)
    mother, group = np.divmod(
        np.arange(7 * count).repeat(random.poisson(5 * RATES, (count, 7)).ravel()), 7
    )
    child_age = age[mother] - 15 - 5 * (group + random.random(len(group)))
    women = pd.DataFrame(
        {"household": range(count), "line": 1, "age": age, "sex": "F", "mother_line": 0}
    )
    away = random.random(len(mother)) < 0.2
    children = pd.DataFrame(
        {
            "household": mother,
            "line": 2 + np.arange(len(mother)),
            "age": child_age,
            "sex": "M",
            "mother_line": ~away * 1,
        }
    )
    counts = pd.concat([women, children.query("0 <= age < 15")]).demog.match_children()
    immortal = pd.DataFrame({"age": range(66), "Lx": 1.0})
    found = counts.demog.own_children(child_table=immortal, women_table=immortal, pool=5, date=1970)
    near(found["tfr"], 4.5, 0.1)
    near(found["date"].unique(), [1967.5, 1962.5, 1957.5])
    apart = counts.drop(columns="women").demog.own_children(
        child_table=immortal, women_table=immortal, pool=5, women=counts.loc[0, "women"]
    )
    near(apart["asfr"], found["asfr"])


@pytest.mark.outside
def test_colombia_1978():
    counts = pd.wide_to_long(
        outside(FOLDER + "colombia_1978_own_children").reset_index(),
        "children",
        "index",
        "child_age",
        "_",
    )
    survival = outside(FOLDER + "colombia_1978_survival").set_index("age")
    tables = {
        "child_table": survival["Lx_children"].dropna().to_frame("Lx"),
        "women_table": survival["Lx_women"].dropna().to_frame("Lx"),
    }
    found = counts.droplevel("index").demog.own_children(**tables)
    near(
        found["tfr"].xs(25, level="age"),
        outside(FOLDER + "colombia_1978_own_children_computed")["tfr"],
        5e-5,
    )


def test_own_children_takes_womens_mortality_for_the_women():
    tables = {sex: west(sex, ages="single") for sex in ("female", "male", "both")}
    every = pd.concat(tables.values()).set_index("sex", append=True)
    counts = simulated("own_children")
    right = counts.demog.own_children(child_table=tables["both"], women_table=tables["female"])
    same(counts.demog.own_children(child_table=every, women_table=every), right)
    with warns("women_table= is for male where female is wanted.*right sex"):
        counts.demog.own_children(child_table=tables["both"], women_table=tables["male"])
