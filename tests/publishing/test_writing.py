from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import pandas_demog as dg
from pandas_demog.publishing import workbook

RESULT = pd.DataFrame(
    {"estimator": "trussell", "family": "west", "date": 2015.5, "q": [0.05, np.nan]}
    | {"q_lower": [0.04, np.nan], "q_upper": [0.06, np.inf], "mine": [1, 2]},
    pd.Index(["South", "North"], name="region"),
)
LABELS = ["=1+1", "{=1+1}", "<b>", "<r>&</r>", "https://example.org", "007"]


@pytest.fixture
def book(tmp_path):
    def write(tables, **options):
        dg.write_tables(tmp_path / "t.xlsx", tables, **options)
        return openpyxl.load_workbook(tmp_path / "t.xlsx")

    return write


def test_a_result_with_its_notes(book):
    sheet = book({"T": RESULT}, source="Census", notes={"T": "Mine."}).active
    rows = list(sheet.values)
    assert rows[2][1] == "Probability of dying (per 1,000)"
    assert rows[3:6] == [
        ("Region", "Estimate", "Lower bound", "Upper bound", "mine"),
        ("South", 50, 40, 60, 1),
        ("North", "..", "..", "..", 2),
    ]
    assert sheet["B5"].number_format == "#,##0.0"
    notes = [row[0] for row in rows[7:]]
    assert notes[:2] == ["Source: Census", "Mine."]
    assert notes[2] == "Method: Trussell. Model family: West. Reference date: 2015.5."
    assert notes[-2] == "The bounds cover sampling error only."
    assert notes[-1].startswith(".. means")


@pytest.mark.parametrize("headings", [None, {"q": "q"}, {"q": "Deaths"}])
def test_a_presented_frame_is_not_scaled_twice(book, headings):
    rows = list(book({"T": RESULT.demog.present("q", headings=headings)}).active.values)
    assert rows[4] == ("South", 50, 40, 60)


@pytest.mark.parametrize("keys", [[], ["place"]])
def test_other_frames_are_written_whole(book, keys):
    own = pd.DataFrame({"place": ["a", "b"], "width": [1.5, 2], "infant_mortality": [35, 20]})
    rows = list(book({"T": own.set_index(keys) if keys else own}).active.values)
    assert rows[2:] == [tuple(own), ("a", 1.5, 35), ("b", 2, 20)]


def test_problems_are_written_whole(book):
    counts = pd.DataFrame({"age": ["0-4", "5+"], "deaths": [-1, 5], "population": 100})
    found = counts.demog.problems("mortality")
    for frame in (found, found.iloc[:0]):
        assert list(book({"T": frame}).active.values)[2] == tuple(found)


def test_text_stays_text(book, tmp_path):
    tables = {"=2+2 <b>": pd.DataFrame({"<b>": LABELS})}
    cells = book(tables).active["A"]
    assert [cell.value for cell in cells] == ["=2+2 <b>", None, "<b>", *LABELS]
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)
    dg.write_tables(tmp_path / "t.html", tables, source="<b>", notes="<b>")
    assert "<b>" not in (tmp_path / "t.html").read_text("utf-8")


def test_a_spanish_page(tmp_path):
    dg.write_tables(tmp_path / "t.html", {"T": RESULT}, source="Censo", language="es")
    text = (tmp_path / "t.html").read_text("utf-8")
    assert all(part in text for part in (">50,0<", "Fuente: Censo", "Oeste", "2015,5"))
    assert ">inf<" not in text


def test_any_title_names_a_sheet(book):
    titles = ["a/b", "A:B", "'it's'", "History", "", "x" * 40, "x" * 41, "y" * 30 + "'s"]
    names = ["a b", "A B (2)", "it's", "History (2)", "5", "x" * 31, "x" * 27 + " (2)", "y" * 30]
    assert book(dict.fromkeys(titles, RESULT)).sheetnames == names


def test_a_table_too_big_is_refused(book, monkeypatch):
    with pytest.raises(ValueError, match="characters in a cell"):
        book({"T": pd.DataFrame({"a": ["x" * 32_768]})})
    monkeypatch.setattr(workbook, "MOST_ROWS", 8)
    with pytest.raises(ValueError, match="too big"):
        book({"T": RESULT})


@pytest.mark.parametrize("name", ["t.xlsx", "t.html"])
def test_a_failed_write_leaves_the_file(tmp_path, monkeypatch, name):
    def full_disk(path, content):
        path.write_text("half")
        raise OSError("No space left")

    (tmp_path / name).write_text("old")
    monkeypatch.setattr(Path, "write_bytes", full_disk)
    with pytest.raises(OSError, match="No space"):
        dg.write_tables(tmp_path / name, {"T": RESULT})
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("t.csv", {}, r"\.xlsx or \.html"),
        ("t.html", {"language": "fr"}, "'en', 'es'"),
        ("t.html", {"notes": {"U": "A note."}}, "'U' is not known"),
    ],
)
def test_wrong_options_are_refused(tmp_path, name, options, message):
    with pytest.raises(ValueError, match=message):
        dg.write_tables(tmp_path / name, {"T": RESULT}, **options)


def test_own_counts_keep_a_column_named_like_a_working_one(book):
    own = pd.DataFrame({"population": [10], "ratio": [0.5]}, pd.Index(["a"], name="place"))
    assert list(book({"T": own}).active.values)[3] == ("a", 10, 0.5)
