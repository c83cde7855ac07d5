"""What is unlikely in a life table that is made or read. The limits are this library's own."""

import numpy as np
import pandas as pd

from pandas_demog.core.block import Block
from pandas_demog.core.columns import Limits, last_digit
from pandas_demog.core.types import Floats
from pandas_demog.numerics.arrays import above, following, total

#: The columns that follow from lx and Lx.
IMPLIED = ("qx", "mx", "dx", "ax", "ex", "Tx")


def warn_if_extreme_expectancy(block: Block, age: float, ex: Floats, leeway: float = 0) -> None:
    """Warn of a life expectancy at a table's first age that no population has had."""
    most = max(90 - 0.9 * age, 10) + max(leeway, 10 * ("draw" in block.keys))
    remedy = "Are deaths missing, or too few for a reliable estimate? Check the units, too."
    block.warn(
        (ex > most) & block.valid,
        "implausible_result",
        "life expectancy is implausibly high",
        remedy,
        ex,
        age,
    )
    remedy = "Check the units, and whether the deaths cover more than one year."
    low = (ex < 15) & (age == 0) & block.valid
    block.warn(low, "implausible_result", "life expectancy is implausibly low", remedy, ex, age)


def warn_if_law_moves_ex(block: Block, years: Floats) -> None:
    """Warn where a law, in place of rates that it was not fitted to, moves life expectancy by `years`."""
    concern = (
        "the law is far from the older rates that it replaces, and moves life expectancy by years"
    )
    remedy = "If those rates are sound, choose another law= or later fit_ages=."
    block.warn(np.abs(years) > 2, "extrapolation", concern, remedy, np.round(years, 1), np.nan)


def are_fractions(ax: Floats, width: Floats) -> Floats:
    """Whether ax is a share of each group, as Chiang writes it, and not years."""
    wide = (width >= 4) & (width < np.inf)
    return np.asarray((wide.sum() > 1) & (ax[:, wide] <= 1).all(axis=1, keepdims=True))


def warn_if_edited(block: Block) -> None:
    """Warn where a table's other columns do not follow from the lx and Lx that are read."""
    given = {name: block.columns.pop(name) for name in IMPLIED if name in block.columns}
    if not given or not block.is_open:
        return
    lx, Lx, n = block["lx"], block["Lx"], np.append(block.width[:-1], 0)
    dx, Tx = lx - following(lx), above(Lx)
    # Each column, as a numerator over a denominator.
    ratios: dict[str, tuple[Floats, Floats | int]]
    ratios = {"qx": (dx, lx), "mx": (dx, Lx), "dx": (dx, 1), "ex": (Tx, lx), "Tx": (Tx, 1)}
    ratios["ax"] = (Lx - n * (lx - dx), dx)
    work = np.empty(lx.shape)
    for name, values in given.items():
        top, bottom = ratios[name]
        share = 0.001 if name in ("ex", "Tx") else 0.005
        # Most tables are untouched, which shows quickly. In place, as large frames wait on memory.
        np.divide(np.multiply(values, bottom, out=work), top, out=work)
        if work.min() >= 1 - share and work.max() <= 1 + share:
            continue
        allowed = share * np.abs(top)
        if not (np.abs(values * bottom - top) > allowed).any():
            continue
        unit, people = last_digit(np.nan_to_num(values)), last_digit(lx)
        years = last_digit(np.nan_to_num(Lx)) * (len(n) / 2 if name in ("ex", "Tx") else 1)
        if name in ("qx", "mx"):  # offices print them per 1,000 or per 100,000
            power = np.log10(total(np.nan_to_num(values)[:, :-1]) / total((top / bottom)[:, :-1]))
            scale = 10 ** np.where(power > 1.5, np.round(power), 0)
            values, unit = values / scale, unit / scale
        allowed = allowed + unit * bottom + (people + years) * (1 + np.abs(values))
        wrong = np.abs(values * bottom - top) > allowed + n * people * (name == "ax")
        if name == "ax":
            wrong &= ~are_fractions(values, block.width)
        if name in ("qx", "ax"):  # conventions for the open group differ
            wrong[:, -1] = False
        concern = f"{name!r} does not follow from 'lx' and 'Lx', which were used"
        remedy = (
            "If the table was edited or joined, rebuild it with life_table(source='qx') or "
            "source='mx'; to end it earlier, regroup() the whole table rather than cut it."
        )
        block.warn(wrong, "implausible_input", concern, remedy, given[name])


def edited_qx(frame: pd.DataFrame) -> dict[str, Limits]:
    """The column that `warn_if_qx_edited` reads, for methods that take any part of a table."""
    return (
        {"qx": Limits(nullable=True)}
        if "qx" in frame.columns and "lx" in frame.columns and frame["qx"].dtype.kind == "f"
        else {}
    )


def warn_if_qx_edited(block: Block) -> None:
    """Warn where qx does not follow from the lx that is read."""
    if "qx" not in block or "lx" not in block:
        return
    qx, lx = block.columns.pop("qx"), block["lx"]
    implied = 1 - following(lx, np.nan) / lx
    allowed = 0.005 * implied + last_digit(np.nan_to_num(qx)) + 2 * last_digit(lx) / lx
    # Rows that were picked from a table, or a qx per 1,000, differ almost everywhere.
    wrong = (np.abs(qx - implied) > allowed) & (np.nanmax(qx, initial=0) <= 1)
    wrong &= wrong.mean(axis=1, keepdims=True) < 0.5
    remedy = "If the table was edited, rebuild it with life_table(source='qx')."
    block.warn(
        wrong, "implausible_input", "'qx' does not follow from 'lx', which was used", remedy, qx
    )


def warn_if_closure_outlives(block: Block, e: Floats, mx: Floats, reaching: Floats) -> None:
    """Growth makes 1 / mx too long a life in the open group. A closure should not be longer still."""
    deaths = block["deaths"][:, -1:] if "deaths" in block else 200
    longest = (1 + 4 / np.sqrt(deaths)) / mx
    block.warn(
        (e > longest) & ((e - 1 / mx) * reaching > 0.5),
        "implausible_result",
        "the closure lets the open group live longer than its own death rate allows",
        "Leave closure= out, or pass closure='mitra' with the group's growth rate as r=.",
        e,
        block.age[-1],
    )


def warn_if_open_early(block: Block) -> None:
    """Rates cannot show whether the open group grows, and nothing can if it starts very young."""
    early = 40 if "deaths" in block else 0 if "Lx" in block or block.labels.get("closure") else 70
    block.warn(
        block.age[-1] < early,
        "age_group",
        "the open group starts early, so 1 / mx may put life expectancy out by years",
        "Use a later open age. From age 40, closure='mitra' allows for growth.",
        age=block.age[-1],
    )
