"""The error and the warning that users see, and checks of plain arguments."""

import importlib
import inspect
import warnings
from collections.abc import Iterable
from numbers import Real
from types import ModuleType
from typing import TypeVar

import pandas as pd

T = TypeVar("T")


class _WithProblems(Exception):
    def __init__(self, message: str, problems: pd.DataFrame | None = None) -> None:
        super().__init__(message)
        self.problems = pd.DataFrame() if problems is None else problems


class TabulationError(_WithProblems, ValueError):
    """The data break a rule. ``problems`` lists every place, one row each."""


class DemographyWarning(_WithProblems, UserWarning):
    """Something is possible but implausible, or was assumed. ``problems`` lists every place."""


def warn(message: str, problems: pd.DataFrame | None = None) -> None:
    """Issue a `DemographyWarning` that points at the caller's own line."""
    frame, depth = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("pandas_demog."):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(DemographyWarning(message, problems), stacklevel=depth)


def choose(name: str, value: T, choices: Iterable[object]) -> T:
    """Return `value` if it is among `choices`; otherwise list them."""
    choices = list(choices)
    if not (value is None or isinstance(value, str | Real)) or value not in choices:
        listed = ", ".join(map(repr, choices))
        raise ValueError(f"{name}={value!r} is not known. Choose from {listed}.")
    return value


def positive(name: str, value: float) -> float:
    """Return `value` if it is a finite number above 0."""
    if not isinstance(value, Real) or not 0 < float(value) < float("inf"):
        raise ValueError(f"{name}= must be a number above 0, not {value!r}.")
    return value


def refuse_unused(reason: str, **options: object) -> None:
    """Refuse options that were given but would have no effect."""
    for name, value in options.items():
        if value is not None:
            raise ValueError(f"{name}= has no effect {reason}. Leave it out.")


def require(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or name the extra that brings it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(
            f"This needs {module}, which comes with the '{extra}' extra of pandas-demog. "
            f"In its checkout, run: pip install '.[{extra}]'"
        ) from error
