"""Reading recodes in each format."""

import io
import zipfile

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from pandas.testing import assert_frame_equal

import pandas_demog as dg
from tests.helpers import near, refused, warns

RECODE = pd.DataFrame(
    {
        "caseid": [" 1 2", " 2 1"],
        "v005": [1_500_000, 500_000],
        "v008": 1386,
        "v011": [1100, 1000],
        "v021": [1, 2],
        "v023": [3, 4],
        "v025": [1, 2],
        "v130": [7, 8],
        "v201": [2, 0],
        "v218": [1, 0],
        "unread": "x",
        "b3_01": [1380, None],
        "b3_02": [1350, None],
        "b4_01": [1, None],
        "b4_02": [2, None],
        "b5_01": [1, None],
        "b5_02": [0, None],
        "b7_01": [0, None],
        "b7_02": [24, None],
        "bord_01": [2, None],
        "bord_02": [1, None],
        "mm1_01": [2, 2],
        "mm2_01": [0, 8],
        "mm4_01": [1050, 990],
        "mm8_01": [1370, None],
        "mm9_01": [3, None],
        "mm16_01": [1, None],
    }
)


def test_codes_become_our_columns():
    survey = dg.read_survey(RECODE, keep=["V130", "bord"])
    assert survey.women[
        ["survey_weight", "age", "children_dead", "residence"]
    ].to_numpy().tolist() == [[1.5, 23, 1, "urban"], [0.5, 32, 0, "rural"]]
    births = survey.births
    assert births["birth_date"].astype(str).tolist() == ["2014-12", "2012-06"]
    assert births[["sex", "v130", "bord"]].to_numpy().tolist() == [["male", 7, 2], ["female", 7, 1]]
    near(births["months_at_death"], [np.nan, 24])
    assert len(births["cluster"].cat.categories) == 2
    assert survey.siblings[["sex", "pregnancy_related", "maternal"]].to_numpy().tolist() == [
        ["female", True, False]
    ]


@pytest.mark.parametrize("suffix", ["dta", "sav", "csv"])
@pytest.mark.parametrize("form", ["path", "zip", "stream"])
def test_every_format_reads_alike(tmp_path, suffix, form):
    path, labels = tmp_path / f"ZZIR.{suffix.upper()}", {1: "urban", 2: "rural"}
    if suffix == "sav":
        pyreadstat.write_sav(
            RECODE.rename(columns=lambda name: name.upper().replace("_", "$")),
            str(path),
            variable_value_labels={"V025": labels},
        )
    elif suffix == "dta":
        RECODE.to_stata(path, write_index=False, value_labels={"v025": labels})
    else:
        RECODE.to_csv(path, index=False)
    with zipfile.ZipFile(tmp_path / "z.zip", "w") as archive:
        archive.write(path, path.name)
        archive.writestr("ZZIR.DO", "")
    found = dg.read_survey(
        {"path": path, "zip": tmp_path / "z.zip", "stream": io.BytesIO(path.read_bytes())}[form]
    )
    for name, frame in vars(dg.read_survey(RECODE)).items():
        assert_frame_equal(getattr(found, name), frame, check_dtype=False)


@pytest.mark.parametrize(
    ("survey", "shift"), [("ET7", 92), ("NP7", -681), ("NP3", 519), ("KE6", 0)]
)
def test_other_calendars(survey, shift):
    dates = RECODE.filter(regex="v008|v011|b3|mm4|mm8") - shift
    found = dg.read_survey(RECODE.assign(v000=survey, **dates))
    assert found.births["birth_date"].equals(dg.read_survey(RECODE).births["birth_date"])


