"""Death rates by a fitted law of mortality."""

from dataclasses import replace
from functools import partial
from typing import Literal

import numpy as np
import pandas as pd

from pandas_demog.core.ages import age_range, widths
from pandas_demog.core.arguments import Arguments, SexArgument
from pandas_demog.core.block import Block
from pandas_demog.core.completeness import CompletenessArgument
from pandas_demog.core.labels import OLDEST
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.spans import YearsArgument
from pandas_demog.core.types import Bools, By, ByAge, Errors, Floats, Parameter
from pandas_demog.life_tables.columns import MERGE_TOP, years_lived
from pandas_demog.life_tables.plausibility import warn_if_law_moves_ex
from pandas_demog.life_tables.sources import exposure, read_rates
from pandas_demog.numerics.arrays import mean, total
from pandas_demog.numerics.fitting import fit_curve
from pandas_demog.numerics.laws import FORMULAS
from pandas_demog.schemas import Mortality
from pandas_demog.schemas.base import column_sets_of, find_columns

_CENTENARIANS = 100
_ENOUGH = 30  # deaths, for a group's own rate to judge the law by
_FAR = 0.3  # the typical relative miss, beyond chance


def fit_law(
    frame: pd.DataFrame,
    law: Literal[
        "heligman_pollard", "gompertz", "makeham", "kannisto", "siler"
    ] = "heligman_pollard",
    *,
    fit_ages: tuple[int, int] | None = None,
    criterion: Literal["poisson", "log_squares"] | None = None,
    completeness: "ByAge | None" = None,
    years: "Parameter | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Smooth death rates by fitting a law of mortality, such as Heligman-Pollard or Gompertz.

    Reads ``deaths`` with ``population`` (or ``person_years``), or ``mx``.

    Parameters
    ----------
    law : {"heligman_pollard", "siler", "gompertz", "makeham", "kannisto"}
    fit_ages : (int, int), optional
        The first and last groups fitted. By default all, or from age 30 for the last three laws.
        Younger groups keep their observed rates, and older ones get the law's.
    criterion : {"poisson", "log_squares"}, optional
        "poisson" maximizes the likelihood of the deaths, and is the default for counts.
        "log_squares" fits the log rates by least squares, and leaves out any rate of 0.
    completeness : number, sequence, column name or Series, optional
        The share of deaths that were registered. It divides the fitted rates.
    years : number, column name or Series, default 1
        The years that the events cover. If the frame has both ``person_years`` and a count of
        people, the default is their ratio. Drop ``person_years`` if the events cover only one year.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        ``mx``, ready for `life_table`; ``observed_mx``; ``used``; and the parameters ``law_a``,
        ``law_b`` and so on, which describe the registered rates. A fit that does not converge is an error.

    Notes
    -----
    With o the odds of the rate, ``m / (1 - m)``, and all parameters positive::

        heligman_pollard   o = a^((x + b)^c) + d exp(-e ln(x / f)²) + g h^x
        siler              m = a exp(-b x) + c + d exp(e x)
        gompertz           m = a exp(b x)
        makeham            m = a exp(b x) + c
        kannisto           o = a exp(b x)

    x is a group's midpoint, less half a year in Heligman and Pollard's law. That law is fitted to
    rates, as in CELADE's 2024 course, and not to the q of its authors. If the data show no accident
    hump, or have few child deaths, its parameters mean little, but the fitted rates can still be
    used. An open group that starts at 100 or later is fitted like any other group. An earlier open
    group is left out of the fit. Its rate is 1 divided by the law's life expectancy, and
    ``closure`` names the law.

    References
    ----------
    Heligman and Pollard (1980), for their law.

    Examples
    --------
    >>> rates = pd.DataFrame({"age": ["60-69", "70-79", "80-89"], "mx": [0.01, 0.03, 0.09]})
    >>> rates.demog.fit_law("gompertz")["law_b"].round(4).tolist()  # ln(3) / 10
    [0.1099, 0.1099, 0.1099]
    """
    formula = FORMULAS[choose("law", law, FORMULAS)]
    counts = find_columns(frame, column_sets_of(Mortality)) is not None
    chosen = criterion or ("poisson" if counts else "log_squares")
    poisson = choose("criterion", chosen, ("poisson", "log_squares")) == "poisson"
    if poisson and not counts:
        raise ValueError("criterion='poisson' needs deaths and people. Rates take 'log_squares'.")
    ages = age_range("fit_ages", (formula.first_age, OLDEST) if fit_ages is None else fit_ages)
    arguments: Arguments = {
        "sex": SexArgument(),
        "years": YearsArgument(years),
        "completeness": CompletenessArgument(completeness),
    }
    data = read_rates(frame, "fit_law", by, errors, arguments)
    earlier = 0.5 * (law == "heligman_pollard")

    def fit(block: Block) -> ResultRows:
        people = exposure(block, block.parameters.get("years", 1.0)) if counts else None
        observed = block["mx"] if people is None else block["deaths"] / people
        block.refuse(np.isinf(observed), "people wherever there are deaths", MERGE_TOP)
        top = block.is_open and block.age[-1] >= _CENTENARIANS and len(block.age) > 1
        n = np.append(block.width[:-1], block.width[-2]) if top else block.width
        x, within = (
            block.age + n / 2 - earlier,
            replace(block, width=n).in_use(ages, len(formula.start)),
        )
        used = within & ((observed >= 0) if poisson else (observed > 0))
        concern = "a rate of 0 has no logarithm and was left out, so the fitted rates are too high"
        block.warn(
            within & (observed == 0) & (not poisson),
            "dropped_rows",
            concern,
            "Fit counts, with criterion='poisson'.",
        )
        rule = f"deaths in {len(formula.start)} groups or more, one for each parameter"
        block.refuse(
            total(within & (observed > 0)) < len(formula.start),
            rule,
            "Use smooth_rates().",
            age=np.nan,
            kind="too_little_data",
        )
        weights = np.where(used & block.valid, people if poisson and people is not None else 1.0, 0)
        start = np.tile(np.log(formula.start), (len(block), 1))
        theta = fit_curve(
            partial(formula.curve, x[within]),
            start,
            np.where(used, observed, 0)[:, within],
            weights[:, within],
            poisson,
            None if formula.limits is None else np.log(formula.limits),
        )
        remedy = "Try another law=, criterion= or fit_ages=; or smooth_rates()."
        block.refuse(
            np.isnan(theta[:, :1]) & block.valid,
            "a fit that converges",
            remedy,
            age=np.nan,
            kind="no_fit",
        )
        mx = formula.rates(x, theta)
        _warn_if_poor_fit(block, mx, observed, people, used)
        closure = {"closure": law} if n[-1] == np.inf else {}
        if closure:
            single = np.arange(block.age[-1], OLDEST + 1)
            mx[:, -1:] = 1 / total(
                years_lived(formula.rates(single + 0.5 - earlier, theta), widths(single))
            )
        _warn_if_older_rates_differ(block, mx, observed, block.age > block.age[within][-1])
        mx = np.where(block.age < block.age[within][0], observed, mx) / block.by_age.get(
            "completeness", 1
        )
        columns = {"width": block.width, "mx": mx, "observed_mx": observed, "used": used}
        columns |= {
            f"law_{name}": v
            for name, v in zip("abcdefgh", np.exp(theta).T[..., None], strict=False)
        }
        return ResultRows(columns | closure, block.age)

    return data.apply(fit)


def _warn_if_older_rates_differ(block: Block, mx: Floats, observed: Floats, older: Bools) -> None:
    known = older & (observed > 0) & (block.columns.get("deaths", np.inf) >= _ENOUGH)
    younger = np.where(np.isnan(observed), mx, observed)
    law, own = (
        years_lived(np.where(older, rates, younger), block.width)
        for rates in (mx, np.where(known, observed, mx))
    )
    warn_if_law_moves_ex(block, total(law - own))


def _warn_if_poor_fit(
    block: Block, mx: Floats, observed: Floats, people: Floats | None, used: Bools
) -> None:
    if people is None:
        miss = mean(np.log(mx / observed) ** 2, used) / 2  # rates do not say how much is chance
    else:
        miss = (mean(people * (observed - mx) ** 2 / mx, used) - 3) / mean(people * mx, used)
    concern = "the law is far from the observed rates"
    block.warn(
        miss > _FAR**2,
        "method_assumption",
        concern,
        "Try another law=, or narrow fit_ages=.",
        age=np.nan,
    )
