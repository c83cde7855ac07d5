"""What each column means, how it is shown, and which of its values are plausible."""

import csv
from functools import cache
from importlib.resources import files
from typing import Literal, NamedTuple, cast

import pandas as pd

from pandas_demog.core.options import choose

Scope = Literal["count", "population", "row", "varies"]

#: Every unit that a column may have, with its name in Spanish.
UNITS = {
    "years": "años",
    "months": "meses",
    "people": "personas",
    "person-years": "años-persona",
    "events": "eventos",
    "per person and year": "por persona y año",
    "per woman and year": "por mujer y año",
    "per year": "por año",
    "per birth": "por nacimiento",
    "children per woman": "hijos por mujer",
    "probability": "probabilidad",
    "proportion": "proporción",
    "ratio": "razón",
    "number": "número",
    "decimal year": "año decimal",
    "date": "fecha",
    "label": "etiqueta",
    "flag": "sí o no",
}


class GlossaryEntry(NamedTuple):
    """One row of glossary.csv, whose opening comment explains the fields. An empty cell is None."""

    column: str
    heading: str
    heading_es: str
    unit: str
    scale: int
    decimals: int | None
    low: float | None
    high: float | None
    scope: Scope
    working: bool
    travels: bool
    meaning: str
    meaning_es: str


@cache
def entries() -> dict[str, GlossaryEntry]:
    """Each column's entry, by its name. All callers share the dictionary, so none may change it."""
    lines = files(__package__).joinpath("glossary.csv").read_text("utf-8").splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    return {row["column"]: _entry(row) for row in rows}


def _entry(row: dict[str, str]) -> GlossaryEntry:
    return GlossaryEntry(
        column=row["column"],
        heading=row["heading"],
        heading_es=row["heading_es"],
        unit=row["unit"],
        scale=int(row["scale"]),
        decimals=int(row["decimals"]) if row["decimals"] else None,
        low=float(row["low"]) if row["low"] else None,
        high=float(row["high"]) if row["high"] else None,
        scope=cast("Scope", row["scope"]),
        working=row["working"] == "1",
        travels=row["travels"] == "1",
        meaning=row["meaning"],
        meaning_es=row["meaning_es"],
    )


def mark_meaning(frame: pd.DataFrame, **entry_names: str) -> pd.DataFrame:
    """Say which entry a column has, where its name usually means something else."""
    frame.attrs["glossary"] = entry_names
    return frame


def mark_source(frame: pd.DataFrame, source_type: str) -> pd.DataFrame:
    """Tell a trend the ``source_type`` of a result. A column of text would stop its ``.mean()``."""
    frame.attrs["source_type"] = source_type
    return frame


def meanings(frame: pd.DataFrame) -> dict[str, str]:
    """The entry names that `mark_meaning` gave to the frame's columns and their bounds."""
    # A merge or a file loses the mark, but keeps the columns beside it.
    marked = {"rate": "years_lost_rate"} if "years_lost" in frame.columns else {}
    marked |= frame.attrs.get("glossary", {})
    ends = ("", "_lower", "_upper")
    return {name + end: entry + end for name, entry in marked.items() for end in ends}


def glossary(language: Literal["en", "es"] = "en") -> pd.DataFrame:
    """List the meaning of every column and index level that the library reads or returns.

    Parameters
    ----------
    language : {"en", "es"}, default "en"
        The language of the headings, meanings and units: English or Spanish.

    Returns
    -------
    pandas.DataFrame
        One row for each ``column``, in alphabetical order. ``heading`` is its title in a published
        table, ``meaning`` explains it, and ``unit`` is that of its values in a frame. To be shown,
        values are multiplied by ``scale`` and rounded to ``decimals``. ``low`` and ``high`` are the
        unscaled limits of a plausible result, and are missing where there are none. ``scope`` is
        "count" for a column that adds up over rows, "population" for one that describes a whole
        population, "varies" for one whose meaning differs by method, and "row" for the others.

    Notes
    -----
    The plausible ranges are this library's own. They are wide, so a figure within its range can
    still be wrong.

    Examples
    --------
    >>> dg.glossary().loc["tfr", ["heading", "unit"]].tolist()
    ['Total fertility rate', 'children per woman']
    >>> dg.glossary("es").loc["e0", "heading"]
    'Esperanza de vida al nacer'
    """
    spanish = choose("language", language, ("en", "es")) == "es"
    rows = sorted(entries().values(), key=lambda entry: entry.column.lower())
    frame = pd.DataFrame(rows).set_index("column")
    if spanish:
        frame = frame.assign(
            heading=frame["heading_es"], meaning=frame["meaning_es"], unit=frame["unit"].map(UNITS)
        )
    shown = ["heading", "meaning", "unit", "scale", "decimals", "low", "high", "scope"]
    return frame[shown].astype({"decimals": "Int64"})


@cache
def travelling_columns() -> tuple[str, ...]:
    """The columns that go with a population from a frame to its results."""
    return tuple(name for name, entry in entries().items() if entry.travels)
