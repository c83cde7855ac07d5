"""Problems, told to the person who made the table. The words are in advice.csv."""

import csv
import re
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import NamedTuple, get_args

import numpy as np
import pandas as pd

from pandas_demog.core.headings import Language, in_language
from pandas_demog.core.options import choose

#: A row of advice.csv, whose opening comment explains the fields.
_Entry = Mapping[str, str]

_PLACEHOLDER = re.compile(r"\{(\w+)\}")
_QUOTED = r"""(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
_PATTERNS = {
    "column": _QUOTED,
    "cell": rf"{_QUOTED} in row \d+, column \d+",
    "quote": "['\"]",
}
_IN_ARGUMENT = re.compile(r"(.*) \(in (\w+)=\)", re.DOTALL)
#: What the library writes between quoted names, and in the address of a cell.
_JOINING = {
    "[": ("", ""),
    "]": ("", ""),
    " and ": (" and ", " y "),
    "; or ": ("; or ", "; o bien "),
}
_CELL = re.compile(r"(.*) in row (\d+), column (\d+)", re.DOTALL)
_BETWEEN_NAMES = re.compile("|".join([_QUOTED, *map(re.escape, _JOINING)]))


class _Advice(NamedTuple):
    rule: str
    remedy: str
    entry: _Entry


def for_sender(problems: pd.DataFrame, language: Language) -> pd.DataFrame:
    """Reword a list of problems for the person who made the table.

    Parameters
    ----------
    problems : pandas.DataFrame
        As ``df.demog.problems()`` gives it, or the ``problems`` of an error or a warning.
    language : {"en", "es"}
        English or Spanish.

    Returns
    -------
    pandas.DataFrame
        A copy, in which ``rule`` says what is wrong and ``remedy`` what to do in the spreadsheet.
        Phrases in ``value`` are translated; labels and column names are not. A rule that has no
        advice of its own is quoted as it was written.

    Examples
    --------
    >>> df = pd.DataFrame({"age": ["0-4", "10+"], "population": [200, 6000]})
    >>> for_sender(df.demog.problems(), "es")[["value", "rule"]]
                      value                     rule
    0  falta la fila de 5-9  Falta un grupo de edad.
    """
    choose("language", language, get_args(Language))
    result = problems.copy()
    if problems.empty:
        return result
    rules, remedies = np.empty((2, len(problems)), object)
    values = problems["value"].to_numpy(object, copy=True)
    reworded = False
    groups = problems.groupby(["rule", "problem_kind"], sort=False, dropna=False, observed=True)
    for rows in groups.indices.values():
        rule, kind = (problems[name].iloc[int(rows[0])] for name in ("rule", "problem_kind"))
        rules[rows], remedies[rows], entry = _advise(str(rule), str(kind), language)
        if entry["value"]:
            found = values[rows]
            texts = {one for one in found if isinstance(one, str)}
            phrases = {text: _phrase(text, entry, language) for text in texts}
            values[rows] = [phrases[one] if isinstance(one, str) else one for one in found]
            reworded |= bool(phrases)
    result["rule"] = pd.Series(rules, problems.index, object)
    result["remedy"] = pd.Series(remedies, problems.index, object)
    if reworded:
        result["value"] = pd.Series(values, problems.index, object)
    return result


def _advise(rule: str, kind: str, language: Language) -> _Advice:
    entries = _catalogue()
    if elsewhere := _IN_ARGUMENT.fullmatch(rule):
        own = _advise(elsewhere[1], kind, language)
        parts = {"rule": own.rule[0].lower() + own.rule[1:], "remedy": own.remedy}
        entry = entries.get(f"in:{elsewhere[2]}", entries["in:"])
        return _filled(entry, parts, language)._replace(entry=own.entry)
    for template, entry in entries.items():
        if not template.startswith(("in:", "kind:")) and (
            found := _regex(template).fullmatch(rule)
        ):
            return _filled(entry, _parts(found, language), language)
    return _filled(entries.get(f"kind:{kind}", entries["kind:"]), {"rule": rule}, language)


def _filled(entry: _Entry, parts: Mapping[str, str], language: Language) -> _Advice:
    rule, remedy = (entry[f"{name}_{language}"].format_map(parts) for name in ("rule", "remedy"))
    return _Advice(rule, remedy, entry)


def _phrase(value: str, entry: _Entry, language: Language) -> str:
    """Each rule has its own phrase, so that a user's label such as "two" is never translated."""
    found = _regex(entry["value"]).fullmatch(value)
    return entry[f"value_{language}"].format_map(_parts(found, language)) if found else value


def _parts(found: re.Match[str], language: Language) -> dict[str, str]:
    """What stood in each placeholder, with the library's own words in the language."""
    parts = found.groupdict()
    for name, text in parts.items():
        if _sort(name) == "cell":
            address = in_language(language, r"\1 (row \2, column \3)", r"\1 (fila \2, columna \3)")
            parts[name] = _CELL.sub(address, text)
        elif _sort(name) == "names":
            parts[name] = _BETWEEN_NAMES.sub(
                lambda one: in_language(language, *_JOINING.get(one[0], (one[0], one[0]))), text
            )
    return parts


def _sort(placeholder: str) -> str:
    return placeholder.rstrip("0123456789")


@cache
def _regex(template: str) -> re.Pattern[str]:
    pieces = _PLACEHOLDER.split(template)  # fixed text and placeholders, by turns
    pieces[::2] = map(re.escape, pieces[::2])
    pieces[1::2] = [f"(?P<{name}>{_PATTERNS.get(_sort(name), '.+?')})" for name in pieces[1::2]]
    return re.compile("".join(pieces), re.DOTALL)


@cache
def _catalogue() -> dict[str, _Entry]:
    """Each template's entry. Those with most fixed text come first."""
    lines = files(__package__).joinpath("advice.csv").read_text("utf-8").splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    pairs = [(template, row) for row in rows for template in row["rule"].split(" | ")]
    return dict(sorted(pairs, key=lambda pair: -len(_PLACEHOLDER.sub("", pair[0]))))
