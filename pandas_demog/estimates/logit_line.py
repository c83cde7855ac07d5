"""Fitting the line of the logit system."""

from dataclasses import dataclass

import numpy as np

from pandas_demog.core.block import Block
from pandas_demog.core.types import Bools, Floats
from pandas_demog.estimates.columns import survival_of, trusted_rows
from pandas_demog.models.family import TOP
from pandas_demog.models.standards import LOGIT_AGES, antilogit, level_for, logit
from pandas_demog.numerics.arrays import interpolate, mean, total
from pandas_demog.numerics.lines import fixed_line, least_squares, through_means

CHILDHOOD, _YOUTH = 10, 20
_ADD_ROWS = "Add estimates with dg.combine, set 'trusted' on more rows, or use method='level'."


@dataclass
class LogitPoints:
    """Estimates beside the standard's logits at their two ages; -inf at birth."""

    survival: Floats
    start: Floats
    end: Floats

    @classmethod
    def of(cls, block: Block, logits: Floats) -> "LogitPoints":
        start, end = (
            interpolate(block[name], LOGIT_AGES, logits) for name in ("from_age", "to_age")
        )
        return cls(survival_of(block), np.where(block["from_age"] == 0, -np.inf, start), end)

    def own_alpha(self) -> Floats:
        """The alpha at which the standard, with beta = 1, has each row's survival."""
        return level_for(self.survival, self.start, self.end)

    def logits(self, alpha: Floats, beta: Floats) -> Floats:
        """The observed logits from birth, linked through a line."""
        return logit(self.survival * antilogit(alpha + beta * self.start))


def fit_logit_line(block: Block, method: str, logits: Floats) -> tuple[Floats, Floats]:
    one_parameter = method in ("level", "odds_ratio")
    trusted = trusted_rows(block, 1 if one_parameter or method == "origin" or "l2" in block else 2)
    points, to_age = LogitPoints.of(block, logits), block["to_age"]
    untrust = "Set 'trusted' to False in that row."
    beyond = trusted & (np.isnan(points.start) | np.isnan(points.end))
    block.refuse(
        beyond,
        f"exact ages from 1 to {TOP} that the standard reaches, or birth",
        untrust,
        column="to_age",
    )
    if one_parameter:
        own = points.own_alpha()
        rule = "survival that the standard has at some level"
        block.refuse(trusted & ~np.isfinite(own), rule, untrust, points.survival, kind="no_fit")
        alpha = (
            mean(own, trusted) if method == "level" else np.log(mean(np.exp(2 * own), trusted)) / 2
        )
        return alpha, np.ones_like(alpha)

    from_birth = trusted & (block["from_age"] == 0)
    impossible = (points.survival <= 0) | (from_birth & (points.survival >= 1))
    block.refuse(trusted & impossible, "survival between 0 and 1", untrust, points.survival)
    limit = CHILDHOOD if method == "anchored" else _YOUTH
    young, old = trusted & (to_age <= limit), trusted & (to_age > limit)
    if "l2" not in block and method != "origin":
        _need(block, from_birth, "a trusted estimate from birth, or l2=")
    if method == "least_squares":
        _need(block, trusted & (to_age != mean(to_age, trusted)), "trusted estimates to two ages")
        block.warn(
            total(old) == 0,
            "method_assumption",
            "beta is estimated from childhood alone",
            _ADD_ROWS,
            age=np.nan,
        )
    elif method != "origin":
        _need(block, old, f"a trusted estimate past age {limit}")
        if "l2" not in block:
            _need(block, young, f"a trusted estimate up to age {limit}")

    def refit(alpha: Floats, beta: Floats) -> tuple[Floats, Floats]:
        x, y = points.end, points.logits(alpha, beta)
        if method == "least_squares":
            return least_squares(x, y, trusted)
        if method == "origin":
            return 0 * alpha, mean(x * y, trusted) / mean(x * x, trusted)
        if method == "group_means":
            return through_means(x, y, young, old)
        x0, y0 = (
            (logits[:, 1:2], logit(block["l2"]))
            if "l2" in block
            else (mean(x, young), mean(y, young))
        )
        slope = mean((y - y0) / (x - x0), old)
        return y0 - slope * x0, slope

    first = (
        logit(block["l2"]) - logits[:, 1:2]
        if "l2" in block
        else mean(points.own_alpha(), from_birth)
    )
    first = np.zeros(first.shape) if method == "origin" else first
    alpha, beta = fixed_line(refit, first, np.ones_like(first))
    rule = "a line that converges, with beta above 0"
    remedy = f"Do the trusted estimates contradict each other, or span few ages? {_ADD_ROWS}"
    block.refuse(~(beta > 0) & block.valid, rule, remedy, age=np.nan, kind="no_fit")
    return alpha, beta


def _need(block: Block, rows: Bools, rule: str) -> None:
    block.refuse((total(rows) == 0) & block.valid, rule, _ADD_ROWS, age=np.nan, kind="no_fit")
