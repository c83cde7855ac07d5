"""The variables of a DHS recode: their codes, slots and calendars."""

from collections import Counter
from collections.abc import Mapping
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.columns import to_numbers
from pandas_demog.core.faults import Fault
from pandas_demog.core.messages import refusal, warn
from pandas_demog.core.sampling import IN_STRATUM
from pandas_demog.core.types import Bools, Floats, Ints
from pandas_demog.surveys.files import Labels

_SEXES = {1: "male", 2: "female"}
#: Months from a country's own calendar to the Gregorian, by the start of v000.
_CALENDARS = {"ET": 92, "NP3": 519, "NP": -681, "AF": 255}
_CMC_OF_1970 = 841
#: Other items, such as weights at birth, are asked of the youngest children only.
_IN_EVERY_SLOT = {"b3", "b4", "b5", "b7", "mm1", "mm2", "mm4", "mm8", "mm9"}


class Recode:
    """A recode's columns, for women or for the slots of their children or siblings."""

    def __init__(self, frame: pd.DataFrame, labels: Labels, survey: Ints | None = None) -> None:
        self.frame, self.labels = frame, labels
        if survey is None and "v000" in self:
            survey = pd.factorize(self.text("v000").str.strip(), use_na_sentinel=False)[0]
        #: The number of each row's survey. In a stacked file, each is read as it would be alone.
        self.survey: Ints = np.zeros(len(frame), np.intp) if survey is None else survey

    def in_survey(self, values: Bools | Floats) -> Floats:
        """For each row, the sum over the rows of its survey."""
        return np.asarray(np.bincount(self.survey, values)[self.survey], float)

    def stated(self, name: str) -> Bools:
        return (
            self.frame[name].notna().to_numpy() if name in self else np.zeros(len(self.frame), bool)
        )

    def asked(self, name: str) -> Bools:
        """For each row, whether its survey has the variable."""
        return self.in_survey(self.stated(name)) > 0

    def filled(self, name: str) -> Bools:
        """For each row, whether its survey has the variable in every row."""
        return ~(self.in_survey(~self.stated(name)) > 0)

    def varies(self, name: str) -> Bools:
        """For each row, whether its survey has the variable in every row, and with several values."""
        if name not in self:
            return self.stated(name)
        several = self.frame[name].groupby(self.survey).transform("nunique").to_numpy() > 1
        return np.asarray(several & self.filled(name))

    def get(self, name: str) -> Floats:
        """Codes, which are all missing if the file lacks the variable."""
        return self[name] if name in self else np.full(len(self.frame), np.nan)

    def text(self, name: str) -> "pd.Series[str]":
        if name not in self:
            return pd.Series("", self.frame.index)
        return self.frame[name].astype(str).str.removesuffix(".0")

    def __contains__(self, name: str) -> bool:
        return name in self.frame.columns

    def __getitem__(self, name: str) -> Floats:
        """Codes as floats, which do not overflow as Stata's small integers do."""
        values = to_numbers(self.frame[name])
        if (text := np.isnan(values) & self.frame[name].notna().to_numpy()).any():
            raise refusal(
                "read_survey",
                "bad_value",
                f"codes in {name!r}",
                "Pass the file itself, or read it with convert_categoricals=False.",
                f"{self.frame[name][text].iloc[0]!r}",
            )
        return values

    def labelled(self, name: str, usual: Mapping[int, str] | None = None) -> "pd.Series[Any]":
        """Labels in place of codes, if every code has one. Codes that share a label stay apart."""
        column, labels = self.frame[name], self.labels.get(name) or usual or {}
        codes = column.dropna().unique()
        if not all(code in labels for code in codes):
            return column
        uses = Counter(labels[code] for code in codes)
        shared = {
            code: f"{labels[code]} ({str(code).removesuffix('.0')})"
            for code in codes
            if uses[labels[code]] > 1
        }
        return column.map({**labels, **shared})

    def sexes(self, name: str) -> "pd.Series[Any]":
        return pd.Series(self[name]).map(_SEXES)

    def slots(self, index: str, fallback: str) -> tuple["Recode", Ints]:
        """One row for each numbered slot in use, under the names without numbers; and its woman's row."""
        stem = index if f"{index}_01" in self else fallback
        numbers = sorted(
            name[-3:] for name in self.frame.columns if name[:-3] == stem and name[-3] == "_"
        )
        woman, slot = np.nonzero(np.column_stack([~np.isnan(self[stem + n]) for n in numbers]))
        stems = {
            name[:-3]
            for name in self.frame.columns
            if name.endswith(numbers[0]) and (name[:2] == "mm") == (stem[:2] == "mm")
        }
        for absent in (
            one + n
            for one in stems & _IN_EVERY_SLOT
            for n in numbers[: slot.max(initial=-1) + 1]
            if one + n not in self
        ):
            raise refusal(
                "read_survey",
                "missing_column",
                f"the variable {absent!r}, as that slot is in use",
                "Keep all the numbered columns.",
            )
        columns = {
            one: np.column_stack(
                [self[one + n] if one + n in self else np.nan * self[stem + n] for n in numbers]
            )[woman, slot]
            for one in stems
        }
        return Recode(
            pd.DataFrame(columns),
            {one: self.labels.get(one + numbers[0], {}) for one in stems},
            self.survey[woman],
        ), woman


def calendar_shift(women: Recode) -> Floats:
    """For each row, the months to add to its century-month codes."""
    shift = np.zeros(len(women.frame))
    if "v000" in women:
        survey = women.frame["v000"].astype(str).str.strip().str.upper()
        for start, months in reversed(_CALENDARS.items()):
            shift[survey.str.startswith(start).to_numpy()] = months
        if survey.str.startswith("AF").any():
            rule = "moved Afghanistan's dates by 255 months, a figure that no source confirmed"
            remedy = "Rates by years before the survey do not depend on it."
            warn("read_survey", Fault("ambiguous_input", rule, remedy), "read_survey()")
    year = 1900 + (women["v008"] + shift) / 12
    if (odd := (year < 1970) | (year > date.today().year + 2)).any():
        raise refusal(
            "read_survey",
            "bad_value",
            f"century-month codes in 'v008', but they put an interview in {year[odd][0]:.0f}",
            "For Nepal, Ethiopia or Afghanistan keep 'v000', which identifies the calendar.",
        )
    return shift


def months(codes: Floats) -> Any:
    """Century-month codes as periods."""
    ordinals = np.where(
        np.isnan(codes),
        np.iinfo(np.int64).min,
        np.nan_to_num(codes).astype(np.int64) - _CMC_OF_1970,
    )
    return pd.PeriodIndex.from_ordinals(ordinals, freq="M").array


def cluster_labels(stratum: Any, cluster: Any) -> Any:
    """All of a survey's clusters, each label holding its stratum, so that they outlive a selection."""
    codes, pairs = pd.MultiIndex.from_arrays([stratum, cluster]).factorize(sort=True)
    return pd.Categorical.from_codes(
        codes, pd.Index([IN_STRATUM.join(map(str, pair)) for pair in pairs])
    )
