import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import pandas_demog as dg
from pandas_demog.testing import assert_life_table, life_tables
from tests.helpers import base, near, outside, quiet, refused

TABLE = base().demog.life_table(sex="female")
Q0 = pd.Series({"female": 0.00964, "male": 0.01217}).rename_axis("sex")


def test_splicing_figures():
    both = TABLE.demog.splice(infant_mortality=0.05, under_five_mortality=0.07)
    near(both.loc[[1, 5], "lx"], [95_000, 93_000], 1e-6)
    near(
        TABLE.demog.splice(infant_mortality=0.05).loc[1:, ["mx", "ax", "ex"]],
        TABLE.loc[1:, ["mx", "ax", "ex"]],
        1e-9,
    )
    one = TABLE.demog.splice(under_five_mortality=0.07)
    near(one.loc[0, "dx"] / 7000, TABLE.loc[0, "dx"] / TABLE.loc[:1, "dx"].sum(), 1e-12)
    for coarse in (TABLE.demog.regroup("five_year"), base()[2:].demog.life_table(sex="female")):
        near(
            coarse.demog.splice(infant_mortality=0.05, under_five_mortality=0.07)["ex"],
            both["ex"],
            1e-9,
        )
    with refused("5q0, not 4q1"):
        TABLE.demog.splice(infant_mortality=0.05, under_five_mortality=0.02)
    with refused("not 25 per 1,000"):
        TABLE.demog.splice(infant_mortality=25)


def test_splicing_a_table():
    model = dg.model_life_table("west", "female", level=15, ages="detailed")
    joined = TABLE.demog.splice(model, below=15)
    near(joined.loc[:15, "lx"], model.loc[:15, "lx"], 1e-6)
    near(joined.loc[15:, ["mx", "ex"]], TABLE.loc[15:, ["mx", "ex"]], 1e-9)
    with refused("a match in other="):
        TABLE.demog.splice(dg.model_life_table("west", "male", level=15))


@given(life_tables(max_populations=1), st.floats(0.001, 0.2), st.floats(0, 0.2))
def test_reshaped_tables_are_tables_and_keep_their_promises(table, infant, child):
    given = table.reset_index().set_index("age").sort_index().drop(columns="place", errors="ignore")
    assume(given.index[0] == 0 and 5 in given.index)
    with quiet():
        spliced = given.demog.splice(infant_mortality=infant, under_five_mortality=infant + child)
        single = given.demog.graduate()
    for result in (spliced, single):
        assert_life_table(result, tolerance=1e-7)
    near(spliced.loc[5:, "ex"], given.loc[5:, "ex"], relative=1e-7)
    near(spliced.loc[5, "lx"] / spliced.loc[0, "lx"], 1 - infant - child, 1e-12)
    near(single.loc[given.index, "lx"], given["lx"], relative=1e-12)


@pytest.mark.outside
def test_ecuador():
    register = outside("registers/data/ecuador_2022_register")[
        ["sex", "age", "deaths", "population"]
    ]
    fitted = register.demog.fit_law(criterion="log_squares", by="sex")
    near(
        np.square(np.log(fitted["mx"] / fitted["observed_mx"])).groupby("sex").sum(),
        [1.6517, 1.3450],
        1e-4,
    )
    course = (
        fitted.demog.life_table(completeness=0.798474632)
        .demog.splice(infant_mortality=Q0)
        .demog.extend(100, fit_ages=(60, 74))
    )
    near(course.demog.summary()["e0"], [79.26, 72.00], 0.05)
    plain = register.demog.life_table(by="sex", completeness=0.798474632).demog.splice(
        infant_mortality=Q0
    )
    near(plain.demog.summary()["e0"], [79.05, 72.07], 0.02)
