"""Stable populations on model schedules, by single ages. Their ranges are this library's own."""

from functools import cache

import numpy as np

from pandas_demog.core.types import Floats
from pandas_demog.models.family import SINGLE_AGES
from pandas_demog.models.log_quadratic import log_quadratic_family
from pandas_demog.numerics.arrays import following, preceding
from pandas_demog.numerics.constants import coefficients
from pandas_demog.testing.cohorts import BIRTH_SHARES

MIDDLE = SINGLE_AGES + 0.5
_family = cache(log_quadratic_family)


def _death_rates(sex: str, e0: float) -> Floats:
    """The log-quadratic rates that go with a female life expectancy of roughly `e0`."""
    women, family = _family("female").e0, _family(sex)
    # Boys die a little more often than girls, and each row has 2.5% fewer deaths than the last.
    row = max(int(np.abs(women - e0).argmin()) - 4 * (sex == "male"), 0)
    lx, Tx = family.lx[row], family.Tx[row]
    beyond_the_model = np.interp(e0, [78, 84], [1, 0.9])
    return np.asarray((lx - following(lx)) / (Tx - following(Tx)) * beyond_the_model)


class Humans:
    """One population. `mortality`, `fertility` and `size` run from 0 to 1 over the human range."""

    def __init__(
        self, mortality: float, fertility: float, size: float, random: np.random.Generator
    ) -> None:
        self.random = random
        self.e0 = e0 = 84 - 59 * mortality
        # Few children go with long lives, and no population lasts on few and short ones.
        fewest, most = np.interp(e0, [25, 70], [5, 1.2]), np.interp(e0, [60, 84], [8, 2.5])
        self.tfr = fewest + fertility * (most - fewest)
        ages, gompits = coefficients("fertility/gompertz", "age booth")
        standard = np.interp(SINGLE_AGES, np.append(ages, 50), np.append(gompits, 15), -15)
        timing = random.uniform(-0.4, 0.2) + random.uniform(0.95, 1.3) * standard
        #: Births per woman in each year of age.
        self.asfr = self.tfr * np.diff(np.exp(-np.exp(-timing)), append=1).round(6)
        self.parity = np.cumsum(self.asfr) - self.asfr / 2
        self.marriage_age = np.interp(self.tfr, [1.2, 8], [28, 19]) + random.uniform(-1, 1)
        self.never_marry = random.uniform(0.02, 0.2)

        self.lx: dict[str, Floats] = {}
        self.Lx: dict[str, Floats] = {}
        for sex in BIRTH_SHARES:
            mx = _death_rates(sex, e0)
            self.lx[sex] = lx = np.exp(-preceding(np.cumsum(mx)))
            self.Lx[sex] = (lx - following(lx)) / mx
        for column in (self.lx, self.Lx):
            column["both"] = np.average([*column.values()], 0, [*BIRTH_SHARES.values()])

        daughters = BIRTH_SHARES["female"] * self.asfr * self.Lx["female"]
        # Low fertility has nowhere lasted long enough to give its own stable age structure.
        self.r = max(np.log(daughters.sum()) / np.average(MIDDLE, weights=daughters), -0.005)
        births = np.exp(-self.r * MIDDLE)
        self._births = births * 5000 * 20_000**size / (births @ self.Lx["both"])

    def people(self, sex: str) -> Floats:
        return np.asarray(self._births * BIRTH_SHARES.get(sex, 1) * self.Lx[sex])

    def mx(self, sex: str) -> Floats:
        return np.asarray((self.lx[sex] - following(self.lx[sex])) / self.Lx[sex])

    def survival(self, sex: str, start: Floats | float, end: Floats) -> Floats:
        before, after = (np.interp(age, SINGLE_AGES, self.lx[sex]) for age in (start, end))
        return np.asarray(after / before)

    def parents_alive(self, sex: str, age: Floats = MIDDLE) -> Floats:
        """The share whose mother, or father, is alive when they reach each age."""
        at_birth, births = MIDDLE[:, None] + 3 * (sex == "male"), self.asfr * self.people("female")
        return np.asarray(births @ self.survival(sex, at_birth, at_birth + age) / births.sum())

    def children_surviving(self, sex: str) -> Floats:
        """For each woman, by her age."""
        births = (self.asfr + preceding(self.asfr)) / 2
        return np.convolve(births, self.Lx[sex])[: len(MIDDLE)]

    def never_married(self, sex: str) -> Floats:
        """The wait for marriage has a gamma distribution, as in the model behind `widowhood`."""
        mean = self.marriage_age + {"female": 0, "both": 1.5, "male": 3}[sex]
        start = 10 + 0.35 * (mean - 10)
        wait = 3 * np.maximum(MIDDLE - start, 0) / (mean - start)
        waiting = np.exp(-wait) * (1 + wait + wait**2 / 2)
        return np.asarray(self.never_marry + (1 - self.never_marry) * waiting)
