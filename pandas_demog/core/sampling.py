"""What all random draws share: their options, their generators, and design effects."""

import hashlib
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import Arguments, NumberArgument, OptionalNumber
from pandas_demog.core.block import Block
from pandas_demog.core.columns import POSITIVE
from pandas_demog.core.keys import Keys
from pandas_demog.core.options import refuse_unused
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


def with_design_effect(
    frame: pd.DataFrame, design_effect: Parameter
) -> tuple[pd.DataFrame, Arguments]:
    """The frame with one ``weight_effect`` at most, and the arguments that `variance_factor` reads."""
    effects = frame.filter(regex="^weight_effect")  # joined tabulations each bring one
    if len(effects.columns):
        frame = frame.drop(columns=effects.columns).assign(weight_effect=effects.max(axis=1).array)
    return frame, {
        "design_effect": NumberArgument(design_effect, POSITIVE),
        "weight_effect": OptionalNumber(
            "weight_effect" if len(effects.columns) else None, POSITIVE
        ),
    }


def variance_factor(block: Block) -> Floats:
    """How many times the variance of a simple random sample a block's counts have."""
    given = block["design_effect"]
    if "weight_effect" not in block:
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
