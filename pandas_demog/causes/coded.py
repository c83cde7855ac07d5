"""Rows of deaths by code, added up into fewer causes before they are read as a table.

A register has thousands of codes, and most have no deaths at most ages and places.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.causes.icd import parents
from pandas_demog.core.across import RowsByCategory
from pandas_demog.core.arguments import Arguments
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.columns import Limits, to_numbers
from pandas_demog.core.faults import Fault
from pandas_demog.core.keys import LabelColumn, has, key_names, rank, read_keys
from pandas_demog.core.populations import Populations, check_frame
from pandas_demog.core.types import Bools, By, Errors, Floats, Ints
from pandas_demog.core.vocabulary import is_total
from pandas_demog.core.zeros import PEOPLE, with_people_rows
from pandas_demog.schemas import Mortality
from pandas_demog.schemas.base import read, refuse_columns

_REPEATED = Fault(
    "repeated_rows",
    "each code once in an age group",
    "Name the columns that identify the populations in by=, or add them up."
    " If you merged deaths and population, check that both use the same labels for age and sex.",
    "code",
)
_UNEVEN = Fault(
    "bad_value",
    "the same 'population' for every code of an age group",
    "Repeat its total on each row.",
    "code",
)
_BESIDE_PARTS = Fault(
    "ambiguous_input",
    "a category does not seem to be the sum of its subcategories, so both were counted",
    "If it is their total, drop it or complete them. If it holds other deaths, write it like 'I21X'.",
    "code",
)
_BEYOND_CHANCE = 20  # deaths
MIXED_SEXES = Fault("bad_keys", "one 'sex' in each population", "Add 'sex' to by=.", "code")


@dataclass(frozen=True)
class _Found:
    """What was found in the rows before they were added up: fault, populations and values."""

    found: list[tuple[Fault, Ints, Any]]

    def bind(self, name: str, populations: Populations) -> None:
        for fault, affected, values in self.found:
            populations.report.add(fault, affected, None, values)


class CodedRows:
    """Each row's population, code and deaths. A category that is a subtotal has none."""

    def __init__(self, frame: pd.DataFrame, method: str, by: By, apart: Sequence[str] = ()) -> None:
        """A code may come again in an age group if the columns `apart` differ."""
        if not has(frame, "code") or "deaths" not in frame.columns:
            refuse_columns(frame, [["code", "deaths"]], method, "code")
        frame = frame if has(frame, "age") else frame.assign(age="0+")
        self.method, self.keys = method, key_names(frame, by, ["age", "code", "cause"], method)
        check_frame(frame, method, self.keys, ["age"], ["code", "deaths", "population"])
        self.frame = frame = with_people_rows(frame, "code")
        self.code, labels = LabelColumn(frame, "code").encode()
        self.labels: list[Any] = labels.tolist()
        self.is_total = np.array([is_total(label) for label in self.labels])
        self.population = read_keys(frame, self.keys)[1].by_row()
        self.cell = self._split(self.population, "age")
        self.deaths = to_numbers(frame["deaths"])
        self._found: list[tuple[Fault, Ints, Any]] = []
        own = self.cell
        for name in apart:
            own = self._split(own, name)
        again = _repeated(own * len(labels) + self.code)
        self.tell(_REPEATED, again)
        self._repeats = np.bincount(self.population, again) > 0
        self._set_subtotals_aside(own)

    def _split(self, groups: Ints, name: str) -> Ints:
        codes, labels = LabelColumn(self.frame, name).encode()
        return rank(groups * len(labels) + codes, (groups.max() + 1) * len(labels))[0]

    def tell(self, fault: Fault, rows: Bools) -> None:
        """Note a fault of some rows, with their codes."""
        shown = np.array([repr(label) for label in self.labels], object)
        self.add(fault, self.population[rows], shown[self.code[rows]])

    def add(self, fault: Fault, populations: Ints, values: Any) -> None:
        self._found.append((fault, populations, values))

    def _set_subtotals_aside(self, cell: Ints) -> None:
        """A category is a subtotal in a population where it equals its parts at every age."""
        parent = parents(self.labels)
        is_parent = np.isin(np.arange(len(parent)), parent)
        wholes, parts = (np.flatnonzero(one[self.code]) for one in (is_parent, parent >= 0))
        if not len(wholes):
            return
        rows, size = np.append(wholes, parts), len(parent)
        category = np.append(self.code[wholes], parent[self.code[parts]])
        signed = np.append(self.deaths[wholes], -self.deaths[parts])
        family = pd.factorize(self.population[rows] * size + category)[0]
        at_age = pd.factorize(cell[rows] * size + category)[0]
        unequal = np.bincount(family, np.abs(np.bincount(at_age, signed))[at_age] > 1e-6) > 0
        beside = (np.bincount(family, signed > 0) > 0) & (np.bincount(family, signed < 0) > 0)
        own = family[: len(wholes)]
        # In a register that also uses bare categories for deaths, a few may be equal by chance.
        large = np.bincount(family, np.abs(signed)) >= 2 * _BEYOND_CHANCE
        subtotal = beside & ~unequal & (large | ~(beside & unequal).any())
        self.deaths = self.deaths.copy()
        self.deaths[wholes[subtotal[own]]] = 0
        doubted = np.zeros(len(cell), bool)
        doubted[wholes[np.unique(own, return_index=True)[1]]] = True  # once for all its ages
        doubted[wholes] &= (beside & ~subtotal)[own]
        self.tell(_BESIDE_PARTS, doubted)

    def read(
        self,
        cause: Ints,
        names: Sequence[Any],
        errors: Errors,
        arguments: Arguments,
        with_people: bool = True,
    ) -> CheckedInput:
        """The table by cause, where `cause` gives each row's position in `names`."""
        frame, labels = self.frame, np.array([*names, "all"], object)
        cause = np.where(self.is_total[self.code], len(names), cause)
        group, used = rank(self.cell * len(labels) + cause, (self.cell.max() + 1) * len(labels))
        example = np.empty(len(used), np.intp)
        example[group] = np.arange(len(frame))
        summed = _without_codes(frame.iloc[example]).assign(
            deaths=_sums(group, self.deaths), cause=pd.Categorical(labels)[cause[example]]
        )
        people = [name for name in PEOPLE if name in frame.columns and with_people]
        for name in people:
            values = to_numbers(frame[name])
            # Where codes repeat, a key was left out, and that is why the people differ.
            uneven = (np.abs(values - values[example][group]) > 0) & ~self._repeats[self.population]
            self.add(_UNEVEN, self.population[uneven], values[uneven])
        if not with_people:
            unread = {"sex", "weight_effect"} - {*self.keys}
            summed = summed.drop(columns=summed.columns.intersection(list(unread)))
        elif "sex" in frame.columns and "sex" not in self.keys:
            sex = LabelColumn(frame, "sex").encode()[0]
            self.add(MIXED_SEXES, np.unique(self.population[sex != sex[example][group]]), "several")
        weighted = {"weight_effect": Limits(0)} if "weight_effect" in summed.columns else {}
        for name in weighted:  # codes that were tabulated apart each bring one
            summed[name] = frame[name].groupby(self.population).transform("max").to_numpy()[example]
        return read(
            summed,
            Mortality,
            self.method,
            self.keys,
            errors,
            {**arguments, "code": _Found(self._found)},
            column_sets=[["deaths"]],
            optional_columns=people,
            extra=weighted,
            events="some",
            restates=not with_people,
            shape=RowsByCategory("cause", ["deaths"]),
            unknown_ages=True,
            needs_no_people=True,
        )


def _repeated(numbers: Ints) -> Bools:
    if np.diff(np.sort(numbers)).all():  # for millions of rows, a sort is quicker than a hash table
        return np.zeros(len(numbers), bool)
    return pd.Index(numbers).duplicated()


def _sums(group: Ints, deaths: Floats) -> Floats:
    sums = np.bincount(group, deaths)
    sums[group[deaths < 0]] = deaths[deaths < 0]  # so that the schema sees what a sum would hide
    return sums


def _without_codes(frame: pd.DataFrame) -> pd.DataFrame:
    levels = [name for name in ("code", "cause") if name in frame.index.names]
    frame = frame.drop(columns=["code", "cause"], errors="ignore")
    return frame.reset_index(levels, drop=True) if levels else frame
