import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

import pandas_demog as dg
from tests.helpers import SHARED, base, changed, near, published, quiet, refused, stack, warns
from tests.life_tables.inputs import ANY_RULE, COUNTS

RULES = ["greville", "midpoint", "constant", "reed_merrell"]


@pytest.mark.parametrize(("standard", "right_e0"), [("brass", 66.34), ("argentina_1960", 68.38)])
def test_soto_cuadros_3_and_4(standard, right_e0):
    printed = published(f"soto/life_table_{standard}_expected")
    for name in ("qx", "Lx", "ex"):
        printed[name] = printed.get(f"{name}_right", printed[name]).fillna(printed[name])
    options = {"ax": "midpoint", "infant": 0.05 + 3 * printed["dx"][0] / 1e4, "radix": 10_000}
    survivors, e80 = printed[["age", "lx"]], printed["Lx"].iloc[-1] / printed["lx"].iloc[-1]
    table = survivors.demog.life_table(closure=e80, **options)
    for name, tolerance in {"dx": 1e-9, "qx": 5e-5, "Lx": 0.5 + 1e-9, "ex": 0.007}.items():
        near(table[name], printed[name], tolerance)
    near(table["Tx"], printed["Tx"], 5 if standard == "brass" else 13)
    near(survivors.demog.life_table(closure="coale_demeny", **options)["ex"][0], right_e0, 0.007)


def test_baka_cuadro_7():
    printed = published("baka/life_table_expected")
    ax = [0.30, 0.41, 0.47, 0.48, 0.48, *[2.5] * 16, np.nan]
    table = printed[["age", "lx"]].demog.life_table(ax=ax, closure=109848 / printed["lx"].iloc[-1])
    for name, tolerance in {
        "dx": 1,
        "qx": 2.5e-5,
        "mx": 1e-5,
        "Lx": 2,
        "Tx": 5,
        "ex": 0.005,
    }.items():
        near(table[name], printed[name], tolerance + 1e-9)


def test_medica_cuadro_8():
    printed = published("medica/edep_life_table")
    decades = dg.datasets.load("panama_1975_deaths").demog.regroup(range(0, 80, 10)).loc[10:]
    with warns("seems to be growing"):
        table = decades.demog.life_table(ax="reed_merrell")
    near(table["qx"], printed["qx"], 1.5e-5)
    near(table["lx"], printed["lx"], 2)
    # She takes q from Reed and Merrell, but L from the trapezoid.
    table = table[["lx"]].demog.life_table(ax="midpoint", closure=table.loc[70, "ex"])
    near(table["Lx"].iloc[:-1], printed["Lx"].iloc[:-1], 7)
    near(table["Tx"], printed["Tx"], 250)
    near(table["ex"], printed["ex"], 0.05)


def test_yegros_anexo_1():
    printed = published("yegros/reference_life_tables")
    table = printed[["sex", "year", "age", "lx"]].demog.life_table(
        by=["sex", "year"], ax=[0.3, 1.9, 7.5, 10, 10, 10, np.nan], closure="ortega"
    )
    for name, tolerance in {"qx": 1e-5, "mx": 1e-5, "Lx": 1, "Tx": 2, "ex": 0.006}.items():
        near(table[name], printed[name], tolerance)


@pytest.mark.outside
def test_ibge_para():
    path = SHARED / "outside/tabulations/ibge-para-life-table-2010.xls"
    sheet = pd.read_excel(path, header=None, engine="calamine")
    rows = sheet[pd.to_numeric(sheet[1], errors="coerce").notna()]
    counts = pd.DataFrame({"age": rows[0], "population": rows[1], "deaths": rows[2]})
    counts["sex"] = np.repeat(["both", "male", "female"], 20)
    e0 = counts.demog.life_table(by="sex", ax="midpoint").demog.summary()["e0"]
    near(e0[["both", "male", "female"]], [70.84, 67.45, 74.63], 0.03)


def test_a_constant_rate_gives_the_exponential():
    with quiet():
        table = pd.DataFrame({"age": ["30-39", "40-44", "45", "46+"], "mx": 0.05}).demog.life_table(
            ax="constant"
        )
    near(table["ex"], 20, 1e-12)
    near(table["lx"], 1e5 * np.exp(-0.05 * (table.index - 30)), 1e-8)


def test_a_misspelt_choice_lists_the_valid_ones():
    with pytest.raises(ValueError, match="'greville', 'midpoint'"):
        base().demog.life_table(ax="grevile")


@pytest.mark.parametrize(("ax", "e0"), [("midpoint", 73.62), ("constant", 73.60), (None, 73.67)])
def test_base_table(ax, e0):
    table = base().demog.life_table(sex="female", infant="coale_demeny", ax=ax)
    near(table.loc[0, "ex"], e0, 0.005)
    near(table.loc[0, "qx"], 0.01965, 5e-6)


