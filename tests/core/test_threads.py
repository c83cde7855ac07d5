"""Threads and shortcuts on large frames change no result and no message."""

import threading
import warnings

import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from pandas_demog.core import checked_input, layout, threads
from pandas_demog.core.labels import is_unreadable, read_label
from pandas_demog.core.vocabulary import phrases
from pandas_demog.testing.cases import CASES

DEATHS = dg.datasets.load("panama_1975_deaths").reset_index()


@pytest.fixture
def small_is_large(monkeypatch):
    monkeypatch.setattr(checked_input, "_CELLS", 40)
    monkeypatch.setattr(checked_input, "_DRAWN_CELLS", 40)
    monkeypatch.setattr(threads, "_ROWS", 20)


def told(call):
    """A call's result or error, and its warnings, with their problems."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            frames, texts = [call()], []
        except dg.TabulationError as error:
            frames, texts = [error.problems], [str(error)]
    frames += [one.message.problems for one in caught]
    return frames, texts + [str(one.message) for one in caught]


def assert_same(first, second):
    assert first[1] == second[1]
    for one, other in zip(first[0], second[0], strict=True):
        pd.testing.assert_frame_equal(one, other, check_exact=True)


def with_threads(monkeypatch, count, call):
    monkeypatch.setenv("PANDAS_DEMOG_THREADS", str(count))
    return told(call)


def places(count):
    return pd.DataFrame({"place": [f"p{i}" for i in range(count)]}).merge(DEATHS, how="cross")


@pytest.mark.parametrize("name", CASES)
def test_every_method_gives_the_same_on_three_threads(name, small_is_large, monkeypatch):
    frame = CASES[name].populations(9)
    assert_same(*(with_threads(monkeypatch, n, lambda: CASES[name](frame)) for n in (1, 3)))


@pytest.mark.parametrize("errors", ["raise", "coerce"])
@pytest.mark.parametrize("dtype", ["str", object, "category"])
def test_faults_in_shuffled_rows_are_told_alike(errors, dtype, small_is_large, monkeypatch):
    frame = places(40).astype({"deaths": float, "place": dtype})
    frame.loc[[70, 300], "deaths"] = -1, np.nan
    frame.loc[frame["place"] == "p30", "deaths"] /= 100
    frame.loc[frame["place"] == "p20", "place"] = None
    frame = frame.sample(frac=1, random_state=1)

    def tables():
        return frame.demog.life_table(by="place", errors=errors)

    alone = with_threads(monkeypatch, 1, tables)
    assert "found -1" in alone[1][0]
    assert_same(alone, with_threads(monkeypatch, 3, tables))


def test_seeded_draws_do_not_depend_on_threads(small_is_large, monkeypatch):
    def draws():
        return places(9).demog.bootstrap(5, seed=1, by="place")

    assert_same(with_threads(monkeypatch, 1, draws), with_threads(monkeypatch, 3, draws))


@pytest.mark.parametrize(("count", "own_thread"), [(1, True), (2, False)])
def test_the_setting_turns_threads_off(count, own_thread, monkeypatch):
    monkeypatch.setenv("PANDAS_DEMOG_THREADS", str(count))
    used = set(threads.each(lambda _: threading.current_thread(), range(8)))
    assert (used == {threading.current_thread()}) == own_thread


def test_a_bad_setting_is_named(small_is_large, monkeypatch):
    monkeypatch.setenv("PANDAS_DEMOG_THREADS", "all")
    with pytest.raises(ValueError, match="PANDAS_DEMOG_THREADS takes a whole number"):
        places(9).demog.life_table(by="place")


@pytest.mark.parametrize("errors", ["raise", "coerce"])
def test_many_unreadable_ages_are_told_as_a_few_are(errors, monkeypatch):
    frame = places(30).astype({"age": object})
    frame.loc[40:200:7, "age"] = [f"district {i % 9}" for i in range(23)]

    def tables():
        return frame.demog.life_table(by="place", errors=errors)

    few = told(tables)
    monkeypatch.setattr(layout, "_MANY", 3)
    assert "but found district" in few[1][0]
    assert_same(few, told(tables))


def test_the_quick_verdict_on_a_label_is_the_full_one():
    meanings = "total", "unknown", "open", "infant", "under", "over", "filler", "month_3", "female"
    starts = [*phrases(*meanings), "Y", "Y_LT", "AGELT", "AGEGE", "Alter", "inf", "Lima", "a"]
    for label in (start + end for start in starts for end in ("", "5", " 5", " 5-9", "*", " a/")):
        assert is_unreadable(label) == (read_label(label).form == "unreadable"), label
