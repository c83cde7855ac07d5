"""The error and the warning that users see, and checks of plain arguments."""

import inspect
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import pandas as pd


class _WithProblems(Exception):
    def __init__(self, message: str, problems: pd.DataFrame | None = None) -> None:
        super().__init__(message)
        self.problems = pd.DataFrame() if problems is None else problems


class TabulationError(_WithProblems, ValueError):
    """The data break a rule. ``problems`` lists every place, one row each."""


class DemographyWarning(_WithProblems, UserWarning):
    """Something is possible but implausible, or was assumed. ``problems`` lists every place."""


#: Unlike the filters of `warnings`, this belongs to one thread.
_HELD: ContextVar[list[DemographyWarning] | None] = ContextVar("held", default=None)


@contextmanager
def holding_warnings() -> Iterator[list[DemographyWarning]]:
    """Gather our warnings instead of issuing them."""
    held: list[DemographyWarning] = []
    token = _HELD.set(held)
    try:
        yield held
    finally:
        _HELD.reset(token)


def warn_once_each(held: Iterable[DemographyWarning], parts: str) -> None:
    """Issue one warning for each method, from those of all the parts of a frame."""
    by_method: dict[str, list[DemographyWarning]] = {}
    for one in held:
        by_method.setdefault(str(one).partition("(")[0], []).append(one)
    for found in by_method.values():
        found.sort(key=lambda one: "missing results" not in str(one))
        more = f"\nThat is one of {len(found):,} {parts} that warned: .problems lists them all."
        problems = [one.problems for one in found if len(one.problems)]
        warn(
            str(found[0]) + more * (len(found) > 1),
            pd.concat(problems, ignore_index=True) if problems else None,
        )


def warn(message: str, problems: pd.DataFrame | None = None) -> None:
    """Issue a `DemographyWarning` that points at the caller's own line."""
    if (held := _HELD.get()) is not None:
        held.append(DemographyWarning(message, problems))
        return
    frame, depth = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("pandas_demog."):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(DemographyWarning(message, problems), stacklevel=depth)
