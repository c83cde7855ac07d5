import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
import pandas_demog.dask
from tests.helpers import near, quiet, refused, warns

NAN = np.nan


def mothers(**columns):
    return pd.DataFrame({"AGE": 30, "SEX": 2, "CHBORN": 2} | columns)


@pytest.mark.parametrize("dtype", ["int64", "int16", "float64", "Int64", "str", "category"])
@pytest.mark.parametrize("case", [str.upper, str.lower])
def test_codes_become_their_meanings(dtype, case):
    raw = pd.DataFrame(
        {
            "AGE": [98, 99, 100, 999, 0],
            "SEX": [1, 2, 9, 2, 1],
            "CHBORN": [99, 8, 9, 98, 99],
            "MORTMOT": [2, 1, 7, 8, 9],
            "PERWT": 10,
            "OTHER": 5,
        }
    )
    raw = raw.astype(dtype).rename(columns=case)
    before = raw.copy()
    people = raw.demog.from_ipums()
    near(people["age"], [98, 99, 100, NAN, 0])
    near(people["children_born"], [NAN, 8, 9, NAN, NAN])
    near(people["mother_alive"], [0, 1, NAN, NAN, NAN])
    near(people["weight"], 10)
    assert people["sex"].dropna().tolist() == ["male", "female", "female", "male"]
    assert people[case("OTHER")].equals(raw[case("OTHER")])
    assert raw.equals(before)


@pytest.mark.parametrize(
    ("variable", "code"),
    [
        ("AGE", 101),
        ("AGE", -1),
        ("AGE", 2.5),
        ("SEX", 3),
        ("CHDEAD", 21),
        ("MORTFAT", 3),
        ("SEX", "Male"),
    ],
)
def test_a_code_that_was_never_seen_is_not_guessed(variable, code):
    raw = pd.DataFrame({"AGE": 30, variable: [1, code]})
    with refused(f"codes of {variable} that it knows, but found {code} in row 1"):
        raw.demog.from_ipums()
    with warns("became missing"):
        assert raw.demog.from_ipums(errors="coerce").iloc[1].isna().sum() == 1


@pytest.mark.parametrize("date", [2020.5, "2020-07-01", pd.Timestamp("2020-07-01"), "census"])
def test_births_of_the_twelve_months_before(date):
    raw = mothers(
        LASTBYR=[2019, 2019, 2020, 2020, 2019, 2018, 9998], LASTBMO=[6, 7, 6, 98, 98, 98, 98]
    )
    people = raw.assign(census=2020.5).demog.from_ipums(date)
    near(people["births"], [0, 1, 1, 1, 0.5, 0, NAN])
    with quiet():
        assert people.demog.tabulate("fertility").loc[30, "births"] == 3.5


def test_a_census_in_the_middle_of_a_month_splits_it():
    near(mothers(LASTBYR=[2019], LASTBMO=6).demog.from_ipums("2020-06-16")["births"], 0.5, 0.05)


def test_a_wrong_date_is_told():
    raw = dg.testing.simulate_records(30_000).people
    with warns("last birth after date="):
        raw.demog.from_ipums(2020)
    with warns("stop over a month before date="):
        raw.demog.from_ipums(2021)
    with refused("agree with YEAR"):
        raw.assign(YEAR=2010).demog.from_ipums(2020.5)
    with refused("date= as one date"):
        raw.demog.from_ipums("07/01/2020")
    with refused("LASTBYR for date="):
        mothers(BIRTHSLYR=[9]).demog.from_ipums(2020.5)


def test_women_who_were_not_asked_are_told():
    with warns("not asked CHBORN"):
        mothers(CHBORN=[99, 1]).demog.from_ipums()
    with warns("not asked LASTBYR"):
        mothers(LASTBYR=[9999]).demog.from_ipums(2020.5)
    assert mothers(CHBORN=0, LASTBYR=[9999]).demog.from_ipums(2020.5)["births"].item() == 0


def test_weights_and_names_are_not_taken_on_trust():
    with warns("implied decimals"):
        mothers(PERWT=[1000, 1250]).demog.from_ipums()
    with refused("found 'age'"):
        mothers(age=[3]).demog.from_ipums()


def test_a_stepmother_is_no_mother():
    family = {"SERIAL": 1, "PERNUM": [1, 2, 3], "AGE": [28, 3, 4], "SEX": 2}
    raw = pd.DataFrame(family | {"MOMLOC": [0, 1, 1], "STEPMOM": [0, 0, 3]})
    matched = raw.demog.from_ipums().demog.match_children()
    assert matched.loc[(3, 28), "children"] == matched["children"].sum() == 1
    assert matched.loc[(4, 28), "unmatched"] == 1


@pytest.mark.parametrize(
    ("kind", "options"), [("fertility", {"childless": "el_badry"}), ("response", {})]
)
def test_dask_gives_what_pandas_does(kind, options):
    raw = dg.testing.simulate_records(30_000).people
    options = options | {"weights": "weight", "by": "region", "total": {"region": "Country"}}
    with quiet():
        whole, parts = (
            frame.demog.from_ipums(2020.5).demog.tabulate(kind, **options)
            for frame in (raw, dd.from_pandas(raw, 7))
        )
    near(parts, whole, relative=1e-9)
    assert parts.index.tolist() == whole.index.tolist()
    with refused("codes of SEX"):
        dd.from_pandas(raw.assign(SEX=raw["SEX"].mask(raw.index == 9, 4)), 3).demog.from_ipums()


@pytest.mark.parametrize("months", [{}, {"LASTBMO": 6}])
def test_a_date_that_is_years_late_warns(months):
    raw = mothers(LASTBYR=np.repeat([2018, 2019, 2020], 60), **months)
    assert raw.demog.from_ipums(date="2020-07-01")["births"].sum() >= 60
    with warns("stop in a year before"):
        raw.demog.from_ipums(date="2022-07-01")
