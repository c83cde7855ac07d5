"""Redrawing a tabulation's counts."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from pandas_demog.core.batches import Then, check_batches, in_batches, is_within_place
from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.columns import Limits
from pandas_demog.core.keys import LabelColumn, has, key_names
from pandas_demog.core.messages import holding_warnings, refusal
from pandas_demog.core.options import choose
from pandas_demog.core.result import ResultRows
from pandas_demog.core.sampling import check_draws, generator, variance_factor, with_design_effect
from pandas_demog.core.types import By, Errors, Floats, Ints, Parameter
from pandas_demog.core.vocabulary import is_total
from pandas_demog.numerics.arrays import total
from pandas_demog.schemas.counts import PARTS, SPLITS, read_counts, without_derived
from pandas_demog.uncertainty.distributions import (
    EVENTS,
    added_events,
    redrawn,
    warn_if_added_events_matter,
)

_FEW = 10  # events, below which percentile intervals cover too seldom
_OBSERVED = "\0observed "  # begins names that no frame has


def bootstrap(
    frame: pd.DataFrame,
    n: int = 1000,
    *,
    draws: int | None = None,
    seed: int | None = None,
    method: Literal["poisson", "gamma"] = "poisson",
    design_effect: Parameter = 1,
    then: Then | None = None,
    progress: bool | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Draw `n` random copies of a table of counts, by the parametric bootstrap.

    The copies have a new ``draw`` key. Start a chain of methods with `bootstrap`, and end the chain
    with `intervals`. In small populations, pass ``errors="coerce"`` to the steps between, so that a
    draw that fails does not stop the rest.

    Parameters
    ----------
    n, draws : int, default 1000
        Two names for the number of draws. Without `then`, more than 400 million values are refused.
    method : {"poisson", "gamma"}, default "poisson"
        "gamma" suits few events, because it gives a count of 0 an upper limit above 0.
    seed : int, optional
        Gives the same draws again. Different tables get different random numbers from one seed.
    design_effect : number, column name or Series, default 1
        The variance of the counts, divided by the variance in a simple random sample. Counts from
        weighted records have a column ``weight_effect``, which is used by default. A larger value
        given here replaces it. Your value must therefore include the weights: multiply the design
        effect by the mean weight. To treat weighted counts as a full enumeration, drop the column
        ``weight_effect``.
    then : callable, optional
        The rest of the chain. It runs on batches of whole populations with all their draws, and its
        results are stacked. The sexes, years and causes of a place are always in the same batch,
        but the function must not compare places. If there were several batches, it is run again on
        two of the places, and you get a warning if their results change.
    progress : bool, optional
        Whether `then` shows a bar. By default it does on long runs in a terminal or notebook.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        The tabulation for each draw. Rates and proportions made from the counts are dropped.

    Notes
    -----
    Deaths, births and children are drawn from Poisson distributions. Survivors, never-married
    people, mothers and first births are drawn as binomial shares of their totals. The population at
    risk is fixed.

    Pass the events as they were counted. A yearly mean over ten years gives intervals that are
    three times too wide, so pass the total, and give ``years=`` to the next method. With "poisson",
    a count of 0 is 0 in every draw, so intervals from few events are too narrow.

    "gamma" draws counts from ``gamma(count + 2 / G)``, where G is the number of age groups (at
    least 4), and draws shares from the matching beta distribution. That rule is this library's own.
    It adds two events to a table, which lowers e0 by a year in a population of 5,000. So report the
    estimate from the observed counts, or use `smooth_rates`.

    **The draws cover only sampling error.** They do not cover misreporting, or errors in a method's
    assumptions.

    Examples
    --------
    >>> draws = dg.datasets.load("panama_1975_deaths").demog.bootstrap(2000, seed=1)
    >>> draws.demog.life_table().demog.summary().demog.intervals()["e0"].round()
    bound
    lower     70.0
    median    71.0
    upper     73.0
    Name: e0, dtype: float64
    """
    if draws is not None and n != 1000:
        raise ValueError("n= and draws= are the same thing. Give one.")
    n = n if draws is None else draws
    check_draws(n, seed, "n" if draws is None else "draws")
    choose("method", method, ("poisson", "gamma"))
    _check_redrawable(frame)
    check_batches("bootstrap", frame.size, n, then, progress)
    keys = key_names(frame, by, ["age", "duration"], "bootstrap")
    keys += [name for name in SPLITS if has(frame, name) and name not in keys]
    splits = [name for name in SPLITS if name in keys and name != "child_age"]
    kinds = int(
        np.prod(
            [
                max(sum(not is_total(one) for one in LabelColumn(frame, name).encode()[1]), 1)
                for name in splits
            ]
        )
    )
    plan = _Plan(n, seed, method, keys, splits, kinds)
    if then is None:
        return plan.draw(frame, design_effect, errors)
    plan.read(frame, design_effect, errors).check(plan.checked_effect).finish()

    def of_rows(rows: Ints) -> pd.DataFrame:
        effect = design_effect
        if isinstance(effect, pd.Series) and effect.index.equals(frame.index):
            effect = effect.iloc[rows]
        with holding_warnings():  # they were told for the whole frame
            return plan.draw(frame.iloc[rows], effect, errors)

    return in_batches(
        "bootstrap",
        frame,
        [name for name in keys if not (is_within_place(name) or name in SPLITS)],
        n,
        of_rows,
        then,
        progress,
    )


