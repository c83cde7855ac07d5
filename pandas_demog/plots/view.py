"""The arguments that every plot takes: declared, documented and checked once."""

import inspect
from collections.abc import Callable, Iterable
from functools import wraps
from textwrap import indent
from typing import TYPE_CHECKING, Any, ParamSpec, TypeAlias, TypedDict

import pandas as pd

from pandas_demog.core.headings import Language
from pandas_demog.core.keys import axis_of, by_names, has, read_keys
from pandas_demog.core.messages import refusal
from pandas_demog.core.types import By
from pandas_demog.plots.words import Words

if TYPE_CHECKING:
    from matplotlib.axes import Axes

P = ParamSpec("P")
#: An Axes, or an array of them. A union would make every caller narrow it before using either.
Drawn: TypeAlias = Any
MOST_PANELS = 36

_PARAMETERS = """\
by : str or list of str, optional
    The columns that identify the populations, besides the named index levels.
ax : matplotlib.axes.Axes, optional
    Where to draw. With `panels`, a list or array with an Axes for each. By default a new figure.
panels : str, optional
    An index level or a column. Each of its values gets a panel, on shared axes.
language : {"en", "es"}, default "en"
    The language of the text and of the number format.

Returns
-------
matplotlib.axes.Axes or numpy.ndarray
    The Axes; with `panels`, a flat array of them.

"""


class Shared(TypedDict, total=False):
    by: By
    ax: "Axes | Iterable[Axes] | None"
    panels: str | None
    language: Language


class View:
    """How one call wants its frame shown."""

    def __init__(
        self,
        frame: pd.DataFrame,
        name: str,
        across: Iterable[str] = (),
        *,
        by: By = None,
        ax: "Axes | Iterable[Axes] | None" = None,
        panels: str | None = None,
        language: Language = "en",
    ) -> None:
        """`across` are keys whose values this plot needs together in one picture."""
        self.method, self.ax, self.panels = f"plot.{name}", ax, panels
        self.words = Words(language)
        self.by = by_names(by)
        #: The panels' titles in order, by the text of their labels.
        self.titles: dict[str, str] = {}
        if panels is not None:
            self._check_panels(frame, panels, [axis_of(frame), "bound", *across])
            self.by = list(dict.fromkeys([*self.by, panels]))
            self.titles = {
                _text(label): self.words.label(panels, label)
                for label in self._panel_labels(frame, panels)
            }

    def panel_of(self, keys: dict[Any, Any]) -> str:
        """The panel of the population that has these keys."""
        return "" if self.panels is None else _text(keys[self.panels])

    def _check_panels(self, frame: pd.DataFrame, key: object, across: list[str]) -> None:
        if not isinstance(key, str):
            raise TypeError(f"panels= takes the name of one key, not {type(key).__name__}.")
        if not has(frame, key):
            levels = [name for name in frame.index.names if name not in (None, *across)]
            raise refusal(
                self.method,
                "missing_column",
                f"found no key {key!r} for panels=",
                f"The frame has the keys {levels} and the columns {list(frame.columns)[:30]}.",
                needs=False,
            )
        if key in across:
            raise ValueError(
                f"{self.method}() draws across {key!r} in each plot. Give panels= another key."
            )

    def _panel_labels(self, frame: pd.DataFrame, key: str) -> pd.Index:
        keys, runs = read_keys(frame, [key])
        if keys.count > MOST_PANELS:
            raise refusal(
                self.method,
                "bad_keys",
                f"draws at most {MOST_PANELS} panels, but found {keys.count:,} by {key!r}",
                "Select some with .loc or .query().",
                needs=False,
            )
        labels = keys.labels(key)
        is_ordered = isinstance(labels.dtype, pd.CategoricalDtype) and labels.dtype.ordered
        return labels if is_ordered else labels.take(pd.unique(runs.by_row()))


def _text(label: Any) -> str:
    return "" if pd.isna(label) else f"={label}"


def plot(function: Callable[P, Drawn]) -> Callable[P, Drawn]:
    """Spell out a plot's ``**shared`` in its signature and its docstring."""
    own = inspect.signature(function)
    *parameters, _ = own.parameters.values()
    shared = inspect.signature(View).parameters
    signature = own.replace(
        parameters=[*parameters, *(shared[name] for name in Shared.__annotations__)]
    )

    @wraps(function)
    def checked(*args: P.args, **options: P.kwargs) -> Drawn:
        if unknown := [name for name in options if name not in signature.parameters]:
            raise TypeError(
                f"{function.__name__}() got an unexpected keyword argument {unknown[0]!r}"
            )
        return function(*args, **options)

    text = inspect.cleandoc(function.__doc__ or "")
    before, title, examples = text.partition("Examples\n")
    heading = "\n" if "Parameters\n" in before else "\n\nParameters\n----------\n"
    text = before.rstrip() + heading + _PARAMETERS + title + examples
    checked.__doc__ = indent(text, "    ").lstrip()
    vars(checked)["__signature__"] = signature
    return checked
