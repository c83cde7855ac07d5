"""What a column's headings say: its measure, and any sex, year or age that runs across."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache

from pandas_demog.core import constants
from pandas_demog.core.labels import read_label
from pandas_demog.core.vocabulary import phrases, read_sexes, words
from pandas_demog.schemas.base import columns_of
from pandas_demog.schemas.kinds import KINDS

_NOTATION = re.compile(r"(n?)([mqadlte])\(?x(?:[,;]n)?\)?", re.IGNORECASE)
YEAR = re.compile(r"(?:1[7-9]|2[01])\d\d(?:\s*[-–/]\s*\d{2,4}|[-+])?")


@cache
def _names() -> dict[str, str]:
    ours = [name for model in KINDS.values() for name in columns_of(model) if len(name) > 2]
    rows = constants.table("reading/headings")[["name", "phrases"]].to_numpy()
    known = {words(name): name for name in (*ours, *rows[:, 0])}
    return known | {phrase: name for name, listed in rows for phrase in listed.split("|")}


@cache
def key_names() -> frozenset[str]:
    return frozenset(constants.table("reading/headings", role="key")["name"])


@cache
def measure_names() -> frozenset[str]:
    return frozenset({*_names().values(), "ax", "lx", "dx", "Lx", "Tx"} - key_names())


@lru_cache(maxsize=4096)
def our_name(heading: str) -> str | None:
    """The library's name for a heading. One that states a unit, like "rate (%)", has none."""
    if len(heading) > 120 or re.search("[%‰]", heading):
        return None
    notation = _NOTATION.fullmatch(re.sub(r"[\s_]", "", heading.split(" - ")[0]))
    if notation:
        # Case tells Lx from lx, unless the whole heading is in capitals.
        years_lived = notation[2] == "L" and (bool(notation[1]) or "x" in notation[0])
        return (
            "Lx" if years_lived else {"t": "Tx"}.get(notation[2].lower(), f"{notation[2].lower()}x")
        )
    phrase = words(heading)
    return _names().get(phrase) or (
        "age" if re.match(r"(edad|idade|age) (en|em|in) an?(os|nees)? ", phrase) else None
    )


def is_sex(text: str) -> bool:
    """Whether a word, by itself, could name a sex. Numeric codes are not enough."""
    word = words(text)
    return not word.isdecimal() and (
        word == "m" or word in phrases("female", "male", "both", "unknown")
    )


def age_heading(text: str) -> str | None:
    """The age label in a heading, which may follow a stem, as in "pop_age75to79"."""
    tail = re.search(r"age_?\d.*", text[:120], re.IGNORECASE)
    readable = (
        one for one in (text, tail and tail[0]) if one and read_label(one).form != "unreadable"
    )
    return next(readable, None)


@dataclass
class Heading:
    """One column's headings, from the top row down, sorted by what they say."""

    written: list[str]
    name: str | None = None
    #: The sex, year or age that the column is for.
    keys: dict[str, str] = field(default_factory=dict)
    rest: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return " ".join(self.written)


def _pieces(text: str) -> list[str]:
    """A heading like "deaths_male" or "Pop 2010", split into its measure, sex and year."""
    if our_name(text) or is_sex(text) or YEAR.fullmatch(text) or len(text) > 80:
        return [text]
    parts = re.findall(r"[^\W\d_]+|\d+|[%‰]", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text))
    keys = [part for part in parts if is_sex(part) or YEAR.fullmatch(part)]
    rest = " ".join(part for part in parts if part not in keys)
    return (
        [*keys, rest]
        if keys and our_name(rest) in measure_names()
        else keys
        if keys and not rest
        else [text]
    )


def read_headings(
    columns: Sequence[list[str]],
    ages: Sequence[str | None],
    numeric: Sequence[bool],
    mapping: Mapping[str, str],
) -> list[Heading]:
    """Sexes count as running across only where females and males both do: "women" is a measure."""
    own = {words(heading): name for heading, name in mapping.items()}
    pieces = [
        [
            piece
            for text in written
            for piece in ([text] if words(text) in own or not number else _pieces(text))
        ]
        for written, number in zip(columns, numeric, strict=True)
    ]
    labels = list(
        {
            p
            for row, number in zip(pieces, numeric, strict=True)
            if number
            for p in row
            if is_sex(p) and words(p) not in own
        }
    )
    sexes = dict(zip(labels, read_sexes(labels), strict=True))
    by_sex = {"female", "male"} <= set(sexes.values())
    by_year = any(
        YEAR.fullmatch(text)
        for written, number in zip(columns, numeric, strict=True)
        if number
        for text in written
    )
    by_year |= len({piece for row in pieces for piece in row if YEAR.fullmatch(piece)}) > 1

    headings = []
    for written, row, age, number in zip(columns, pieces, ages, numeric, strict=True):
        heading = Heading(written, keys={} if age is None else {"age": age})
        for piece in row:
            name = mapping.get(piece) or (
                None if our_name(piece) in ("lx", "Lx") else own.get(words(piece))
            )
            if name:
                heading.name = name
            elif number and by_sex and sexes.get(piece) and "sex" not in heading.keys:
                heading.keys["sex"] = piece
            elif number and by_year and (YEAR.fullmatch(piece) or words(piece) in phrases("total")):
                heading.keys["year"] = piece
            elif our_name(piece):
                heading.name = our_name(piece)
            else:
                heading.rest.append(piece)
        heading.name = mapping.get(heading.text, heading.name)
        if heading.keys and heading.name in key_names():  # it named what runs across, as "Sex" does
            heading.name = None
        headings.append(heading)
    return headings
