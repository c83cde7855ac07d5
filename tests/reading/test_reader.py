"""One small table, saved in the forms that Windows, spreadsheets and people produce."""

import io
import zipfile
from datetime import datetime

import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

import pandas_demog as dg
from pandas_demog.reading import files
from tests.helpers import base, changed, near, quiet, refused, stack, warns

CLEAN = base().to_csv(index=False)
SPANISH = base().set_axis(["Edad", "DEFUNCIONES", "Población"], axis=1)


def read(content, **options):
    return dg.read_tabulation(
        io.BytesIO(content.encode() if isinstance(content, str) else content), **options
    )


def grouped(mark, separator):
    return (
        base()
        .assign(population=[f"{n:,}".replace(",", mark) for n in base()["population"]])
        .to_csv(index=False, sep=separator)
    )


def workbook(frame, **options):
    buffer = io.BytesIO()
    frame.to_excel(buffer, index=False, **options)
    return buffer.getvalue()


FORMS = {
    **{
        name: SPANISH.to_csv(index=False).encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252", "cp850", "mac_roman")
    },
    **{f"separator {mark!r}": base().to_csv(index=False, sep=mark) for mark in ";\t|"},
    "aligned": base().to_string(index=False),
    "declared": "sep=;\n" + CLEAN.replace(",", ";"),
    "Windows": CLEAN.replace("\n", "\r\n") + "\x1a",
    "padded": CLEAN.replace(",", " , "),
    "title and notes": "Deaths, by age, 2020\nSource: none\n\n"
    + CLEAN
    + "\nNote: 1, 2 and 3 are rounded\n",
    "blank rows": CLEAN.replace("\n", ",,\n,,,,\n"),
    "row numbers": base().to_csv(),
    "repeated header": CLEAN.replace("40-44", "age,deaths,population\n40-44"),
    "thousands by point": grouped(".", ";"),
    "thousands by comma": grouped(",", ","),
    "thousands by space": grouped("\u202f", ";"),
    "decimal comma": base().astype({"deaths": float}).to_csv(index=False, sep=";", decimal=","),
    "ages across": base().set_index("age").T.to_csv(),
    "French": CLEAN.replace("age,deaths,population", "Groupe d'âge,Décès,Effectifs"),
    "workbook": workbook(SPANISH, startrow=3, startcol=1),
}


@pytest.mark.parametrize("content", FORMS.values(), ids=list(FORMS))
def test_every_form_reads_as_the_clean_one(content):
    assert_frame_equal(read(content), base())


def test_paths_and_text_buffers(tmp_path):
    (tmp_path / "table.csv").write_text(CLEAN)
    assert_frame_equal(
        dg.read_tabulation(tmp_path / "table.csv"), dg.read_tabulation(io.StringIO(CLEAN))
    )


@pytest.mark.parametrize(
    "content",
    [
        "age,deaths_f,deaths_m\n0,1,2\n1+,3,4",
        "edad,Defunciones,\n,m,h\n0,1,2\n1+,3,4",
        "age,deaths\nWomen,\n0,1\n1+,3\nMen,\n0,2\n1+,4",
        "Femmes\nage,deaths\n0,1\n1+,3\n\nHommes\nage,deaths\n0,2\n1+,4",
        "sex,age,deaths\nF,0,1\n,1+,3\nM,0,2\n,1+,4",
        "Sexo,Idade,Óbitos\n2,0,1\n2,1+,3\n1,0,2\n1,1+,4",
    ],
)
def test_sexes_across_or_in_blocks(content):
    found = read(content).demog.tidy(by="sex")["deaths"]
    assert found.to_dict() == {("female", 0): 1, ("female", 1): 3, ("male", 0): 2, ("male", 1): 4}


def test_lx_and_Lx_stay_distinct_and_text_stays_text():
    found = read("Id,AGE,l(x),nLx,QX\n007,0,100,95,0.1\n007,1,90,500,1")
    assert list(found) == ["Id", "age", "lx", "Lx", "qx"]
    assert found["Id"].tolist() == ["007", "007"]
    assert list(read("Alter,Tote\n0,1\n1,2", columns={"Alter": "age", "Tote": "deaths"})) == [
        "age",
        "deaths",
    ]


@pytest.mark.parametrize(
    ("content", "message", "option", "expected"),
    [
        (
            "age,population\n0,172.243\n1+,980",
            "'172.243' in row 2, column 2.*decimal=",
            {"decimal": ","},
            172243,
        ),
        ("age,deaths\n0,-\n1+,980", "'-' in row 2, column 2 is zero.*zero='-'", {"zero": "-"}, 0),
        ("age,deaths\n0,nil\n1+,980", "'nil' in row 2", {"zero": "nil"}, 0),
    ],
)
def test_what_is_ambiguous_names_the_cell_and_the_option(content, message, option, expected):
    with refused(message):
        read(content)
    assert read(content, **option).iloc[0, 1] == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
        (FORMS["workbook"][:900], "damaged"),
        (CLEAN.replace("10-14", "ten"), "age label 'ten' in row 5"),
        (CLEAN.replace("10000", "10,000"), "too many separators"),
        (CLEAN.replace("40,", '"4,5",').replace("8,8", "8.5,8"), "one style"),
        ("age,deaths,Deaths\n0,1,2\n1+,3,4", "more than one column"),
        (CLEAN + "\nage,deaths,women\n10-14,1,2", "nothing tells its 'deaths' from theirs"),
    ],
)
def test_clear_refusals(content, message):
    with refused(message):
        read(content)


