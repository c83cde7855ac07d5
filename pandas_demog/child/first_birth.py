"""Hill's multipliers, for mothers grouped by the time since their first birth."""

import numpy as np
import pandas as pd

from pandas_demog.child.reports import read_children
from pandas_demog.core.block import Block
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import By, Date, Errors, Floats
from pandas_demog.core.vocabulary import Sex
from pandas_demog.estimates.columns import estimates
from pandas_demog.models.coale_demeny import REGIONS, Region
from pandas_demog.numerics.constants import coefficients
from pandas_demog.schemas.survival import parities, proportions_dead

#: The limits of P1/P2 and P2/P3 are this library's own. At 1, mothers have no more children.
_LOWEST_RATIOS = np.array([0.3, 0.5])
_HIGHEST_RATIO = 1.05


def time_since_first_birth(
    frame: pd.DataFrame,
    *,
    family: Region = "west",
    sex: Sex | None = None,
    date: "Date | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate child mortality from mothers grouped by the time since their first birth, by Hill's method.

    It gives q(2), q(5) and q(10), with their dates. It reads the same columns as `trussell`, by
    ``duration``, which is the completed years since the first birth (not since marriage). ``women``
    must count only mothers. The groups 0-4 to 20-24 are used, and the first three are required.

    Parameters
    ----------
    family : {"west", "north", "south", "east"}, default "west"
    sex : {"female", "male", "both"}, optional
        The children's sex. Parities are computed from the children in the frame.
    date : number, date, column name or Series, optional
        The date of the census or survey.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        Survival estimates by ``duration``, with ``parity``, ``proportion_dead`` and ``k``. The
        groups 5-9 to 15-19 are marked as trusted. In model populations, the other two groups give a
        mortality that is 3% to 5% too high.

    Notes
    -----
    The estimate is ``q(x) = k D``, for x = 2, 5, 5, 5 and 10. Both k and the years before the
    survey have the form ``a + b P1/P2 + c P2/P3``, with the parities of the first three groups of
    duration, not of age. The method assumes constant fertility, a steady change in mortality, and
    that a child's risk does not depend on its birth order or its mother's survival.

    References
    ----------
    Moultrie et al. (2013), tables 16.3 and 16.4.

    Examples
    --------
    >>> mothers = pd.DataFrame({"duration": ["0-4", "5-9", "10-14"], "parity": [1.5, 3, 4]})
    >>> found = mothers.assign(proportion_dead=0.1).demog.time_since_first_birth(date=2020.5)
    >>> found[["to_age", "q", "date"]].round(3)
              to_age      q      date
    duration
    0            2.0  0.114  2018.540
    5            5.0  0.107  2016.155
    10           5.0  0.098  2013.248
    """
    choose("family", family, REGIONS)
    method = "time_since_first_birth"
    lines = coefficients("child/first_birth", "x k_a k_b k_c t_a t_b t_c", family=family)

    def estimate(block: Block) -> ResultRows:
        block = block.five_year_groups(0, 20, needs=(0, 5, 10))
        x, k_a, k_b, k_c, t_a, t_b, t_c = lines[:, block.age // 5]
        parity, dead = parities(block), proportions_dead(block)
        _require_mothers(block, parity)
        p1_p2, p2_p3 = np.hsplit(_ratios(block, parity), 2)
        k = k_a + k_b * p1_p2 + k_c * p2_p3
        return estimates(
            block,
            method,
            0,
            x,
            survival=1 - k * dead,
            trusted=(block.age >= 5) & (block.age <= 15),
            years_ago=t_a + t_b * p1_p2 + t_c * p2_p3,
            family=family,
            parity=parity,
            proportion_dead=dead,
            k=k,
        )

    return read_children(frame, method, sex, date, by, errors, "duration").apply(estimate)


def _require_mothers(block: Block, parity: Floats) -> None:
    """Every mother has a child, and about half of those are of each sex."""
    both = block.sex == "both"
    least = 1 - 1e-9 if both else 0.4
    # Draws of a sound table, and the sexes of a few children, fall below that by chance.
    by_chance = "women" in block and (not both or "draw" in block.keys)
    margin = 4 * np.sqrt(least / block["women"]) if by_chance else 0
    block.refuse(
        parity < least - margin,
        f"a mean parity of {least:.1g} or more, as mothers have",
        "Count only mothers in 'women', by the years since their first birth."
        + " If the children are of one sex, pass sex=." * both,
        found=parity,
    )


def _ratios(block: Block, parity: Floats) -> Floats:
    """P1/P2 and P2/P3, as two columns."""
    block.refuse(
        ~(parity[:, :3] > 0),
        "mothers and children born in the groups of its parity ratios",
        "Pool this population with another, or pass errors='coerce'.",
        age=block.age[:3],
        kind="too_little_data",
    )
    ratios = parity[:, :2] / parity[:, 1:3]
    block.warn(
        (ratios < _LOWEST_RATIOS) | (ratios > _HIGHEST_RATIO),
        "extrapolation",
        "the mean parity over that of the next group is unusual for mothers",
        "The multipliers are extrapolated. Is 'duration' the time since the first birth?",
        ratios,
        block.age[:2],
    )
    return ratios
