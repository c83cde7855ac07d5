"""Rates for small populations, with their uncertainty."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Literal, TypeAlias, cast

import numpy as np
import pandas as pd

from pandas_demog.core.ages import widths
from pandas_demog.core.arguments import Arguments, KeptColumn, SexArgument
from pandas_demog.core.batches import (
    SPLIT_BY,
    Then,
    check_batches,
    in_batches,
    is_time_or_sex,
    is_within_place,
)
from pandas_demog.core.block import Block
from pandas_demog.core.checked_input import CheckedInput
from pandas_demog.core.checks import InputSpec
from pandas_demog.core.columns import Limits
from pandas_demog.core.completeness import CompletenessArgument
from pandas_demog.core.glossary import travelling_columns
from pandas_demog.core.keys import by_names, has
from pandas_demog.core.messages import refusal
from pandas_demog.core.options import choose, refuse_unused
from pandas_demog.core.result import ResultRows
from pandas_demog.core.sampling import check_draws, generator, with_design_effect
from pandas_demog.core.spans import YearsArgument
from pandas_demog.core.types import By, ByAge, Errors, Parameter
from pandas_demog.core.vocabulary import Sex
from pandas_demog.models.family import TOP
from pandas_demog.numerics.arrays import total
from pandas_demog.schemas.base import find_columns
from pandas_demog.smoothing.measures import (
    EVENTS_OF,
    FORMS,
    counted,
    finer_rates,
    observed,
    read_events,
    standard_rates,
    totals,
)
from pandas_demog.smoothing.pools import Counts, gather, smooth_pools
from pandas_demog.smoothing.priors import likeliest_model
from pandas_demog.smoothing.shrinkage import Posterior
from pandas_demog.smoothing.topals import topals

_METHOD = "smooth_rates"
CountsOf: TypeAlias = Literal["mortality", "children", "fertility"]
_MAIN = {"mortality": "mx", "fertility": "asfr", "children": "proportion_dead"}
_SPREAD = "\0"  # begins the columns from which draws are made


def smooth_rates(
    frame: pd.DataFrame,
    kind: CountsOf | None = None,
    *,
    method: Literal["pooled", "topals"] = "pooled",
    within: By = None,
    standard: "pd.DataFrame | pd.Series[Any] | None" = None,
    completeness: "ByAge | None" = None,
    years: "Parameter | None" = None,
    design_effect: Parameter = 1,
    sex: Sex | None = None,
    draws: int | None = None,
    seed: int | None = None,
    then: Then | None = None,
    progress: bool | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Estimate rates for small areas, by shrinking each towards the rates of all the areas together.

    **A district's result depends on the others in the call.** The default is this library's own
    extension of TOPALS, and not a published method.

    Parameters
    ----------
    kind : {"mortality", "fertility", "children"}, optional
        By default it is inferred from the columns: ``deaths`` and people; ``births`` and women; or
        the counts that `trussell` reads.
    method : {"pooled", "topals"}, default "pooled"
        "topals" is the published estimator for mortality. It fits each population by itself.
    within : str or list of str, optional
        The keys whose values are smoothed separately, such as the year. Each sex, cause and birth
        order is always smoothed separately.
    standard : Series or DataFrame, optional
        Rates by age, or a frame with them. They give the age pattern towards which a pool of
        districts, or a single population, is smoothed. For mortality, the default is the
        log-quadratic table that fits best.
    completeness : number, sequence, column name or Series, optional
        The share of deaths or births that were registered. The draws do not include the uncertainty
        of this share.
    years : number, column name or Series, default 1
        The years that the events cover. If the frame has both ``person_years`` and a count of
        people, the default is their ratio. Drop ``person_years`` if the events cover only one year.
    design_effect : number, column name or Series, default 1
        As in `bootstrap`.
    sex : {"female", "male", "both"}, optional
    draws, seed : int, optional
        The number of posterior draws, and their random seed. The draws are returned under a
        ``draw`` key, for `intervals`.
    then, progress
        As in `bootstrap`.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        On the frame's age groups: ``mx``; or ``asfr``, ``tfr`` and ``mean_age``; or ``parity`` and
        ``proportion_dead``. Each rate also has a column with its registered value, such as
        ``observed_mx``.

    Notes
    -----
    The events follow a Poisson distribution, with ``ln m = s + B a + e``. Here s is the log rate of
    the pooled districts. ``B a`` is a piecewise linear function through offsets at nine ages (four
    for mothers), and e is the deviation of one age group. Both a and e have Student's t priors. The
    mean and covariance of a are estimated from the districts. A large population therefore keeps
    rates close to its observed ones.

    The intervals have their stated coverage on average over districts, and less for the most
    extreme districts. Smoothed values vary less than the true ones, so do not use them to measure
    inequality.

    References
    ----------
    de Beer (2012), for TOPALS.
    Gonzaga and Schmertmann (2016), for TOPALS in small areas.

    Examples
    --------
    >>> districts = dg.testing.simulate_districts(50, population=2000, seed=1)
    >>> districts.demog.smooth_rates().loc[(0, 20), ["observed_mx", "mx"]].astype(float).round(4).tolist()
    [0.0, 0.0005]
    """
    kind = _kind(frame, kind)
    pooled = choose("method", method, ("pooled", "topals")) == "pooled"
    check_draws(draws, seed)
    check_batches(_METHOD, 4 * len(frame), draws, then, progress)
    if not pooled:
        refuse_unused("with method='topals', which borrows nothing", within=within)
        choose("kind", kind, ["mortality"])
    if kind == "children":
        refuse_unused("on children ever born", completeness=completeness, years=years)
    frame, effects = with_design_effect(frame, design_effect)
    arguments: Arguments = {
        "sex": SexArgument(sex),
        "years": YearsArgument(
            years, beside=("births", "women") if kind == "fertility" else ("deaths", "population")
        ),
        "completeness": CompletenessArgument(completeness),
        "standard": standard_rates(standard, _MAIN[kind]),
        **effects,
    }
    apart = [*by_names(within), *(name for name in ("cause", "order") if has(frame, name))]
    data = read_events(frame, kind, [*by_names(by), *apart], errors, arguments)
    posteriors = _from_pools(data, apart, within is None) if pooled else _by_topals

    def smooth(block: Block) -> ResultRows:
        block, counts = counted(block)
        found, raw = posteriors(block, counts), observed(block)[1]
        columns = {"width": block.width}
        for name, (log_rate, shared, own) in found.items():
            block.refuse(
                np.isnan(total(log_rate)) & block.valid,
                "a fit that settles",
                "Check its counts.",
                age=np.nan,
                kind="no_fit",
            )
            columns |= {name: np.exp(log_rate), f"observed_{name}": raw[name][0] / raw[name][1]}
            if draws:
                columns |= {
                    f"{_SPREAD}{name} {i}": v
                    for i, v in enumerate([own, *shared.transpose(2, 0, 1)])
                }
        if "proportion_dead" in columns:
            dead = columns["proportion_dead"]
            block.refuse(
                dead > 1,
                "a smoothed proportion dead under 1",
                "Are the dead and the surviving swapped?",
                dead,
            )
        return ResultRows(columns | totals(block, columns), block.age)

    rates = data.apply(smooth)
    if not draws:
        return rates
    if then is None:
        return _drawn(rates, draws, seed)
    keys = [name for name in data.keys.names if not is_within_place(name)]
    return in_batches(
        _METHOD,
        rates,
        keys,
        draws,
        lambda rows: _drawn(rates.iloc[rows], draws, seed),
        then,
        progress,
    )


