import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pandas_demog as dg
from tests.estimates.inputs import ADULT, CHILD, estimates_from
from tests.helpers import near, published, quiet, refused, warns

MOTHERS = dg.datasets.load("paraguay_1972_orphanhood")
load = dg.datasets.load


@given(
    st.floats(-1.2, 0.6),
    st.floats(0.6, 1.5),
    st.sampled_from(["least_squares", "anchored", "group_means", "level", "odds_ratio"]),
)
def test_a_known_alpha_and_beta_are_recovered(alpha, beta, method):
    beta = 1 if method in ("level", "odds_ratio") else beta
    standard = dg.model_life_table("north", e0=60, ages="single")["lx"] / 1e5
    lx = 1 / (1 + np.exp(2 * alpha) * (1 / standard - 1) ** beta)
    with quiet():
        table = estimates_from(lx).demog.fit_logit(standard="north", method=method)
    near(table.loc[0, ["alpha", "beta"]], [alpha, beta], 1e-8)
    near(table.loc[:80, "lx"], 1e5 * lx[table.index[:-1]], 1e-3)


def soto_standard(name):
    return dg.datasets.load(
        {"brass": "paraguay_1972_brass"}.get(name, name) + "_standard"
    ).set_index("age")["lx"]


@pytest.mark.parametrize(
    ("standard", "method", "beta"),
    [
        ("brass", "direct", 0.7852),
        ("argentina_1960", "direct", 0.9055),
        ("brass", "weights", 0.7844),
        ("argentina_1960", "weights", 0.9719),
    ],
)
def test_soto_betas(standard, method, beta):
    direct = {"method": "hill_trussell_direct", "l2": 0.929, "coefficients": standard}
    adult = MOTHERS.demog.orphanhood(
        mean_age=28.4, **direct if method == "direct" else {"method": "brass_hill"}
    )
    table = adult.demog.fit_logit(standard=soto_standard(standard), l2=0.9291, ages="detailed")
    near(table["beta"], beta, 0.006)
    near(table.loc[2, "lx"], 92910, 1e-6)


@pytest.mark.parametrize(
    ("name", "line"), [("brass", [-0.7249, 0.7852]), ("argentina_1960", [-0.0547, 0.9055])]
)
def test_soto_tablas_7_and_8(name, line):
    printed = published("soto/logit_expected").query("standard == @name")
    estimates = printed.assign(
        from_age=0, to_age=printed["age"], survival=1 / (1 + np.exp(2 * printed["logit"]))
    )
    table = estimates.demog.fit_logit(standard=soto_standard(name), ages="detailed")
    near(table.loc[0, ["alpha", "beta"]], line, 5e-5)
    near(table["lx"].iloc[1:] / 1e5, printed["lx"], 6e-5)


def test_a_mean_ratio_of_odds():
    standard = dg.logit_life_table(0, ages="detailed")["lx"][[2, 5]] / 1e5
    estimates = pd.DataFrame(
        {"from_age": 0, "to_age": [2, 5], "survival": 1 / (1 + [0.4, 0.8] * (1 / standard - 1))}
    )
    near(
        np.exp(2 * estimates.reset_index(drop=True).demog.fit_logit(method="odds_ratio")["alpha"]),
        0.6,
        1e-9,
    )


@pytest.mark.parametrize(("standard", "l2"), [("brass", 80700), ("african", 83350)])
def test_named_standards(standard, l2):
    at_20 = pd.DataFrame({"age": [45], "from_age": 0, "to_age": 20, "survival": 0.7130})
    near(
        at_20.demog.fit_logit(standard=standard, method="level", ages="detailed").loc[2, "lx"],
        l2,
        10,
    )


