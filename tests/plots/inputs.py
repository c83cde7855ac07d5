"""Inputs that several files of tests share."""

from functools import cache

import pandas as pd

import pandas_demog as dg

load = dg.datasets.load
TABLES = dg.model_life_table("west", ["female", "male"], level=15)
PEOPLE = pd.DataFrame(
    {
        "Age": ["0", "1-4", "5+", "Total"] * 2,
        "sex": ["Hombres"] * 4 + ["Mujeres"] * 4,
        "population": [10, 32, 20, 62, 9, 28, 24, 61],
    }
).rename(columns=str.lower)
CHILDREN, DEATHS = load("santa_catarina_1970_children"), load("panama_1975_deaths")
FERTILITY = load("panama_1970_fertility")
SHARES = pd.DataFrame({"$a_b$": [0.1, 0.02], "cancers": [0.05, 0.2]}, ["0-44", "45+"])
CHAINS = {
    "pyramid": (PEOPLE.demog.tidy(by="sex").rename(columns={"population": "deaths"}), lambda f: f),
    "survival": (DEATHS, lambda f: f.demog.life_table()),
    "mortality": (DEATHS, lambda f: f.demog.life_table()),
    "trend": (CHILDREN, lambda f: f.demog.trussell(date=1970.7)),
    "logit": (load("paraguay_1972_orphanhood"), lambda f: f.demog.orphanhood(mean_age=28.4)),
    "growth_balance": (DEATHS, lambda f: f.demog.growth_balance()),
    "pf_ratio": (FERTILITY, lambda f: f.demog.pf_ratio()),
    "fertility": (FERTILITY, lambda f: f.demog.pf_ratio()),
    "gains": (DEATHS, lambda f: f.demog.life_table().demog.eliminate_cause(SHARES)),
}


def draw(name, frame, **options):
    options = _OPTIONS.get(name, {}) | options
    return getattr(frame.demog.plot, name)(**options)


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


REGIONS = ["País", "Sur", "$x$", "_Norte", "Costa"]
_ORDERS = pd.DataFrame({"age": "15-44", "order": [1, 2, 3], "births": [24, 20, 15], "women": 1000})
_OPTIONS = {
    "logit": {"l2": 0.93},
    "pyramid": {"column": "deaths"},
    "ranking": {"column": "infant_mortality"},
    "birth_order": {"standard": pd.Series({1: 0.9, 2: 0.8, 3: 0.7})},
}
CAUSES = pd.DataFrame(
    [
        ("0-14", "external", 6),
        ("0-14", "residual", 2),
        ("15-44", "external", 0),
        ("45+", "neoplasms", 30),
        ("45+", "external", 5),
        ("45+", "skin", 5),
        ("45+", "residual", 60),
        ("unknown", "external", 1),
    ],
    columns=["age", "cause", "deaths"],
)
_OTHERS = {
    "leading_causes": lambda: CAUSES,
    "probabilities": lambda: CHAINS["logit"][1](CHAINS["logit"][0]),
    "gompertz": lambda: FERTILITY.demog.relational_gompertz(),
    "birth_order": lambda: _ORDERS,
    "smoothed": lambda: dg.testing.simulate_districts(20, seed=1).demog.smooth_rates().loc[0],
    "ranking": lambda: TABLES.demog.summary(),
    "completeness": lambda: (
        dg.testing.simulate_census(completeness=0.7)["censuses"]
        .loc["female"]
        .demog.compare_completeness(10)
    ),
}
PLOTS = [name for name in vars(type(TABLES.demog.plot)) if not name.startswith("_")]
#: The plots that take fewer than five populations in one picture.
MOST = {"pyramid": 4, "gompertz": 3, "leading_causes": 1}


@cache
def result(name):
    return _OTHERS[name]() if name in _OTHERS else CHAINS[name][1](CHAINS[name][0])


def regions(name, count=5):
    """What a plot draws, for so many regions."""
    return pd.concat(dict.fromkeys(REGIONS[:count], result(name)), names=["region"])
