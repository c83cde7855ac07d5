import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.helpers import near, refused
from tests.inputs import lived
from tests.records.inputs import people


@given(st.integers(0, 99), st.sampled_from(["abridged", "single", [0, 30, 31, 70]]))
def test_person_years_add_up_to_the_time_observed(seed, ages):
    frame = people(50, seed)
    found = frame.demog.person_years(
        ages=ages, periods=[1970, 1975.5, "1980-01-01", 2200], weights="weight"
    )
    observed = frame["weight"] * (frame["exit_date"] - frame["entry_date"])
    near(
        found[["person_years", "deaths"]].sum(),
        [observed.sum(), frame["weight"] @ frame["died"]],
        1e-8,
    )
    assert (found["person_years"] >= 0).all()
    bounds = np.append(found.index.unique("age"), np.inf)
    lived = np.clip(
        frame[["entry_date", "exit_date"]].sub(frame["birth_date"], axis=0).to_numpy()[..., None],
        bounds[:-1],
        bounds[1:],
    )
    near(
        found["person_years"].groupby("age").sum(),
        frame["weight"].to_numpy() @ (lived[:, 1] - lived[:, 0]),
        1e-8,
    )


def test_person_years_recover_known_rates():
    random, count = np.random.default_rng(1), 200_000
    age = random.uniform(0, 80, count)
    hazard = random.exponential(1, count)
    to_40 = np.maximum(40 - age, 0)  # the rate is 0.01 under 40, and 0.05 from then on
    left = np.where(hazard < 0.01 * to_40, hazard / 0.01, to_40 + (hazard - 0.01 * to_40) / 0.05)
    frame = pd.DataFrame(
        {
            "birth_date": 1975 - age,
            "entry_date": "1975-01-01",
            "exit_date": 1975 + np.minimum(left, 10),
            "died": left < 10,
        }
    )
    near(
        frame.demog.person_years(ages=[0, 20, 40]).eval("deaths / person_years"),
        [0.01, 0.01, 0.05],
        relative=0.04,
    )


def test_births_under_observation():
    woman = {
        "birth_date": "1950-01-01",
        "entry_date": "1974-01-01",
        "exit_date": "1977-01-01",
        "first": "1974-06-01",
        "second": "1976-06-01",
    }
    found = pd.DataFrame([woman, woman | {"second": None}]).demog.person_years(
        deliveries=["first", "second"]
    )
    near(found.loc[20:25, ["person_years", "births"]], [[2, 2], [4, 1]], 1e-9)


def test_bad_dates_and_repeated_identifiers_name_the_rows():
    frame = people(20)
    for bad, message in [
        (
            frame.assign(exit_date=frame["exit_date"].where(frame.index != 3, 1960)),
            "no earlier.*1960.0 in row 3",
        ),
        (frame.assign(entry_date="01/02/1975"), "one reading in 'entry_date'.*first of 20"),
        (frame.assign(id=frame["id"].replace(9, 2)), "one 'birth_date' for each 'id', but found 2"),
    ]:
        with refused(message):
            bad.demog.person_years()
    women = frame.assign(interview_date=1990)
    with refused("no later than the interview.*row 0"):
        women.demog.birth_history_rates(pd.DataFrame({"mother_id": [1], "birth_date": 1991}))
    with refused("among the women, but found 77"):
        women.demog.birth_history_rates(pd.DataFrame({"mother_id": [77], "birth_date": 1985}))


def test_a_death_on_the_first_birthday_is_no_infant_death():
    born = pd.date_range("1973-03-01", "1976-02-28")
    frame = pd.DataFrame(
        {
            "birth_date": born,
            "entry_date": born,
            "exit_date": born + pd.DateOffset(years=1),
            "died": 1,
        }
    )
    assert frame.demog.person_years().loc[0, "deaths"] == 0


def test_each_population_keeps_its_own_years_and_deaths():
    people = pd.DataFrame(
        {
            "district": ["a", "b", "c"],
            "birth_date": [1970.0, 1960.0, 1912.0],
            "entry_date": 1974.0,
            "exit_date": [1977.0, 1976.0, 1978.0],
            "died": [0, 1, 1],
        }
    )
    found = people.demog.person_years(ages=[0, 5, 15, 65], by="district")
    near(found["person_years"].unstack(), [[1, 2, 0, 0], [0, 1, 1, 0], [0, 0, 3, 1]], 1e-9)
    near(found["deaths"].unstack(), [[0, 0, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])


@pytest.mark.parametrize("periods", [[1975, 1980], [1975, 1980, 1985], [1970, 1975, 1980]])
def test_a_period_holds_its_first_bound_and_not_its_last(periods):
    assert lived([1975, 1975, 1977, 1980], periods=periods)["deaths"].xs(1975).sum() == 3


def spells(**changes):
    dates = {"birth_date": 1950, "entry_date": [1990, 1995], "exit_date": [1992, 1998]}
    return pd.DataFrame({"id": 1, **dates, "died": [0, 1]} | changes)


def test_a_person_may_have_several_spells():
    near(spells().iloc[::-1].demog.person_years()[["person_years", "deaths"]].sum(), [5, 1], 1e-9)
    near(spells(entry_date=[1990, 1992]).demog.person_years()["person_years"].sum(), 8, 1e-9)


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"entry_date": [1990, 1991]}, "spells of one 'id' that do not overlap"),
        ({"birth_date": [1950, 1951]}, "one 'birth_date' for each 'id'"),
        ({"died": [1, 0]}, "no spell of an 'id' after its death"),
    ],
)
def test_spells_that_cannot_be_one_persons(changes, rule):
    with refused(f"{rule}.*tell the people apart"):
        spells(**changes).demog.person_years()
    spells(**changes, id=[1, 2]).demog.person_years()
