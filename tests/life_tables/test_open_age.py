import pytest

from tests.helpers import base, changed, near, outside, quiet, refused, stack


def test_each_population_gets_its_own_open_age():
    few = changed(changed(base(), "80+", deaths=2), "75-79", deaths=2)
    empty = changed(base(), "75-79", deaths=0, population=0)
    with quiet():
        tables = stack(a=base(), b=few, c=empty).demog.life_table(by="district", open_age="auto")
        near(
            tables.loc["c"], empty.demog.regroup([0, 1, *range(5, 80, 5)]).demog.life_table(), 1e-9
        )
    assert tables.reset_index().groupby("district")["age"].max().tolist() == [80, 70, 75]
    with refused("5 deaths or more"):
        base().assign(deaths=0.1).demog.life_table(open_age="auto")
    with refused("starts at open_age=83"):
        base().demog.life_table(open_age=83)


@pytest.mark.outside
def test_every_swedish_municipality_gets_a_table():
    counts = outside("registers/data/sweden_municipalities").rename(
        columns={"deaths_2019": "deaths", "population_2019": "population"}
    )
    with quiet():
        e0 = counts.demog.life_table(by=["municipality", "sex"], open_age="auto").demog.summary()[
            "e0"
        ]
    assert e0.count() == 580
    assert e0.between(70, 90).all()
