import runpy

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import pandas_demog as dg
from tests.helpers import SHARED, near, outside, quiet, refused, stack, warns
from tests.trends.inputs import Q5, censuses, register

ADULT = "adult_mortality"


@pytest.mark.outside
def test_the_worked_example():
    found = outside("trends/data/worked_input").demog.fit_trend(confidence=0.9, last_year=2015)
    near(found, outside("trends/data/worked_output", index_col="year"), 5e-4)


@pytest.mark.outside
@pytest.mark.filterwarnings("ignore")
def test_countries_that_the_constants_were_not_derived_on():
    score = runpy.run_path(str(SHARED / "trends/score.py"))
    method = score["method_named"]("accessor")
    child, births = (score["real"](method, "b", name) for name in ("child", "fertility"))
    assert child.loc["IGME 1990-2021", "median"] < 3.5
    assert 85 < child.loc["IGME 1990-2021", "covered"] < 95
    assert child.loc["latest series left out", "median"] < 14
    assert births.loc["latest series left out", "median"] < 5


@pytest.mark.parametrize(
    ("column", "first", "drift"), [(Q5, 0.05, -0.036), (ADULT, 0.2, -0.022), ("tfr", 4, -0.01)]
)
def test_a_line_at_the_usual_drift_is_its_own_trend(column, first, drift):
    exact = register(column, first, drift)
    found = exact.iloc[3:-3].demog.fit_trend(column, first_year=2000, last_year=2019)
    near(found[column], exact[column], 1e-9)
    near(found["annual_change"], drift * (1 - exact[column] * (column != "tfr")), 1e-9)
    assert found["extrapolated"].tolist() == [True] * 3 + [False] * 14 + [True] * 3


def test_a_population_depends_on_neither_the_others_nor_the_order():
    frame = stack(a=censuses(), b=censuses(1.5)[1:], c=censuses(0.5)).sample(frac=1, random_state=1)
    for options in ({}, {"draws": 3, "seed": 1}):
        together = frame.demog.fit_trend(by="district", **options)
        alone = stack(c=censuses(0.5)).demog.fit_trend(by="district", **options)
        assert_frame_equal(together.loc[["c"]], alone, rtol=1e-6)


def test_draws_have_the_bounds_of_the_closed_form():
    twins = stack(a=censuses(), b=censuses()).set_index("district")
    draws = twins.demog.fit_trend(draws=4000, seed=1)
    bounds = draws.demog.intervals(0.9)[Q5].unstack("bound")
    near(bounds, twins.demog.fit_trend(confidence=0.9)[["lower", Q5, "upper"]], relative=0.02)
    paths = draws[Q5].unstack("year")
    assert abs(np.corrcoef(paths[2000]["a"], paths[2000]["b"])[0, 1]) < 0.05
    assert np.corrcoef(paths[2000]["a"], paths[2001]["a"])[0, 1] > 0.95
    other = twins.rename(columns={Q5: ADULT}).demog.fit_trend(ADULT, draws=4000, seed=1)[ADULT]
    assert abs(np.corrcoef(paths[2000], other.unstack("year")[2000])[0, 1]) < 0.05


def test_input_draws_give_the_standard_error():
    rows = censuses().assign(age=np.tile(range(15, 40, 5), 2), series=np.repeat([1, 2], 5))
    draws = pd.concat({n: rows.assign(**{Q5: rows[Q5] + 0.01 * (n - 1)}) for n in range(3)})
    found = draws.droplevel(1).rename_axis("draw").demog.fit_trend()
    assert_frame_equal(found, rows.assign(standard_error=0.01).demog.fit_trend())


def test_repeated_untrusted_and_undated_rows_have_no_say():
    rows, odd = censuses().assign(trusted=True), censuses(3).iloc[[2]]
    expected, more = rows.demog.fit_trend(), pd.concat([rows, rows[:4], odd.assign(trusted=False)])
    assert_frame_equal(more.demog.fit_trend(), expected)
    with warns("no date, and were left out"):
        found = pd.concat([rows, odd.assign(date=np.nan, trusted=True)]).demog.fit_trend()
    assert_frame_equal(found, expected)


