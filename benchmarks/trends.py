"""Trends: time and memory, and how often the bounds on a yearly e0 hold the truth."""

import warnings

import numpy as np
import pandas as pd
from scipy.special import expit, logit

import pandas_demog as dg
from benchmarks.timing import compare, medians, peak_bytes, verdict
from pandas_demog.trends.measures import SPANS, Measure

CHILD, ADULT = SPANS
FAMILIES = ["west", "north", "south", "east", "log_quadratic"]
YEARS, SCORED = np.arange(1985, 2021), [2000, 2010]


def inquiries(column: str, kind: str, dates: list[int], years_ago: list[int]) -> list[tuple]:
    return [(column, kind, date, np.array(years_ago)) for date in dates]


CHILDREN = inquiries(CHILD, "children", [2005, 2015], [2, 4, 6, 9, 12])
DESIGNS = {
    "three surveys: birth and sibling histories": [
        *inquiries(CHILD, "birth_history", [2005, 2010, 2015], [2, 7, 12]),
        *inquiries(ADULT, "siblings", [2005, 2010, 2015], [3, 10]),
    ],
    "two censuses: children and orphanhood": [
        *CHILDREN,
        *inquiries(ADULT, "orphanhood", [2005, 2015], [5, 8, 10, 12, 14]),
    ],
    "a complete register": [
        *inquiries(CHILD, "complete_register", [2015], list(range(21))),
        *inquiries(ADULT, "complete_register", [2015], list(range(21))),
    ],
    "two censuses: children only": CHILDREN,
}


def truths(count: int, rng: np.random.Generator) -> dict[str, np.ndarray]:
    """Women's figures by population and year, for `count` populations of each family."""
    found: dict[str, list[np.ndarray]] = {"e0": [], CHILD: [], ADULT: []}
    for family in FAMILIES:
        wander = rng.normal(0, 0.03, (count, len(YEARS))).cumsum(axis=1)
        gains = rng.normal(0.3, 0.15, (count, 1)) + wander
        e0 = np.clip(rng.uniform(45, 60, (count, 1)) + gains.cumsum(axis=1), 30, 77)
        levels, level = np.unique(e0.ravel(), return_inverse=True)
        lx = dg.model_life_table(family, "female", e0=levels)["lx"].unstack("age")
        found["e0"].append(e0)
        for column, (start, end) in SPANS.items():
            found[column].append((1 - lx[end] / lx[start]).to_numpy()[level].reshape(e0.shape))
    return {name: np.concatenate(parts) for name, parts in found.items()}


def observed(truth: dict[str, np.ndarray], design: list[tuple], rng: np.random.Generator):
    """Estimates whose errors are as large as the model's constants say."""
    count, parts = len(truth["e0"]), []
    shared = {column: rng.normal(size=(count, 1)) for column in SPANS}
    for column, kind, date, years_ago in design:
        size = Measure(column).errors.loc[kind]
        level, slope = rng.normal(size=(2, count, 1))
        y = (
            logit(truth[column][:, date - years_ago - YEARS[0]])
            + size["shared"] * shared[column]
            + size["level"] * level
            + size["slope"] * slope * (years_ago - 10) / 10
            + rng.normal(0, np.hypot(size["noise"], size["unknown"]), (count, len(years_ago)))
        )
        ago = np.tile(years_ago, count)
        rows = {"place": np.arange(count).repeat(len(years_ago)), column: expit(y).ravel()}
        labels = {"series": f"{kind} {date}", "source_type": kind, "sex": "female"}
        parts.append(pd.DataFrame(rows).assign(date=date + 0.5 - ago, years_ago=ago, **labels))
    return pd.concat(parts).set_index("place")


def coverage(count: int = 60, draws: int = 200) -> None:
    rng = np.random.default_rng(1)
    truth = truths(count, rng)
    e0 = truth["e0"][:, np.searchsorted(YEARS, SCORED)].T
    print(f"90% bounds on e0 in {SCORED}: percent covered, and median width in years")
    for name, design in DESIGNS.items():
        estimates, bounds = observed(truth, design, rng), []
        for year in SCORED:
            tables = estimates.demog.yearly_life_tables(
                "female", first_year=year, last_year=year, draws=draws, seed=1
            )
            drawn = tables.demog.summary()[["e0"]].demog.intervals(0.9)
            bounds.append(drawn["e0"].unstack("bound")[["lower", "upper"]].to_numpy())
        lower, upper = np.moveaxis(bounds, -1, 0)
        held = ((lower <= e0) & (e0 <= upper)).reshape(len(SCORED), len(FAMILIES), count)
        shares = zip(FAMILIES, 100 * held.mean(axis=(0, 2)), strict=True)
        each = ", ".join(f"{family} {share:.0f}" for family, share in shares)
        print(f"{name:44}{100 * held.mean():4.0f}{np.median(upper - lower):6.1f}  ({each})")


def censuses(count: int) -> pd.DataFrame:
    """Populations of ten rows each."""
    rng = np.random.default_rng(1)
    falling = rng.uniform(0.05, 0.2, (count, 1)) * np.exp(-0.03 * (YEARS - YEARS[0]))
    return observed({"e0": falling, CHILD: falling}, CHILDREN, rng)


def speed() -> None:
    few, many = censuses(10_000), censuses(100_000)
    alone = [few.loc[[place]] for place in range(20)]
    together, apart = medians(
        few.demog.fit_trend, lambda: [one.demog.fit_trend() for one in alone], runs=3
    )
    compare("10,000 trends: a call for each", together, apart * 10_000 / len(alone), faster=20)
    print(f"10,000 trends: GB {verdict(peak_bytes(few.demog.fit_trend) / 1e9, most=1)}")
    compare("100,000 trends: 10,000", medians(many.demog.fit_trend, runs=1)[0], together, within=12)


def run() -> None:
    warnings.simplefilter("ignore", dg.DemographyWarning)
    speed()
    coverage()
