"""Deaths of the year before the second census, as households report them."""

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

import numpy as np

from pandas_demog.core.arguments import BoundArgument
from pandas_demog.core.block import Block
from pandas_demog.core.options import choose
from pandas_demog.core.populations import Populations
from pandas_demog.core.types import Floats

DeathsAt: TypeAlias = Literal["interval", "second_census"]


@dataclass(frozen=True)
class DeathsAtArgument:
    """Gives a block the deaths that the reported rates imply for the middle of the interval.

    It needs ``interval`` and ``years`` to be bound before it.
    """

    value: DeathsAt | None

    def bind(self, name: str, populations: Populations) -> BoundArgument | None:
        if self.value is None:
            populations.warn(
                "weight_effect" in populations.frame.columns,
                "ambiguous_input",
                "the counts come from weighted records, but the deaths were taken as the mean of "
                "the years between the censuses",
                "If households reported them at the second census, pass deaths_at='second_census'. "
                "If not, pass deaths_at='interval'.",
            )
        elif choose(name, self.value, get_args(DeathsAt)) == "second_census":
            return BoundArgument(_move_to_middle)
        return None


def _move_to_middle(block: Block) -> None:
    middle, late = np.sqrt(block["population_1"] * block["population_2"]), people_at_risk(block)
    block.columns["deaths"] = block["deaths"] * np.where(late > 0, middle / late, 1)
    block.labels["at_second_census"] = True


def at_second_census(block: Block) -> bool:
    return "at_second_census" in block.labels


def people_at_risk(block: Block) -> Floats:
    """The population in the middle of the years that the households were asked about."""
    first, second = block["population_1"], block["population_2"]
    back = block.parameters.get("years", 1) / 2 / block["interval"]
    return np.asarray(first**back * second ** (1 - back))
