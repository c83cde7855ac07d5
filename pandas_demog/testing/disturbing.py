"""A Hypothesis strategy for tables like the user's own."""

from typing import Any

import numpy as np
import pandas as pd
from hypothesis import strategies as st

from pandas_demog.core.columns import to_numbers
from pandas_demog.core.keys import LabelColumn, by_names, has
from pandas_demog.core.options import positive
from pandas_demog.core.types import By
from pandas_demog.core.vocabulary import is_total, read_sexes
from pandas_demog.quality.tidying import tidy
from pandas_demog.schemas.counts import PARTS, SPLITS, without_derived
from pandas_demog.schemas.kinds import count_names
from pandas_demog.testing.extremes import Draw
from pandas_demog.testing.printing import shown


def like(
    frame: pd.DataFrame, *, spread: float = 2.0, by: By = None
) -> st.SearchStrategy[pd.DataFrame]:
    """Make a Hypothesis strategy for tables like yours, with the counts changed at random.

    The tables have your rows, ages and keys, and Hypothesis shrinks a failing table towards yours.
    Whole counts stay whole, and both sexes stay the sum of the two. A failing test prints its
    table.

    Parameters
    ----------
    frame : pandas.DataFrame
        Counts under our column names. Rows of totals would no longer add up: `tidy` it first.
        Rates made from the counts are dropped.
    spread : float, default 2
        The largest factor by which a count moves. A part, like the children surviving, has its
        odds moved instead, and so stays within its whole.
    by : str or list of str, optional
        The columns that identify the populations.

    Examples
    --------
    >>> from hypothesis import given
    >>> @given(dg.testing.like(dg.datasets.load("paraguay_1972_orphanhood")))
    ... def test_my_pipeline(table):
    ...     assert (table["mother_alive"] <= table["respondents"]).all()
    >>> test_my_pipeline()
    """
    positive("spread", spread)
    split = [name for name in SPLITS if has(frame, name)]
    totals = any(
        is_total(label) for name in split for label in LabelColumn(frame, name).encode()[1]
    )
    if totals or len(tidy(frame, by=by)) != len(frame):
        raise ValueError("like() cannot keep totals and subtotals true. Pass frame.demog.tidy().")
    counts = [name for name in count_names() if name in frame.columns]
    integers = [name for name in counts if frame[name].dtype.kind in "iu"]
    frame = without_derived(frame).assign(**{name: to_numbers(frame[name]) for name in counts})
    if not counts:
        raise ValueError(
            f"like() needs counts to disturb, but the frame has {list(frame.columns)}."
        )
    # People at risk repeat over causes and the like, so they move alike in all rows.
    alike = {"population", "person_years", "women"} if split else set()

    whole = {name for name in counts if (frame[name].dropna() % 1 == 0).all()}
    summed = {name: np.isclose(_sum_of_sexes(frame, name, by), frame[name]) for name in counts}

    @st.composite
    def disturbed(draw: Draw) -> pd.DataFrame:
        strength, table = draw(st.floats(0, 1)), frame.copy()
        random = np.random.default_rng(draw(st.integers(0, 2**32)))
        factors = {
            name: spread ** (strength * random.uniform(-1, 1, 1 if name in alike else len(frame)))
            for name in counts
        }
        for name in counts:  # parents alive at marriage stay as many as those alive now, or more
            factors[name] = factors.get(name.removesuffix("_at_marriage"), factors[name])
            change = frame[name] * (factors[name] - 1)
            # Rounding towards the user's count keeps it within the spread, and above 0.
            table[name] = frame[name] + (np.trunc(change) if name in whole else change)
        for part, among in PARTS.items():
            if part in counts and among in counts:
                moved = frame[part] * factors[part]
                share = (moved / (moved + (frame[among] - frame[part]).clip(lower=0))).fillna(0)
                table[part] = table[among] * share
                if part in whole:
                    table[part] = np.minimum(table[part].round(), np.floor(table[among]))
        if {"children_born", "children_surviving", "children_dead"} <= set(counts):
            table["children_dead"] = table["children_born"] - table["children_surviving"]
        for name in counts:
            if summed[name].any():
                table[name] = np.where(summed[name], _sum_of_sexes(table, name, by), table[name])
        kept = [n for n in integers if table[n].notna().all() and (table[n] % 1 == 0).all()]
        return shown(table.astype(dict.fromkeys(kept, "int64")))

    return disturbed()


def _sum_of_sexes(frame: pd.DataFrame, column: str, by: By) -> Any:
    """In each row of both sexes, the sum of the others; missing elsewhere."""
    if not has(frame, "sex"):
        return np.full(len(frame), np.nan)
    codes, labels = LabelColumn(frame, "sex").encode()
    both = np.array([sex == "both" for sex in read_sexes(labels)])[codes]
    names = {*frame.index.names, *by_names(by), "age", "duration", *SPLITS} - {None, "sex"}
    cells = [LabelColumn(frame, str(name)).encode()[0] for name in names if has(frame, str(name))]
    others = pd.Series(np.where(both, np.nan, frame[column])).groupby(cells)
    return np.where(both, others.transform("sum", min_count=2), np.nan)
