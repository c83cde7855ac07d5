"""Drawing in one panel: colours, curves, points and notes."""

from typing import TYPE_CHECKING, Any

import numpy as np

from pandas_demog.core.types import Bools, Floats
from pandas_demog.plots.lines import Line
from pandas_demog.plots.view import View
from pandas_demog.plots.words import literal

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Okabe and Ito's palette for colour-blind readers, less its yellow, which is faint on white.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_MARKERS = "os^DvP<"
GREY = "0.45"
_NOTE_HEIGHT = 12  # points


class Picture:
    def __init__(
        self, ax: "Axes", lines: list[Line], view: View, series: dict[str, int], taken: int
    ) -> None:
        """`series` numbers the labels of all panels. Earlier pictures have `taken` some styles."""
        self.ax, self.lines = ax, lines
        self._view, self._series, self._taken = view, series, taken
        self._notes: list[str] = []

    def style(self, label: str) -> dict[str, Any]:
        """The colour, line and marker of a label, which are the same in every panel."""
        number = self._taken + self._series.setdefault(label, len(self._series))
        round_, place = divmod(number, len(COLOURS))
        marker = _MARKERS[(place + round_) % len(_MARKERS)]
        return {
            "color": COLOURS[place],
            "linestyle": ("-", "-.", "--")[round_ % 3],
            "marker": marker,
        }

    def curve(
        self, line: Line, x: Floats, column: str, label: str | None = None, **changes: Any
    ) -> dict[str, Any]:
        """Draw one population's column with its band, and return the style that it got."""
        label = line.label if label is None else label
        style: dict[str, Any] = (
            self.style(label) | {"markersize": 4 if len(x) < 30 else 0} | changes
        )
        self.ax.plot(
            x,
            line[column],
            label=literal(label),
            gid="population",
            **style,
        )
        if line.bounds:
            order = np.argsort(x)
            lower, upper = (bound[order] for bound in line.band(column))
            self.ax.fill_between(
                x[order], lower, upper, color=style["color"], alpha=0.2, linewidth=0
            )
        return style

    def points(
        self, line: Line, x: Floats, column: str, used: Bools, hollow: str, **changes: Any
    ) -> dict[str, Any]:
        """As `curve`, with the rows that were not `used` drawn hollow."""
        style = self.curve(line, x, column, markersize=6, markevery=used.tolist(), **changes)
        out = ~used & np.isfinite(x + line[column])
        if out.any():
            empty: dict[str, Any] = {"linestyle": "", "markerfacecolor": "white", "markevery": None}
            self.ax.plot(x[out], line[column][out], **style | empty)
            self.explain(hollow, marker="o", **empty)
        return style

    def explain(self, label: str, **style: Any) -> None:
        """Add a grey entry to the legend, once."""
        if label not in [line.get_label() for line in self.ax.lines]:
            self.ax.plot([], [], color=GREY, label=label, gid="key", **style)

    def with_figures(self, line: Line, figures: str) -> str:
        """A label for the legend. Panels share theirs, so there the figures go under the title."""
        if self._view.panels is None:
            return line.named(figures)
        self._notes.append(line.named(figures))
        return line.label

    def write_notes(self) -> float:
        """Write the figures above the panel, and return the points that its title must clear."""
        if self._notes:
            self.ax.annotate(
                literal("\n".join(self._notes)),
                (0.5, 1),
                (0, 3),
                xycoords="axes fraction",
                textcoords="offset points",
                ha="center",
                va="bottom",
                fontsize="small",
            )
        return 6 + _NOTE_HEIGHT * len(self._notes)
