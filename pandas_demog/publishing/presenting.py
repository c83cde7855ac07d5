"""A result as a plain frame for people."""

from collections.abc import Hashable, Mapping, Sequence
from typing import get_args

import numpy as np
import pandas as pd

from pandas_demog.core.faults import Fault
from pandas_demog.core.glossary import meanings
from pandas_demog.core.headings import Language, heading_of, scale_of
from pandas_demog.core.messages import refusal, warn
from pandas_demog.core.options import choose
from pandas_demog.publishing.bounds import Parts, bound_heading, from_columns, from_key
from pandas_demog.publishing.labels import age_labels, in_words
from pandas_demog.publishing.results import entry_of, is_numeric, is_scaled

#: Methods return these even where they have nothing to put in them.
_OPTIONAL = ("family", "date", "years_ago")


def present(
    frame: pd.DataFrame,
    columns: str | Sequence[str] | None = None,
    language: Language = "en",
    headings: Mapping[str, str] | None = None,
) -> pd.DataFrame:
    """Format a result for publication, with headings, scales, rounding and confidence limits.

    Parameters
    ----------
    columns : str or list of str, optional
        The columns to show, in order, each with its bounds. By default all are shown except the
        method's working columns, and a family or date that is missing throughout.
    language : {"en", "es"}, default "en"
        The language of the headings, and of the labels that the library wrote.
    headings : dict, optional
        Headings for columns and keys, by name. The values are still scaled as `glossary` says, so
        state the scale (such as "per 1,000") in your heading.

    Returns
    -------
    pandas.DataFrame
        The rows in their order, indexed by the keys, with one level of columns. Figures are
        numbers, scaled and rounded as `glossary` says, and missing where they were infinite.
        Your own columns keep their values. Ages are labels if the frame has ``width``.

    Notes
    -----
    Bounds come from the key ``bound``, from ``<column>_lower`` and ``<column>_upper``, or from
    ``lower`` and ``upper``. The median of the draws is shown only where there is no estimate.

    Examples
    --------
    >>> result = pd.DataFrame({"age": [1, 5], "width": [4, np.inf], "mx": [0.004321, 0.02]})
    >>> result.set_index("age").demog.present()
         Death rate (per 1,000)
    Age
    1-4                    4.32
    5+                    20.00
    """
    choose("language", language, get_args(Language))
    meant = meanings(frame)
    keys, values = _keys_and_values(frame.rename(columns=meant))
    if columns is not None:
        columns = [meant.get(n, n) for n in ([columns] if isinstance(columns, str) else columns)]
    if "bound" in keys:
        keys, parts = from_key(keys, values)
    else:
        parts = from_columns(values)
    headings = {meant.get(name, name): text for name, text in (headings or {}).items()}
    for name in headings:
        choose("headings", name, [*keys, *parts])

    age = next((name for name in ("age", "duration") if name in keys), None)
    if age and "width" in parts and is_numeric(keys[age]):
        _refuse_overlap(keys, age, parts["width"]["estimate"])
        keys[age] = age_labels(keys[age], parts["width"]["estimate"])
    shown = [
        (bound_heading(heading, bound, language), _shown(name, part, language))
        for name, heading in _headings(_chosen(parts, keys, columns), headings, language).items()
        for bound, part in parts[name].items()
    ]
    table = pd.DataFrame(dict(shown), keys.index)
    if len(table.columns) < len(shown):
        raise ValueError("Two columns have the same heading. Give one another in headings=.")
    levels = [
        in_words(name, labels, language).rename(
            None if name is None else headings.get(str(name), heading_of(name, language, False))
        )
        for name, labels in keys.items()
    ]
    return table.set_index(list(levels)) if levels else table


def _keys_and_values(frame: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    if frame.columns.nlevels > 1 or not frame.columns.is_unique:
        remedy = "Present the result before it is unstacked, or rename its columns."
        raise refusal("present", "wrong_step", "one name for each column", remedy)
    keys = frame.index.to_frame(index=False)
    keys.columns = pd.Index(frame.index.names, dtype=object)
    values = frame.reset_index(drop=True)
    if has_row_numbers(frame):
        keys = keys.iloc[:, :0]
    # After reset_index(), the keys are the columns up to the age or the bound.
    inner = [name in ("age", "duration", "bound") and name not in keys for name in values]
    leading = values.columns[: max(np.flatnonzero(inner), default=-1) + 1]
    moved = [
        name
        for name, is_key in zip(leading, inner, strict=False)
        if is_key or values[name].dtype.kind != "f"
    ]
    return pd.concat([keys, values[moved]], axis=1), values.drop(columns=moved)


def _refuse_overlap(keys: pd.DataFrame, age: str, width: pd.Series) -> None:
    """A sum over a key adds up the widths too, and would print ages such as 15-24 and 20-29."""
    start = keys[age].to_numpy(float)
    end, step = start + width.to_numpy(float, na_value=np.nan), np.diff(start)
    others = keys.drop(columns=[age])
    same = (others.astype(str) == others.astype(str).shift(-1)).all(axis=1).to_numpy()[:-1]
    if (overlap := same & (step > 0) & (end[:-1] > start[1:]) & np.isfinite(end[:-1])).any():
        at = overlap.argmax()
        found = f"a 'width' of {end[at] - start[at]:g} at {age} {start[at]:g}"
        remedy = "If you added up populations, leave 'width' out of the sum and take it from one."
        raise refusal("present", "bad_ages", "age groups that do not overlap", remedy, found)


def has_row_numbers(frame: pd.DataFrame) -> bool:
    """Whether the index only counts the rows, and so says nothing to a reader."""
    return frame.index.names == [None] and frame.index.equals(pd.RangeIndex(len(frame)))


def _chosen(
    parts: dict[Hashable, Parts], keys: pd.DataFrame, columns: Sequence[str] | None
) -> dict[Hashable, pd.Series]:
    """The columns to show, each with its central values."""
    centres = {name: next(iter(bounds.values())) for name, bounds in parts.items()}
    if columns is not None:
        return {
            choose("columns", name, parts): centres[name] for name in columns if name not in keys
        }
    return {
        name: values
        for name, values in centres.items()
        if not ((entry := entry_of(name, values)) and entry.working)
        and not (name in _OPTIONAL and values.isna().all())
    }


def _headings(
    columns: dict[Hashable, pd.Series], given: Mapping[str, str], language: str
) -> dict[Hashable, str]:
    headings = {}
    for name, values in columns.items():
        usual = heading_of(name, language) if entry_of(name, values) else str(name)
        heading = given.get(str(name), usual)
        if str(name) in given and scale_of(heading) != 1:
            # Under a bare name such as "mx", scaled values would pass for unscaled ones.
            heading += usual.removeprefix(heading_of(name, language, scaled=False))
        headings[name] = heading
    return headings


def _shown(name: Hashable, values: pd.Series, language: str) -> pd.Series:
    entry = entry_of(name, values)
    if not is_numeric(values):
        return in_words(name, values, language) if entry else values
    values = values.mask(values.isin([np.inf, -np.inf]))
    if entry is None or entry.decimals is None:
        return values
    if values.dtype.kind in "iu" and entry.scale == 1:
        return values
    if is_scaled(entry, values):
        rule = f"{name!r} seems to be scaled already, and was multiplied by {entry.scale:,g}"
        warn(
            "present",
            Fault(
                "implausible_input",
                rule,
                "Pass the result as the method returned it, without rescaling it.",
                str(name),
            ),
        )
    # Adding 0 turns the -0.0 of a rounded small negative into 0.0.
    return (values.astype(float) * entry.scale).round(entry.decimals) + 0.0
