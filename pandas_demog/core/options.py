"""Checks of plain options, which do not depend on the data."""

from collections.abc import Iterable
from numbers import Real
from typing import TypeVar

from pandas_demog.core.messages import fit_to_screen

T = TypeVar("T")


def choose(name: str, value: T, choices: Iterable[object]) -> T:
    """Return `value` if it is among `choices`; otherwise list them."""
    choices = list(choices)
    if not (value is None or isinstance(value, str | Real)) or value not in choices:
        listed = ", ".join(map(repr, choices))
        raise ValueError(fit_to_screen(f"{name}={value!r} is not known. Choose from {listed}."))
    return value


def positive(name: str, value: float) -> float:
    """Return `value` if it is a finite number above 0."""
    if not isinstance(value, Real) or not 0 < float(value) < float("inf"):
        raise ValueError(fit_to_screen(f"{name}= must be a number above 0, not {value!r}."))
    return value


def refuse_unused(reason: str, **options: object) -> None:
    """Refuse options that were given but would have no effect."""
    for name, value in options.items():
        if value is not None:
            raise ValueError(f"{name}= has no effect {reason}. Leave it out.")
