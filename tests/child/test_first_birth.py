import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from tests.helpers import near, refused, warns

#: The model data set of the DHS Program, by years since the first birth.
MOTHERS = pd.DataFrame(
    {
        "duration": range(0, 25, 5),
        "women": [1300.595, 1301.771, 1140.224, 1009.763, 717.605],
        "children_born": [1723.898, 3388.973, 4492.814, 5071.073, 4010.141],
        "children_dead": [198.491, 536.913, 834.083, 1000.834, 888.861],
    }
)
BY_AGE = dg.datasets.load("santa_catarina_1970_children")


def simulated(family, rate=0.3):
    """A first birth, then a year's pause and births at a falling rate, under constant mortality."""
    lx = dg.model_life_table(family, "female", level=15, ages="detailed")["lx"] / 1e5
    time = np.arange(0.05, 35, 0.1)
    dead = 1 - np.interp(time**0.4, lx.index.to_numpy(float) ** 0.4, lx)
    births = 0.1 * rate * (time > 1) * (1 - time / 35)
    births[0] = 1
    sums = {"children_born": births.cumsum(), "children_dead": np.convolve(births, dead)[:350]}
    table = pd.DataFrame({"women": 1, **sums}).groupby(time.astype(int) // 5 * 5).sum() * 100
    return table.rename_axis("duration"), lx


def test_the_example_computed_apart():
    found = MOTHERS.demog.time_since_first_birth(date=2015.5)
    near(found["q"], [0.13066, 0.17103, 0.18679, 0.18745, 0.22886], 1e-5)
    near(2015.5 - found["date"], [2.0, 4.378, 6.73, 9.084, 11.685], 1e-3)
    assert found["to_age"].tolist() == [2, 5, 5, 5, 10]
    assert found.index[found["trusted"]].tolist() == [5, 10, 15]
    assert list(found) == list(BY_AGE.demog.trussell())


@pytest.mark.parametrize("family", ["west", "north", "south", "east"])
def test_a_simulated_truth(family):
    table, lx = simulated(family)
    found = table.demog.time_since_first_birth(family=family)
    near(found["q"], 1 - lx[[2, 5, 5, 5, 10]], relative=0.1)


@pytest.mark.parametrize("rate", [0.05, 0.2, 0.45])
def test_sound_tables_get_no_warning(rate):
    table = simulated("west", rate)[0].mul([1, 1, 0.9, 0.8, 0.6, 0.3, 0.02], axis=0)
    assert table.demog.problems().empty
    assert table.demog.time_since_first_birth()["trusted"].sum() == 3


def test_later_steps_take_the_result():
    found = MOTHERS.demog.time_since_first_birth(date=1975.5)
    near(found.demog.model_level().loc[5:15, "under_five_mortality"], found.loc[5:15, "q"], 1e-4)
    assert (found.demog.for_sex("female")["q"] < found["q"]).all()
    assert 0.171 < found.demog.fit_model().demog.summary()["under_five_mortality"].item() < 0.188
    other = MOTHERS.demog.time_since_first_birth(date=1980.5)
    trussell = BY_AGE.demog.trussell(date=1975.5)
    both = dg.combine(found, trussell).demog.fit_model().demog.summary()
    assert 0.104 < both["under_five_mortality"].item() < 0.188
    trend = dg.combine({"a": found, "b": other, "c": trussell}).demog.fit_trend()
    assert trend["under_five_mortality"].between(0.05, 0.3).all()


def test_each_method_names_the_other_for_its_table():
    with refused(r"use trussell\(\)"):
        BY_AGE.demog.time_since_first_birth()
    with refused("the group 0-4"):
        BY_AGE.rename(columns={"age": "duration"}).demog.time_since_first_birth()
    with refused(r"use time_since_first_birth\(\)"):
        MOTHERS.demog.trussell()
    with warns("too high for the age"):
        simulated("west")[0].rename_axis("age").demog.trussell()


def test_all_women_are_refused_but_children_of_one_sex_are_not():
    half = MOTHERS.assign(women=2 * MOTHERS["women"])
    with refused("Count only mothers"):
        half.demog.time_since_first_birth()
    assert (half.demog.problems()["severity"] == "error").any()
    girls = half.demog.time_since_first_birth(sex="female")
    near(girls["q"], MOTHERS.demog.time_since_first_birth()["q"], 1e-12)


def test_swapped_columns_are_noticed_at_short_durations():
    with warns("most of the children are dead"):
        MOTHERS[:3].rename(
            columns={"children_dead": "children_surviving"}
        ).demog.time_since_first_birth()


def test_records_are_counted_by_duration():
    records = pd.DataFrame(
        {"duration": [0, 3.5, 7, 12], "children_born": [1, 2, 3, 5], "children_dead": [0, 1, 0, 1]}
    )
    table = pd.concat([records] * 100, ignore_index=True).demog.tabulate("children")
    assert table.index.name == "duration"
    near(table[["women", "children_born"]], [[200, 300], [100, 300], [100, 500]])
    with refused("only mothers"):
        records.assign(children_born=[0, 2, 3, 5]).demog.tabulate("children")
    with warns("no answer in 'children_dead'"):
        records.assign(children_dead=[None, 1, 0, 1]).demog.tabulate("children")
