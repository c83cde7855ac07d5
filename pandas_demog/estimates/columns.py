"""Survival estimates: the columns that every indirect method gives and every fit reads."""

from copy import copy
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pandas_demog.core.arguments import Argument, Arguments, BoundArgument, SexArgument
from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.columns import Limits, RawColumn
from pandas_demog.core.dates import read_dates
from pandas_demog.core.keys import axis_of, has
from pandas_demog.core.messages import refusal
from pandas_demog.core.populations import Populations
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import Bools, By, Errors, Floats
from pandas_demog.numerics.arrays import interpolate, mean, total
from pandas_demog.schemas import Estimates
from pandas_demog.schemas.base import read, shape_of

_FAR = 1.75  # times the cumulated hazard
_ONE_PERIOD = 15  # years with no estimate between two; those of one census leave about eight
ONE_SEX = (
    "Turn both-sexes child estimates into one sex's with for_sex(), "
    "or add 'sex' to by= to fit each sex separately."
)


def estimates(
    block: Block,
    estimator: str,
    from_age: ArrayLike,
    to_age: ArrayLike,
    survival: Floats,
    trusted: ArrayLike,
    years_ago: ArrayLike = np.nan,
    family: str | None = None,
    if_above_one: str | None = None,
    **working: Any,
) -> ResultRows:
    """The rows of a method's result, for the ages of `block`.

    Survival above 1 is kept but not trusted; `if_above_one` says why a method expects some.
    """
    missing = ~np.isfinite(survival)
    rule, remedy = "an age group with enough to estimate from", "Pool this population with another."
    block.refuse(
        missing.all(axis=1, keepdims=True) & block.valid,
        rule,
        remedy,
        age=block.age[0],
        kind="too_little_data",
    )
    remedy = "Its row is empty and not trusted."
    block.warn(
        missing,
        "few_events",
        "an age group has no reports, or none that the method can read",
        remedy,
    )
    impossible = (survival <= 0) | (survival > 1)
    remedy = if_above_one or "It is kept as computed, but not trusted. Are the numbers very small?"
    block.warn(
        impossible & ~missing, "implausible_result", "survival is outside 0 to 1", remedy, survival
    )
    concern = "'date' is a key, so the estimates' own dates are left out"
    remedy = "Rename the key, or subtract 'years_ago' from it."
    block.warn(
        "date" in block.keys and "date" in block.parameters,
        "unused_argument",
        concern,
        remedy,
        age=np.nan,
    )
    usable = ~missing & ~impossible
    survival = np.where(missing, np.nan, survival)
    columns = {
        "width": block.width,
        "estimator": estimator,
        "from_age": from_age,
        "to_age": to_age,
        "survival": survival,
        "q": 1 - survival,
        "years_ago": years_ago,
        "date": block.parameters.get("date", np.nan) - np.asarray(years_ago),
        "trusted": np.asarray(trusted) & usable,
        "sex": block.sex,
        "family": family,
    }
    own = {name: v for name, v in (columns | working).items() if name not in block.keys}
    return ResultRows(own, block.age)


def read_estimates(
    frame: pd.DataFrame,
    method: str,
    by: By,
    errors: Errors,
    arguments: Arguments | None = None,
    sex: str | None = None,
    remedy: str = ONE_SEX,
) -> CheckedInput:
    """Read survival estimates, with one sex in each population."""
    if None in frame.index.names and frame.index.nlevels > 1:
        raise refusal(
            method,
            "bad_keys",
            "every index level named",
            "Name them with pd.concat(..., names=[...]) or .rename_axis(...); to fit several "
            "estimates together, join them with dg.combine.",
            list(frame.index.names),
        )
    arguments = {
        "sex": SexArgument(sex, always_shown=True, remedy=remedy),
        **{name: one and _AboutRelatives(one) for name, one in (arguments or {}).items()},
    }
    shape = shape_of(Estimates, axis_of(frame))
    return read(
        frame,
        Estimates,
        method,
        by,
        errors,
        arguments,
        optional_columns=["q", "trusted"],
        shape=shape,
    )


@dataclass(frozen=True)
class _AboutRelatives:
    """An argument whose ``sex`` is that of the people who die, and not of those who report."""

    argument: Argument

    def bind(self, name: str, populations: Populations) -> BoundArgument | None:
        if "respondent_sex" in populations.keys.names:
            populations = copy(populations)
            populations.own_sex = False
        return self.argument.bind(name, populations)


