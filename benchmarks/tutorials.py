"""The steps of three tutorials, for a country and for one ten times as large."""

import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pandas as pd

import pandas_demog as dg
from benchmarks.causes import register
from benchmarks.timing import compare, peak_bytes, verdict

#: A job names each step when it has done it.
Job = Callable[[Any], Iterator[str]]


def census(records: Any) -> Iterator[str]:
    people = records.people.demog.from_ipums(date="2020-07-01")
    yield "from_ipums"
    count = {"weights": "weight", "by": "region", "total": {"region": "Country"}}
    tables = {"Answers": people.demog.tabulate("response", **count)}
    women = people.query("15 <= age < 50")
    children = women.demog.tabulate("children", childless="el_badry", **count)
    births = women.demog.tabulate("fertility", childless="el_badry", **count)
    orphans = people.query("5 <= age < 50").demog.tabulate("orphanhood", **count)
    yield "tabulate"
    mean_age = births.demog.mean_age_of_mothers()["mean_age"]
    chains = {
        "Children": (children, lambda d: d.demog.trussell().demog.fit_model().demog.summary()),
        "Adults": (
            orphans,
            lambda d: d.demog.orphanhood(mean_age=mean_age).demog.fit_model().demog.summary(),
        ),
        "Fertility": (births, lambda d: d.demog.pf_ratio().xs(20, level="age")[["tfr"]]),
    }
    for name, (counts, chain) in chains.items():
        drawn = chain(counts.demog.bootstrap(200, seed=1))
        tables[name] = drawn.demog.intervals(estimate=chain(counts))
    yield "estimates with bounds"
    tables["Life tables"] = children.demog.trussell().demog.fit_model()
    with tempfile.TemporaryDirectory() as folder:
        dg.write_tables(Path(folder, "chapter.xlsx"), tables)
    yield "write_tables"


def causes(coded: pd.DataFrame) -> Iterator[str]:
    coded.demog.check_codes(10, by="place")
    yield "check_codes"
    chapters = coded.demog.group_causes(10, groups="chapters", by=["place", "sex"])
    yield "group_causes"
    deaths = chapters.demog.tidy(unknown="distribute", errors="coerce")
    yield "tidy"
    shared = deaths.demog.redistribute_causes(exclude="external", errors="coerce")
    yield "redistribute_causes"
    shared.demog.years_of_life_lost(confidence=0.95, errors="coerce")
    yield "years_of_life_lost"
    table = shared.demog.all_causes(errors="coerce").demog.life_table(errors="coerce")
    table = table.demog.extend(100, errors="coerce")
    table.demog.eliminate_cause(shared.demog.cause_shares(errors="coerce"), errors="coerce")
    yield "gains"


def trend(places: int) -> Iterator[str]:
    def everywhere(name: str) -> pd.DataFrame:
        return pd.concat(dict.fromkeys(range(places), dg.datasets.load(name)), names=["place"])

    children = everywhere("panama_1976_children").demog.trussell(by="sex", date=1976.7)
    mothers = everywhere("panama_1976_orphanhood").demog.orphanhood(mean_age=27, date=1976.7)
    estimates = dg.combine({"Children": children, "Orphanhood": mothers})
    yield "estimates"
    years = {"first_year": 1950, "last_year": 1975}
    tables = estimates.demog.yearly_life_tables("both", **years, draws=500, seed=1)
    yield "yearly_life_tables"
    tables.demog.summary()[["e0", "e5"]].demog.intervals()
    yield "summary and intervals"
    everywhere("panama_tfr_by_method").demog.fit_trend("tfr")
    yield "fit_trend"


def _census_of(size: int) -> Any:
    return dg.testing.simulate_records(1_000_000 * size, regions=[*map(str, range(10 * size))])


JOBS: dict[str, tuple[Job, Callable[[int], Any]]] = {
    "Census, 10 million records in 100 regions": (census, _census_of),
    "Causes, 2 million rows in 2,000 places": (causes, lambda size: register(200 * size)),
    "Trend, 50 provinces with 500 draws": (trend, lambda size: 5 * size),
}


def seconds_by_step(job: Job, data: Any) -> "pd.Series[float]":
    seconds, start = {}, time.perf_counter()
    for step in job(data):
        seconds[step], start = time.perf_counter() - start, time.perf_counter()
    return pd.Series(seconds)


def measure(name: str, job: Job, small: Any, large: Any) -> None:
    runs = [[seconds_by_step(job, data) for data in (large, small)] for _ in range(3)]
    many, few = (pd.DataFrame(own).median() for own in zip(*runs, strict=True))
    compare(f"{name}: a tenth", many.sum(), few.sum(), within=12)
    for step in many.index:
        print(f"  {step:56}{many[step] * 1e3:9.2f} ms vs {few[step] * 1e3:9.2f} ms")
    most, least = peak_bytes(lambda: [*job(large)]), peak_bytes(lambda: [*job(small)])
    print(f"  peak memory of {most / 1e9:.2f} GB, over a tenth's {verdict(most / least, most=12)}")


def run() -> None:
    warnings.simplefilter("ignore", dg.DemographyWarning)
    for name, (job, make) in JOBS.items():
        measure(name, job, make(1), make(10))
