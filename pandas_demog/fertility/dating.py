"""What a fertility result needs to join a trend: its date, and its type of source."""

from dataclasses import replace

import pandas as pd

from pandas_demog.core.arguments import Arguments, DateArgument
from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput, Kernel
from pandas_demog.core.glossary import mark_source
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import Date


def when(date: "Date | None") -> Arguments:
    """The argument ``date=``. Without it, the frame's own ``date`` travels to the result unchanged."""
    return {} if date is None else {"date": DateArgument(date)}


def apply_dated(
    data: CheckedInput, kernel: Kernel, source_type: str | None, shift: float = 0
) -> pd.DataFrame:
    """The result, dated `shift` years before ``date=``. Without a `source_type`, the frame's own serves."""

    def dated(block: Block) -> ResultRows:
        rows = kernel(block)
        if "date" not in block.parameters or "date" in block.keys:
            return rows
        lag = block["interval"] / 2 if "interval" in block else shift
        date = block["date"] - lag
        return replace(rows, columns={**rows.columns, "date": date})

    result = data.apply(dated)
    if source_type is None:
        return result
    if (data.is_given("date") or "source_type" in result) and "source_type" not in data.keys.names:
        result["source_type"] = source_type
    return mark_source(result, source_type)
