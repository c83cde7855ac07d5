import pytest

from pandas_demog.reading.text import decode


@pytest.mark.parametrize(
    ("text", "page"),
    [
        *((name, "cp1252") for name in ("Tromsø", "Rødovre", "Umeå", "Ærø", "Sacré-Cœur", "N° 5")),
        ("Año;Región", "cp850"),
        ("Año;Región", "mac_roman"),
    ],
)
def test_western_code_pages_are_told_apart(text, page):
    notes = []
    assert decode(text.encode(page), None, notes) == text
    assert not notes
