"""Everything found wrong in one call, told as one error or one warning."""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from pandas_demog.core.errors import TabulationError
from pandas_demog.core.faults import Fault, Severity, problems_frame
from pandas_demog.core.keys import Keys
from pandas_demog.core.messages import issue_warning, make_error
from pandas_demog.core.options import choose
from pandas_demog.core.types import Bools, Errors, Floats, Ints

_GO_ON = "\nTo go on with the other populations, pass errors='coerce'."
_SHOWN = 5  # rules, ages and populations spelt out in a message; `.problems` has the rest


class FaultPlaces(NamedTuple):
    """Where one fault was found, and the value there."""

    population: Ints
    age: Floats
    value: NDArray[Any]


def show(value: object) -> str:
    """A value as messages print it."""
    if isinstance(value, float | np.floating):
        digits = 10 if abs(float(value)) >= 1e3 else 6
        return "a missing value" if np.isnan(value) else f"{value:.{digits}g}"
    return str(value)[:120]


class FaultLog:
    """What is found wrong in some populations, numbered from 0. Each block has its own."""

    def __init__(self, failed: Bools) -> None:
        self.failed = failed
        #: Populations that broke the schema, so that what follows from that is not reported too.
        self.muted = failed.copy()
        self._found: dict[Fault, list[FaultPlaces]] = defaultdict(list)

    def add(self, fault: Fault, populations: Ints, age: ArrayLike | None, value: Any) -> None:
        """Record a fault for each of `populations`; `age` and `value` broadcast against them."""
        if not len(populations):
            return
        ages = np.broadcast_to(np.asarray(np.nan if age is None else age, float), len(populations))
        if not isinstance(value, np.ndarray):
            value = np.full(1, value, object)
        self._found[fault].append(FaultPlaces(populations, ages, np.broadcast_to(value, len(ages))))
        if fault.severity == "error" or fault.kind == "missing_results":
            self.failed[populations] = True

    def having(self, *kinds: str) -> Bools:
        """Which populations have a fault of one of these kinds."""
        found = np.zeros(len(self.failed), bool)
        for fault, parts in self._found.items():
            for places in parts if fault.kind in kinds else ():
                found[places.population] = True
        return found

    def absorb(self, other: "FaultLog", populations: Ints) -> None:
        """Take over the faults of a block, which holds `populations`."""
        for fault, parts in other._found.items():
            for places in parts:
                self.add(fault, populations[places.population], places.age, places.value)


