"""The words people use in labels, in several languages, and what they say about sex."""

import contextlib
import re
import unicodedata
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from typing import Literal, TypeAlias, get_args

import pandas as pd

Sex: TypeAlias = Literal["female", "male", "both"]
SEXES: tuple[Sex, ...] = get_args(Sex)
_ALL_CODES = re.compile(r"((total|all causes)( \w+)* )?(a00 [yz]\d\d|00[01] e?999)( u\d\d)*")


@cache
def phrases(*meanings: str) -> frozenset[str]:
    """Every phrase that has one of the meanings."""
    lines = unicodedata.normalize(
        "NFKD", files(__package__).joinpath("vocabulary.csv").read_text("utf-8")
    ).splitlines()
    rows = [line.split(",") for line in lines]
    return frozenset(one for row in rows if row[0] in meanings for one in row[2].split("|"))


def fold(label: object) -> str:
    """A label in lower case, without accents or footnote marks, and with every dash a hyphen."""
    text = str(int(label) if isinstance(label, float) and label.is_integer() else label)
    if not text.isascii():
        with contextlib.suppress(UnicodeError):  # UTF-8 that was once read as a Windows code page
            text = text.encode("cp1252").decode("utf-8")
        text = re.sub("[⁰¹²³⁴-⁹†‡]+", "", text)
        text = re.sub("[\u2010-\u2015\u2212]", "-", unicodedata.normalize("NFKD", text))
        text = "".join(letter for letter in text if not unicodedata.combining(letter))
    return re.sub(r"(?<=[^*])(\*{1,3}| \(\d\)| \d/)$", "", text.lower().strip())


def words(label: object) -> str:
    """A folded label's words and numbers, separated by single spaces."""
    return " ".join(re.findall(r"[^\W_]+", fold(label)))


def is_total(label: object) -> bool:
    """Whether a label of cause or birth order stands for all of them together."""
    text = words(label)
    return text in phrases("total", "all_causes") or bool(_ALL_CODES.fullmatch(text))


def read_sexes(labels: Iterable[object], m: str | None = None) -> list[str | None]:
    """Each label as one of `SEXES` or "unknown"; None where it cannot be told.

    "m" is male beside "f" and female beside "h". Alone it means what the argument `m` says.
    """
    texts = ["unknown" if pd.isna(label) else words(label) for label in labels]
    meanings = dict.fromkeys(phrases("unknown", "unknown_sex"), "unknown")
    meanings |= {phrase: sex for sex in SEXES for phrase in phrases(sex)}
    missing = {"female", "male"} - {meanings.get(text) for text in texts}
    if len(missing) == 1:
        meanings["m"] = missing.pop()
    elif m in missing:
        meanings["m"] = str(m)
    return [meanings.get(text) for text in texts]


def standard_sexes(labels: pd.Index, m: str | None = None) -> pd.Index:
    """Distinct labels of sex in our own words, or as they came if any cannot be read."""
    sexes = read_sexes(labels, m)
    if None in sexes or sexes == list(labels):
        return labels
    # Two kinds of unknown sex stay two populations, and a missing key stays missing.
    keep_own = sexes.count("unknown") > 1
    return pd.Index(
        [
            label if sex == "unknown" and (keep_own or absent) else sex
            for label, sex, absent in zip(labels, sexes, labels.isna(), strict=True)
        ]
    )
