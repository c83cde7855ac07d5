"""How long the open age group lives, and laws of mortality at old ages."""

from functools import partial
from typing import Literal, NamedTuple, TypeAlias, get_args

import numpy as np

from pandas_demog.core.block import Block
from pandas_demog.core.types import Floats, Ints
from pandas_demog.life_tables.columns import RADIX
from pandas_demog.numerics.arrays import find_root, quadrature, total
from pandas_demog.numerics.fitting import fit_curve
from pandas_demog.numerics.laws import FORMULAS
from pandas_demog.numerics.lines import least_squares

CLOSURES = ("kannisto", "coale_demeny", "ortega")
OldAgeLaw: TypeAlias = Literal["kannisto", "gompertz", "makeham"]
LAWS: tuple[OldAgeLaw, ...] = get_args(OldAgeLaw)
_FIT_YEARS, _FIT_GROUPS = 20, 3
_NODES, _WEIGHTS = quadrature(48)


class Law(NamedTuple):
    """A hazard whose logit (Kannisto) or logarithm (Gompertz) is ``level + slope * t``.

    t counts years from the open age. Makeham's law adds a constant to Gompertz's.
    """

    name: str
    level: Floats
    slope: Floats
    constant: Floats | float = 0.0

    def survival(self, t: Floats) -> Floats:
        growth = np.expm1(self.slope * t)
        if self.name != "kannisto":
            return np.asarray(np.exp(-np.exp(self.level) * growth / self.slope - self.constant * t))
        return np.asarray(np.exp(-np.log1p(growth / (1 + np.exp(-self.level))) / self.slope))

    def expectancy(self) -> Floats:
        """Life expectancy at t = 0."""
        rise = 25 * self.slope  # integrate until the cumulated hazard is 25, when nobody is left
        if self.name != "kannisto":
            end = np.log1p(rise * np.exp(-self.level)) / self.slope
        else:
            end = np.log1p(np.expm1(rise) * (1 + np.exp(-self.level))) / self.slope
        return np.asarray(end * total(self.survival(end * _NODES) * _WEIGHTS))

    def with_expectancy(self, e: Floats) -> "Law":
        """The law with its level moved to give a life expectancy; missing if none does."""

        def excess(shift: Floats, i: Ints) -> Floats:
            constant = np.broadcast_to(self.constant, e.shape)[i]
            moved = Law(self.name, self.level[i] + shift[:, None], self.slope[i], constant)
            return np.log(moved.expectancy() / e[i])[:, 0]

        return self._replace(level=self.level + find_root(excess, len(e), -6, 6)[:, None])

    def later(self, t: Floats | float) -> "Law":
        """The same law, counted from `t` years on."""
        return self._replace(level=self.level + self.slope * t)


def fit_old_ages(
    block: Block, name: str, age: Ints, width: Floats, mx: Floats, all_given: bool = False
) -> Law:
    """Fit a law to the groups given, or to the last twenty years of them: at least three groups."""
    end = age[-1] + width[-1] if len(age) else 0
    count = len(age) if all_given else max(int(np.sum(age >= end - _FIT_YEARS)), _FIT_GROUPS)
    remedy = (
        "Use regroup() on small groups, or to end the table earlier. In life_table(), a "
        "number as closure= needs no fit."
    )
    if len(age) < 2:
        block.refuse_all(f"two or more closed age groups to fit {name.title()}'s law to", remedy)
    t, mx = (age + width / 2 - end)[-count:], mx[:, -count:]
    line = np.log(mx) if name != "kannisto" else np.log(mx / (1 - mx))
    usable = np.isfinite(line)
    level, slope = least_squares(t, line, usable)
    rule = f"rates that rise over the last closed groups, to fit {name.title()}'s law"
    block.refuse(~(slope > 1e-6), rule, remedy, age=end, kind="no_fit")
    concern = f"a rate that {name.title()}'s law cannot give was left out of its fit"
    block.warn(~usable, "dropped_rows", concern, remedy, mx, age[-count:])
    if name != "makeham":
        return Law(name, level, slope)
    rule = "deaths in three closed groups, and a fit of Makeham's law that converges"
    start = np.hstack([level, np.log(slope), level + slope * t[0] - 3])
    theta = fit_curve(partial(FORMULAS[name].curve, t), start, mx, 1.0 * usable, poisson=False)
    block.refuse(
        (np.isnan(theta[:, :1]) | (total(usable) < 3)) & block.valid,
        rule,
        "Use law='gompertz'.",
        age=end,
        kind="no_fit",
    )
    return Law(name, theta[:, :1], np.exp(theta[:, 1:2]), np.exp(theta[:, 2:]))


def open_expectancy(
    block: Block, closure: str, age: Ints, width: Floats, mx: Floats, qx: Floats
) -> Floats:
    """Life expectancy after the closed groups given, by one of `CLOSURES`."""
    if closure == "kannisto":
        return fit_old_ages(block, closure, age, width, mx).expectancy()
    if not len(age) or age[0] != 0 or age[-1] + width[-1] != 80:
        rule = f"a table from birth to 80+ for closure={closure!r}"
        block.refuse_all(rule, "Use regroup() to end at 80+, or closure='kannisto'.")
    l80 = RADIX * np.prod(1 - qx, axis=1, keepdims=True)
    # Coale and Demeny (1966), and Ortega's formula as Yegros (1984, Anexo 1) prints it.
    return np.asarray(
        coale_demeny_e80(l80) if closure == "coale_demeny" else 4.424 + 0.0000674 * l80
    )


def coale_demeny_e80(l80: Floats) -> Floats:
    """Life expectancy at 80 in the 1966 model tables, from l(80) on a radix of 100,000."""
    return 3.725 + 0.0000625 * l80
