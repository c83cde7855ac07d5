import pandas as pd

from tests.helpers import base, near, refused, stack, warns
from tests.inputs import each


def test_sex_is_held_once_and_may_not_be_contradicted():
    frame = stack("sex", F=base(), M=base())
    table = frame.demog.life_table(by="sex")
    assert "sex" not in table.columns
    near(table.loc["male", "ax"], base().demog.life_table(sex="male")["ax"])
    with refused("agree with sex='male'"):
        frame.demog.life_table(by="sex", sex="male")


def coded(one, two, three):
    tables = [
        base().eval(f"deaths = deaths * {k}").eval(f"population = population * {k}")
        for k in (one, two, three)
    ]
    return pd.concat(table.assign(sex=code) for code, table in enumerate(tables, 1))


@each("life_table", "crude_rates", "standardize", "tidy", "validate")
def test_the_sex_code_3_is_told_from_the_counts(name):
    def run(frame):
        return getattr(frame.demog, name)(by="sex")

    run(coded(1, 1, 2))
    with refused("sexes coded 1 for male and 2 for female.*1 as their total.*Write 'female'"):
        run(coded(2, 1, 1))
    with warns("sex code 3 was read as both sexes"):
        run(coded(1, 1, 0.1))
    run(coded(2, 1, 1).replace({"sex": {1: "both", 2: "male", 3: "female"}}))


@each("tabulate", "person_years")
def test_a_person_is_not_of_both_sexes(name):
    people = pd.DataFrame({"age": 30, "sex": [1, 2, 3], "birth_date": 1970, "entry_date": 2000})
    options = ["deaths"] * (name == "tabulate")
    with warns("sex code 3 was read as unknown.*in words"):
        found = getattr(people.assign(exit_date=2001).demog, name)(*options, by="sex")
    assert "both" not in found.index.unique("sex")
    near(found["deaths" if options else "person_years"].groupby("sex").sum(), [1, 1, 1])


def test_a_lone_m():
    with refused("'m' could mean male, or mujer"):
        base().assign(sex="m").demog.life_table()