@dataclass(frozen=True)
class _Plan:
    n: int
    seed: int | None
    method: str
    keys: list[Any]
    #: The keys that split events, such as cause; and into how many kinds.
    splits: list[str]
    kinds: int

    def read(self, frame: pd.DataFrame, design_effect: Parameter, errors: Errors) -> CheckedInput:
        frame, arguments = with_design_effect(without_derived(frame), design_effect)
        parity = {"parity": Limits(0)} if {"parity", "women"} <= set(frame.columns) else {}
        return read_counts(frame, "bootstrap", self.keys, errors, arguments, extra=parity)

    def checked_effect(self, block: Block) -> Floats:
        """Warn of too few events, and return the design effect."""
        effect = np.where(block.valid, variance_factor(block), 1)
        if self.method == "gamma":
            warn_if_added_events_matter(block, effect, self.kinds)
        else:
            _warn_if_few_events(block, effect, by_age=not self.splits)
        return effect

    def draw(self, frame: pd.DataFrame, design_effect: Parameter, errors: Errors) -> pd.DataFrame:
        data = self.read(frame, design_effect, errors)
        summed = [name for name in EVENTS if name in data.values and self.splits]

        def redraw(block: Block) -> ResultRows:
            effect, random = (
                self.checked_effect(block)[:, None],
                generator(self.seed, data.keys, block),
            )
            given = {
                name: np.where(block.valid, v, 0)[:, None] for name, v in block.columns.items()
            }
            added = (
                {name: added_events(block, name, self.kinds)[:, None] for name in given}
                if self.method == "gamma"
                else None
            )
            drawn = redrawn(random, given, effect, (len(block), self.n, len(block.age)), added)
            drawn |= {_OBSERVED + name: given[name] for name in summed}
            return ResultRows(
                {"width": block.width, **drawn}, block.age, pd.RangeIndex(self.n, name="draw")
            )

        draws = data.apply(redraw, keep=True, depth=self.n)
        observed = pd.DataFrame({name: draws.pop(_OBSERVED + name) for name in summed})
        for name in self.splits:
            _add_up_totals(draws, observed, name)
        return draws


def _warn_if_few_events(block: Block, effect: Floats, by_age: bool) -> None:
    remedy = (
        "Confidence intervals from so few events are too narrow. Pass method='gamma', use smooth_rates(), "
        "or pool years."
    )
    remedy += " If the weights only count like records, drop 'weight_effect'." * (
        "weight_effect" in block
    )
    worth = "are" if (effect == 1).all() else "are, after the weights and the design effect, worth"
    for name in filter(block.columns.__contains__, EVENTS):
        count = total(block[name]) / effect
        block.warn(
            count < _FEW,
            "few_events",
            f"{name!r} {worth} under {_FEW} in all",
            remedy,
            count,
            np.nan,
        )
    if by_age and "deaths" in block and block.age[0] == 0 and 5 in block.age:
        count = total(block["deaths"][:, block.age < 5]) / effect
        block.warn(
            count < _FEW,
            "few_events",
            f"'deaths' before age 5 {worth} under {_FEW}",
            remedy,
            count,
            np.nan,
        )
    for part, whole in PARTS.items():
        if part in block and whole in block and part.endswith(("alive", "surviving", "dead")):
            alike = (block[whole] > 0) & ((block[part] == 0) | (block[part] == block[whole]))
            block.warn(
                alike,
                "few_events",
                "all in a group are alive, or all dead, so that group is the same in every draw",
                remedy,
                column=part,
            )


def _add_up_totals(draws: pd.DataFrame, observed: pd.DataFrame, name: str) -> None:
    """A row for all causes or orders becomes the sum of the drawn ones, if it was of the observed."""
    codes, labels = LabelColumn(draws, name).encode()
    totals = np.array([is_total(label) for label in labels])[codes, None]
    others = [level for level in draws.index.names if level != name]

    def parts(counts: pd.DataFrame) -> pd.DataFrame:
        return (
            counts.mul(~totals[:, 0], axis=0)
            .groupby(others, dropna=False, observed=True)
            .transform("sum")
        )

    if totals.any() and not totals.all():
        adds_up = totals & ((observed - parts(observed)).abs() <= len(labels) / 2)
        events = list(observed.columns)
        draws[events] = draws[events].mask(adds_up, parts(draws[events]))


def _check_redrawable(frame: pd.DataFrame) -> None:
    if has(frame, "draw") or "completeness" in frame.columns:
        raise refusal(
            "bootstrap",
            "wrong_step",
            "counts as they were observed, not corrected or drawn already",
            "Call bootstrap() first in the chain of methods.",
        )
    if not any(name in frame.columns for name in EVENTS) and not any(
        {*pair} <= {*frame.columns} for pair in PARTS.items()
    ):
        raise refusal(
            "bootstrap",
            "missing_column",
            "counts of events or answers, such as 'deaths' or 'mother_alive', but the frame has "
            f"{list(frame.columns)[:30]}",
            "Rates do not say how large the sample is, so pass the counts.",
        )
