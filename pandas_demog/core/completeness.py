"""The argument ``completeness=``: the share of events that were registered."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from pandas_demog.core.arguments import BoundArgument
from pandas_demog.core.block import Block
from pandas_demog.core.columns import Limits
from pandas_demog.core.joining import ByAgeArgument
from pandas_demog.core.messages import refusal
from pandas_demog.core.populations import Populations
from pandas_demog.core.types import ByAge, Floats


@dataclass(frozen=True)
class CompletenessArgument:
    """By age, as ``block.by_age[name]``; or None."""

    value: "ByAge | None"
    #: Columns to divide by it. Without any, the method applies it itself.
    divides: tuple[str, ...] = ()

    def bind(self, name: str, populations: Populations) -> BoundArgument | None:
        if self.value is None:
            return None
        if populations.frame.filter(["completeness"]).notna().any(axis=None):
            raise refusal(
                populations.method,
                "wrong_step",
                "takes a column named 'completeness' to mean that the figures are corrected already, "
                "so leave completeness= out",
                "If they are not, pass a Series indexed by the keys and drop that column, or give "
                "the column another name.",
                needs=False,
            )
        populations.warn(
            {"lx", "Lx"} <= set(populations.frame.columns) and "deaths" not in populations.columns,
            "ambiguous_input",
            "completeness= divided every rate of a finished life table, also any that was spliced in",
            "Correct the registered deaths first, and splice() afterwards.",
        )
        limits = Limits(0.001, 2, remedy="Give the share that was registered: 0.8, not 80.")
        return (
            ByAgeArgument(self.value, limits)
            .bind(name, populations)
            .then(partial(self._divide, name))
        )

    def _divide(self, name: str, block: Block) -> None:
        share = block.by_age[name]
        warn_if_deaths_removed(
            block,
            share.min(axis=1, keepdims=True),
            "Give the share that was registered, not the factor that corrects it.",
        )
        if self.divides:
            block.labels["corrected"] = True
        for column in filter(block.columns.__contains__, self.divides):
            block.columns[column] = block[column] / (
                share[:, None] if block[column].ndim == 3 else share
            )


def warn_if_deaths_removed(
    block: Block, completeness: Floats, remedy: str, highest: float = 1.05
) -> None:
    """Warn where a completeness takes away more registered events than a method's own error."""
    rule = f"a completeness above {highest:g} removes registered events"
    block.warn(completeness > highest, "implausible_result", rule, remedy, completeness, np.nan)
