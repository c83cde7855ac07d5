"""Tabulating records: beside a bare groupby, and from Parquet through Dask."""

import tempfile
import threading
import time
from pathlib import Path

import dask.dataframe as dd
import numpy as np
import pandas as pd
import psutil
from distributed import Client, LocalCluster

import pandas_demog as dg
import pandas_demog.dask  # noqa: F401
from benchmarks.timing import compare, medians, verdict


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


def run() -> None:
    in_memory()
    through_dask()
