"""Codes of the International Classification of Diseases, and groups of them."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from pandas_demog.core.block import Block
from pandas_demog.core.options import choose
from pandas_demog.core.types import Floats, Ints
from pandas_demog.core.vocabulary import fold, is_total
from pandas_demog.core.zeros import are_icd_codes
from pandas_demog.numerics import constants

Groups: TypeAlias = str | Mapping[str, str | Sequence[str]]
RESIDUAL = "residual"
_CODE = r"((?:E[89]\d\d|[A-Z]\d\d|\d{3})(?:\.?\d)?)"
_SPAN = re.compile(rf"\b{_CODE}(?: ?- ?{_CODE})?\b")
#: Words by which a label says that it holds only a part of its range.
_REMAINDER = re.compile(r"\b(REST[OE]?|REMAIN\w+|RESID\w+|EXCEP\w+|EXCL\w*|EXCETO|SAUF|DEMAI?S)\b")
_ICD_11 = re.compile(r"([1-9A-HJ-NP-S][A-HJ-NP-Z]\d[0-9A-HJ-NP-Z])(?:\.?[0-9A-HJ-NP-Z]{1,2})?")
_EXAMPLES = {8: "410-414.0", 9: "410-414.0", 10: "I20-I25.1", 11: "BA40-BA6Z"}
_NEGLIGIBLE = 0.02  # of all deaths


def category(code: object, revision: int) -> str | None:
    """A code's first three characters (four in the E series and in ICD-11); None if it is malformed."""
    text = fold(code).upper().replace(" ", "").rstrip("*†+")
    if revision == 11:
        stem = _ICD_11.fullmatch(re.split("[&/]", text)[0]) if isinstance(code, str) else None
        return stem[1] if stem else None
    if revision == 10:
        found = re.fullmatch(r"([A-Z]\d\d)(?:\.?[\dX]{0,3}|\.?-)", text, re.ASCII)
        return found[1] if found else None
    if found := re.fullmatch(r"(E[89]\d\d|[VY]\d\d)(?:\.?\d{0,2})", text, re.ASCII):
        return found[1]
    found = re.fullmatch(r"(\d{1,3})(?:\.\d{0,2})?|N?(\d{3})\.?[\dX]{0,2}", text, re.ASCII)
    return (found[1] or found[2]).zfill(3) if found else None


def subcategory(code: object, revision: int) -> str | None:
    """A code's category, with the digit after it if it has one."""
    if (first := category(code, revision)) is None:
        return None
    text = fold(code).upper().replace(" ", "")
    if revision == 11:
        return re.split("[&/]", text.rstrip("*†+"))[0].replace(".", "")[:5]
    rest = (
        text.partition(".")[2]
        if "." in text
        else text.removeprefix("N" * (revision != 10))[len(first) :]
    )
    return first + rest[:1] * rest[:1].isdecimal()


def ambiguous(codes: Sequence[Any], revision: int) -> list[bool]:
    """Which codes may have lost a leading zero among four-digit ones: is 119 really 011.9?"""
    digits = [len(text) if (text := fold(code)).isdecimal() else 0 for code in codes]
    zeros_lost = any(
        isinstance(code, Real) or 0 < n < 3 for code, n in zip(codes, digits, strict=True) if n
    )
    return (
        [revision < 10 and zeros_lost and 0 < n < 4 for n in digits]
        if max(digits) > 3
        else [False] * len(codes)
    )


def read_groups(groups: Groups, revision: int) -> list[tuple[str, str, str]]:
    """(first code, last code, cause), in order of precedence. A category runs to its code + "~"."""
    if not isinstance(groups, Mapping):
        choose(
            "groups",
            groups,
            constants.table("causes/icd_groups", revision=revision)["groups"].unique(),
        )
        rows = constants.table("causes/icd_groups", revision=revision, groups=groups)
        return _ranges(
            {cause: codes.split() for cause, codes in rows[["cause", "codes"]].to_numpy()}, revision
        )
    ranges = sorted(_ranges(groups, revision))
    for i, (_, last, cause) in enumerate(ranges):
        for first, _, other in ranges[i + 1 :]:
            if first <= last and other != cause:
                raise ValueError(
                    f"groups= puts {first} in both {cause!r} and {other!r}. Keep it in one."
                )
    return ranges


def _ranges(groups: Mapping[str, str | Sequence[str]], revision: int) -> list[tuple[str, str, str]]:
    ranges = []
    for cause, spans in groups.items():
        if is_total(cause):
            raise ValueError(
                f"groups= may not name a group {cause!r}, which stands for all causes."
            )
        for span in str(spans).split(",") if isinstance(spans, str | int) else spans:
            texts = [end.strip().upper().zfill(3) for end in fold(span).split("-")]
            ends = [subcategory(text, revision) or "" for text in texts]
            whole = [
                ".".join([head.zfill(3), *tail]).replace(".", "")
                for head, *tail in (text.split(".") for text in texts)
            ]
            if len(ends) > 2 or ends[0] > ends[-1] + "~" or ends != whole:
                raise ValueError(
                    f"groups= takes ranges of ICD-{revision} codes of three or four characters, like "
                    f"{_EXAMPLES[revision]!r}, but {cause!r} has {span!r}."
                )
            ranges.append((ends[0], ends[-1] + "~", cause))
    return ranges


