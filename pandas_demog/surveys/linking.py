"""Tying children and siblings to the women who reported them."""

import numpy as np
import pandas as pd

from pandas_demog.core.columns import to_numbers
from pandas_demog.core.faults import Fault
from pandas_demog.core.keys import LabelColumn, has, read_keys
from pandas_demog.core.messages import refusal
from pandas_demog.core.types import Floats, Ints
from pandas_demog.records.tally import Records, Share
from pandas_demog.schemas.base import refuse_columns
from pandas_demog.schemas.fertility import MOST_CHILDREN
from pandas_demog.surveys.periods import Span

_MISSING_BIRTHS = Share(
    Fault(
        "method_assumption",
        "some of the women's 'children_born' are not in births=, so the rates may be too low",
        "Select the same people from every frame. If only recent births were asked for, keep "
        "years_before= within those years. If births were selected on purpose, drop 'children_born'.",
    ),
    0.02,
)


def linked(
    women: Records, frame: pd.DataFrame, link: str, columns: list[str], method: str, where: str
) -> tuple[Records, Ints]:
    """The relatives, each with her population and weight; and the row of each one's respondent."""
    if not isinstance(frame, pd.DataFrame):
        raise TypeError(f"{method}() needs a DataFrame for {where}, not {type(frame).__name__}.")
    frame = frame.reset_index(link) if link in frame.index.names else frame
    if not {link, *columns} <= set(frame.columns):
        refuse_columns(frame, [[link, *columns]], method, link)
    keys = [name for name in women.keys.names if has(frame, name)]
    theirs = frame.reset_index([name for name in keys if name not in frame.columns])
    own = pd.MultiIndex.from_arrays(
        [*(women.keys.labels(name, women.population) for name in keys), women.frame["id"]]
    )
    repeated, all_keys = own.duplicated(), len(keys) == len(women.keys.names)
    if not all_keys:
        remedy = f"Add the keys that distinguish them to {where}, or make the ids unique."
        women.refuse(
            repeated,
            f"each 'id' once among the keys that {where} has",
            remedy,
            column="id",
            kind="repeated_rows",
        )
    rows = np.flatnonzero(~repeated)
    found = own[rows].get_indexer(pd.MultiIndex.from_frame(theirs[[*keys, link]]))
    if (lost := found < 0).any():
        rule, remedy = (
            f"every {link!r} among the women",
            "If you left women out, leave their relatives out too.",
        )
        keyed, runs = read_keys(theirs[lost], keys, as_written=True)
        population = (
            keyed.match(women.keys, where, method)[runs.by_row()] if all_keys else np.array([-1])
        )
        if (population < 0).any():  # no one population is to blame
            ids = frame[link][lost]
            raise refusal(
                method,
                "bad_keys",
                rule,
                remedy,
                f"{ids.iloc[0]} in row {ids.index[0]} of {where} ({len(ids):,} in all)",
            )
        strays = women.relatives(
            frame[lost], np.unique(women.population, return_index=True)[1][population]
        )
        strays.refuse(np.ones(len(population), bool), rule, remedy, column=link, kind="bad_keys")
        frame, found = frame[~lost], found[~lost]
    _warn_if_selected(women, rows[found], where)
    return women.relatives(frame, rows[found]), rows[found]


def _warn_if_selected(women: Records, respondent: Ints, where: str) -> None:
    """Warn where whole clusters of women have no relatives, as when only these were selected."""
    cluster = (
        LabelColumn(women.frame, "cluster").encode()[0]
        if has(women.frame, "cluster")
        else women.population
    )
    sizes = np.bincount(cluster)
    bare = (np.bincount(cluster[respondent], minlength=len(sizes)) == 0) & (sizes >= 10)
    if sizes[bare].sum() > 0.05 * len(cluster):
        women.warn(
            True,
            "method_assumption",
            f"many of the women have no rows at all in {where}, so the rates may be far too low",
            "Select the same people from every frame, or use by=.",
        )


def note_missing_births(
    women: Records, mother: Ints, born: Floats, asked: Floats, when: Floats, spans: list[Span]
) -> None:
    """Compare the births listed with ``children_born``. All dates are in months.

    A history that stops at some date lacks the earlier births, which harms no period after it.
    """
    if "children_born" not in women.frame.columns:
        return
    stated = to_numbers(women.frame["children_born"])
    stated = np.where((stated >= 0) & (stated <= MOST_CHILDREN), stated, 0)
    lacking = np.maximum(stated - np.bincount(mother, minlength=len(stated)), 0)
    reach = np.zeros(women.keys.count)
    np.fmax.at(reach, women.population[mother], asked[mother] - when)
    earliest = asked - reach[women.population]
    covered = np.min([span.start for span in spans], axis=0) >= earliest - 1
    could_be_earlier = earliest - born >= 12 * 12
    women.judge(_MISSING_BIRTHS, lacking * ~(covered & could_be_earlier), stated)
