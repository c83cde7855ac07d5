"""El-Badry's correction for childless women recorded as not stated."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from pandas_demog.core.ages import age_range
from pandas_demog.core.block import Block
from pandas_demog.core.labels import read_label
from pandas_demog.core.messages import refusal
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import Bools, By, Errors, Floats
from pandas_demog.fertility.schedule import POOL
from pandas_demog.numerics.arrays import mean, total
from pandas_demog.numerics.lines import least_squares
from pandas_demog.schemas import Parities
from pandas_demog.schemas.base import read
from pandas_demog.schemas.fertility import MOST_CHILDREN

POOR_LINE = "the points are far from a rising line with an intercept of 0 or more"
_CHANCE = 3  # standard errors
_NEGLIGIBLE = 0.02  # of the childless


def el_badry(
    frame: pd.DataFrame,
    *,
    fit_ages: tuple[int, int] = (15, 45),
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Correct mean parities for childless women recorded as "not stated", by El-Badry's method.

    It reads ``women`` by ``age`` and ``parity``. For women with no recorded answer, ``parity`` must
    be missing or "not stated". Those estimated to be childless are moved to parity 0.

    Parameters
    ----------
    fit_ages : (int, int), default (15, 45)
        The first and last groups whose points are fitted.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        ``women`` (without those who truly did not answer), ``not_stated``, ``children_born``,
        ``parity`` and the corrected ``childless``. The result also has the points
        ``share_childless`` and ``share_not_stated``, and the line's ``intercept`` and ``slope``.

    Notes
    -----
    The line is ``share_not_stated = intercept + slope * share_childless``. Its intercept is the
    share of women who truly did not answer, which is assumed to be the same at all ages. You get a
    warning if the fit is worse than chance can explain. By chance the intercept, and so
    ``not_stated``, may be a little below 0.

    References
    ----------
    El-Badry (1961).
    Moultrie et al. (2013).

    Examples
    --------
    >>> women = pd.DataFrame({"age": np.repeat([15, 20, 25], 3), "parity": [0, 1, None] * 3})
    >>> women["women"] = [60, 8, 32, 30, 53, 17, 10, 83, 7]
    >>> women.demog.el_badry()[["women", "childless"]].round(1)
         women  childless
    age
    15    98.0       90.0
    20    98.0       45.0
    25    98.0       15.0
    """
    ages = age_range("fit_ages", fit_ages)
    data = read(frame, Parities, "el_badry", by, errors)
    labels = [read_label(label) for label in data.across.tolist()]
    for label, written in zip(labels, data.across, strict=True):
        if (
            not (
                label.form in ("bound", "unknown")
                or (label.form == "exact" and label.end == np.inf)
            )
            or label.start > MOST_CHILDREN
        ):
            raise refusal(
                "el_badry",
                "bad_value",
                f"single parities up to {MOST_CHILDREN}",
                "Replace a code for 'not stated' with a missing value.",
                written,
            )
    unknown, at_least = (
        np.array([label.form == form for label in labels]) for form in ("unknown", "exact")
    )
    parity = np.array([label.start for label in labels])

    def correct(block: Block) -> ResultRows:
        counts, used = block["women"], block.in_use(ages, 3)
        women, born = counts.sum(axis=1), (counts * parity[:, None]).sum(axis=1)
        block.refuse(women == 0, "women in every age group", POOL, women, kind="too_little_data")
        overlap = (
            counts[:, at_least].any(axis=2)
            & (
                parity[at_least]
                <= np.max(parity * (counts.any(axis=2) & ~at_least), axis=1, keepdims=True)
            )
        ).any(axis=1)
        block.refuse(
            overlap[:, None], "parities that do not overlap", "Drop the subtotals.", age=np.nan
        )
        concern = "women in the open parity were counted at its lower bound"
        block.warn(
            counts[:, at_least].sum(axis=1) > 0,
            "age_group",
            concern,
            "Their mean parities are too low.",
        )
        Z, U = (counts[:, rows].sum(axis=1) / women for rows in ((parity == 0) & ~unknown, unknown))
        b, slope = least_squares(Z, U, used)
        block.refuse(
            np.isnan(b) & block.valid,
            "childlessness that varies with age",
            "Widen fit_ages=.",
            age=np.nan,
            kind="no_fit",
        )
        block.warn(
            not unknown.any(),
            "ambiguous_input",
            "no row is for women whose parity was not stated, so nothing was corrected",
            "groupby() drops a missing parity unless dropna=False. If there are no such women, "
            "add their rows with 0.",
            age=np.nan,
        )
        if "draw" not in block.keys:
            block.warn(
                judge_line(Z[:, used], U[:, used], women[:, used], b, slope).poor,
                "method_assumption",
                POOR_LINE,
                "The correction may not apply: leave the not stated out of 'women' instead.",
                age=np.nan,
            )
        columns = {
            "width": block.width,
            "women": women * (1 - b),
            "children_born": born,
            "parity": born / (women * (1 - b)),
        }
        columns |= {
            "childless": women * (Z + U - b),
            "not_stated": women * b,
            "share_childless": Z,
            "share_not_stated": U,
        }
        return ResultRows(columns | {"intercept": b, "slope": slope}, block.age)

    return data.apply(correct)


class LineQuality(NamedTuple):
    poor: Bools
    #: Whether the slope is above 0 by more than chance.
    rising: Bools


def judge_line(Z: Floats, U: Floats, women: Floats, b: Floats, slope: Floats) -> LineQuality:
    """Judge the fitted points, whose shares are multinomial, against their line."""
    points, miss = Z.shape[1], U - b - slope * Z
    variance = (U + slope**2 * Z - (U - slope * Z) ** 2 + 1 / women) / women
    centred = Z - mean(Z)
    in_slope = centred / total(centred**2)  # each point's weight
    in_intercept = 1 / points - mean(Z) * in_slope
    least = _NEGLIGIBLE * np.abs(Z + U - b).min(axis=1, keepdims=True)

    def is_negative(value: Floats, weights: Floats) -> Bools:
        error = np.sqrt(total(weights**2 * variance))
        return np.asarray(value < -np.maximum(_CHANCE * error, least))

    scattered = mean(miss**2) > np.maximum(0.1 * U.var(axis=1, keepdims=True), least**2)
    scattered &= total(miss**2 / variance) > points + _CHANCE * np.sqrt(2 * points)
    return LineQuality(
        poor=scattered | is_negative(b, in_intercept) | is_negative(slope, in_slope),
        rising=slope > 2 * np.sqrt(total(in_slope**2 * variance)),
    )
