"""The problems of delivered files, and those that show only among all the files together."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from pandas_demog.core.columns import to_numbers
from pandas_demog.core.faults import Fault, problems_frame
from pandas_demog.deliveries.changes import COUNTED
from pandas_demog.deliveries.previous import ABSENT, is_time_key, too_many_for_chance

_COPY = Fault("identical", "the figures are the same as another file's", "Check which was sent.")
_TWICE = Fault("ambiguous_input", "another file holds the same population", "Keep one of them.")


class CheckedFile(NamedTuple):
    name: str
    problems: pd.DataFrame
    #: What was read, where the file could be; and its keys.
    frame: pd.DataFrame | None = None
    keys: Sequence[str] = ()
    #: False for the previous delivery.
    delivered: bool = True


def of_file(fault: Fault, *values: object) -> pd.DataFrame:
    """A fault of a whole file as a list of problems, with a row for each value."""
    places = {"age": np.full(len(values), np.nan), "value": np.array(values, object)}
    return problems_frame([fault], [len(values)], {}, places)


def joined(parts: list[pd.DataFrame]) -> pd.DataFrame:
    filled = [part.astype(object) for part in parts if len(part)]
    return pd.concat(filled, ignore_index=True) if filled else parts[0]


def keys_of(found: pd.DataFrame) -> list[str]:
    """The keys among the columns of a list of problems."""
    own = {*of_file(ABSENT).columns, "duration"}
    return [name for name in found.columns if name not in own]


def with_absent_apart(files: list[CheckedFile], previous: str) -> list[CheckedFile]:
    """A file answers for a sex of its own places that no file has; `previous` for the rest."""
    kept, others = [], []
    for file in files:
        rows = file.problems
        absent = rows["problem_kind"] == ABSENT.kind
        sent = np.any([_holds(other, rows, by_sex=True) for other in files], axis=0)
        unplaced = ~np.any([_holds(other, rows, by_sex=False) for other in files], axis=0)
        of_previous = (absent & unplaced) | rows["rule"].str.endswith("(in previous=)")
        own = ~absent | (~sent & _holds(file, rows, by_sex=False))
        kept.append(file._replace(problems=rows[own & ~of_previous]))
        others.append(rows[of_previous])
    rest = joined(others)
    rest = rest[~rest.astype(str).duplicated()]
    return kept + [CheckedFile(previous, rest, delivered=False)] * (not rest.empty)


def _holds(file: CheckedFile, rows: pd.DataFrame, by_sex: bool) -> "pd.Series[bool]":
    """Whether the file has each row's population, or only its place."""
    names = [n for n in keys_of(rows) if not is_time_key(n) and (by_sex or n != "sex")]
    if file.frame is None or not set(names) <= set(file.frame.columns):
        return pd.Series(False, rows.index)
    if not names:
        return pd.Series(True, rows.index)
    theirs, own = (
        pd.MultiIndex.from_frame(one[names].astype(object)) for one in (rows, file.frame)
    )
    return pd.Series(theirs.isin(own), rows.index)


def with_copies_told(files: list[CheckedFile]) -> list[CheckedFile]:
    """Warn of files that have the same figures, or else the same population."""
    figures, populations = [*map(_figures, files)], [*map(_populations, files)]
    told = []
    for at, file in enumerate(files):
        others = [other for other in range(len(files)) if other != at]
        copies = [files[n].name for n in others if figures[at] and figures[n] == figures[at]]
        twice = [files[n].name for n in others if populations[n] & populations[at]]
        more = of_file(_COPY, *copies[:1]) if copies else of_file(_TWICE, *twice[:1])
        told.append(file._replace(problems=joined([file.problems, more])))
    return told


def _figures(file: CheckedFile) -> bytes | None:
    if file.frame is None or not (names := [name for name in COUNTED if name in file.frame]):
        return None
    counts = np.nan_to_num(to_numbers(file.frame[names[0]]))
    return counts.tobytes() if too_many_for_chance(counts[None])[0] else None


def _populations(file: CheckedFile) -> set[str]:
    """Its populations, where its keys name a place."""
    keys = sorted(file.keys)
    named = any(name != "sex" and not is_time_key(name) for name in keys)
    if file.frame is None or not named or not set(keys) <= set(file.frame.columns):
        return set()
    times = [name for name in file.frame.columns if is_time_key(name) and name not in keys]
    return set(map(str, file.frame[keys + times].drop_duplicates().to_dict("records")))
