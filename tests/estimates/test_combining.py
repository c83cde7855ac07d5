import pandas as pd
import pytest

import pandas_demog as dg
from tests.estimates.inputs import ADULT, CHILD
from tests.helpers import near, refused, stack, warns
from tests.inputs import DEFAULT_SURVEY

CHILDREN = dg.datasets.load("paraguay_1972_children")
MOTHERS = dg.datasets.load("paraguay_1972_orphanhood")


def test_combine_lines_up_keys_by_name():
    child = (
        stack(a=CHILDREN, b=CHILDREN)
        .assign(year=1972, sex="female")
        .demog.sullivan(by=["district", "sex", "year"])
    )
    adult = (
        stack(a=MOTHERS, b=MOTHERS)
        .assign(year=1972)
        .demog.orphanhood(mean_age=28.4, by=["year", "district"])
    )
    tables = dg.combine(child, adult).demog.fit_logit()
    one = dg.combine(CHILD.assign(sex="female"), ADULT).demog.fit_logit()
    near(tables.loc[("b", "female", 1972), "ex"], one["ex"], 1e-9)
    with refused("same keys"):
        dg.combine(CHILD, adult)
    with refused("same populations.*'district': 'b'"):
        dg.combine(child.drop("b"), adult)


def test_methods_compared_as_in_medicas_cuadro_12():
    methods = ["timaeus", "brass_hill", "hill_trussell"]
    tables = {
        m: MOTHERS.demog.orphanhood(mean_age=28.4, method=m).demog.fit_logit(l2=0.9291)
        for m in methods
    }
    tables["sullivan"] = CHILD.demog.for_sex("female").demog.fit_model()
    e5 = pd.concat(tables, names=["method"]).demog.summary()["e5"]
    near(e5[list(tables)], [table.loc[5, "ex"] for table in tables.values()], 1e-9)


def test_estimates_without_a_family_serve_each():
    children = {
        name: CHILDREN.demog.sullivan(family=name).demog.for_sex("female")
        for name in ("north", "west")
    }
    with warns("far from that of sullivan"):
        tables = dg.combine(pd.concat(children, names=["family"]), ADULT).demog.fit_model()
        north = dg.combine(children["north"], ADULT).demog.fit_model()
    near(tables.loc["north", "ex"], north["ex"])
    with refused("for_sex"):
        dg.combine(CHILDREN.assign(sex="both").demog.sullivan(by="sex"), ADULT)


def test_survey_periods_that_do_not_match_are_named():
    adults = DEFAULT_SURVEY.siblings.demog.sibling_history_rates().demog.survival_between(15, 50)
    with pytest.raises(dg.TabulationError, match="the same years_before="):
        dg.combine(DEFAULT_SURVEY.births.demog.birth_history_mortality(by="sex"), adults)
    dg.combine(
        DEFAULT_SURVEY.births.demog.birth_history_mortality(years_before=(0, 5), by="sex"), adults
    )
    with warns("lie 4.0 years apart"):
        dg.combine(
            DEFAULT_SURVEY.births.demog.birth_history_mortality(years_before=(0, 15), by="sex"),
            adults,
        )
