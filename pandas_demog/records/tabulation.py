"""Counting people and their answers by age."""

from typing import Literal

import pandas as pd

from pandas_demog.core.options import refuse_unused
from pandas_demog.core.types import Ages, By, Errors, Weights
from pandas_demog.records.answers import (
    NotStated,
)
from pandas_demog.records.counting import CountKind, Tabulation
from pandas_demog.records.design import Draws
from pandas_demog.records.margins import Total
from pandas_demog.records.response import Response
from pandas_demog.records.totals import in_parts


def tabulate(
    frame: pd.DataFrame,
    kind: CountKind,
    *,
    weights: Weights = None,
    ages: "Ages | None" = None,
    not_stated: NotStated = (),
    parent: Literal["mother", "father"] | None = None,
    unknown: Literal["distribute"] | None = None,
    impossible: Literal["not_stated"] | None = None,
    total: Total = None,
    childless: Literal["el_badry"] | None = None,
    draws: int | None = None,
    seed: int | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Count individual records by age, to make the tables that the estimation methods read.

    "children" and "fertility" count only the women, where the records have a ``sex`` that is not a
    key. Otherwise every row counts, so for widowhood select the ever-married people first. A named
    index level identifies populations.

    Parameters
    ----------
    kind : str
        "population" or "deaths" read ``age`` alone. "children" reads ``children_born`` with
        ``children_surviving`` or ``children_dead``. Mothers who have a ``duration`` and no ``age``
        are counted by it, for `time_since_first_birth`. "fertility" reads ``births`` and, if present,
        ``children_born``, each with its own count of women. "orphanhood" reads ``mother_alive``
        or ``father_alive``, and "widowhood" ``spouse_alive``, as 1 or 0. "siblings" reads a survey's
        siblings, and counts those who reached 15, by ``respondent_age`` and ``sibling_sex``.
        "response" gives, for each ``question``, the ``records`` that it applies to and the weighted
        ``share_not_stated``. Questions on children apply to women aged 15 to 49.
    weights : str, Series or False, optional
        The sampling weights, as a column's name or as a Series with the frame's index. By default,
        ``survey_weight`` is used if the frame also has ``cluster`` and ``stratum``. Pass False to
        count the records without weights. The result has a column ``weight_effect``, from which
        `bootstrap` finds the effective sample size.
    ages : sequence of int, or {"abridged", "detailed", "five_year", "single"}, optional
        Population and deaths are "abridged" by default, and named groups end at 85+ ("single" at
        100+). The other kinds take "five_year", over the ages found.
    not_stated : sequence or dict, optional
        Codes for no answer, such as ``[98, 99]``. They apply to the answers and not to age, for
        which give a dict by column: ``{"age": [999], "children_born": [98, 99]}``. You can pass the
        same dict for every kind.
    parent : {"mother", "father"}, optional
        For "orphanhood", when both are present. By default the mother.
    unknown : {"distribute"}, optional
        Distribute people of unknown age in proportion to the others, rather than leave them out.
    impossible : {"not_stated"}, optional
        Treat impossible answers as not stated, and report their number, instead of raising an
        error.
    total : dict, optional
        A key and a label, such as ``{"region": "Country"}``. The total over that key is added as a
        population of its own, for each value of the other keys. The total over ``sex`` is called
        "both".
    childless : {"el_badry"}, optional
        For "children" and "fertility". Use `el_badry` to estimate how many women of unknown parity
        are childless, at ages 15 to 49, and count them as childless. That is done only in
        populations where the line fits, and rises by more than two standard errors.
    draws, seed : int, optional
        The number of Rao-Wu bootstrap replicates, and their random seed. The replicates follow the
        design in ``cluster`` and ``stratum``. They are returned under a ``draw`` key, for
        `intervals`. With the same seed, all the frames of a survey get the same replicates.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        Counts by age. A person with no age or no answer is left out of both numerator and
        denominator, and a warning says how many were. The childless need no count of
        surviving children, nor of recent births. Ages may be labels, like "95+".

    References
    ----------
    Rao and Wu (1988), for the replicates.

    Examples
    --------
    >>> women = pd.DataFrame({"age": [22, 24, 27], "children_born": [1, 2, 3], "children_dead": [0, 1, 0]})
    >>> women.demog.tabulate("children")
         width  women  children_born  children_dead
    age
    20     5.0    2.0            3.0            1.0
    25     5.0    1.0            3.0            0.0
    """
    plan = plan_of(
        frame, kind, weights, ages, not_stated, parent, unknown, impossible, total, childless, by
    )
    replicates = Draws.of(draws, seed)
    if isinstance(plan, Response):
        refuse_unused("with kind='response'", draws=draws)
        return plan.finish(in_parts(plan.tally, frame, weights), errors)
    tally = plan.tally(frame, replicates) if replicates else plan.tally_in_parts(frame)
    return plan.finish(tally, errors)


def plan_of(
    frame: pd.DataFrame,
    kind: CountKind,
    weights: Weights,
    ages: "Ages | None",
    not_stated: NotStated,
    parent: str | None,
    unknown: str | None,
    impossible: str | None,
    total: Total,
    childless: str | None,
    by: By,
) -> Tabulation | Response:
    """What to count in frames with the columns of `frame`."""
    if kind != "response":
        return Tabulation.of(
            frame,
            kind,
            weights,
            ages,
            not_stated,
            parent,
            unknown,
            impossible,
            total,
            childless,
            by,
        )
    unused = {"ages": ages, "parent": parent, "unknown": unknown, "impossible": impossible}
    refuse_unused("with kind='response'", childless=childless, **unused)
    return Response.of(frame, weights, not_stated, by, total)
