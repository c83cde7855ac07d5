"""The Axes to draw on: a new figure's, or those that the caller gave."""

from collections.abc import Iterable
from math import ceil, sqrt
from typing import TYPE_CHECKING

import numpy as np

from pandas_demog.core.extras import require

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PANEL = 3.0, 2.6  # inches
_ROW = 0.17  # inches for each named row of a ranking


def new_axes(count: int, share_y: bool, named_rows: int) -> "list[Axes]":
    """A grid with no empty frames, tall enough for `named_rows` labels in each panel."""
    pyplot = require("matplotlib.pyplot", "plot")
    columns = count if count <= 3 else ceil(sqrt(count))
    rows = ceil(count / columns)
    least_width, least_height = pyplot.rcParams["figure.figsize"]
    height = max(_PANEL[1], 0.8 + _ROW * named_rows) * rows + 0.5
    _, grid = pyplot.subplots(
        rows,
        columns,
        sharex=True,
        sharey=share_y,
        squeeze=False,
        layout="constrained",
        figsize=(
            max(least_width, _PANEL[0] * columns + 0.5),
            max(height, least_height * (count == 1)),
        ),
    )
    for spare in grid.flat[count:]:
        spare.remove()
    axes: list[Axes] = list(grid.flat[:count])
    for ax in axes:
        ax.spines[["top", "right"]].set_visible(False)
    for ax in axes[-columns:]:  # those above a gap are the last of their columns too
        ax.tick_params(labelbottom=True)
    return axes


def given_axes(ax: object, panels: int | None) -> "list[Axes]":
    """The caller's Axes, or the first of them for so many panels."""
    kind = require("matplotlib.axes", "plot").Axes
    if panels is None and not isinstance(ax, kind):
        raise TypeError(f"ax= takes one Matplotlib Axes, not {type(ax).__name__}.")
    axes = list(np.ravel(np.array(list(ax) if isinstance(ax, Iterable) else [ax], dtype=object)))
    if not all(isinstance(one, kind) for one in axes):
        raise TypeError(
            "With panels=, ax= takes a list or array of Matplotlib Axes, as from figure.subplots()."
        )
    axes, count = list(dict.fromkeys(axes)), panels or 1
    if len(axes) < count:
        raise ValueError(f"ax= needs an Axes for each of {count} panels, but has {len(axes)}.")
    return axes[:count]


def share(axes: "list[Axes]", share_y: bool) -> None:
    """Join the panels' axes, unless the caller has already chosen how they are shared."""
    first, *others = axes
    if all(len(ax.get_shared_x_axes().get_siblings(ax)) == 1 for ax in axes):
        for ax in others:
            ax.sharex(first)
    if share_y and all(len(ax.get_shared_y_axes().get_siblings(ax)) == 1 for ax in axes):
        for ax in others:
            ax.sharey(first)
