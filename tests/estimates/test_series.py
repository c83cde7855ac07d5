import pandas as pd
import pytest

import pandas_demog as dg
from pandas_demog.testing.cases import CASES, SURVEY
from tests.helpers import base, near, refused, warns

CENSUS = dg.datasets.load("santa_catarina_1970_children").demog.trussell(date=1970.7)
HISTORY = SURVEY.births.demog.birth_history_mortality()


def test_results_of_any_shape_stack_and_other_fits_keep_them_apart():
    both = dg.combine({"census": CENSUS, "survey": HISTORY})
    assert both.index.names == ["series", "years_before", "age"]
    near(both.demog.fit_model().loc["census", "ex"], CENSUS.demog.fit_model()["ex"], 1e-12)


def test_what_cannot_join_is_refused():
    with refused("survival_between"):
        dg.combine({"register": base()})
    by_region = pd.concat({"north": CENSUS}, names=["region"])
    with refused("the key 'region' in 'b'"):
        dg.combine({"a": by_region, "b": CENSUS})
    with warns("shares no population"):
        dg.combine({"a": by_region, "b": by_region.rename({"north": "North"})})
    with pytest.raises(TypeError, match="one mapping"):
        dg.combine({"a": CENSUS}, CENSUS)


@pytest.mark.parametrize(
    ("case", "source_type", "date"),
    [
        ("pf_ratio", "indirect", 2000),
        ("first_birth_pf_ratio", "indirect", 2000),
        ("relational_gompertz", "indirect", 2000),
        ("birth_order", "indirect", 2000.5),
        ("fertility_rates", "recent_births", 2000.5),
        ("survival_between", "register", 2000.5),
    ],
)
def test_a_result_says_when_and_from_what(case, source_type, date):
    found = CASES[case](CASES[case].frame, date=2000.5)
    assert (set(found["source_type"]), set(found["date"])) == ({source_type}, {date})


def test_a_synthetic_cohort_is_dated_between_its_censuses():
    cohort = CASES["synthetic_cohort"](CASES["synthetic_cohort"].frame, date=2010)
    assert set(cohort.demog.pf_ratio()["date"]) == {2005}


def test_results_of_numbers_alone_bring_their_type_to_the_stack():
    rates = SURVEY.women.demog.birth_history_rates(SURVEY.births)
    assert rates.mean()["years_ago"] == pytest.approx(7.5, abs=0.1)
    siblings = SURVEY.siblings.demog.sibling_history_rates().demog.survival_between(15, 50)
    found = dg.combine({"a": rates, "b": siblings})["source_type"].groupby("series").first()
    assert found.tolist() == ["birth_history", "siblings"]
