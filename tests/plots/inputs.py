"""Inputs that several files of tests share."""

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
    options |= {"logit": {"l2": 0.93}, "pyramid": {"column": "deaths"}}.get(name, {})
    return getattr(frame.demog.plot, name)(**options)


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]
