"""Allowing for HIV in reports on mothers."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import BoundArgument
from pandas_demog.core.block import Block
from pandas_demog.core.columns import ADULT_AGE, PROPORTION, Limits, to_numbers
from pandas_demog.core.dates import read_dates
from pandas_demog.core.keys import has, read_keys
from pandas_demog.core.messages import refusal
from pandas_demog.core.options import refuse_unused
from pandas_demog.core.populations import ADD_IT, Populations
from pandas_demog.core.types import Bools, Floats
from pandas_demog.numerics.arrays import interpolate
from pandas_demog.numerics.constants import coefficients

PREVALENCE = Limits(0, 0.7, remedy="Give a proportion: 0.07, not 7.")
_SERIES = {"hiv": PREVALENCE, "art": PROPORTION, "pmtct": PROPORTION}


class Epidemic(NamedTuple):
    """Timæus and Nunn's assumptions, for an epidemic without treatment."""

    transmission: float = 1 / 3
    relative_fertility: float = 0.75
    least_prevalence: float = 0.05

    @classmethod
    def of(cls, wanted: bool, prevalence: object, *figures: float | None) -> "Epidemic | None":
        given = {name: v for name, v in zip(cls._fields, figures, strict=True) if v is not None}
        if not wanted:
            refuse_unused("unless method='timaeus_nunn'", hiv_prevalence=prevalence, **given)
            return None
        if prevalence is None:
            raise ValueError(
                "method='timaeus_nunn' needs hiv_prevalence=, at the time of each group's birth."
            )
        if (
            not all(0 <= value <= 1 for value in given.values())
            or given.get("relative_fertility") == 0
        ):
            raise ValueError(
                f"method='timaeus_nunn' takes proportions between 0 and 1, not {given}."
            )
        return cls(**given)

    def adjusted(self, block: Block, alive: Floats) -> Floats:
        """The proportions alive, had infected mothers as many living children as others."""
        V, R = block.by_age["hiv_prevalence"], self.relative_fertility
        factor = (1 - self.transmission * V) / (1 + V * (1 - R) / R)
        return np.asarray(alive * (1 - np.interp(block.age, [5, 15], [0.5, 1]) * (1 - factor)))

    def lines(self, block: Block, *usual: Floats) -> Floats:
        """The coefficients a, b and c: the epidemic's where it was large, else the usual ones."""
        n, *own = coefficients("adult/orphanhood_hiv", "n a b c")
        severe, known = (
            block.by_age["hiv_prevalence"] >= self.least_prevalence,
            np.isin(block.age + 5, n),
        )
        concern = (
            "the coefficients for HIV end with respondents aged 25-29, so the usual "
            "coefficients were used for older respondents"
        )
        remedy = "Check that hiv_prevalence= is that of their years of birth. Before the epidemic it is 0."
        block.warn(
            severe & ~known & (block.by_age["hiv_prevalence"] > 0), "extrapolation", concern, remedy
        )
        rows = np.searchsorted(n, block.age + 5).clip(max=len(n) - 1)
        return np.where(severe & known, np.array(own)[:, None, rows], np.array(usual)[:, None])


