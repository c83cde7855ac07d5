"""A family of model life tables, tabulated by single ages and read between its tables."""

from dataclasses import dataclass

import numpy as np

from pandas_demog.core.ages import widths
from pandas_demog.core.types import Floats, Ints
from pandas_demog.life_tables.columns import RADIX, from_survivors
from pandas_demog.life_tables.separation import both_sexes
from pandas_demog.numerics.arrays import above, following, interpolate
from pandas_demog.numerics.constants import coefficients

TOP = 110
ABRIDGED = np.array([0, 1, *range(5, TOP + 1, 5)])
SINGLE_AGES = np.arange(TOP + 1)


@dataclass(frozen=True)
class Family:
    """Tables in order of falling mortality, on a radix of 1. Between two, all is linear."""

    #: Each table's level; or its e0, in a family that has no levels.
    index: Floats
    has_levels: bool
    #: Shape (tables, ages 0 to `TOP`).
    lx: Floats
    Tx: Floats
    #: Where the published tables end.
    open_age: int
    #: The part of `index` outside which the model is extrapolated.
    confirmed: tuple[float, float] = (-np.inf, np.inf)

    @property
    def e0(self) -> Floats:
        return self.Tx[:, 0]

    @property
    def span(self) -> str:
        """The family's range, for messages."""
        low, high = self.index[[0, -1]]
        return f"levels {low:g}-{high:g}" if self.has_levels else f"e0 {low:.1f}-{high:.1f}"

    def with_e0(self, e0: Floats) -> Floats:
        """The index of the table with each life expectancy at birth."""
        return self.match(self.e0, np.ones(len(self.index)), e0)

    def level(self, index: Floats) -> Floats:
        return index if self.has_levels else index * np.nan

    def read(self, values: Floats, index: Floats) -> Floats:
        """Rows of `values` (one for each table) at each `index`; missing outside the family."""
        position = np.interp(index, self.index, np.arange(len(self.index)), np.nan, np.nan)
        below = np.minimum(np.nan_to_num(position).astype(np.intp), len(self.index) - 2)
        return np.asarray(
            values[below] + (position - below)[..., None] * np.diff(values, axis=0)[below]
        )

    def table(self, index: Floats, age: Ints) -> dict[str, Floats]:
        """Life table columns on the given lower bounds, one table for each `index`."""
        lx, Tx = self.lx[:, age], self.Tx[:, age]
        lx, Lx = self.read(lx, index), self.read(Tx - following(Tx), index)
        scale = RADIX / lx[..., :1]
        return from_survivors(widths(age), lx * scale, Lx * scale)

    def survivors(self, age: float) -> Floats:
        """Each table's l(x) at any exact age."""
        return interpolate(age, SINGLE_AGES, self.lx)[:, 0]

    def match(self, top: Floats, bottom: Floats, ratio: Floats) -> Floats:
        """The index at which ``top / bottom`` equals each `ratio`; missing outside the family."""
        rising = np.maximum.accumulate(top / bottom)
        below = np.clip(np.searchsorted(rising, ratio) - 1, 0, len(rising) - 2)
        short, over = (top[i] - ratio * bottom[i] for i in (below, below + 1))
        share = short / (short - over)
        inside = (share > -1e-9) & (share < 1 + 1e-9)
        index = self.index[below] + np.clip(share, 0, 1) * np.diff(self.index)[below]
        return np.where(inside, index, np.nan)


def child_survivors(l1: Floats, l5: Floats, family: str, sex: str) -> Floats:
    """l(2), l(3) and l(4) by Coale and Demeny's weights, from columns on a radix of 1."""
    if sex == "both":
        return both_sexes(*(child_survivors(l1, l5, family, one) for one in ("female", "male")))
    base, slope = coefficients(
        "models/coale_demeny_child_weights", "weight slope", family=family, sex=sex
    )
    weight = base + slope * np.maximum(0, l1 - 0.9)
    return np.asarray(weight * l1 + (1 - weight) * l5)


def single_years(lx: Floats, Lx: Floats, childhood: Floats) -> tuple[Floats, Floats]:
    """lx and Tx by single ages, from abridged tables that end at `TOP`, keeping their lx and Tx."""
    from scipy.interpolate import PchipInterpolator

    age = ABRIDGED
    known = np.insert(lx, [2, 2, 2], childhood, axis=1)
    single = np.exp(
        PchipInterpolator(np.insert(age, 2, [2, 3, 4]), np.log(known), axis=1)(SINGLE_AGES)
    )
    single[:, age] = lx
    group = np.searchsorted(age, SINGLE_AGES, side="right") - 1

    def separation(survivors: Floats) -> Floats:
        """One factor serves all the years of a group, chosen to give the group's Lx."""
        ax = (Lx - np.add.reduceat(following(survivors), age, axis=1)) / (lx - following(lx))
        return np.asarray(ax[:, group])

    # Where the curve sags too far for any factor, it is drawn towards its chord, just enough.
    ax, chord = separation(single), interpolate(SINGLE_AGES, age, lx)
    sags = (ax > 1) & (SINGLE_AGES < TOP)
    share = np.divide(ax - 1, ax - separation(chord), out=np.zeros(ax.shape), where=sags)
    single += share * (chord - single)
    finishers = following(single)
    return single, above(finishers + separation(single) * (single - finishers))


def from_abridged(
    lx: Floats,
    Lx: Floats,
    sex: str,
    open_age: int,
    confirmed: tuple[float, float] = (-np.inf, np.inf),
) -> Family:
    """A family without levels, whose ages 2 to 4 take the West weights."""
    lx, Tx = single_years(lx, Lx, child_survivors(lx[:, 1:2], lx[:, 2:3], "west", sex))
    return Family(Tx[:, 0], False, lx, Tx, open_age, confirmed)
