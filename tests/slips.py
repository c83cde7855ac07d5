"""Ordinary slips, made in the input of every registered method.

``python -m tests.slips`` lists those that pass in silence.
"""

import warnings
from io import StringIO
from itertools import combinations

import numpy as np
import pandas as pd

import pandas_demog as dg
from pandas_demog.core.labels import read_label
from pandas_demog.schemas.base import columns_of
from pandas_demog.schemas.counts import PARTS
from pandas_demog.schemas.kinds import KINDS, count_names
from pandas_demog.testing.cases import CASES

GLOSSARY = dg.glossary()
FIGURES = {name for model in KINDS.values() for name in columns_of(model)} - {
    "from_age",
    "to_age",
    "trusted",
} | {"rate"}
#: A result's headline is the first of these that it has; or else its first figure.
HEADLINES = (
    "completeness",
    "gain",
    "healthy_ex",
    "e0",
    "ex",
    "tfr",
    "smr",
    "rate",
    "q",
    "contribution",
    "mx",
    "parity",
    "population",
)
#: They give their input back, and leave the judging to the next step.
RESTATING = {"regroup", "tidy"}


def axis(frame):
    return next(
        (frame[name] for name in ("age", "duration", "to_age") if name in frame),
        pd.Series([0] * len(frame)),
    )


def along_ages(frame, name, change):
    """Change a column along the ages, within each cause, order or the like."""
    series = frame.groupby(axis(frame)).cumcount()
    return frame.assign(
        **{name: frame[name].groupby(series).transform(lambda v: change(v.to_numpy()))}
    )


def slips_in(frame, name):
    """Those of one column."""
    column, ages = frame[name], np.unique(axis(frame))
    factors = {"per 1,000": 1000, "in percent": 100}
    if name in count_names():
        factors = {"in thousands": 0.001, "of one sex": 0.5, "not weighted up": 0.1}
    if "deaths" in name or "births" in name:
        factors |= {"five years'": 5, "one month's": 1 / 12}
    for slip, factor in factors.items():
        yield slip, frame.assign(**{name: column * factor})
    whole = 1 if name.startswith(("proportion", "survival")) else frame.get(PARTS.get(name))
    if whole is not None:
        yield "dead for living", frame.assign(**{name: whole - column})
    as_text = np.argsort(ages.astype(str))
    yield "in reverse", along_ages(frame, name, np.flip)
    yield "sorted as text", along_ages(frame, name, lambda v: v[as_text])
    yield "cumulated", along_ages(frame, name, np.cumsum)
    for row in {0, len(frame) // 2, len(frame) - 1}:
        for slip, factor in (("a digit more", 10), ("a digit less", 0.1), ("filled with 0", 0)):
            yield slip, frame.assign(**{name: column.mask(frame.index == row, column * factor)})


def slips(frame):
    """Each slip's name, the columns that it is in, and the frame with it."""
    figures = [name for name in frame if name in FIGURES and frame[name].notna().all()]
    counts, ages = [name for name in figures if name in count_names()], np.unique(axis(frame))
    frame = frame.astype(dict.fromkeys(figures, float))
    for name in figures:
        yield from ((slip, name, changed) for slip, changed in slips_in(frame, name))
    for one, other in combinations(figures, 2):
        yield "swapped", f"{one}, {other}", frame.assign(**{one: frame[other], other: frame[one]})
    if counts and len(ages) == len(frame) > 1:
        total = {axis(frame).name: 2 * ages[-1] - ages[-2], **frame[counts].sum()}
        yield "total in the last row", "", pd.concat([frame, frame.tail(1).assign(**total)])
    for share in (0.6, 0.85):
        yield "last rows cut off", "", frame[axis(frame) <= ages[int(share * (len(ages) - 1))]]
    yield "a row lost in a merge", "", frame[axis(frame) != ages[len(ages) // 2]]
    yield "first rows filtered out", "", frame[axis(frame) >= ages[len(ages) // 4]]
    yield "summed over a key", "", frame.assign(**{name: 2 * frame[name] for name in figures})
    yield "rounded", "", frame.round(2)
    yield "dropna()", "", frame.dropna()
    yield "saved and reloaded", "", pd.read_csv(StringIO(frame.to_csv(index=False)))


def headline(result):
    """Its name, and its values by the result's index."""
    figures = [
        name
        for name in result.select_dtypes(float)
        if name != "width" and result[name].notna().any()
    ]
    name = next(name for name in (*HEADLINES, *figures) if name in figures)
    values = result[name]
    if name in ("ex", "gain", "healthy_ex") and "age" in result.index.names:
        values = values[
            result.index.get_level_values("age") == result.index.get_level_values("age").min()
        ]
    if name == "q" and "trusted" in result:
        values = values[values.index.isin(result.index[result["trusted"]])]
    return name, values


def moved(right, result):
    """Whether the headline moved by a tenth, or life expectancy by three years; or was lost."""
    name, before = right
    after = result[name].groupby(result.index).mean() if name in result else before * np.nan
    before = before.groupby(before.index).mean()
    shared = before.index.intersection(after.index)
    if shared.empty:  # it tells of other ages, and its index says so
        return False
    gap = np.abs(after[shared].sum(min_count=1) - before[shared].sum())
    return not gap < (
        3 * len(shared) if name in ("e0", "ex", "healthy_ex") else 0.1 * abs(before[shared].sum())
    )


def run(case, frame):
    """The result, or None if it was refused; and whether the user was told."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", dg.DemographyWarning)
        try:
            return case(frame), bool(caught)
        except dg.TabulationError:
            return None, True


def outcomes(name):
    """A row for each slip that moves the method's headline, or is refused."""
    case = CASES[name]
    frame = case.populations(1).reset_index().drop(columns="place")
    if "age" in frame:  # bare bounds, which say least about where a table ends
        frame["age"] = [int(read_label(label).start) for label in frame["age"]]
    sound = case(frame)
    right = headline(sound)
    tried = list(slips(frame))
    if set(frame.columns) & FIGURES <= set(sound.columns):
        tried.append(("applied twice", "", sound))
    for slip, columns, changed in tried:
        result, told = run(case, changed)
        if result is None or moved(right, result):
            yield {
                "case": name,
                "slip": slip,
                "columns": columns,
                "refused": result is None,
                "told": told,
            }


def matrix():
    """One call of each method, on the first input that is registered for it."""
    first = {case.method: name for name, case in reversed(CASES.items()) if not case.on_records}
    return pd.DataFrame(
        row for method, name in first.items() if method not in RESTATING for row in outcomes(name)
    )


if __name__ == "__main__":
    found = matrix()
    silent = found[~found["told"]]
    for name, rows in silent.groupby("case"):
        print(name, "|", "; ".join(rows["slip"] + " " + rows["columns"]))
    accepted = found[~found["refused"]]
    print(
        f"Told of {found['told'].sum():,} of {len(found):,} slips: {found['refused'].sum():,} refused,"
    )
    print(f"and {accepted['told'].sum():,} of the other {len(accepted):,} warned of.")
