"""Turns "Brass and Hill (1973)" under a docstring's References into a link to the bibliography."""

import re
import unicodedata
from typing import Any

from sphinx.application import Sphinx

_CITED = re.compile(r"([^()]+?) \((\d{4}[a-z]?)\)")


def key_of(authors: str, year: str) -> str:
    """The first author's name in plain small letters, then the year: ``brass1973``."""
    first = re.split(r",| and | et al\.", authors)[0]
    return (
        re.sub("[^a-z]", "", unicodedata.normalize("NFKD", first).lower().replace("æ", "ae")) + year
    )


def _link(app: Sphinx, *details: Any) -> None:
    lines, inside = details[-1], False
    for at, line in enumerate(lines):
        if line.startswith("---"):
            inside = lines[at - 1] == "References"
        elif inside and (cited := _CITED.match(line)):
            lines[at] = f"| :cite:t:`{key_of(*cited.groups())}`{line[cited.end() :]}"


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("autodoc-process-docstring", _link, priority=100)  # before numpydoc
    return {"parallel_read_safe": True}
