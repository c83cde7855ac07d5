import numpy as np
import pandas as pd
import pytest

from pandas_demog.testing.cases import REVERSE
from tests.helpers import near, refused, stack, warns
from tests.inputs import call, each, same, sample, west


@each("reverse_survival", "own_children")
def test_one_count_of_women_does_not_serve_several_regions(name):
    def run(frame, women):
        if name == "own_children":
            return call(name, frame.drop(columns="women"), women=women)
        return frame.demog.reverse_survival(**REVERSE, women=women)

    one = sample(name)
    ages = range(15, 52) if name == "own_children" else range(10, 65, 5)
    women = pd.Series(100 if name == "own_children" else 500, pd.Index(ages, name="age"))
    regions = stack("region", a=one, b=one).set_index("region")
    with refused("women= for each 'region'.*index them by 'region' too"):
        run(regions, women)
    found = run(regions, pd.concat({"a": women, "b": 2 * women}, names=["region"]))["tfr"]
    near(found["a"], 2 * found["b"], 1e-9)


@pytest.mark.parametrize(
    ("name", "argument"),
    [("eliminate_cause", "w"), ("health_expectancy", "prevalence"), ("decompose", "w")],
)
def test_a_list_beside_rows_out_of_order(name, argument):
    table = west().assign(share=np.linspace(0.1, 0.3, len(west())))
    values, backwards = table["share"].tolist(), table.iloc[::-1]
    right = call(name, table, **{argument: values})
    with warns(f"not in order of age, but the values of {argument}= were.*column's name"):
        same(call(name, backwards, **{argument: values}), right)
    same(call(name, backwards, **{argument: "share"}), right)


@pytest.mark.parametrize(
    ("name", "argument"),
    [
        ("eliminate_cause", "w"),
        ("health_expectancy", "prevalence"),
        ("decompose", "w"),
        ("decompose", "w_other"),
    ],
)
def test_the_last_bare_bound_of_an_argument(name, argument):
    table = sample(name)
    with warns(rf"last value of {argument}= was used for all ages from 15 on.*Label it '15\+'"):
        found = call(name, table, **{argument: pd.Series({0: 0.1, 5: 0.2, 15: 0.3})})
    said = pd.Series({"0-4": 0.1, "5-14": 0.2, "15+": 0.3})
    same(found, call(name, table, **{argument: said}))


def test_the_last_bare_bound_of_a_standard():
    counts = pd.DataFrame({"age": ["0-19", "20-39", "40-59", "60+"], "population": 1e4})
    counts["deaths"] = [20, 20, 60, 500]
    with warns("last value of standard= was used for all ages from 40 on"):
        found = counts.demog.standardize(standard=pd.Series({0: 2, 20: 1, 40: 1}))
    near(found["rate"], (2 * 0.002 + 0.002 + 0.028) / 4, 1e-12)
