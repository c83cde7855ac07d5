"""Telling the user: every error and warning about data is made here, from records."""

import inspect
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np
import pandas as pd

from pandas_demog.core.errors import WARNINGS, DemographyWarning, ErrorKind, TabulationError
from pandas_demog.core.faults import Fault, problems_frame

#: Unlike the filters of `warnings`, this belongs to one thread.
_HELD: ContextVar[list[DemographyWarning] | None] = ContextVar("held", default=None)
_SCREEN, _LINE = 3000, 800  # characters


def fit_to_screen(text: str) -> str:
    """A long message loses the middle of its long lines, then its middle lines: remedies come last."""
    if len(text) <= _SCREEN:
        return text
    lines = [
        line if len(line) <= _LINE else f"{line[: _LINE // 2]} [...] {line[-_LINE // 2 :]}"
        for line in text.split("\n")
    ]
    ends = np.cumsum([len(line) + 1 for line in lines])
    if ends[-1] > _SCREEN:
        kept = int(np.searchsorted(ends, _SCREEN - _LINE - 100))
        lines[kept:-1] = [f"{len(lines) - kept - 1:,} more lines are left out: see .problems."]
    return "\n".join(lines)


def shorten(error: Exception) -> None:
    """Fit an error to the screen. One about an option quotes its value, which may be a long list."""
    if len(error.args) == 1 and isinstance(error.args[0], str):
        error.args = (fit_to_screen(error.args[0]),)


def make_error(
    method: str, predicates: Sequence[str], problems: pd.DataFrame, ending: str = ""
) -> TabulationError:
    """An error with a line for each of `predicates`, whose subject is the method."""
    text = "\n".join(f"{method}() {one}" for one in predicates) + ending
    error = TabulationError(fit_to_screen(text), problems)
    error._method, error._predicates = method, tuple(predicates)
    return error


def refusal(
    method: str,
    kind: ErrorKind,
    rule: str,
    remedy: str = "",
    found: object = None,
    *,
    needs: bool = True,
    column: str | None = None,
) -> TabulationError:
    """The error for a fault of a whole frame or file, where no one population is to blame.

    `rule` completes "method() needs ..."; or, with ``needs=False``, "method() ...".
    """
    text = "needs " * needs + rule + ("" if found is None else f", but found {found}")
    problems = _unplaced([Fault(kind, rule, remedy, column)], None if found is None else str(found))
    return make_error(method, [f"{text}. {remedy}".strip()], problems)


def reasons(error: TabulationError) -> tuple[str, ...]:
    """What an error says of each fault, without the method's name."""
    return error._predicates


def retold(error: TabulationError, method: str, predicate: str) -> TabulationError:
    """An inner step's error, as that of the method which the user called."""
    inner = "\n".join(f"{error._method}() {one}" for one in error._predicates)
    return make_error(method, [f"{predicate}: {inner}"], error.problems)


def extended(error: TabulationError, text: str) -> TabulationError:
    """The same error, whose message goes on with `text`."""
    longer = TabulationError(fit_to_screen(f"{error}{text}"), error.problems)
    longer._method, longer._predicates = error._method, error._predicates
    return longer


def _unplaced(faults: Sequence[Fault], found: object = None) -> pd.DataFrame:
    places = {"age": np.full(len(faults), np.nan), "value": np.full(len(faults), found, object)}
    return problems_frame(faults, [1] * len(faults), {}, places)


def _sentences(fault: Fault) -> str:
    return f"{fault.rule}. {fault.remedy}".strip()


def warn(method: str, fault: Fault, opening: str | None = None) -> None:
    """Warn of a fault of a whole frame. `opening` stands in place of "method() notes that"."""
    opening = opening or f"{method}() notes that"
    issue_warning(method, f"{opening} {_sentences(fault)}", _unplaced([fault]))


def warn_of_all(method: str, faults: Sequence[Fault]) -> None:
    """One warning for any number of faults of a whole frame."""
    if faults:
        lines = [f"{method}() notes that {_sentences(fault)}" for fault in faults]
        issue_warning(method, "\n".join(lines), _unplaced(faults))


def warn_of_file(method: str, faults: Iterable[Fault]) -> None:
    """One warning for all that was assumed in reading a file. Each rule is a whole sentence."""
    if distinct := list(dict.fromkeys(faults)):
        lines = [f"{method}() notes:", *map(_sentences, distinct)]
        issue_warning(method, "\n".join(lines), _unplaced(distinct))


def issue_warning(method: str, message: str, problems: pd.DataFrame) -> None:
    """Issue a warning of the class that its problems share, at the caller's own line."""
    kinds = problems["problem_kind"].unique()
    classes = {WARNINGS.get(kind, WARNINGS["missing_results"]) for kind in kinds}  # errors too
    warning = (classes.pop() if len(classes) == 1 else DemographyWarning)(
        fit_to_screen(message), problems
    )
    warning._method = method
    if (held := _HELD.get()) is not None:
        held.append(warning)
        return
    frame, depth = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("pandas_demog."):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(warning, stacklevel=depth)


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
        by_method.setdefault(one._method, []).append(one)
    for method, found in by_method.items():
        # The message is that of a part with missing results, if there is one.
        found.sort(key=lambda one: not (one.problems["severity"] == "error").any())
        more = f"\nThat is one of {len(found):,} {parts} that warned: .problems lists them all."
        problems = pd.concat([one.problems for one in found], ignore_index=True)
        problems["problem_kind"] = problems.pop("problem_kind")  # last, even if the keys differ
        issue_warning(method, str(found[0]) + more * (len(found) > 1), problems)