def test_an_outlier_gets_little_weight_and_is_told():
    rows = register()
    rows.loc[10, Q5] *= 3
    with warns("got little weight: found 2010.5"):
        points = rows.demog.trend_points().set_index("year")
    assert points["point_weight"].idxmin() == 2010
    near(points.loc[2010, "expected"], register().loc[10, Q5], relative=1e-5)


def test_an_untrusted_point_is_predicted_as_a_left_out_one():
    points = censuses().assign(trusted=np.arange(10) != 2).demog.trend_points()
    assert points.index.unique().tolist() == ["trussell 2000.5", "trussell 2010.5"]
    assert points["point_weight"].eq(0).tolist() == (points["date"] == 2004).tolist()
    assert points[Q5].between(points["lower"], points["upper"]).all()
    assert "Expected probability of dying (per 1,000), lower bound" in points.demog.present()
    with warns("one series"):
        assert censuses()[:1].demog.trend_points()["expected"].isna().all()


def test_estimates_become_figures_as_in_model_level():
    load = dg.datasets.load
    children = load("santa_catarina_1970_children").demog.trussell(family="south", date=1970.7)
    mothers = load("paraguay_1972_orphanhood").demog.orphanhood(mean_age=28.4, date=1972.5)
    both = dg.combine({"children": children, "mothers": mothers})
    for part, column in ((children, Q5), (mothers, ADULT)):
        with quiet():
            expected = part.demog.model_level().dropna(subset=["date", column]).sort_values("date")
            near(both.demog.trend_points(column)[column], expected[column], 1e-9)
    with quiet():
        points = both.demog.trend_points(mothers=(25, 49))
    assert sorted(points.query("trusted")["age"]) == [25, 30, 35, 40, 45]


def test_rows_of_one_date_are_one_point():
    table = dg.model_life_table(level=18).demog
    estimates = dg.combine(
        {y: table.survival_between(10, [40, 50, 70], date=y) for y in (1990, 2000)}
    )
    near(estimates.demog.trend_points(ADULT)[ADULT], [table.summary()[ADULT].item()] * 2, 1e-6)
    births = dg.testing.simulate_survey(1500, seed=1).births.demog.birth_history_mortality()
    with quiet():
        girls = births.demog.for_sex("female")
        near(girls.demog.trend_points()[Q5], girls["q"].xs(5, level="age").iloc[::-1], 1e-12)


def test_a_row_below_the_model_tables_is_kept():
    rows = pd.DataFrame({"from_age": 0, "to_age": 1, "q": 0.002, "year": range(2000, 2005)})
    with warns("converted as in the nearest table"):
        found = rows.assign(source_type="register").demog.fit_trend()
    assert found[Q5].between(0.002, 0.003).all()


def test_a_census_year_does_not_date_a_retrospective_row():
    undated = dg.datasets.load("paraguay_1972_children").demog.sullivan().assign(year=1972)
    with refused("a trusted, dated estimate"):
        undated.demog.fit_trend()
    by_year = censuses().assign(year=np.repeat([2010, 2000], 5)).drop(columns="date")
    assert_frame_equal(by_year.demog.fit_trend(), censuses().demog.fit_trend())


