"""From a path or a buffer to the bytes that it holds, unpacked, within stated limits."""

import gzip
import io
import os
import zipfile
import zlib
from collections.abc import Sequence
from typing import IO, Any, NamedTuple, NoReturn, TypeAlias

from pandas_demog.core.errors import ErrorKind
from pandas_demog.core.messages import refusal

MOST_BYTES = 100_000_000
MOST_UNPACKED_BYTES = 500_000_000
MOST_CELLS = 10_000_000

File: TypeAlias = "str | os.PathLike[str] | IO[bytes] | IO[str]"
Grid: TypeAlias = list[list[Any]]
_IN_PARTS = "Split it, or read it with pandas and rename its columns."


class Sheet(NamedTuple):
    """A sheet's rows of cells; or those of a text file, which has no name."""

    name: str
    rows: Grid
    #: Whether it is hidden, and was not asked for.
    hidden: bool = False
    #: Whether its error cells could be told from empty ones.
    errors_seen: bool = True
    #: The first and last (row, column) of each merged cell.
    merged: Sequence[tuple[tuple[int, int], tuple[int, int]]] = ()


def fail(
    kind: ErrorKind, rule: str, remedy: str = "", found: object = None, *, needs: bool = True
) -> NoReturn:
    raise refusal("read_tabulation", kind, rule, remedy, found, needs=needs) from None


def check_cells(count: int) -> None:
    if count > MOST_CELLS:
        fail(
            "bad_file",
            f"takes at most {MOST_CELLS:,} cells, but the table spans {count:,} or more",
            _IN_PARTS,
            needs=False,
        )


def check_text(size: int) -> None:
    if size > MOST_UNPACKED_BYTES:
        fail(
            "bad_file",
            f"takes workbooks of at most {MOST_UNPACKED_BYTES // 10**6} MB unpacked",
            _IN_PARTS,
            needs=False,
        )


def contents(file: File) -> bytes | str:
    if isinstance(file, str) and "\n" in file and not os.path.exists(file):
        raise TypeError("read_tabulation() takes a path or an open file. Wrap text in io.StringIO.")
    if isinstance(file, str | os.PathLike):
        with open(os.path.expanduser(file), "rb") as opened:
            return contents(opened)
    if not hasattr(file, "read"):
        raise TypeError("read_tabulation() takes a path or an open file. Wrap bytes in io.BytesIO.")
    data: bytes | str = _to_the_end(file)
    if isinstance(data, bytes):
        try:
            data = _unpacked(data)
        except (OSError, EOFError, RuntimeError, zlib.error, zipfile.BadZipFile) as error:
            fail(
                "bad_file",
                f"cannot unpack the file, which is damaged or encrypted ({error})",
                "Save it again as xlsx or CSV.",
                needs=False,
            )
    if not data.strip():
        fail("bad_file", "a table, but the file is empty", "")
    return data


def _to_the_end(file: Any) -> Any:
    """A pipe may give fewer bytes than were asked for."""
    parts, size = [], 0
    try:
        while part := file.read(MOST_BYTES + 1 - size):
            parts.append(part)
            if (size := size + len(part)) > MOST_BYTES:
                fail(
                    "bad_file",
                    f"takes files of at most {MOST_BYTES // 10**6} MB",
                    _IN_PARTS,
                    needs=False,
                )
    except UnicodeError:
        fail(
            "bad_file",
            "cannot decode the file as it was opened",
            "Pass its path, or open it with 'rb'.",
            needs=False,
        )
    if part is None:
        fail(
            "bad_file",
            "cannot wait for a stream that does not block",
            "Read it into io.BytesIO first.",
            needs=False,
        )
    return part.join(parts)


def _unpacked(data: bytes) -> Any:
    """What a gzip file holds, or a zip that is no workbook."""
    if data.startswith(b"\x1f\x8b"):
        return _to_the_end(gzip.GzipFile(fileobj=io.BytesIO(data)))
    if not data.startswith(b"PK\x03\x04"):
        return data
    archive = zipfile.ZipFile(io.BytesIO(data))
    names = [
        name
        for name in archive.namelist()
        if not name.endswith("/") and not name.startswith("__MACOSX/")
    ]
    if any(
        name in ("content.xml", "[Content_Types].xml") or name.startswith("xl/") for name in names
    ):
        return data
    if len(names) != 1:
        fail(
            "bad_file",
            f"takes a zip of one file, but found {names[:6]}",
            "Pass zipfile.ZipFile(path).open(name).",
            needs=False,
        )
    return _to_the_end(archive.open(names[0]))
