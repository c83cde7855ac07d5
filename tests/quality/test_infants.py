import pandas as pd
import pytest

import pandas_demog  # noqa: F401

NESTED = {"Menos de 1 mês": 21, "< 24 horas": 5, "1-6 days": 10, "7-27 días": 6, "1-11 mois": 9}


def table(young):
    rows = young | {"1-59": 140, "60+": 260, "Total": 430}
    return pd.DataFrame({"age": list(rows), "deaths": list(rows.values())})


@pytest.mark.parametrize(
    "young",
    [
        NESTED,
        NESTED | {"0": 30},
        {"0-27 days": 21, "28 días a 11 meses": 9},
        {"under 4 weeks": 21, "28-364 days": 9},
        {"0-29 days": 20, "1 mês": 1, "2 months to under 1 year": 9},
        {"<1": 30, "0-6 days": 15},
    ],
)
def test_the_first_year_is_counted_once(young):
    assert table(young).demog.tidy()["deaths"].to_dict() == {0: 30, 1: 140, 60: 260}


@pytest.mark.parametrize(
    ("young", "message"),
    [
        ({"0-6 days": 21, "1-11 months": 9}, "0-6 days, 1-11 months"),
        ({"0-5 months": 21, "3-11 months": 9}, "0-5 months, 3-11 months"),
        ({"0": 30, "0-5 months": 21, "6-11 months": 19}, "30 against 40"),
        (NESTED | {"Menos de 1 mês": 50}, "50 against 21"),
        ({"0-5 months": 31, "6-11 months": -1}, "-1"),
    ],
)
def test_faults_are_refused(young, message):
    with pytest.raises(ValueError, match=message):
        table(young).demog.tidy()


def test_other_methods_send_to_tidy_and_rates_are_refused():
    with pytest.raises(ValueError, match=r"tidy\(\)"):
        table(NESTED).assign(population=1000).demog.life_table(sex="female")
    with pytest.raises(ValueError, match="Rates do not add up"):
        table(NESTED).rename(columns={"deaths": "mx"}).demog.tidy()


def test_by_keys_and_cause_with_unknown_ages():
    one = table(NESTED | {"unknown": 3})
    causes = pd.concat([one.assign(cause="a"), one.assign(cause="b")])
    frame = pd.concat([causes.assign(place="x"), table({"0": 30}).assign(cause="a", place="y")])
    for given, by in ((frame, "place"), (frame.set_index(["place", "age"]), None)):
        tidy = given.demog.tidy(by=by, unknown="drop").reset_index()
        assert tidy.query("age == 0").groupby("place")["deaths"].sum().tolist() == [60, 30]
