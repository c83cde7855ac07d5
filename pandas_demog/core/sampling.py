"""What all random draws share: their options, their generators, and design effects."""

import hashlib
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import Arguments, NumberArgument, OptionalNumber
from pandas_demog.core.block import Block
from pandas_demog.core.columns import POSITIVE
from pandas_demog.core.keys import Keys
from pandas_demog.core.options import refuse_unused
from pandas_demog.core.populations import Populations
from pandas_demog.core.types import Floats, Parameter

#: A survey's weight, cluster and stratum.
DESIGN = ("survey_weight", "cluster", "stratum")
#: Stands between a stratum and its cluster, in labels that hold both.
IN_STRATUM = " / "


def check_draws(draws: int | None, seed: int | None, name: str = "draws") -> None:
    if draws is None:
        refuse_unused("without draws=", seed=seed)
    elif not isinstance(draws, Integral) or draws < 2:
        raise ValueError(f"{name}= takes a whole number of draws, 2 or more, not {draws!r}.")
    if not (seed is None or (isinstance(seed, Integral) and seed >= 0)):
        raise ValueError(f"seed= takes a whole number, 0 or more, not {seed!r}.")


def generator(seed: int | None, keys: Keys, block: Block) -> np.random.Generator:
    """Random numbers that repeat for one seed and block, and differ between blocks and tables."""
    entropy: Any = np.random.SeedSequence(seed).entropy
    named = [keys.describe(block.populations[0]), *block.columns]
    content = hashlib.sha256(
        b"".join([repr(named).encode(), *(v.tobytes() for v in block.columns.values())])
    )
    return np.random.default_rng([entropy, int.from_bytes(content.digest())])


@dataclass(frozen=True)
class _Summed:
    """For each row, the number of weighted tabulations that a ``groupby().sum()`` added up."""

    parts: Floats

    def bind(self, name: str, populations: Populations) -> None:
        populations.warn(
            np.bincount(populations.runs.by_row(), self.parts > 1) > 0,
            "ambiguous_input",
            "'weight_effect' was added up over several tabulations, so their mean was used",
            "That is approximate if their weights differ. Tabulate the total from the records.",
        )


def with_design_effect(
    frame: pd.DataFrame, design_effect: Parameter
) -> tuple[pd.DataFrame, Arguments]:
    """The frame with one ``weight_effect`` at most, and the arguments that `variance_factor` reads."""
    effects = frame.filter(regex="^weight_effect")  # joined tabulations each bring one
    summed = None
    if len(effects.columns):
        names = effects.columns.str.replace("weight_effect", "summed_samples")
        parts = frame.reindex(columns=names).fillna(1).to_numpy(float)
        frame = frame.drop(columns=[*effects.columns, *names], errors="ignore")
        frame = frame.assign(weight_effect=(effects / parts).max(axis=1).array)
        if (parts != 1).any():
            summed = _Summed(parts.max(axis=1))
    return frame, {
        "design_effect": NumberArgument(design_effect, POSITIVE),
        "summed_samples": summed,
        "weight_effect": OptionalNumber(
            "weight_effect" if len(effects.columns) else None, POSITIVE
        ),
    }


def variance_factor(block: Block) -> Floats:
    """How many times the variance of a simple random sample a block's counts have."""
    given = block["design_effect"]
    if "weight_effect" not in block:
        _warn_if_not_counts(block, given)
        return given
    weights = block["weight_effect"]
    apart = (given != 1) & ((given < weights / 2) | (given > 20 * weights))
    concern = "design_effect= does not seem to allow for the weights, and was multiplied by 'weight_effect'"
    block.warn(
        apart,
        "ambiguous_input",
        concern,
        "Give their product; or drop that column.",
        weights,
        np.nan,
    )
    return np.where(apart | (given == 1), given * weights, np.maximum(given, weights))


def _warn_if_not_counts(block: Block, effect: Floats) -> None:
    """Chance follows the number of events, so they must not be scaled or averaged."""
    for name in filter(block.columns.__contains__, ("deaths", "births")):
        events = block[name] / effect
        fractions, filled = (
            ((events > 0) & (events < most)).sum(axis=1, keepdims=True) for most in (0.999, np.inf)
        )
        block.warn(
            (2 * fractions > filled) & (effect == 1),
            "implausible_input",
            f"most {name!r} lie between 0 and 1, so they are not counts of events",
            "Give the counts themselves, not thousands or yearly means. Pass years= for several years.",
            age=np.nan,
        )
