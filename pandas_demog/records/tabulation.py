"""Counting people and their answers by age."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from pandas_demog.core.ages import lower_bounds, widths
from pandas_demog.core.keys import axis_of
from pandas_demog.core.labels import OLDEST
from pandas_demog.core.options import choose, refuse_unused
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import Ages, Bools, By, Errors, Floats, Ints, Weights
from pandas_demog.records.ages import read_ages, whole_population_ages
from pandas_demog.records.design import Draws
from pandas_demog.records.siblings import adult_siblings
from pandas_demog.records.tally import Records, Tally, answers
from pandas_demog.records.totals import Totals
from pandas_demog.schemas.fertility import MOST_CHILDREN

CountKind: TypeAlias = Literal[
    "population", "deaths", "children", "fertility", "orphanhood", "widowhood", "siblings"
]
_KINDS: tuple[CountKind, ...] = get_args(CountKind)
_MOST = {"births": 6, "mother_alive": 1, "father_alive": 1, "spouse_alive": 1, "siblings_alive": 1}
_CODES = "If it is a code for 'not stated', pass not_stated=[...]."
_LEFT_OUT = "They are in neither the numerator nor the denominator."
_AGED = "\0aged "  # begins the sums of people of known and unknown age
NotStated = Sequence[Any] | Mapping[str, Sequence[Any]]


def tabulate(
    frame: pd.DataFrame,
    kind: CountKind,
    *,
    weights: Weights = None,
    ages: "Ages | None" = None,
    not_stated: NotStated = (),
    parent: Literal["mother", "father"] | None = None,
    unknown: Literal["distribute"] | None = None,
    impossible: Literal["not_stated"] | None = None,
    draws: int | None = None,
    seed: int | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Turn one row per person into the tabulation that the methods read.

    Every row counts, so select the women, or the ever married, first. A named index is a key.

    Parameters
    ----------
    kind : str
        "population" or "deaths" read ``age`` alone. "children" reads ``children_born`` with
        ``children_surviving`` or ``children_dead``. "fertility" reads ``births`` and, if present,
        ``children_born``, each with its own count of women. "orphanhood" reads ``mother_alive``
        or ``father_alive``, and "widowhood" ``spouse_alive``, as 1 or 0. "siblings" reads a survey's
        siblings, and counts those who reached 15, by ``respondent_age`` and ``sibling_sex``.
    weights : str, Series or False, optional
        Sampling weights: a column's name, or a Series on the frame's rows. By default ``survey_weight``,
        where it stands beside ``cluster`` and ``stratum``; False counts records. The result has a
        ``weight_effect``, by which `bootstrap` knows how many records its counts rest on.
    ages : sequence of int, or {"abridged", "detailed", "five_year", "single"}, optional
        Population and deaths are "abridged" by default, and named groups end at 85+ ("single" at
        100+). The other kinds take "five_year", over the ages found.
    not_stated : sequence or dict, optional
        Codes for no answer, such as ``[98, 99]``. They apply to the answers and not to age, for
        which give a dict by column: ``{"age": [999], "children_born": [98, 99]}``.
    parent : {"mother", "father"}, optional
        For "orphanhood", when both are present. By default the mother.
    unknown : {"distribute"}, optional
        Share people of unknown age out in proportion to the others, rather than leave them out.
    impossible : {"not_stated"}, optional
        Take an impossible answer as none, and say how many there were, rather than refuse it.
    draws, seed : int, optional
        That many Rao-Wu replicates of the ``cluster`` and ``stratum`` design, under a ``draw`` key, for
        `intervals`. With one seed, all the frames of a survey share them.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        Counts by age. A person with no age or no answer is left out of both numerator and
        denominator, and a warning says how many were. The childless need no count of
        surviving children, nor of recent births. Ages may be labels, like "95+".

    Examples
    --------
    >>> women = pd.DataFrame({"age": [22, 24, 27], "children_born": [1, 2, 3], "children_dead": [0, 1, 0]})
    >>> women.demog.tabulate("children")
         width  women  children_born  children_dead
    age
    20     5.0    2.0            3.0            1.0
    25     5.0    1.0            3.0            0.0
    """
    plan = Tabulation.of(frame, kind, weights, ages, not_stated, parent, unknown, impossible, by)
    return plan.finish(plan.tally(frame, Draws.of(draws, seed)), errors)


