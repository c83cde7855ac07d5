"""Some columns of a Stata, SPSS or CSV file, as codes, with their value labels."""

import contextlib
import gzip
import os
import re
import shutil
import tempfile
import warnings
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any, TypeAlias

import pandas as pd

from pandas_demog.core.extras import require
from pandas_demog.core.messages import refusal

Source: TypeAlias = "str | os.PathLike[str] | IO[Any] | pd.DataFrame"
Wanted = Callable[[str], bool]
Labels = dict[str, dict[Any, str]]
_ROWS = 5000  # at a time, as pandas reads all of a Stata row before it picks columns
_DATA = (".dta", ".sav", ".csv")


def plain(name: object) -> str:
    """A variable's name as Stata's copies have it: ``B3$01`` is ``b3_01``."""
    return re.sub(r"[$._](\d\d?)$", lambda found: f"_{found[1]:0>2}", str(name).strip().lower())


def read_columns(source: Source, wanted: Wanted) -> tuple[pd.DataFrame, Labels]:
    """The columns whose `plain` names are wanted, under those names."""
    labels: Labels = {}
    if isinstance(source, pd.DataFrame):
        frame = source[[name for name in source.columns if wanted(plain(name))]]
    else:
        with tempfile.TemporaryDirectory() as folder:
            frame, labels = _from_path(_unpacked(source, Path(folder)), wanted)
    return frame.rename(columns=plain).reset_index(drop=True), {
        plain(name): v for name, v in labels.items()
    }


def _unpacked(source: Any, folder: Path) -> Path:
    path = Path(source) if isinstance(source, str | os.PathLike) else folder / "stream"
    if not isinstance(source, str | os.PathLike):
        content = source.read()
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    with path.open("rb") as file:
        start = file.read(2)
    if start not in (b"PK", b"\x1f\x8b"):
        return path
    try:
        with contextlib.ExitStack() as stack, (folder / "data").open("wb") as target:
            if start == b"PK":
                archive = stack.enter_context(zipfile.ZipFile(path))
                names = [
                    name
                    for name in archive.namelist()
                    if name.lower().endswith(_DATA) and "__MACOSX" not in name
                ]
                if len(names) != 1:
                    raise refusal(
                        "read_survey",
                        "bad_file",
                        "a zip with one Stata, SPSS or CSV file",
                        "Download the Stata version, or unzip it and name the file.",
                        archive.namelist()[:10],
                    )
                shutil.copyfileobj(stack.enter_context(archive.open(names[0])), target)
            else:
                shutil.copyfileobj(stack.enter_context(gzip.open(path)), target)
    except (zipfile.BadZipFile, gzip.BadGzipFile, EOFError) as error:
        raise refusal(
            "read_survey",
            "bad_file",
            f"cannot unpack the file: {error}",
            "Download it again.",
            needs=False,
        ) from error
    return folder / "data"


def _from_path(path: Path, wanted: Wanted) -> tuple[pd.DataFrame, Labels]:
    with path.open("rb") as file:
        start = file.read(11)
    stata = start == b"<stata_dta>" or start[1:3] in (b"\x01\x01", b"\x02\x01")
    read = _spss if start[:3] == b"$FL" else _stata if stata else _csv
    try:
        return read(path, wanted)
    except ImportError:
        raise
    except Exception as error:  # each reader has errors of its own
        raise refusal(
            "read_survey",
            "bad_file",
            "a Stata, SPSS or CSV file, but cannot read this one",
            str(error),
        ) from error


def _csv(path: Path, wanted: Wanted) -> tuple[pd.DataFrame, Labels]:
    return pd.read_csv(
        path,
        usecols=lambda name: wanted(plain(name)),
        low_memory=False,
        encoding_errors="replace",
        na_values=[" ", "."],
    ), {}


def _spss(path: Path, wanted: Wanted) -> tuple[pd.DataFrame, Labels]:
    read = require("pyreadstat", "spss").read_sav
    names = [
        name for name in read(str(path), metadataonly=True)[1].column_names if wanted(plain(name))
    ]
    frame, about = read(str(path), usecols=names, disable_datetime_conversion=True)
    return frame[names], about.variable_value_labels


def _stata(path: Path, wanted: Wanted) -> tuple[pd.DataFrame, Labels]:
    options: Any = {"convert_categoricals": False, "convert_dates": False}
    with warnings.catch_warnings(action="ignore", category=UnicodeWarning):  # old files are Latin-1
        with pd.read_stata(path, iterator=True, **options) as reader:
            names = [name for name in reader.variable_labels() if wanted(plain(name))]
            sets = reader.value_labels()
            # pandas has no public list of the set of labels that each variable takes.
            own = getattr(reader, "_lbllist", list(reader.variable_labels()))
            labels = {
                name: sets[one]
                for name, one in zip(reader.variable_labels(), own, strict=True)
                if one in sets
            }
        with pd.read_stata(path, columns=names, chunksize=_ROWS, **options) as reader:
            parts = list(reader) if names else []
    return pd.concat(parts) if parts else pd.DataFrame(columns=names), labels