def _kind(frame: pd.DataFrame, kind: str | None) -> CountsOf:
    if has(frame, "draw") or "completeness" in frame.columns:
        raise refusal(
            "smooth_rates",
            "wrong_step",
            "counts as they were observed, not corrected or drawn already",
            "Call it first in the chain, with its own completeness= (as a Series) and draws=.",
        )
    kind = kind or next(
        (name for name, column_sets in FORMS.items() if find_columns(frame, column_sets)), None
    )
    if kind is None:
        raise refusal(
            "smooth_rates",
            "missing_column",
            "counts, such as 'deaths' and 'population', because the counts decide how much "
            "each rate is smoothed",
            f"The frame has {list(frame.columns)[:30]}.",
        )
    return cast("CountsOf", choose("kind", kind, FORMS))


def _by_topals(block: Block, counts: dict[str, Counts]) -> dict[str, Posterior]:
    D, N, _ = counts["mx"]
    block.refuse(
        total(D) == 0,
        "some deaths",
        "Use method='pooled', or add up years.",
        age=np.nan,
        kind="too_little_data",
    )
    if "standard" in block.others:
        return {"mx": topals(block, D, N, *finer_rates(block))}
    last = max(block.age[-1], TOP) if block.is_open else int(block.age[-1] + block.width[-1]) - 1
    age = np.arange(block.age[0], last + 1)
    standard = likeliest_model(block.sex, block.age, block.width, D, N, np.append(age, last + 1))[
        :, :-1
    ]
    return {"mx": topals(block, D, N, age, widths(age, np.inf if block.is_open else 1), standard)}


