"""What the methods share: proportions of relatives alive, and dating their deaths."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import (
    Argument,
    Arguments,
    BoundArgument,
    DateArgument,
    SexArgument,
    bind_label,
)
from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.keys import by_names, has
from pandas_demog.core.populations import Populations
from pandas_demog.core.types import By, Date, Errors, Floats
from pandas_demog.core.vocabulary import read_sexes
from pandas_demog.numerics.arrays import preceding
from pandas_demog.numerics.constants import coefficients
from pandas_demog.schemas import Siblings
from pandas_demog.schemas.base import Tabulation, column_sets_of, read, shape_of


@dataclass(frozen=True)
class _Relatives:
    """The sex of those who are reported on, whatever the respondents' is."""

    sex: str
    spouses: bool

    def bind(self, name: str, populations: Populations) -> BoundArgument:
        theirs = {"female": "father", "male": "mother"}.get(self.sex)
        other = [name for name in populations.frame.columns if f"{theirs}_alive" in str(name)]
        populations.warn(
            bool(other) and not self.spouses and populations.columns[0].startswith("proportion"),
            "ambiguous_input",
            f"the proportions alive were taken for the other parent's, although they stand beside {other}",
            f"Pass parent={theirs!r}; or drop those columns.",
        )
        own = next((one for one in ("respondent_sex", "sex") if has(populations.frame, one)), None)
        if self.spouses and own:
            codes, labels = populations.with_silent_report().per_population(own, "")
            same = np.array([sex == self.sex for sex in read_sexes(labels)])[codes]
            if own in populations.keys.names:
                remedy = "Select the respondents of the other sex, or change spouse=."
                populations.refuse(
                    same,
                    "respondents who are not of their spouses' sex",
                    remedy,
                    self.sex,
                    kind="bad_keys",
                )
            else:  # a plain column may also name the spouses
                remedy = "If the column gives the respondents' sex, change spouse=. If not, drop the column."
                populations.warn(
                    same,
                    "ambiguous_input",
                    f"{own!r} is {self.sex}, and was taken for the spouses'",
                    remedy,
                )
        return bind_label(name, np.zeros(populations.keys.count, np.intp), [self.sex], shown=False)


def read_reports(
    frame: pd.DataFrame,
    model: type[Tabulation],
    counts: Sequence[str],
    sex: str,
    method: str,
    date: "Date | None",
    by: By,
    errors: Errors,
    axis: str = "age",
    **more: Argument | None,
) -> CheckedInput:
    """Read reports on relatives of one `sex`. A ``sex`` key is the respondents'."""
    names = by_names(by)
    if "sex" in names or "sex" in frame.index.names:
        own: dict[Any, str] = {"sex": "respondent_sex"}
        frame = frame.rename(columns=own).rename_axis(index=own)
        names = [own.get(name, name) for name in names]
    stated = model is Siblings and has(frame, "sibling_sex")
    if stated:
        own = {"sibling_sex": "sex"}
        frame = (
            frame.drop(columns="sex", errors="ignore").rename(columns=own).rename_axis(index=own)
        )
        names = [*(name for name in names if name != "sibling_sex"), "sex"]
    column_sets = [counts, column_sets_of(model)[-1]]
    arguments: Arguments = {
        "sex": SexArgument(None if sex == "both" else sex)
        if stated
        else _Relatives(sex, "spouse_alive" in counts),
        "date": DateArgument(date),
        **more,
    }
    return read(
        frame,
        model,
        method,
        names,
        errors,
        arguments,
        column_sets=column_sets,
        shape=shape_of(model, axis),
    )


def proportion_alive(block: Block, counts: Sequence[str]) -> Floats:
    whole, alive = counts
    return block[alive] / block[whole] if whole in block else block["proportion_alive"]


def brass_bamgboye(
    alive: Floats, start: Floats, exposure: Floats, end: Floats | None = None
) -> Floats:
    """Years before the survey, for relatives exposed from the age `start` (Manual X, table 88)."""
    ages, z = coefficients("adult/time_location", "age z")
    end = start + exposure if end is None else end
    u = np.log(alive) / 3 + np.interp(end, ages, z, right=np.nan) + 0.0037 * (27 - start)
    return np.where(exposure > 0, exposure * (1 - u) / 2, np.nan)


def while_rising(years_ago: Floats) -> Floats:
    """Dates, up to the age at which they stop moving back in time: there the formula fails."""
    years_ago = np.where(np.isfinite(years_ago) & (years_ago > 0), years_ago, np.nan)
    stalled = years_ago <= preceding(np.fmax.accumulate(years_ago, axis=1), np.nan)
    return np.where(np.logical_or.accumulate(stalled, axis=1), np.nan, years_ago)
