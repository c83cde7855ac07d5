"""Tables whose layout is stated, and what a refusal shows."""

import io
import random
import re
import warnings
from itertools import count, product

import numpy as np
import openpyxl
import pandas as pd
import pytest

import pandas_demog as dg
from tests.helpers import refused, warns

LABELS = {
    "age": ["0-14", "15-64", "65+"],
    "sex": ["male", "female"],
    "year": [2001, 2002],
    "area": ["Coast", "Hills", "Total"],
    "measure": ["deaths", "population"],
}


def text(*lines):
    return io.StringIO("\n".join(lines) + "\n")


def workbook(rows, merged=()):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append([None if cell == "" else cell for cell in row])
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(file)
    return io.BytesIO(file.getvalue())


def written_once(paths):
    """Each label only where it, or one before it, changes."""
    return [
        [
            label if not at or path[: n + 1] != paths[at - 1][: n + 1] else ""
            for n, label in enumerate(path)
        ]
        for at, path in enumerate(paths)
    ]


class Layout:
    """A long frame with distinct figures, written with its keys in random places."""

    def __init__(self, seed):
        rng = random.Random(seed)
        others = rng.sample(["sex", "year", "area"], rng.randint(0, 3))
        keys = rng.sample(["age", "measure", *others], len(others) + 2)
        block = keys.pop() if len(keys) > 2 and keys[-1] != "age" and rng.random() < 0.4 else None
        cut = rng.randint(1, len(keys) - 1)
        stub, heading = keys[:cut], keys[cut:]
        self.keys, figure = [key for key in (block, *keys) if key], count(3001, 7)
        self.truth = {own: next(figure) for own in product(*(LABELS[key] for key in self.keys))}
        lines, columns = (list(product(*(LABELS[key] for key in side))) for side in (stub, heading))
        sparse = written_once if rng.random() < 0.5 else lambda paths: [*map(list, paths)]
        top = [[""] * len(stub) + list(row) for row in zip(*sparse(columns), strict=True)]
        if len(heading) > 1 and rng.random() < 0.3:
            top = [[""] * len(stub) + ["_".join(map(str, column)) for column in columns]]
            heading = ["_".join(f"{{{key}}}" for key in heading)]
        top[rng.choice([0, -1])][: len(stub)] = [key.title() for key in stub]
        titles, again = [["Invented figures"], []] * (rng.random() < 0.5), rng.random() < 0.5
        self.rows = [*titles, *top]
        for number, outer in enumerate([(label,) for label in LABELS[block]] if block else [()]):
            self.rows += top * (again and number > 0) + [list(outer)] * bool(block)
            for line, shown in zip(lines, sparse(lines), strict=True):
                self.rows.append([*shown, *(self.truth[(*outer, *line, *c)] for c in columns)])
                self.rows += [[]] * (rng.random() < 0.05)
        self.options = {"stub": stub, "heading": [None] * len(titles) + heading, "block": block}
        self.separator = rng.choice([",", ";", "\t", ",", None])

    def file(self):
        if self.separator is None:
            return workbook(self.rows)
        return text(*(self.separator.join(map(str, row)) for row in self.rows))


SEEDS = [*range(150), 161, 208, 1081]


def test_any_layout_that_is_stated_comes_back_whole():
    for layout in map(Layout, SEEDS):
        frame = dg.read_tabulation(layout.file(), **layout.options)
        keys = [key for key in layout.keys if key != "measure"]
        long = frame.melt(keys, var_name="measure").set_index(layout.keys)["value"]
        assert long.to_dict() == layout.truth, layout.rows
        assert len(long) == len(layout.truth)


def test_a_guessed_layout_comes_back_whole_or_is_refused_with_a_call_that_runs():
    outcomes = []
    for layout in map(Layout, SEEDS):
        try:
            with warnings.catch_warnings(action="error", category=dg.DemographyWarning):
                frame = dg.read_tabulation(layout.file())
        except dg.DemographyWarning:
            continue
        except dg.TabulationError as error:
            outcomes.append("refused")
            call = re.search(r"read_tabulation\(path, (.*)\)$", str(error))[1]
            try:
                dg.read_tabulation(layout.file(), **eval(f"dict({call})"))
            except dg.TabulationError as second:
                assert re.search(r"in row \d+, column \d+", str(second)), layout.rows
            continue
        outcomes.append("read")
        figures = [name for name in frame if frame[name].isin(layout.truth.values()).any()]
        long = frame.melt(frame.columns.difference(figures, sort=False), value_name="\0").dropna(
            subset="\0"
        )
        found = {
            row[-1]: " ".join(map(str, row[:-1])).replace("_", " ").split()
            for row in long.to_numpy()
        }
        assert len(long) == len(layout.truth), layout.rows
        for labels, figure in layout.truth.items():
            # A total may go without saying, as "value" or "deaths".
            assert set(map(str, labels)) - {"Total"} <= set(found[figure]), layout.rows
    assert outcomes.count("read") > outcomes.count("refused") > 0


