import numpy as np
import pandas as pd
import pytest

from tests.helpers import near, quiet, refused, warns

RANDOM = np.random.default_rng(1)
PEOPLE = pd.DataFrame(
    {
        "region": RANDOM.choice(["b", "a"], 600),
        "sex": RANDOM.choice([1, 2], 600),
        "age": RANDOM.integers(0, 90, 600),
        "weight": RANDOM.uniform(5, 20, 600),
        "cluster": RANDOM.integers(0, 30, 600),
    }
)


def count(people=PEOPLE, **options):
    return people.demog.tabulate("population", weights="weight", **options)


@pytest.mark.parametrize("draws", [{}, {"draws": 5, "seed": 1}])
def test_the_whole_is_what_all_the_records_give(draws):
    found = count(by=["region", "sex"], total={"region": "Whole", "sex": "both"}, **draws)
    assert found.index.unique("region").tolist() == ["Whole", "a", "b"]
    near(found.loc["Whole", "both"], count(**draws), relative=1e-12)
    near(found.loc["Whole", "male"], count(by="sex", **draws).loc["male"], relative=1e-12)
    near(found.loc["a", "both"], count(by="region", **draws).loc["a"], relative=1e-12)


def test_people_of_no_region_are_in_the_whole():
    people = PEOPLE.assign(region=np.where(PEOPLE.index < 200, np.nan, 7))
    found = count(people, by="region", total={"region": "Whole"})
    near(found.loc["Whole", "population"].sum(), people["weight"].sum(), relative=1e-12)


def test_faults_are_counted_once_and_reach_the_whole():
    options = {"by": "region", "total": {"region": "Whole"}}
    with warns(" 3 of the records have no age"):
        count(PEOPLE.assign(age=PEOPLE["age"].mask(PEOPLE.index < 3)), **options)
    with quiet():
        broken = PEOPLE.assign(age=PEOPLE["age"].mask(PEOPLE["region"] == "a", 999))
        found = count(broken, errors="coerce", **options)["population"]
    assert found.loc["Whole"].isna().all()
    assert found.loc["b"].notna().all()


def test_the_label_is_new_and_the_key_exists():
    with refused("that no 'region' has"):
        count(by="region", total={"region": "a"})
    with pytest.raises(ValueError, match="Add it to by="):
        count(total={"region": "Whole"})
    with pytest.raises(ValueError, match="called 'both'"):
        count(by="sex", total={"sex": "Whole"})
