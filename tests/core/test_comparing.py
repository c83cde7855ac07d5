import pandas as pd
import pytest

import pandas_demog as dg
from pandas_demog.testing.cases import CASES
from tests.helpers import base, stack, warns

TABLES = [
    name
    for name, case in CASES.items()
    if case.frame.get("age", pd.Series()).nunique() > 2 and not case.on_records
]


@pytest.mark.parametrize("name", sorted({CASES[name].method: name for name in TABLES}.values()))
def test_a_key_typed_in_two_ways_is_told_by_every_method(name):
    frame = CASES[name].populations(1).reset_index()
    first = frame["age"] == frame["age"].iloc[0]
    frame["place"] = frame["place"].mask(first, "DISTRICT 000000.")
    with pytest.raises((dg.TabulationError, dg.DemographyWarning)):
        CASES[name](frame, by="place")


@pytest.mark.parametrize("typed", ["NORTH", "North.", " North", "Nórth"])
def test_the_spelling_is_named(typed):
    frame = base().assign(region=[typed] + ["North"] * 17)
    with warns("typed in two ways"):
        frame.demog.tidy(by="region")


def test_whole_populations_may_have_like_names():
    stack(**{"<5": base(), "5": base().iloc[2:], "Mora": base(), "Móra": base()}).demog.tidy(
        by="district"
    )


@pytest.mark.parametrize("name", ["crude_rates", "standardize", "standardized_mortality_ratio"])
def test_a_rate_over_fewer_ages_than_the_others(name):
    frame = CASES[name].populations(2)
    CASES[name](frame[frame["age"] >= 30])
    with warns("covers fewer ages than others.*district 000001"):
        CASES[name](frame[(frame["age"] >= 30) | (frame.index == "district 000000")])


def test_records_with_a_key_typed_in_two_ways():
    people = pd.DataFrame({"age": 30, "region": ["North", "North", "NORTH ", "South"]})
    with warns("typed in two ways") as caught:
        people.demog.tabulate("population", by="region")
    assert set(caught[0].message.problems["region"]) == {"North", "NORTH "}


def by_cause(*places):
    ages = [f"{age}-{age + 4}" for age in range(0, 85, 5)] + ["85+"]
    index = pd.MultiIndex.from_product([places, ages, ["cancer", "heart", "other"]])
    return index.to_frame(False, ["place", "age", "cause"]).assign(deaths=50.0)


def test_a_mistyped_key_that_takes_a_whole_cause():
    frame = by_cause("Lima", "Cusco")
    frame.loc[(frame.place == "Lima") & (frame.cause == "heart"), "place"] = "lima"
    with warns("typed in two ways"):
        frame.demog.all_causes(by="place")


def test_whole_tables_of_causes_may_have_like_names():
    frame = by_cause("x", "Peña", "Pena").query("place != 'x' or age != '5-9'")
    assert frame.demog.all_causes(by="place").loc["Peña", "deaths"].sum() == 18 * 3 * 50
