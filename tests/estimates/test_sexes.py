import pandas as pd
import pytest

import pandas_demog as dg
from tests.estimates.inputs import ADULT, CHILD
from tests.helpers import near, refused
from tests.inputs import by_sex, sample


def test_for_sex():
    girls = CHILD.demog.for_sex("female")
    near(girls.demog.model_level()["level"], CHILD.demog.model_level()["level"], 1e-9)
    for family in ("west", "chilean"):
        girls, boys = (CHILD.demog.for_sex(sex, family=family)["q"] for sex in ("female", "male"))
        near((girls + 1.05 * boys) / 2.05, CHILD["q"], 1e-12)
        assert (girls < boys).all()
    near(CHILD.demog.for_sex("female", ratio=0.951)["q"], 0.951 * CHILD["q"], 1e-15)
    with refused("agree with sex='both'"):
        ADULT.demog.for_sex("male")


def test_the_ratio_is_that_of_the_sex_asked_for():
    both = sample("for_sex")
    found = both.demog.for_sex("male", ratio=by_sex(female=0.9, male=1.1))
    near(found["q"], 1.1 * both["q"], 1e-12)


def test_no_figure_of_both_sexes_is_left():
    births = dg.testing.simulate_survey(2000, seed=1).births
    both = births.demog.birth_history_mortality(years_before=(0, 10))
    assert both.demog.for_sex("female", ratio=0.9).filter(like="mortality").columns.empty


def test_a_list_gives_each_sex_under_a_key():
    child = dg.datasets.load("paraguay_1972_children").demog.sullivan()
    both = child.demog.for_sex(["male", "female"])
    assert both.index.names == ["sex", "age"]
    for sex in ("female", "male"):
        near(both.loc[sex, "q"], child.demog.for_sex(sex)["q"], 0)
    ratio = pd.Series({"female": 0.9, "male": 1.1}).rename_axis("sex")
    given = child.demog.for_sex(["female", "male"], ratio=ratio)
    near(given.loc["male", "q"], 1.1 * child["q"], 1e-12)
    with pytest.raises(ValueError, match="share one ratio"):
        child.demog.for_sex(["female", "male"], ratio=0.9)
