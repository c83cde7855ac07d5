"""Holding the figures of both sexes against the sum of the sexes."""

import numpy as np
import pandas as pd

from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.columns import beyond_rounding
from pandas_demog.core.report import Report
from pandas_demog.core.types import Ints
from pandas_demog.core.vocabulary import read_sexes
from pandas_demog.deliveries.aligning import alike, between, has_age_groups, shared_bounds
from pandas_demog.schemas.plausibility.chance import summed

_SEXES = ["both", "female", "male", "unknown"]


def check_both_sexes(data: CheckedInput, report: Report) -> None:
    """Warn where "both" is not the sum. It is no error, as an office may leave out unknown sex."""
    if "sex" not in data.keys.names:
        return
    # Where the sex is the children's, their mothers stand on every row.
    counts = [
        name
        for name, limits in data.spec.columns.items()
        if limits.count and not name.startswith(("women", "mothers"))
    ]
    members = _members(data)
    for rows in alike(*np.where(members < 0, -1, data.classes[members]).T):
        both, *sexes = (data.cleared(one, report) for one in members[rows].T if one[0] >= 0)
        with np.errstate(all="ignore"):
            _warn_unless_sum(both, sexes, counts)
        report.absorb(both.faults, both.populations)


def _members(data: CheckedInput) -> Ints:
    """A row for each place that has the first three of `_SEXES`: its populations, or -1."""
    keys = data.keys
    codes = dict(zip(keys.names, keys.codes, strict=True))
    labels = pd.Index(_SEXES).get_indexer(
        pd.Index(read_sexes(keys.levels[keys.names.index("sex")]), dtype=object)
    )
    sex, place = labels[codes.pop("sex")], np.zeros(keys.count, np.intp)
    for own in codes.values():
        place = pd.factorize(place * (own.max() + 1) + own)[0]
    members = np.full((place.max() + 1, len(_SEXES)), -1)
    usable = np.flatnonzero((sex >= 0) & has_age_groups(data))
    members[place[usable], sex[usable]] = usable
    complete = (members >= 0).sum(axis=1) == np.bincount(place)
    return np.asarray(members[complete & (members[:, :3] >= 0).all(axis=1)])


def _warn_unless_sum(both: Block, sexes: list[Block], counts: list[str]) -> None:
    bounds = shared_bounds(both, *sexes)
    for name in counts if len(bounds) > 1 else ():
        whole, *parts = (between(bounds, one, summed(one, name)) for one in (both, *sexes))
        stacked = np.stack(parts, axis=-1)
        repeated = (stacked == whole[..., None]).all(axis=(1, 2))[:, None]
        wrong = beyond_rounding(whole[..., None], stacked)[..., 0] & ~repeated
        if wrong.any():
            found = np.char.add(
                np.char.mod("%.10g against ", whole), np.char.mod("%.10g", stacked.sum(axis=-1))
            )
            both.warn(
                wrong,
                "implausible_input",
                f"{name!r} of both sexes is not the sum of the sexes",
                "Look for a mistyped figure. If some are of unknown sex, add their rows.",
                found,
                bounds[:-1],
                column=name,
            )
