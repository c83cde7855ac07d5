"""The periods that a history is cut into, counted in months."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pandas_demog.core.options import refuse_unused
from pandas_demog.core.types import Bools, Floats, Ints
from pandas_demog.records.exposure import period_bounds
from pandas_demog.records.tally import Records


class Span(NamedTuple):
    """A period for each record: it holds `start` and not `end`."""

    start: Floats
    end: Floats

    def holds(self, months: Floats) -> Bools:
        return np.asarray((months >= self.start) & (months < self.end))

    def of(self, rows: Ints) -> "Span":
        return Span(self.start[rows], self.end[rows])


@dataclass(frozen=True)
class Periods:
    #: Years before the interview, or decimal years.
    bounds: Floats
    calendar: bool

    @classmethod
    def of(
        cls, years_before: Sequence[float], usual: Sequence[float], periods: Sequence[Any] | None
    ) -> "Periods":
        if periods is not None:
            refuse_unused(
                "beside periods=", years_before=None if years_before == usual else years_before
            )
            return cls(period_bounds(periods), True)
        bounds = np.asarray(years_before)
        numbers = bounds.ndim == 1 and len(bounds) > 1 and bounds.dtype.kind in "iuf"
        if not (numbers and 0 <= bounds[0] < bounds[-1] <= 60 and (np.diff(bounds) > 0).all()):
            raise ValueError(
                "years_before= takes two or more rising numbers of years, from 0 to 60, "
                f"not {years_before!r}."
            )
        return cls(bounds, False)

    @property
    def key(self) -> pd.Index:
        return pd.Index(self.bounds[:-1], name="period" if self.calendar else "years_before")

    def spans(self, interview: Floats, whole_months: bool = True) -> list[Span]:
        """Each period, up to the interview. In whole months, that of the interview is left out."""
        months = np.round(12 * self.bounds, 0 if whole_months else 9)
        # With exact dates, a birth on the day of the interview belongs to the latest period.
        asked = interview + 1e-7 * (not whole_months)
        if self.calendar:
            return [
                Span(np.minimum(first, asked), np.minimum(last, asked))
                for first, last in pairwise(months)
            ]
        return [Span(asked - far, asked - near) for near, far in pairwise(months)]


def dating_sums(records: Records, interview: Floats, spans: list[Span]) -> Floats:
    """For each period: the weight of those who reach it, and their sums of its middle and of its lag."""
    sums = []
    for start, end in spans:
        cell, middle = (~(end > start)).astype(np.intp), np.nan_to_num(start + end) / 24
        sums.append(
            [
                records.count(cell, 1, v)
                for v in (None, middle, np.nan_to_num(interview) / 12 - middle)
            ]
        )
    return np.array(sums)[..., 0].transpose(2, 0, 1)


def dating(sums: Floats) -> dict[str, Floats]:
    """``years_ago`` and ``date``, from `dating_sums`."""
    return {
        "years_ago": np.round(ratio(sums[..., 2:], sums[..., :1]), 9),
        "date": ratio(sums[..., 1:2], sums[..., :1]),
    }


def ratio(top: Floats, bottom: Floats) -> Floats:
    """Missing where nobody was at risk."""
    return np.asarray(top / np.where(bottom > 0, bottom, np.nan))
