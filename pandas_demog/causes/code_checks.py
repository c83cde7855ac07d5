"""How far a register's codes can be trusted."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from pandas_demog.causes.coded import MIXED_SEXES, CodedRows
from pandas_demog.causes.icd import ambiguous, is_listed, likely_revision, subcategory
from pandas_demog.core.block import Block
from pandas_demog.core.faults import Fault
from pandas_demog.core.keys import LabelColumn, has
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import Bools, By, Errors
from pandas_demog.core.vocabulary import read_sexes
from pandas_demog.numerics import constants

_CHECKS = pd.Index(["malformed", "ill_defined", "vague", "wrong_sex", "unlikely_age"], name="check")
MALFORMED = Fault(
    "bad_value",
    "well-formed codes",
    "Correct the code, or check revision=. Read codes of ICD-11 as text, with dtype=str. "
    "Give deaths with no code that of an unknown cause, such as 'R99'. Put ranges of codes, such as "
    "'I00-I99', in a column 'cause'.",
    "code",
)


class _Traits(NamedTuple):
    """What the lists say of one code."""

    malformed: bool = False
    ill_defined: bool = False
    vague: bool = False
    only_sex: str = ""
    first_age: float = 0
    last_age: float = np.inf


def _traits(labels: list[object], revision: int) -> list[_Traits]:
    lists = constants.table("causes/icd_checks", revision=revision).to_dict("records")
    found = []
    for label, doubtful in zip(labels, ambiguous(labels, revision), strict=True):
        code = subcategory(label, revision)
        on = {
            row["check"]: row for row in lists if code and is_listed(code, row["codes"], revision)
        }
        ages = on.get("unlikely_age", {"first_age": 0, "last_age": np.nan})
        found.append(
            _Traits(
                code is None or doubtful,
                "ill_defined" in on,
                "vague" in on,
                on["wrong_sex"]["only_sex"] if "wrong_sex" in on else "",
                ages["first_age"],
                np.inf if np.isnan(ages["last_age"]) else ages["last_age"],
            )
        )
    return found


def _is_wrong_sex(traits: _Traits, sex: str | None) -> bool:
    return {traits.only_sex, sex} == {"female", "male"}


def _at_unlikely_age(traits: list[_Traits], block: Block) -> Bools:
    """For each code and age group, whether the group lies wholly outside the code's ages."""
    first, last = np.array([(one.first_age, one.last_age) for one in traits]).T[..., None]
    return np.asarray((block.age + block.width <= first) | (block.age > last))


def check_codes(
    frame: pd.DataFrame, revision: int, *, by: By = None, errors: Errors = "raise"
) -> pd.DataFrame:
    """Count the deaths whose ICD code is malformed, ill-defined, vague, or wrong for the sex or age.

    Parameters
    ----------
    revision : {10, 11}
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        The number of ``deaths`` that fail each ``check``, and their ``share`` of all deaths. The
        checks are "malformed"; "ill_defined" (symptoms and unknown causes); "vague" (such as heart
        failure, or cancer of no stated site); "wrong_sex"; and "unlikely_age". A death may fail
        several checks. The results of the last two are missing for ICD-11, and where the frame has
        no ``sex`` or no ``age``. `problems` names the rows at fault.

    Notes
    -----
    The denominator of each share is all deaths, including those of unknown age or sex, which cannot
    fail a check on age or sex. A code of three characters is flagged only if its whole category is
    on a list. An age group is flagged only if it lies wholly outside the usual ages of the code.
    Such a death may still be coded correctly: for example, perinatal conditions can kill adults.

    Each list for ICD-10 has two sources, but **the age limit for suicide is derived**, and a
    language model chose the ranges of codes. The lists for ICD-11 come from **one source**.

    Examples
    --------
    >>> coded = pd.DataFrame({"sex": "male", "code": ["I21.9", "R99", "C53"], "deaths": [7, 2, 1]})
    >>> coded.demog.check_codes(10)
                  deaths  share
    check
    ill_defined      2.0    0.2
    malformed        0.0    0.0
    unlikely_age     NaN    NaN
    vague            0.0    0.0
    wrong_sex        1.0    0.1
    """
    choose("revision", revision, (10, 11))
    rows = CodedRows(frame, "check_codes", by, apart=["sex"] * has(frame, "sex"))
    sex, sexes = _sexes(rows)
    # Rows are added up by all that the checks ask of them. Only their ages are left to the table.
    kinds = [
        (traits._replace(only_sex=""), _is_wrong_sex(traits, one))
        for traits in _traits(rows.labels, revision)
        for one in sexes
    ]
    kind, distinct = pd.factorize(pd.Series(kinds))
    names = [f"kind {number}" for number in range(len(distinct))]
    data = rows.read(kind[rows.code * len(sexes) + sex], names, errors, {}, with_people=False)
    traits, wrong_sex = zip(*(distinct[names.index(name)] for name in data.across), strict=True)
    judged = [True] * 3 + [revision == 10 and has(frame, name) for name in ("sex", "age")]

    def count(block: Block) -> ResultRows:
        block = block.with_unknown_age()
        of_code = np.array(
            [[*one[:3], wrong] for one, wrong in zip(traits, wrong_sex, strict=True)]
        )
        by_code = block["deaths"].sum(axis=2)
        unlikely = (block["deaths"] * _at_unlikely_age(list(traits), block)).sum(axis=(1, 2))
        deaths = np.where(judged, np.column_stack([by_code @ of_code, unlikely]), np.nan)
        share = deaths / by_code.sum(axis=1, keepdims=True)
        order = _CHECKS.argsort()
        columns = {"deaths": deaths[:, order, None], "share": share[:, order, None]}
        return ResultRows(columns, None, _CHECKS[order])

    return data.apply(count)


def _sexes(rows: CodedRows) -> tuple[np.ndarray, list[str | None]]:
    """A number for each row's sex, and the sexes. They need not be keys, but "both" must be apart."""
    if not has(rows.frame, "sex"):
        return np.zeros(len(rows.frame), np.intp), [None]
    sex, labels = LabelColumn(rows.frame, "sex").encode()
    sexes = read_sexes(labels)
    unread = np.array([one is None for one in sexes])[sex]
    fault = Fault("bad_keys", "sexes that it can read", "Write 'female', 'male' or 'unknown'.")
    rows.add(fault, rows.population[unread], np.array([*map(repr, labels)], object)[sex[unread]])
    both = np.array([one == "both" for one in sexes])[sex]
    mixed = (np.bincount(rows.population, both) > 0) & (np.bincount(rows.population, ~both) > 0)
    rows.add(MIXED_SEXES, np.flatnonzero(mixed), "'both' beside others")
    return sex, sexes


def tell_of_codes(block: Block, codes: pd.Index) -> None:
    """For `problems`: the rows whose code is malformed, or does not suit their sex or age."""
    labels = codes.tolist()
    if (revision := likely_revision(labels)) is None:
        return
    traits, died = _traits(labels, revision), block["deaths"] > 0
    shown = np.array([repr(label) for label in labels], object)[:, None]
    malformed = np.array([one.malformed for one in traits])[:, None]
    block.record(MALFORMED, died & malformed, shown)
    wrong_sex = np.array([_is_wrong_sex(one, block.sex) for one in traits])[:, None]
    for flags, rule in (
        (wrong_sex, "a cause of death is one of the other sex"),
        (_at_unlikely_age(traits, block), "a cause of death is unlikely at this age"),
    ):
        remedy = "Check the certificates."
        block.warn(died & flags, "implausible_input", rule, remedy, shown, column="code")
