import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from tests.helpers import changed, near, outside, published, refused, stack, warns

CHILDREN = dg.datasets.load("santa_catarina_1970_children")


def test_baka_cuadro_2():
    printed, estimates = published("baka/trussell_expected"), CHILDREN.demog.trussell()
    near(estimates["proportion_dead"], printed["proportion_dead"], 5e-6)
    near(estimates["k"], printed["k"], 1.5e-5)
    near(estimates["q"], printed["qx"], 1e-5)
    near(estimates.demog.model_level().loc[20:30, "level"], printed["level"].dropna(), 0.01)
    table = estimates.demog.fit_model(ages="detailed")
    near(table["level"], 16.91, 0.005)
    near(1 - table.loc[[2, 3, 5], "lx"] / 1e5, published("baka/smoothed_expected")["qx"][:3], 4e-5)


def test_panama_1976():
    printed = (
        published("manuals/panama_1976_trussell_west_printed")
        .set_index(["sex", "age"])
        .sort_index()
    )
    estimates = dg.datasets.load("panama_1976_children").demog.trussell(by="sex")
    near(estimates["q"], printed["qx"], 2e-4)
    near(estimates["years_ago"], printed["years_before"], 0.01)


def test_malawi_2008():
    printed = published("manuals/malawi_2008_trussell_north_printed")
    estimates = published("manuals/malawi_2008_children").demog.trussell(
        family="north", date=2008.46
    )
    near(estimates["q"], printed["qx"], 5e-5)
    near(estimates["date"], printed["date"], 0.01)
    logits = np.array([-1.3299, -1.2271, -1.1663, -1.0900, -1.0090, -0.9663, -0.9139, -0.5, 0.7])
    standard = pd.Series(1 / (1 + np.exp(2 * logits)), [1, 2, 3, 5, 10, 15, 20, 50, 80])
    rows = estimates.assign(trusted=True, mothers=estimates.index)
    summary = rows.demog.fit_logit(standard=standard, method="level", by="mothers").demog.summary()
    near(summary[["infant_mortality", "under_five_mortality"]], printed[["q1", "q5"]], 1e-4)


def test_zimbabwe_1994():
    printed = published("manuals/zimbabwe_1994_trussell_west_printed")
    estimates = printed.rename(columns={"mean_parity": "parity"}).demog.trussell()
    near(estimates["k"].round(3), printed["k"], 1.001e-3)  # one unit of the last printed digit
    near(estimates["q"], printed["qx"], 4e-5)
    near(estimates["years_ago"], printed["years_before"], 0.03)


@pytest.mark.outside
def test_other_programs():
    folder = "worked/manuals-child-fertility/"
    children = outside(folder + "bangladesh_1974_children")
    expected = outside(folder + "bangladesh_1974_trussell_south_computed").sort_values(
        ["sex", "age"]
    )
    found = children.demog.trussell(family="south", by="sex")
    near(found[["k", "q", "years_ago"]], expected[["k", "qx", "years_before"]], 1e-6)
    mean_age = outside(folder + "bangladesh_1974_fertility").demog.mean_age_of_mothers()["mean_age"]
    near(mean_age, 27.07, 0.005)
    expected = outside(folder + "bangladesh_1974_palloni_heligman_computed")
    found = children[:7].demog.palloni_heligman(family="south_asian", mean_age=27.07)
    near(found[["k", "q", "years_ago"]], expected[["k", "qx", "years_before"]], 1e-6)


@pytest.mark.outside
def test_ecuador_2022():
    celade = outside("outside/tabulations/ecuador-2022-children-ever-born")
    names = {"agegrp": "age", "child_born": "children_born", "child_dead": "children_dead"}
    found = celade.rename(columns=names).demog.trussell()
    near(found[["q", "years_ago"]], celade[["qx", "ti"]], 1e-9)


def test_bad_input_is_named_by_population_and_age():
    for bad, message in [
        (changed(CHILDREN, "30-34", children_surviving=1e6), "no greater.*age 30"),
        (CHILDREN[1:], "15-19.*age 15"),
        (CHILDREN.assign(children_born=0, children_surviving=0), "children born.*age 20"),
    ]:
        frame = stack(a=CHILDREN, b=bad)
        with refused(f"{message} for district='b'"):
            frame.demog.trussell(by="district")
        with warns("1 of 2 populations"):
            found = frame.demog.trussell(by="district", errors="coerce")
        near(found.loc["a", "q"], CHILDREN.demog.trussell()["q"])
        assert found.loc["b", "q"].isna().all()
