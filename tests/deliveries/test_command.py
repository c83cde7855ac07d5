import subprocess
import sys
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from pandas_demog.__main__ import main
from pandas_demog.reading import files
from tests.deliveries.inputs import by_sex, province
from tests.helpers import changed, stack
from tests.slips import slips

ROOT = Path(__file__).parents[2]


@pytest.fixture
def check(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        try:
            code = main(["check", *arguments])
        except SystemExit as stop:
            code = stop.code
        return code, "".join(capsys.readouterr()).splitlines()

    return run


def save(**tables):
    for name, table in tables.items():
        table.to_csv(f"{name}.csv", index=False)


def blamed(lines):
    return {line.partition(":")[0] for line in lines[:-1]}


def test_exit_codes(check):
    save(good=by_sex(1), bad=changed(province(1), "5-9", deaths=-1), old=by_sex(1))
    assert check("good.csv") == (0, ["Files: 1. Errors: 0. Warnings: 0."])
    code, [line] = check("bad.csv")
    assert code == 1
    assert line.startswith("bad.csv: error: Age 5-9: ")
    assert check("good.csv", "--previous", "old.csv")[0] == 0
    assert check("good.csv", "--previous", "old.csv", "--strict")[0] == 1
    assert check("--help")[0] == 0


@pytest.mark.parametrize(
    "options",
    [
        "--kind deths",
        "--years 0",
        "--tolerance 0.2",
        "--previous absent.csv",
        "--previous empty.csv",
        "--previous old.csv --tolerance 10",
        "--previous .",
        "--report report.pdf",
        "--report nowhere/report.html",
        "--columns deaths",
        "--separator ;;",
    ],
)
def test_a_wrong_call_exits_with_2(check, options):
    save(good=province(1))
    Path("empty.csv").touch()
    assert check("good.csv", *options.split())[0] == 2


def test_a_report_never_overwrites_a_table(check):
    province(1).to_excel("north.xlsx", index=False)
    before = Path("north.xlsx").read_bytes()
    assert check("*.xlsx", "--report", "north.xlsx")[0] == 2
    assert Path("north.xlsx").read_bytes() == before


@pytest.mark.parametrize("content", [None, b"", bytes(range(256)) * 4, b"1,2\n" * 600])
def test_an_unreadable_file_is_one_line_and_the_others_are_checked(check, monkeypatch, content):
    monkeypatch.setattr(files, "MOST_BYTES", 2000)
    if content is not None:
        Path("odd.csv").write_bytes(content)
    code, lines = check("odd.csv")
    assert (code, len(lines)) == (1, 1)
    save(bad=changed(province(1), "5-9", deaths=-1), good=province(2))
    assert blamed(check("odd.csv", "bad.csv", "good.csv")[1]) == {"odd.csv", "bad.csv"}


def test_the_readers_options(check):
    table = by_sex(1).rename(columns={"deaths": "Kuolleet"}).replace({"male": "Miehet", 1: "-"})
    table.to_csv("north.csv", index=False, sep=";", encoding="utf-16")
    assert check("north.csv", "--kind", "mortality")[0] == 1
    options = "--kind mortality --columns Kuolleet=deaths --labels Miehet=male --encoding utf-16"
    assert check("north.csv", "--strict", *options.split())[0] == 0


def test_unknown_ages_are_no_fault_of_the_sender(check):
    unknown = pd.DataFrame({"age": ["Unknown"], "deaths": 4, "population": 0})
    save(north=pd.concat([province(1), unknown]))
    assert check("north.csv")[0] == 0
    assert check("north.csv", "--strict")[0] == 1


@pytest.mark.parametrize("named", [True, False], ids=["in a column", "in the file's name"])
def test_each_file_answers_for_its_own_places(check, named):
    save(old=stack("province", North=by_sex(1), South=by_sex(2), East=by_sex(3)).assign(year=2023))
    sent = {"North": by_sex(4), "South": by_sex(5).query("sex == 'male'")}
    for name, table in sent.items():
        table = table.assign(province=name) if named else table
        save(**{f"{name.lower()}_2024": table.assign(year=2024)})
    _, lines = check("north_2024.csv", "south_2024.csv", "--by", "sex", "--previous", "old.csv")
    assert [line.split(": ")[0] for line in lines[:-1]] == ["south_2024.csv", "old.csv", "old.csv"]
    assert all(word in lines[0] for word in ("South", "Female"))
    assert all("East" in line for line in lines[1:3])


def test_a_folder_of_previous_files(check):
    Path("2023").mkdir()
    save(**{"2023/a": province(1), "2023/b": province(2), "2023/c": province(3)})
    save(a=province(4), b=province(2), d=province(5))
    _, lines = check("a.csv", "b.csv", "d.csv", "--previous", "2023")
    assert blamed(lines) == {"b.csv", "d.csv", "2023"}
    assert "c.csv" in lines[-2]


def test_names_and_labels_stay_text_in_a_report(check):
    table = stack(
        "province", **{"=1+1": changed(province(1), "5-9", deaths=-1), "<b>": province(2)[1:]}
    )
    save(**{"=A1 & b": table})
    for report in ("report.html", "report.xlsx"):
        assert check("=A1 & b.csv", "--report", report, "--language", "es")[0] == 1
    page = Path("report.html").read_text("utf-8")
    assert all(text in page for text in ("=A1 &amp; b.csv", "Qué hacer", "=1+1"))
    assert "<b>" not in page
    book = openpyxl.load_workbook("report.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {"=1+1", "=A1 & b.csv"} <= {cell.value for cell in cells}
    assert "f" not in {cell.data_type for cell in cells}


def test_each_slip_is_reported_for_its_own_file(check):
    harmless = {"rounded", "dropna()", "saved and reloaded"}
    ages = [0, 1, *range(5, 85, 5)]
    save(old=stack("province", a=province(1), b=province(2)).assign(age=ages * 2))
    save(a=province(3).assign(province="a"))
    for slip, columns, table in slips(province(4).assign(age=ages)):
        save(b=table.assign(province="b"))
        code, lines = check("a.csv", "b.csv", "--previous", "old.csv", "--strict")
        expected = (0, set()) if slip in harmless else (1, {"b.csv"})
        assert (code, blamed(lines)) == expected, (slip, columns)


def test_the_module_is_the_same_program(tmp_path):
    command = [sys.executable, "-m", "pandas_demog", "check", tmp_path / "absent.csv"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stderr, len(done.stdout.splitlines())) == (1, "", 1)


def test_codes_match_whether_they_were_read_as_text_or_as_numbers(check):
    save(old=stack("zona", **{"01": province(1), "10": province(2), "11": province(3)}))
    tripled = changed(province(5), "70-74", deaths=7000)
    save(a=province(4).assign(zona="01"), b=stack("zona", **{"10": tripled, "11": province(6)}))
    _, lines = check("a.csv", "b.csv", "--previous", "old.csv")
    assert all(line.startswith("b.csv: warning: zona 10") for line in lines[:-1])
    assert any("previous delivery" in line for line in lines)


def test_a_lost_column_is_seen_beside_the_previous_delivery(check):
    save(old=province(1), new=province(2).drop(columns="deaths"))
    assert check("new.csv", "--previous", "old.csv")[0] == 1


def test_files_are_compared_with_each_other(check):
    save(a=province(1), b=province(1), c=province(2))
    assert blamed(check("a.csv", "b.csv", "c.csv")[1]) == {"a.csv", "b.csv"}
    save(old=stack(x=province(3), y=province(4)), d=stack(x=province(5)), e=stack(x=province(6)))
    assert blamed(check("d.csv", "e.csv", "--previous", "old.csv")[1]) == {
        "d.csv",
        "e.csv",
        "old.csv",
    }


def test_sound_files_are_not_blamed(check):
    unknown = pd.DataFrame({"age": ["Unknown"], "deaths": 4, "population": 0, "sex": "male"})
    old = stack(x=pd.concat([by_sex(1), unknown]), y=by_sex(2))
    save(old=old.assign(trimestre="2023-T1", fuente="Census"))
    new = stack(x=by_sex(3)).assign(trimestre="2024-T1", fuente="Register", remark="final")
    new = new.rename(columns={"sex": "sexo"}).reset_index(drop=True)
    new.loc[17, "remark"] = "provisional"
    save(f=new[:18], m=new[18:])
    for options in ([], ["--by", "district,sexo"]):
        _, lines = check("f.csv", "m.csv", "--previous", "old.csv", *options)
        assert blamed(lines) == {"old.csv"}
        assert lines[-1] == "Files: 2. Errors: 0. Warnings: 2."


@pytest.mark.parametrize("name", ["unnamed", "north_or_south"])
def test_a_file_of_no_known_place_is_not_compared_in_silence(check, name):
    save(old=stack(north=province(1), south=province(2)), **{name: province(3)})
    assert "was not compared" in check(f"{name}.csv", "--previous", "old.csv")[1][0]


def test_a_stated_layout(check):
    table = by_sex(1).pivot(index="age", columns="sex")
    rows = table.set_axis([f"{sex}/{name}" for name, sex in table], axis=1).assign(**{"x/y": 1})
    Path("north.csv").write_text("Invented figures\n" + rows.to_csv())
    save(old=by_sex(2))
    layout = ["--stub", "age", "--heading", "_,{sex}/{measure}", "--drop", "x/y"]
    assert (
        check("north.csv", "--kind", "mortality", "--previous", "old.csv", "--strict", *layout)[0]
        == 0
    )
    assert "'x/y' (row 2" in check("north.csv", *layout[:4])[1][0]
    assert check("north.csv", *layout[:2])[0] == 2
