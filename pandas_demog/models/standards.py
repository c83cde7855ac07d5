"""Standards of the logit system, as logits at the single ages 1 to `TOP`."""

from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from pandas_demog.core.arguments import Arguments, BoundArgument
from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.checks import InputSpec
from pandas_demog.core.columns import Limits
from pandas_demog.core.joining import FrameArgument
from pandas_demog.core.keys import has
from pandas_demog.core.options import choose
from pandas_demog.core.populations import Populations
from pandas_demog.core.shapes import ExactAges
from pandas_demog.core.types import By, Errors, Floats, Ints
from pandas_demog.life_tables.plausibility import edited_qx, warn_if_qx_edited
from pandas_demog.models.catalogue import FAMILIES, FamilyName, get_family
from pandas_demog.models.family import SINGLE_AGES, TOP
from pandas_demog.numerics.constants import coefficients
from pandas_demog.numerics.lines import least_squares
from pandas_demog.schemas.base import refuse_columns

StandardName: TypeAlias = Literal["brass", "african", "argentina_1960", "mexico_1970", FamilyName]
#: A name, a Series of lx by age, or a life table.
Standard: TypeAlias = "StandardName | pd.Series[Any] | pd.DataFrame"
STANDARDS = get_args(StandardName)
LOGIT_AGES = SINGLE_AGES[1:]
STANDARD_E0 = 60.0
_EXTENDED = "the standard ends before age 80, so Gompertz's law extended it"


def logit(lx: Floats) -> Floats:
    """Brass's logit of survivors on a radix of 1."""
    return np.asarray(0.5 * np.log((1 - lx) / lx))


def antilogit(logits: Floats) -> Floats:
    return np.asarray(1 / (1 + np.exp(2 * logits)))


def level_for(survival: Floats, start: Floats | float, end: Floats) -> Floats:
    """The alpha that, with beta = 1, gives `survival` between two logits of a standard."""
    return np.asarray(
        0.5 * np.log((1 - survival) / (survival * np.exp(2 * end) - np.exp(2 * start)))
    )


def to_single_ages(age: Ints, logits: Floats) -> Floats:
    """Logits at 1, 2, ... up to the last age: monotone in log age, and straight before the first."""
    from scipy.interpolate import PchipInterpolator

    known, wanted = np.log(age), np.log(np.arange(1, age[-1] + 1))
    if len(known) == len(wanted):
        return logits
    single = PchipInterpolator(known, np.nan_to_num(logits), axis=1)(wanted)
    slope = (logits[:, 1:2] - logits[:, :1]) / (known[1] - known[0])
    return np.where(wanted < known[0], logits[:, :1] + slope * (wanted - known[0]), single)


def _to_the_top(logits: Floats) -> Floats:
    """Single-age logits carried on to `TOP` by Gompertz's law, fitted to the last twenty years."""
    hazard = np.logaddexp(0, 2 * logits)
    rates = np.log(np.diff(hazard[:, -21:]))
    _, slope = least_squares(np.arange(rates.shape[1]), rates, np.isfinite(rates))
    years = np.arange(1, TOP - logits.shape[1] + 1)
    later = hazard[:, -1:] + np.cumsum(np.exp(rates[:, -1:] + slope * years), axis=1)
    return np.hstack([logits[:, :TOP], (later + np.log(-np.expm1(-later))) / 2])


@cache
def named_standard(name: str, sex: str = "both") -> Floats:
    """One row of logits. A family stands for its table with e0 = 60."""
    if name in FAMILIES:
        family = get_family(name, sex)
        return logit(family.read(family.lx, family.with_e0(np.array([STANDARD_E0])))[:, 1:])
    age, logits = coefficients("models/standards", "age logit", standard=name)
    return _to_the_top(to_single_ages(age.astype(int), logits[None]))


def read_survivors(
    frame: "pd.DataFrame | pd.Series[Any]",
    method: str,
    by: By,
    errors: Errors,
    arguments: Arguments | None = None,
) -> CheckedInput:
    """Read lx at any exact ages."""
    if isinstance(frame, pd.Series):
        frame = frame.to_frame("lx")
    if "lx" not in frame.columns:
        refuse_columns(frame, [["lx"]], method, "age")
    spec = InputSpec(
        {"lx": Limits(0), **edited_qx(frame)}, ExactAges(), [_is_survival_curve, warn_if_qx_edited]
    )
    return CheckedInput(spec, frame, method, by, errors, arguments)


def unit_survivors(block: Block) -> Floats:
    """lx on a radix of 1, which it must have already if there is no age 0."""
    return block["lx"] / block["lx"][:, :1] if block.age[0] == 0 else block["lx"]


def _is_survival_curve(block: Block) -> None:
    lx, later = unit_survivors(block), block.age > 0
    remedy = (
        "Start with the radix at age 0, or give lx on a radix of 1; drop ages that nobody reaches."
    )
    block.refuse(
        later & ~((lx > 0) & (lx < 1)), "'lx' between 0 and the radix", remedy, column="lx"
    )
    rising = np.diff(lx, prepend=np.inf) > 0
    block.refuse(rising, "'lx' that never rises with age", "Is it mistyped?", column="lx")
    block.refuse(
        later.sum() < 2, "'lx' at two ages or more after birth", "Add ages.", kind="bad_ages"
    )


def own_logits(block: Block, first: int = 1) -> Floats:
    """Single-age logits, as far as they reach, of a block from `read_survivors`."""
    later = block.age > 0
    if later.sum() < 2:
        block.refuse_all("'lx' at two ages or more after birth", "Add ages.")
    if block.age[later][0] > first:
        concern = f"'lx' is not given at age {first}, so the youngest ages were extrapolated"
        block.warn(True, "extrapolation", concern, "Add it if those ages matter.", age=first)
    return to_single_ages(block.age[later], logit(unit_survivors(block))[:, later])


@dataclass(frozen=True)
class Logits:
    """The argument that gives a standard, as ``block[name]``: one row, or one for each population."""

    value: Standard
    #: Whose table a family stands for; by default the block's own sex.
    sex: str | None = None
    #: The ages needed. Without them a user's standard is extended to all.
    ages: tuple[int, int] | None = None
    #: Whether one that ends before age 50 may serve, with missing logits after that.
    partial: bool = False

    def bind(self, name: str, populations: Populations) -> BoundArgument:
        standard = self.value
        if not isinstance(standard, pd.Series | pd.DataFrame):
            chosen = choose(name, standard, STANDARDS)

            def give(block: Block) -> None:
                block.parameters[name] = named_standard(chosen, self.sex or block.sex)

            return BoundArgument(give)
        frame = standard.to_frame("lx") if isinstance(standard, pd.Series) else standard
        if not has(frame, "age") and frame.index.names == [None]:
            frame = frame.rename_axis("age")
        joined = FrameArgument(frame, read_survivors, same_sex=False).bind(name, populations)
        return joined.then(lambda b: b.parameters.update({name: self._own(b.other(name), name)}))

    def _own(self, own: Block, name: str) -> Floats:
        first, last = self.ages or (1, 50)
        if self.partial and own.age[-1] < last:
            logits = own_logits(own)
            return np.pad(logits, [(0, 0), (0, TOP - logits.shape[1])], constant_values=np.nan)
        if own.age[-1] < last:
            own.refuse_all(f"{name}= to reach age {last}", "Add its older ages.", found=own.age[-1])
        if self.ages:
            return own_logits(own, first)
        own.warn(
            own.age[-1] < 80,
            "extrapolation",
            _EXTENDED,
            "Add its older ages if you can.",
            age=own.age[-1],
        )
        return _to_the_top(own_logits(own))