def test_joined_roles_blocks_and_chosen_measures():
    table = text(
        "Age,Women,Children,",
        ",,born,dead",
        "Coast,,,",
        "15-19,90,12,1",
        "Hills,,,",
        "15-19,70,15,2",
    )
    names = {"Women": "women", "Children born": "children_born"}
    frame = dg.read_tabulation(
        table, stub=["age"], heading=["measure"] * 2, block="region", columns=names
    )
    assert frame.to_numpy().tolist() == [["Coast", "15-19", 90, 12], ["Hills", "15-19", 70, 15]]


def test_titles_above_a_heading_that_changes():
    table = text(
        "Pop. MALES", "Age,2001,2002", "0,1,2", "", "Pop. FEMALES", "Age,2002,2003", "0,3,4"
    )
    frame = dg.read_tabulation(table, stub=["age"], heading=["block", "year"], block="Pop. {sex}")
    assert frame.to_numpy().tolist() == [
        ["male", 0, 2001, 1],
        ["male", 0, 2002, 2],
        ["female", 0, 2002, 3],
        ["female", 0, 2003, 4],
    ]


def test_a_label_merged_across_roles_belongs_to_the_last():
    rows = [["Age", "Urban", "", "Total"], ["", "Male", "Female", ""], ["0+", 1, 2, 9]]
    layout, merged = {"stub": ["age"], "heading": ["area", "sex"]}, ["A1:A2", "B1:C1", "D1:D2"]
    with refused("no label for 'area' at 'Total' in row 1, column 4"):
        dg.read_tabulation(workbook(rows, merged), **layout)
    frame = dg.read_tabulation(workbook(rows, merged), **layout, labels={"": "All"})
    assert frame.iloc[-1].tolist() == ["0+", "All", "both", 9]


def test_a_code_of_sex_is_no_age():
    frame = dg.read_tabulation(
        text("Age,1,2", "1,5,6", "2,7,8"),
        stub=["age"],
        heading=["sex"],
        labels={1: "male", 2: "female"},
    )
    assert frame.to_numpy().tolist()[1] == [1, "female", 6]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["0-4,1,.."], "'..' in row 2, column 3.*missing='..'"),
        (["0-4,1,"], "'' in row 2, column 3"),
        (["0-4,1,2", "0-4,3,4"], "same labels: '1' in row 2, column 2 and '3' in row 3"),
        (["0-4,1,2", "Source: none"], "age label 'Source: none' in row 3.*drop="),
        (["0-4,1,2,3"], "no label for 'sex' at '' in row 1, column 4"),
        (["0-4,1.234,2"], "decimals or thousands"),
    ],
)
def test_nothing_is_guessed(lines, message):
    with refused(message):
        dg.read_tabulation(text("Age,Males,Females", *lines), stub=["age"], heading=["sex"])


def test_a_column_of_ratios_is_no_sex():
    lines = "Age,Males,Females,Sex ratio", "0-4,1,2,50"
    with refused("cannot read the sex 'Sex ratio'"):
        dg.read_tabulation(text(*lines), stub=["age"], heading=["sex"])
    with warns(r"No cell says \['Ratio'\], of drop="):
        frame = dg.read_tabulation(
            text(*lines), stub=["age"], heading=["sex"], drop=["Sex ratio", "Ratio"]
        )
    assert frame["value"].tolist() == [1, 2]


