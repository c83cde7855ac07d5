import numpy as np
import pytest

import pandas_demog as dg
from tests.helpers import near, refused, warns
from tests.inputs import DEFAULT_SURVEY
from tests.plots.inputs import CHAINS, CHILDREN, DEATHS, legend


def test_figures_by_year_and_method():
    e5 = dg.datasets.load("panama_e5_by_method").query("sex == 'both'")
    lines = {line.get_label(): line for line in e5.demog.plot.trend(column="e5").lines}
    near(
        lines["growth_balance"].get_xydata(),
        e5.query("method == 'growth_balance'")[["year", "e5"]].astype(float),
    )


def test_a_trend_is_on_one_index_by_date():
    estimates = CHILDREN.demog.trussell(date=1970.7)
    line, hollow, _ = estimates.demog.plot.trend().lines
    near(line.get_xdata(), estimates["date"])
    near(line.get_ydata()[3], estimates.loc[30, "q"], 1e-6)  # q(5) is its own index
    near(hollow.get_xdata(), estimates.loc[~estimates["trusted"], "date"])
    undated = CHILDREN.demog.sullivan()
    with warns("no dates.*Sullivan"):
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
        f"completeness {result['completeness'].iloc[0]:.0%}",
        "left out of the fit",
    ]


def test_different_measures_do_not_share_axes():
    dated = CHILDREN.demog.trussell(date=1970.7).demog.plot.trend()
    with pytest.raises(ValueError, match="by 'Year'"):
        CHILDREN.demog.trussell().demog.plot.trend(ax=dated)
    with refused("different ages"):
        CHILDREN.demog.trussell().demog.plot.trend(column="q")


def test_each_method_is_matched_in_its_own_family():
    both = dg.combine(CHILDREN.demog.trussell(), CHILDREN.demog.palloni_heligman(mean_age=27))
    assert legend(both.demog.plot.trend()) == ["Palloni-Heligman", "Trussell", "not trusted"]


@pytest.mark.parametrize("options", [{}, {"periods": [2011, 2013, 2015]}])
def test_a_surveys_periods_are_one_line(options):
    rates = DEFAULT_SURVEY.women.demog.birth_history_rates(DEFAULT_SURVEY.births, **options)
    (line,) = rates.demog.plot.trend(column="gfr").lines
    near(line.get_xdata(), np.unique(rates["date"]))


def test_a_trend_of_survey_rates_asks_for_periods():
    rates = DEFAULT_SURVEY.women.demog.birth_history_rates
    undated = rates(DEFAULT_SURVEY.births).drop(columns=["date", "years_ago"])
    with pytest.raises(dg.TabulationError, match="Make these rates with periods="):
        undated.demog.plot.trend(column="tfr")
    assert (
        rates(DEFAULT_SURVEY.births, periods=[2011, 2013, 2015])
        .demog.plot.trend(column="gfr")
        .lines
    )
