import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from tests.helpers import base, changed, outside, warns
from tests.inputs import METHODS_ON_COUNTS, read_every_way
from tests.quality.inputs import AGES, single

CHILDREN = dg.datasets.load("santa_catarina_1970_children")


@pytest.mark.parametrize(
    ("frame", "rule"),
    [
        (base().eval("mx = 1000 * deaths / population")[["age", "mx"]], "too high"),
        (base().set_axis(["age", "population", "deaths"], axis=1), "too high"),
        (base()[["age"]].assign(population=base()["population"] / 1088), "adds up to 100"),
        (
            base()[["age"]].assign(mx=base().eval("deaths / population").to_numpy()[::-1]),
            "for any population",
        ),
        (changed(CHILDREN, "40-44", women=100_000), "parity falls"),
        (
            CHILDREN.eval("children_surviving = children_born - children_surviving"),
            "children are dead",
        ),
        (single(np.where(AGES % 5, 100, 300)), "heaped"),
        (pd.DataFrame({"age": range(15, 50, 5), "asfr": 120.0}), "birth rate"),
    ],
)
def test_what_is_unlikely_is_a_warning(frame, rule):
    with pytest.warns(dg.DemographyWarning, match=rule):
        frame.demog.validate()
    found = frame.demog.problems()
    assert set(found.loc[found["rule"].str.contains(rule), "severity"]) == {"warning"}


@pytest.mark.parametrize(
    "name",
    sorted(
        set(dg.datasets.available().index)
        - {
            "latin_america_children",
            "paraguay_cause_shares",
            "paraguay_standard_population",
            "panama_e5_by_method",
            "panama_tfr_by_method",
            "paraguay_model_levels",
            "study_parameters",
        }
    ),
)
def test_sound_published_tables_stay_quiet(name):
    frame = dg.datasets.load(name)
    assert frame.demog.problems(
        by=list(frame.columns.intersection(["sex", "year", "table", "area"]))
    ).empty


@pytest.mark.outside
def test_ecuadors_register():
    counts = outside("registers/data/ecuador_2022_register")[["sex", "age", "deaths", "population"]]
    counts = counts.set_index("sex")
    for frame in (counts, counts.demog.regroup("abridged")):
        for method in METHODS_ON_COUNTS:
            getattr(frame.demog, method)()
        read_every_way(frame.demog.life_table())
        assert frame.demog.problems().empty
    with warns("far from stable"):  # its births have been falling
        counts.demog.regroup("abridged").demog.growth_balance()


def test_heaping_at_62_is_measured_without_later_ages():
    counts = pd.DataFrame({"age": range(63), "width": 1})
    counts["population"] = np.where(counts["age"] % 5 == 0, 6000, 1000)
    assert counts.demog.problems()["rule"].str.contains("Whipple|heap").any()
