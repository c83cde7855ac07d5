"""The faults that lie behind a population's faulty ages, where methods look no further."""

from dataclasses import replace

import numpy as np
import pandas as pd

from pandas_demog.core.across import RowsByCategory
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.checks import InputSpec
from pandas_demog.core.keys import LabelColumn, has
from pandas_demog.core.labels import read_label
from pandas_demog.core.report import Report
from pandas_demog.core.shapes import NoAges
from pandas_demog.core.types import Bools


def check_each_row(data: CheckedInput, report: Report) -> None:
    """Where rows do not make a set of age groups, hold each by itself to the limits and rules."""
    population = data.runs.by_row()
    faulty = report.having("repeated_rows", "bad_ages")[population]
    if not faulty.any():
        return
    codes, labels = LabelColumn(data.frame, report.axis).encode()
    read = [read_label(label) for label in labels]
    # A total may be empty.
    aside = np.array([label.form in ("total", "unknown", "part") for label in read])
    rows = np.flatnonzero(faulty & ~aside[codes])
    if not len(rows):
        return
    ages = np.array([label.start for label in read], float)[codes[rows]]
    alone = data.frame.iloc[rows][list(data.spec.columns)].reset_index(drop=True).rename_axis("row")
    found = CheckedInput(_for_one_row(data.spec), alone, report.method, errors="coerce").check()
    for fault, places in found.places("error").items():
        at = places.population
        report.add(fault, population[rows[at]], ages[at], places.value)


def _for_one_row(spec: InputSpec) -> InputSpec:
    if isinstance(spec.shape, RowsByCategory):  # one row of an age may hold the people for all
        spread = spec.shape.spread
        columns = {
            name: replace(limits, nullable=limits.nullable or name not in spread)
            for name, limits in spec.columns.items()
        }
        return InputSpec(columns, NoAges())
    # The rules on survivors compare one age with the next.
    return InputSpec(spec.columns, NoAges(), () if "lx" in spec.columns else spec.rules)


def repeats(data: CheckedInput, report: Report) -> Bools:
    """The rows that repeat an earlier one's labels, where a population has only a few such.

    Where it has many, they are of other populations, whose key was not named.
    """
    population = data.runs.by_row()
    if not report.having("repeated_rows").any():
        return np.zeros(len(population), bool)
    names = [name for name in (*data.spec.shape.labels, "estimator") if has(data.frame, name)]
    labels = {name: LabelColumn(data.frame, name).encode()[0] for name in names}
    again = pd.DataFrame(labels | {"population": population}).duplicated().to_numpy()
    few = np.bincount(population, again) < np.bincount(population) / 2
    return np.asarray(again & (few & report.having("repeated_rows"))[population])
