"""Some columns of a Stata, SPSS or CSV file, as codes, with their value labels."""

import codecs
import contextlib
import gzip
import os
import re
import shutil
import tempfile
import threading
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
_SAMPLE = 1_000_000  # bytes from which the layout of a CSV file is judged
_DATA = (".dta", ".sav", ".csv")
_FILTERS = threading.Lock()  # two threads that change the warning filters can leave them changed


def plain(name: object) -> str:
    """A variable's name as Stata's copies have it: ``B3$01`` is ``b3_01``."""
    return re.sub(r"[$._ ](\d\d?)$", lambda found: f"_{found[1]:0>2}", str(name).strip().lower())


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
    path = Path(source).expanduser() if isinstance(source, str | os.PathLike) else folder / "stream"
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
    with path.open("rb") as file:
        start = file.read(_SAMPLE)
    encoding = "utf-16" if start[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig"
    lines = re.split(r"\r\n|\r|\n", start.decode(encoding, "replace"))
    header = next((n for n, line in enumerate(lines[:20]) if re.search(r"(?i)\bv005\b", line)), 0)
    separator = max(",;\t|", key=lines[header].count)
    commas = separator != "," and any(re.search(r"\d,\d", line) for line in lines[header + 1 :])
    return pd.read_csv(
        path,
        sep=separator,
        decimal="," if commas else ".",
        skiprows=header,
        encoding=encoding,
        usecols=lambda name: wanted(plain(name)),
        low_memory=False,
        encoding_errors="replace",
        na_values=[" ", "."],
    ).dropna(how="all"), {}


def _spss(path: Path, wanted: Wanted) -> tuple[pd.DataFrame, Labels]:
    pyreadstat = require("pyreadstat", "spss")

    def read(encoding: str | None) -> tuple[pd.DataFrame, Labels]:
        columns = pyreadstat.read_sav(str(path), metadataonly=True, encoding=encoding)[
            1
        ].column_names
        names = [name for name in columns if wanted(plain(name))]
        frame, about = pyreadstat.read_sav(
            str(path), usecols=names, disable_datetime_conversion=True, encoding=encoding
        )
        return frame[names], about.variable_value_labels

    try:
        return read(None)
    except (pyreadstat.ReadstatError, UnicodeError):  # some text is not in the declared encoding
        frame, labels = read("latin1")
    texts = {name: frame[name].map(_as_written) for name in frame if frame[name].dtype.kind != "f"}
    return frame.assign(**{str(name): column for name, column in texts.items()}), {
        name: {code: _as_written(label) for code, label in own.items()}
        for name, own in labels.items()
    }


def _as_written(text: Any) -> Any:
    """Text that was read as Latin-1, read again as UTF-8 if it is that."""
    try:
        return text.encode("latin1").decode() if isinstance(text, str) else text
    except UnicodeError:
        return text


def _stata(path: Path, wanted: Wanted) -> tuple[pd.DataFrame, Labels]:
    options: Any = {"convert_categoricals": False, "convert_dates": False}
    # Old files are Latin-1, of which pandas warns.
    with _FILTERS, warnings.catch_warnings(action="ignore", category=UnicodeWarning):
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
