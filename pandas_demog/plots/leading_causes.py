"""The causes' shares of the deaths at each age, as stacked bars."""

from collections.abc import Sequence
from math import ceil
from numbers import Integral
from typing import Any, Unpack

import numpy as np
import pandas as pd

from pandas_demog.causes.icd import warn_if_nested
from pandas_demog.core.ages import group_name
from pandas_demog.core.block import Block
from pandas_demog.core.keys import has
from pandas_demog.core.messages import refusal
from pandas_demog.core.result import ResultRows
from pandas_demog.plots.drawing import COLOURS
from pandas_demog.plots.lines import read_lines
from pandas_demog.plots.sheet import Sheet
from pandas_demog.plots.view import Drawn, Shared, View, plot
from pandas_demog.plots.words import Measure, literal
from pandas_demog.schemas.causes import read_causes

_REST = "0.82"
_MOST_TICKS = 22


@plot
def leading_causes(
    frame: pd.DataFrame, *, causes: int | Sequence[Any] = 6, **shared: Unpack[Shared]
) -> Drawn:
    """Plot each cause's share of the deaths in every age group, with one population in each panel.

    An age group without deaths has no bar. Deaths of unknown age are shown in a separate, last bar.

    Parameters
    ----------
    causes : int or list, default 6
        How many causes to name, up to 7: those with the most deaths in the whole frame. You can
        also give a list of their labels. The others, and always "residual", are drawn together in
        grey.

    Examples
    --------
    >>> deaths = {"age": ["0-44", "45+", "45+"], "cause": ["external", "external", "neoplasms"]}
    >>> ax = pd.DataFrame(deaths).assign(deaths=[30, 20, 80]).demog.plot.leading_causes()
    >>> [text.get_text() for text in ax.get_legend().get_texts()]
    ['Neoplasms', 'External causes']
    """
    view = View(frame, "leading_causes", ["cause"], **shared)
    words, table = view.words, _with_zeros(frame, view)
    lines = read_lines(table, view, "deaths", "group_causes()", most=1, apart="cause")
    # Unknown ages go last. Panels may differ in their age groups.
    rows = pd.concat([line.rows.assign(panel=line.panel) for line in lines]).fillna(
        {"age": np.inf, "width": np.inf}
    )
    deaths = rows.groupby(["panel", "age", "width", "cause"], observed=True)["deaths"].sum()
    by_cause = deaths.unstack("cause", fill_value=0)
    named = _named(by_cause.sum(), causes, view.method)
    shares = by_cause.div(by_cause.sum(axis=1), axis=0).fillna(0)
    *labels, others = (words.label("cause", one) for one in (*named, "residual"))
    layers = [
        (label, colour, shares[cause])
        for label, cause, colour in zip(labels, named, COLOURS, strict=False)
    ]
    if (rest := shares.drop(columns=named).sum(axis=1)).any():
        layers.append((others, _REST, rest))
    groups = shares.droplevel("panel").index.unique().sort_values()
    names = [
        group_name(age, width) if age < np.inf else words("Unknown", "Ignorada")
        for age, width in groups
    ]
    ticks = np.arange(len(groups))[:: -ceil(len(groups) / _MOST_TICKS)][::-1]
    x = Measure(words.heading("age"), ticks="names")
    sheet = Sheet(
        view, lines, x, words.measure("share", "Share of deaths", "Defunciones"), alone=True
    )
    for picture in sheet.pictures:
        bottom = np.zeros(len(groups))
        for label, colour, share in layers:
            height = share.loc[picture.lines[0].panel].reindex(groups, fill_value=0).to_numpy()
            picture.ax.bar(
                range(len(groups)), height, 0.9, bottom, color=colour, label=literal(label)
            )
            bottom = bottom + height
        picture.ax.set_xticks(ticks, [names[at] for at in ticks])
        picture.ax.tick_params("x", labelrotation=90 * (len(groups) > 5), labelsize="small")
        picture.ax.set(xlim=(-0.6, len(groups) - 0.4), ylim=(0, 1))
    return sheet.finish()


def _with_zeros(frame: pd.DataFrame, view: View) -> pd.DataFrame:
    """Every cause at every age, without totals."""
    if not has(frame, "cause") and not has(frame, "code"):
        remedy = "Add up deaths by code with group_causes(), or name the column 'cause'."
        raise refusal(view.method, "missing_column", "deaths by 'cause'", remedy)
    data = read_causes(frame, view.method, view.by, "raise")

    def count(block: Block) -> ResultRows:
        warn_if_nested(block, data.across, block["deaths"])
        block = block.with_unknown_age()
        return ResultRows({"width": block.width, "deaths": block["deaths"]}, block.age, data.across)

    table = data.apply(count)
    if not table["deaths"].any():
        raise refusal(view.method, "too_little_data", "some deaths", "Pool several populations.")
    if table.index.get_level_values("cause").hasnans:
        remedy = "Name the missing ones with .fillna({'cause': 'unknown'})."
        raise refusal(view.method, "bad_keys", "a name for every cause", remedy)
    return table


def _named(deaths: "pd.Series[Any]", causes: Any, method: str) -> list[Any]:
    """The causes that get a colour, from the bottom up."""
    if isinstance(causes, Integral) and 1 <= int(causes) <= len(COLOURS):
        ranked = deaths[(deaths > 0) & (deaths.index != "residual")]
        return ranked.nlargest(int(causes)).index.tolist()
    named = list(dict.fromkeys(causes)) if pd.api.types.is_list_like(causes) else []
    if not 1 <= len(named) <= len(COLOURS):
        raise ValueError(
            f"causes= takes a number from 1 to {len(COLOURS)}, or a list of so many causes, "
            f"not {causes!r}."
        )
    if absent := [name for name in named if name not in deaths.index]:
        found, remedy = f"found no cause {absent[0]!r}", f"The frame has {list(deaths.index)[:30]}."
        raise refusal(method, "bad_argument", found, remedy, needs=False)
    return [name for name in named if name != "residual"]
