"""The problems of delivered files, as lines for a terminal and as a report for their senders."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from pandas_demog.core.headings import Language, heading_of, in_language
from pandas_demog.core.labels import read_label
from pandas_demog.core.report import show
from pandas_demog.deliveries.advice import for_sender
from pandas_demog.deliveries.checked_files import CheckedFile, keys_of
from pandas_demog.publishing.labels import in_words
from pandas_demog.publishing.writing import write_tables

_BRIEF = 10  # lines for each file, where a report holds them all
_WORDS = {
    "error": ("error", "error"),
    "warning": ("warning", "aviso"),
    "severity": ("Severity", "Gravedad"),
    "rule": ("Problem", "Problema"),
    "value": ("Found", "Valor hallado"),
    "remedy": ("What to do", "Qué hacer"),
    "file": ("File", "Archivo"),
    "errors": ("Errors", "Errores"),
    "warnings": ("Warnings", "Avisos"),
    "files": ("Files", "Archivos"),
    "summary": ("Problems by file", "Problemas por archivo"),
    "more": ("{} more in the report.", "{} más en el informe."),
    "note": (
        "An error must be corrected. A warning marks what is unlikely: correct it, or confirm it.",
        "Un error debe corregirse. Un aviso señala algo improbable: corríjalo o confírmelo.",
    ),
}


def _word(name: str, language: str) -> str:
    return in_language(language, *_WORDS[name])


def _as_text(file: CheckedFile, language: Language) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Where each problem is, and what it is; by population, with errors first."""
    found, keys = for_sender(file.problems, language), keys_of(file.problems)
    population = found[keys].astype(str).groupby(keys, dropna=False).ngroup() if keys else 0
    found = found.assign(_order=population).sort_values(["_order", "severity"], kind="stable")
    places = {name: in_words(name, found[name], language).map(_text, "ignore") for name in keys}
    for axis in found.columns.intersection(["age", "duration"]):
        labels = _own_labels(file.frame, axis)
        places[axis] = found[axis].map(lambda age, own=labels: own.get(age, show(age)), "ignore")
    where = pd.DataFrame(places, dtype=object).dropna(axis=1, how="all").fillna("")
    what = found[["severity", "rule", "value", "remedy"]].assign(
        severity=found["severity"].map(lambda one: _word(one, language)),
        rule=found["rule"].map(lambda rule: _in_words(rule, language)),
        value=found["value"].map(lambda one: _value(one, language)).astype(object),
    )
    return where.rename(columns=lambda name: heading_of(name, language, False)), what


def _in_words(rule: str, language: str) -> str:
    """The sender wrote "Defunciones", and has never seen our name for that column."""

    def heading(name: re.Match[str]) -> str:
        return f"'{heading_of(name[1], language, scaled=False)}'"

    return re.sub(r"'(\w+)'", heading, rule)


def _text(label: object) -> str:
    return show(label) if isinstance(label, float) else str(label)


def _value(value: object, language: str) -> str:
    if isinstance(value, float | np.floating):
        text = "" if np.isnan(value) else show(value)
        return in_language(language, text, text.replace(".", ","))
    return "" if value is None else str(value)


def _own_labels(frame: pd.DataFrame | None, axis: str) -> dict[float, str]:
    """The sender's label for each lower bound that has only one."""
    written = [] if frame is None or axis not in frame else frame[axis].dropna().unique()
    labels = [(read_label(one), str(one)) for one in written]
    starts = [
        (read.start, text) for read, text in labels if read.form in ("exact", "range", "over")
    ]
    distinct = pd.DataFrame(starts, columns=["start", "text"]).drop_duplicates("start", keep=False)
    return dict(zip(distinct["start"], distinct["text"], strict=True))


def _counts(files: list[CheckedFile], severity: str) -> list[int]:
    return [int((one.problems["severity"] == severity).sum()) for one in files]


def lines(files: list[CheckedFile], language: Language, brief: bool) -> Iterator[str]:
    """A line for each problem; and one that counts them, unless a single line says it all."""
    for file in (one for one in files if len(one.problems)):
        where, what = _as_text(file, language)
        for row in what.index[: _BRIEF if brief else None]:
            severity, rule, value, remedy = what.loc[row]
            place = ", ".join(f"{name} {label}" for name, label in where.loc[row].items() if label)
            found = f"{_word('value', language)}: {value}." if value else ""
            told = ": ".join(filter(None, (file.name, severity, place, f"{rule} {found} {remedy}")))
            yield _one_line(told)
        if brief and len(what) > _BRIEF:
            yield _one_line(f"{file.name}: {_word('more', language).format(len(what) - _BRIEF)}")
    errors, warnings = (sum(_counts(files, severity)) for severity in ("error", "warning"))
    if len(files) > 1 or errors + warnings != 1:
        counts = {
            "files": sum(one.delivered for one in files),
            "errors": errors,
            "warnings": warnings,
        }
        yield " ".join(f"{_word(name, language)}: {count}." for name, count in counts.items())


def _one_line(text: str) -> str:
    """A cell may hold line breaks, or codes that a terminal would obey."""
    return "".join(sign if sign.isprintable() else "?" for sign in " ".join(text.split()))


def write_report(path: Path, files: list[CheckedFile], language: Language) -> None:
    """A table that counts each file's problems, and a table for each file that has any."""
    short = [Path(one.name).name for one in files]
    names = short if len(set(short)) == len(short) else [one.name for one in files]
    counts = {"errors": _counts(files, "error"), "warnings": _counts(files, "warning")}
    summary = pd.DataFrame(counts, pd.Index(names, name=_word("file", language)))
    title = _word("summary", language)
    tables = {title: summary.rename(columns=lambda name: _word(name, language))}
    for name, file in zip(names, files, strict=True):
        if len(file.problems):
            where, what = _as_text(file, language)
            what = what.rename(columns=lambda name: _word(name, language))
            tables[name] = pd.concat([where, what], axis=1).reset_index(drop=True)
    write_tables(path, tables, notes=_word("note", language), language=language)
