import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from pandas_demog.testing.cases import REVERSE
from tests.fertility.inputs import GROUPS, LATE, RATES
from tests.helpers import near, outside
from tests.inputs import by_sex, same, sample

EARLY = np.array([0.02, 0.15, 0.26, 0.25, 0.18, 0.10, 0.035, 0.005])
FOLDER = "worked/manuals-child-fertility/"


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


@pytest.mark.outside
def test_cambodia_2008():
    children, women = (
        outside(f"{FOLDER}cambodia_2008_{name}").set_index("age") for name in ("children", "women")
    )
    found = children.dropna().demog.reverse_survival(
        women=women["women"].dropna(),
        under_five_mortality=[0.0683, 0.1008, 0.1189],
        adult_mortality=[0.1946, 0.2290, 0.2674],
        asfr=women["asfr_recent"].dropna(),
        asfr_earlier=women["asfr_earlier"].dropna(),
        standard=children["lx_standard"],
        women_standard=women["lx_standard"],
    )
    expected = outside(FOLDER + "cambodia_2008_reverse_survival_computed")
    near(found["births"].round(), expected["births"], 2)
    near(found["tfr"], expected["tfr"], 4e-4)


def survivors(age):
    """A curve whose logits are straight in age, so that a group's mean logit is its middle's."""
    return 1 / (1 + np.exp(-3 + 0.04 * np.asarray(age)))


def reverse_survival(women, births, **patterns):
    """Count the children of `births`, by years ago, and take them back again."""
    lived = np.append(0.3 + 0.7 * survivors(1), survivors(np.arange(1.5, 15)))
    standard = pd.Series(survivors(range(1, 66)), range(1, 66))
    return pd.DataFrame({"age": range(15), "children": births * lived}).demog.reverse_survival(
        women=pd.Series(women, range(10, 65, 5)),
        under_five_mortality=1 - survivors(5),
        adult_mortality=1 - survivors(60) / survivors(15),
        standard=standard.loc[:15],
        women_standard=standard,
        date=2000,
        **{name: pd.Series(rates, GROUPS) for name, rates in patterns.items()},
    )


def test_reverse_survival_follows_a_changing_pattern():
    """Cohorts grow by equal steps, and childbearing moves steadily to later ages at a total of 5."""

    def women(years_ago):
        age = np.arange(12.5, 65, 5)
        return (1e4 - 100 * (age + years_ago)) * survivors(age)

    ago = np.arange(15)[:, None]
    births = (women(ago + 0.5)[:, :8] * (LATE + (EARLY - LATE) * ago / 14)).sum(axis=1)
    found = reverse_survival(women(0), births, asfr=LATE, asfr_earlier=EARLY)
    near(found["births"], births, relative=1e-9)
    near(found["tfr"], 5, relative=1e-9)
    near(found["years_ago"], np.arange(0.5, 15))
    near(found["date"], 2000 - np.arange(0.5, 15))


def test_reverse_survival_takes_womens_figures_for_the_women():
    children, women = (
        sample("reverse_survival"),
        pd.Series(500, pd.Index(range(10, 65, 5), name="age")),
    )
    options = {
        "women": pd.concat({"female": women, "male": 2 * women}, names=["sex"]),
        "adult_mortality": by_sex(female=0.2, male=0.4),
        "under_five_mortality": by_sex(female=0.07, male=0.09, both=0.08),
    }
    found = children.demog.reverse_survival(**REVERSE | options)
    same(found, children.demog.reverse_survival(**REVERSE, women=women))
