import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from tests.helpers import base, near, refused, warns

DEATHS = pd.DataFrame(
    {"age": [0, 1, 5, 10, 15], "deaths": [2, 1, 4, 1, 50], "population": [100, 400, 500, 500, 4000]}
)


def test_deaths_lose_the_years_from_their_midpoint():
    found = DEATHS.demog.years_of_life_lost(limit=10, years=2)
    lost = 2 * 9.5 + 7 + 4 * 2.5
    near(found.iloc[0], [58, lost, lost / 2000], 1e-12)
    assert list(DEATHS[["age", "deaths"]].demog.years_of_life_lost(limit=10)) == [
        "deaths",
        "years_lost",
    ]


def test_losses_come_before_the_standards_groups_are_pooled():
    standard = pd.Series({"0-4": 3, "5-9": 1, "10+": 50})
    found = DEATHS.demog.years_of_life_lost(limit=10, standard=standard)
    near(found["rate"], 0.75 * 26 / 500 + 0.25 * 10 / 500, 1e-12)


def test_a_reference_is_interpolated():
    reference = pd.DataFrame({"age": range(0, 100, 10)}).eval("ex = 100 - age")
    deaths = pd.DataFrame({"age": ["0-4", "5-84", "85+"], "deaths": 1})
    near(deaths.demog.years_of_life_lost(reference=reference)["years_lost"], 97.5 + 55 + 15, 1e-12)
    with warns("ends early"):
        found = deaths.demog.years_of_life_lost(reference=reference[:8])
    near(found["years_lost"], 97.5 + 55 + 30, 1e-12)


def test_each_sex_takes_its_own_reference():
    tables = {sex: dg.model_life_table("west", sex, level=20) for sex in ("female", "male")}
    both = pd.concat([base().assign(sex=sex) for sex in tables])
    found = both.demog.years_of_life_lost(reference=pd.concat(tables.values()), by="sex")
    near(found.loc["male"], base().demog.years_of_life_lost(reference=tables["male"]).iloc[0], 1e-9)


def test_wrong_calls():
    with refused("starts at limit=12, but found the group 10-14"):
        DEATHS.demog.years_of_life_lost(limit=12)
    with refused("the group 15\\+"):
        DEATHS.demog.years_of_life_lost()
    with refused("'population'"):
        DEATHS[["age", "deaths"]].demog.years_of_life_lost(limit=10, standard="who")
    with pytest.raises(ValueError, match="limit= has no effect"):
        DEATHS.demog.years_of_life_lost(limit=10, reference=dg.model_life_table(level=20))


def test_the_rate_is_published_under_its_own_name(tmp_path):
    found = base().demog.years_of_life_lost(confidence=0.95)
    heading = "Rate of years of life lost (per 100,000)"
    shown = found.demog.present()
    assert {heading, f"{heading}, upper bound", "Years of life lost, lower bound"} <= set(shown)
    assert (
        list(found[["rate"]].demog.present()) == list(found.demog.present("rate"))[:1] == [heading]
    )
    near(shown[heading], np.round(found["rate"] * 1e5))
    dg.write_tables(tmp_path / "lost.html", {"Lost": found[["rate"]]})
    assert "Standardized" not in (tmp_path / "lost.html").read_text("utf-8")
