"""Model life tables on request."""

from collections.abc import Sequence

import numpy as np

from pandas_demog.core.ages import lower_bounds
from pandas_demog.core.block import Block
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import Ages, DemogFrame, Errors, Floats, Ints, chainable
from pandas_demog.core.vocabulary import SEXES, Sex
from pandas_demog.life_tables.summaries import summarise
from pandas_demog.models.catalogue import FAMILIES, FamilyArgument, FamilyName, family_of
from pandas_demog.models.family import ABRIDGED, TOP, Family
from pandas_demog.models.log_quadratic import (
    K,
    log_quadratic,
    log_quadratic_rows,
    solve_k,
    under_five_for,
)
from pandas_demog.models.requests import Figures, read_requests, requested
from pandas_demog.numerics.arrays import above

_CHILD_AGE = {"infant_mortality": 1, "under_five_mortality": 5}


def model_ages(ages: Ages, open_age: int) -> Ints:
    """Read ``ages=`` for a table made from a model."""
    age = lower_bounds(ages, 0, open_age)
    if age[-1] > TOP:
        raise ValueError(f"ages= can run to {TOP} in a model table, not to {age[-1]}.")
    return age


def warn_if_extrapolated(block: Block, family: Family, index: Floats) -> None:
    low, high = family.confirmed
    concern = f"the model is extrapolated beyond e0 of {low:g} to {high:g}"
    beyond = (index < low - 1e-6) | (index > high + 1e-6)
    block.warn(
        beyond, "extrapolation", concern, "The 'log_quadratic' family reaches further.", index
    )


def model_rows(block: Block, family: Family, index: Floats, ages: Ages) -> ResultRows:
    """The tables at a column of levels (or e0), with their ``level``."""
    warn_if_extrapolated(block.select(slice(0)), family, index)
    age = model_ages(ages, family.open_age)
    return ResultRows(family.table(index[:, 0], age) | {"level": family.level(index)}, age)


