import pandas as pd

from tests.helpers import near, warns


def test_smam_of_those_who_all_marry_at_one_age():
    women = pd.DataFrame(
        {"age": range(15, 55, 5), "population": 100, "never_married": [100, 100, *[10] * 6]}
    )
    near(women.demog.smam(), 25, 1e-12)
    near(women[:-1].demog.smam(), 25, 1e-12)


def test_mean_age_of_mothers():
    births = pd.DataFrame({"age": range(15, 50, 5), "births": [0, 3, 1, 0, 0, 0, 0]})
    near(births.demog.mean_age_of_mothers(), 23.25)
    with warns("do not cover"):
        births[:3].demog.mean_age_of_mothers()


def test_smam_counts_marriages_before_fifteen():
    """Of those who marry, one in nine does so at 10 and the rest at 20."""
    women = pd.DataFrame(
        {"age": range(10, 55, 5), "population": 1000, "never_married": [900, 900, *[100] * 7]}
    )
    near(women.demog.smam(), (10 + 8 * 20) / 9, 1e-12)
