"""The identities of a life table, held against anyone's."""

import numpy as np
import pandas as pd

from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.checks import InputSpec
from pandas_demog.core.columns import Limits, last_digit
from pandas_demog.core.errors import TabulationError
from pandas_demog.core.messages import refusal
from pandas_demog.core.options import positive
from pandas_demog.core.report import Report
from pandas_demog.core.types import By, Floats
from pandas_demog.numerics.arrays import following, preceding

_COLUMNS = ("mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex")
#: Each identity, with the columns that it needs.
IDENTITIES = {
    "lx never rises": "lx",
    "qx is at most 1": "qx",
    "dx = lx - l(x + n)": "lx dx",
    "qx = 1 - l(x + n) / lx": "lx qx",
    "Lx lies between n l(x + n) and n lx": "lx Lx",
    "Lx = n l(x + n) + ax dx": "lx Lx ax",
    "mx = dx / Lx": "lx Lx mx",
    "Tx = Lx + T(x + n)": "Lx Tx",
    "ex = Tx / lx": "lx Tx ex",
    "lx ex = Lx + l(x + n) e(x + n)": "lx Lx ex",
}


def assert_life_table(frame: pd.DataFrame, *, tolerance: float = 1e-9, by: By = None) -> None:
    """Check that the columns of a life table agree with one another.

    Whichever of ``mx qx ax lx dx Lx Tx ex`` are present (or ``nqx`` and the like) are checked;
    ``lx`` must be. Without ``Lx``, the others are checked against the Lx that they imply.

    Parameters
    ----------
    tolerance : float, default 1e-9
        The relative error allowed in each figure, beyond one unit of its column's last printed
        digit. Raise it for a table that is rounded to significant digits.
    by : str or list of str, optional
        The columns that identify the populations.

    Raises
    ------
    AssertionError
        Naming each identity that fails, with its population and age.

    Examples
    --------
    >>> table = pd.DataFrame({"age": [0, 1], "lx": [1000, 900], "qx": [0.125, 1]})
    >>> dg.testing.assert_life_table(table)
    Traceback (most recent call last):
    AssertionError: assert_life_table() needs qx = 1 - l(x + n) / lx, but found 0.125 at age 0.
    """
    try:
        report = checked_identities(frame, tolerance, by)
    except TabulationError as error:
        raise AssertionError(str(error)) from error
    if report.failed.any():
        failure = report.error(shown=len(IDENTITIES))
        raise AssertionError(str(failure)) from failure


def checked_identities(frame: pd.DataFrame, tolerance: float, by: By) -> Report:
    if not isinstance(frame, pd.DataFrame):
        raise TypeError(f"assert_life_table() needs a DataFrame, not {type(frame).__name__}.")
    if tolerance != 0:
        positive("tolerance", tolerance)
    frame = frame.rename(
        columns={f"n{name}": name for name in _COLUMNS if name not in frame.columns}
    )
    if single := [
        name for name in _COLUMNS if name in frame.columns and frame[name].dtypes == "float32"
    ]:
        # Through text, to get back the digits that were printed.
        frame, tolerance = frame.astype(dict.fromkeys(single, str)), max(tolerance, 3e-7)
    if "lx" not in frame.columns:
        raise refusal(
            "assert_life_table",
            "missing_column",
            f"'lx', but the frame has {list(frame.columns)}",
            "",
        )
    columns = {
        name: Limits(0, nullable_last=name not in ("lx", "Tx", "ex"), remedy="")
        for name in _COLUMNS
        if name in frame.columns
    }
    spec = InputSpec(columns, rules=[lambda block: _check(block, tolerance)])
    return CheckedInput(spec, frame, "assert_life_table", by, "coerce").check()


def _check(block: Block, tolerance: float) -> None:
    values = [block.columns.get(name, np.full(block["lx"].shape, np.nan)) for name in _COLUMNS]
    mx, qx, ax, lx, dx, Lx, Tx, ex = values
    # Each figure may be out by its rounding. A column of 0 and 1 alone says nothing of that.
    units = [
        np.minimum(last_digit(np.nan_to_num(v)), 0.01 if name in ("mx", "qx") else 1)
        for name, v in zip(_COLUMNS, values, strict=True)
    ]
    mx_, qx_, ax_, lx_, dx_, Lx_, Tx_, ex_ = (
        unit + tolerance * np.abs(v) for unit, v in zip(units, values, strict=True)
    )
    end, n = 0 if block.is_open else np.nan, np.where(block.width < np.inf, block.width, np.nan)
    next_lx, deaths = following(lx, end), lx - following(lx, end)

    def differ(first: Floats, second: Floats, error: Floats) -> Floats:
        return np.asarray(np.abs(first - second) > error)

    from_mx = deaths / np.where(mx > mx_, mx, np.nan)
    implied = {
        "Lx": (Lx, Lx_),
        "Tx": (Tx - following(Tx, end), 2 * Tx_),
        "ax": (np.nan_to_num(n) * next_lx + ax * deaths, np.fmax(n, ax) * 2 * lx_ + ax_ * deaths),
        "ex": (ex * lx - following(ex * lx, end), 2 * (ex_ * lx + ex * lx_)),
        "mx": (from_mx, (2 * lx_ + from_mx * mx_) / (mx - mx_)),
    }
    source = next((name for name in implied if name in block), "Lx")
    Lx, Lx_ = implied[source]
    for other in (implied[name] for name in implied if name in block):  # for an empty last cell
        Lx, Lx_ = (
            np.where(np.isnan(Lx), new, old) for new, old in zip(other, (Lx, Lx_), strict=True)
        )
    slack = n * lx_ + Lx_
    # As if all died on their last day.
    copied = (Lx == n * lx) & (n * deaths > 5 * slack) & (source == "Lx")
    failures = [
        ("lx", lx > preceding(lx, np.inf) * (1 + tolerance)),
        ("qx", qx > 1),
        ("dx", differ(dx, deaths, dx_ + lx_)),
        ("qx", differ(qx * lx, deaths, qx_ * lx + 2 * lx_)),
        (source, (Lx > n * lx + slack) | (Lx < n * next_lx - slack) | copied),
        (
            "ax",
            differ(
                Lx,
                np.nan_to_num(n) * next_lx + ax * deaths,
                Lx_ + np.fmax(n, ax) * lx_ + ax_ * deaths,
            ),
        ),
        ("mx", differ(mx * Lx, deaths, mx_ * Lx + mx * Lx_ + lx_)),
        ("Tx", differ(Tx, Lx + following(Tx, end), Tx_ + Lx_)),
        ("ex", differ(ex * lx, Tx, ex_ * lx + ex * lx_ + Tx_)),
        (
            "ex",
            differ(ex * lx, Lx + following(ex * lx, end), 2 * (ex_ * lx + ex * lx_) + Lx_)
            & ("Tx" not in block),
        ),
    ]
    for identity, (name, failed) in zip(IDENTITIES, failures, strict=True):
        block.refuse(failed, identity, "", column=name)
