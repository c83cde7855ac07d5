"""The lines under a table that say how its figures were made, and what its symbols mean."""

import pandas as pd

from pandas_demog.core.glossary import GlossaryEntry
from pandas_demog.core.headings import heading_of, in_language
from pandas_demog.publishing.results import is_numeric
from pandas_demog.publishing.table import MISSING, number_text

#: What is said under a table, and needs no column if it is the same in every row.
FACTS = ("estimator", "family", "sex", "date")

_REMARKS = {
    "missing": (
        f"{MISSING} means that the value is not available, or is not finite.",
        f"{MISSING} indica que el valor no está disponible o no es finito.",
    ),
    "bounds": (
        "The bounds cover sampling error only.",
        "Los límites solo cubren el error de muestreo.",
    ),
    "median": (
        "The median is that of the random draws from which the bounds were made.",
        "La mediana es la de las réplicas aleatorias con las que se calcularon los límites.",
    ),
    "failed": (
        "Some draws gave no result, so the bounds may be too narrow.",
        "Algunas réplicas no dieron resultado, y los límites pueden ser demasiado estrechos.",
    ),
    "starts": (
        "Each age is the one at which its group starts.",
        "Cada edad es aquella en que comienza su grupo.",
    ),
}


def remark(name: str, language: str) -> str:
    return in_language(language, *_REMARKS[name])


def source_line(source: str, language: str) -> str:
    return f"{in_language(language, 'Source', 'Fuente')}: {source}"


def meaning(entry: GlossaryEntry, language: str) -> str:
    sentence = in_language(language, entry.meaning, entry.meaning_es)
    return f"{heading_of(entry.column, language, scaled=False)}: {sentence}"


def fact(name: str, values: pd.Series, language: str) -> str:
    """Such as "Method: Trussell." Several dates are given as their range."""
    values = values.dropna()
    if name == "date" and is_numeric(values):
        ends = [number_text(end, 1, language) for end in (values.min(), values.max())]
        text = in_language(language, " to ", " a ").join(dict.fromkeys(ends))
    else:
        text = ", ".join(map(str, values.unique()))
    return f"{heading_of(name, language)}: {text}."
