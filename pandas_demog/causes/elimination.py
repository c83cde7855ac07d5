"""The life table without a cause of death."""

import numpy as np
import pandas as pd

from pandas_demog.causes.shares import Shares
from pandas_demog.core.arguments import Arguments, KeptColumn, NumberArgument
from pandas_demog.core.block import Block
from pandas_demog.core.columns import PROPORTION
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import Bools, By, ByAge, Errors, Floats, Ints, Parameter
from pandas_demog.life_tables.columns import (
    from_survivors,
    need_survivors,
    read_life_table,
    survivors,
)
from pandas_demog.numerics.arrays import above, find_root, following, quadrature
from pandas_demog.schemas.causes import cause_rows

_Quadrature = tuple[Floats, Floats]
_FINE, _ROUGH = quadrature(16), quadrature(8)
_STEEPEST = 60  # rise in the log hazard across a group: nearly all its deaths at one end
_NEAR = 1e-7
_AGEING = 0.1  # the usual yearly rise of the log hazard among the old
_OVERSTATED = 1  # years of gain


def eliminate_cause(
    frame: pd.DataFrame,
    w: "ByAge | pd.DataFrame",
    *,
    reduction: Parameter = 1.0,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Compute the cause-deleted life table, and the gain in life expectancy without the cause.

    The frame is a life table with ``lx`` and ``Lx``, from this library or from a publication.

    Parameters
    ----------
    w : number, sequence, column name, Series or DataFrame
        The cause's share of the deaths in each age group. A Series is indexed by age (and keys),
        and its groups may be wider than the table's. A DataFrame has one column per cause, as
        from `cause_shares`, or a ``share`` for each ``cause``; it adds a ``cause`` key.
    reduction : number, column name or Series, default 1
        The part of the cause that is removed.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        A life table, plus ``gain`` in ex.

    Notes
    -----
    The probability of surviving an age group becomes ``p ** (1 - w)``. The life expectancy of the
    open group becomes ``e / (1 - w)``, so a share of 1 is refused there. Within a closed group, the
    hazard is taken to be the exponential function of age that gives the group's own qx and ax, and
    is multiplied by ``1 - w``.

    The formula for the open group assumes a constant hazard. It overestimates the gain where the
    hazard rises with age. You get a warning when this adds more than a year to the gain. In that
    case, `extend` the table first.

    Causes are assumed to act independently: the people who are saved have the same risks of other
    causes as everyone else. The gains of several causes cannot be added together. The formula for p
    is that of Yegros (1984). The treatment within age groups is this library's own.

    References
    ----------
    Yegros (1984), Anexo 4.

    Examples
    --------
    >>> table = dg.model_life_table("west", "female", level=18)
    >>> w = pd.Series({"0-4": 0.25, "5-59": 0.05, "60+": 0.02})
    >>> table.demog.eliminate_cause(w).loc[[0, 5], ["ex", "gain"]].round(2)
            ex  gain
    age
    0    64.34  1.84
    5    63.68  0.50
    """
    shares = Shares(w, frame, by, "eliminate_cause")
    arguments: Arguments = {
        "w": shares,
        "reduction": NumberArgument(reduction, PROPORTION),
        "family": KeptColumn(optional=True),
    }
    data = read_life_table(frame, "eliminate_cause", by, errors, arguments)

    def eliminate(block: Block) -> ResultRows:
        need_survivors(block)
        removed = block.by_age["w"] * block["reduction"][:, None]
        remedy = "Nobody in that group would die. Use a wider open group, or a reduction= below 1."
        last = removed[..., -1:]
        block.refuse(last >= 1, "a share below 1 in the open group", remedy, last, block.age[-1])
        columns = _without(block.width, block["lx"][:, None], block["Lx"][:, None], removed)
        concern = "so much of the open group's mortality is removed that its survivors live implausibly long"
        longest = columns["ex"][..., -1:].max(axis=1)
        odd = (longest > max(110 - block.age[-1], 20)) & (last.max(axis=1) > 0.5)
        block.warn(
            odd,
            "implausible_result",
            concern,
            "Use a later open age, or a smaller reduction=.",
            longest,
            block.age[-1],
        )
        _warn_if_open_group_stretched(block, columns["lx"], last, ~odd)
        return cause_rows(columns, block.age, shares.causes)

    return data.apply(eliminate)


def _warn_if_open_group_stretched(block: Block, lx: Floats, w: Floats, untold: Bools) -> None:
    """Hold ``e / (1 - w)`` against a hazard that goes on rising.

    Under Gompertz's law with the slope b, ``exp(b e) - 1`` is nearly inverse to the hazard's level.
    """
    if "draw" in block.keys:
        return
    e = (block["Lx"] / block["lx"])[:, None, -1:]
    rising = np.log1p(np.expm1(_AGEING * e) / (1 - w)) / _AGEING
    excess = (lx[..., -1:] / lx[..., :1] * (e / (1 - w) - rising)).max(axis=1)
    mx = (block["lx"] - following(block["lx"])) / block["Lx"]
    flat = np.isclose(mx[:, -2:], mx[:, -1:], rtol=0.05).all(axis=1, keepdims=True)
    block.warn(
        (excess > _OVERSTATED) & untold & ~flat,
        "age_group",
        "the open group's hazard was taken as constant, which adds years to the gain",
        "Call extend(100) on the table first, and give w= as a number or by age labels."
        if block.age[-1] < 100
        else "The rates of the oldest ages are probably too low. regroup() the counts to end at 85+, "
        "and call extend(100) on their life table.",
        np.round(excess, 1),
        block.age[-1],
    )


def _without(width: Floats, lx: Floats, Lx: Floats, w: Floats) -> dict[str, Floats]:
    n, ex = width[:-1], above(Lx) / lx
    px = np.minimum(lx[..., 1:] / lx[..., :-1], 1)
    hazard, w_closed = -np.log(px), w[..., :-1]

    # The years that an entrant loses within the group shrink as they do under the fitted hazard.
    lost = np.maximum(n - (Lx / lx)[..., :-1], 0)
    elapsed, before = _fitted_hazard(hazard, lost / n)
    after = _dead(hazard * (1 - w_closed), elapsed)
    saved = lost * np.where((before > 0) & (w_closed > 0), 1 - after / before, w_closed)
    saved = np.concatenate([saved, (ex * w / (1 - w))[..., -1:]], axis=-1)

    extra = np.pad(px * np.expm1(w_closed * hazard), [(0, 0), (0, 0), (0, 1)])
    new_lx = survivors(np.minimum(following(lx) / lx + extra, 1), lx[..., :1])
    # Summed from its parts, so that the gain is exactly 0 when nothing is removed.
    gain = above(new_lx * (saved + extra * following(ex))) / new_lx
    return from_survivors(width, new_lx, new_lx * (Lx / lx + saved)) | {"gain": gain}


def _hazard_shape(steepness: Floats, rule: _Quadrature = _FINE) -> Floats:
    """The share of a group's hazard that has been run by each node, in a new first axis."""
    steepness = np.where(steepness == 0, 1e-12, steepness)
    elapsed = np.multiply.outer(rule[0], steepness)
    return np.asarray(np.divide(np.expm1(elapsed, out=elapsed), np.expm1(steepness), out=elapsed))


def _dead(hazard: Floats, elapsed: Floats, rule: _Quadrature = _FINE) -> Floats:
    """The mean, over a group's years, of the share of entrants who are dead."""
    exponent = -hazard * elapsed
    return np.asarray(-np.einsum("k...,k", np.expm1(exponent, out=exponent), rule[1]))


def _lateness(hazard: Floats, dead: Floats) -> Floats:
    """Nearly the steepness itself, less a constant, so that few steps find a root."""
    late = 1 + 2 * dead / np.expm1(-hazard)
    return np.asarray(2 * late * (3 - late**2) / (1 - late**2))


def _fitted_hazard(hazard: Floats, dead: Floats) -> tuple[Floats, Floats]:
    """The shape of the hazard that gives the years each group loses, and its `_dead`."""
    target = _lateness(hazard, dead)
    steepness = _guessed_steepness(hazard.ravel(), target.ravel()).reshape(hazard.shape)
    elapsed = _hazard_shape(steepness)
    fitted = _dead(hazard, elapsed)
    off = ~(np.abs(_lateness(hazard, fitted) - target) < _NEAR)
    if off.any():
        elapsed[:, off] = _hazard_shape(_steepness(hazard[off], dead[off]))
        fitted[off] = _dead(hazard[off], elapsed[:, off])
    return elapsed, fitted


def _guessed_steepness(hazard: Floats, target: Floats) -> Floats:
    """Secant steps from a flat hazard. They settle ordinary groups at a fraction of the cost."""
    gap = _lateness(hazard, 1 + np.expm1(-hazard) / hazard) - target
    steepness, step, left = -gap, -gap, np.arange(len(gap))
    for _ in range(4):
        dead = _dead(hazard[left], _hazard_shape(steepness[left], _ROUGH), _ROUGH)
        after = _lateness(hazard[left], dead) - target[left]
        step = np.where(after == gap, 0, step * after / (gap - after))
        steepness[left] += step
        going = np.abs(after * gap) > _NEAR  # about the gap that the step leaves
        left, gap, step = left[going], after[going], step[going]
    return np.asarray(np.clip(steepness, -_STEEPEST, _STEEPEST))


def _steepness(hazard: Floats, dead: Floats) -> Floats:
    """The rise in the log hazard across each group that gives the years it loses."""
    target = _lateness(hazard, dead)

    def excess(steepness: Floats, i: Ints) -> Floats:
        fitted = _dead(hazard[i], _hazard_shape(steepness))
        return np.asarray(_lateness(hazard[i], fitted) - target[i])

    found = find_root(excess, len(hazard), -_STEEPEST, _STEEPEST, near_enough=_NEAR)
    edge = np.where(dead > -np.expm1(-hazard) / 2, -_STEEPEST, _STEEPEST)
    return np.where(np.isnan(found), edge, found)
