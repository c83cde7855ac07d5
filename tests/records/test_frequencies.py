import pandas as pd

from tests.helpers import near, warns
from tests.records.inputs import SURVEY


def test_a_column_of_counts_is_not_passed_over():
    table = pd.DataFrame({"age": 20, "mother_alive": [1, 0], "respondents": [90, 10]})
    with warns("pass weights='respondents'"):
        table.demog.tabulate("orphanhood")
    near(table.demog.tabulate("orphanhood", weights="respondents")["mother_alive"], [90])


def test_frequencies_of_answers_are_told_from_a_sample():
    women = SURVEY.women[["age", "children_born", "children_dead"]]
    women.assign(n=10).demog.tabulate("children", weights="n")
    table = women.value_counts().rename("n").reset_index()
    with warns("rename the column to 'women'"):
        table.demog.tabulate("children", weights="n")
    found = table.rename(columns={"n": "women"}).demog.tabulate("children", weights="women")
    near(found, women.demog.tabulate("children"))
