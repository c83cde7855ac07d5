import json
from io import StringIO

import pytest

import pandas_demog as dg

AGES = ["0-39", "40-79", "80+"]


def cube(index=AGES, label=None, **parts):
    dimension = {"Alder": {"category": {"index": index, "label": label}}}
    return {"id": ["Alder"], "size": [3], "dimension": dimension, "value": [17, 140, 260]} | parts


def read(document, **options):
    text = document if isinstance(document, str) else json.dumps(document)
    return dg.read_tabulation(StringIO(text), **options)


def test_a_nordic_bundle():
    ages = {"index": {"80+": 2, "0-39": 0, "40-79": 1}, "label": {a: f"{a} år" for a in AGES}}
    dimension = {
        "id": ["Kon", "Alder", "C", "T"],
        "size": [2, 3, 2, 1],
        "role": {"metric": ["C"], "time": ["T"]},
        "Kon": {"category": {"index": ["1", "2"], "label": {"1": "kvinnor", "2": "män"}}},
        "Alder": {"category": ages},
        "C": {"category": {"index": ["Deaths", "Population"]}},
        "T": {"category": {"label": {"2020": "2020"}}},
    }
    frame = read({"dataset": {"dimension": dimension, "value": list(range(12))}})
    frame = frame.set_index(["sex", "age"])
    assert frame.loc[("female", "80+"), ["deaths", "population"]].tolist() == [4, 5]
    assert frame.loc[("male", "0-39"), "deaths"] == 6
    assert set(frame["year"].astype(str)) == {"2020"}


@pytest.mark.parametrize("values", [[1.204, None, 1e-05], {"2": 1e-05, "0": 1.204}])
def test_a_null_is_missing(values):
    with pytest.warns(dg.DemographyWarning):
        figures = read(cube(value=values, status={"1": "-"}))["value"]
    assert figures.fillna(-1).tolist() == [1.204, -1, 1e-05]


def test_codes_that_only_number_the_groups_are_not_ages():
    with pytest.raises(dg.TabulationError):
        read(cube(["1", "2", "3"], {str(n): f"{a} ára" for n, a in enumerate(AGES, 1)}))


@pytest.mark.parametrize("sheet", ["b", 1])
def test_sheet_chooses_a_dataset(sheet):
    frame = read({"a": cube(), "b": cube(value=[5, 7, 3])}, sheet=sheet)
    assert frame["value"].tolist() == [5, 7, 3]


@pytest.mark.parametrize(
    "document",
    [
        {"a": cube(), "b": cube()},
        {"class": "collection", "link": {}},
        [{"age": 0}],
        cube(value=[1, 2]),
        cube(value={"3": 1}),
        cube(value=[1, True, [2]]),
        cube(size=[4]),
        cube(dimension=[]),
        cube({"0": 0, "1": 0, "2+": 2}),
        '{"value": [1,',
        pytest.param("[" * 100_000, id="nested"),
    ],
)
def test_other_json_is_refused(document):
    with pytest.raises(dg.TabulationError, match="JSON"):
        read(document)
