import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from tests.helpers import base, changed, refused, stack, warns

BOUNDS = [0, 1, *range(5, 85, 5)]
EXACT = [f"{a}-{b}" for a, b in zip(BOUNDS, BOUNDS[1:], strict=False)]


@pytest.mark.parametrize(
    "ages",
    [
        BOUNDS,
        np.array(BOUNDS, float),
        [str(age) for age in BOUNDS],
        [*EXACT, "80 and over"],
        pd.IntervalIndex.from_breaks([*BOUNDS, np.inf], closed="left"),
        pd.Categorical(base()["age"]),
        ["Under 1", *base()["age"][1:] + " years"],
    ],
)
def test_ages_in_any_form(ages):
    frame = base().assign(age=ages)
    assert_frame_equal(frame.demog.life_table(), base().demog.life_table())
    assert_frame_equal(frame.set_index("age").demog.life_table(), base().demog.life_table())


def with_row(age, deaths, population):
    return pd.concat([base(), pd.DataFrame([[age, deaths, population]], columns=base().columns)])


def test_totals_are_checked_and_set_aside():
    for row in [("Total", 682, 108_800), ("0-4", 48, 10_000), ("70+", 331, 4_800)]:
        assert_frame_equal(with_row(*row).demog.life_table(), base().demog.life_table())
    with refused("total of 'deaths'.*782 against 682"):
        with_row("Total", 782, 108_800).demog.life_table()


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (with_row("Unknown", 5, 0), "tidy"),
        (with_row("3-7", 5, 10), "overlap"),
        (with_row("young", 5, 10), "found young"),
        (with_row("200", 5, 10), "150"),
        (stack(a=base(), b=base()), r"by=.*\['district'\]"),
        (base()[:0], "empty"),
        (changed(base(), "5-9", deaths=np.inf), "inf at age 5"),
    ],
)
def test_bad_ages_are_named(frame, message):
    with refused(message):
        frame.demog.life_table()


def test_a_lone_wider_group_warns_unless_widths_are_given():
    frame = base().assign(age=BOUNDS).drop(7)
    with warns("wider than its neighbours.*25-34"):
        table = frame.demog.life_table()
    assert_frame_equal(frame.assign(width=table["width"].to_numpy()).demog.life_table(), table)
