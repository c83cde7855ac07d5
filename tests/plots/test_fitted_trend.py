import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from tests.helpers import near, refused
from tests.plots.inputs import CHILDREN, legend

pytestmark = pytest.mark.filterwarnings("ignore:.*from only one series")
TFR = dg.datasets.load("panama_tfr_by_method")


def drawn(ax, gid):
    return [line.get_xydata() for line in ax.lines if line.get_gid() == gid]


def band(ax):
    heights = ax.collections[0].get_paths()[0].vertices[:, 1]
    return [heights.min(), heights.max()]


def test_the_line_and_band_are_the_fits_and_dashed_beyond_the_data():
    fit = TFR.demog.fit_trend("tfr", last_year=1980)
    ax = TFR.demog.plot.trend(fit=fit)
    (solid,), (dashed,) = drawn(ax, "fit"), drawn(ax, "extrapolated")
    near(solid[:, 0], fit.index + 0.5)
    near(np.fmax(solid[:, 1], dashed[:, 1]), fit["tfr"])
    assert solid[np.isnan(solid[:, 1]), 0].tolist() == [1977.5, 1978.5, 1979.5, 1980.5]
    near(band(ax), [fit["lower"].min(), fit["upper"].max()])
    assert set(legend(ax)) == {*TFR["series"], "Trend", "extrapolated"}
    register = next(line for line in ax.lines if line.get_label() == "Register")
    near(register.get_xydata(), [[1960.5, 5.37], [1970.5, 5.10]])


def test_draws_after_intervals():
    draws = TFR.demog.fit_trend("tfr", draws=20, seed=1)
    bounds = draws.demog.intervals()
    ax = TFR.demog.plot.trend(fit=bounds, language="es")
    near(drawn(ax, "fit")[0][:, 1], bounds.loc["median", "tfr"])
    near(band(ax), [bounds["tfr"].min(), bounds["tfr"].max()])
    assert "Tendencia" in legend(ax)
    with refused("intervals"):
        TFR.demog.plot.trend(fit=draws)


def test_each_panel_has_its_own_points():
    both = pd.concat({"a": TFR, "b": TFR.assign(tfr=TFR["tfr"] / 2)}, names=["place"]).droplevel(1)
    fit = both.demog.fit_trend("tfr")
    for ax, place in zip(both.demog.plot.trend(fit=fit, panels="place"), "ab", strict=True):
        near(np.sort(np.vstack(drawn(ax, "population"))[:, 1]), np.sort(both.loc[place, "tfr"]))
        near(drawn(ax, "fit")[0][:, 1], fit.loc[place, "tfr"])
    assert {"a", "b", "Register"} <= set(legend(both.demog.plot.trend(fit=fit)))
    with refused("the key 'place' in fit="):
        both.demog.plot.trend(fit=fit.loc["a"])


@pytest.mark.parametrize("column", ["under_five_mortality", "adult_mortality", "tfr"])
def test_a_mixed_frame_shows_the_points_of_the_fit(column):
    survey = dg.testing.simulate_survey(500, seed=1)
    sources = {
        "Census": CHILDREN.demog.bootstrap(10, seed=1).demog.trussell(date=1970.7),
        "Survey": survey.births.demog.birth_history_mortality().assign(
            date=lambda t: 1975 - t["years_ago"]
        ),
        "Register": dg.datasets.load("panama_e5_by_method")
        .query("method == 'growth_balance'")
        .query("sex == 'both'"),
        "Fertility": TFR,
    }
    estimates = dg.combine(sources)
    options = {"mothers": (25, 49)} if column == "under_five_mortality" else {}
    ax = estimates.demog.plot.trend(fit=estimates.demog.fit_trend(column, **options), **options)
    points = estimates.demog.trend_points(column, **options)
    near(np.sort(np.vstack(drawn(ax, "population"))[:, 1]), np.sort(points[column]))
    hollow = [one.get_xdata() for one in ax.lines if one.get_markerfacecolor() == "white"]
    assert sum(map(len, hollow)) == (~points["trusted"]).sum()


def test_what_does_not_belong_together_is_refused():
    fit = TFR.demog.fit_trend("tfr")
    with refused("result of fit_trend"):
        TFR.demog.plot.trend(fit=TFR)
    with refused("rows of 'tfr'"):
        CHILDREN.demog.trussell(date=1970.7).demog.plot.trend(fit=fit)
    with pytest.raises(ValueError, match="Leave column= out"):
        TFR.demog.plot.trend(fit=fit, column="e0")
    with pytest.raises(ValueError, match="without fit="):
        TFR.demog.plot.trend(series="method")