class Report(FaultLog):
    """The faults of a whole call."""

    def __init__(self, method: str, keys: Keys, errors: Errors, axis: str = "age") -> None:
        super().__init__(np.zeros(keys.count, bool))
        self.method, self.keys, self.axis = method, keys, axis
        self.errors = choose("errors", errors, ("raise", "coerce"))
        #: The argument that held the frame, when it is not the method's main input.
        self.argument: str | None = None

    def copy(self, keys: Keys | None = None) -> "Report":
        """The same faults. `keys` may add populations after its own."""
        copied = Report(self.method, keys or self.keys, self.errors, self.axis)
        copied.absorb(self, np.arange(self.keys.count))
        return copied

    def adopt(self, other: "Report", partner: Ints, argument: str) -> None:
        """Take over what was found in an argument, for the populations that it applies to."""
        for fault, places in (other.places("error") | other.places("warning")).items():
            place = np.full(other.keys.count + 1, -1)  # the last is for those with no partner
            place[places.population[::-1]] = np.arange(len(places.age))[::-1]
            populations = np.flatnonzero(place[partner] >= 0)
            at = place[partner[populations]]
            own = fault._replace(rule=f"{fault.rule} (in {argument}=)")
            self.add(own, populations, places.age[at], places.value[at])

    @property
    def will_raise(self) -> bool:
        """Whether the call will end in an error, so that more arithmetic would be wasted."""
        return self.errors == "raise" and any(fault.severity == "error" for fault in self._found)

    def places(self, severity: Severity, every: bool = False) -> dict[Fault, FaultPlaces]:
        """Where each fault is. Warnings of a population that failed are left out, unless `every`."""
        found = {}
        for fault, parts in self._found.items():
            if fault.severity == severity:
                places = FaultPlaces(*(np.concatenate(part) for part in zip(*parts, strict=True)))
                order = np.argsort(places.population, kind="stable")
                if severity == "warning" and fault.kind != "missing_results" and not every:
                    order = order[~self.failed[places.population[order]]]
                if len(order):
                    found[fault] = FaultPlaces(*(part[order] for part in places))
        return found

    def problems(self) -> pd.DataFrame:
        """Every error and warning, one row for each place."""
        return self._frame(self.places("error") | self.places("warning", every=True))

    def _frame(self, found: dict[Fault, FaultPlaces]) -> pd.DataFrame:
        none = FaultPlaces(np.array([], int), np.array([]), np.array([]))
        population, age, value = map(np.concatenate, zip(none, *found.values(), strict=True))
        keys = {name: self.keys.labels(name, population) for name in self.keys.names}
        counts = [len(places.age) for places in found.values()]
        return problems_frame(list(found), counts, keys, {self.axis: age, "value": value})

    def _predicate(self, fault: Fault, places: FaultPlaces) -> str:
        first, value = places.population[0], places.value[0]
        ages = [f"{age:g}" for age in pd.unique(places.age[places.population == first]) if age >= 0]
        text = f"needs {fault.rule}" if fault.severity == "error" else f"notes that {fault.rule}"
        if value is not None:
            text += f"{', but' if fault.severity == 'error' else ':'} found {show(value)}"
        elif ages or self.keys.names:
            text += ", but that fails" if fault.severity == "error" else ","
        if ages:
            text += f" at {self.axis} {ages[0]}"
        if self.keys.names:
            text += f" for {self.keys.describe(first)}"
        if self.argument:
            text += f" in {self.argument}="
        if len(places.age) > 1:
            affected = np.count_nonzero(np.diff(places.population)) + 1
            extent = f"{len(places.age):,} rows" if ages else f"{len(places.age):,} times"
            if self.keys.names:
                extent += f", in {affected:,} of {self.keys.count:,} populations"
            if ages[1:]:
                extent += f"; also at {', '.join(ages[1:_SHOWN])}{', ...' * (len(ages) > _SHOWN)}"
            text += f" ({extent})"
        return f"{text}. {fault.remedy}".strip()

    def _told(self, found: dict[Fault, FaultPlaces], shown: int) -> tuple[list[str], str]:
        """What is said of the first few faults, and of the rest."""
        rest = f"\n{len(found) - shown} more are listed in .problems." * (len(found) > shown)
        return [self._predicate(*item) for item in list(found.items())[:shown]], rest

    def error(self, shown: int = _SHOWN) -> TabulationError:
        """The error that tells of every broken rule."""
        found = self.places("error")
        predicates, rest = self._told(found, shown)
        go_on = _GO_ON * (self.errors == "raise" and not self.failed.all())
        return make_error(self.method, predicates, self._frame(found), rest + go_on)

    def finish(self) -> None:
        """Raise the error, or issue the call's one warning, if there is anything to tell."""
        if self.will_raise:
            raise self.error()
        found = self.places("error") | self.places("warning")
        if not found:
            return
        predicates, rest = self._told(found, _SHOWN)
        if self.failed.any():
            failed = np.flatnonzero(self.failed)
            names = "; ".join(self.keys.describe(population) for population in failed[:_SHOWN])
            names += "; and others listed in .problems" * (len(failed) > _SHOWN)
            count = f" for {len(failed):,} of {self.keys.count:,} populations: {names}"
            predicates.insert(0, f"gives missing results{count if names else ''}.")
        text = "\n".join(f"{self.method}() {one}" for one in predicates) + rest
        issue_warning(self.method, text, self._frame(found))
