"""What each picture draws is what the frame holds."""

import io

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from tests.helpers import base, near, refused, stack, warns

load = dg.datasets.load
TABLES = dg.model_life_table("west", ["female", "male"], level=15)
PEOPLE = pd.DataFrame(
    {
        "Age": ["0", "1-4", "5+", "Total"] * 2,
        "sex": ["Hombres"] * 4 + ["Mujeres"] * 4,
        "population": [10, 32, 20, 62, 9, 28, 24, 61],
    }
).rename(columns=str.lower)
CHILDREN, DEATHS = load("santa_catarina_1970_children"), load("panama_1975_deaths")
FERTILITY = load("panama_1970_fertility")
SHARES = pd.DataFrame({"$a_b$": [0.1, 0.02], "cancers": [0.05, 0.2]}, ["0-44", "45+"])
CHAINS = {
    "pyramid": (PEOPLE.demog.tidy(by="sex").rename(columns={"population": "deaths"}), lambda f: f),
    "survival": (DEATHS, lambda f: f.demog.life_table()),
    "mortality": (DEATHS, lambda f: f.demog.life_table()),
    "trend": (CHILDREN, lambda f: f.demog.trussell(date=1970.7)),
    "logit": (load("paraguay_1972_orphanhood"), lambda f: f.demog.orphanhood(mean_age=28.4)),
    "growth_balance": (DEATHS, lambda f: f.demog.growth_balance()),
    "pf_ratio": (FERTILITY, lambda f: f.demog.pf_ratio()),
    "fertility": (FERTILITY, lambda f: f.demog.pf_ratio()),
    "gains": (DEATHS, lambda f: f.demog.life_table().demog.eliminate_cause(SHARES)),
}


def draw(name, frame, **options):
    options |= {"logit": {"l2": 0.93}, "pyramid": {"column": "deaths"}}.get(name, {})
    return getattr(frame.demog.plot, name)(**options)


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


@pytest.mark.parametrize("name", CHAINS)
def test_every_picture_renders_on_given_axes_with_bands_after_intervals(name):
    counts, chain = CHAINS[name]
    frame, (figure, (plain, banded)) = chain(counts), plt.subplots(2)
    before = frame.copy()
    assert draw(name, frame, ax=plain) is plain
    draw(name, chain(counts.demog.bootstrap(50, seed=1)).demog.intervals(), ax=banded)
    figure.savefig(io.BytesIO(), format="svg")
    assert plain.get_xlabel() and plain.get_ylabel()
    assert len([*banded.collections, *banded.patches]) > len([*plain.collections, *plain.patches])
    pd.testing.assert_frame_equal(frame, before)


@pytest.mark.parametrize("name", CHAINS)
def test_too_many_populations(name):
    counts, chain = CHAINS[name]
    with refused(r"draws at most \d+ populations, but found 30 .*intervals\(\)"):
        draw(name, chain(counts.demog.bootstrap(30, seed=1)))
    assert not plt.get_fignums()


@pytest.mark.parametrize("name", CHAINS)
def test_the_wrong_frame_names_what_is_needed(name):
    with refused(" needs "):
        draw(name, base()[["age", "deaths"]])


def test_curves_hold_the_columns():
    female, male = TABLES.demog.plot.survival().lines
    near(male.get_ydata(), TABLES.loc["male", "lx"])
    assert female.get_color() != male.get_color()
    [line] = base().demog.life_table().demog.plot.mortality().lines
    near(line.get_xdata()[[0, 1, 2, -1]], [0.5, 3, 7.5, 82.5])
    near(line.get_ydata(), base().eval("deaths / population"), relative=1e-12)


def test_a_second_picture_on_the_same_axes_takes_the_next_colour():
    ax = TABLES.demog.plot.survival(ax=TABLES.demog.plot.survival())
    assert len({line.get_color() for line in ax.lines}) == 4


def test_a_pyramid_is_per_year_of_age_with_males_on_the_left():
    female, male = (patch.get_data() for patch in PEOPLE.demog.plot.pyramid().patches)
    near(female.values, [9, 7, 24 / 95])
    near(male.values, [-10, -8, -20 / 95])
    near(male.edges, [0, 1, 5, 100])


def test_keys_are_drawn_as_typed():
    table = TABLES.loc["female"].reset_index()
    frame = stack(**{"$5_a$": table, "_rest": table, r"$\nonsense{$": table})
    figure = frame.demog.plot.survival(by="district").figure
    with plt.rc_context({"svg.fonttype": "none"}):
        figure.savefig(svg := io.StringIO(), format="svg")
    assert all(f"{key}</text>" in svg.getvalue() for key in frame["district"].unique())
    with refused("by="):
        frame.demog.plot.survival()


