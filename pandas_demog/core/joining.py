"""Arguments with ages of their own: other frames, and values by age."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.ages import group_name
from pandas_demog.core.arguments import BoundArgument, NumberArgument, bind_numbers
from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.checks import InputSpec
from pandas_demog.core.columns import Limits, RawColumn
from pandas_demog.core.glossary import travelling_columns
from pandas_demog.core.keys import Keys, has
from pandas_demog.core.messages import refusal
from pandas_demog.core.populations import ADD_IT, Populations
from pandas_demog.core.shapes import AgeGroups
from pandas_demog.core.types import By, ByAge, Errors, Floats, Ints
from pandas_demog.core.vocabulary import read_sexes

Reader = Callable[[pd.DataFrame, str, By, Errors], CheckedInput]


@dataclass(frozen=True)
class FrameArgument:
    """Another frame, read by `reader`, whose matching populations are ``block.other(name)``."""

    value: pd.DataFrame
    reader: Reader
    #: Whether it must be of the frame's sex, where both state one.
    same_sex: bool = True
    #: Whether it counts the frame's own people, and so cannot serve several populations.
    own_counts: bool = False

    def bind(self, name: str, populations: Populations) -> BoundArgument:
        by = self.keys(populations)
        other = self.reader(self.value, populations.method, by, populations.report.errors)
        report = other.check()
        report.argument = name
        if report.will_raise:
            raise report.error()
        partner = populations.match(other.keys, name)
        populations.refuse(
            partner < 0, f"a match in {name}= for every population", ADD_IT, "none", kind="bad_keys"
        )
        populations.report.adopt(report, partner, name)
        populations.sex_of[name] = other.sex and (other.sex[0][partner], other.sex[1])
        self._check_people(name, populations, other.keys, partner)
        partner[report.failed[partner]] = -1

        def give(block: Block) -> None:
            if partner[block.populations[0]] >= 0:
                block.others[name] = other.joined(partner[block.populations], block.faults)

        return BoundArgument(give, np.where(partner < 0, 0, other.classes[partner] + 1))

    def _check_people(
        self, name: str, populations: Populations, theirs: Keys, partner: Ints
    ) -> None:
        if (
            populations.sex
            and not populations.own_sex
            and "sex" in {*self.value.columns} - {*theirs.names}
        ):
            [wanted, *_], [found] = populations.sex[1], read_sexes(self.value["sex"].iloc[:1])
            concern = f"{name}= is for {found} where {wanted} is wanted"
            populations.warn(
                found in {"female", "male"} - {wanted},
                "ambiguous_input",
                concern,
                "Pass the values for the right sex.",
            )
        keys = populations.keys
        for key, codes in zip(keys.names, keys.codes, strict=True) if self.own_counts else ():
            if key not in (*theirs.names, "draw", "sex"):
                shared = pd.Series(codes).groupby(partner).transform("nunique").to_numpy() > 1
                remedy = f"Counts are not repeated across populations: index them by {key!r} too."
                populations.refuse(
                    shared & (partner >= 0), f"{name}= for each {key!r}", remedy, kind="bad_keys"
                )

    def keys(self, populations: Populations) -> list[str]:
        """The columns on which it is matched, besides its named index levels."""
        other = self.value
        if not isinstance(other, pd.DataFrame):
            raise TypeError(
                f"{populations.method}() needs a DataFrame to compare with, not {type(other).__name__}."
            )
        by = [name for name in populations.keys.names if name in other.columns]
        if "sex" in other.columns and not populations.own_sex:
            by = [name for name in by if name != "sex"]
        if (
            "sex" in other.columns
            and "sex" not in by
            and (self.same_sex or not populations.own_sex)
        ):
            by += ["sex"] * bool((self.same_sex and populations.sex) or other["sex"].nunique() > 1)
        return by


@dataclass(frozen=True)
class ScheduleArgument:
    """A Series or DataFrame of figures by age (and keys), as ``block.other(name)``."""

    value: "pd.Series[Any] | pd.DataFrame"
    limits: Limits
    open_ended: bool = True
    own_counts: bool = False

    def bind(self, name: str, populations: Populations) -> BoundArgument:
        frame, axis = self.value, populations.axis
        frame = frame.to_frame(name) if isinstance(frame, pd.Series) else frame
        if not has(frame, axis) and frame.index.names == [None]:
            if frame.index.equals(pd.RangeIndex(len(frame))):
                raise refusal(
                    populations.method,
                    "bad_argument",
                    f"{name}= indexed by age, but its index only numbers the rows",
                    "Use .set_index('age'); if those are the ages, .rename_axis('age').",
                )
            frame = frame.rename_axis(axis)
        labels = (*populations.keys.names, axis, "width", *travelling_columns())
        names = [n for n in frame.columns if n == name or n not in labels]
        spec = InputSpec(
            dict.fromkeys(names, self.limits), AgeGroups(axis, open_ended=self.open_ended)
        )
        return FrameArgument(frame, partial(CheckedInput, spec), own_counts=self.own_counts).bind(
            name, populations
        )


@dataclass(frozen=True)
class ByAgeArgument:
    """Any form of `ByAge`, as ``block.by_age[name]`` of shape (populations, ages)."""

    value: ByAge
    limits: Limits
    #: Whether one value may serve several age groups.
    wider: bool = True

    def bind(self, name: str, populations: Populations) -> BoundArgument:
        value, limits = self.value, self.limits
        if (rows := populations.rows_of(name, value)) is not None:
            cells = {f"{name}=": RawColumn(rows.columns[0], rows.iloc[:, 0], limits)}
            source = BoundArgument(cells=cells)
            return _by_age(name, source, lambda block: block.columns.pop(f"{name}="))
        if isinstance(value, pd.Series) and not set(value.index.names) <= set(
            populations.keys.names
        ):
            source = ScheduleArgument(value, limits).bind(name, populations)
            return _by_age(name, source, lambda b: on_ages(b, name, [name], self.wider)[:, 0])
        if isinstance(value, pd.Series | Real):
            source = bind_numbers(
                name, NumberArgument(value, limits).read(name, populations)[:, None]
            )
            return _by_age(name, source, lambda block: block.parameters.pop(name))
        if isinstance(value, Sequence | np.ndarray) and np.ndim(value) == 1:
            in_runs = populations.keys.count == 1 or populations.runs.starts is not None
            listed = partial(_listed, name, np.asarray(value, dtype=float), limits, in_runs)
            return _by_age(name, BoundArgument(), listed)
        raise TypeError(f"{name}= takes a number, a sequence, a column name or a Series.")


def _by_age(name: str, source: BoundArgument, fetch: Callable[[Block], Floats]) -> BoundArgument:
    def give(block: Block) -> None:
        block.by_age[name] = np.broadcast_to(fetch(block), (len(block), len(block.age)))

    return source.then(give)


def _listed(name: str, values: Floats, limits: Limits, in_runs: bool, block: Block) -> Floats:
    if len(values) != len(block.age):
        rule = f"one value of {name}= for each of the {len(block.age)} age groups"
        block.refuse_all(
            rule, "Or give a Series indexed by age.", found=len(values), kind="bad_argument"
        )
    concern = f"the rows are not in order of age, but the values of {name}= were taken to be"
    remedy = "Sort the rows by age, or give a column's name or a Series indexed by age."
    unsorted = in_runs and block.labels.get("unsorted", False) and np.ptp(values) != 0
    block.warn(unsorted, "ambiguous_input", concern, remedy, age=np.nan)
    bad = ~((values >= limits.low) & (values <= limits.high))
    bad &= ~(limits.nullable & np.isnan(values))
    bad[-1] &= not (limits.nullable_last and np.isnan(values[-1]))
    block.refuse(bad[None], f"{name}= {limits.bounds}", limits.remedy, values, kind="bad_argument")
    return values


def on_ages(block: Block, name: str, columns: list[Any], wider: bool = True) -> Floats:
    """Columns of a joined frame on the block's ages, as (populations, columns, ages)."""
    other = block.other(name)
    group = np.searchsorted(other.age, block.age, side="right") - 1
    fits = (group >= 0) & (block.age + block.width <= (other.age + other.width)[group])
    if not wider:
        fits &= other.age[group] == block.age
    if not fits.all():
        age, width = block.age[~fits][0], block.width[~fits][0]
        rule = f"{name}= on the frame's age groups{', or wider ones' * wider}"
        remedy = "Cover every age, and regroup whichever of the two is finer."
        block.refuse_all(rule, remedy, f"no value for {group_name(age, width)}", age)
    values = np.stack([other[column][:, group] for column in columns], axis=1)
    warn_if_last_bound_unclear(block, name, values[..., -1:].any(axis=1))
    return values


def warn_if_last_bound_unclear(block: Block, name: str, where: Any = True) -> None:
    """Warn where an argument's last bare bound serves later ages, unless it plainly is open."""
    other = block.other(name)
    last, step = other.age[-1], other.width[-2:][0]
    plain = last >= (60 if step > 5 else 80) or last == 0 and len(other.age) == 1
    if other.labels.get("bare") and block.age[-1] > last and not plain:
        concern = f"the last value of {name}= was used for all ages from {last} on"
        remedy = f"Label it '{last}+' if you intend that, or add values for the later ages."
        block.warn(where, "ambiguous_input", concern, remedy, age=last)