def test_each_population_may_have_its_own_standard():
    estimates = dg.combine(CHILD.demog.for_sex("female"), ADULT)
    standards = dg.model_life_table(["north", "south"], "female", e0=60, ages=range(111))
    both = pd.concat({"north": estimates, "south": estimates}, names=["place"])
    found = both.demog.fit_logit(standard=standards.rename_axis(["place", "age"]))
    near(found.loc["south", "ex"], estimates.demog.fit_logit(standard="south")["ex"], 1e-6)


def test_fits_refuse_what_they_cannot_use():
    with refused("one 'sex'.*for_sex"):
        dg.combine(CHILD, ADULT).demog.fit_logit()
    with refused("at least 2 trusted rows"):
        CHILD[:1].demog.fit_logit()
    with refused("from birth, or l2="):
        ADULT.demog.fit_logit()
    with refused("one row for each estimator"):
        pd.concat([CHILD, CHILD]).demog.fit_model()
    with refused("every index level named"):
        pd.concat({"a": CHILD, "b": CHILD}).demog.fit_model()
    rising = pd.DataFrame(
        {"age": [20, 40], "from_age": 0, "to_age": [2, 50], "survival": [0.8, 0.9]}
    )
    with refused("converges, with beta above 0"):
        rising.demog.fit_logit()


def fitted(survivors, last_age):
    """The table fitted to two points of a curve, with that curve as the standard."""
    age, to_age = np.arange(1, last_age + 1), np.array([5, 40])
    points = pd.DataFrame(
        {"age": [30, 35], "from_age": 0, "to_age": to_age, "survival": survivors(to_age)}
    )
    return points.demog.fit_logit(standard=pd.Series(survivors(age), age))


def test_a_short_standard_goes_on_by_gompertzs_law():
    def survivors(age):
        return 0.9 * np.exp(-1e-3 * np.expm1(0.09 * age))

    with warns("Gompertz's law extended it"):
        found = fitted(survivors, 60).loc[5:]
    near(found["lx"], 1e5 * survivors(found.index), relative=1e-6)


def test_the_open_group_counts_those_who_outlive_the_standard():
    """At a constant rate of 3% a year, life expectancy is 1 / 0.03 at every age."""
    found = fitted(lambda age: np.exp(-0.03 * age), 100)
    near(found.loc[5:, "ex"], 1 / 0.03, relative=1e-3)


def test_a_matched_standard_gives_back_a_model_table():
    table = dg.model_life_table("west", "female", e0=77, ages="single")
    estimates = dg.combine(table.demog.survival_between(0, 5), table.demog.survival_between(15, 60))
    with warns("far from the standard's.*'matched'"):
        estimates.demog.fit_logit(standard="west")
    for level in ("matched", 77):
        near(
            estimates.demog.fit_logit(standard="west", standard_e0=level).loc[0, ["alpha", "beta"]],
            [0, 1],
            1e-7,
        )


@pytest.mark.parametrize("e0", [70, "matched"])
def test_the_points_are_those_of_the_fit_on_any_standard(e0):
    child = dg.datasets.load("paraguay_1972_children").demog.sullivan().demog.for_sex("female")
    adult = dg.datasets.load("paraguay_1972_orphanhood").demog.orphanhood(mean_age=28.4)
    both, options = dg.combine(child, adult).demog, {"standard": "west", "standard_e0": e0}
    line = both.fit_logit(**options)[["alpha", "beta"]].iloc[0]
    near(both.logit_points(**options)[["alpha", "beta"]].iloc[0], line, 1e-12)
    legend = both.plot.logit(**options).get_legend_handles_labels()[1][0]
    assert f"{line['alpha']:.2f}".replace("-", "−") in legend


def test_logit_points_doubts_another_standard():
    adult = load("paraguay_1972_orphanhood").demog.orphanhood(
        mean_age=28.4, l2=0.93, method="hill_trussell_direct", coefficients="argentina_1960"
    )
    with pytest.warns(dg.DemographyWarning, match="standard='argentina_1960'"):
        adult.demog.logit_points(l2=0.93)
