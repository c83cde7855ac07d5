"""What every picture shares: axes, colours, curves, points and the legend."""

from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

import numpy as np

from pandas_demog.core.extras import require
from pandas_demog.core.types import Bools, Floats
from pandas_demog.plots.lines import Line

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Okabe and Ito's palette for colour-blind readers, less its yellow, which is faint on white.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_MARKERS = "os^DvP<"
GREY = "0.45"
#: What each Axes that has been drawn on measures, whatever its labels were changed to.
_MEASURES: "WeakKeyDictionary[Axes, tuple[str, str]]" = WeakKeyDictionary()


def literal(text: object) -> str:
    """Text that Matplotlib draws as typed: no mathematics, and not hidden for a leading "_"."""
    escaped = str(text).replace("$", r"\$")
    return "\u200b" * escaped.startswith("_") + escaped


class Picture:
    def __init__(
        self, ax: "Axes | None", lines: list[Line], x: str, y: str, alone: bool = False
    ) -> None:
        """A picture that must be `alone` cannot be drawn over another."""
        if ax is not None and not isinstance(ax, require("matplotlib.axes", "plot").Axes):
            raise TypeError(f"ax= takes one Matplotlib Axes, not {type(ax).__name__}.")
        if (
            ax is not None
            and ax.has_data()
            and ax in _MEASURES
            and (alone or _MEASURES[ax] != (x, y))
        ):
            raise ValueError(
                f"ax= holds a picture of {_MEASURES[ax][1]!r} by {_MEASURES[ax][0]!r}, which this one "
                "would falsify. Use other axes, or stack the frames with pd.concat and draw once."
            )
        if ax is None:
            _, ax = require("matplotlib.pyplot", "plot").subplots(layout="constrained")
            assert ax is not None
            ax.spines[["top", "right"]].set_visible(False)
        self.ax: Axes = ax
        self._title = literal(lines[0].title)
        _MEASURES[ax] = x, y
        ax.set(xlabel=literal(x), ylabel=literal(y))

    def style(self) -> dict[str, Any]:
        """The next colour, line and marker, going on from earlier pictures on the same axes."""
        taken = sum(line.get_gid() == "population" for line in self.ax.lines)
        round_, place = divmod(taken, len(COLOURS))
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
        style: dict[str, Any] = self.style() | {"markersize": 4 if len(x) < 30 else 0} | changes
        self.ax.plot(
            x,
            line[column],
            label=literal(line.label if label is None else label),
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

    def finish(self) -> "Axes":
        handles = sorted(
            self.ax.get_legend_handles_labels()[0],
            key=lambda one: getattr(one, "get_gid", str)() == "key",
        )
        if handles:
            beside: dict[str, Any] = (
                {"loc": "upper left", "bbox_to_anchor": (1, 1)} if len(handles) > 8 else {}
            )
            self.ax.legend(handles=handles, title=self._title, frameon=False, **beside)
        return self.ax
