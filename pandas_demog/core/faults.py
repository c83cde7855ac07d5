"""A fault as a record, and the one way in which code refuses or warns."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pandas_demog.core.errors import WARNINGS, ErrorKind, WarningKind

Severity = Literal["error", "warning"]


class Fault(NamedTuple):
    """What is wrong. Its places and values are kept beside it, as many rows share one."""

    kind: ErrorKind | WarningKind
    #: For an error it completes "method() needs ...", for a warning "method() notes that ...".
    rule: str
    remedy: str = ""
    column: str | None = None

    @property
    def severity(self) -> Severity:
        return "warning" if self.kind in WARNINGS else "error"


class FaultRecorder(ABC):
    """Whatever a method checks: a block, its populations, records or their totals.

    All refuse and warn alike. Each says in `record` what `where` holds a flag for.
    """

    def refuse(
        self,
        where: ArrayLike,
        rule: str,
        remedy: str,
        found: Any = None,
        age: Any = None,
        *,
        column: str | None = None,
        kind: ErrorKind = "bad_value",
    ) -> None:
        """Fail the populations in which a condition holds. `rule` completes "method() needs ...".

        The message shows `found`; or, without it, the value in `column`.
        """
        self.record(Fault(kind, rule, remedy, column), where, found, age)

    def warn(
        self,
        where: ArrayLike,
        kind: WarningKind,
        rule: str,
        remedy: str,
        found: Any = None,
        age: Any = None,
        *,
        column: str | None = None,
    ) -> None:
        """As `refuse`, for what is only unlikely. `rule` completes "method() notes that ..."."""
        self.record(Fault(kind, rule, remedy, column), where, found, age)

    @abstractmethod
    def record(self, fault: Fault, where: ArrayLike, found: Any = None, age: Any = None) -> None:
        """Note the places of a fault. A single flag stands for everywhere."""


def problems_frame(
    faults: Sequence[Fault],
    counts: Sequence[int],
    keys: Mapping[Any, Any],
    places: Mapping[str, Any],
) -> pd.DataFrame:
    """``.problems``: each fault `counts` times, after the `keys` and `places` of those rows."""
    which = np.arange(len(faults)).repeat(counts)
    own = dict(places)
    for name in ("column", "severity", "rule", "remedy", "problem_kind"):
        texts = [getattr(fault, name.removeprefix("problem_")) for fault in faults]
        own[name] = pd.Series(np.array(texts, object)[which], dtype=object)
    return pd.DataFrame(
        {f"{name}_key" if name in own else name: v for name, v in keys.items()} | own
    )
