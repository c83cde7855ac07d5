"""Sharing ill-defined deaths among the other causes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.causes.icd import warn_if_nested
from pandas_demog.core.block import Block
from pandas_demog.core.messages import refusal
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import Bools, By, Errors
from pandas_demog.schemas.causes import read_causes

_METHOD = "redistribute_causes"


def redistribute_causes(
    frame: pd.DataFrame,
    causes: str | Sequence[Any] = "ill_defined",
    *,
    exclude: str | Sequence[Any] = (),
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Redistribute the deaths of ill-defined or other causes in proportion, by population and age.

    Parameters
    ----------
    causes : str or sequence, default "ill_defined"
        The labels of ``cause`` whose deaths are shared out.
    exclude : str or sequence, optional
        The causes that receive no deaths. A usual choice is "external", because injuries are seldom
        coded as ill-defined.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        ``deaths`` for every ``cause`` and age, and the part of them that was ``redistributed`` to
        it; the population is kept, if given. The total of each age is unchanged. Where no cause can
        receive them, the deaths stay where they were, with a warning.

    Notes
    -----
    Each receiving cause is multiplied by ``1 + I / R``, where I counts the deaths to share out and R
    those of the receiving causes. This assumes that ill-defined deaths resemble certified ones. It
    corrects no wrong diagnosis, no vague code within a chapter and no unregistered death. A cause
    without deaths gains none, and the shares of a small population are unstable.

    Examples
    --------
    >>> deaths = pd.DataFrame({"cause": ["heart", "cancer", "ill_defined"], "deaths": [60, 20, 20]})
    >>> deaths.demog.redistribute_causes().xs(0, level="age")[["deaths", "redistributed"]]
                 deaths  redistributed
    cause
    cancer         25.0            5.0
    heart          75.0           15.0
    ill_defined     0.0            0.0
    """
    data = read_causes(frame, _METHOD, by, errors)
    gives, excluded = _among(data.across, causes, "causes"), _among(data.across, exclude, "exclude")
    if not gives.any() or (gives & excluded).any():
        raise ValueError("causes= must name at least one cause, and none that exclude= names.")
    receives = ~(gives | excluded)
    # ICD has one chapter for the external cause of an injury, and another for its nature.
    injuries = receives & (data.across == "injury") & ("external" in data.across[excluded])

    def share_out(block: Block) -> ResultRows:
        warn_if_nested(block, data.across, block["deaths"])
        block = block.with_unknown_age()
        deaths = block["deaths"]
        ill_defined, certified = (deaths[:, which].sum(axis=1) for which in (gives, receives))
        _warn_of_doubts(block, ill_defined, certified)
        block.warn(
            (deaths[:, injuries].sum(axis=1) * ill_defined).sum(axis=1, keepdims=True) > 0,
            "ambiguous_input",
            "'external' was excluded, but deaths coded as 'injury' received a share",
            "Pass exclude=['external', 'injury'].",
            age=np.nan,
        )
        possible = (certified > 0)[:, None]
        gained = np.where(
            possible & receives[:, None], deaths * (ill_defined / certified)[:, None], 0
        )
        stays = ~(possible & gives[:, None])
        shared = {name: v[:, None] for name, v in block.columns.items() if v.ndim == 2}
        columns = {
            "deaths": deaths * stays + gained,
            "redistributed": block.columns.get("redistributed", 0) * stays + gained,
        }
        return ResultRows({"width": block.width, **columns, **shared}, block.age, data.across)

    return data.apply(share_out)


def _among(labels: pd.Index, named: str | Sequence[Any], argument: str) -> Bools:
    wanted = list(named) if pd.api.types.is_list_like(named) else [named]
    if absent := [name for name in wanted if name not in labels]:
        raise refusal(
            _METHOD,
            "bad_argument",
            f"found no cause {absent[0]!r} for {argument}=",
            f"The frame has {labels.tolist()[:30]}. group_causes(groups='chapters') gives "
            "'ill_defined' and 'external'.",
            needs=False,
        )
    return np.asarray(labels.isin(wanted))


def _warn_of_doubts(block: Block, ill_defined: np.ndarray, certified: np.ndarray) -> None:
    block.warn(
        (ill_defined > 0) & (certified == 0),
        "few_events",
        "no other cause has deaths at an age, so the deaths to redistribute stay as they were",
        "Use wider age groups, or pool populations.",
        ill_defined,
    )
    share = ill_defined.sum(axis=1, keepdims=True) / block["deaths"].sum(axis=(1, 2))[:, None]
    block.warn(
        (share > 0.5) & (ill_defined.sum(axis=1, keepdims=True) >= 20),
        "method_assumption",
        "over half of the deaths were shared out, so the other deaths may not represent their causes",
        "Publish the causes as they were certified.",
        share,
        np.nan,
    )
