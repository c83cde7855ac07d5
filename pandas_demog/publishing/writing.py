"""Writing tables to a workbook or a page."""

import os
import shutil
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import get_args

import pandas as pd

from pandas_demog.core.headings import Language
from pandas_demog.core.options import choose
from pandas_demog.publishing.composing import compose
from pandas_demog.publishing.page import page
from pandas_demog.publishing.workbook import workbook


def write_tables(
    path: str | os.PathLike[str],
    tables: Mapping[str, pd.DataFrame],
    source: str | None = None,
    notes: str | Mapping[str, str] | None = None,
    language: Language = "en",
) -> None:
    """Write tables that are ready to print, to an Excel workbook or to one HTML page.

    Parameters
    ----------
    path : str or path
        It ends in ``.xlsx``, which needs the ``excel`` extra, or in ``.html``. An existing file
        is replaced, and stays as it was if the writing fails.
    tables : dict
        Frames by title. Results go through `present`. Other frames, and those that you have
        presented yourself, are written whole.
    source : str, optional
        Where the data come from. It is printed under every table.
    notes : str or dict, optional
        One text for every table, or texts by title.
    language : {"en", "es"}, default "en"
        The language of headings, labels and notes. A Spanish page has decimal commas, while
        a workbook follows the settings of the computer that opens it.

    Notes
    -----
    The notes under a result give its method, family and date, if it has them, and the meaning of
    each column and symbol. Figures stay numbers in a workbook, and text is never read as a formula,
    a link or markup. A table that is too big for a sheet is refused.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> child = dg.datasets.load("paraguay_1972_children").demog.sullivan()
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "chapter.html")
    ...     dg.write_tables(path, {"Table 1. Child mortality": child}, source="Census of 1972")
    ...     "Method: Sullivan. Model family: West." in path.read_text("utf-8")
    True
    """
    choose("language", language, get_args(Language))
    path = Path(path)
    suffix = path.suffix.lower()
    if suffix not in (".xlsx", ".html"):
        raise ValueError(
            f"write_tables() writes files that end in .xlsx or .html, not {path.name!r}."
        )
    _check_tables(tables)
    if not isinstance(source, str | None):
        raise TypeError(f"source= takes one text, not {source!r}.")
    by_title = _notes_by_title(notes, tables)
    composed = [
        compose(str(title), frame, source, by_title.get(title), language)
        for title, frame in tables.items()
    ]
    _replace(path, workbook(composed) if suffix == ".xlsx" else page(composed, language))


def _check_tables(tables: object) -> None:
    if not isinstance(tables, Mapping):
        raise TypeError("tables= takes frames by title, as in {'Life table': result}.")
    if not tables:
        raise ValueError("tables= is empty. Give at least one title with its frame.")
    for title, frame in tables.items():
        if not isinstance(frame, pd.DataFrame):
            raise TypeError(
                f"The table {title!r} must be a DataFrame, not a {type(frame).__name__}. "
                "Select columns with a list, as in result[['e0']]."
            )


def _notes_by_title(
    notes: str | Mapping[str, str] | None, tables: Mapping[str, pd.DataFrame]
) -> Mapping[str, str | None]:
    if notes is None or isinstance(notes, str):
        return dict.fromkeys(tables, notes)
    if not isinstance(notes, Mapping) or not all(isinstance(n, str) for n in notes.values()):
        raise TypeError("notes= takes one text, or a text for each title.")
    for title in notes:
        choose("notes", title, tables)
    return notes


def _replace(path: Path, content: bytes) -> None:
    """Write beside the file and then rename, so that nobody ever sees half of it."""
    path = path.resolve()  # a link keeps pointing to the file
    if not path.parent.is_dir():
        raise FileNotFoundError(f"The folder {str(path.parent)!r} does not exist.")
    with TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder, path.name)
        draft.write_bytes(content)
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