def test_withheld_is_never_zero():
    with warns("'Suppressed' in row 17"):
        found = read(changed(base(), "70-74", deaths="Suppressed").to_csv(index=False))
    with refused("'deaths'.*age 70"):
        found.demog.life_table()
    with warns("'80 y pico'.*left out"):
        read(CLEAN.replace("80+", "80 y pico"))


@pytest.mark.parametrize(
    "dates",
    [
        ["01-Apr", "05-Sep", "Oct-14"],
        [datetime(2021, 4, 1), datetime(2021, 9, 5), datetime(2014, 10, 1)],
    ],
)
def test_labels_that_a_spreadsheet_made_into_dates(dates):
    frame = base().astype({"age": object})
    frame.loc[1:3, "age"] = dates
    for damaged in (frame, read(workbook(frame))):
        with warns("dates were read as"):
            near(damaged.demog.life_table(), base().demog.life_table())
    with refused("turned into dates"):
        frame.drop(4).demog.life_table()


def test_limits(monkeypatch):
    bomb = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook(base()))) as source,
        zipfile.ZipFile(bomb, "w") as target,
    ):
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b'r="C19"', b'r="XFD1048576"'))
    with refused("at most 10,000,000 cells"):
        read(bomb.getvalue())
    with refused("cells"):
        read("age,1" + "," * 5000 + "\n" * 5000 + "0,1")
    monkeypatch.setattr(files, "MOST_UNPACKED_BYTES", 1000)
    with refused("unpacked"):
        read(workbook(base()))
    monkeypatch.setattr(files, "MOST_BYTES", 100)
    with refused("files of at most"):
        read(CLEAN)


def test_sheets():
    buffer = io.BytesIO()
    with pd.ExcelWriter(buffer) as writer:
        base().to_excel(writer, sheet_name="one", index=False)
        stack(a=base()).to_excel(writer, sheet_name="two", index=False)
    with refused("sheet="):
        read(buffer.getvalue())
    assert "district" in read(buffer.getvalue(), sheet="two")


STYLES = [
    ("{a}-{last}", "{a}+"),
    ("{a}–{b}", "{a} and over"),
    ("[{a}, {b})", "[{a}, inf)"),
    ("De {a} a {last} años", "{a} y más"),
    ("{a} a {last} anos", "{a} anos ou mais"),
    ("de {a} à {last} ans", "{a} ans et plus"),
    ("Y{a}-{last}", "Y_GE{a}"),
]


@given(
    st.sets(st.integers(1, 110), min_size=2, max_size=20),
    st.sampled_from(STYLES),
    st.sampled_from(",;\t"),
    st.booleans(),
)
@example({1, 110}, ("[{a}, {b})", "[{a}, inf)"), ";", False)
@example({1, 2}, ("[{a}, {b})", "[{a}, inf)"), ",", True)
def test_any_age_grid_in_any_style_reads_back(bounds, style, separator, across):
    ages = [0, *sorted(bounds)]
    labels = [style[0].format(a=a, b=b, last=b - 1) for a, b in zip(ages, ages[1:], strict=False)]
    frame = pd.DataFrame(
        {"deaths": range(len(ages))}, pd.Index([*labels, style[1].format(a=ages[-1])], name="age")
    )
    found = read((frame.T if across else frame).to_csv(sep=separator)).demog.tidy()
    assert found["deaths"].to_dict() == dict(zip(ages, range(len(ages)), strict=True))


PIECES = st.sampled_from(
    [
        *'\n\n\n,,,;\t "-.',
        "age",
        "Total",
        "0",
        "5",
        "1-4",
        "5-9",
        "80+",
        "Male",
        "Female",
        "deaths",
        "2020",
        "1.234",
        "  ",
        "value",
        "indicator",
    ]
)


@settings(max_examples=400)
@given(
    st.binary()
    | st.text()
    | st.lists(PIECES, max_size=60).map("".join)
    | st.tuples(st.sampled_from(sorted(FORMS)), st.integers(0, 400), st.integers(0, 9), PIECES)
)
@quiet()
def test_anything_gives_a_table_or_our_own_error(content):
    if isinstance(content, tuple):
        form, at, cut, piece = content
        data = FORMS[form] if isinstance(FORMS[form], bytes) else FORMS[form].encode()
        content = data[:at] + piece.encode() + data[at + cut :]
    try:
        found = read(content)
    except dg.TabulationError as error:
        assert str(error).startswith("read_tabulation() ")
    else:
        assert "age" in found
