import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pandas_demog as dg
from tests.helpers import near, outside, published, quiet, refused, warns

FOLDER = "worked/manuals-child-fertility/"


@pytest.mark.parametrize(("year", "tfr"), [(1970, 6.20), (1976, 4.88)])
def test_medica_pf_ratio(year, tfr):
    printed = published("medica/pf_brass_expected").query("year == @year")
    found = dg.datasets.load(f"panama_{year}_fertility").demog.pf_ratio(
        multipliers="brass", fit_ages=(20, 20)
    )
    near(found[["parity", "reported_asfr"]], printed[["parity", "f"]], 1e-4)
    near(found["cumulated"], printed["F"], 5e-4)
    near(found["pf"], printed["pf"], 0.003)
    rounded = 1.203 / found["factor"]  # she cuts the factor to three decimals
    near(found["asfr"] * rounded, printed["f_adjusted"], 1e-4)
    near(found["tfr"] * rounded, tfr, 0.005)


def test_medica_direct_rates():
    found = dg.datasets.load("panama_1975_births").demog.fertility_rates()
    near(1000 * found["asfr"], published("medica/edep_fertility")["rate_per_1000"], 0.05)
    near(found["tfr"], 3.76, 0.005)
    shifted = dg.datasets.load("panama_1976_fertility").demog.fertility_rates(
        shift=0.5, unshift="medica"
    )
    near(shifted["asfr"], published("medica/survey_1976_shifted_rates")["f_shifted"], 1e-4)
    near(shifted["mean_age"], 28.04, 0.005)


def test_bangladesh_1974():
    printed, found = (
        published("manuals/bangladesh_1974_pf_printed"),
        published("manuals/bangladesh_1974_fertility").demog.pf_ratio(),
    )
    near(found["cumulated"], printed["F"], 0.001)
    near((1000 * found["pf"]).round(), 1000 * printed["pf_ratio"], 2)
    near(found["factor"], 1.5, 0.001)
    near(found["tfr"], 7.24, 0.005)


@given(st.lists(st.floats(0, 0.3), min_size=7, max_size=7), st.sampled_from(["manual_x", "medica"]))
@quiet()
def test_the_half_year_shift_keeps_total_fertility(rates, unshift):
    frame = pd.DataFrame({"age": range(15, 50, 5), "asfr": rates})
    near(frame.demog.fertility_rates(shift=0.5, unshift=unshift)["tfr"], 5 * sum(rates), 1e-12)


def test_bad_input():
    census = dg.datasets.load("panama_1970_fertility")
    with refused("45-49"):
        census[:-1].demog.pf_ratio()
    with refused("births and children ever born.*age 20"):
        census.assign(births=0).demog.pf_ratio()
    with warns("outside ages 15-49.*age 10"):
        dg.datasets.load("panama_1975_births").demog.fertility_rates(shift=0.5)


@pytest.mark.outside
def test_bangladesh_adjusted_rates():
    found = outside(FOLDER + "bangladesh_1974_fertility").demog.pf_ratio()
    near(
        found["asfr"],
        outside(FOLDER + "bangladesh_1974_pf_adjusted_computed")["asfr_adjusted"],
        5e-4,
    )


@pytest.mark.outside
def test_malawi_2008():
    found = (
        outside(FOLDER + "malawi_2008_fertility")
        .rename(columns={"mean_parity": "parity"})
        .demog.relational_gompertz(fit_ages=(15, 35))
    )
    near(found.loc[20, ["alpha", "beta", "tfr"]], [-0.05442, 0.96655, 6.0765], 1e-4)
    near(
        found["asfr"], outside(FOLDER + "malawi_2008_gompertz_rates_computed")["asfr_fitted"], 1e-4
    )
    points = outside(FOLDER + "malawi_2008_gompertz_points_computed")
    near(
        found.loc[15:35, ["rates_y", "parities_y"]].T.to_numpy().ravel(),
        points["z"] - points["e"],
        4e-4,
    )


@pytest.mark.outside
def test_kenya_1989():
    found, expected = (
        outside(FOLDER + "kenya_1989_parities").demog.el_badry(),
        outside(FOLDER + "kenya_1989_el_badry_computed"),
    )
    near(
        found[["childless", "not_stated"]],
        expected[["childless_corrected", "unstated_corrected"]],
        0.5,
    )
    near(found["parity"], expected["mean_parity"], 5e-5)


@pytest.mark.outside
def test_colombia_1978():
    counts = pd.wide_to_long(
        outside(FOLDER + "colombia_1978_own_children").reset_index(),
        "children",
        "index",
        "child_age",
        "_",
    )
    survival = outside(FOLDER + "colombia_1978_survival").set_index("age")
    tables = {
        "child_table": survival["Lx_children"].dropna().to_frame("Lx"),
        "women_table": survival["Lx_women"].dropna().to_frame("Lx"),
    }
    found = counts.droplevel("index").demog.own_children(**tables)
    near(
        found["tfr"].xs(25, level="age"),
        outside(FOLDER + "colombia_1978_own_children_computed")["tfr"],
        5e-5,
    )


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
