"""The words that people read in a table or a picture: headings with their scales, and labels."""

import csv
from functools import cache
from importlib.resources import files
from typing import Literal, TypeAlias, get_args

from pandas_demog.core.glossary import entries
from pandas_demog.core.options import choose

Language: TypeAlias = Literal["en", "es"]

_SCALES = {
    100: ("%", "%"),
    1000: ("per 1,000", "por mil"),
    100_000: ("per 100,000", "por cien mil"),
}
_SEXES = {
    "female": ("Females", "Mujeres"),
    "male": ("Males", "Hombres"),
    "both": ("Both sexes", "Ambos sexos"),
    "unknown": ("Sex not stated", "Sexo no declarado"),
}
#: By key, the labels that the library itself writes, in English and Spanish.
_LABELS = {
    "sex": _SEXES,
    "respondent_sex": _SEXES,
    "sibling_sex": _SEXES,
    "bound": {
        "estimate": ("Estimate", "Estimación"),
        "lower": ("Lower bound", "Límite inferior"),
        "median": ("Median", "Mediana"),
        "upper": ("Upper bound", "Límite superior"),
    },
}


def in_language(language: str, english: str, spanish: str) -> str:
    return spanish if choose("language", language, get_args(Language)) == "es" else english


def scale_of(column: object) -> int:
    """What a column's values are multiplied by to be shown. A user's own column has 1."""
    return entry.scale if (entry := entries().get(str(column))) else 1


def heading_of(column: object, language: str, scaled: bool = True) -> str:
    """The glossary's heading, which names the scale if the values are `scaled`; else the name."""
    if (entry := entries().get(str(column))) is None:
        return str(column)
    heading = in_language(language, entry.heading, entry.heading_es)
    if scaled and entry.scale != 1:
        heading += f" ({in_language(language, *_SCALES[entry.scale])})"
    return heading


def label_of(key: object, label: object, language: str) -> object:
    """A label that the library wrote, such as "female", in words. Users' labels stay as they are."""
    if not isinstance(label, str):
        return label
    known = _LABELS.get(str(key), {}).get(label) or _listed_labels().get((str(key), label))
    return in_language(language, *known) if known else label


@cache
def _listed_labels() -> dict[tuple[str, str], tuple[str, str]]:
    lines = files(__package__).joinpath("labels.csv").read_text("utf-8").splitlines()
    return {(key, label): (en, es) for key, label, en, es in csv.reader(lines[1:])}
