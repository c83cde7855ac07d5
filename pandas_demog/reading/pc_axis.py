"""A PC-Axis file as the rows of a long table."""

import codecs
import re
from collections import Counter
from itertools import product
from math import prod

from pandas_demog.reading.files import Grid, check_cells, fail

_STATEMENT = re.compile(r'(?:"[^"]*+"|[^";]++)++')


def is_pc_axis(text: str) -> bool:
    return bool(re.match(r"\W*[A-Z-]+ ?=", text[:80]) and re.search(r"\b(STUB|HEADING) ?=", text))


def declared_encoding(data: bytes) -> str | None:
    """The encoding that a PC-Axis file names in CODEPAGE, if Python knows it."""
    found = re.search(rb'(?:^|;)\s*CODEPAGE\s*=\s*"([\w -]{1,40})"', data[:5000])
    try:
        name = codecs.lookup(found[1].decode()).name if found else None
        # Windows writes its own code page under the name of Latin-1.
        name = "cp1252" if name == "iso8859-1" else name
        return name if name and "CODEPAGE" in data.decode(name) else None
    except (LookupError, UnicodeError):
        return None


def _told_apart(labels: list[str], codes: list[str]) -> list[str]:
    """Labels, with the code after any that is used twice."""
    uses = Counter(labels)
    if len(codes) != len(labels):
        return labels
    return [
        f"{one} ({code})" if uses[one] > 1 else one for one, code in zip(labels, codes, strict=True)
    ]


def _texts(value: str) -> list[str]:
    return re.findall(
        r'"([^"]*)"', re.sub(r'"[ \r]*\n\s*"', "", value)
    )  # a long text goes on in the next line


def pc_axis_rows(text: str) -> Grid:
    """One row for each figure. The last variable changes fastest."""
    said: dict[tuple[str, str | None], str] = {}
    more_data = []  # a semicolon may also part the figures
    for statement in _STATEMENT.finditer(text):
        if found := re.match(r'\W*([A-Z-]+)(?:\("([^"]*)"\))?\s*=', statement[0][:500]):
            said[found[1], found[2]] = statement[0][found.end() :]
        elif ("DATA", None) in said:
            more_data.append(statement[0])
    names = [name for key in ("STUB", "HEADING") for name in _texts(said.get((key, None), ""))]
    for name in names:
        if "-" not in (periods := said.get(("TIMEVAL", name), "-")):  # listed, and not a range
            said.setdefault(("VALUES", name), periods)
        if ("VALUES", name) not in said or ("KEYS", name) in said:
            fail(
                "bad_file",
                f"VALUES, and no KEYS, for {name!r} in the PC-Axis file",
                "Export it as CSV.",
            )
    labels = [
        _told_apart(_texts(said["VALUES", name]), _texts(said.get(("CODES", name), "")))
        for name in names
    ]
    size = prod(map(len, labels))
    check_cells(size * (len(names) + 1))
    figures = re.findall(r'[^\s",]+', said.get(("DATA", None), ""))
    if len(figures) < size:
        figures += re.findall(r'[^\s",\x1a]+', " ".join(more_data))
    if len(figures) != size:
        fail(
            "bad_file",
            f"{size:,} figures in the PC-Axis file",
            "It may be cut short: fetch it again.",
            f"{len(figures):,}",
        )
    return [
        [*names, "value"],
        *([*keys, figure] for keys, figure in zip(product(*labels), figures, strict=True)),
    ]
