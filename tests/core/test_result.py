import pytest

import pandas_demog as dg
from tests.helpers import base, near
from tests.inputs import simulated


@pytest.mark.parametrize(
    ("name", "argument"), [("regroup", [0, 1, 5, 60]), ("extend", 110), ("eliminate_cause", 0.1)]
)
def test_a_life_table_keeps_its_family_and_sex(name, argument):
    table = dg.model_life_table("north", "female", level=12)
    found = getattr(table.demog, name)(argument)
    assert set(found["family"]) == {"north"} and set(found["sex"]) == {"female"}


@pytest.mark.parametrize(("name", "ages"), [("regroup", [0, 15, 65]), ("graduate", "single")])
def test_counts_keep_what_describes_the_population(name, ages):
    about = {"sex": "female", "family": "north", "completeness": 0.8, "weight_effect": 40}
    found = getattr(base().eval("deaths = deaths / 0.8").assign(**about).demog, name)(ages)
    assert found[list(about)].drop_duplicates().to_dict("records") == [about]


def test_unmatched_children_outlive_a_change_of_groups():
    counts = simulated("own_children").assign(unmatched=70.0)
    near(counts.demog.regroup("five_year").demog.graduate()["unmatched"], 70)
