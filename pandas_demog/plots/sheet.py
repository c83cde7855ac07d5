"""One call's pictures: a panel for each value of a key, with their headings and one legend."""

from collections.abc import Iterator
from textwrap import fill
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

import numpy as np

from pandas_demog.plots.drawing import Picture
from pandas_demog.plots.grid import given_axes, new_axes, share
from pandas_demog.plots.legends import add_legend
from pandas_demog.plots.lines import Line
from pandas_demog.plots.view import Drawn, View
from pandas_demog.plots.words import Measure, literal

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.text import Text

#: What each Axes that has been drawn on measures, whatever its labels were changed to.
_MEASURES: "WeakKeyDictionary[Axes, tuple[str, str]]" = WeakKeyDictionary()
_LETTER = 0.53  # a letter's mean width, as a share of the font's size


class Sheet:
    def __init__(
        self,
        view: View,
        lines: list[Line],
        x: Measure,
        y: Measure,
        *,
        alone: bool = False,
        share_y: bool = True,
        named_rows: int = 0,
    ) -> None:
        """A picture that must be `alone` cannot be drawn over another."""
        self._view, self._x, self._y, self._title = view, x, y, lines[0].title
        filled = {line.panel for line in lines}
        self._panels = [panel for panel in view.titles or [""] if panel in filled]
        if view.ax is None:
            self._axes = new_axes(len(self._panels), share_y, named_rows)
        else:
            self._axes = given_axes(view.ax, len(self._panels) if view.titles else None)
            for ax in self._axes:
                _refuse_another_measure(ax, (x.heading, y.heading), alone)
            share(self._axes, share_y)
        # Colours go on from earlier pictures on the same axes, and are alike in every panel.
        taken = max(sum(one.get_gid() == "population" for one in ax.lines) for ax in self._axes)
        series: dict[str, int] = {}
        self.pictures = [
            Picture(ax, [one for one in lines if one.panel == panel], view, series, taken)
            for ax, panel in zip(self._axes, self._panels, strict=True)
        ]

    def __iter__(self) -> Iterator[tuple[Picture, Line]]:
        """Each population, with the picture that it belongs in."""
        return ((picture, line) for picture in self.pictures for line in picture.lines)

    def finish(self) -> Drawn:
        from pandas_demog.plots.ticks import number_ticks

        view, own = self._view, self._view.ax is None
        for picture, panel in zip(self.pictures, self._panels, strict=True):
            ax = picture.ax
            _MEASURES[ax] = self._x.heading, self._y.heading
            number_ticks(ax, self._x, self._y, view.words)
            if not own or ax.xaxis.get_major_ticks()[0].label1.get_visible():
                ax.set_xlabel(_wrapped(self._x.heading, ax.xaxis.label, ax.bbox.width * 1.15))
            if not own or ax.bbox.x0 == self._axes[0].bbox.x0:
                ax.set_ylabel(_wrapped(self._y.heading, ax.yaxis.label, ax.bbox.height * 1.1))
            if view.titles:
                title = _wrapped(view.titles[panel], ax.title, ax.bbox.width * 1.1)
                ax.set_title(title, pad=picture.write_notes())
        add_legend(self._axes, literal(self._title), own, bool(view.titles))
        return np.array(self._axes, dtype=object) if view.titles else self._axes[0]


def _refuse_another_measure(ax: "Axes", measures: tuple[str, str], alone: bool) -> None:
    if ax.has_data() and ax in _MEASURES and (alone or _MEASURES[ax] != measures):
        raise ValueError(
            f"ax= holds a plot of {_MEASURES[ax][1]!r} by {_MEASURES[ax][0]!r}, which is not "
            "what this plot shows. Use other axes, or stack the frames with pd.concat and draw once."
        )


def _wrapped(words: str, text: "Text", pixels: float) -> str:
    """On as many lines as it takes not to run into the next panel."""
    assert text.figure is not None
    letter = _LETTER * float(text.get_fontsize()) * text.figure.dpi / 72
    # A scale such as "(per 1,000)" is kept on one line.
    heading, bracket, scale = words.partition(" (")
    joined = heading + bracket + scale.replace(" ", "\0")
    width = max(int(pixels / letter), 20)
    lines = [fill(line, width, break_long_words=False) for line in joined.split("\n")]
    return literal("\n".join(lines).replace("\0", " "))
