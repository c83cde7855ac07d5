"""The role of each row of headings, judged from the whole row: sex, period, unit, or other."""

import re
from collections import Counter
from collections.abc import Callable, Collection

from pandas_demog.core.vocabulary import phrases, read_sexes, words
from pandas_demog.reading.headings import YEAR, is_sex, measure_names, our_name

Row = list[str]


def is_unit(text: str) -> bool:
    return words(text) in phrases("unit")


def _is_total(text: str) -> bool:
    return words(text) in phrases("total")


def _is_period(text: str) -> bool:
    return bool(YEAR.fullmatch(text)) or _is_total(text)


_KEYS: dict[str, Callable[[str], bool]] = {"sex": is_sex, "year": _is_period}


def _is_key(key: str, row: Row, stated: bool = False) -> bool:
    """Whether a row holds only labels of the key. One sex is enough if the row says so."""
    texts = set(filter(None, row))
    if not all(map(_KEYS[key], texts)) or all(map(_is_total, texts)):
        return False
    return key == "year" or stated or {"female", "male"} <= set(read_sexes(texts))


def _split(key: str, row: Row, across: bool) -> list[Row]:
    """ "Rural Males" as two rows, if it would otherwise be repeated on the rows of "Total Females"."""
    pairs = []
    for text in row:
        parts = re.split(r"[\s_,:]+(?:- )?", text.replace("(", " ").replace(")", " ").strip())
        ends = [(parts[-1], parts[:-1]), (parts[0], parts[1:])]
        fits = [(label, " ".join(rest)) for label, rest in ends if _KEYS[key](label)]
        whole = (text, "") if _KEYS[key](text) else None
        pairs.append(whole or min(fits, key=lambda pair: _is_total(pair[0]), default=("", text)))
    rests = Counter(rest for label, rest in set(pairs) if label and not _is_total(label))
    plain = {
        rest for rest in rests if not rest or _is_total(rest) or our_name(rest) in measure_names()
    }
    others = [
        rest for rest in rests if rest not in plain and rests[rest] > 1 and not YEAR.fullmatch(rest)
    ]
    labels = [label for label, _ in pairs]
    # "Tract 1699" and "Tract 1700" are two places, and not one in two years.
    of_years = any(our_name(rest) == "year" for rest in rests)
    numbered = key == "year" and not (plain or of_years) and (len(rests) == 1 or "" in labels)
    if others and (plain or across) and not numbered and _is_key(key, labels):
        return [[rest for _, rest in pairs], labels]
    return [row]


def keys_by_role(
    rows: list[Row], corners: list[str], named: Collection[str], across: bool
) -> tuple[list[dict[str, str]], list[list[str]]]:
    """For each column of figures, the sex and period that its headings give, and what else they say.

    `corners` are the rows' own labels, and `named` the words of headings that the user has named.
    """
    free = [not any(words(text) in named for text in set(row) if text) for row in rows]
    levels = list(zip(rows, corners, free, strict=True))
    for key in _KEYS:
        if not any(_is_key(key, row) for row, _, _ in levels):
            levels = [
                (part, corner, own)
                for row, corner, own in levels
                for part in (_split(key, row, across) if own else [row])
            ]
    roles: dict[str, Row] = {}
    others = []
    for row, corner, own in levels:
        fitting = (
            key for key in _KEYS if key not in roles and _is_key(key, row, our_name(corner) == key)
        )
        if role := next(fitting, None) if own and len(levels) > 1 else None:
            roles[role] = list(row)
        else:
            others.append(list(row))
    if (
        others
        and all(map(is_unit, filter(None, others[-1])))
        and levels[-1][2]
        and others[-1] == levels[-1][0]
    ):
        repeated = "sex" in roles and set(map(words, others[-1])) <= {"", *phrases("both")}
        if repeated or any(
            our_name(text) in measure_names() for row in others[:-1] for text in row
        ):
            others.pop()
    for row in others:
        counts = Counter(row)
        for column, text in enumerate(row):
            for key, labels in roles.items():
                # A "Total" as tall as the header is a label of the key, and no heading of its own.
                if (
                    text
                    and _KEYS[key](text)
                    and (not labels[column] or (labels[column] == text and counts[text] == 1))
                ):
                    labels[column], row[column] = text, ""
                    break
    columns = range(len(rows[0]))
    return (
        [
            {key: labels[column] for key, labels in roles.items() if labels[column]}
            for column in columns
        ],
        [list(dict.fromkeys(row[column] for row in others if row[column])) for column in columns],
    )
