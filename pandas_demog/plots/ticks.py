"""Numbers on an axis, in the glossary's scale and the reader's language.

This module needs Matplotlib, so it is imported only when something is drawn.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import ScalarFormatter

from pandas_demog.plots.words import Measure, Words

_GROUPED_FROM = 10_000  # so that years are never grouped


class _Numbers(ScalarFormatter):
    """A ScalarFormatter, because ``Axes.ticklabel_format`` raises an error on any other."""

    def __init__(self, axis: Axis, measure: Measure, words: Words, minor: bool = False) -> None:
        super().__init__()
        self._of, self._measure, self._words, self._minor = axis, measure, words, minor
        self._shown: list[float] = []

    def set_locs(self, locs: Iterable[float]) -> None:
        self._shown = [place * self._measure.scale for place in locs]

    def get_offset(self) -> str:
        return ""

    def __call__(self, x: float, pos: int | None = None) -> str:
        is_log = self._of.get_scale() == "log"
        if self._minor and not (is_log and self._is_needed(x)):
            return ""
        value = (abs(x) if self._measure.ticks == "signless" else x) * self._measure.scale
        peers = np.array([value] if is_log else [value, *self._shown])
        largest = np.abs(peers).max()
        decimals = next(
            (n for n in range(15) if np.abs(peers.round(n) - peers).max() <= largest * 1e-9), 15
        )
        return self._words.number(value, decimals, bool(largest >= _GROUPED_FROM))

    def _is_needed(self, x: float) -> bool:
        """A short logarithmic axis has too few powers of ten to be read by them alone."""
        decades = np.ptp(np.log10(self._of.get_view_interval()))
        return bool(decades < 0.7 or (decades < 2 and f"{x:.0e}"[0] in "25"))


class _Keeper(Artist):
    """Puts the numbers back after ``set_yscale``, which would leave a scaled heading untrue."""

    zorder = -np.inf

    def __init__(self, axis: Axis, measure: Measure, words: Words) -> None:
        super().__init__()
        self._options = axis, measure, words
        self.set_in_layout(False)

    def apply(self) -> None:
        axis = self._options[0]
        axis.set_major_formatter(_Numbers(*self._options))
        axis.set_minor_formatter(_Numbers(*self._options, minor=True))

    def draw(self, renderer: Any) -> None:
        if self._options[0].isDefault_majfmt:
            self.apply()


def number_ticks(ax: Axes, x: Measure, y: Measure, words: Words) -> None:
    for earlier in [one for one in ax.artists if isinstance(one, _Keeper)]:
        earlier.remove()
    for axis, measure in ((ax.xaxis, x), (ax.yaxis, y)):
        if measure.ticks != "names":
            keeper = _Keeper(axis, measure, words)
            ax.add_artist(keeper)
            keeper.apply()
