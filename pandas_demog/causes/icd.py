"""Codes of the International Classification of Diseases, and groups of them."""

import re
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any, TypeAlias

from pandas_demog.core.options import choose
from pandas_demog.core.vocabulary import fold, is_total
from pandas_demog.numerics import constants

Groups: TypeAlias = str | Mapping[str, str | Sequence[str]]
RESIDUAL = "residual"


def category(code: object, revision: int) -> str | None:
    """A code's first three characters (four in the E series); None if it is malformed."""
    text = fold(code).upper().replace(" ", "").rstrip("*†+")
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
        [revision != 10 and zeros_lost and 0 < n < 4 for n in digits]
        if max(digits) > 3
        else [False] * len(codes)
    )


def read_groups(groups: Groups, revision: int) -> list[tuple[str, str, str]]:
    """(first code, last code, cause), in order of precedence. A category runs to its code + "~"."""
    if not isinstance(groups, Mapping):
        choose("groups", groups, ("preston", "chapters") if revision == 10 else ("preston",))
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
                    f"{'I20-I25.1' if revision == 10 else '410-414.0'!r}, but {cause!r} has {span!r}."
                )
            ranges.append((ends[0], ends[-1] + "~", cause))
    return ranges


def is_split(code: str, revision: int, ranges: Sequence[tuple[str, str, str]]) -> bool:
    """Whether a code is a bare category whose subcategories belong to different causes."""
    return (
        category(code, revision) == code
        and len({cause_of(f"{code}{n}", ranges) for n in range(10)}) > 1
    )


def cause_of(code: str, ranges: Sequence[tuple[str, str, str]]) -> str:
    lowest = code + "0"  # a bare category goes with its first subcategory
    return next((cause for first, last, cause in ranges if first <= lowest <= last), RESIDUAL)
