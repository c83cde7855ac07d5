"""For rates that add deaths up over ages: their confidence limits, and the ages that they miss."""

from dataclasses import dataclass
from numbers import Real

import numpy as np

from pandas_demog.core.arguments import BoundArgument
from pandas_demog.core.block import Block
from pandas_demog.core.checks import KEEP_PEOPLE
from pandas_demog.core.messages import refusal
from pandas_demog.core.populations import Populations
from pandas_demog.core.types import Floats
from pandas_demog.numerics.arrays import total
from pandas_demog.schemas.causes import causes_of
from pandas_demog.schemas.plausibility.chance import weight_effect


@dataclass(frozen=True)
class ConfidenceArgument:
    """The level of `limits_of`; or None, for no limits."""

    value: float | None

    def bind(self, name: str, populations: Populations) -> BoundArgument | None:
        level, frame, method = self.value, populations.frame, populations.method
        if level is None:
            return None
        if not (isinstance(level, Real) and 0.5 <= level < 1):
            raise ValueError(f"confidence= lies between 0.5 and 1, like 0.95, not {level!r}.")
        if "deaths" not in populations.columns:
            remedy = "Give the deaths and the people, or leave confidence= out."
            raise refusal(method, "missing_column", "counts of 'deaths' for confidence=", remedy)
        if frame.filter(["completeness"]).notna().any(axis=None):
            rule = (
                "the registered deaths for confidence=, but 'completeness' marks these as corrected"
            )
            raise refusal(
                method, "wrong_step", rule, "Pass the registered ones, with completeness=."
            )
        if "draw" in populations.keys.names:
            remedy = "Leave confidence= out, and end the chain with intervals()."
            raise refusal(method, "wrong_step", "observed counts for confidence=", remedy, "draws")
        return BoundArgument(lambda block: block.labels.update(confidence=level))


def limits_of(block: Block, weights: Floats, prefix: str = "") -> dict[str, Floats]:
    """``lower`` and ``upper`` for each cause's sum of deaths times `weights`, if they were asked for.

    These are Fay and Feuer's gamma limits. With equal weights they are the exact Poisson limits.
    """
    if "confidence" not in block.labels:
        return {}
    from scipy.special import gammaincinv  # loaded on use, as it is slow to import

    # Chance acts on the records, each of which stands for so many of the block's deaths.
    worth = weight_effect(block) / block.by_age.get("completeness", np.ones((1, 1)))
    d, w = causes_of(block, "deaths") / worth[:, None], (weights * worth)[:, None]
    fractions, filled = (
        ((d > 0) & (d < most)).sum(axis=(1, 2))[:, None] for most in (0.999, np.inf)
    )
    block.warn(
        (2 * fractions > filled) & np.all(weight_effect(block) == 1),
        "implausible_input",
        "most 'deaths' lie between 0 and 1, so they are not counts, and the limits are wrong",
        "Give the counts themselves, not thousands or yearly means. Pass years= for several years.",
        age=np.nan,
    )
    y, v, m = total(w * d), total(w**2 * d), w.max(axis=-1, keepdims=True)
    tail = (1 - block.labels["confidence"]) / 2
    lower = np.where(y == 0, 0, gammaincinv(y**2 / v, tail) * v / y)
    y, v = y + m, v + m**2
    return {f"{prefix}lower": lower, f"{prefix}upper": gammaincinv(y**2 / v, 1 - tail) * v / y}


def warn_if_ages_vanished(block: Block, by_cause: bool, end: float = np.inf) -> None:
    """A table `by_cause` that stops short of `end` may have lost the ages without deaths."""
    if not by_cause or "deaths" not in block:
        return
    short = np.array([block.age[0] > 0, block.age[-1] + block.width[-1] < end])
    # Where many died of many causes at its edge, the table was cut there on purpose.
    edges = causes_of(block, "deaths")[..., [0, -1]]
    few = ((edges > 0).sum(axis=1) < 3) | (edges.sum(axis=1) < 30)
    block.warn(
        (short & few).any(axis=1, keepdims=True),
        "age_group",
        "rates are over the table's own ages, and those without deaths may have been left out",
        f"{KEEP_PEOPLE} Select a cause only after that, or from the result.",
        age=np.nan,
    )
