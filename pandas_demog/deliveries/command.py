"""The command ``pandas-demog check``: its options, and its exit code."""

import argparse
import io
import math
import sys
from functools import partial
from glob import glob
from pathlib import Path
from typing import Any, get_args

from pandas_demog.core.errors import TabulationError
from pandas_demog.core.extras import require
from pandas_demog.core.headings import Language
from pandas_demog.deliveries.inbox import Inbox
from pandas_demog.deliveries.reporting import lines, write_report
from pandas_demog.deliveries.validation import TOLERANCE
from pandas_demog.schemas.kinds import KINDS

_READER = {
    "block": "in a stated layout, the role of the titles above blocks of rows",
    "cells": "the only range to read, headings included, like A5:F40",
    "sheet": "the name of the sheet to read in each workbook",
    "value": "what the figures are, where only ages, sexes or years head them, like deaths",
    "across": "a key, like cause, whose labels are the headings that are not recognised",
    "separator": "the character between the cells of a text file",
    "encoding": "the encoding of a text file, like cp1252",
}
_READER_OPTIONS = [*_READER, "columns", "labels", "zero", "missing", "decimal", "drop"]
_EXIT = (
    "The exit code is 0 if no file has an error, 1 if one has (with --strict, a warning too), "
    "and 2 for a wrong call."
)


def add_check(commands: Any) -> None:
    summary = "list what is wrong or unlikely in tables by age"
    parser = commands.add_parser(
        "check", help=summary, description=f"{summary.capitalize()}.", epilog=_EXIT
    )
    parser.set_defaults(run=partial(_run, parser))
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="a CSV file, a workbook or another table by age")
    add(
        "--kind",
        choices=KINDS,
        metavar="KIND",
        help=f"one of {', '.join(KINDS)}; by default it is inferred from each file's columns",
    )
    add(
        "--by",
        type=lambda text: text.split(","),
        action="extend",
        metavar="KEY",
        help="columns that tell populations apart, like province,sex; by default those with labels",
    )
    add("--years", type=_years, help="the years that the events cover, like 0.25 for a quarter")
    add(
        "--previous",
        type=Path,
        metavar="PATH",
        help="the previous delivery: one file, or a folder with files of the same names",
    )
    add("--previous-years", type=_years, metavar="YEARS", help="the years that its events cover")
    add(
        "--tolerance",
        type=_share,
        help=f"the relative change in a rate that gives no warning; by default {TOLERANCE}",
    )
    add(
        "--report", type=Path, metavar="PATH", help="write the problems to this .html or .xlsx file"
    )
    add("--language", choices=get_args(Language), default="en", help="of the problems and remedies")
    add("--strict", action="store_true", help="exit with 1 for warnings too")
    add = parser.add_argument_group("reading the files, as in read_tabulation").add_argument
    for name, side in (("stub", "column of labels"), ("heading", "heading row")):
        meaning = (
            f"state the layout: the role of each {side}, with commas between, and _ to ignore one"
        )
        add(f"--{name}", type=_roles, metavar="ROLES", help=meaning)
    add(
        "--drop", action="append", metavar="LABEL", help="leave its rows or columns out; repeatable"
    )
    for name, shape, meaning in (
        ("columns", "HEADING=NAME", "our name for a heading, like Fallecidos=deaths"),
        ("labels", "TEXT=LABEL", "what to read in place of a label, like Miehet=male"),
    ):
        add(f"--{name}", type=_pair, action="append", metavar=shape, help=f"{meaning}; repeatable")
    for name, meaning in (("zero", "zero"), ("missing", "a missing value")):
        add(f"--{name}", action="append", metavar="MARK", help=f"stands for {meaning}; repeatable")
    add(
        "--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark, a point or a comma"
    )
    for name, meaning in _READER.items():
        add(f"--{name}", help=meaning)


def _years(text: str) -> float:
    if not 0 < (years := _number(text)) < math.inf:
        raise argparse.ArgumentTypeError(f"give a number above 0, like 0.25, not {text!r}")
    return years


def _share(text: str) -> float:
    if not 0 <= (share := _number(text)) <= 1:
        raise argparse.ArgumentTypeError(f"give a share between 0 and 1, like 0.1, not {text!r}")
    return share


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan


def _roles(text: str) -> list[str | None]:
    roles = [role.strip() for role in text.split(",")] if text.strip() else []
    return [None if role in ("_", "", "None") else role for role in roles]


def _pair(text: str) -> tuple[str, str]:
    theirs, sign, ours = text.rpartition("=")
    if not (sign and ours):
        raise argparse.ArgumentTypeError(f"write it like 'Fallecidos=deaths', not {text!r}")
    return theirs, ours


def _paths(names: list[str]) -> list[Path]:
    """Each file once. Windows leaves a pattern such as ``*.xlsx`` for the program to expand."""
    found = ([name] if Path(name).exists() else sorted(glob(name)) or [name] for name in names)
    return list(dict.fromkeys(Path(name) for matches in found for name in matches))


def _check_call(options: argparse.Namespace, paths: list[Path]) -> None:
    if options.previous is None and (options.previous_years, options.tolerance) != (None, None):
        raise ValueError("--previous-years and --tolerance have no effect without --previous.")
    if options.previous and any(
        options.previous.resolve() in (path.resolve(), path.resolve().parent) for path in paths
    ):
        raise ValueError("--previous names the files that are checked. Give the earlier ones.")
    if (report := options.report) is None:
        return
    if report.suffix.lower() not in (".html", ".xlsx"):
        raise ValueError(f"--report takes a name that ends in .html or .xlsx, not {report.name!r}.")
    if not report.resolve().parent.is_dir():
        raise ValueError(f"The folder {str(report.parent)!r} of --report does not exist.")
    inputs = [*paths, options.previous] if options.previous else paths
    if report.resolve() in [path.resolve() for path in inputs]:
        raise ValueError(f"--report would overwrite {str(report)!r}, which is among the tables.")
    if report.suffix.lower() == ".xlsx":
        require("xlsxwriter", "excel")


def _run(parser: argparse.ArgumentParser, options: argparse.Namespace) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a label may be in any script
        sys.stdout.reconfigure(errors="backslashreplace")
    paths = _paths(options.files)
    reading = {name: vars(options)[name] for name in _READER_OPTIONS if vars(options)[name]}
    reading |= {name: dict(reading[name]) for name in ("columns", "labels") if name in reading}
    reading |= {
        name: vars(options)[name] for name in ("stub", "heading") if vars(options)[name] is not None
    }
    checking = {
        name: vars(options)[name]
        for name in ("kind", "years", "previous_years", "tolerance")
        if vars(options)[name] is not None
    }
    try:
        _check_call(options, paths)
        found = Inbox(reading, checking, options.by, options.previous).check(paths)
        print(*lines(found, options.language, brief=options.report is not None), sep="\n")
        if options.report:
            write_report(options.report, found, options.language)
    except TabulationError as error:  # a delivered file's errors are in the list
        parser.exit(
            2, f"{parser.prog}: --previous cannot be read: {' '.join(str(error).split())}\n"
        )
    except (ValueError, OSError, ImportError) as error:
        parser.exit(2, f"{parser.prog}: {error}\n")
    failing = ["error", "warning"] if options.strict else ["error"]
    return int(any(one.problems["severity"].isin(failing).any() for one in found))
