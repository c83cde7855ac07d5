import inspect

from tests.helpers import base


def test_the_accessor_shows_signatures_and_docstrings():
    method = base().demog.sullivan
    assert list(inspect.signature(method).parameters)[:2] == ["family", "sex"]
    assert "derived" in method.__doc__
    assert "life_table" in dir(base().demog)
