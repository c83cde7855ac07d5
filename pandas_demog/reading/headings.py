"""What a column's headings say: its measure, and any sex, year or age that runs across."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import chain, compress

from pandas_demog.core.labels import read_label
from pandas_demog.core.vocabulary import phrases, read_sexes, words
from pandas_demog.numerics import constants
from pandas_demog.schemas.base import columns_of
from pandas_demog.schemas.kinds import KINDS

_NOTATION = re.compile(r"(n?)([mqadlte])\(?x(?:[,;]n)?\)?", re.IGNORECASE)
_UNIT = re.compile(
    r"[%‰]|\b(10*[ .,]?|')000|\b000s|thousand|percent|porcent|pourcent|\bmil(es|liers|hares)\b",
    re.IGNORECASE,
)
_COUNTERPARTS = {
    "hijos": "hijas",
    "filhos": "filhas",
    "mujeres": "hombres",
    "mulheres": "homens",
    "femmes": "hommes",
}
CONTINUED = re.compile(
    r"\W*\b(continu(ed|a|aci[oó]n|a[cç][aã]o)|cont'?d?|suite)\W*$", re.IGNORECASE
)
YEAR = re.compile(
    r"(?:1[7-9]|2[01])\d\d(?:\s*[-–/]\s*\d{2,4}|[-+]|[.M](?:0[1-9]|1[0-2])|Q[1-4]|-\d\d-\d\d)?"
)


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
    if len(heading) > 120 or _UNIT.search(heading):
        return None
    notation = _NOTATION.fullmatch(re.sub(r"[\s_]", "", heading.split(" - ")[0]))
    if notation:
        # Case tells Lx from lx, unless the whole heading is in capitals.
        years_lived = notation[2] == "L" and (bool(notation[1]) or "x" in notation[0])
        return (
            "Lx" if years_lived else {"t": "Tx"}.get(notation[2].lower(), f"{notation[2].lower()}x")
        )
    phrase = words(CONTINUED.sub("", heading))
    if phrase not in _names():
        # "Número total de mujeres de 15 años o más" counts the same as "Mujeres".
        core = re.sub(
            r"^(total number of|(numero|nombre|effectif|cantidad)( total)? d(e|es)?|total d(e|es)?) "
            r"|( (de la poblacion femenina|de (las )?mujeres|(das|de|pelas) mulheres|des femmes))?"
            r" de 1[0-5] (anos|ans) (y|o|e|ou|et) (mas|mais|plus)( de (edad|idade))? ?\d?$",
            "",
            phrase,
        )
        core = re.sub(r"^(hijas [eoy] hijos|hijos [eoy] hijas|hij[oa]s [ao]s) ", "hijos ", core)
        core = re.sub(r"^(filhas e filhos|filhos e filhas|filhos as) ", "filhos ", core)
        name = _names().get(core, "")
        if name == "women" or name.startswith("children_"):
            return name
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
class Names:
    """The user's `columns=`, by heading and by position."""

    headings: dict[str, str]
    positions: dict[int, str]


@dataclass
class Heading:
    """One column's headings, from the top row down, sorted by what they say."""

    written: list[str]
    name: str | None = None
    #: The sex, year or age that the column is for.
    keys: dict[str, str] = field(default_factory=dict)
    rest: list[str] = field(default_factory=list)
    #: Whether the name is the user's, and so no guess.
    given: bool = False

    @property
    def text(self) -> str:
        return " ".join(self.written)


def _pieces(text: str) -> list[str]:
    """A heading like "deaths_male" or "Pop 2010", split into its measure, sex and year."""
    if our_name(text) or is_sex(text) or YEAR.fullmatch(text) or len(text) > 80:
        return [text]
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|^X(?=\d{4}$)", " ", text)  # R puts X before a year
    parts = re.findall(r"[^\W\d_]+|\d{4}-\d{4}|\d+|[%‰]", spaced)
    sexes, years = list(filter(is_sex, parts)), list(filter(YEAR.fullmatch, parts))
    sexes = [sex for sex in sexes if words(sex) not in phrases("total")] or sexes
    rest = " ".join(part for part in parts if not is_sex(part) and part not in years)
    if len(sexes) > 1 or len(years) > 1 or not sexes + years:
        return [text]
    if not rest:
        return sexes + years
    return [*sexes, *years, rest] if our_name(rest) in measure_names() else [text]


def _sexes_across(rows: list[list[str]], own: Collection[str]) -> set[str]:
    """The words that name sexes. There are none unless both do: "women" alone is a measure."""
    labels = {piece for row in rows for piece in row if is_sex(piece) and words(piece) not in own}
    if any(words(label) in ("girls", "filles") for label in labels):
        labels = {label for label in labels if not our_name(label)}
    sexes = dict(zip(labels, read_sexes(labels), strict=True))
    return (
        {label for label in labels if sexes[label]}
        if {"female", "male"} <= set(sexes.values())
        else set()
    )


