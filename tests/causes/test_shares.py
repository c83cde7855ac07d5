import pandas as pd
import pytest

import pandas_demog as dg
from tests.causes.inputs import CORRECTED, by_cause
from tests.helpers import near, warns
from tests.inputs import each

KEYS = ["sex", "year"]


def test_shares_feed_cause_elimination():
    w = CORRECTED.demog.cause_shares()
    near(w.drop(columns="width").sum(axis=1), 1, 1e-12)
    gains = dg.datasets.load("paraguay_life_tables").demog.eliminate_cause(w, by=KEYS)
    assert isinstance(gains.index, pd.MultiIndex)
    assert gains.loc[("male", 1980, "maternal", 0), "gain"] == 0
    assert gains.loc[("male", 1980, "circulatory", 0), "gain"] > 3


@pytest.mark.parametrize(
    "total",
    [
        "all",
        "All deaths",
        "Total de defunciones",
        "Toutes causes confondues",
        "A00-Y89",
        "001-E999",
    ],
)
def test_a_known_total_is_not_a_cause(total):
    near(by_cause(total).demog.cause_shares()["cancer"], [0.2, 0.3], 1e-12)


@each("cause_shares", "validate")
def test_an_unknown_total_is_pointed_out(name):
    with warns("one cause equals all the others together.*Yhteensä.*label it 'all'"):
        getattr(by_cause("Yhteensä").demog, name)()


def two_causes_and_cancer(outer, inner, deaths=(500, 200)):
    return pd.DataFrame({"age": "0+", "cause": [outer, inner, "cancer"], "deaths": [*deaths, 350]})


@pytest.mark.parametrize(
    ("outer", "inner"),
    [
        ("I00-I99", "I20-I25"),
        ("Circulatory (I00\u2013I99)", "I21.9 Infarction"),
        ("Heart (I00-I09, I11, I13, I20-I51)", "Hypertensive (I11, I13)"),
        ("390-459", "410-414"),
        ("E800-E999", "Suicide E950-E959"),
    ],
)
def test_a_cause_within_another_warns(outer, inner):
    with pytest.warns(dg.errors.AmbiguousInputWarning, match="counted twice"):
        near(two_causes_and_cancer(outer, inner).demog.cause_shares()[outer], 500 / 1050, 1e-12)


@pytest.mark.parametrize(
    ("outer", "inner", "deaths"),
    [
        ("Rest of I00-I99", "I20-I25", (500, 200)),
        ("I00-I99", "I20-I25", (200, 500)),
        ("I00-I99", "I20-I25", (699, 1)),
        ("I00-I19", "I20-I25", (500, 200)),
        ("I21", "I21.9", (500, 200)),
        ("A00-B99", "Vitamin B12 deficiency", (500, 200)),
    ],
)
def test_causes_that_hardly_overlap_are_quiet(outer, inner, deaths):
    shares = two_causes_and_cancer(outer, inner, deaths).demog.cause_shares()
    near(shares[outer], deaths[0] / 1050, 1e-12)
