"""A block: populations that share age groups, as arrays of shape (populations, ages)."""

from dataclasses import dataclass, field, replace
from typing import Any, NoReturn, cast

import numpy as np
from numpy.typing import ArrayLike

from pandas_demog.core.ages import group_name
from pandas_demog.core.errors import ErrorKind
from pandas_demog.core.faults import Fault, FaultRecorder
from pandas_demog.core.report import FaultLog
from pandas_demog.core.types import Bools, EventsCovered, Floats, Ints
from pandas_demog.core.vocabulary import Sex


class UnusableBlock(Exception):
    """No population of a block can be computed. The reason is already among its faults."""


@dataclass
class Block(FaultRecorder):
    """What a method's arithmetic sees. Its arrays may be the caller's, and are read-only.

    A column has shape (populations, ages), or (populations, causes, ages) where the method works
    across causes or the like. A parameter has shape (populations, 1).
    """

    age: Ints
    width: Floats
    populations: Ints
    faults: FaultLog
    #: The names of the keys.
    keys: list[Any]
    #: Labels that all populations of the block share, such as sex and family.
    labels: dict[str, Any]
    columns: dict[str, Floats] = field(default_factory=dict)
    parameters: dict[str, Floats] = field(default_factory=dict)
    #: Arguments with a value for each age group.
    by_age: dict[str, Floats] = field(default_factory=dict)
    #: The matching populations of frames that were passed as arguments.
    others: dict[str, "Block"] = field(default_factory=dict)
    #: Counts of unknown age, with shape (populations, 1).
    unknown: dict[str, Floats] = field(default_factory=dict)

    #: Columns that the method does not read, and that the rules compare with those it does.
    unread: dict[str, Floats] = field(default_factory=dict)
    events: EventsCovered = "all"
    #: What `age` holds: ages, or durations.
    axis: str = "age"
    #: A column that is true for deaths of unknown sex, which have no people at risk.
    unpeopled: Bools = field(default_factory=lambda: np.zeros((1, 1), bool))

    def __getitem__(self, name: str) -> Floats:
        return self.columns[name] if name in self.columns else self.parameters[name]

    def __contains__(self, name: str) -> bool:
        return name in self.columns or name in self.parameters

    def __len__(self) -> int:
        return len(self.populations)

    @property
    def sex(self) -> Sex:
        return cast("Sex", self.labels["sex"])

    @property
    def is_open(self) -> bool:
        return bool(self.width[-1] == np.inf)

    @property
    def valid(self) -> Bools:
        """A column that is true for the populations with no error so far."""
        return ~self.faults.failed[:, None]

    def other(self, name: str) -> "Block":
        if name not in self.others:
            self.refuse_all(
                f"a match in {name}=",
                "Check that its keys and ages are the frame's.",
                kind="bad_keys",
            )
        return self.others[name]

    def select(self, groups: Bools | slice | Ints) -> "Block":
        """The same populations, with only some age groups."""
        columns = {name: values[..., groups] for name, values in self.columns.items()}
        by_age = {name: values[..., groups] for name, values in self.by_age.items()}
        age, width = self.age[groups], self.width[groups]
        return replace(self, age=age, width=width, columns=columns, by_age=by_age)

    def five_year_groups(self, first: int, last: int, needs: tuple[int, ...] = ()) -> "Block":
        """The five-year groups from `first` to `last`, among which must be those it `needs`."""
        inside = (self.age + self.width > first) & (self.age <= last) & (self.width < np.inf)
        odd = inside & ((self.width != 5) | (self.age % 5 != 0))
        if odd.any():
            age, width = self.age[odd][0], self.width[odd][0]
            remedy = "Add up narrower groups with regroup('five_year'), or split with graduate()."
            if age < 10 <= first:  # splitting it would give children their share of the answers
                remedy = "Label the first group by the ages that it really holds, like '15-19'."
            self.refuse_all("five-year groups", remedy, f"a group {width:g} wide", age)
        for age in needs or ([] if inside.any() else [first]):
            if age not in self.age[inside]:
                remedy = "Add the missing row."
                self.refuse_all(f"the group {group_name(age, 5)}", remedy, "no such row", age)
        return self.select(inside)

    def regrouped(self, bounds: Ints) -> "Block":
        """The same counts, added up between some of the block's own lower bounds."""
        starts = np.searchsorted(self.age, bounds)
        columns = {name: np.add.reduceat(v, starts, axis=-1) for name, v in self.columns.items()}
        width = np.add.reduceat(self.width, starts)
        return replace(self, age=bounds, width=width, columns=columns, by_age={})

    def with_unknown_age(self) -> "Block":
        """The same counts, and last those of unknown age, whose age and width are missing."""
        if not self.unknown:
            return self
        columns = {
            name: np.concatenate([values, self.unknown.get(name, values[..., -1:])], axis=-1)
            for name, values in self.columns.items()
        }
        age, width = (np.append(one, np.nan) for one in (self.age, self.width))
        return replace(self, age=age, width=width, columns=columns, by_age={}, unknown={})

    def five_year_to_open(self) -> "Block":
        """The same counts in five-year groups and an open one; narrower groups are added up."""
        self.require_open_group()
        bounds = np.arange(-(-self.age[0] // 5) * 5, self.age[-1] + 1, 5)
        if np.array_equal(bounds, self.age):
            return self
        absent = np.setdiff1d(bounds, self.age)
        if len(absent) or not len(bounds):
            at = np.searchsorted(self.age, absent[0]) - 1 if len(absent) else 0
            found = group_name(self.age[at], self.width[at])
            self.refuse_all(
                "five-year groups", "Split wider ones with graduate().", found, self.age[at]
            )
        return self.regrouped(bounds)

    def starting_at(self, age: int, groups: int) -> "Block":
        """The groups from `age` to an open one, of which there must be `groups` or more."""
        self.require_open_group()
        if age not in self.age or np.sum(self.age >= age) < groups:
            rule = f"a group that starts at age {age}, and {groups - 1} or more after it"
            self.refuse_all(rule, "Add the rows, or change first_age=.")
        return self.select(self.age >= age)

    def in_use(
        self, ages: tuple[int, int], least: int, name: str = "fit_ages", among: Bools | bool = True
    ) -> Bools:
        """The closed groups that start within `ages`, of which there must be `least`."""
        used = among & (self.age >= ages[0]) & (self.age <= ages[1]) & (self.width < np.inf)
        if used.sum() < least:
            rule = f"{least} or more points within {name}={ages}"
            self.refuse_all(rule, f"Widen {name}=, or add age groups.", found=int(used.sum()))
        return np.asarray(used)

    def require_open_group(self) -> None:
        """Refuse the block unless its last group is open."""
        if not self.is_open:
            found = group_name(self.age[-1], self.width[-1])
            remedy = "Add the oldest ages; if the last group holds them, label it like '80+'."
            self.refuse_all("an open last age group", remedy, found, self.age[-1])

    def refuse_all(
        self,
        rule: str,
        remedy: str,
        found: Any = None,
        age: float | None = None,
        *,
        kind: ErrorKind = "bad_ages",
    ) -> NoReturn:
        """Fail every population of the block, and raise to leave the method's function."""
        populations = np.flatnonzero(~self.faults.muted)
        self.faults.add(Fault(kind, rule, remedy), populations, age, found)
        raise UnusableBlock

    def record(self, fault: Fault, where: ArrayLike, found: Any = None, age: Any = None) -> None:
        """`where` is a column, with a flag for each population; or has one for each age too.

        The ages are the block's own unless `age` is given. ``flags[None]`` serves all populations.
        """
        mask = np.asarray(where)
        if mask.ndim == 1:
            raise ValueError(
                "Flags in one dimension could be for ages or for populations. "
                "Write flags[None] for ages, or flags[:, None] for populations."
            )
        if not mask.any():
            return
        mask = np.atleast_2d(mask)
        mask = np.broadcast_to(mask, (len(self), *mask.shape[1:]))
        mask = mask & ~self.faults.muted.reshape(-1, *[1] * (mask.ndim - 1))
        if age is None:
            age = self.age if mask.shape[-1] == len(self.age) else np.nan
        if found is None and fault.column:
            found = self[fault.column]
        values = None if found is None else np.broadcast_to(found, mask.shape)[mask]
        self.faults.add(fault, np.nonzero(mask)[0], np.broadcast_to(age, mask.shape)[mask], values)