def test_a_trend_is_on_one_index_by_date():
    estimates = CHILDREN.demog.trussell(date=1970.7)
    line, hollow, _ = estimates.demog.plot.trend().lines
    near(line.get_xdata(), estimates["date"])
    near(line.get_ydata()[3], estimates.loc[30, "q"], 1e-6)  # q(5) is its own index
    near(hollow.get_xdata(), estimates.loc[~estimates["trusted"], "date"])
    undated = CHILDREN.demog.sullivan()
    with warns("no dates.*sullivan"):
        dg.combine(estimates, undated).demog.plot.trend()
    with refused("dated estimates"):
        undated.demog.plot.trend()


def test_the_logit_line_is_that_of_the_fit():
    estimates = CHAINS["logit"][1](CHAINS["logit"][0])
    table = estimates.demog.fit_logit(l2=0.93)
    line = estimates.demog.plot.logit(l2=0.93).lines[-1]
    near(np.polyfit(*line.get_data(), 1), table.loc[0, ["beta", "alpha"]], 1e-9)
    near(
        np.polyfit(*table.demog.plot.logit().lines[0].get_data(), 1),
        table.loc[0, ["beta", "alpha"]],
        1e-9,
    )


def test_growth_balance_shows_the_points_left_out():
    result = DEATHS.demog.growth_balance(fit_ages=(15, 55))
    ax = result.demog.plot.growth_balance()
    near(ax.lines[1].get_xdata(), result.loc[~result["used"], "death_rate"].dropna())
    assert legend(ax) == [
        f"completeness {result['completeness'].iloc[0]:.2f}",
        "left out of the fit",
    ]


def test_gains_are_sorted_and_at_the_chosen_age():
    result = TABLES.demog.eliminate_cause(SHARES)
    ax = result.demog.plot.gains(age=60)
    near([bar.get_width() for bar in ax.patches], result["gain"].xs(60, level="age"))
    assert (ax.get_yticklabels()[-1].get_text(), legend(ax)) == ("cancers", ["female", "male"])
    with refused("age 62"):
        result.demog.plot.gains(age=62)


def test_absent_ages_do_not_stretch_their_neighbours():
    table = base().demog.life_table().loc[[0, 20, 60]]
    near(table.demog.plot.mortality().lines[0].get_xdata(), [0.5, 22.5, 62.5])
    steps = PEOPLE.demog.tidy(by="sex").drop(1, level="age").demog.plot.pyramid().patches[0]
    near(steps.get_data().values, [9, 0, 24 / 95])


def test_a_band_down_to_nought_stays_under_its_curve():
    counts = base().assign(deaths=lambda f: f["deaths"].mask(f["age"] == "10-14", 1))
    bounds = counts.demog.bootstrap(200, seed=1).demog.life_table().demog.intervals()
    assert bounds.loc[("lower", 10), "mx"] == 0
    ax = bounds.demog.plot.mortality()
    outline = ax.transData.transform_path(ax.collections[0].get_paths()[0])
    assert outline.contains_points(ax.transData.transform(ax.lines[0].get_xydata()[1:-1])).all()


@pytest.mark.parametrize("name", ["pyramid", "gains"])
def test_bars_are_not_drawn_over_others(name):
    frame = CHAINS[name][1](CHAINS[name][0])
    with pytest.raises(ValueError, match="pd.concat"):
        draw(name, frame, ax=draw(name, frame))


def test_different_measures_do_not_share_axes():
    dated = CHILDREN.demog.trussell(date=1970.7).demog.plot.trend()
    with pytest.raises(ValueError, match="by 'Year'"):
        CHILDREN.demog.trussell().demog.plot.trend(ax=dated)
    with refused("different ages"):
        CHILDREN.demog.trussell().demog.plot.trend(column="q")


def test_each_method_is_matched_in_its_own_family():
    both = dg.combine(CHILDREN.demog.trussell(), CHILDREN.demog.palloni_heligman(mean_age=27))
    assert legend(both.demog.plot.trend()) == ["palloni_heligman", "trussell", "not trusted"]


@pytest.mark.parametrize("name", ["survival", "trend", "logit", "growth_balance", "gains"])
def test_a_population_without_results_is_named(name):
    result = CHAINS[name][1](CHAINS[name][0])
    figures = result.select_dtypes(float).columns.difference(["width", "from_age", "to_age"])
    failed = result.assign(**dict.fromkeys(figures, np.nan))
    with warns("no results: area='b'"):
        draw(name, pd.concat({"a": result, "b": failed}, names=["area"]))


def test_a_pyramid_loses_nobody():
    with refused("Mujers"):
        PEOPLE.replace("Mujeres", "Mujers").demog.plot.pyramid()


def test_widths_that_were_scaled_with_the_counts_are_refused():
    with refused("overlap"):
        (2 * PEOPLE.demog.tidy(by="sex")).demog.plot.pyramid()