@pytest.mark.parametrize(
    "options",
    [
        {"stub": ["age"]},
        {"drop": ["Total"]},
        {"stub": ["age"], "heading": ["age"]},
        {"stub": ["age"], "heading": ["{sex"]},
        {"stub": ["age"], "heading": ["block", "sex"]},
        {"stub": ["age"], "heading": ["measure"], "value": "deaths"},
        {"stub": ["age"], "heading": ["sex"], "columns": {"Males": "deaths"}},
        {"stub": ["age"], "heading": ["sex"], "across": "cause"},
    ],
)
def test_a_layout_that_cannot_be_is_a_wrong_call(options):
    with pytest.raises(ValueError, match="=|role|place") as caught:
        dg.read_tabulation(text("Age,Males", "0+,1"), **options)
    assert not isinstance(caught.value, dg.TabulationError)


def test_a_refusal_shows_the_corner_and_a_call():
    rows = [["Invented"], ["Year", "Male_0", "Male_1"], [1983, 51, 52], [1984, 54, 55]]
    with pytest.raises(dg.TabulationError) as caught:
        dg.read_tabulation(workbook(rows), value="population")
    lines = str(caught.value).splitlines()
    assert lines[2:5] == [
        "The sheet 'Sheet' starts:",
        "  | A        | B      | C",
        "1 | Invented |        |",
    ]
    assert "sheet='Sheet', cells='A2:C4', stub=['year'], heading=['measure']" in lines[-1]


def test_figures_that_a_guess_leaves_out_are_told():
    lines = "Age,Deaths,Population", "0-59,4,900", "60+,9,100", "", "Notes", "Late returns,3,"
    with warns("1 figures were left out, from '3' in row 6, column 2"):
        dg.read_tabulation(text(*lines))


@pytest.mark.parametrize(
    ("cell", "message"), [("-", "zero="), ("1O2", "a number"), ("1.234", "decimal=")]
)
def test_a_column_of_figures_never_stays_text(cell, message):
    with refused(message):
        dg.read_tabulation(text("Age,Round A", "0-14,41", "15-64,63", f"65+,{cell}"))


def test_a_merged_age_covers_its_sexes():
    rows = [
        ["Age", "Sex", "Deaths"],
        ["0-39", "Male", 61],
        ["", "Female", 2010],
        ["40+", "Male", 5],
        ["", "Female", "-"],
    ]
    frame = dg.read_tabulation(workbook(rows, ["A2:A3", "A4:A5"]), zero="-")
    expected = {
        "age": np.repeat(["0-39", "40+"], 2),
        "sex": ["male", "female"] * 2,
        "deaths": [61, 2010, 5, 0],
    }
    pd.testing.assert_frame_equal(frame, pd.DataFrame(expected), check_dtype=False)


def test_a_row_with_the_corners_label_is_no_heading():
    table = text("Canada,0-4,5+", "Ontario,1,2", "Canada,10,20", "Quebec,3,4")
    frame = dg.read_tabulation(table, stub=["region"], heading=["age"])
    assert (frame["value"].sum(), set(frame["age"])) == (40, {"0-4", "5+"})


def test_blocks_take_no_age_for_a_title_and_no_label_from_the_last():
    layout = {"stub": ["area", "age"], "heading": ["sex"], "block": "region", "zero": ""}
    lines = "Area,Age,Male,Female", "North", "Urban,0-4,1,2", ",5-9,,", ",10+,3,4"
    assert dg.read_tabulation(text(*lines), **layout)["value"].tolist() == [1, 2, 0, 0, 3, 4]
    with refused("no label for 'area' at '' in row 7"):
        dg.read_tabulation(text(*lines, "South", ",0+,5,6"), **layout)
    with warns("'Country' in row 2, column 1 heads no figures"):
        dg.read_tabulation(text(lines[0], "Country", *lines[1:]), **layout)


def test_an_entry_for_a_whole_label_leaves_fields_alone():
    lines, layout = (
        ("Region,men,0-4_men", "N,9,1"),
        {"stub": ["region"], "heading": ["{age}_{sex}"]},
    )
    assert dg.read_tabulation(text(*lines), **layout, drop="men")["value"].tolist() == [1]
    assert len(dg.read_tabulation(text(*lines), **layout, labels={"men": "Total_men"})) == 2


def test_a_row_without_labels_can_be_named():
    table = text("Age,Male", "0+,1", ",1")
    frame = dg.read_tabulation(table, stub=["age"], heading=["sex"], labels={"": "Total"})
    assert frame["age"].tolist() == ["0+", "Total"]
