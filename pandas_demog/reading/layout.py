"""A table's layout as a user states it: the role of each column of labels and each heading row."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

Role = str | None
#: Its labels name the result's columns.
MEASURE = "measure"
#: In `heading=`, a row that holds a block's title.
BLOCK = "block"
_FIELD = re.compile(r"\{([^{}]+)\}")


def spaced(label: object) -> str:
    """A label as cells are compared with it."""
    whole = isinstance(label, float) and label.is_integer()
    return str(int(label)) if whole else " ".join(str(label).split())  # type: ignore[call-overload]


def keys_of(role: str) -> list[str]:
    """The keys that a role gives: its own name, or the fields of its pattern."""
    return _FIELD.findall(role) or [role]


@cache
def _pattern(role: str) -> re.Pattern[str]:
    parts = _FIELD.split(spaced(role))
    return re.compile(
        "".join("(.+?)" if at % 2 else re.escape(one) for at, one in enumerate(parts))
    )


def fields(role: str, label: str) -> dict[str, str] | None:
    """A label by the keys of its role; None if it does not fit the pattern."""
    if not _FIELD.search(role):
        return {role: label}
    found = _pattern(role).fullmatch(label[:500])
    return dict(zip(keys_of(role), map(str.strip, found.groups()), strict=True)) if found else None


@dataclass(frozen=True)
class Layout:
    stub: tuple[Role, ...]
    heading: tuple[Role, ...]
    block: Role
    drop: frozenset[str]

    @classmethod
    def of(
        cls,
        stub: Sequence[Role] | None,
        heading: Sequence[Role] | None,
        block: Role,
        drop: object,
    ) -> "Layout | None":
        """The options, checked; or None, where the layout is left to be guessed."""
        dropped = list(drop) if isinstance(drop, list | tuple | set | frozenset) else [drop]
        if stub is None and heading is None and block is None and not dropped:
            return None
        if stub is None or heading is None:
            raise ValueError(
                "A layout needs both stub= and heading=, as in stub=['age'], heading=['sex']. "
                "Give [] for a side that has no labels."
            )
        sides = [(one,) if isinstance(one, str) else tuple(one) for one in (stub, heading)]
        layout = cls(sides[0], sides[1], block, frozenset(map(spaced, dropped)))
        layout._check()
        return layout

    @property
    def keys(self) -> list[str]:
        """In the order of the result."""
        heading = [role for role in self.heading if role != BLOCK]
        sides = ([self.block], dict.fromkeys(self.stub), dict.fromkeys(heading))
        return [key for side in sides for role in side if role for key in keys_of(role)]

    def _check(self) -> None:
        for role in (*self.stub, *self.heading, self.block):
            named = (
                isinstance(role, str)
                and role.strip()
                and not re.search("[{}]", _FIELD.sub("", role))
            )
            if role is not None and not (named and len(keys_of(role)) < 5):
                raise ValueError(
                    "A role is a key's name, None, 'measure', or a pattern like '{sex}_{age}', "
                    f"not {role!r}."
                )
        if BLOCK in self.stub or (BLOCK in self.heading and self.block is None):
            raise ValueError("The role 'block' marks a title's row in heading=, and needs block=.")
        if twice := [key for key in self.keys if self.keys.count(key) > 1]:
            raise ValueError(f"The key {twice[0]!r} has two places. Replace one of them with None.")
