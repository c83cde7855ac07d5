"""Reading and checking delivered files, each against its own part of the previous delivery."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pandas_demog.core.checks import UNKNOWN_AGES
from pandas_demog.core.errors import TabulationError
from pandas_demog.core.faults import Fault, problems_frame
from pandas_demog.core.messages import holding_warnings
from pandas_demog.core.vocabulary import words
from pandas_demog.deliveries.previous import ABSENT, NEW, TIME_KEYS
from pandas_demog.deliveries.validation import problems
from pandas_demog.reading.headings import key_names
from pandas_demog.reading.reader import read_tabulation
from pandas_demog.schemas.counts import SPLITS
from pandas_demog.schemas.kinds import count_names

_ROW_LABELS = ("age", "duration", "width", "parity", "estimator", *SPLITS)
_WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_UNOPENED = Fault("bad_file", "a file that it can open", "Check its name, and send it again.")


class CheckedFile(NamedTuple):
    name: str
    problems: pd.DataFrame
    #: What was read, where the file could be.
    frame: pd.DataFrame | None = None


@dataclass
class Inbox:
    """The options of `read_tabulation` and of `problems`, and where the previous delivery is."""

    reading: Mapping[str, Any]
    checking: Mapping[str, Any]
    by: list[str] | None
    previous: Path | None

    def check(self, paths: list[Path]) -> list[CheckedFile]:
        """The problems of each file; and, under the previous delivery's name, what nobody sent."""
        if self.previous is None:
            return [self._check(path, None) for path in paths]
        if not self.previous.is_dir():
            earlier = self._read_previous(self.previous)
            found = [self._check(path, earlier) for path in paths]
            return _with_absent_apart(found, str(self.previous)) if len(paths) > 1 else found
        namesakes = {
            path.stem: path
            for path in sorted(self.previous.iterdir())
            if path.is_file() and not path.name.startswith((".", "~$"))
        }
        found = [self._check_against_file(path, namesakes.get(path.stem)) for path in paths]
        sent = {path.stem for path in paths}
        if absent := [path.name for stem, path in namesakes.items() if stem not in sent]:
            found.append(CheckedFile(str(self.previous), _of_file(ABSENT, *absent)))
        return found

    def _check_against_file(self, path: Path, namesake: Path | None) -> CheckedFile:
        try:
            if namesake:
                return self._check(path, self._read_previous(namesake))
            more = _of_file(NEW, None)
        except TabulationError as error:
            more = error.problems.assign(
                rule=error.problems["rule"] + " (in previous=)", severity="warning"
            )
        own = self._check(path, None)
        return own._replace(problems=_joined([own.problems, more]))

    def _read(self, path: Path) -> pd.DataFrame:
        # An inbox may hold both workbooks and text files.
        unfit = ("separator", "encoding") if path.suffix.lower() in _WORKBOOKS else ("sheet",)
        return read_tabulation(path, **{k: v for k, v in self.reading.items() if k not in unfit})

    def _read_previous(self, path: Path) -> pd.DataFrame:
        with holding_warnings():  # its sender was told at the time
            try:
                return self._read(path)
            except TabulationError:  # the office's own copy is seldom in the senders' layout
                return read_tabulation(path)

    def _check(self, path: Path, previous: pd.DataFrame | None) -> CheckedFile:
        try:
            with holding_warnings() as held:
                frame = self._read(path)
        except TabulationError as error:
            return CheckedFile(str(path), error.problems)
        except OSError as error:
            return CheckedFile(str(path), _of_file(_UNOPENED, error.strerror))
        options = dict(self.checking)
        if previous is None:
            options = {name: options[name] for name in options.keys() & {"kind", "years"}}
        else:
            frame = _named_after_file(frame, path, previous)
        found = problems(frame, by=self._keys(frame, previous), previous=previous, **options)
        # Methods refuse these rows until `tidy` has shared them out, but their sender did right.
        found.loc[found["rule"] == UNKNOWN_AGES.rule, "severity"] = "warning"
        return CheckedFile(str(path), _joined([found, *(one.problems for one in held)]), frame)

    def _keys(self, frame: pd.DataFrame, previous: pd.DataFrame | None) -> list[str]:
        """Those asked for, or else those that vary; and any that name the whole file in both."""
        labels = _label_columns(frame)
        fixed = [name for name in labels if frame[name].nunique(dropna=False) == 1]
        varying = [name for name in labels if name not in fixed] if self.by is None else self.by
        naming = [
            name
            for name in fixed
            if previous is not None and name in previous.columns and name not in TIME_KEYS
        ]
        return [name for name in frame if name in {*varying, *naming}] + [
            name for name in varying if name not in frame.columns
        ]


def _label_columns(frame: pd.DataFrame) -> list[str]:
    """The reader's keys; and columns of text, unless they are remarks on a few rows."""
    return [
        name
        for name, values in frame.items()
        if isinstance(name, str)
        and name not in (*_ROW_LABELS, *count_names())
        and (name in key_names() or (values.dtype.kind == "O" and values.notna().mean() > 0.5))
    ]


def _named_after_file(frame: pd.DataFrame, path: Path, previous: pd.DataFrame) -> pd.DataFrame:
    """A province's file may not say which province it is, except in its name."""
    stem = f" {words(path.stem.replace('_', ' '))} "
    for name in _label_columns(previous):
        if name not in frame.columns and name not in TIME_KEYS:
            labels = [one for one in previous[name].dropna().unique() if f" {words(one)} " in stem]
            if labels:  # "North East" before "North"
                frame = frame.assign(**{name: max(labels, key=lambda one: len(str(one)))})
    return frame


def _with_absent_apart(found: list[CheckedFile], previous: str) -> list[CheckedFile]:
    """A file answers for the sexes of its own places. Others are absent only if no file has them."""
    kept, absent = [], []
    for one in found:
        rows = one.problems
        elsewhere = (rows["problem_kind"] == ABSENT.kind) & ~_is_place_of(one.frame, rows)
        kept.append(one._replace(problems=rows[~elsewhere]))
        absent.append(rows[elsewhere])
    nowhere = _joined(absent)
    for one in found:
        nowhere = nowhere[~_is_place_of(one.frame, nowhere)]
    nowhere = nowhere[~nowhere.astype(str).duplicated()]
    return kept + [CheckedFile(previous, nowhere)] * (not nowhere.empty)


def _is_place_of(frame: pd.DataFrame | None, rows: pd.DataFrame) -> "pd.Series[bool]":
    places = [name for name in keys_of(rows) if name not in ("sex", *TIME_KEYS)]
    if frame is None or not set(places) <= set(frame.columns):
        return pd.Series(False, rows.index)
    if not places:
        return pd.Series(True, rows.index)
    theirs, own = (pd.MultiIndex.from_frame(one[places].astype(object)) for one in (rows, frame))
    return pd.Series(theirs.isin(own), rows.index)


def keys_of(found: pd.DataFrame) -> list[str]:
    """The keys among the columns of a list of problems."""
    own = {*_of_file(NEW).columns, "duration"}
    return [name for name in found.columns if name not in own]


def _of_file(fault: Fault, *values: object) -> pd.DataFrame:
    places = {"age": np.full(len(values), np.nan), "value": np.array(values, object)}
    return problems_frame([fault], [len(values)], {}, places)


def _joined(parts: list[pd.DataFrame]) -> pd.DataFrame:
    filled = [part.astype(object) for part in parts if len(part)]
    return pd.concat(filled, ignore_index=True) if filled else parts[0]
