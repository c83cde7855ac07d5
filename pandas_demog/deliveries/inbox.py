"""Reading and checking delivered files, each against its own part of the previous delivery."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from pandas_demog.core.checks import UNKNOWN_AGES
from pandas_demog.core.errors import TabulationError
from pandas_demog.core.faults import Fault
from pandas_demog.core.messages import holding_warnings
from pandas_demog.deliveries.checked_files import (
    CheckedFile,
    joined,
    of_file,
    with_absent_apart,
    with_copies_told,
)
from pandas_demog.deliveries.file_keys import label_columns, same_period, with_labels_of
from pandas_demog.deliveries.previous import ABSENT, NEW, is_time_key
from pandas_demog.deliveries.validation import problems
from pandas_demog.reading.headings import our_name
from pandas_demog.reading.reader import read_tabulation

_WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_UNOPENED = Fault("bad_file", "a file that it can open", "Check its name, and send it again.")
_UNMATCHED = Fault(
    "ambiguous_input",
    "the file does not say which part of the previous delivery is its own, and was not compared",
    "Give it that column, with a label that the previous delivery has.",
)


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
            found = [self._check(path, None) for path in paths]
        elif self.previous.is_dir():
            found = self._check_against_folder(paths, self.previous)
        else:
            earlier = self._read_previous(self.previous)
            found = [self._check(path, earlier) for path in paths]
            found = with_absent_apart(found, str(self.previous))
        return with_copies_told(found)

    def _check_against_folder(self, paths: list[Path], folder: Path) -> list[CheckedFile]:
        namesakes = {
            path.stem: path
            for path in sorted(folder.iterdir())
            if path.is_file() and not path.name.startswith((".", "~$"))
        }
        found = [self._check_against_file(path, namesakes.get(path.stem)) for path in paths]
        sent = {path.stem for path in paths}
        if absent := [path.name for stem, path in namesakes.items() if stem not in sent]:
            found.append(CheckedFile(str(folder), of_file(ABSENT, *absent), delivered=False))
        return found

    def _check_against_file(self, path: Path, namesake: Path | None) -> CheckedFile:
        try:
            if namesake:
                return self._check(path, self._read_previous(namesake))
            more = of_file(NEW, None)
        except TabulationError as error:
            more = error.problems.assign(
                rule=error.problems["rule"] + " (in previous=)", severity="warning"
            )
        own = self._check(path, None)
        return own._replace(problems=joined([own.problems, more]))

    def _read(self, path: Path) -> pd.DataFrame:
        # An inbox may hold both workbooks and text files.
        unfit = ("separator", "encoding") if path.suffix.lower() in _WORKBOOKS else ("sheet",)
        return read_tabulation(path, **{k: v for k, v in self.reading.items() if k not in unfit})

    def _read_previous(self, path: Path) -> pd.DataFrame:
        with holding_warnings():  # its sender was told at the time
            with suppress(TabulationError):
                return self._read(path)
            return read_tabulation(path)  # the office's own copy is seldom in the senders' layout

    def _check(self, path: Path, previous: pd.DataFrame | None) -> CheckedFile:
        try:
            with holding_warnings() as held:
                frame = self._read(path)
        except TabulationError as error:
            return CheckedFile(str(path), error.problems)
        except OSError as error:
            return CheckedFile(str(path), of_file(_UNOPENED, error.strerror))
        notes = [one.problems for one in held]
        options, naming = dict(self.checking), []
        if previous is not None:
            frame = with_labels_of(previous, frame, path)
            previous = same_period(previous, frame)
            naming = label_columns(previous)[1]
            fixed = label_columns(frame)[0]
            if unmatched := [
                n for n in naming if n not in frame or (n in fixed and is_time_key(n))
            ]:
                notes.append(of_file(_UNMATCHED, *unmatched))
                previous, naming = None, []
        if previous is None:
            options = {name: options[name] for name in options.keys() & {"kind", "years"}}
        keys = self._keys(frame, naming)
        found = problems(frame, by=keys, previous=previous, **options)
        # Methods refuse these rows until `tidy` has shared them out, but their sender did right.
        found.loc[found["rule"] == UNKNOWN_AGES.rule, "severity"] = "warning"
        return CheckedFile(str(path), joined([found, *notes]), frame, keys)

    def _keys(self, frame: pd.DataFrame, naming: list[str]) -> list[str]:
        """Those asked for, or else those that vary; and those `naming` the previous populations."""
        asked = label_columns(frame)[1] if self.by is None else self.by
        asked = [name if name in frame.columns else our_name(name) or name for name in asked]
        keys = [name for name in frame.columns if name in {*asked, *naming}]
        return keys + [name for name in asked if name not in keys]
