"""Inputs that several files of tests share."""

import pandas as pd

import pandas_demog as dg
from tests.helpers import published, stack

KEYS = ["sex", "year"]
REGISTERED = dg.datasets.load("paraguay_registered_rates").set_index(KEYS)
REFERENCE = dg.datasets.load("paraguay_reference_rates").set_index(KEYS)
CORRECTED = (
    published("yegros/corrected_rates").eval("mx = mx_per_1000 / 1000").round(5).set_index(KEYS)
)
STANDARDISED = published("yegros/standardised_rates")


def all_causes(rates):
    return rates.query("cause == 'all'").drop(columns="cause")


def by_cause(total, column="cause", parts=("cancer", "other")):
    deaths = {total: [300, 900], parts[0]: [60, 270], parts[1]: [240, 630]}
    frames = {k: pd.DataFrame({"age": ["0-44", "45+"], "deaths": v}) for k, v in deaths.items()}
    return stack(column, **frames)
