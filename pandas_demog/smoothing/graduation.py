"""Splitting counts into narrower age groups."""

from functools import lru_cache
from typing import Any, Literal

import numpy as np
import pandas as pd

from pandas_demog.core.ages import lower_bounds, widths
from pandas_demog.core.block import Block
from pandas_demog.core.columns import Limits
from pandas_demog.core.joining import ScheduleArgument
from pandas_demog.core.options import choose, refuse_unused
from pandas_demog.core.result import ResultRows
from pandas_demog.core.types import Ages, By, Errors, Floats, Ints
from pandas_demog.life_tables.regrouping import LABELS, carried, figure_columns
from pandas_demog.schemas.counts import read_counts
from pandas_demog.schemas.kinds import count_names
from pandas_demog.smoothing.single_years import graduate_table


def graduate(
    frame: pd.DataFrame,
    ages: Ages = "single",
    *,
    method: Literal["monotone", "sprague"] = "monotone",
    reference: "pd.Series[Any] | None" = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Split counts or a life table into narrower age groups, by monotone or Sprague interpolation.

    Parameters
    ----------
    ages : sequence of int, or {"single", "abridged", "detailed", "five_year"}
        The new lower bounds. An open group cannot be split.
    method : {"monotone", "sprague"}, default "monotone"
        Sprague's multipliers need five or more five-year groups; narrower ones keep their counts,
        unless ``regroup("five_year")`` pools them first.
        They are smoother, but where they give a negative count the population is refused.
    reference : pandas.Series, optional
        Another population's counts by the new ages (and keys). Each group is then split in its proportions,
        as Baka (1981) splits ten-year groups.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        The counts or the life table, with the same other columns that `regroup` keeps.

    Notes
    -----
    Each original group keeps its total, or its lx in a life table. The cumulated counts are
    interpolated, by a monotone cubic or by Sprague's osculatory quintic. Sprague's multipliers are
    **derived** here from their definition. Neither method allows for the concentration of deaths in
    infancy, and neither removes age heaping between groups. Each column is split separately, so a
    part (such as children surviving) can come to exceed its whole (children born). Other methods
    refuse such a table.

    In a life table, the monotone cubic interpolates the log of the cumulated hazard against the log
    of age. If there are no infant deaths, it interpolates the hazard against age. New single years
    have ax = 0.5, so e0 changes by up to a few hundredths of a year. Random noise is not removed,
    so smooth the rates first.

    References
    ----------
    Baka (1981), for splitting by a reference population.

    Examples
    --------
    >>> people = pd.DataFrame({"age": ["0-9", "10-19", "20-29", "30+"], "population": [300, 200, 100, 90]})
    >>> people.demog.graduate("five_year")["population"].round().tolist()
    [164.0, 136.0, 113.0, 87.0, 60.0, 40.0, 90.0]
    """
    sprague = choose("method", method, ("monotone", "sprague")) == "sprague"
    if {"lx", "Lx"} <= set(frame.columns) and not set(frame.columns) & set(count_names()):
        refuse_unused("on a life table", method=method if sprague else None, reference=reference)
        return graduate_table(frame, ages, by, errors)
    figures = figure_columns(frame, by)
    if reference is not None:
        refuse_unused("beside reference=", method=method if sprague else None)
    other = None if reference is None else ScheduleArgument(reference, Limits(0, count=True))
    data = read_counts(frame, "graduate", by, errors, {**LABELS, "reference": other}, extra=figures)
    counts = [name for name in data.spec.columns if name not in figures]

    def split(block: Block) -> ResultRows:
        from scipy.interpolate import PchipInterpolator

        end = block.age[-1] + block.width[-1]
        last = block.age[-1] if block.is_open else int(end) - 1
        age = lower_bounds(ages, block.age[0], last)
        if age[0] != block.age[0] or age[-1] > last or last == age[0] == block.age[-1]:
            rule = f"closed groups to split, and ages= from {block.age[0]} to {last} at most"
            block.refuse_all(rule, "An open group can be split in a life table, with extend().")
        shared = carried(block)
        if reference is not None:
            return ResultRows(_like_reference(block, counts, age, end) | shared, age)
        knots = block.age if block.is_open else np.append(block.age, int(end))
        fifth = (knots % 5 == 0) | np.isin(knots, knots[[0, -1]])
        if sprague and (fifth.sum() < 6 or (np.diff(knots[fifth]) != 5).any()):
            block.refuse_all(
                "five or more five-year groups for method='sprague'", "Use method='monotone'."
            )
        if "deaths" in counts and block.age[0] == 0 and len(age) > 1 and age[1] < block.width[0]:
            concern = "the youngest deaths were split along a smooth curve, which gives infants far too few"
            block.warn(
                block["deaths"][:, :1] > 0,
                "age_group",
                concern,
                "Give age 0 a row of its own.",
                age=0,
            )
        columns = {"width": widths(age, end - age[-1])}
        for name in counts:
            cumulated = np.pad(
                np.cumsum(np.nan_to_num(block[name], posinf=0, neginf=0), axis=1), [(0, 0), (1, 0)]
            )
            known = cumulated[:, : len(knots)]
            if sprague:
                below = _through(known[:, fifth] @ _sprague(fifth.sum()), knots, known, age)
            else:
                below = PchipInterpolator(knots, known, axis=1)(age)
            parts = np.diff(below, append=cumulated[:, -1:])
            parts[np.abs(parts) < 1e-13 * np.abs(cumulated[:, -1:])] = (
                0  # the residue of cumulating
            )
            block.refuse(
                parts < data.spec.columns[name].low,
                "counts that Sprague's method keeps above 0",
                "Use method='monotone'.",
                parts,
                age,
                kind="no_fit",
            )
            columns[name] = parts
        return ResultRows(columns | shared, age)

    return data.apply(split)


def _like_reference(block: Block, counts: list[str], age: Ints, end: float) -> dict[str, Floats]:
    other, cuts = block.other("reference"), np.union1d(block.age, age)
    group = np.searchsorted(block.age, cuts, side="right") - 1
    split = np.bincount(group)[group] > 1
    starts, ends = cuts[split], np.append(cuts[1:], end)[split]
    bounds = np.append(other.age, other.age[-1] + other.width[-1])
    if len(absent := np.setdiff1d([*starts, *ends], bounds)):
        block.refuse_all(
            "reference= with a bound at each age of the groups to split",
            "Give it on the new groups.",
            age=absent[0],
        )
    below, weights = (
        np.pad(np.cumsum(other["reference"], axis=1), [(0, 0), (1, 0)]),
        np.ones((len(block), len(cuts))),
    )
    weights[:, split] = (
        below[:, np.searchsorted(bounds, ends)] - below[:, np.searchsorted(bounds, starts)]
    )
    whole = np.add.reduceat(weights, np.searchsorted(cuts, block.age), axis=1)
    block.refuse(
        whole == 0,
        "people in reference= in each group to split",
        "Choose a larger one.",
        kind="bad_argument",
    )
    parts = {
        name: np.add.reduceat(
            (block[name] / whole)[:, group] * weights, np.searchsorted(cuts, age), axis=1
        )
        for name in counts
    }
    return {"width": widths(age, end - age[-1]), **parts}


def _through(curve: Floats, knots: Ints, known: Floats, age: Ints) -> Floats:
    """A curve by single ages, read at `age`, and stretched to pass through every known point."""
    left = np.minimum(np.searchsorted(knots, age, side="right") - 1, len(knots) - 2)
    start, at, end = (curve[:, x - knots[0]] for x in (knots[left], age, knots[left + 1]))
    narrow, even = np.diff(knots)[left] < 5, (age - knots[left]) / np.diff(knots)[left]
    share = np.where(end > start, (at - start) / (end - start), even)
    return np.where(narrow, known[:, left] + share * np.diff(known)[:, left], at)


@lru_cache(maxsize=8)
def _sprague(knots: int) -> Floats:
    """The weight of each knot at each single age.

    Between two knots lies the quintic with the slope and curvature, at each, of the quartic
    through the five knots around it.
    """
    from scipy.interpolate import BPoly

    x, derivatives = np.arange(knots), []
    for knot in x:
        around: Ints = np.arange(5) + np.clip(knot - 2, 0, knots - 5)
        terms = np.linalg.solve(np.vander(around - knot, increasing=True), np.eye(knots)[around])
        derivatives.append(terms[:3] * [[1], [1], [2]])
    years = np.arange(5 * knots - 4) / 5
    return np.array(
        [BPoly.from_derivatives(x, one)(years) for one in np.moveaxis(np.array(derivatives), -1, 0)]
    )