def _years_across(rows: list[list[str]]) -> bool:
    """Whether years head columns, rather than date them as in "Population 2010, Deaths 2011"."""
    years: dict[tuple[str, ...], set[str]] = defaultdict(set)
    for row in rows:
        years[tuple(piece for piece in row if not YEAR.fullmatch(piece))].update(
            filter(YEAR.fullmatch, row)
        )
    return any(len(own) > 1 for own in years.values())


def _actuarial(columns: Sequence[list[str]]) -> dict[str, str]:
    """Away from a life table, Dx are deaths and Ex the exposure."""
    texts = {text for written in columns for text in written}
    if not texts & {"Dx", "nDx"} or set(map(our_name, texts)) & {"lx", "Lx", "Tx", "deaths"}:
        return {}
    names = {"Dx": "deaths", "Ex": "person_years", "Nx": "population", "Px": "population"}
    return names | {f"n{text}": name for text, name in names.items()}


def is_qualifier(text: str) -> bool:
    """Whether a line of a heading makes the count above it a mean, a share or last year's."""
    other = r"\b(mean|average|promedio|medi[ao]|moyen(ne)?|last|ultim[oa]s?|derniere?s?)\b"
    return bool(re.search(other, words(text)) or _UNIT.search(text))


def _is_one_of_two_sexes(heading: Heading, headings: Sequence[Heading]) -> bool:
    """ "Hijos" are sons beside "hijas", and "Total de mujeres" a sex beside "Total de hombres"."""
    own = set(words(heading.text).split())
    if heading.keys or len(own) < 3 or not str(heading.name).startswith(("children_", "women")):
        return False
    for word, other in _COUNTERPARTS.items():
        if word in own and other not in own:
            texts = (set(words(one.text).split()) for one in headings)
            if any(other in text and word not in text and len(text) == len(own) for text in texts):
                return True
    return False


def _is_no_count_of_children(heading: Heading) -> bool:
    """Whether the rest of a heading makes it a mean, last year's births, or one sex of child."""
    return str(heading.name).startswith("children_") and any(
        is_qualifier(text) or words(text) in phrases("female", "male") for text in heading.rest
    )


def read_headings(
    columns: Sequence[list[str]],
    headings: Sequence[Heading],
    numeric: Sequence[bool],
    mapping: Mapping[str, str],
    panel_sexes: list[str],
) -> None:
    """Complete the `headings` from the texts that no role took, and the user's `mapping`."""
    given = set(mapping.values())
    mapping = {**_actuarial(columns), **mapping}
    own = {words(heading): name for heading, name in mapping.items()}
    pieces = [
        [
            piece
            for text in written
            for piece in ([text] if words(text) in own or not number else _pieces(text))
        ]
        for written, number in zip(columns, numeric, strict=True)
    ]
    figures = list(compress(pieces, numeric))
    sexes = _sexes_across([*figures, panel_sexes], own)
    by_year = _years_across(figures) or any(map(YEAR.fullmatch, chain(*compress(columns, numeric))))

    for place, (heading, row, number) in enumerate(zip(headings, pieces, numeric, strict=True)):
        scaled = any(map(_UNIT.search, row))
        for piece in row:
            name = mapping.get(piece) or (
                None if our_name(piece) in ("lx", "Lx") else own.get(words(piece))
            )
            if name:
                heading.name = name
            elif number and piece in sexes and "sex" not in heading.keys:
                heading.keys["sex"] = piece
            elif (
                number
                and by_year
                and (
                    YEAR.fullmatch(piece)
                    or (words(piece) in phrases("total") and "year" not in heading.keys)
                )
            ):
                heading.keys["year"] = piece
            elif not our_name(piece) or (scaled and our_name(piece) in measure_names()):
                heading.rest.append(piece)
            elif our_name(piece) != "value" or heading.name in (None, *key_names()):
                heading.name = our_name(piece)
        doubted = _is_no_count_of_children(heading) or _is_one_of_two_sexes(heading, headings)
        if doubted and heading.name not in given:
            heading.name = None
            heading.rest = [piece for piece in row if piece not in heading.keys.values()]
        heading.name = mapping.get(heading.text, heading.name)
        heading.given = heading.name in given
        if heading.written == ["%"] and place:  # of the column before
            heading.keys = dict(headings[place - 1].keys)
        if heading.keys and heading.name in key_names():  # it named what runs across, as "Sex" does
            heading.name = None
