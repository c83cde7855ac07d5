"""From any titles to names that Excel accepts for sheets."""

import re
from collections.abc import Iterable

_LONGEST = 31
_FORBIDDEN = re.compile(r"[\[\]:*?/\\\x00-\x1f]")


def sheet_names(titles: Iterable[str]) -> list[str]:
    taken = {"history"}  # Excel keeps this name for itself
    names: list[str] = []
    for title in titles:
        stem = " ".join(_FORBIDDEN.sub(" ", title).split()).strip("' ") or str(len(names) + 1)
        name, copy = _cut(stem, _LONGEST), 1
        while name.casefold() in taken:
            copy += 1
            ending = f" ({copy})"
            name = _cut(stem, _LONGEST - len(ending)) + ending
        taken.add(name.casefold())
        names.append(name)
    return names


def _cut(text: str, length: int) -> str:
    """Excel counts UTF-16 units, of which some characters take two."""
    return text.encode("utf-16-le")[: 2 * length].decode("utf-16-le", "ignore").rstrip("' ")
