"""The arithmetic of a life table, once its rules are chosen."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pandas_demog.core.block import Block
from pandas_demog.core.columns import last_digit
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import Floats
from pandas_demog.life_tables import separation
from pandas_demog.life_tables.closure import CLOSURES, open_expectancy
from pandas_demog.life_tables.columns import MERGE_TOP, RADIX, from_rates, implied_ax
from pandas_demog.life_tables.growth import (
    GROWTH_CLOSURES,
    OPEN_AGES,
    growing_expectancy,
    warn_if_open_group_grows,
)
from pandas_demog.life_tables.open_age import merged_from
from pandas_demog.life_tables.plausibility import (
    are_fractions,
    warn_if_closure_outlives,
    warn_if_extreme_expectancy,
    warn_if_open_early,
)
from pandas_demog.life_tables.separation import GREVILLE_SLOPE, RULES
from pandas_demog.life_tables.sources import (
    check_agreement,
    death_rates,
    exposure,
)
from pandas_demog.numerics.arrays import following, total

_GIVE_CLOSURE = "give closure='kannisto' or the life expectancy at the open age."
ALL_CLOSURES = (*CLOSURES, *GROWTH_CLOSURES)


@dataclass(frozen=True)
class Recipe:
    """Each rule is a name, or "given" for an argument's figures. "own" is the frame's ax or Lx."""

    source: str
    check_sources: bool = False
    radix: float = RADIX
    ax: str = "greville"
    slope: float = GREVILLE_SLOPE
    infant: str | None = "andreev_kingkade"
    closure: str | None = None
    open_age: int | str | None = None

    def build(self, block: Block) -> ResultRows:
        years = block.parameters.get("years", 1.0)
        if self.check_sources and len(block.columns.keys() & {"deaths", "mx", "qx", "lx"}) > 1:
            check_agreement(block, years)
        if "completeness" in block.by_age:
            block.columns[self.source] = block[self.source] / block.by_age["completeness"]
        if self.open_age is not None:
            open_age = block.labels.get("open_age", self.open_age)
            block = merged_from(block, open_age, automatic=self.open_age == "auto")
        if not block.is_open and self.closure in (None, *GROWTH_CLOSURES):
            remedy = f"If it includes the oldest people too, label it like '80+'; if not, {_GIVE_CLOSURE}"
            block.refuse_all("an open last age group", remedy, "a closed one", block.age[-1])
        # Whole rows are computed, open group and all, as that is quicker than slicing it off.
        mx, qx, ax = self.closed_groups(block, years)
        age, width = block.age, block.width.copy()
        if not block.is_open and self.source != "lx":
            age, width = np.append(age, age[-1] + int(width[-1])), np.append(width, np.inf)
            mx, qx, ax = (np.pad(values, [(0, 0), (0, 1)]) for values in (mx, qx, ax))
        width[-1] = np.inf

        closure = self.closure or self._own_closure(block)
        if closure in CLOSURES:
            e = open_expectancy(block, closure, age[:-1], width[:-1], mx[:, :-1], qx[:, :-1])
            if block.is_open and self.source in ("deaths", "mx") and self.closure:
                warn_if_closure_outlives(
                    block, e, mx[:, -1:], np.prod(1 - qx[:, :-1], axis=1, keepdims=True)
                )
        elif closure in GROWTH_CLOSURES:
            e = self._with_growth(block, closure, mx[:, -1:])
        else:
            e = block["closure"] if closure == "given" else self._own_expectancy(block, mx[:, -1:])
        if closure is not None or self.source in ("qx", "lx"):
            mx[:, -1:] = 1 / e
        qx[:, -1:], ax[:, -1:] = 1, e

        columns = from_rates(width, mx, qx, ax, self.radix)
        if not columns["lx"][:, -1].min() > 0:
            remedy = f"If the rates are per 1,000, divide them. {MERGE_TOP}"
            last = (columns["lx"] > 0) & ~(following(columns["lx"], 1) > 0)
            block.refuse(
                last & block.valid,
                "survivors to the open age group",
                remedy,
                mx,
                age,
                kind="too_little_data",
            )
        warn_if_extreme_expectancy(block, age[0], columns["ex"][:, :1])
        if closure is None and self.source in ("deaths", "mx"):
            warn_if_open_early(block)
        if closure is None and self.source == "deaths":
            warn_if_open_group_grows(block, exposure(block, years), columns)
        return ResultRows(
            {**columns, "closure": closure} if closure in ALL_CLOSURES else columns, age
        )

    def _with_growth(self, block: Block, rule: str, mx: Floats) -> Floats:
        age, (low, high) = block.age[-1], OPEN_AGES
        if self.source not in ("deaths", "mx") or age < low:
            need = f"deaths or 'mx' for an open group at {low} or later, for closure={rule!r}"
            block.refuse_all(need, f"Or {_GIVE_CLOSURE}", age=age)
        block.warn(
            self.source == "mx" and "Lx" in block,
            "ambiguous_input",
            "growth was allowed for in the open group of a finished life table",
            "If that table was regrouped, its rate is stationary already: leave closure= out.",
            age=age,
        )
        r = (
            block["r"]
            if "r" in block
            else pd.DataFrame(block.by_age["r"]).ffill(axis=1).to_numpy()[:, -1:]
        )
        block.refuse(np.isnan(r) & block.valid, "a 'growth_rate'", "Pass r=.", age=age)
        concern = f"the closure's coefficients end at age {high}, so those of that age were used"
        block.warn(
            age > high,
            "extrapolation",
            concern,
            "Growth hardly matters there: leave closure= out.",
            age=age,
        )
        M = 1 / self._own_expectancy(block, mx, doubting=False)
        e = growing_expectancy(rule, min(age, high), M, r, block.sex)
        _warn_if_open_rate_low(block, e)
        return e

    def closed_groups(self, block: Block, years: Floats | float) -> tuple[Floats, Floats, Floats]:
        """mx, qx and ax. Those of an open group are still to be set."""
        n = block.width if not block.is_open else np.append(block.width[:-1], 1.0)
        closed = len(n) - (block.is_open or self.source == "lx")
        if self.source == "deaths":
            known = death_rates(block, years, open_too=False)
        elif self.source == "lx":
            known = np.abs(1 - following(block["lx"]) / block["lx"])
        else:
            known = block[self.source].copy()
            block.refuse(
                np.isnan(known[:, closed - 1 : closed]),
                f"a number in {self.source!r}",
                "Fill it in.",
                np.nan,
                block.age[closed - 1],
            )
        from_rate = self.source in ("deaths", "mx")
        ax = self._ax(block, known, n, from_rate)
        ax[:, closed:] = 0
        found = (separation.probability if from_rate else separation.rate)(known, ax, n)
        mx, qx = (known, found) if from_rate else (found, known)

        if self.ax in RULES:
            concern = (
                f"a group is too wide for ax={self.ax!r}, which may misplace its deaths by years"
            )
            remedy = "Give ax= for it, or split its rate with split_rates()."
            if n.max() > 20:
                block.warn((n > 20) & (n * qx > 2), "age_group", concern, remedy, n)
        else:
            concern = "ax is under 1 in every wide group, and was taken as years"
            block.warn(
                are_fractions(ax, np.where(np.arange(len(n)) < closed, n, np.inf)),
                "ambiguous_input",
                concern,
                "If it is a share of the group, multiply it by the width.",
                age=np.nan,
            )
        zeros = self.source in ("mx", "qx") and not known.all()  # quicker than counting them
        if zeros and (lost := total(known[:, :closed] == 0) > 2).any():
            concern = f"{self.source!r} has so few decimals that the lowest are 0"
            block.warn(
                lost & (last_digit(np.nan_to_num(known)) >= 1e-3),
                "implausible_input",
                concern,
                "Give more decimals, or use source='lx'.",
                age=np.nan,
            )

        if not (ax.min() >= 0 and (ax <= n).all() and qx[:, :closed].max(initial=0) < 1):
            fine = (ax >= 0) & (ax <= n) & (qx < 1)
            fine[:, closed:] = True
            constant = known if from_rate else -np.log1p(-qx) / n
            mx, ax = (
                np.where(fine, mx, constant),
                np.where(fine, ax, separation.constant_rate_ax(constant, n)),
            )
            qx = np.where(fine, qx, -np.expm1(-n * mx)) if from_rate else qx
            concern = (
                "ax would leave its age group or put q above 1, so a constant rate was assumed"
            )
            block.warn(
                ~fine, "age_group", concern, "Narrower groups, or ax='constant', avoid this."
            )
        return mx, qx, ax

    def _ax(self, block: Block, known: Floats, n: Floats, from_rate: bool) -> Floats:
        if self.ax == "given":
            ax = block.by_age["ax"].copy()
            block.refuse(
                ax > block.width,
                "ax= within its age group",
                "Give it in years.",
                ax,
                kind="bad_argument",
            )
        elif self.ax == "own":
            ax = block["ax"].copy() if "ax" in block else implied_ax(n, block["lx"], block["Lx"])
            if "ax" not in block and not block.is_open:  # the last deaths are not known from lx
                ax[:, -1] = n[-1] / 2
        elif from_rate:
            ax = separation.ax_from_rate(self.ax, known, n, self.slope)
        else:
            ax = separation.ax_from_probability(self.ax, known, n, self.slope)
        if self.infant in ("given", "coale_demeny") and block.age[0] != 0:
            block.warn(
                True,
                "unused_argument",
                "infant= has no effect without age 0",
                "Leave it out.",
                age=np.nan,
            )
        if self.infant is None or block.age[0] != 0 or block.width[0] == np.inf:
            return ax
        if block.width[0] > 1:
            concern = (
                "infants are not separated from older children, so the general rule for ax was "
                "used for them"
            )
            block.warn(True, "age_group", concern, "Give age 0 a row of its own if you can.", age=0)
            return ax
        m0 = known[:, :1]
        if self.infant == "given":
            ax[:, :1] = block["infant"]
            m0 = m0 if from_rate else separation.rate(m0, ax[:, :1], n[:1])
        else:
            m0 = m0 if from_rate else separation.infant_rate(self.infant, m0, block.sex)
            ax[:, :1] = separation.infant_ax(self.infant, m0, block.sex)
        if len(n) > 1 and block.width[1] == 4:
            ax[:, 1:2] = separation.coale_demeny_ax(m0, block.sex, 1)
        return ax

    def _own_closure(self, block: Block) -> str | None:
        """Kannisto's law where the frame says nothing of the open group."""
        if self.source == "qx":
            last = block["qx"][:, -1:]
            concern = "the last group is open, so its qx became 1"
            block.warn(
                last < 1,
                "ambiguous_input",
                concern,
                "If the group is closed, label it with both bounds, like '80-84'.",
                last,
                block.age[-1],
            )
        if self.source in ("deaths", "mx") or block.columns.keys() & {"Lx", "mx", "ex", "ax"}:
            return None
        concern = (
            f"{self.source!r} gives no life expectancy for the open group, so it was "
            "estimated with Kannisto's law"
        )
        block.warn(
            True, "ambiguous_input", concern, f"To settle it, {_GIVE_CLOSURE}", age=block.age[-1]
        )
        return "kannisto"

    def _own_expectancy(self, block: Block, mx: Floats, doubting: bool = True) -> Floats:
        if self.source in ("deaths", "mx"):
            e = 1 / mx
        elif "Lx" in block:
            e = block["Lx"][:, -1:] / block["lx"][:, -1:]
        else:
            name = next(name for name in ("ex", "mx", "ax") if name in block)
            e = block[name][:, -1:] ** (-1 if name == "mx" else 1)
        age = block.age[-1]
        remedy = f"Merge the oldest groups with regroup() or open_age='auto', or {_GIVE_CLOSURE}"
        block.refuse(
            ~((e > 0) & (e < np.inf)),
            "deaths and people in the open group",
            remedy,
            age=age,
            kind="too_little_data",
        )
        if doubting:
            _warn_if_open_rate_low(block, e)
        return e


def _warn_if_open_rate_low(block: Block, e: Floats) -> None:
    concern, age = "the open group's death rate is implausibly low", block.age[-1]
    remedy = f"Was the table cut short, or are deaths missing? If so, {_GIVE_CLOSURE}"
    if age <= 70:
        remedy += " If the group is growing, pass closure='mitra' instead."
    block.warn(e > max(97 - age, 10), "implausible_input", concern, remedy, 1 / e, age)
