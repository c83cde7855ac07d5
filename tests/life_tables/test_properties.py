import pandas as pd
from hypothesis import given
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

from pandas_demog.testing import tabulations
from tests.helpers import near, quiet

COUNTS = tabulations("mortality", max_populations=1)
RULES = st.sampled_from(["greville", "midpoint", "constant", "reed_merrell"])


@given(COUNTS, RULES)
@quiet()
def test_identities(counts, ax):
    before = counts.copy()
    table = counts.demog.life_table(ax=ax)
    assert_frame_equal(counts, before)
    assert table["lx"].is_monotonic_decreasing
    assert table["qx"].between(0, 1).all()
    near(table["dx"].sum(), 1e5, 1e-6)
    near(table["Tx"], table["Lx"][::-1].cumsum()[::-1], relative=1e-12)
    near(table["ex"], table["Tx"] / table["lx"], relative=1e-12)
    near(table["mx"], table["dx"] / table["Lx"], relative=1e-9)


@given(COUNTS, RULES, st.sampled_from(["mx", "qx", "lx"]))
@quiet()
def test_the_four_sources_agree(counts, ax, source):
    table = counts.demog.life_table(ax=ax)
    again = table[[source, "ax"]].demog.life_table()
    near(again["ex"], table["ex"], relative=1e-6)


@given(COUNTS, st.floats(1e-3, 1e3), st.integers(0, 99))
@quiet()
def test_scale_and_order_change_nothing(counts, factor, seed):
    other = counts.sample(frac=1, random_state=seed)
    other[["deaths", "population"]] *= factor
    assert_frame_equal(other.demog.life_table(), counts.demog.life_table(), rtol=1e-9)


@given(st.lists(COUNTS, min_size=1, max_size=5), st.integers(0, 99))
@quiet()
def test_many_populations_equal_one_at_a_time(frames, seed):
    together = pd.concat(dict(enumerate(frames)), names=["place", None])
    tables = together.sample(frac=1, random_state=seed).demog.life_table()
    for place, counts in enumerate(frames):
        assert_frame_equal(tables.loc[place], counts.demog.life_table())


@given(COUNTS, st.floats(0, 0.99), st.floats(0, 1))
@quiet()
def test_gains_are_never_negative_and_grow_with_w(counts, w, part):
    table = counts.demog.life_table()
    less, more = (table.demog.eliminate_cause(share) for share in (w * part, w))
    assert (less["gain"] >= 0).all()
    assert (more["gain"] >= less["gain"] - 1e-9).all()
    near(more["ex"], table["ex"] + more["gain"], relative=1e-9)