def _from_pools(
    data: CheckedInput, apart: list[str], unsaid: bool
) -> Callable[[Block, dict[str, Counts]], dict[str, Posterior]]:
    """Smooth all the pools, and return what hands a block its part."""
    if cut := [name for name in SPLIT_BY.get() if name not in (*apart, "sex")]:
        raise refusal(
            "smooth_rates",
            "wrong_step",
            f"borrows across {cut}, by which map_populations() has split the frame",
            "Split it only by 'sex' and the keys in within=, or smooth the whole frame in pandas.",
            needs=False,
        )
    all_pools, odd = gather(data, apart, counted)
    source, row = np.full((2, data.keys.count), -1)
    fits = []
    for number, pools in enumerate(all_pools):
        source[pools.populations], row[pools.populations] = (
            number,
            np.arange(len(pools.populations)),
        )
        fits.append(
            {
                name: smooth_pools(pools, name, EVENTS_OF[name], "cause" in apart)
                for name in pools.counts
            }
        )
    times = [
        name
        for name, level in zip(data.keys.names, data.keys.levels, strict=True)
        if name not in (*apart, "sex")
        and len(level) > 1
        and (is_within_place(name) or is_time_or_sex(name, level))
    ]

    def of_block(block: Block, counts: dict[str, Counts]) -> dict[str, Posterior]:
        rule = "the same age groups throughout a pool"
        block.refuse(
            odd[block.populations, None],
            rule,
            "Use regroup(), or keep them apart with within=.",
            age=np.nan,
            kind="bad_ages",
        )
        concern = f"rates were pooled across {times}, which shrinks their differences"
        block.warn(
            unsaid and bool(times),
            "ambiguous_input",
            concern,
            f"Pass within={times}; or within=[] to pool them.",
            age=np.nan,
        )
        if (number := source[block.populations].max()) < 0:
            none = np.full((len(block), len(block.age)), np.nan)
            return dict.fromkeys(counts, Posterior(none, none[..., None], none))
        rows, found = row[block.populations], {}
        for name, (posterior, faults) in fits[number].items():
            for fault, where in faults.items():
                block.record(fault, where[rows, None] & block.valid, age=np.nan)
            found[name] = Posterior(*(values[rows] for values in posterior))
        return found

    return of_block


def _drawn(rates: pd.DataFrame, draws: int, seed: int | None) -> pd.DataFrame:
    """Posterior draws, from a result that has its spread beside it."""
    numbers = {
        name: Limits(nullable=True)
        for name in rates.columns
        if name not in ("width", "sex", *travelling_columns()) and not name.startswith(_SPREAD)
    }
    spreads = {
        name: rates.loc[:, rates.columns.str.startswith(f"{_SPREAD}{name} ")].to_numpy()
        for name in filter(numbers.__contains__, EVENTS_OF)
    }
    spec = InputSpec(numbers)
    data = CheckedInput(spec, rates, _METHOD, arguments={"sex": KeptColumn()})

    def draw(block: Block) -> ResultRows:
        # The last digits of a fit differ between machines, so they must not choose the draws.
        observed = {name: v for name, v in block.columns.items() if name.startswith("observed_")}
        random = generator(seed, data.keys, replace(block, columns=observed))
        columns = {name: v[:, None] for name, v in block.columns.items()}
        rows = data.rows.row_numbers(block.populations)
        for name, spread in spreads.items():
            by_age = spread[rows].swapaxes(1, 2)
            own, shared = by_age[:, :1], np.ascontiguousarray(by_age[:, 1:])
            noise = random.standard_normal((len(block), draws, shared.shape[1])) @ shared
            noise += own * random.standard_normal(noise.shape)
            rate = columns[name] * np.exp(noise)
            columns[name] = rate / (1 - columns[name] + rate) if name == "proportion_dead" else rate
        return ResultRows(
            {"width": block.width, **columns, **totals(block, columns)},
            block.age,
            pd.RangeIndex(draws, name="draw"),
        )

    return data.apply(draw, depth=draws)
