"""Tabulating records: beside a bare groupby, and from Parquet through Dask."""

import tempfile
import threading
import time
import warnings
from pathlib import Path

import dask.dataframe as dd
import numpy as np
import pandas as pd
import psutil
from distributed import Client, LocalCluster

import pandas_demog as dg
import pandas_demog.dask  # noqa: F401
from benchmarks.timing import compare, medians, peak_bytes, verdict


def women(count: int, seed: int = 1) -> pd.DataFrame:
    random = np.random.default_rng(seed)
    age = random.integers(15, 50, count)
    born = random.binomial(age - 14, 0.15)
    district, surviving = random.integers(0, 500, count), random.binomial(born, 0.9)
    return pd.DataFrame(
        {"district": district, "age": age, "children_born": born, "children_surviving": surviving}
    )


def in_memory() -> None:
    frame = women(10_000_000)

    def ours() -> pd.DataFrame:
        return dg.DemogAccessor(frame).tabulate("children", ages="single", by="district")

    def bare() -> pd.DataFrame:
        return frame.groupby(["district", "age"]).sum()

    np.testing.assert_array_equal(ours()[list(bare())], bare())
    compare(
        "tabulate 10 million records: groupby().sum()", *medians(ours, bare, runs=5), within=1.5
    )


def through_dask() -> None:
    peak, done, process = [0], threading.Event(), psutil.Process()

    def watch() -> None:
        while not done.wait(0.05):
            peak.append(sum(one.memory_info().rss for one in [process, *process.children(True)]))

    with tempfile.TemporaryDirectory() as folder:
        for part in range(50):
            women(2_000_000, part).to_parquet(Path(folder) / f"{part}.parquet")
        cluster = LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        )
        with cluster, Client(cluster):
            watcher = threading.Thread(target=watch)
            watcher.start()
            start = time.perf_counter()
            counts = dd.read_parquet(folder).demog.tabulate("children", by="district")
            seconds = time.perf_counter() - start
            done.set()
            watcher.join()
    assert counts["women"].sum() == 100_000_000
    print(
        f"100 million records by Dask: {seconds:.0f} s; peak GB {verdict(max(peak) / 1e9, most=4)}"
    )


def from_ipums() -> None:
    raw = dg.testing.simulate_records(10_000_000, regions=500).people

    def estimate(women: pd.DataFrame) -> pd.DataFrame:
        counts = women.demog.tabulate("children", weights="weight", by="region")
        return counts.demog.trussell(date=2020.5, errors="coerce")

    def ours() -> pd.DataFrame:
        return estimate(raw.demog.from_ipums("2020-07-01"))

    def by_hand() -> pd.DataFrame:
        month = raw["LASTBYR"].astype(int) * 12 + raw["LASTBMO"] - 1
        people = raw[["region"]].assign(
            weight=raw["PERWT"],
            age=raw["AGE"].mask(raw["AGE"] == 999),
            sex=raw["SEX"].map({1: "male", 2: "female"}),
            children_born=raw["CHBORN"].mask(raw["CHBORN"] >= 98),
            children_surviving=raw["CHSURV"].mask(raw["CHSURV"] >= 98),
            births=month.between(2019.5 * 12, 2020.5 * 12 - 1)
            .mask(raw["LASTBYR"] == 9998)
            .astype(float),
            mother_alive=raw["MORTMOT"].map({1: 1, 2: 0}),
        )
        women = people[(people["sex"] == "female") & people["age"].between(15, 49)]
        return estimate(women.drop(columns="sex"))

    with warnings.catch_warnings(action="ignore", category=dg.DemographyWarning):
        np.testing.assert_allclose(ours()["q"], by_hand()["q"])
        work = "10 million IPUMS records to child mortality: by hand"
        compare(work, *medians(ours, by_hand, runs=3), faster=1)
        added = peak_bytes(ours) / raw.memory_usage(deep=True).sum()
    print(f"  memory added, over the records' own {verdict(added, most=2)}")


def run() -> None:
    in_memory()
    from_ipums()
    through_dask()