def test_what_is_missing_is_named(tmp_path):
    for source, message in [
        (RECODE.drop(columns=["v005", "v011"]), "v005 .the weight., v011"),
        (RECODE.drop(columns="b7_02"), "'b7_02'"),
        (RECODE.assign(b5_01="Yes"), "convert_categoricals=False"),
        (RECODE.assign(b5_02=[2, None]), "0 for a dead one"),
        (RECODE.assign(v020=1), "'awfactt'"),
        (RECODE.assign(v008=2073), "keep 'v000'"),
        (io.StringIO("age,deaths\n0,1"), "recode, but the file lacks v005"),
        (io.BytesIO(b"PK, but no zip"), "cannot unpack"),
    ]:
        with refused(message):
            dg.read_survey(source)
    with refused("v999 .in keep="):
        dg.read_survey(RECODE, keep=["v999"])


@pytest.mark.parametrize(
    "lacks", ["v023", "v021", "v012", "v206", "caseid", "b5_", "mm9_", "mm16_", "awfactt"]
)
def test_a_stacked_survey_is_read_as_it_is_alone(lacks):
    full = RECODE.assign(
        v001=[8, 9], v002=1, v003=2, v012=[23, 32], v206=[1, 0], v207=0, awfactt=150
    )
    full["b7_01"] = np.nan
    other = full.drop(columns=[name for name in full if name.startswith(lacks)]).assign(v000="BB5")
    alone = dg.read_survey(other)
    stacked = dg.read_survey(pd.concat([full.assign(v000="AA7"), other]), keep=["v000"])
    assert stacked.women["id"].tolist()[2:] == ["BB5 " + one for one in alone.women["id"]]
    for name in ("women", "births", "siblings"):
        own, part = getattr(alone, name), getattr(stacked, name).query("v000 == 'BB5'")
        for column in part.columns.difference(["id", "mother_id", "respondent_id", "v000"]):
            if column in own:
                assert part[column].dropna().tolist() == own[column].dropna().tolist()
            elif column == "all_women_factor":
                near(part[column], [1, 1])
            else:
                assert part[column].isna().all()


def test_lost_birth_slots_are_told():
    with warns("no column for 1 of the births"):
        dg.read_survey(RECODE.drop(columns=[name for name in RECODE if name.endswith("_02")]))


def test_siblings_who_are_left_out_are_told():
    with warns("left out 10 of 20 siblings"):
        dg.read_survey(pd.concat([RECODE] * 10))
    with warns("left out 1 of 1 dead siblings"):
        survey = dg.read_survey(RECODE.assign(mm2_01=[0, 1], mm8_01=np.nan))
    assert (len(survey.births), len(survey.siblings)) == (2, 1)


@pytest.mark.parametrize(
    "options", [{"sep": ";", "decimal": ","}, {"sep": "\t", "encoding": "utf-16"}]
)
def test_other_separators_in_the_home_folder(options, tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    RECODE.to_csv(tmp_path / "women.csv", index=False, **options)
    assert_frame_equal(dg.read_survey("~/women.csv").births, dg.read_survey(RECODE).births)


def test_codes_that_share_a_label_stay_apart(tmp_path):
    RECODE.to_stata(tmp_path / "women.dta", value_labels={"v130": {7: "Other", 8: "Other"}})
    found = dg.read_survey(tmp_path / "women.dta", keep=["v130"]).women["v130"]
    assert found.tolist() == ["Other (7)", "Other (8)"]


def test_a_stray_byte_in_an_spss_label_spoils_no_other(tmp_path):
    path = tmp_path / "women.sav"
    pyreadstat.write_sav(
        RECODE, str(path), variable_value_labels={"v130": {7: "mariXe", 8: "aînée"}}
    )
    path.write_bytes(path.read_bytes().replace(b"mariXe", b"mari\xe9e"))
    assert dg.read_survey(path, keep=["v130"]).women["v130"].tolist() == ["mariée", "aînée"]


def test_what_a_spreadsheet_leaves_in_a_csv_file_is_passed_over():
    text = RECODE.assign(v000=[" ZZ7 ", "ZZ7"]).to_csv(index=False).replace("b3_0", "B3 0")
    found = dg.read_survey(io.StringIO(f"Women of 2015\n{text},,,\n"))
    assert_frame_equal(found.births, dg.read_survey(RECODE.assign(v000="ZZ7")).births)
