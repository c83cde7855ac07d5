"""Every method over many populations, against one call for each."""

import sys

import numpy as np
import pandas as pd

import pandas_demog as dg
from benchmarks.timing import compare, medians, peak_bytes, verdict
from pandas_demog.testing.cases import CASES, Case

COUNT, SAMPLE = 10_000, 20


def measure(name: str, case: Case) -> None:
    some, many = case.populations(COUNT), case.populations(10 * COUNT)
    singles = [case.alone(some, place) for place in some.index.unique("place")[:SAMPLE]]
    each, together, tenfold = medians(
        lambda: [case(one) for one in singles], lambda: case(some), lambda: case(many), runs=5
    )
    memory = peak_bytes(lambda: case(many)) / peak_bytes(lambda: case(some))
    ratios = (
        verdict(each / SAMPLE * COUNT / together, least=200 if name == "eliminate_cause" else 100),
        verdict(tenfold / together, most=12),
        verdict(memory, most=12),
    )
    print(f"{name:40}{together * 1e3:8.1f} ms  " + "  ".join(ratios), flush=True)


def models() -> None:
    q5 = pd.Series(np.linspace(0.02, 0.2, COUNT)).rename_axis("place")
    calls = {
        "logit_life_table": lambda q: dg.logit_life_table(-3 * q),
        "model_life_table, West": lambda q: dg.model_life_table(under_five_mortality=q),
        "model_life_table, log-quadratic": lambda q: dg.model_life_table(
            "log_quadratic", "female", under_five_mortality=q, adult_mortality=0.1 + q
        ),
    }
    for name, call in calls.items():
        together, each = medians(
            lambda call=call: call(q5), lambda call=call: [call(q) for q in q5[:SAMPLE]], runs=5
        )
        compare(f"{name}: a call each", together, each / SAMPLE * COUNT, faster=100)


def run() -> None:
    print(f"{COUNT:,} populations: time; speed over one call for each (timed on {SAMPLE});")
    print("then the time and the memory of ten times as many, over these.")
    for name, case in CASES.items():
        if not case.on_records and (__name__ != "__main__" or case.method in sys.argv):
            measure(name, case)
    if __name__ != "__main__":
        models()


if __name__ == "__main__":  # python -m benchmarks.methods trussell fit_model
    run()
