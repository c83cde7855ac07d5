"""El-Badry's correction, made while women's records are tabulated."""

import numpy as np

from pandas_demog.core.faults import Fault
from pandas_demog.core.types import Bools, Floats, Ints
from pandas_demog.fertility.el_badry import POOR_LINE, judge_line
from pandas_demog.numerics.lines import least_squares
from pandas_demog.records.tally import Records
from pandas_demog.records.totals import Totals

_PARITIES, _NO_BIRTHS = "\0parities", "\0no answer on births"
_LEFT_OUT = "Its women of unknown parity were all left out."


def count_parities(
    women: Records, cell: Ints, cells: int, childless: Bools, not_stated: Bools
) -> dict[str, Floats]:
    """Sums of the childless, the not stated and the mothers, by age."""
    group = np.where(childless, 0, np.where(not_stated, 1, 2))
    slot = np.where(cell < cells, group * cells + cell, 3 * cells)
    # Whether the line holds is settled on the sample itself, and not in each replicate.
    weights = np.ones(len(cell)) if women.weights is None else women.weights
    own, size = women.population * (3 * cells + 1) + slot, women.keys.count * (3 * cells + 1)
    moments = [np.bincount(own, weights**n, size).reshape(-1, 3 * cells + 1) for n in (1, 2)]
    women.checks[_PARITIES] = np.stack(moments, axis=1)[..., :-1].reshape(-1, 2, 3, cells)
    return {_PARITIES: women.count(slot, 3 * cells)}


def count_without_births(
    women: Records, cell: Ints, cells: int, silent: Bools
) -> dict[str, Floats]:
    """Sums of the women who stated neither their parity nor their recent births."""
    return {_NO_BIRTHS: women.count(np.where(silent, cell, cells), cells)}


def return_childless(totals: Totals, age: Ints, width: Floats) -> None:
    """Add to the women those of the not stated who are above the line's intercept."""
    sums, used = totals.sums, (age >= 15) & (age + width <= 50)
    holds = _line_holds(totals, used)
    counts = sums.pop(_PARITIES).reshape(-1, 3, len(age))
    women, Z, U = _shares(counts)
    with np.errstate(divide="ignore", invalid="ignore"):  # `_line_holds` has told of it
        intercept = least_squares(Z, U, used)[0]
    holds = holds.repeat(len(counts) // len(holds))[:, None] & used
    returned = np.where(holds, women * np.nan_to_num(np.clip(U - intercept, 0, U)), 0)
    sums["women"] = sums["women"] + returned
    if _NO_BIRTHS in sums:  # those who said that they had no birth are counted already
        absent = np.minimum(returned, sums.pop(_NO_BIRTHS))
        sums["women_reporting_births"] = sums["women_reporting_births"] + absent


def _shares(counts: Floats) -> tuple[Floats, Floats, Floats]:
    """All the women, and the shares who are childless and not stated."""
    women = counts.sum(axis=1)
    Z, U = (counts[:, group] / np.where(women > 0, women, 1) for group in (0, 1))
    return women, Z, U


def _line_holds(totals: Totals, used: Bools) -> Bools:
    weights, squares = totals.checks[_PARITIES][..., used].swapaxes(0, 1)
    women, Z, U = _shares(weights)
    with np.errstate(divide="ignore", invalid="ignore"):
        intercept, slope = least_squares(Z, U, used[used])
        line = judge_line(Z, U, women**2 / squares.sum(axis=1), intercept, slope)
    needed = U.any(axis=1)
    lacking = (women == 0).any(axis=1) | np.isnan(slope[:, 0])
    rule = "el-Badry's line needs women in every group from 15 to 49, whose childlessness varies"
    totals.tell(Fault("method_assumption", rule, _LEFT_OUT), needed & lacking)
    poor = line.poor[:, 0] & ~lacking
    totals.tell(Fault("method_assumption", POOR_LINE, _LEFT_OUT), needed & poor)
    return np.asarray(line.rising[:, 0] & ~poor & ~lacking)
