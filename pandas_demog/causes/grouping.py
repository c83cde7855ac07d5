"""From deaths by ICD code to deaths by cause."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pandas_demog.causes.icd import (
    RESIDUAL,
    Groups,
    ambiguous,
    category,
    cause_of,
    is_split,
    read_groups,
    subcategory,
)
from pandas_demog.core.across import RowsByCategory
from pandas_demog.core.arguments import KeptColumn
from pandas_demog.core.block import Block
from pandas_demog.core.columns import Limits, to_numbers
from pandas_demog.core.faults import Fault
from pandas_demog.core.keys import LabelColumn, has, key_names, rank, read_keys
from pandas_demog.core.options import choose
from pandas_demog.core.populations import Populations, check_frame
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import Bools, By, Errors, Floats, Ints
from pandas_demog.core.vocabulary import is_total
from pandas_demog.schemas import Mortality
from pandas_demog.schemas.base import read, refuse_columns

_METHOD = "group_causes"
_AT_RISK = ("population", "person_years")
_MALFORMED = Fault("bad_value", "well-formed codes", "Mend it, or check revision=.", "code")
_AMBIGUOUS = Fault(
    "bad_value",
    "codes that have not lost a leading zero",
    "Beside four-digit codes, 119 may be 011.9. Read the column as text, with dtype=str.",
    "code",
)
_REPEATED = Fault(
    "repeated_rows",
    "each code once in an age group",
    "Name the columns that tell the rows apart in by=, or add them up.",
    "code",
)
_UNEVEN = Fault(
    "bad_value",
    "the same 'population' for every code of an age group",
    "Repeat its total on each row.",
    "code",
)
_SPLIT = Fault(
    "bad_value",
    "a fourth character where groups= divides a category",
    "Complete the code, as with '.9' for unspecified.",
    "code",
)
_MIXED = Fault("bad_keys", "one 'sex' in each population", "Add 'sex' to by=.", "code")
_INJURY = Fault(
    "ambiguous_input",
    "natures of injury (800-999 without an E, or S and T) went to 'residual'",
    "Deaths by violence need their external cause's code.",
    "code",
)


@dataclass(frozen=True)
class _Codes:
    """What was found in the rows before they were added up: fault, populations and codes."""

    found: list[tuple[Fault, Ints, Floats]]

    def bind(self, name: str, populations: Populations) -> None:
        for fault, affected, codes in self.found:
            populations.report.add(fault, affected, None, codes)


def group_causes(
    frame: pd.DataFrame,
    revision: int,
    *,
    groups: Groups = "preston",
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Add up ``deaths`` by ``code`` into groups of causes, for each age group.

    Parameters
    ----------
    revision : {8, 9, 10}
        Of the ICD. Codes may be written ``I21.9``, ``I219``, ``E812``, or 10 for ``010``.
    groups : {"preston", "chapters"} or dict, default "preston"
        Preston's eleven groups; the chapters of ICD-10; or your own, with ranges of
        codes of three or four characters: ``{"heart": ["I20-I25", "I50.0-I50.1"]}``.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        ``deaths`` for every ``cause`` and age, and ``population`` if given. Codes in no group go to
        "residual", so the total is kept. A frame without ages counts as one group, 0+.

    Notes
    -----
    Preston's groups in ICD-8 and ICD-9 rest on **one source**, Yegros (1984); where hers overlap,
    named diseases win. In ICD-10 they are **this library's own, model-labelled mapping**.

    Examples
    --------
    >>> coded = pd.DataFrame({"code": ["I21.9", "I64", "C509", "X99"], "deaths": [5, 3, 2, 1]})
    >>> coded.demog.group_causes(10)["deaths"].xs(0, level="age").nlargest(3)
    cause
    circulatory    8.0
    neoplasms      2.0
    violence       1.0
    Name: deaths, dtype: float64
    """
    ranges = read_groups(groups, choose("revision", revision, (8, 9, 10)))
    causes = pd.Index(sorted({RESIDUAL, *(cause for *_, cause in ranges)}), name="cause")
    if not has(frame, "code") or "deaths" not in frame.columns:
        refuse_columns(frame, [["code", "deaths"]], _METHOD, "code")
    frame = frame if has(frame, "age") else frame.assign(age="0+")
    keys = key_names(frame, by, ["age", "code", "cause"], _METHOD)
    check_frame(frame, _METHOD, keys, ["age"], ["code", "deaths", "population"])

    code, labels = LabelColumn(frame, "code").encode()
    written = labels.tolist()
    read_as = [subcategory(label, revision) for label in written]
    named = [
        "all" if is_total(label) else cause_of(one or "", ranges)
        for label, one in zip(written, read_as, strict=True)
    ]
    cause, present = pd.factorize(pd.Series(named))
    population = read_keys(frame, keys)[1].by_row()
    age, ages = LabelColumn(frame, "age").encode()
    cell, cells = rank(population * len(ages) + age, (population.max() + 1) * len(ages))
    group, used = rank(cell * len(present) + cause[code], len(cells) * len(present))
    example = np.empty(len(used), np.intp)
    example[group] = np.arange(len(frame))

    deaths = to_numbers(frame["deaths"])
    sums = np.bincount(group, deaths)
    sums[group[deaths < 0]] = deaths[deaths < 0]  # so that the schema sees what a sum would hide
    summed = frame.iloc[example].drop(columns=["code", "cause"], errors="ignore")
    summed = summed.droplevel(
        [
            name
            for name in ("code", "cause")
            if name in summed.index.names and summed.index.nlevels > 1
        ]
    )
    summed = summed.reset_index(drop=True) if summed.index.name == "code" else summed
    summed = summed.assign(deaths=sums, cause=present.take(cause[code[example]]))
    weighted = {"weight_effect": Limits(0)} if "weight_effect" in frame.columns else {}
    for name in weighted:  # codes that were tabulated apart each bring one
        summed[name] = frame[name].groupby(population).transform("max").to_numpy()[example]
    faulty: list[tuple[Fault, Bools]] = []

    malformed = np.array(
        [one is None and name != "all" for one, name in zip(read_as, named, strict=True)]
    )
    injuries = np.array(
        [
            name == RESIDUAL and (one or " ")[0] in "89ST"
            for one, name in zip(read_as, named, strict=True)
        ]
    )
    faulty.append((_MALFORMED, malformed[code]))
    faulty.append((_AMBIGUOUS, np.array(ambiguous(written, revision))[code]))
    divided = {category(end.rstrip("~"), revision) for *ends, _ in ranges for end in ends}
    split = [one in divided and is_split(str(one), revision, ranges) for one in read_as]
    faulty.append((_SPLIT, np.array(split)[code]))
    faulty.append((_REPEATED, pd.Index(cell * len(labels) + code).duplicated()))
    faulty.append((_INJURY, injuries[code] & (groups == "preston")))
    for name in frame.columns.intersection(list(_AT_RISK)):
        people = to_numbers(frame[name])
        faulty.append((_UNEVEN, np.abs(people - people[example][group]) > 0))
    if "sex" in frame.columns:
        sex = LabelColumn(frame, "sex").encode()[0]
        faulty.append((_MIXED, sex != sex[example][group]))
    found = np.array([repr(label) for label in written], object)
    codes = _Codes([(fault, population[rows], found[code[rows]]) for fault, rows in faulty])
    data = read(
        summed,
        Mortality,
        _METHOD,
        keys,
        errors,
        {"sex": KeptColumn(), "code": codes},
        column_sets=[["deaths"]],
        optional_columns=_AT_RISK,
        extra=weighted,
        events="some",
        shape=RowsByCategory("cause", ["deaths"], sparse=True),
    )

    def complete(block: Block) -> ResultRows:
        by_cause = np.zeros((len(block), len(causes), len(block.age)))
        by_cause[:, causes.get_indexer(data.across)] = block["deaths"]
        shared = {name: values[:, None] for name, values in block.columns.items()}
        return ResultRows({"width": block.width, **shared, "deaths": by_cause}, block.age, causes)

    return data.apply(complete)
