import pytest

import pandas_demog as dg
from tests.causes.inputs import CORRECTED, REFERENCE, REGISTERED, all_causes
from tests.helpers import near, published


def test_logit_correction():
    found, printed = (
        all_causes(REGISTERED).demog.correct_rates(REFERENCE),
        published("yegros/logit_correction_female_1980"),
    )
    women = found.loc[("female", 1980)]
    near(women[["logit", "reference_logit"]], printed[["u", "v"]], 1e-5)
    near(women["fitted"], printed["v_fitted"], 3e-5)
    near(1000 * women["mx"], printed["corrected"], 0.007)
    miss = (1000 * found["mx"] - all_causes(CORRECTED)["mx_per_1000"].to_numpy()).abs()
    assert miss["female"].max() <= 0.01
    assert miss["male"][1980].max() <= 0.031
    assert miss["male"][1970].loc[1:40].max() <= 0.01


def test_the_correction_is_carried_to_each_cause():
    found = REGISTERED.demog.correct_rates(REFERENCE).loc["female", "mx"]
    printed = CORRECTED.loc["female"].query("cause != 'all'")
    printed = printed.assign(age=printed["age"].str.extract(r"(\d+)")[0].astype(int)).set_index(
        ["cause", "age"], append=True
    )
    near(1000 * found, printed["mx_per_1000"].sort_index(), 0.017)


def test_overstated_ages_warn_and_an_earlier_open_group_mends_them():
    table = dg.model_life_table("west", "female", e0=72, ages=[0, 1, *range(5, 101, 5)])
    counts = table[["width"]].assign(deaths=0.7 * table["dx"], population=table["Lx"])
    counts.loc[85:, "deaths"] *= [0.85, 0.7, 0.55, 0.4]

    def e0(counts, reference):
        rates = counts.eval("mx = deaths / population")[["width", "mx"]]
        return rates.demog.correct_rates(reference).demog.life_table().loc[0, "ex"]

    with pytest.warns(dg.errors.ImplausibleResultWarning, match="misses the reference's"):
        assert e0(counts, table) < 71
    ages = [0, 1, *range(5, 76, 5)]
    near(e0(counts.demog.regroup(ages), table.demog.regroup(ages)), 72, 0.5)
