"""The keys that a user's subclass declares in its ``Config.unique``."""

from collections.abc import Sequence
from typing import Any

#: A set of unique columns tells populations apart only beside one of these.
_AXES = {"age", "duration", "from_age", "to_age"}


def unique_sets(unique: str | Sequence[Any] | None) -> list[list[str]]:
    """Pandera takes one name, a list of names, or several lists."""
    if not unique:
        return []
    if isinstance(unique, str):
        return [[unique]]
    return [list(one) for one in unique] if isinstance(unique[0], list) else [list(unique)]


def key_set(unique: str | Sequence[Any] | None) -> list[str]:
    """The set that names keys and labels of rows. One without ages, like a serial number, does not."""
    return next((one for one in unique_sets(unique) if _AXES.intersection(one)), [])


def declared_keys(unique: str | Sequence[Any] | None, labels: Sequence[str]) -> list[str]:
    """The columns of `key_set` other than the `labels` of rows."""
    return [name for name in key_set(unique) if name not in {*_AXES, "width", *labels}]


def other_sets(unique: str | Sequence[Any] | None) -> Any:
    """`unique` less its `key_set`, which our rule on repeated rows covers."""
    return [one for one in unique_sets(unique) if one != key_set(unique)] or None