@dataclass(frozen=True)
class History:
    """The argument ``hiv=``: series by date, as ``block.labels[name]``, a function of a column and dates."""

    frame: pd.DataFrame

    def bind(self, name: str, populations: Populations) -> BoundArgument:
        if not isinstance(self.frame, pd.DataFrame) or not all(
            has(self.frame, one) for one in ("date", *_SERIES)
        ):
            raise refusal(
                populations.method,
                "bad_argument",
                f"{name}= as a DataFrame by 'date', with {list(_SERIES)} as proportions",
                "",
            )
        frame = self.frame.reset_index()
        keys, runs = read_keys(
            frame, [key for key in populations.keys.names if key in frame.columns]
        )
        partner, dates = populations.match(keys, name), read_dates(frame["date"]).years
        populations.refuse(
            partner < 0, f"a match in {name}= for every population", ADD_IT, "none", kind="bad_keys"
        )
        own = runs.by_row()

        def refuse(rows: Bools, rule: str, remedy: str, values: Floats) -> None:
            """Fail the populations whose own series has one of the rows."""
            first = np.full(keys.count + 1, -1)  # the last is for those with no series
            first[own[rows]] = np.flatnonzero(rows)
            if (failed := first[partner] >= 0).any():
                found = (pd.Series(values).map("{:g}".format) + " at the date ").to_numpy(object)
                found += frame["date"].to_numpy(str)
                populations.refuse(failed, rule, remedy, found[first[partner]], kind="bad_argument")

        index = pd.MultiIndex.from_arrays([dates, own])
        dated = ~np.isnan(dates) & ~index.duplicated()
        rule = f"two or more dates in {name}=, each once for a population"
        if len(set(dates[dated])) < 2:
            raise refusal(populations.method, "bad_argument", rule, "Name its keys in by=.")
        populations.refuse(
            np.isin(partner, own[~dated]), rule, "Name its keys in by=.", kind="bad_argument"
        )
        series = {}
        for column, limits in (
            _SERIES | ({"mean_age": ADULT_AGE} if "mean_age" in frame else {})
        ).items():
            values, rule = to_numbers(frame[column]), f"{column!r} {limits.bounds} in {name}="
            refuse(
                np.isnan(values),
                rule,
                "Fill it in. Write 0 if there was none.",
                values,
            )
            refuse((values < limits.low) | (values > limits.high), rule, limits.remedy, values)
            series[column] = (
                pd.Series(values, index)[dated]
                .unstack()
                .reindex(columns=range(keys.count))
                .sort_index()
                .interpolate("index", limit_area="inside")
            )

        def give(block: Block) -> None:
            def at(column: str, when: Floats) -> Floats:
                known, values = (
                    series[column].index.to_numpy(),
                    series[column].to_numpy().T[partner[block.populations]],
                )
                first = np.isfinite(values).argmax(axis=1)[:, None]
                # A series that starts before the epidemic says all there is of earlier years.
                before = (
                    np.take_along_axis(
                        series["hiv"].to_numpy().T[partner[block.populations]], first, 1
                    )
                    == 0
                )
                found = interpolate(
                    np.where(before, np.maximum(when, known[first]), when), known, values
                )
                rule = (
                    f"{name}= from the respondents' births, or from a prevalence of 0, to the "
                    "second census"
                )
                block.refuse(
                    np.isnan(found).any(axis=1, keepdims=True) & block.valid,
                    rule,
                    "Add those years.",
                    age=np.nan,
                    kind="bad_argument",
                )
                return found

            block.labels[name] = at

        return BoundArgument(give)


def without_selection(block: Block, alive: Floats, date: Floats) -> Floats:
    """Masquelier and Timæus's correction of the proportions alive at one census."""
    at, (ages, *terms) = (
        block.labels["hiv"],
        coefficients("adult/treatment_proportions", "age a b c"),
    )
    young = block.age <= ages[-1]
    born, (a, b, c) = date - block.age[young] - 2.5, np.array(terms)[:, block.age[young] // 5]
    factor = np.ones(alive.shape)
    factor[:, young] = np.minimum(
        1, a + b * at("hiv", born) * (1 - at("pmtct", born)) + c * at("art", date)
    )
    return np.asarray(alive * factor)


def treated_survival(block: Block, synthetic: Floats, M: Floats) -> Floats:
    """Their l(25 + n) / l(25), for a block of the groups n - 5."""
    at, dates = block.labels["hiv"], block["date"] - block["interval"] * [1, 0.5, 0]
    first, middle, second = (at("hiv", dates) * (1 - at("art", dates))).T[..., None]
    before, after = (
        coefficients("adult/treatment_survival", "a b c d e", period=one)[
            :, None, block.age // 5 - 1
        ]
        for one in ("before_art", "with_art")
    )
    a, b, c, d, e = np.where(at("art", dates)[:, 1:2] > 0, after, before)
    return np.asarray(a + b * M + c * synthetic + d * middle + e * (second - first))