@pytest.mark.parametrize("ax", RULES)
def test_no_deaths_in_a_closed_group(ax):
    none, few = (changed(base(), "10-14", deaths=d).demog.life_table(ax=ax) for d in (0, 1e-4))
    assert none.loc[10, "qx"] == 0
    near(none.loc[10, "Lx"], 5 * none.loc[15, "lx"], 1e-9)
    assert none["ax"].between(0, none["width"]).all()
    near(none.loc[0, "ex"] - base().demog.life_table(ax=ax).loc[0, "ex"], 0.09, 0.01)
    near(none[["ax", "ex"]], few[["ax", "ex"]], 1e-5)


def test_other_age_groups():
    with warns("seems to be growing"):
        early = base().demog.regroup([0, 1, *range(5, 75, 5)]).demog.life_table()
    near(early.loc[70, "ex"], 14.5015, 1e-4)
    near(early.loc[0, "ex"], 74.95, 0.05)
    with warns("infants are not separated"):
        pooled = base().demog.regroup("five_year").demog.life_table()
    near(pooled.loc[0, "qx"], 0.0237, 1e-4)
    decades = base().demog.regroup([0, 1, *range(5, 85, 10), 80]).demog.life_table()
    assert 73.5 < decades.loc[0, "ex"] < 73.8


def test_a_table_that_starts_in_adulthood():
    adults = base().iloc[-5:].demog.life_table()
    assert adults.loc[60, "lx"] == 100_000
    near(adults[["qx", "ex"]], base().demog.life_table().loc[60:, ["qx", "ex"]], 1e-12)
    assert np.isnan(adults.demog.summary().loc[0, "e0"])


def test_rows_out_of_order():
    expected = base().demog.life_table()
    assert_frame_equal(base().sort_values("age").demog.life_table(), expected)
    assert_frame_equal(base()[::-1].demog.life_table(), expected)
    mixed = stack(a=base(), b=changed(base(), "0", deaths=9)).sort_index()
    assert_frame_equal(mixed.demog.life_table(by="district").loc["a"], expected)


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (changed(base(), "70-74", deaths="Suppressed"), "'Suppressed' at age 70"),
        (changed(base(), "70-74", deaths=np.nan), "missing value at age 70"),
        (base().drop(15), "no row for 70-74"),
    ],
)
def test_withheld_is_not_zero(frame, message):
    with refused(message):
        frame.demog.life_table()
    with quiet():
        assert frame.demog.life_table(errors="coerce")["ex"].isna().all()


def test_the_users_own_column_names():
    with refused(r"'deaths' and 'population'.*\.rename\(columns=\{"):
        base().set_axis(["edad", "defunciones", "poblacion"], axis=1).demog.life_table()


def test_a_frame_edited_between_two_calls():
    frame = base()
    frame.demog.life_table()
    frame.loc[2, "population"] = -1
    with refused("'population' of 0 or more, but found -1 at age 5"):
        frame.demog.life_table()
    frame.loc[2, "population"] = 10_000
    frame["deaths"] *= 2
    near(frame.demog.life_table().loc[80, "ex"], 3.571429, 1e-6)


def test_counts_that_are_not_integers():
    near(changed(base(), "30-34", deaths=12.7).demog.life_table().loc[30, "mx"], 12.7 / 8000)
    nullable = base().astype({"deaths": "Int64"})
    assert_frame_equal(nullable.demog.life_table(), base().demog.life_table())
    nullable.loc[7, "deaths"] = pd.NA
    with refused("'deaths'.*age 30 for place='x'"):
        nullable.assign(place="x").demog.life_table(by="place")


@given(COUNTS, ANY_RULE)
@quiet()
def test_identities(counts, ax):
    before = counts.copy()
    table = counts.demog.life_table(ax=ax)
    assert_frame_equal(counts, before)
    assert table["lx"].is_monotonic_decreasing
    assert table["qx"].between(0, 1).all()
    near(table["dx"].sum(), 1e5, 1e-6)
    near(table["Tx"], table["Lx"][::-1].cumsum()[::-1], relative=1e-12)
    near(table["ex"], table["Tx"] / table["lx"], relative=1e-12)
    near(table["mx"], table["dx"] / table["Lx"], relative=1e-9)


@given(COUNTS, st.floats(1e-3, 1e3), st.integers(0, 99))
@quiet()
def test_scale_and_order_change_nothing(counts, factor, seed):
    other = counts.sample(frac=1, random_state=seed)
    other[["deaths", "population"]] *= factor
    assert_frame_equal(other.demog.life_table(), counts.demog.life_table(), rtol=1e-9)


@given(st.lists(COUNTS, min_size=1, max_size=5), st.integers(0, 99))
@quiet()
def test_many_populations_equal_one_at_a_time(frames, seed):
    together = pd.concat(dict(enumerate(frames)), names=["place", None])
    tables = together.sample(frac=1, random_state=seed).demog.life_table()
    for place, counts in enumerate(frames):
        assert_frame_equal(tables.loc[place], counts.demog.life_table())


def test_deaths_over_two_years_give_yearly_rates():
    found = base().eval("deaths = 2 * deaths").demog.life_table(years=2)
    near(found["mx"], base().eval("deaths / population"), 1e-15)
