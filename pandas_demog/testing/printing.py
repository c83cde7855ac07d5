"""Showing the table with which a property test failed."""

from dataclasses import dataclass
from typing import Any

import pandas as pd
from hypothesis import note


@dataclass
class _InFull:
    """Hypothesis prints this only for a failure, so other examples cost no formatting."""

    table: pd.DataFrame

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        if "..." in repr(self.table):
            printer.text(f"The table in full:\n{self.table.to_string()}")


def shown(table: pd.DataFrame) -> pd.DataFrame:
    """The table, to be returned from a composite strategy.

    After ``map`` or ``builds``, Hypothesis would print the call that made it, and not the table.
    """
    note(_InFull(table.copy()))  # the test may change its own
    return table
