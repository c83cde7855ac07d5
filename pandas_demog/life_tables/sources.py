"""Which of a frame's columns a life table is built from, and whether the others agree."""

from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import Arguments
from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.columns import SINGLE_PRECISION, last_digit, to_numbers
from pandas_demog.core.options import choose
from pandas_demog.core.types import By, Errors, EventsCovered, Floats
from pandas_demog.life_tables.columns import MERGE_TOP
from pandas_demog.life_tables.separation import probability
from pandas_demog.numerics.arrays import following
from pandas_demog.schemas import LifeTable, Mortality, Rates
from pandas_demog.schemas.base import column_sets_of, columns_of, find_columns, read, refuse_columns

_FORMS = {"deaths": column_sets_of(Mortality), "mx": [["mx"]], "qx": [["qx"]], "lx": [["lx"]]}


def source_columns(frame: pd.DataFrame, source: str | None) -> list[str]:
    """The chosen source; or else the first found, and then the others to check it by."""
    names = list(_FORMS) if source is None else [choose("source", source, _FORMS)]
    found = [name for name in names if find_columns(frame, _FORMS[name])]
    if not found:
        refuse_columns(frame, [f for name in names for f in _FORMS[name]], "life_table", "age")
    if found[0] != "deaths" and len(found) > 1:
        found.sort(key=lambda name: name != "lx" and _coarse(frame[name]))
    wanted = [*found, "ax"] + ["lx", "Lx"] * ("Lx" in frame.columns and "lx" in frame.columns)
    if found[0] in ("qx", "lx"):
        wanted += ["mx", "ex"]  # for the open group
    if source and "ax" in frame.columns:  # stale, if the table was edited or spliced
        wanted = [name for name in wanted if name == source or name not in ("lx", "Lx")]
    return [name for name in wanted if name in frame.columns]


def _coarse(column: Any) -> bool:
    """Whether rates have so few decimals that children's are lost."""
    if isinstance(column, pd.DataFrame):  # a repeated name, which is refused later
        return False
    values = np.nan_to_num(to_numbers(column.iloc[:1000]), posinf=0, neginf=0)
    return bool(last_digit(values[None]).item() >= 1e-3 and values.min(initial=1) < 0.05)


def read_source(
    frame: pd.DataFrame, columns: list[str], by: By, errors: Errors, arguments: Arguments
) -> CheckedInput:
    """Read the columns that `source_columns` chose."""
    first, *others = columns
    if first == "deaths":
        extra = {name: columns_of(LifeTable)[name] for name in others}
        # The rates are compared by check_agreement(), unless source= has settled it.
        frame = frame.drop(columns="mx") if "mx" in frame.columns and "mx" not in others else frame
        return read(frame, Mortality, "life_table", by, errors, arguments, extra=extra)
    return read(
        frame,
        LifeTable,
        "life_table",
        by,
        errors,
        arguments,
        column_sets=[[first]],
        optional_columns=others,
    )


def read_rates(
    frame: pd.DataFrame,
    method: str,
    by: By,
    errors: Errors,
    arguments: Arguments | None = None,
    events: EventsCovered = "all",
) -> CheckedInput:
    """Read deaths and people; or, failing those, ``mx``."""
    counts = find_columns(frame, column_sets_of(Mortality)) or "mx" not in frame.columns
    column_sets = [*column_sets_of(Mortality), ["mx"]]
    return read(
        frame,
        Mortality if counts else Rates,
        method,
        by,
        errors,
        arguments,
        events=events,
        column_sets=column_sets,
    )


def exposure(block: Block, years: Floats | float) -> Floats:
    """Person-years at risk."""
    if "population" not in block:
        return block["person_years"]
    return block["population"] if np.all(years == 1) else block["population"] * years


def death_rates(block: Block, years: Floats | float, open_too: bool = True) -> Floats:
    """Deaths over exposure, refusing a group in which nobody was at risk."""
    at_risk = exposure(block, years)
    if not at_risk.all():
        empty = (at_risk == 0) & (open_too | (block.width < np.inf))
        name = "population" if "population" in block else "person_years"
        remedy = f"{MERGE_TOP} In life_table(), open_age='auto' does that for each population."
        block.refuse(
            empty, "people in every age group", remedy, column=name, kind="too_little_data"
        )
    return np.asarray(block["deaths"] / at_risk)


def check_agreement(block: Block, years: Floats | float) -> None:
    """Refuse sources that differ by more than their rounding: the table was edited."""
    mx, n = block.columns.get("mx"), block.width

    def refuse(wrong: Floats, first: str, second: str) -> None:
        remedy = f"Choose the column to use, with source={first!r} or source={second!r}."
        block.refuse(wrong, f"{first!r} and {second!r} to agree", remedy, column=second)

    mx_error = 0 if mx is None else last_digit(np.nan_to_num(mx))
    if "deaths" in block:
        at_risk = exposure(block, years)
        counted, error = block["deaths"] / at_risk, last_digit(block["deaths"]) / 2 / at_risk
        if mx is not None:
            refuse(np.abs(counted - mx) > error + mx_error + SINGLE_PRECISION * mx, "deaths", "mx")
        else:
            mx, mx_error = counted, error
    qx = block.columns.get("qx")
    qx_error: Floats | float = SINGLE_PRECISION
    if qx is not None:
        qx_error = qx_error + last_digit(np.nan_to_num(qx))
    if "lx" in block:
        lx = block["lx"]
        implied, error = 1 - following(lx, np.nan) / lx, 2 * last_digit(lx) / lx
        if qx is not None:
            refuse(np.abs(implied - qx) > qx_error + error, "qx", "lx")
        else:
            qx, qx_error = implied, qx_error + error
    if mx is None or qx is None:
        return
    soonest, latest = np.zeros(len(n)), n
    if "ax" in block:
        error = last_digit(np.nan_to_num(block["ax"]))
        soonest, latest = block["ax"] - error, block["ax"] + error
    wrong = (qx < probability(mx - mx_error, soonest, n) - qx_error) | (
        qx > probability(mx + mx_error, latest, n) + qx_error
    )
    if "Lx" in block:
        lx, Lx = block["lx"], block["Lx"]
        error = (
            2 * last_digit(lx) + mx * last_digit(np.nan_to_num(Lx))
        ) / Lx + SINGLE_PRECISION * (1 + mx)
        wrong |= (
            np.abs((lx - following(lx, 0 if block.is_open else np.nan)) / Lx - mx)
            > mx_error + error
        )
    refuse(wrong, "mx" if "mx" in block else "deaths", "qx" if "qx" in block else "lx")
