import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from tests.helpers import near, published

GLOVER = dg.datasets.load("glover_life_tables").set_index(["table", "age"])
HALF = pd.Series({35: 0.78407, 32: 0.91802})
BOCAZ = dg.derive_multipliers(GLOVER, method="bocaz", l_half=HALF)


def test_bocaz_cuadros_1_to_9():
    parity, printed = BOCAZ.loc[35, "parity"].unstack(), published("bocaz/parity_ratios_expected")
    near(parity.iloc[:, :3].to_numpy() / parity.iloc[:, 1:], printed.iloc[:, 1:], 6e-5)
    printed = published("bocaz/multipliers_expected")
    found = BOCAZ.loc[35].loc[
        zip(printed["start_age"], printed["age"].str[:2].astype(int), strict=True)
    ]
    surviving = printed["proportion_surviving_right"].fillna(printed["proportion_surviving"])
    near(1 - found["proportion_dead"], surviving, 1.5e-5)
    miss = np.abs(found["k"].to_numpy() - printed["k_right"].fillna(printed["k"]))
    assert (miss <= np.where(printed["x"] == 2, 5e-4, 7e-5)).all()


def test_bocaz_regressions():
    printed = published("bocaz/regression_expected")
    found = BOCAZ.xs(12.5, level="start_age")[["a", "b", "correlation"]]
    found = found.loc[zip(printed["glover_table"], printed["age"].str[:2].astype(int), strict=True)]
    near(found, printed[["a_right", "b_right", "correlation_right"]], 1e-4)
    near(found[:2], printed[["a", "b", "correlation"]][:2], 5e-4)


def test_the_exact_convolution_is_a_little_lower():
    gap = (BOCAZ["k"] - dg.derive_multipliers(GLOVER, l_half=HALF)["k"]).loc[35]
    near(gap.xs(15, level="age").loc[14.5:], 0, 1e-12)
    near(gap.max(), 0.021, 0.001)


def test_derived_lines_recover_the_table_they_came_from():
    lines = dg.derive_multipliers(GLOVER, l_half=HALF)
    reports = lines.xs(14.5, level="start_age")[["parity", "proportion_dead"]]
    found = reports.demog.bocaz(coefficients=lines)["q"]
    misfit = lines.xs(14.5, level="start_age").eval("(a + b * p2_p3) / k")
    near((found / misfit).unstack(), 1 - GLOVER["lx"].unstack()[[1, 2, 3, 5]] / 1e5, 1e-12)


def test_other_schedules():
    table, u = GLOVER.loc[35], (np.arange(33) + 0.5) / 33
    expected = dg.derive_multipliers(table)["k"]
    near(dg.derive_multipliers(table, "beta", shape=(1, 2))["k"], expected)
    near(dg.derive_multipliers(table, "beta_exponential", shape=(1, 2, 0))["k"], expected)
    near(
        dg.derive_multipliers(table, pd.Series(u * (1 - u) ** 2, range(15, 48)))["k"],
        expected,
        2e-3,
    )
    even = dg.derive_multipliers(table, "logistic", shape=(1, 1, 1))  # F = u
    near(even["k"], dg.derive_multipliers(table, pd.Series({"15-47": 0.1}))["k"], 1e-9)
    with pytest.raises(ValueError, match=r"shape=\(k, a, b\)"):
        dg.derive_multipliers(table, "logistic")


def test_derived_parities_are_shares_of_completed_fertility():
    """At a constant rate from 15 to 45, a woman aged x has had (x - 15) / 30 of her births."""
    table = dg.model_life_table(level=15, ages="single")
    found = dg.derive_multipliers(table, pd.Series(0.15, range(15, 45, 5)), start_ages=[14, 15])
    near(found.loc[15, "parity"], np.array([2.5, 7.5, 12.5, 17.5]) / 30, 1e-6)


def test_a_short_table_goes_on_at_its_last_rate():
    age = np.arange(41)
    table = pd.DataFrame({"age": age, "lx": np.where(age, 0.92 * np.exp(-0.005 * age), 1)})
    near(dg.derive_multipliers(table[:21])["k"], dg.derive_multipliers(table)["k"], 1e-9)


def test_rates_on_uneven_groups_count_by_their_widths():
    rates = pd.Series(0.15, ["15-19", "20-29", "30-44"])
    table = dg.model_life_table(level=15, ages="single")
    found = dg.derive_multipliers(table, rates, start_ages=[14, 15])
    near(found.loc[15, "parity"], np.array([2.5, 7.5, 12.5, 17.5]) / 30, 1e-6)
