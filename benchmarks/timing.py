"""Measuring and printing."""

import gc
import os
import statistics
import time
import tracemalloc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from unittest import mock

Call = Callable[[], object]


def medians(*calls: Call, runs: int = 7, repeat: int = 1) -> list[float]:
    """Median seconds of each call. They take turns, so that a busy machine slows all alike."""
    seconds: list[list[float]] = [[] for _ in calls]
    for _ in range(runs + 1):
        for call, taken in zip(calls, seconds, strict=True):
            gc.collect()
            start = time.perf_counter()
            for _ in range(repeat):
                call()
            taken.append((time.perf_counter() - start) / repeat)
    return [statistics.median(taken[1:]) for taken in seconds]


def peak_bytes(call: Call) -> int:
    """The most memory that Python and NumPy allocate during a call."""
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def verdict(ratio: float, least: float = 0, most: float = float("inf")) -> str:
    target = f">= {least:g}" if least else f"<= {most:g}"
    return f"{ratio:7.2f} ({target}{'' if least <= ratio <= most else ', MISSED'})"


def compare(work: str, ours: float, theirs: float, faster: float = 0, within: float = 0) -> None:
    """Print two times, and how much `faster` ours is or `within` what multiple it stays."""
    ratio = verdict(theirs / ours, least=faster) if faster else verdict(ours / theirs, most=within)
    unit = "as fast" if faster else "the time"
    print(f"{work:58}{ours * 1e3:9.2f} ms vs {theirs * 1e3:9.2f} ms {ratio} x {unit}", flush=True)


@contextmanager
def one_thread() -> Iterator[None]:
    with mock.patch.dict(os.environ, PANDAS_DEMOG_THREADS="1"):
        yield
