import pandas as pd
import pytest

import pandas_demog as dg
from tests.helpers import near, quiet, refused
from tests.inputs import read_every_way


@pytest.mark.parametrize("family", ["west", "south", "chilean", "log_quadratic"])
@pytest.mark.parametrize("name", ["infant_mortality", "under_five_mortality"])
def test_a_table_has_the_figure_asked_for(family, name):
    figures = pd.Series({"a": 0.04, "b": 0.12}).rename_axis("place")
    near(
        dg.model_life_table(family, "male", **{name: figures}).demog.summary()[name], figures, 1e-9
    )


@pytest.mark.parametrize(("name", "values"), [("adult_mortality", [0.2, 0.3]), ("e0", [66, 58])])
def test_two_figures_are_matched_by_their_keys(name, values):
    child = pd.Series({"a": 0.05, "b": 0.1}).rename_axis("place")
    second = pd.Series(values, child.index)
    found = dg.model_life_table(
        "log_quadratic", "female", under_five_mortality=child, ages="single", **{name: second[::-1]}
    ).demog.summary()
    near(found[["under_five_mortality", name]].T, [child, second], 1e-8)
    with refused("place='b'"):
        dg.model_life_table("log_quadratic", under_five_mortality=child, **{name: second[:1]})


def test_figures_out_of_reach():
    with refused("outside .* to .*give adult_mortality="):
        dg.model_life_table("log_quadratic", under_five_mortality=0.05, e0=85)
    with pytest.raises(ValueError, match="Only 'log_quadratic'"):
        dg.model_life_table("west", under_five_mortality=0.05, e0=65)


def test_a_table_by_e0():
    tables = dg.model_life_table("south", "male", e0=[40, 61.3])
    near(tables.demog.summary()["e0"], [40, 61.3], 1e-9)


@pytest.mark.parametrize("family", ["west", "north", "east", "south", "general", "chilean"])
@pytest.mark.parametrize("sex", ["female", "male"])
@pytest.mark.parametrize(("e0", "ages"), [(40, "abridged"), (60, "single"), (73, "abridged")])
def test_model_tables(family, sex, e0, ages):
    table = dg.model_life_table(family, sex, e0=e0, ages=ages)
    read_every_way(table)
    near(table.demog.life_table().loc[0, "ex"], e0, 0.01)
    near(table[["mx", "sex"]].demog.life_table().loc[0, "ex"], e0, 0.3)
    counts = table[["sex"]].assign(deaths=table["dx"], population=table["Lx"])
    counts.demog.standardize()
    assert not counts.demog.problems()["rule"].str.contains("stretch|looks like").any()


@pytest.mark.parametrize("family", ["north", "south_asian"])
def test_the_harshest_tables_are_sound_by_single_ages(family):
    with quiet():
        single = dg.model_life_table(family, "male", e0=18, ages="single")
        abridged = dg.model_life_table(family, "male", e0=18)
        near(single.demog.summary()["e0"], 18, 1e-9)
    assert single["ax"].iloc[:-1].between(0, 1 + 1e-9).all()
    near(single.loc[abridged.index, ["lx", "Tx"]], abridged[["lx", "Tx"]], 1e-6)
