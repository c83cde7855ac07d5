import io

import pytest

import pandas_demog as dg


def read(regions='"A","B"', more="", data="1 2 3 4", encoding="utf-8"):
    text = (
        f'CHARSET="ANSI";\n{more}STUB="region";\nHEADING="age";\nVALUES("region")={regions};\n'
        f'VALUES("age")="0-14","15+";\nDATA=\n{data};\n'
    )
    return dg.read_tabulation(io.BytesIO(text.encode(encoding)))


@pytest.mark.parametrize("saved_as", ["windows-1250", "utf-8"])
def test_the_declared_code_page_is_used_unless_the_file_is_utf_8(saved_as):
    found = read('"Łódź","Plzeň"', 'CODEPAGE="windows-1250";\n', encoding=saved_as)
    assert found["region"].unique().tolist() == ["Łódź", "Plzeň"]


def test_semicolons_part_figures():
    assert read(data="1;2;\n3;4")["value"].tolist() == [1, 2, 3, 4]


def test_codes_part_places_of_one_name():
    found = read('"Os","Os"', 'CODES("region")="0441","1243";\n')
    assert found["region"].unique().tolist() == ["Os (0441)", "Os (1243)"]
