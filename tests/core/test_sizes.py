import tracemalloc

import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from pandas_demog.core.result import taken
from pandas_demog.records import design

SURVEY = dg.testing.simulate_survey(seed=1)
MANY = 10**7


def peak(call):
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    "call",
    [
        lambda: dg.datasets.load("panama_1975_deaths").demog.bootstrap(MANY, then=len),
        lambda: dg.testing.simulate_districts(20, seed=1).demog.smooth_rates(draws=MANY, then=len),
        lambda: SURVEY.births.demog.birth_history_mortality(draws=MANY),
        lambda: SURVEY.women.demog.tabulate("children", draws=MANY),
        lambda: dg.datasets.load("panama_tfr_by_method").demog.fit_trend("tfr", draws=MANY),
    ],
)
def test_too_many_draws_are_refused_before_they_are_made(call):
    def refused():
        with pytest.raises(ValueError, match=r"at most 400,000,000 values.*fewer"):
            call()

    assert peak(refused) < 100e6


@pytest.mark.parametrize("method", ["tabulate", "person_years"])
def test_a_key_that_names_each_person_is_refused(method, monkeypatch):
    monkeypatch.setattr("pandas_demog.core.sizes.MOST_VALUES", 400_000)
    monkeypatch.setattr("pandas_demog.records.totals._PART", 500)
    people = pd.DataFrame({"person": np.arange(1100), "age": 30})
    people = people.assign(birth_date=1970.5, entry_date=2000.0, exit_date=2001.0)
    kind = ["population"] * (method == "tabulate")
    with pytest.raises(ValueError, match="name each person"):
        getattr(people.demog, method)(*kind, by="person", ages=range(101))


def test_the_size_of_a_chunk_changes_no_draw(monkeypatch):
    whole = SURVEY.women.demog.tabulate("children", draws=50, seed=1)
    monkeypatch.setattr(design, "_CHUNK", 333)
    cut = SURVEY.women.demog.tabulate("children", draws=50, seed=1)
    pd.testing.assert_frame_equal(cut, whole, check_exact=True)


def test_a_cluster_for_each_respondent_takes_a_byte_for_each_draw():
    women = pd.DataFrame({"cluster": np.arange(20_000), "children_born": 3, "children_dead": 0})
    women = women.assign(age=15 + women.cluster % 35, children_born=women.cluster % 35 // 5)
    women["children_dead"] = np.minimum(women.children_born, women.cluster % 4 // 3)
    assert peak(lambda: women.demog.tabulate("children", draws=1000, seed=1)) < 150e6


@pytest.mark.parametrize("texts", [["female"], ["female", "male"], [None, "male"]])
def test_a_long_column_of_text_is_the_same_however_it_is_made(texts):
    values = pd.Series([*texts, "x"]).array
    for rows in (np.zeros(140_000, int), np.arange(140_000) % len(texts)):
        pd.testing.assert_extension_array_equal(taken(values, rows), values.take(rows))


@pytest.mark.parametrize(
    "call",
    [
        lambda frame, long: frame.demog.life_table(by=long),
        lambda frame, long: frame.demog.life_table(source=long),
        lambda frame, long: frame.demog.regroup(ages=long),
        lambda frame, long: pd.DataFrame([range(len(long))], columns=long).demog.life_table(),
        lambda frame, long: dg.model_life_table(" ".join(long), level=15),
        lambda frame, long: dg.read_tabulation("\n".join(long)),
        lambda frame, long: dg.model_life_table("west", level=15, ages=[0.5] * len(long)),
    ],
)
def test_a_message_fits_a_screen(call):
    long = [f"column {number}" for number in range(5000)]
    with pytest.raises((ValueError, TypeError)) as caught:
        call(dg.datasets.load("panama_1975_deaths"), long)
    assert len(str(caught.value)) <= 3000
