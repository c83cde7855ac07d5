"""Running every method that applies to a tabulation, and checking what must always hold."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np
import pandas as pd

from pandas_demog.accessor import DemogAccessor
from pandas_demog.core.columns import to_numbers
from pandas_demog.core.errors import DemographyWarning, TabulationError
from pandas_demog.core.keys import has
from pandas_demog.core.types import By
from pandas_demog.schemas.kinds import count_names
from pandas_demog.testing.identities import IDENTITIES, checked_identities
from pandas_demog.testing.own_functions import Functions, Row, of_functions

_Finding = tuple[str, str]  # an invariant, and what breaks it; "" if nothing does


def check_invariants(
    frame: pd.DataFrame, *, functions: "Functions | None" = None, by: By = None
) -> pd.DataFrame:
    """Run every method that a frame has the columns for, and check the invariants of each.

    It also takes a survey's births or siblings. Methods that need a second table, such as
    `decompose`, are not run.

    Parameters
    ----------
    functions : mapping of names to callables, or sequence of callables, optional
        Your own functions, which are checked in place of the library's methods. Each takes the
        frame and returns a DataFrame or a Series. It must leave its input untouched, and give the
        same rows, in any order, for shuffled rows and for each population alone.
    by : str or list of str, optional
        The columns that identify the populations.

    Returns
    -------
    pandas.DataFrame
        ``method``, ``invariant``, ``held`` and ``detail``. The invariants are the schema, the
        identities of life tables, and results that do not depend on the order of the rows or the
        scale of the counts. Where a method refuses the table, ``held`` is missing and ``detail``
        says why. It is also missing for "each population alone gives the same" if the frame has
        only one.

    Examples
    --------
    >>> found = dg.testing.check_invariants(dg.datasets.load("paraguay_1972_orphanhood"))
    >>> found[["method", "invariant", "held"]]
           method                            invariant  held
    0    validate                    the schema is met  True
    1  orphanhood               the input is untouched  True
    2  orphanhood            row order does not matter  True
    3  orphanhood  the scale of counts does not matter  True

    A running total is right only if the rows come in order of age.

    >>> def deaths_so_far(table):
    ...     return table["deaths"].cumsum()
    >>> deaths = dg.datasets.load("panama_1975_deaths")
    >>> dg.testing.check_invariants(deaths, functions=[deaths_so_far])[["invariant", "held"]]
                                  invariant   held
    0                the input is untouched   True
    1             row order does not matter  False
    2  each population alone gives the same   <NA>
    """
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DemographyWarning)
        rows = _of_library(frame, by) if functions is None else of_functions(frame, functions, by)
    return pd.DataFrame(rows, columns=["method", "invariant", "held", "detail"]).astype(
        {"held": "boolean"}
    )


def _of_library(frame: pd.DataFrame, by: By) -> list[Row]:
    from pandas_demog.testing.cases import CASES  # its inputs take a second to make

    cases = [case for case in CASES.values() if any(_has(frame, one) for one in case.applies_to)]
    rows: list[Row] = []
    if not any(case.on_records for case in cases):  # their methods check them
        problems = DemogAccessor(frame).problems(by=by)
        broken = "; ".join(problems.loc[problems["severity"] == "error", "rule"].unique())
        rows.append(("validate", "the schema is met", not broken, broken))
    for case in cases:
        try:
            found = list(_of_method(frame, case.method, partial(case, by=by)))
        except TabulationError as error:
            rows.append((case.method, "the method applies", None, str(error)))
        else:
            rows += [(case.method, name, not detail, detail) for name, detail in found]
    if "lx" in frame.columns and has(frame, "age"):
        rows += [
            ("validate", invariant, not detail, detail)
            for invariant, detail in _of_life_table(frame, by)
        ]
    return rows


def _has(frame: pd.DataFrame, columns: Sequence[str]) -> bool:
    return all(has(frame, name) for name in columns)


def _of_method(
    frame: pd.DataFrame, method: str, run: Callable[[pd.DataFrame], pd.DataFrame]
) -> Iterator[_Finding]:
    given = frame.copy()
    result = run(given)
    yield "the input is untouched", "" if given.equals(frame) else "it changed"
    yield (
        "row order does not matter",
        _difference(result, run(frame.sample(frac=1, random_state=1))),
    )
    counts = frame.columns.intersection([*count_names(), "survey_weight"])
    if len(counts) and method != "smooth_rates":  # which trusts fewer events less
        # A tenth keeps each rounded total as close to its parts, in its own last digit.
        scaled = run(frame.assign(**{name: to_numbers(frame[name]) / 10 for name in counts}))
        amounts = result.columns.intersection(
            [
                *count_names(),
                "adjusted_deaths",
                "childless",
                "not_stated",
                "weight_effect",
                "years_lost",
            ]
        )
        limits = result.filter(regex="lower$|upper$").columns  # fewer events leave more doubt
        result, scaled = result.drop(columns=limits), scaled.drop(columns=limits)
        yield (
            "the scale of counts does not matter",
            _difference(result, scaled.assign(**{name: 10 * scaled[name] for name in amounts})),
        )
    if "Tx" in result.columns:
        yield from _of_life_table(result, None)


def _difference(first: pd.DataFrame, second: pd.DataFrame) -> str:
    if not first.index.equals(second.index):
        return "the rows differ"
    # A difference of counts, like el_badry's not stated, keeps their rounding error.
    sizes = np.abs(first.select_dtypes("number").to_numpy(float))
    residue = 1e-7 + 1e-14 * np.max(sizes, initial=0, where=np.isfinite(sizes))
    differing = [
        name
        for name in first.select_dtypes("number")
        if not np.allclose(first[name], second[name], 1e-5, residue, equal_nan=True)
    ]
    return f"{differing} differ" if differing else ""


def _of_life_table(table: pd.DataFrame, by: By) -> Iterator[_Finding]:
    problems = checked_identities(table, 1e-9, by).problems()
    for identity, columns in IDENTITIES.items():
        if set(columns.split()) <= set(table.columns):
            places = problems.loc[problems["rule"] == identity, :"value"]
            yield identity, f"it fails at {places.iloc[0].to_dict()}" if len(places) else ""
