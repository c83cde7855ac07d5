import pandas as pd

import pandas_demog as dg
from tests.deliveries.inputs import province
from tests.helpers import changed, stack, warns

WOMEN, MEN = province(1), province(2)
BOTH = WOMEN.assign(**{name: WOMEN[name] + MEN[name] for name in ("deaths", "population")})


def found(**sexes):
    return stack("sex", **sexes).demog.problems(by="sex").query("sex == 'both'")


def test_a_total_that_is_not_the_sum_is_placed():
    assert found(Mujeres=WOMEN, Hombres=MEN, Total=BOTH).empty
    wrong = changed(BOTH, "40-44", deaths=BOTH["deaths"][9] + 10)
    [row] = found(female=WOMEN, male=MEN, both=wrong).itertuples()
    assert (row.age, row.column) == (40, "deaths")
    assert row.value == f"{BOTH['deaths'][9] + 10} against {BOTH['deaths'][9]}"
    with warns("not the sum of the sexes"):
        stack("sex", female=WOMEN, male=MEN, both=wrong).demog.validate(by="sex")


def test_unknown_sex_and_other_age_groups_add_up():
    unknown = WOMEN.assign(deaths=3, population=1234)
    whole = BOTH.eval("deaths = deaths + 3").eval("population = population + 1234")
    wider = whole.demog.regroup("five_year").reset_index()
    table = stack("sex", female=WOMEN, male=MEN, unknown=unknown, both=wider)
    assert not table.demog.problems(by="sex")["rule"].str.contains("sum").any()
    assert len(found(female=WOMEN, male=MEN, both=wider)) == 2 * len(wider)


def test_mothers_are_not_added_over_their_childrens_sex():
    both = dg.datasets.load("santa_catarina_1970_children")
    half = both.assign(**{name: both[name] / 2 for name in both if "children" in name})
    assert found(female=half, male=half, both=both).empty


def test_each_place_is_held_against_its_own_sexes():
    sound = stack("sex", female=WOMEN, male=MEN, both=BOTH)
    wrong = stack("sex", female=WOMEN, male=WOMEN, both=BOTH)
    table = pd.concat([stack(a=sound, b=wrong), stack(c=stack("sex", both=BOTH))])
    assert set(table.demog.problems(by=["district", "sex"])["district"]) == {"b"}