def _is(weights: Weights, name: str) -> bool:
    return bool((weights.name if isinstance(weights, pd.Series) else weights) == name)


def _one_row_to_an_age(records: Records, age: Floats) -> bool:
    """Whether whole weights stand beside each age once: a table of frequencies, not a sample."""
    if records.weights is None or not 5 <= len(age) <= records.keys.count * (OLDEST + 1):
        return False
    return (
        not (records.weights % 1).any()
        and pd.Index(records.population * (OLDEST + 1) + age).is_unique
    )


def _codes(codes: Any) -> list[Any]:
    return list(codes) if pd.api.types.is_list_like(codes) else [codes]


@dataclass
class Tabulation:
    """What to count, settled once so that each part of a large frame is counted alike."""

    #: Each denominator, with the answers that a person must have given to be in it.
    questions: dict[str, list[str]]
    axis: str
    age: Ints
    width: Floats
    #: Whether to keep only the ages between the youngest and the oldest found.
    trim: bool
    weights: Weights
    not_stated: NotStated
    distribute: bool
    #: Whether impossible answers are set aside, rather than refused.
    lenient: bool
    by: By

    @classmethod
    def of(
        cls,
        frame: pd.DataFrame,
        kind: str,
        weights: Weights,
        ages: "Ages | None",
        not_stated: NotStated,
        parent: str | None,
        unknown: str | None,
        impossible: str | None,
        by: By,
    ) -> "Tabulation":
        """The plan for frames with the columns of `frame`."""
        if choose("kind", kind, _KINDS) != "orphanhood":
            refuse_unused("unless kind='orphanhood'", parent=parent)
        parent = parent or (
            "father" if "father_alive" in frame and "mother_alive" not in frame else "mother"
        )
        fates = [name for name in ("children_surviving", "children_dead") if name in frame]
        both = {"women": ["children_born"], "women_reporting_births": ["births"]}
        questions = {
            "children": {"women": ["children_born", *(fates or ["children_surviving"])]},
            "fertility": both if "children_born" in frame else {"women": ["births"]},
            "orphanhood": {
                "respondents": [f"{choose('parent', parent, ('mother', 'father'))}_alive"]
            },
            "widowhood": {"respondents": ["spouse_alive"]},
            "siblings": {"siblings": ["siblings_alive"]},
        }.get(kind, {kind: []})
        everyone = kind in ("population", "deaths")
        if everyone:
            age, last, trim = (
                whole_population_ages("abridged" if ages is None else ages),
                np.inf,
                False,
            )
        else:
            age, trim = (
                lower_bounds("five_year" if ages is None else ages, 0, OLDEST),
                ages is None or isinstance(ages, str),
            )
            last = np.diff(age)[-1] if len(age) > 1 else 5
        axis = axis_of(frame) if kind == "widowhood" else "age"
        if everyone and kind in frame.columns and not _is(weights, kind):
            raise ValueError(
                f"tabulate() counts rows, but the frame has a column {kind!r}. Pass "
                f"weights={kind!r}, or drop it."
            )
        if everyone and not isinstance(not_stated, Mapping) and _codes(not_stated):
            raise ValueError(
                f"kind={kind!r} has no answers. For codes of age, pass not_stated={{'age': [...]}}."
            )
        if isinstance(not_stated, Mapping):
            for name in not_stated:
                choose(
                    "not_stated",
                    name,
                    [axis, *(a for asked in questions.values() for a in asked)],
                )
        distribute = choose("unknown", unknown, (None, "distribute")) is not None
        lenient = choose("impossible", impossible, (None, "not_stated")) is not None
        width = widths(age, last)
        return cls(questions, axis, age, width, trim, weights, not_stated, distribute, lenient, by)

    def tally(self, frame: pd.DataFrame, draws: Draws | None = None) -> Tally | None:
        if not len(frame):
            return None
        names = [name for asked in self.questions.values() for name in asked]
        if "siblings" in self.questions:
            records = adult_siblings(frame, self.by, self.weights, draws)
        else:
            records = Records(frame, "tabulate", [self.axis, *names], self.by, self.weights, draws)
        counted = {"women", "women_reporting_births", "population"} & {*self.questions}
        women = records.scaled(records.all_women() if counted else None)
        age, cell, unknown = self._cells(records)
        cells = len(self.age)
        slot, sums = records.unit * (cells + 1) + cell, {}
        given: dict[str, Floats] = {}
        for denominator, names in self.questions.items():
            values, silent = self._answers(records, names, given, age, unknown)
            own = np.where(silent, cells, slot) if silent.any() else slot
            sums[denominator] = women.count_at(own, cells)
            sums |= {name: records.count_at(own, cells, value) for name, value in values.items()}
            if self.distribute:
                sums[_AGED + denominator] = records.count(np.where(silent, 2, unknown), 2)
            given = (
                {name: np.where(silent, np.nan, v) for name, v in values.items()}
                if len(self.questions) > 1
                else {}
            )
        if any(_is(self.weights, name) for name in self.questions):
            return records.tally(sums, sampled=False)
        return records.tally(
            sums, counts=not any(self.questions.values()) and _one_row_to_an_age(records, age)
        )

    def _cells(self, records: Records) -> tuple[Floats, Ints, Bools]:
        """Each person's age, the group that it falls in, and whether it is unknown."""
        axis, column = self.axis, records.frame[self.axis]
        labelled = None if _whole(column) else read_ages(column)
        age, unknown = self._numbers(records, axis, OLDEST, labelled and labelled[::2])
        cells, years = len(self.age), np.arange(OLDEST + 1)
        inside = (years >= self.age[0]) & (years < self.age[-1] + self.width[-1])
        group = np.where(inside, np.searchsorted(self.age, years, side="right") - 1, cells)
        cell = group[age.astype(np.intp, copy=False)]
        if labelled and labelled[1] is not labelled[0]:
            last = np.where(unknown, 0, labelled[1].clip(0, OLDEST)).astype(np.intp)
            wide, top = group[last] != cell, (last == OLDEST) & (self.width[-1] < np.inf)
            remedy = "Pass ages= with bounds that the labels share."
            records.refuse(
                wide & ~top, f"each {axis!r} within one group", remedy, column=axis, kind="bad_ages"
            )
            records.warn(
                wide & top,
                "ambiguous_input",
                "have an open age, and were counted at its start",
                "",
                column=axis,
            )
            age = np.where(unknown, 0, np.fmax(age, last))
        if not inside.all():
            records.warn(
                (cell == cells) & ~unknown,
                "dropped_rows",
                "lie outside ages=, and were left out",
                "",
                column=axis,
            )
        if unknown.any():
            remedy = f"{_LEFT_OUT} To share them out, pass unknown='distribute'."
            records.warn(
                unknown & (not self.distribute),
                "dropped_rows",
                f"have no {axis}, and were left out",
                remedy,
                column=axis,
            )
            cell[unknown] = cells
        return age, cell, unknown

    def _answers(
        self,
        records: Records,
        names: list[str],
        given: dict[str, Floats],
        age: Floats,
        ageless: Bools,
    ) -> tuple[dict[str, Floats], Bools]:
        """The answers, and who is left out of them. `given` holds those to an earlier question."""
        values: dict[str, Floats] = {}
        lacking, silent = {}, np.zeros(len(age), bool)
        for name in names:
            values[name], lacking[name] = self._numbers(
                records, name, _MOST.get(name, MOST_CHILDREN)
            )
        born = values.get("children_born", given.get("children_born"))
        if len(names) == 3:  # either of the surviving and the dead tells the other
            for one, other in (names[1:], names[:0:-1]):
                told = lacking[one] & ~lacking[other]
                values[one] = np.where(
                    told, np.maximum(values[names[0]] * 1.0 - values[other], 0), values[one]
                )
                lacking[one] = lacking[one] & ~told
        for name, missing in lacking.items():
            if born is not None and name != "children_born":  # the childless are asked no more
                missing = missing & (born != 0)
            records.warn(
                missing & ~silent,
                "dropped_rows",
                f"have no answer in {name!r}, and were left out",
                _LEFT_OUT,
                column=name,
            )
            silent |= missing
        if "births" in names:
            odd = (values["births"] > 0) & ((age < 10) | (age >= 60)) & ~ageless
            remedy = "They were counted. Check the ages."
            records.warn(
                odd, "implausible_input", "have births outside ages 10-59", remedy, column="births"
            )
        if "children_born" in names:
            born = values["children_born"]
            early = (born > 0) & (born > age - 9.0) & ~ageless
            faults = [(early, "no more children than one a year from age 10", "children_born")]
            faults += [
                (values[name] > born, f"{name!r} no greater than 'children_born'", name)
                for name in names[1:]
            ]
            if len(names) == 3:
                apart = born - 1.0 * values[names[1]] != values[names[2]]
                faults.append((apart, "surviving and dead to add up to born", names[2]))
            for wrong, rule, name in faults:
                self._impossible(records, wrong & ~silent, rule, _CODES, name)
                silent |= wrong
        return values, silent

    def _impossible(
        self, records: Records, where: Bools, rule: str, remedy: str, name: str
    ) -> None:
        if self.lenient:
            records.warn(
                where,
                "dropped_rows",
                f"break the rule of {rule}, and count as not stated",
                remedy,
                column=name,
            )
        else:
            remedy += " To set such records aside, pass impossible='not_stated'."
            records.refuse(where, rule, remedy, column=name)

    def _numbers(
        self, records: Records, name: str, most: int, read: tuple[Floats, Bools] | None = None
    ) -> tuple[Floats, Bools]:
        """A column with 0 in place of what is missing or bad; and where that is."""
        column, whole = records.frame[name], name != self.axis
        if isinstance(self.not_stated, Mapping):
            codes = self.not_stated.get(name, ())
        else:
            codes = self.not_stated if whole else ()
        if _whole(column):
            values, missing = column.to_numpy(), np.zeros(len(column), bool)
        else:
            values, missing = read or (answers(column), column.isna().to_numpy())
        for code in _codes(codes):
            number = str(code).removeprefix("-").isdecimal() or not isinstance(code, str)
            missing = missing | (
                values == float(code) if number else column.isin([code]).to_numpy()
            )
        if missing.any():
            values = np.where(missing, 0, values)
        fractional = whole and not _whole(column) and (values % 1 != 0).any()
        if fractional or not (values.min() >= 0 and values.max() <= most):
            bad = ~((values >= 0) & (values <= most)) | (whole & (np.floor(values) != values))
            remedy = _CODES if whole else "For a code, pass not_stated={'age': [...]}."
            remedy = "Code yes as 1 and no as 0. " * (most == 1) + remedy
            rule = f"{name!r} as a {'whole ' * whole}number from 0 to {most}"
            self._impossible(records, bad, rule, remedy, name)
            values, missing = np.where(bad, 0, values), missing | bad
        return values, missing

    def finish(self, tally: Tally | None, errors: Errors) -> pd.DataFrame:
        totals = Totals(tally, "tabulate", errors)
        sums = totals.sums
        for denominator, names in self.questions.items() if self.distribute else ():
            known, unknown = sums.pop(_AGED + denominator).T[..., None]
            totals.warn(
                (known == 0) & (unknown > 0),
                "dropped_rows",
                f"nobody has a known {self.axis}",
                _LEFT_OUT,
            )
            for name in (denominator, *names):
                sums[name] = sums[name] * (1 + unknown / np.where(known > 0, known, 1))
        found = np.flatnonzero(np.any([sums[name] for name in self.questions], axis=(0, 1)))
        kept = slice(found[0], found[-1] + 1) if self.trim and len(found) else slice(None)
        columns = {"width": self.width[kept]} | {name: v[:, kept] for name, v in sums.items()}
        return totals.frame(ResultRows(columns, self.age[kept]), self.axis)


def _whole(column: "pd.Series[Any]") -> bool:
    return isinstance(column.dtype, np.dtype) and column.dtype.kind in "iub"