def test_constants_can_be_replaced():
    flat = register(change=0)
    near(flat.demog.fit_trend(constants={"drift": 0}, last_year=2025)[Q5], [0.05] * 26, 1e-9)
    own = pd.DataFrame({"source_type": ["audited"], "level": 0.01})
    assert (
        flat.assign(source_type="audited").demog.fit_trend(constants=own)["upper"] < 0.053
    ).all()
    assert (flat.demog.fit_trend()["upper"] > 0.07).all()
    with pytest.raises(ValueError, match="share for each year"):
        flat.demog.fit_trend(constants={"drift": -3.6})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({Q5: 0}, "half a death"),
        ({Q5: 58}, "per 1,000"),
        ({Q5: "n/a"}, "a number in"),
        ({"sex": "female"}, "one 'sex'"),
        ({"date": 72}, "dates that it can read"),
        ({"standard_error": -1}, "0 or more"),
        ({"source_type": "censos"}, "Choose from"),
    ],
)
def test_a_bad_row_fails_only_its_population(changes, message):
    bad = pd.concat([censuses()[1:], censuses()[:1].assign(**changes)])
    frame = stack(a=censuses(), b=bad).set_index("district")
    with refused(message):
        frame.demog.fit_trend()
    with warns("1 of 2 populations: district='b'"):
        found = frame.demog.fit_trend(errors="coerce")
    assert found.loc["b", Q5].isna().all()
    near(found.loc["a", Q5], censuses().demog.fit_trend()[Q5], 1e-12)


def test_doubts_are_told():
    with warns("one series"):
        censuses()[:5].demog.fit_trend()
    with warns("extrapolated for over 10 years"):
        censuses().demog.fit_trend(last_year=2019)
    with warns("same unit"):
        censuses().assign(standard_error=4.0).demog.fit_trend()
    with refused("a column 'date'"):
        censuses().drop(columns="date").demog.fit_trend()


def test_a_forgotten_key_is_told():
    rows = dg.model_life_table(level=18).demog.survival_between(0, 5, date=2000)
    with refused("name that column in by="):
        stack(a=rows, b=rows.assign(q=0.2, survival=0.8)).demog.fit_trend()
    with warns("several figures for most dates"):
        stack(a=censuses(), b=censuses(1.1)).demog.fit_trend()


@pytest.mark.parametrize(
    ("more", "message"),
    [
        (censuses(), "Give each source once"),
        (censuses(1.1)[:1].assign(date=1909), "over 25 years pass"),
        (pd.DataFrame({"date": [2000], "from_age": 0, "to_age": 60, "q": 0.2}), "say too little"),
    ],
)
def test_a_slip_in_a_second_source_is_told(more, message):
    with warns(message):
        dg.combine({"a": censuses(), "b": more}).demog.fit_trend()


def test_a_source_that_falls_apart_from_the_others_is_told():
    own = censuses().assign(region="South")
    with warns("typed in two ways"):
        stack("series", a=own, b=own.assign(region="south")).demog.fit_trend(by="region")
    with warns("without a 'region'"):
        dg.combine({"a": own, "b": censuses()}).demog.fit_trend(by="region")
    with warns("only both sexes"):
        dg.combine(
            {"a": own.assign(sex="male").set_index("sex"), "b": register()}
        ).demog.fit_trend()


def test_what_the_user_does_not_trust_stays_out():
    rows = censuses().assign(age=np.tile(range(20, 45, 5), 2), trusted=True)
    both = dg.combine(
        {"a": rows[:5], "b": rows[5:], "c": rows[:5].assign(**{Q5: 0.2}, trusted=False)}
    )
    assert_frame_equal(*(one.demog.fit_trend(mothers=(25, 49)) for one in (both, rows)))
    with refused("a number in 'trusted'"):
        dg.combine({"a": rows.assign(trusted="no"), "b": register()}).demog.fit_trend()


@pytest.mark.parametrize("source_type", ["birth_history", "indirect"])
def test_the_year_of_a_published_estimate_dates_it(source_type):
    published = pd.DataFrame(
        {"series": [*"abcd"], "year": [1990, 1995, 2005, 2010], "tfr": [6, 5.5, 4, 3.5]}
    )
    points = published.assign(source_type=source_type).demog.trend_points("tfr")
    assert points.reset_index()["date"].tolist() == [1990.5, 1995.5, 2005.5, 2010.5]
