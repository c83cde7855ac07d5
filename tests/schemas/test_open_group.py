import pytest

from tests.helpers import base, warns
from tests.inputs import LOW_MORTALITY, each, stable, west


def test_a_cut_table_warns():
    with warns("implausibly low"):
        base().assign(age=[0, 1, *range(5, 85, 5)])[:12].demog.life_table()


@pytest.mark.parametrize("age", [75, 80])
def test_a_table_of_low_mortality_that_was_cut_late(age):
    with warns("cut short"):
        LOW_MORTALITY.loc[:age, ["mx"]].demog.life_table()
    with warns("cut short"):
        LOW_MORTALITY.loc[:age, ["lx", "Lx"]].demog.summary()


@each("life_table", "crude_rates", "standardize", "regroup", "tidy", "validate")
def test_counts_cut_short_at_a_bare_bound(name):
    short = stable().query("age <= 65").drop(columns="width")
    options = {"ages": [0, 15, 65]} if name == "regroup" else {}
    with warns(r"taken as 65\+, but looks like 65-69.*'width' column"):
        getattr(short.demog, name)(**options)


@pytest.mark.parametrize("columns", [["deaths"], ["population"], ["mx"], ["lx", "Lx"]])
def test_every_kind_of_column_shows_a_table_cut_short(columns):
    whole = west().join(stable().set_index("age")[["deaths", "population"]])
    with warns(r"taken as 60\+, but looks like 60-64"):
        whole.loc[:60, columns].demog.validate()
