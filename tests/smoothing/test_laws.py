import numpy as np
import pandas as pd
import pytest

from tests.helpers import base, changed, near, outside, quiet, refused, warns

X = np.arange(100) + 0.5


def heligman_pollard(a, b, c, d, e, f, g, h):
    x = X - 0.5
    odds = (
        a ** ((x + b) ** c)
        + d * (x > 0) * np.exp(-e * np.log(np.maximum(x, 1) / f) ** 2)
        + g * h**x
    )
    return odds / (1 + odds)


LAWS = {
    "gompertz": (lambda a, b: a * np.exp(b * X), [3e-5, 0.1]),
    "makeham": (lambda a, b, c: a * np.exp(b * X) + c, [3e-5, 0.1, 0.002]),
    "kannisto": (lambda a, b: 1 / (1 + np.exp(-b * X) / a), [2e-5, 0.11]),
    "siler": (
        lambda a, b, c, d, e: a * np.exp(-b * X) + c + d * np.exp(e * X),
        [0.1, 1.1, 0.002, 3e-5, 0.1],
    ),
    "heligman_pollard": (heligman_pollard, [0.002, 0.02, 0.12, 0.0015, 8, 22, 4e-5, 1.1]),
}


def counts(mx):
    return pd.DataFrame({"age": range(100), "width": 1, "deaths": 1e4 * mx, "population": 1e4})


@pytest.mark.parametrize("criterion", ["poisson", "log_squares"])
@pytest.mark.parametrize("law", LAWS)
def test_known_parameters_are_recovered(law, criterion):
    formula, parameters = LAWS[law]
    found = counts(formula(*parameters)).demog.fit_law(law, criterion=criterion, completeness=0.5)
    near(found.filter(like="law_").iloc[0], parameters, relative=1e-5)
    near(found["mx"], 2 * formula(*parameters), relative=1e-6)


def test_a_poisson_fit_keeps_the_deaths_and_leaves_younger_ages_alone():
    found = base().demog.fit_law("gompertz", fit_ages=(40, 75))
    near(
        found.loc[40:75, "mx"] @ base()["population"][9:17].to_numpy(),
        base()["deaths"][9:17].sum(),
        1e-3,
    )
    near(found.loc[:35, "mx"], found.loc[:35, "observed_mx"])


def test_an_open_group_gets_the_laws_own_rate():
    a, b = 3e-5, 0.1
    frame = counts(a * np.exp(b * X))[:81].drop(columns="width").assign(age=[*range(80), "80+"])
    t = np.arange(0.005, 60, 0.01)
    near(
        1 / frame.demog.fit_law("gompertz").loc[80, "mx"],
        np.exp(-a / b * np.exp(80 * b) * np.expm1(b * t)).sum() / 100,
        0.02,
    )


def test_what_cannot_be_fitted_is_told(monkeypatch):
    with warns("far from the observed"):
        base().demog.fit_law("gompertz", fit_ages=(0, 75))
    with warns("no logarithm"):
        changed(base(), "40-44", deaths=0).demog.fit_law("gompertz", criterion="log_squares")
    monkeypatch.setattr("pandas_demog.numerics.fitting._STEPS", 2)
    with refused("a fit that converges"):
        base().demog.fit_law()


def test_a_law_that_misses_the_older_rates_warns_and_growth_is_not_allowed_for_twice():
    with warns("far from the older rates"):
        base().demog.fit_law("gompertz", fit_ages=(15, 30))
    with refused("'closure' marks"):
        base().demog.fit_law("makeham").demog.life_table(closure="mitra", r=0.02)


@pytest.mark.outside
@pytest.mark.parametrize("law", ["heligman_pollard", "siler"])
def test_fits_converge_on_real_registers(law):
    ecuador = outside("registers/data/ecuador_2022_register")[
        ["sex", "age", "deaths", "population"]
    ]
    names = {"deaths_2015_2019": "deaths", "person_years_2015_2019": "person_years"}
    sweden = outside("registers/data/sweden_municipalities").rename(columns=names)
    with quiet():
        assert ecuador.demog.bootstrap(50, seed=1, by="sex").demog.fit_law(law)["mx"].notna().all()
        sweden = sweden.demog.regroup([0, 1, *range(5, 100, 5)], by=["municipality", "sex"])
        assert sweden.demog.fit_law(law, errors="coerce")["mx"].notna().mean() > 0.98


def test_a_hump_that_narrows_to_one_group_still_settles():
    deaths = [0] * 7 + [2, 2, 2, 0, 4, 6, 6, 7, 21, 33, 40, 46, 35, 27]
    people = [18, 72, 90, 91, 92, 93, 93, 94, 95, 95, 95, 95, 94, 93, 89, 83, 74, 61, 44, 25, 13]
    town = pd.DataFrame({"age": [0, 1, *range(5, 96, 5)], "deaths": deaths})
    town["population"] = np.multiply(people, 10)
    mx = town.demog.fit_law()["mx"].to_numpy()
    # At the top of a Poisson likelihood, a law with a free level expects the deaths observed.
    near((mx * town["population"])[:-1].sum(), sum(deaths[:-1]), relative=0.01)
