"""One legend for a picture or its panels, outside the data and inside the figure."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

from pandas_demog.core.extras import require

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.legend import Legend

_MOST_COLUMNS = 6
_MOST_ROOM = 0.6  # of an Axes' width or height, that it gives up to its legend
#: Where each Axes stood before it made room, so that a second picture does not shrink it again.
_PLACES: "WeakKeyDictionary[Axes, Any]" = WeakKeyDictionary()


def add_legend(axes: "list[Axes]", title: str, own_figure: bool, panels: bool) -> None:
    if not (handles := _handles(axes)):
        return
    size = require("matplotlib", "plot").rcParams["legend.fontsize"] if own_figure else "small"
    options = {
        "handles": handles,
        "title": title,
        "frameon": False,
        "columnspacing": 1.4,
        "fontsize": size,
        # In bold, or it reads as a second line of the axis's heading.
        "title_fontproperties": {"size": size, "weight": "bold"},
    }
    if not own_figure:
        # The caller's figure may hold other pictures, so the legend stays with one of our Axes.
        corner = max(axes, key=lambda ax: (round(ax.bbox.x1), ax.bbox.y1))
        _fit_in(corner, options, may_go_below=len(axes) == 1)
        return
    figure: Any = axes[0].figure
    if panels:
        make = partial(figure.legend, loc="outside lower center", **options)
        legend = _widest(make, len(handles), figure.bbox.width * 0.95)
    else:
        legend = _below(axes[0], options)
    # The figure grows by the legend, so that the data keep their room.
    width, height = legend.get_window_extent().size / figure.dpi
    figure.set_size_inches(max(figure.get_figwidth(), width + 1.5), figure.get_figheight() + height)


def _handles(axes: "list[Axes]") -> list[Any]:
    """What the panels hold, once each: populations first, then the grey explanations."""
    found: dict[tuple[str, int], Any] = {}
    for ax in axes:
        seen: Counter[str] = Counter()
        for handle, label in zip(*ax.get_legend_handles_labels(), strict=True):
            seen[label] += 1
            found.setdefault((label, seen[label]), handle)
    return sorted(found.values(), key=lambda one: getattr(one, "get_gid", str)() == "key")


def _widest(make: "Callable[..., Legend]", entries: int, room: float) -> "Legend":
    """The legend with the fewest rows that is no wider than `room`."""
    evenly = {-(-entries // rows) for rows in range(1, entries + 1)}
    for columns in sorted((n for n in evenly if 1 < n <= _MOST_COLUMNS), reverse=True):
        legend = make(ncols=columns)
        if legend.get_window_extent().width <= room:
            return legend
        legend.remove()
    return make(ncols=1)


def _below(ax: "Axes", options: dict[str, Any]) -> "Legend":
    figure: Any = ax.figure
    labels = ax.xaxis.get_tightbbox()
    drop = max(ax.bbox.y0 - labels.y0, 0) / figure.dpi if labels else 0
    # In inches, so that it clears the axis's heading whatever size the layout gives the Axes.
    shift = require("matplotlib.transforms", "plot").ScaledTranslation(
        0, -drop, figure.dpi_scale_trans
    )
    make = partial(
        ax.legend,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=ax.transAxes + shift,
        borderaxespad=0.6,
        **options,
    )
    return _widest(make, len(options["handles"]), ax.bbox.width)


def _fit_in(ax: "Axes", options: dict[str, Any], may_go_below: bool) -> None:
    """Below the Axes or beside it, whichever takes the smaller share of its room."""
    if ax in _PLACES:
        (ax.set_position if ax.get_subplotspec() is None else ax.set_subplotspec)(_PLACES[ax])
    beside = partial(ax.legend, loc="upper left", bbox_to_anchor=(1, 1), **options)
    columns = int(beside().get_window_extent().height // ax.bbox.height) + 1
    across = (beside(ncols=columns).get_window_extent().x1 - ax.bbox.x1) / ax.bbox.width
    down = 0.0
    if may_go_below:
        box = _below(ax, options).get_window_extent()
        if box.width <= ax.bbox.width * 1.2 and box.height / ax.bbox.height < across:
            off_page = max(-box.y0 - box.height, 0)  # a heading of two lines fills the margin
            across, down = 0, (box.height + off_page) / ax.bbox.height
        else:
            beside(ncols=columns)
    _make_room(ax, min(across, _MOST_ROOM), min(down, _MOST_ROOM))


def _make_room(ax: "Axes", across: float, down: float) -> None:
    """Shrink an Axes within its cell, as a colour bar does, where no layout engine will."""
    figure: Any = ax.figure
    engine = figure.figure.get_layout_engine()
    idle = require("matplotlib.layout_engine", "plot").PlaceHolderLayoutEngine
    if (cell := ax.get_subplotspec()) is None:
        if ax.get_axes_locator() is None:  # placed by hand, and not as an inset
            _PLACES[ax] = left, bottom, width, height = ax.get_position().bounds
            ax.set_position(
                (left, bottom + height * down, width * (1 - across), height * (1 - down))
            )
        return
    if not (engine is None or isinstance(engine, idle)):
        return
    _PLACES[ax] = cell
    parts = cell.subgridspec(
        2, 2, width_ratios=[1 - across, across], height_ratios=[1 - down, down], wspace=0, hspace=0
    )
    ax.set_subplotspec(parts[0, 0])
