"""Simulated women with known rates, which each method must recover."""

import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from tests.helpers import near, refused, stack

RATES = np.array([0.08, 0.22, 0.24, 0.18, 0.12, 0.05, 0.01])
STEPS = np.array([0.92, 0.9, 0.85, 0.8, 0.7, 0.6, 0.5])  # to each further child


def families(count, steps, seed=1):
    """Each woman's age, and her age at each birth; inf for those that she never has."""
    random = np.random.default_rng(seed)
    at = (
        15
        + random.gamma(3, 2, (count, 1))
        + np.cumsum(random.uniform(1.5, 3.5, (count, len(steps))), axis=1)
        - 2
    )
    at[~np.logical_and.accumulate(random.random(at.shape) < steps, axis=1)] = np.inf
    return random.uniform(15, 50, count), at


def last_year(age, at, reported):
    return ((at <= age[:, None]) & (at > age[:, None] - 1)) * reported


def test_first_births_and_pf_find_the_share_reported():
    age, at = families(600_000, STEPS)
    recent, born = last_year(age, at, 0.8), (at <= age[:, None]).sum(axis=1)
    women = pd.DataFrame(
        {
            "women": 1,
            "mothers": born > 0,
            "children_born": born,
            "first_births": recent[:, 0],
            "births": recent.sum(axis=1),
        }
    )
    counts = women.groupby(pd.Index(age // 5 * 5, name="age")).sum()
    near(counts.demog.first_birth_pf_ratio()["factor"], 1.25, 0.03)
    for found in (
        counts.demog.first_birth_pf_ratio(),
        counts.demog.pf_ratio(),
        counts.demog.pf_ratio(multipliers="brass"),
    ):
        near(found["tfr"], np.cumprod(STEPS).sum(), relative=0.03)


def test_birth_order_finds_it_after_families_have_shrunk():
    steps = STEPS * [1, *[0.9] * 6]
    age, at = families(600_000, steps)
    groups = pd.Index(age // 5 * 5, name="age")
    births = (
        pd.DataFrame(last_year(age, at, 0.8), columns=pd.Index(range(1, 8), name="order"))
        .groupby(groups)
        .sum()
    )
    counts = births.melt(ignore_index=False, value_name="births").join(
        groups.value_counts().rename("women")
    )
    found = counts.demog.birth_order(pd.Series(np.cumprod(STEPS), range(1, 8)))
    near(found["tfr"], np.cumprod(steps).sum(), relative=0.02)


def test_birth_histories():
    random, count = np.random.default_rng(2), 60_000
    women = pd.DataFrame(
        {
            "id": np.arange(count),
            "interview_date": 1976.5,
            "birth_date": 1976.5 - random.uniform(15, 50, count),
        }
    )
    mother, group = np.divmod(
        np.arange(7 * count).repeat(random.poisson(5 * RATES, (count, 7)).ravel()), 7
    )
    when = women["birth_date"].to_numpy()[mother] + 15 + 5 * (group + random.random(len(group)))
    births = pd.DataFrame({"mother_id": mother, "birth_date": when})[when <= 1976.5]
    found = women.demog.birth_history_rates(births)
    near(found.loc[0, "asfr"].loc[15:], RATES, 0.006)
    near(found.loc[10, "asfr"].loc[15:35], RATES[:5], 0.008)
    near(found.loc[0, "tfr"], 4.5, 0.06)
    assert found.loc[10, "tfr"].isna().all()


@pytest.mark.parametrize(("alpha", "beta"), [(-0.2, 0.9), (0.2, 1.2)])
def test_the_gompertz_model_returns_its_parameters(alpha, beta):
    standard = pd.read_csv(dg.__path__[0] + "/fertility/gompertz.csv", comment="#")

    def cumulated(age):
        return 6 * np.exp(
            -np.exp(-alpha - beta * np.interp(age, [*standard["age"], 50], [*standard["zaba"], 15]))
        )

    age = np.arange(15, 50, 5)
    asfr = np.diff(cumulated(age + 4.5), prepend=0) / 5
    parity = cumulated(age[:, None] + np.arange(0.05, 5, 0.1)).mean(axis=1)
    found = pd.DataFrame(
        {"age": age, "asfr": 0.7 * asfr, "parity": parity}
    ).demog.relational_gompertz(fit_ages=(15, 35))
    near(found.loc[20, ["alpha", "beta"]], [alpha, beta], 0.006)
    near(found["tfr"], 6, relative=0.007)


def test_el_badry_returns_the_childless():
    childless = np.array([0.8, 0.4, 0.15, 0.08]) * 950
    counts = {0: 0.6 * childless, 2: 950 - childless, "not stated": 50 + 0.4 * childless}
    frame = pd.DataFrame(counts, [15, 20, 25, 30]).rename_axis(index="age", columns="parity")
    found = frame.melt(ignore_index=False, value_name="women").demog.el_badry()
    near(found["childless"], childless, 1e-9)
    near(found["parity"], 2 * (1 - childless / 950), 1e-12)


def test_matched_children_give_back_their_mothers_rates():
    random, count = np.random.default_rng(3), 40_000
    age = random.uniform(15, 65, count)
    mother, group = np.divmod(
        np.arange(7 * count).repeat(random.poisson(5 * RATES, (count, 7)).ravel()), 7
    )
    child_age = age[mother] - 15 - 5 * (group + random.random(len(group)))
    women = pd.DataFrame(
        {"household": range(count), "line": 1, "age": age, "sex": "F", "mother_line": 0}
    )
    away = random.random(len(mother)) < 0.2
    children = pd.DataFrame(
        {
            "household": mother,
            "line": 2 + np.arange(len(mother)),
            "age": child_age,
            "sex": "M",
            "mother_line": ~away * 1,
        }
    )
    counts = pd.concat([women, children.query("0 <= age < 15")]).demog.match_children()
    immortal = pd.DataFrame({"age": range(66), "Lx": 1.0})
    found = counts.demog.own_children(child_table=immortal, women_table=immortal, pool=5, date=1970)
    near(found["tfr"], 4.5, 0.1)
    near(found["date"].unique(), [1967.5, 1962.5, 1957.5])
    apart = counts.drop(columns="women").demog.own_children(
        child_table=immortal, women_table=immortal, pool=5, women=counts.loc[0, "women"]
    )
    near(apart["asfr"], found["asfr"])


def test_reverse_survival_of_a_stationary_population():
    both, girls = (
        dg.model_life_table("west", sex, level=17, ages="single") for sex in ("both", "female")
    )
    women = girls.demog.regroup("five_year")["Lx"] / 2.05
    rates = RATES * 1e5 / (women.loc[15:45] * RATES).sum()
    q = {
        "under_five_mortality": both.demog.summary()["under_five_mortality"],
        "adult_mortality": girls.demog.summary()["adult_mortality"],
    }
    found = (
        both["Lx"]
        .to_frame("population")
        .demog.reverse_survival(women=women, asfr=pd.Series(RATES, range(15, 50, 5)), **q)
    )
    near(found["tfr"], 5 * rates.sum(), relative=0.005)


def test_each_population_has_its_own_highest_order():
    standard = pd.Series(np.cumprod(STEPS), range(1, 8))
    short, long = (
        pd.DataFrame({"age": "15-44", "women": 1000, "order": range(1, len(b) + 1), "births": b})
        for b in ([24, 21, 17, 53], [24, 21, 17, 13, 10, 30])
    )
    near(
        stack(a=short, b=long).demog.birth_order(standard, by="district").loc["a"],
        short.demog.birth_order(standard),
        1e-12,
    )
    with refused("do not overlap"):
        pd.concat([long, short[-1:].assign(order="4+")]).demog.birth_order(standard)