@dataclass(frozen=True)
class LostKeys:
    """Warns where a method's estimates lack a label that the result depends on.

    They always come with ``sex`` and ``family``, but selecting one value of a key drops the key.
    """

    #: Whether each must come from the frame, as no option gave it.
    sex: bool
    family: bool = False

    def bind(self, name: str, populations: Populations) -> None:
        frame = populations.frame
        if not {"estimator", "years_ago", "trusted"} <= set(frame.columns):
            return
        for key, needed, default in (("sex", self.sex, "both"), ("family", self.family, "west")):
            populations.warn(
                needed and not has(frame, key),
                "ambiguous_input",
                f"the estimates have lost their {key!r}, which was taken as {default!r}",
                f"State it with .assign({key}=...), or select with .xs(..., drop_level=False).",
            )


class OnePeriod:
    """Warns where the trusted rows, which a fit takes for one period, have dates far apart."""

    def bind(self, name: str, populations: Populations) -> BoundArgument | None:
        if not populations.frame.filter(["date"]).notna().any(axis=None):
            return None
        dates = populations.frame["date"]
        if dates.dtype.kind not in "fiu":
            dates = pd.Series(read_dates(dates).years, dates.index)

        def check(block: Block) -> None:
            trusted = block.columns.get("trusted", 1) != 0
            steps = np.diff(np.sort(np.where(trusted, block[name], np.nan)))
            gap = np.fmax.reduce(steps, axis=1, keepdims=True, initial=0)
            block.warn(
                gap > _ONE_PERIOD,
                "method_assumption",
                "estimates that lie many years apart were fitted as one period",
                "Set 'trusted' to False in the other period; or drop 'date' if mortality was constant.",
                np.round(gap, 1),
                np.nan,
            )

        limits = Limits(-np.inf, nullable=True)
        return BoundArgument(check, cells={name: RawColumn("date", dates, limits)})


def mean_date(block: Block, used: Bools) -> dict[str, Floats]:
    """The ``date`` of a fit that has a `OnePeriod`: the mean of the used rows that have one."""
    if "period" not in block or "date" in block.keys:
        return {}
    return {"date": mean(block["period"], used & ~np.isnan(block["period"]))}


def survival_of(block: Block) -> Floats:
    return block["survival"] if "survival" in block else 1 - block["q"]


def trusted_rows(block: Block, least: int = 1) -> Bools:
    """The rows that a fit uses, of which there must be at least `least`."""
    survival = survival_of(block)
    trusted = block["trusted"] != 0 if "trusted" in block else np.ones(survival.shape, bool)
    empty = np.isnan(survival + block["from_age"] + block["to_age"])
    for name in set(block.labels["estimator"]):
        own = block.labels["estimator"] == name
        lost = np.isnan(survival[:, own]).all(axis=1, keepdims=True) & block.valid
        remedy = (
            "An earlier step failed there. Correct its input, or drop the empty rows to fit "
            "without them."
        )
        block.refuse(
            lost,
            f"estimates from {name or 'an earlier step'}",
            remedy,
            age=np.nan,
            kind="wrong_step",
        )
    block.refuse(
        trusted & empty,
        "an estimate in every trusted row",
        "Set 'trusted' to False in that row.",
        kind="too_little_data",
    )
    rule = f"at least {least} trusted row{'s' * (least > 1)}"
    remedy = "Set 'trusted' to True where you trust one, or add estimates with dg.combine."
    block.refuse(
        (total(trusted) < least) & block.valid,
        rule,
        remedy,
        total(trusted),
        np.nan,
        kind="too_little_data",
    )
    return np.asarray(trusted)


def warn_if_poor_fit(block: Block, lx: Floats) -> None:
    """Warn where a fitted table, given by single ages from 0, is far from a method's estimates."""
    start, end = (interpolate(block[x], np.arange(lx.shape[1]), lx) for x in ("from_age", "to_age"))
    survival, names = survival_of(block), block.labels["estimator"]
    trusted = block.columns.get("trusted", 1) != 0
    for name in dict.fromkeys(names):
        rows = trusted & (names == name) & (survival > 0)
        ratio = mean(np.log(end / start), rows) / mean(np.log(survival), rows)
        concern = f"the fitted mortality is far from that of {name or 'the estimates'}, as a ratio"
        remedy = (
            "Do the estimates describe one period and pattern? Set 'trusted' to False in "
            "those that seem unreliable. Alternatively, fit_logit() follows two levels, one "
            "for children and one for adults."
        )
        far = (ratio > _FAR) | ((ratio < 1 / _FAR) & (ratio > 0))
        block.warn(far, "method_assumption", concern, remedy, ratio, np.nan)