def is_split(code: str, revision: int, ranges: Sequence[tuple[str, str, str]]) -> bool:
    """Whether a code is a bare category whose subcategories belong to different causes."""
    return (
        category(code, revision) == code
        and len({cause_of(one, ranges) for one in _subcategories(code, revision)}) > 1
    )


def _subcategories(code: str, revision: int) -> list[str]:
    """Those of a bare category; or else the code itself."""
    if category(code, revision) != code:
        return [code]
    return [code + last for last in "0123456789" + "YZ" * (revision == 11)]


def is_listed(code: str, spans: str, revision: int) -> bool:
    """Whether a code lies within ranges like "C76 I51.4-I51.6". A category must lie wholly so."""
    ranges = _listed_ranges(spans, revision)
    if not any(first[:3] <= code[:3] <= last for first, last, _ in ranges):  # as most codes do not
        return False
    return all(cause_of(one, ranges) != RESIDUAL for one in _subcategories(code, revision))


@cache
def _listed_ranges(spans: str, revision: int) -> list[tuple[str, str, str]]:
    return _ranges({"listed": spans.split()}, revision)


def likely_revision(labels: Sequence[Any]) -> int | None:
    """The revision in which most labels are well formed, if half of them are."""
    counts = {one: sum(category(label, one) is not None for label in labels) for one in (10, 11, 9)}
    best = max(counts, key=counts.__getitem__)
    return best if 2 * counts[best] >= len(labels) else None


def parents(labels: Sequence[Any]) -> Ints:
    """For each code, the position of the one that it subdivides, as I21.0 does I21; or -1."""
    texts = [
        fold(label).upper().replace(" ", "").rstrip("*†+").removesuffix(".-") for label in labels
    ]
    plain = [text.replace(".", "") for text in texts]
    position = {text: at for at, text in enumerate(plain)}
    found = np.full(len(labels), -1)
    for at, (label, text) in enumerate(zip(labels, plain, strict=True)):
        # Numbers may have lost a leading zero, and 1190 is then no part of 119.
        if isinstance(label, str) and not is_total(label) and not text.endswith("X"):
            heads = (text[:size] for size in range(len(text) - 1, 2, -1))
            found[at] = next((position[head] for head in heads if head in position), -1)
    return found


def cause_of(code: str, ranges: Sequence[tuple[str, str, str]]) -> str:
    lowest = code + "0"  # a bare category goes with its first subcategory
    return next((cause for first, last, cause in ranges if first <= lowest <= last), RESIDUAL)


def _spans_named(label: object) -> list[tuple[str, str]]:
    """The (first code, last code + "~") that a label of a cause lists, as in "Heart (I20-I25)"."""
    text = fold(label).upper()
    if _REMAINDER.search(text):
        return []
    found = list(_SPAN.finditer(text))
    # A lone code amid words, as in "Vitamin B12 deficiency", is no code.
    if not any(one[2] or text[: one.start()][-1:] in ("", "(", "[") for one in found):
        return []
    return [(one[1].replace(".", ""), (one[2] or one[1]).replace(".", "") + "~") for one in found]


def nested_causes(labels: Iterable[object]) -> list[tuple[int, int]]:
    """The positions (inner, outer) of labels whose codes all lie within another label's ranges.

    A bare category is no range: beside its subcategories it holds the deaths that have no more digits.
    """
    spans = [_spans_named(label) for label in labels]
    wide = [i for i, own in enumerate(spans) if any(last != f"{first}~" for first, last in own)]
    return [
        (inner, outer)
        for outer in wide
        for inner, own in enumerate(spans)
        if own
        and own != spans[outer]
        and all(any(a <= first + "0" and last <= z for a, z in spans[outer]) for first, last in own)
    ]


def warn_if_nested(block: Block, causes: pd.Index, deaths: Floats) -> None:
    """Warn where a sum of `deaths`, as (populations, causes, ages), counts some of them twice."""
    if "draw" not in block.keys and are_icd_codes(causes):
        _warn_of_subtotals(block, causes, deaths)
    if "draw" in block.keys or not (pairs := nested_causes(causes)):
        return
    inner, outer = np.array(pairs).T
    # A chapter with fewer deaths than its block, at any age, has had the block taken out.
    within = (deaths[:, inner] <= deaths[:, outer]).all(axis=2)
    twice = within * deaths.sum(axis=2)[:, inner]
    names = np.array([f"{causes[i]!r} within {causes[j]!r}" for i, j in pairs], object)
    block.warn(
        twice.sum(axis=1, keepdims=True) > _NEGLIGIBLE * deaths.sum(axis=(1, 2))[:, None],
        "ambiguous_input",
        "one cause's codes lie within another's, so its deaths may be counted twice",
        "Drop the inner cause; or subtract it from the outer, and label that 'Rest of ...'.",
        names[twice.argmax(axis=1), None],
        np.nan,
    )


def _warn_of_subtotals(block: Block, codes: pd.Index, deaths: Floats) -> None:
    parent = parents(codes.tolist())
    for whole in np.unique(parent[parent >= 0]):
        own, parts = deaths[:, whole], deaths[:, parent == whole].sum(axis=1)
        block.warn(
            ((own == parts).all(axis=1) & own.any(axis=1))[:, None],
            "ambiguous_input",
            "a category equals its subcategories, so its deaths may be counted twice",
            "Drop it; or name the column 'code', and use group_causes().",
            repr(codes[whole]),
            np.nan,
        )
