import pandas as pd
import pytest

import pandas_demog as dg
from tests.estimates.inputs import CHILD, MOTHERS
from tests.helpers import near, warns
from tests.inputs import by_sex

GIRLS = dg.model_life_table("west", "female", e0=60)
FITS = ["fit_model", "fit_logit", "fit_log_quadratic"]


def dated(child, adult):
    return dg.combine(
        GIRLS.demog.survival_between(0, 5, date=child),
        GIRLS.demog.survival_between(15, 60, date=adult),
    )


@pytest.mark.parametrize("fit", FITS)
def test_estimates_decades_apart_warn_in_every_fit(fit):
    close, apart = getattr(dated(2008, 1998).demog, fit)(), dated(2008, 1968)
    with pytest.warns(dg.errors.MethodAssumptionWarning, match="one period: found 40"):
        near(getattr(apart.demog, fit)()["ex"], close["ex"])
    getattr(apart.drop(columns="date").demog, fit)()


def test_dates_count_in_any_form_but_only_in_trusted_rows():
    apart = dated(2008, 1968).assign(date=pd.to_datetime(["2008-01-01", "1968-01-01"]))
    with warns("found 40"):
        apart.demog.fit_model()
    near(apart.assign(trusted=[True, False]).demog.fit_model().loc[0, "ex"], 60, 1e-6)


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("fit_model", {}),
        ("model_level", {}),
        ("fit_log_quadratic", {}),
        ("fit_logit", {"standard": "west"}),
    ],
)
def test_selecting_a_sex_away_warns(method, options):
    keyed = dated(2008, 2008).set_index("sex", append=True).swaplevel()
    with pytest.warns(dg.errors.AmbiguousInputWarning, match="lost their 'sex'"):
        getattr(keyed.loc["female"].demog, method)(**options)
    kept = getattr(keyed.xs("female", level="sex", drop_level=False).demog, method)(**options)
    near(kept["e0" if "e0" in kept else "ex"].iloc[0], 60, 1.5)


def test_selecting_a_family_away_warns():
    lost = CHILD.drop(columns="family")
    with warns("lost their 'family'"):
        lost.demog.fit_model()
    with warns("lost their 'family'"):
        lost.demog.for_sex("male")
    near(lost.demog.fit_model(family="west")["ex"], CHILD.demog.fit_model()["ex"])


def test_an_argument_by_sex_is_the_mothers_and_not_their_sons():
    mothers = MOTHERS.assign(sex="male").demog.orphanhood(mean_age=28.4, by="sex")
    table = mothers.demog.fit_logit(l2=by_sex(female=0.93, male=0.9), ages="single")
    near(table["lx"].iloc[2], 93_000, 1e-6)