def model_life_table(
    family: FamilyName | Sequence[FamilyName] = "west",
    sex: Sex | Sequence[Sex] = "both",
    *,
    level: "Figures | None" = None,
    e0: "Figures | None" = None,
    infant_mortality: "Figures | None" = None,
    under_five_mortality: "Figures | None" = None,
    adult_mortality: "Figures | None" = None,
    ages: Ages = "abridged",
    edition: int = 1966,
    errors: Errors = "raise",
) -> DemogFrame:
    """Build model life tables for a given level, life expectancy at birth or child mortality.

    Parameters
    ----------
    family : str or sequence of str, default "west"
        Coale and Demeny's "west", "north", "south" or "east"; the United Nations'
        "latin_american", "chilean", "south_asian", "far_eastern" or "general"; or
        "log_quadratic". The last six have no levels.
    sex : {"female", "male", "both"} or a sequence of them, default "both"
    level, e0, infant_mortality, under_five_mortality : number, sequence or Series
        Give one of them. Levels run from 1 to 25, and may be fractional.
    adult_mortality : number, sequence or Series, optional
        The probability 45q15. In "log_quadratic", you may give this or `e0` together with a figure
        for child mortality, and it then determines ``k``.
    ages : sequence of int, or {"abridged", "detailed", "five_year", "single"}
        The lower bounds of the age groups, up to 110. A named set of ages ends where the published
        tables end.
    edition : {1966, 1983}, default 1966
        The edition of the Coale-Demeny tables. Level 25 of the 1966 edition is taken from that of
        1983.
    errors : {"raise", "coerce"}
        As in every method.

    Returns
    -------
    pandas.DataFrame
        Life tables, with ``level``, ``sex`` and ``family``. Each argument given as a sequence
        becomes a key; a Series brings its own named index as keys.

    Notes
    -----
    The Coale-Demeny tables come from the regressions of qx on e(10) in Coale and Demeny (1966;
    with Vaughan, 1983). Both sexes are ``(1.05 male + female) / 2.05``, and fractional levels are
    linear in lx and Lx. The e(10) of each level and the weights for ages 2 to 4 are **derived**
    for this library, as are single ages above 5 and, in the 1966 edition, ages past 80.

    The other families follow United Nations (1982) and Wilmoth and others (2012).
    Their l(2) to l(4), the UN tables past 85, and the UN tables for both sexes are **derived**.
    The Coale-Demeny tables end at a female e0 of 80, and their e0 is too low where child mortality
    is low. At a 5q0 of 0.0132 they give 76.4, while the United Nations' extended West tables give
    79.1.

    References
    ----------
    Coale and Demeny (1966).
    Coale, Demeny and Vaughan (1983).
    United Nations (1982).
    United Nations (1990).
    Wilmoth et al. (2012).

    Examples
    --------
    >>> dg.model_life_table("west", "female", level=13).loc[[1, 5, 50], "lx"].round()
    age
    1     88169.0
    5     81848.0
    50    60234.0
    Name: lx, dtype: float64
    """
    named = {
        "level": level,
        "infant_mortality": infant_mortality,
        "under_five_mortality": under_five_mortality,
        "adult_mortality": adult_mortality,
        "e0": e0,
    }
    figures = {name: value for name, value in named.items() if value is not None}
    first, *others = [*figures] or ["adult_mortality"]
    paired = (
        first in _CHILD_AGE
        and others in (["e0"], ["adult_mortality"])
        and set(np.ravel(family)) == {"log_quadratic"}
    )
    if first == "adult_mortality" or (others and not paired):
        raise ValueError(
            "model_life_table() needs either level= or e0=, or one of infant_mortality= "
            "and under_five_mortality=. "
            "Only 'log_quadratic' takes adult_mortality= or e0= beside one of those two."
        )
    labels = {"family": (family, FAMILIES), "sex": (sex, SEXES)}
    data = read_requests(
        "model_life_table", labels, figures, errors, {"family": FamilyArgument(None, edition)}
    )

    def tables(block: Block) -> ResultRows:
        model, target = family_of(block, edition=edition), block[f"{first}="]
        if first in _CHILD_AGE:
            lx = model.lx[:, _CHILD_AGE[first]]
            scale, index = 1 - lx, model.match(lx, np.ones(len(lx)), 1 - target)
        elif first == "e0":
            scale, index = model.e0, model.with_e0(target)
        elif model.has_levels:
            scale, index = model.index, target
        else:
            block.refuse_all(
                "e0= for a family that has no levels",
                "Only Coale-Demeny's have them.",
                kind="bad_argument",
            )
        outside = ~((index >= model.index[0]) & (index <= model.index[-1]))
        rule = f"{first}= between {scale.min():.4g} and {scale.max():.4g}"
        block.refuse(
            outside, rule, "The tables are not extrapolated.", target, np.nan, kind="bad_argument"
        )
        if first in _CHILD_AGE and block.labels["family"] == "log_quadratic":
            under_five = (
                under_five_for(block.sex, target) if first == "infant_mortality" else target
            )
            k = _k_for(block, under_five, others[0]) if paired else 0 * target
            return requested(data, log_quadratic_rows(block, under_five, k, model_ages(ages, TOP)))
        return requested(data, model_rows(block, model, index, ages))

    return chainable(data.apply(tables))


def _k_for(block: Block, under_five: Floats, name: str) -> Floats:
    def figure(lx: Floats, Lx: Floats) -> Floats:
        return summarise(ABRIDGED, lx, above(Lx))[name][:, None]

    target = block[f"{name}="]
    k = solve_k(block.sex, under_five, lambda lx, Lx, i: figure(lx, Lx) - target[i])
    if (lost := np.isnan(k) & block.valid).any():
        ends = np.sort(np.hstack([figure(*log_quadratic(block.sex, under_five, one)) for one in K]))
        found = np.array(
            [
                f"{x:g}, outside {low:.4g} to {high:.4g}"
                for x, low, high in np.hstack([target, ends])
            ]
        )
        remedy = (
            "k does not change the oldest ages: give adult_mortality=."
            if name == "e0"
            else "Check both figures."
        )
        block.refuse(
            lost,
            f"{name}= that the model reaches with that child mortality",
            remedy,
            found[:, None],
            np.nan,
            kind="no_fit",
        )
    return k
