"""People's answers as numbers: the codes for no answer, and the answers that cannot be true."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.options import choose
from pandas_demog.core.types import Bools, Floats
from pandas_demog.records.tally import Records, answers
from pandas_demog.schemas.fertility import MOST_CHILDREN

_MOST = {"births": 6, "mother_alive": 1, "father_alive": 1, "spouse_alive": 1, "siblings_alive": 1}
#: The columns that some kind of tabulation reads.
ANSWERS = ("children_born", "children_surviving", "children_dead", *_MOST)
_OF_WOMEN = ("children_born", "births", "children_surviving", "children_dead")
_SOME_RETURN = "Where el-Badry's line fits, those whom it finds to be childless were put back."
_CODES = "If it is a code for 'not stated', pass not_stated=[...]."
_SET_ASIDE = " To set such records aside, pass impossible='not_stated'."
_TWO = (
    "Code yes as 1 and no as 0: if 2 means no, use .replace({2: 0}). Do not list 2 in not_stated=."
)
LEFT_OUT = "They are in neither the numerator nor the denominator."
NotStated = Sequence[Any] | Mapping[str, Sequence[Any]]


def listed(codes: Any) -> list[Any]:
    return list(codes) if pd.api.types.is_list_like(codes) else [codes]


def is_whole(column: "pd.Series[Any]") -> bool:
    return isinstance(column.dtype, np.dtype) and column.dtype.kind in "iub"


@dataclass
class AnswerReader:
    #: The column of ages or durations, which may be fractional and takes no codes from a list.
    axis: str
    not_stated: NotStated
    #: Whether impossible answers are set aside, rather than refused.
    lenient: bool
    returns_childless: bool = False

    def __post_init__(self) -> None:
        for name in self.not_stated if isinstance(self.not_stated, Mapping) else ():
            choose("not_stated", name, dict.fromkeys([self.axis, "age", "duration", *ANSWERS]))

    def answer(self, records: Records, name: str) -> tuple[Floats, Bools]:
        return self.numbers(records, name, _MOST.get(name, MOST_CHILDREN))

    def read(
        self,
        records: Records,
        names: list[str],
        given: dict[str, Floats],
        age: Floats,
        ageless: Bools,
        excluded: Bools,
    ) -> tuple[dict[str, Floats], Bools]:
        """The answers, and who is left out of them. `given` holds those to an earlier question."""
        values: dict[str, Floats] = {}
        lacking, silent = {}, excluded.copy()
        for name in names:
            values[name], lacking[name] = self.answer(records, name)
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
            # Censuses ask girls and older women about children in part, or not at all.
            asked = (
                ((age >= 15) & (age < 50)) | ageless
                if name in _OF_WOMEN and self.axis == "age"
                else True
            )
            records.warn(
                missing & ~silent & asked,
                "dropped_rows",
                f"have no answer in {name!r}, and were left out",
                _SOME_RETURN if self.returns_childless and name in _OF_WOMEN[:2] else LEFT_OUT,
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
            if self.axis == "duration":
                childless = (born == 0) & ~lacking["children_born"]
                rule = "only mothers in records by 'duration' (select those with children)"
                faults = [(childless, rule, "children_born")]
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
        self, records: Records, where: Bools, rule: str, remedy: str, name: str, stray: bool = True
    ) -> None:
        """Only `stray` values are worth setting aside, and not a whole coding."""
        if self.lenient:
            records.warn(
                where,
                "dropped_rows",
                f"break the rule of {rule}, and count as not stated",
                remedy,
                column=name,
            )
        else:
            remedy += _SET_ASIDE * stray
            records.refuse(where, rule, remedy, column=name)

    def numbers(
        self, records: Records, name: str, most: int, read: tuple[Floats, Bools] | None = None
    ) -> tuple[Floats, Bools]:
        """A column with 0 in place of what is missing or bad; and where that is."""
        column, whole = records.frame[name], name != self.axis
        if isinstance(self.not_stated, Mapping):
            codes = self.not_stated.get(name, ())
        else:
            codes = self.not_stated if whole else ()
        if is_whole(column):
            values, missing = column.to_numpy(), np.zeros(len(column), bool)
        else:
            values, missing = read or (answers(column), column.isna().to_numpy())
        for code in listed(codes):
            number = str(code).removeprefix("-").isdecimal() or not isinstance(code, str)
            coded = values == float(code) if number else column.isin([code]).to_numpy()
            missing = missing | coded
            if number and 0 <= float(code) <= most and not isinstance(self.not_stated, Mapping):
                records.warn(
                    coded,
                    "ambiguous_input",
                    f"have {code} in {name!r}, a possible answer that not_stated= sets aside",
                    "Give each column its own codes, like not_stated={'children_born': [98], 'births': [8]}.",
                    column=name,
                )
        if missing.any():
            values = np.where(missing, 0, values)
        fractional = whole and not is_whole(column) and (values % 1 != 0).any()
        if fractional or not (values.min() >= 0 and values.max() <= most):
            # A birth whose date is known only roughly counts in part.
            broken = (np.floor(values) != values) & (values > (name == "births"))
            bad = ~((values >= 0) & (values <= most)) | (whole & broken)
            remedy = _CODES if whole else "For a code, pass not_stated={'age': [...]}."
            remedy = "Code yes as 1 and no as 0. " * (most == 1) + remedy
            rule = f"{name!r} as a {'whole ' * whole}number from 0 to {most}"
            two = (values == 2) & (most == 1)
            self._impossible(records, two, rule, _TWO, name, stray=False)
            self._impossible(records, bad & ~two, rule, remedy, name)
            values, missing = np.where(bad, 0, values), missing | bad
        return values, missing
